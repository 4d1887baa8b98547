"""The steps from latent vectors to solvents and the block modal form. D is den as it is on the right side."""

from dataclasses import replace
from itertools import groupby, islice

from symctrl.derivation import Answer, Unsupported
from symctrl.derivation.working import Node, formula, found, items, say, step, total
from symctrl.exact.field import Poly, Scalar, s
from symctrl.exact.linear import Matrix, Root, block, diag, eye, hstack, jordan_block, kernel, zeros
from symctrl.exact.linear.polymatrix import coefficient, degree, value_at
from symctrl.exact.rounded import SOLVENT_KEPT, SOLVENT_WORKING, decimals, rounded
from symctrl.exact.systems import Model
from symctrl.tasks.common.fraction_sides import FractionSide, facing, times
from symctrl.tasks.common.models import in_blocks
from symctrl.tasks.polynomials.steps import groupings
from symctrl.tasks.polynomials.steps.groupings import Chain, Choice, Group

MOST_GROUPS_SHOWN = 6


def solvent_letter(side: FractionSide) -> str:
    return "R" if side == "right" else "`L"


def show_vectors(D: Matrix, latent: list[Root], side: FractionSide) -> Answer:
    equation = "D(lambda) v = 0" if side == "right" else "v^T D(lambda) = 0"
    step("Latent vectors", f"At each root, solve ${equation}$, and choose small entries.")
    vectors, owners = [], []
    for root in latent:
        value = value_at(D, root.value, s)
        basis = kernel(value)
        if root.kind == "named":
            say("At each root {x} of {p},", "v = {v:entries}", x=root.value, p=root.factor, v=basis)
        else:
            spans = items(formula("{v:entries}", v=v) for v in basis.columns())
            chain = "D({x}) = {M:entries}, " + ("v = {spans}" if basis.width == 1 else "v in span(set({spans}))")
            say("", chain, x=root.value, M=facing(side, value), spans=spans)
        if root.kind == "pair":
            say("The conjugate root has the conjugate {n|vector|vectors}.", n=basis.width)
        vectors += root.at_each(basis)
        owners += [x for x in root.each() for _ in range(basis.width)]
    return {"vectors": hstack(*vectors), "vector_roots": owners}


def show_grouping(chains: list[Chain], groups: list[Group] | None, wanted: list[list[Scalar]] | None, m: int) -> None:
    text = "A solvent takes {m} {m|root|roots} with independent latent vectors, and a complete set uses each root once."
    step("Groups", text, m=m)
    for root, own in groupby((chain for chain in chains if not chain.conjugate), key=lambda chain: chain.root):
        if max(lengths := [chain.length for chain in own]) > 1:
            text = "The root {x} has too few latent vectors, and so {n|a Jordan chain of length|Jordan chains of the"
            say(text + " lengths} {n}, which no group may break.", x=root.value, n=lengths)
    if groups is not None:
        sets = [_as_set(roots) for roots in wanted or map(groupings.roots_of, groups)]
        say(("The given {sets|group is|groups are}" if wanted else "Choose") + " {sets}.", sets=sets)
    elif wanted is None:
        _show_failed_search(tuple(chains), m)
    else:
        _show_failed_groups(tuple(chains), wanted, m)


def _as_set(roots: list[Scalar]) -> Node:
    return formula("set({roots})", roots=items(roots))


def _show_failed_search(chains: Group, m: int) -> None:
    if any(chain.length > m for chain in chains):
        say("A chain longer than {m} fits in no group, so there is no complete set.", m=m)
        return
    failing = (group for group in groupings.groups_of(chains, m) if not groupings.can_be_independent(group, m))
    dependent = list(islice(failing, MOST_GROUPS_SHOWN + 1))
    if not dependent:
        say("Whole chains cannot be shared out in groups of {m}, so there is no complete set.", m=m)
        return
    _show_dependent(dependent[:MOST_GROUPS_SHOWN], m)
    if len(dependent) > MOST_GROUPS_SHOWN:
        say("So have some others.")
    say("The roots cannot be shared out without such a group, so there is no complete set.")


def _show_failed_groups(chains: Group, wanted: list[list[Scalar]], m: int) -> None:
    for roots in wanted:
        options = list(groupings.groups_with(chains, roots))
        if not options:
            say("The group {roots} would break a chain, so no complete set has it.", roots=_as_set(roots))
            return
        if not any(groupings.can_be_independent(group, m) for group in options):
            _show_dependent(options[:1], m)
            say("So no complete set has this group.")
            return
    text = "The chains cannot be shared out among {sets} with independent vectors in every group."
    say(text, sets=list(map(_as_set, wanted)))


def _show_dependent(groups: list[Group], m: int) -> None:
    lines = (
        formula(
            'det({V:entries}) = 0 "for" {roots}',
            V=hstack(*(chain.root.at_each(chain.vectors[:m, :])[chain.conjugate] for chain in group)),
            roots=_as_set(groupings.roots_of(group)),
        )
        for group in groups
    )
    say("{n|This group has|These groups have} dependent vectors:", items(lines), n=len(groups))
    if any(chain.choices for group in groups for chain in group):
        say("A repeated root leaves a choice of vectors, but with unknown weights the determinant is still zero.")


def show_solvents(groups: list[Group], controller: Model, D: Matrix, side: FractionSide, modal: bool) -> Answer:
    m, r, exact = D.height, len(groups), not any(map(groupings.is_rounded, groups))
    choose = groupings.small_choice(groups, m)
    if not exact:
        if not D.map(lambda entry: Poly.of(entry)(1)).is_constant:
            raise Unsupported("these solvents can only be given in decimals, so the parameters need values")
        text = "These groups part the roots of an irreducible factor, so the solvents are worked to {n} digits."
        say(text, n=SOLVENT_KEPT)

    def trimmed(M: Matrix) -> Matrix:
        return M if exact else rounded(decimals(M, SOLVENT_WORKING), SOLVENT_KEPT)

    def kept(M: Matrix) -> Matrix:
        return facing(side, trimmed(M))

    bases = [groupings.basis(group, choose) for group in groups]
    right = [(controller.A * X)[:m, :] * X[:m, :].inv() for X in bases]
    form = "" if exact else ":decimal"
    for k, (group, R) in enumerate(zip(groups, right, strict=True), 1):
        _show_solvent(k, group, choose, kept(R), side, form)
        if r > 1:
            product = times(side, "Q_{k}(s)", "(s I - {R}_{k})")
            quotient = sum((kept(Q) * s**j for j, Q in enumerate(horner(D, R)[1:])), zeros(m, m))
            say(
                f"It splits off a factor, $D(s) = {product}$, with",
                f"Q_{{k}}(s) = {{Q{form}}}",
                k=k,
                R=solvent_letter(side),
                Q=quotient,
            )
    V = block_vandermonde(right)
    answer = {"solvents": [kept(R) for R in right], "vandermonde": kept(V)}
    blocks = "R_j^(i - 1)" if side == "right" else "`L_i^(j - 1)"
    value = in_blocks(kept(V), [m] * r, [m] * r) if exact and m > 1 else formula(f"{{V{form}}}", V=kept(V))
    text = f"Its block in row $i$ and column $j$ is ${blocks}$. It is invertible, so the set is complete:"
    step(
        "Block Vandermonde matrix",
        text,
        f"cal(V) = {{V}}, det(cal(V)) = {{det{form}}}",
        V=value,
        det=kept(Matrix([[V.det()]])),
    )
    found(**answer)
    if modal:
        modes = replace(controller, A=diag(*right), B=V.solve(controller.B), C=controller.C * V)
        model = facing(side, modes.map(trimmed))
        _show_modal(model, facing(side, controller), m, side, form)
        answer |= {"A": model.A, "B": model.B, "C": model.C}
    return answer


def _show_solvent(k: int, group: Group, choose: Choice, R: Matrix, side: FractionSide, form: str) -> None:
    m = R.height
    V = hstack(*(groupings.vectors_of(chain, choose)[:m, :] for chain in group))
    J = diag(*(jordan_block(chain.value, chain.length) for chain in group))
    text = f"Put the vectors of this group in the {'columns of $V$' if side == 'right' else 'rows of $W$'},"
    text += " and its roots in $J$"
    if any(chain.length > 1 for chain in group):
        text += (
            ". Along a chain, $D v_2 + D' v_1 = 0$" if side == "right" else ". Along a chain, $v_2^T D + v_1^T D' = 0$"
        )
        text += " at the root, and so on"
    elif any(chain.choices for chain in group):
        text += ". At a repeated root, any independent vectors of the kernel may be chosen"
    V_, J_ = (f"{{{name}{form or ':entries'}}}" for name in "VJ")
    letters = "V J V^-1" if side == "right" else "W^-1 J W"
    chain = f"{letters} = {times(side, V_, J_, V_ + '^-1')} = " if m > 1 else ""
    text = text + ":" if m > 1 else "For a scalar polynomial, a solvent is a root:"
    step(
        f"Solvent {k}",
        text,
        f"{{R}}_{k} = {chain}{{M{form}}}",
        R=solvent_letter(side),
        V=facing(side, V),
        J=facing(side, J),
        M=R,
    )


def horner(D: Matrix, R: Matrix) -> list[Matrix]:
    """The remainder of D on division by sI - R on the right, then the quotient's coefficients, rising."""
    found = [eye(D.height)]
    for power in reversed(range(degree(D, s))):
        found.insert(0, coefficient(D, power, s) + found[0] * R)
    return found


def block_vandermonde(right: list[Matrix]) -> Matrix:
    return block([[R**i for R in right] for i in range(len(right))])


def _show_modal(model: Model, start: Model, m: int, side: FractionSide, form: str) -> None:
    r, right = model.order // m, side == "right"
    text = "The block {kind} form holds the coefficients of $D$ and $N$:"
    lines = (formula("{name}_0 = {M:entries}", name=name, M=M) for name, M in zip("ABC", start, strict=False))
    step("Block modal form", text, items(lines), kind="controller" if right else "observer")
    ends = ("cal(V)^-1 B_0", "C_0 cal(V)") if right else ("cal(V) B_0", "C_0 cal(V)^-1")
    chains = (f"A = {{A{form or ':entries'}}}", f"B = {ends[0]} = {{B{form}}}, C = {ends[1]} = {{C{form}}}")
    text = f"The change of state ${'x = cal(V) z' if right else 'z = cal(V) x'}$ puts the solvents on the diagonal:"
    say(text, *chains, **model.named())
    term = f"{{C{form or ':entries'}}} (s I - {{R}}_{{k}})^-1 {{B{form or ':entries'}}}"
    parts = [model.keeping(range(k * m, (k + 1) * m)) for k in range(r)]
    terms = (formula(term, C=part.C, B=part.B, R=solvent_letter(side), k=k) for k, part in enumerate(parts, 1))
    step(
        "Block partial fractions",
        "Each block gives one term:",
        times(side, "N", "D^-1") + " = {terms}",
        terms=total(terms),
    )
