"""Partial fractions, found by covering up one factor of the denominator at a time or by matching coefficients."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import factorial

from symctrl.derivation.working import Node, formula, items, say, step, total
from symctrl.exact.field import Poly, Scalar
from symctrl.exact.linear import Matrix, Root, column
from symctrl.exact.signals import Signal, pole_signal, principal_part
from symctrl.tasks.common import equated, free_letter


@dataclass(frozen=True)
class Piece:
    """One partial fraction: `top` over a power of the factor that `pole` belongs to."""

    top: Poly
    pole: Root
    power: int

    @property
    def value(self) -> Scalar:
        return self.top.value / self.pole.factor.value**self.power

    @property
    def shown(self) -> Node:
        return self.times("1")

    def times(self, factor: str) -> Node:
        """With a factor above the line, and the numerator's own denominator below it: z/(2(z + 1))."""
        value = self.top.value
        size, below = value.content, value.denominator
        top = self.top * below / size
        values = {"a": size.numerator, "b": size.denominator, "top": top, "q": self.pole.factor, "j": self.power}
        return formula("({a} {factor} {top})/({b} {below:factored} {q}^{j})", factor=factor, below=below, **values)

    def signal(self, discrete: bool = False) -> Signal:
        """Its inverse Laplace transform, or the inverse z transform of z times it."""
        pole = replace(self.pole, multiplicity=self.power)
        return pole_signal(pole, principal_part(self.top.coefficients, pole.factor**self.power, pole), discrete)


@dataclass(frozen=True)
class Unknown:
    """A fraction of the template. The coefficients of its numerator are numbered from `first` on, falling."""

    pole: Root
    power: int
    letter: str
    first: int

    @property
    def top(self) -> Node:
        q, last = self.pole.factor, self.first + self.pole.factor.degree - 1
        term = "{c}_{i} {x}^{j}"
        return total(formula(term, c=self.letter, i=last - j, x=q.var, j=j) for j in reversed(range(q.degree)))


def cover_up(name: str, top: Poly, bottom: Poly, poles: Sequence[Root]) -> list[Piece]:
    """The fractions, zeros left out, of a strictly proper top/bottom that the page calls `name`."""
    return expand(name, top, bottom, poles, "residues")


def expand(name: str | Node, top: Poly, bottom: Poly, poles: Sequence[Root], method: str) -> list[Piece]:
    """`cover_up` by the method residues or matching."""
    if len(poles) == 1 and top.degree < poles[0].factor.degree:
        return [Piece(top, poles[0], poles[0].multiplicity)]
    unknowns = list(_template(poles, free_letter(["c", "r", "h", "gamma"], top, bottom)))
    terms = total(formula("{top}/{q}^{j}", top=u.top, q=u.pole.factor, j=u.power) for u in unknowns)
    step("Partial fractions", "The expansion has the form", "{F} = {terms}", F=name, terms=terms)
    tops = _matched(top, bottom, unknowns) if method == "matching" else _covered(top, bottom, unknowns)
    pieces = [Piece(found, u.pole, u.power) for found, u in zip(tops, unknowns, strict=True) if found]
    say("Therefore", "{F} = {terms}", F=name, terms=total(piece.shown for piece in pieces))
    return pieces


def _template(poles: Sequence[Root], letter: str) -> Iterator[Unknown]:
    first = 1
    for pole in poles:
        for power in range(pole.multiplicity, 0, -1):
            yield Unknown(pole, power, letter, first)
            first += pole.factor.degree


def _covered(top: Poly, bottom: Poly, unknowns: Sequence[Unknown]) -> Iterator[Poly]:
    for i, unknown in enumerate(unknowns):
        pole = unknown.pole
        if unknown.power == pole.multiplicity:
            rest, own = bottom // pole.factor**pole.multiplicity, unknowns[i : i + pole.multiplicity]
            yield from (_linear if pole.kind == "single" else _higher)(top, rest, own)


def _linear(top: Poly, rest: Poly, unknowns: Sequence[Unknown]) -> list[Poly]:
    pole, x = unknowns[0].pole, top.var
    m = pole.multiplicity
    values = principal_part(top.coefficients, rest * pole.factor**m, pole)[::-1]
    lines = []
    for j, (unknown, c) in enumerate(zip(unknowns, values, strict=True)):
        covered = formula("{top}/{rest:factored}", top=top, rest=rest)
        rule = "1/{scale} at((dd^{j})/(dd {x}^{j}) group({G}), {x} = {p})" if j else "at({G}, {x} = {p})"
        numbers = {"j": j, "scale": factorial(j), "c": c, "p": pole.value}
        lines.append(formula(f"{{unknown}} = {rule} = {{c}}", unknown=unknown.top, G=covered, x=x, **numbers))
    text = "Cover up ${q}^{m}$ and put ${x} = {p}$" + ("; differentiate for the lower powers:" if m > 1 else ":")
    say(text, *lines, q=pole.factor, m=m, x=x, p=pole.value)
    return [Poly([c], x) for c in values]


def _higher(top: Poly, rest: Poly, unknowns: Sequence[Unknown]) -> Iterator[Poly]:
    """At a root of q, top/rest is a polynomial of lower degree than q. Take that fraction away, and q cancels once."""
    q, x = unknowns[0].pole.factor, top.var
    inverse, lower = rest.inverse_modulo(q), Poly([0, 1], x) ** q.degree - q
    for unknown in unknowns:
        numerator = top * inverse % q
        text = "Cover up ${q}^{j}$, and simplify with ${x}^{d} = {lower}$, which holds at its roots:"
        if unknown is not unknowns[0]:
            text = "Take that fraction away, cover up ${q}^{j}$ in what is left, and simplify likewise:"
        chain = "{unknown} = at({top}/{rest:factored}, {q} = 0) = {numerator}"
        line = formula(chain, unknown=unknown.top, top=top, rest=rest, q=q, numerator=numerator)
        say(text, line, q=q, j=unknown.power, x=x, d=q.degree, lower=lower)
        yield numerator
        top = (top - numerator * rest) // q


def _matched(top: Poly, bottom: Poly, unknowns: Sequence[Unknown]) -> list[Poly]:
    n, x, letter = bottom.degree, top.var, unknowns[0].letter
    cofactors = [bottom // u.pole.factor**u.power for u in unknowns]
    terms = total(formula("{c} {p:factored}", c=u.top, p=p) for u, p in zip(unknowns, cofactors, strict=True))
    say("Multiply by the denominator,", "{top} = {terms}", top=top, terms=terms)
    columns = [
        p * Poly([0, 1], x) ** j
        for u, p in zip(unknowns, cofactors, strict=True)
        for j in reversed(range(u.pole.factor.degree))
    ]
    names = [formula("{c}_{i}", c=letter, i=i) for i in range(1, n + 1)]
    equations = (
        formula(
            "{left} = {right}",
            left=total(formula("{a} {c}", a=p[j], c=c) for p, c in zip(columns, names, strict=True)),
            right=top[j],
        )
        for j in reversed(range(n))
    )
    say("and equate the coefficients of each power of ${x}$, from the highest down:", *equations, x=x)
    values = Matrix([p[j] for p in columns] for j in range(n)).solve(column(top[j] for j in range(n))).entries
    say("The solution is", items(equated(names, values)))
    return [Poly(reversed(values[u.first - 1 :][: u.pole.factor.degree]), x) for u in unknowns]
