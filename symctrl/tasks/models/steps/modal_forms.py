"""Realizations that are read off the partial fractions: the modal forms, and Gilbert's (1963)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import factorial

from symctrl.derivation.working import Node, formula, ruled, say, step, total
from symctrl.exact.field import Poly
from symctrl.exact.linear import Matrix, Root, eye, hstack, independent, jordan_block, kron, spectrum
from symctrl.exact.rounded import all_real
from symctrl.exact.signals import principal_part
from symctrl.exact.systems import Model, summed
from symctrl.tasks.common.models import shown
from symctrl.tasks.common.roots import name_roots
from symctrl.tasks.models.steps.companion import Ratio
from symctrl.tasks.models.steps.modes import Block, Chain, real_block, sorted_blocks


@dataclass(frozen=True)
class Term:
    """R/(s - pole)^power, where the page calls R `name`."""

    name: Node
    R: Matrix
    pole: Root
    power: int


def _expand(G: Ratio) -> list[list[Term]]:
    """The terms at each pole, highest power first."""
    letter = "r" if G.is_scalar else "R"
    step("Poles", "The denominator is", "{d} = {d:factored}", d=G.bottom)
    poles = spectrum(G.bottom, [value for N in G.top for value in N.entries])
    name_roots(poles, "pole")
    groups: list[list[Term]] = []
    for pole in poles:
        first, part = 1 + sum(map(len, groups)), principal_part(G.top, G.bottom, pole)[::-1]
        names = (formula("{r}_{i}", r=letter, i=first + j) for j in range(len(part)))
        groups.append([Term(name, part[j], pole, len(part) - j) for j, name in enumerate(names)])
    terms = total(_fraction(term) for group in groups for term in group)
    text = "Cover up each pole in turn"
    text += ", and differentiate for the lower powers." if any(len(group) > 1 for group in groups) else "."
    if any(pole.kind == "pair" for pole in poles):
        text += " Conjugate poles have conjugate coefficients."
    step("Partial fractions", "The expansion has the form", "{G} = {terms}", G=G.shown, terms=terms)
    say(text, *(_cover_up(G, term) for group in groups for term in group))
    return groups


def _fraction(term: Term) -> Node:
    pole = term.pole
    values = {"R": term.name, "x": pole.factor.var, "p": pole.value, "j": term.power}
    fraction = formula("{R}/{q}^{j}", q=Poly([-pole.value, 1], pole.factor.var), **values)
    if pole.kind == "pair":
        mirror = Poly([-pole.each()[1], 1], pole.factor.var)
        return total([fraction, formula("conjugate({R})/{q}^{j}", q=mirror, **values)])
    return fraction if pole.kind == "single" else formula("sum({p}, {R}/({x} - {p})^{j})", **values)


def _cover_up(G: Ratio, term: Term) -> Node:
    pole, x = term.pole, G.bottom.var
    order = pole.multiplicity - term.power
    cover = Poly([-pole.value, 1], x) ** pole.multiplicity
    if pole.kind == "named":
        rest = formula("({x} - {p})^{m} {G}", x=x, p=pole.value, m=pole.multiplicity, G=G.shown)
    else:
        template = "{N}/{d:factored}" if G.is_scalar else "1/{d:factored} {N:expanded}"
        rest = formula(template, N=G.numerator, d=G.bottom // cover)
    rule = "1/{scale} at((dd^{j})/(dd {x}^{j}) group({rest}), {x} = {p})" if order else "at({rest}, {x} = {p})"
    values = {"j": order, "scale": factorial(order), "x": x, "p": pole.value}
    return formula(f"{{name}} = {rule} = {{R}}", name=term.name, rest=rest, R=term.R, **values)


def _chain(pole: Root, length: int, B: Matrix, coefficients: Sequence[Matrix], G: Ratio) -> Chain:
    """A chain of G that the input enters at its end through B, and whose first links give the output."""
    A = kron(jordan_block(pole.value, length), eye(B.height))
    C = hstack(*coefficients, *[coefficients[0] * 0] * (length - len(coefficients)))
    return Chain(pole, Model(A, kron(eye(length)[:, length - 1], B), C, G.D, G.time), length)


def _is_real(G: Ratio) -> bool:
    return all_real(*G.top, Matrix([G.bottom.coefficients]))


def _assembled(title: str, text: str, found: Sequence[Block], G: Ratio, **values: object) -> Model:
    model = summed([block.model for block in found], G.D, G.time)
    step(title, text, shown(model, [block.model.order for block in found]), **values)
    return model


def modal_form(G: Ratio, real: bool, swapped: bool) -> Model:
    m, r = G.D.width, "r" if G.is_scalar else "R"
    chains = [_chain(group[0].pole, len(group), eye(m), [term.R for term in group], G) for group in _expand(G)]
    found = sorted_blocks(chains, real and _is_real(G), swapped)
    if any(chain.length > 1 for chain in chains):
        text = "Each pole gets a Jordan block of its multiplicity. $B$ has a one in the last row of each block, and $C$"
        text += " holds the coefficients, highest power first."
    else:
        text = "Each pole goes on the diagonal of $A$, with a one in $B$ and its coefficient in $C$."
    if any(block.paired for block in found):
        text += (
            " A pair $a +- b jj$ shares the real block ${cell}$, which is driven in its {swapped|first|second} row"
            " and has ${row}$ in $C$."
        )
    if m > 1:
        text += " For the {m} inputs, each entry of $A$ and $B$ is taken times $I_{m}$."
    row = "[2 Re({r}), -2 Im({r})]" if swapped else "[-2 Im({r}), 2 Re({r})]"
    return _assembled("Modal form", text, found, G, m=m, r=r, cell=real_block(swapped), swapped=swapped, row=row)


def gilbert_form(G: Ratio, swapped: bool) -> Model:
    terms, chains = [term for group in _expand(G) for term in group], []
    step("Ranks", "Factor each coefficient at its rank. Taking its independent columns as the left factor is a choice.")
    for i, term in enumerate(terms, 1):
        kept = independent(term.R)
        C, B = term.R[:, kept], term.R.rref()[0][: len(kept), :]
        line = "rank({R}) = {r}, {R} = C_{i} B_{i} = {C} {B}" if kept else "{R} = 0"
        say("", line, R=term.name, r=len(kept), i=i, C=ruled(C), B=ruled(B))
        chains += [_chain(term.pole, term.power, B[j, :], [C[:, j]], G) for j in range(len(kept))]
    found = sorted_blocks(chains, _is_real(G), swapped)
    if any(chain.length > 1 for chain in chains):
        text = (
            "A coefficient of rank $r$ over a $j$th power gives $r$ Jordan blocks of size $j$. Each block takes a row"
        )
        text += " of $B_i$ in its last row, and a column of $C_i$ in its first column."
    else:
        text = "Each pole appears as often as the rank of its coefficient, with the rows $B_i$ and the columns $C_i$."
    if any(block.paired for block in found):
        text += " A pair $a +- b jj$ shares the real block ${cell}$, with the rows {rows} and the columns {columns}."
    order = -1 if swapped else 1
    rows, columns = ["$Im(B_i)$", "$Re(B_i)$"][::order], ["$-2 Im(C_i)$", "$2 Re(C_i)$"][::order]
    return _assembled("Gilbert's form", text, found, G, cell=real_block(swapped), rows=rows, columns=columns)
