"""The test of a pair, the basis that sets its fixed eigenvalues apart, and whether a polynomial can be reached."""

from __future__ import annotations

from typing import NamedTuple

from symctrl.derivation.working import Sentence, found
from symctrl.exact.field import Poly, Scalar, all_zero, is_zero
from symctrl.exact.linear import Matrix, eigenvalues, eye, hstack, independent, krylov, rank, roots
from symctrl.exact.systems import ControllableSplit, controllable_split
from symctrl.tasks.common import Side, nonzero_verdict

MOST_BLOCKS_NAMED = 6


class Decomposition(NamedTuple):
    """A pair in the basis that the page has shown, and what that means for a desired polynomial."""

    split: ControllableSplit
    fixed: list[Scalar]
    movable: Poly | None  # the desired polynomial without the fixed eigenvalues; None if it lacks some of them


def decompose(side: Side, A: Matrix, B: Matrix, p: Poly) -> Decomposition:
    n, ctrb = A.height, krylov(A, B)
    r = _test_one_input(side, ctrb) if B.width == 1 else _test_several_inputs(side, ctrb)
    if r == n:
        side.step("Desired polynomial", "<<${p}({var}) = {wanted:factored} = {wanted}$.>>", wanted=p)
        return Decomposition(controllable_split(A, B, eye(n)), [], p)

    kept = independent(ctrb)
    split = controllable_split(A, B, ctrb[:, kept])
    _show_blocks(side, split, kept)
    fixed = roots(split.uncontrollable)
    where = " of the lower block" if r else " of ${A}$"
    side.say("No {feedback} moves the {fixed|eigenvalue|eigenvalues} {fixed}" + where + ".", fixed=fixed)
    if r and A.is_constant and B.is_constant:
        _show_pbh(side, A, B)
    movable, remainder = divmod(p, split.uncontrollable)
    if all_zero(remainder.coefficients):
        side.say("The fixed {fixed|eigenvalue is one of|eigenvalues are among} those asked for.", fixed=fixed)
        return Decomposition(split, fixed, movable)
    side.say(
        "The fixed {fixed|eigenvalue is not|eigenvalues, counted with their repeats, are not all} among the roots of "
        "${p}({var}) = {wanted:factored}$, so no such ${K}$ exists.",
        fixed=fixed,
        wanted=p,
    )
    return Decomposition(split, fixed, None)


def _test_one_input(side: Side, ctrb: Matrix) -> int:
    det, title = ctrb.det(), ("Controllability", "Observability")
    verdict = nonzero_verdict(det, side.words["controllable"])
    if ctrb.height == 1:
        side.step(title, "With one state and ${B} = {det}$, the pair ${pair}$ is {verdict}.", det=det, verdict=verdict)
    else:
        side.step(
            title,
            "The {controllability} matrix and its determinant are",
            "{Ctrb} = {blocks} = {M:entries}, det({Ctrb}) = {det:expanded} = {det:factored}",
            blocks=side.powers(ctrb.width, MOST_BLOCKS_NAMED),
            M=ctrb,
            det=det,
        )
        side.say("The pair ${pair}$ is {verdict}.", verdict=verdict)
    found(**{side.pick(("ctrb", "obsv")): side.own(ctrb)})
    return rank(ctrb) if is_zero(det) else ctrb.height


def _test_several_inputs(side: Side, ctrb: Matrix) -> int:
    n, count = ctrb.height, ctrb.height
    m = ctrb.width // n
    if ctrb.is_constant and len(kept := independent(ctrb)) == n:
        count = kept[-1] // m + 1
    side.step(
        ("Controllability", "Observability"),
        "The {controllability} matrix " + ("is" if count == n else "begins with"),
        ("{Ctrb} = " if count == n else "") + "{blocks} = {M}",
        blocks=side.powers(count, MOST_BLOCKS_NAMED),
        M=side.grid(ctrb[:, : count * m].rows, (), range(m, count * m, m)),
    )
    found(**{side.pick(("ctrb", "obsv")): side.own(ctrb)})
    r = rank(ctrb)
    subject = "${Ctrb}$ has" if count == n else "This already has"
    side.say(subject + " rank {r}, so the pair ${pair}$ is {full||not }{controllable}.", r=r, full=r == n)
    return r


def _show_blocks(side: Side, split: ControllableSplit, kept: list[int]) -> None:
    r, P = split.rank, split.P
    new_A, new_B = split.inverse * split.A * P, split.inverse * split.B
    title = "Fixed eigenvalue" if P.height - r == 1 else "Fixed eigenvalues"
    if not r:
        side.step(title, "${B}$ is zero.")
        return
    lead = "${Ctrb}$ has rank {r}. " if new_B.width == 1 else ""
    values = {"r": r, "basis": P, "new_A": side.grid(new_A.rows, [r]), "new_B": new_B}
    if eye(P.height) == P:
        text = lead + "The given basis already shows the part that the {input} {reaches}, so ${P} = I$:"
        side.step(title, text, "{A} = {new_A}, {B} = {new_B}", reaches=side.pick(("reaches", "sees")), **values)
        return
    if kept == list(range(r)):
        text = "Take {its} first " + ("{column}" if r == 1 else "{r} {column}s")
    else:
        text = "Take {its} {column}{r||s} {numbers}"
    side.step(
        title,
        lead + text + ", and complete {r|it|them} to a basis with {rest|a unit vector|unit vectors}:",
        (
            "{P} = {basis}, {P}^-1 {A} {P} = {new_A}, {P}^-1 {B} = {new_B}",
            "{P}^-1 = {basis}, {P}^-1 {A} {P} = {new_A}, {B} {P} = {new_B}",
        ),
        its="its" if lead else "the {controllability} matrix's",
        rest=P.height - r,
        numbers=[j + 1 for j in kept],
        **values,
    )


def _show_pbh(side: Side, A: Matrix, B: Matrix) -> None:
    n, explicit = A.height, [root for root in eigenvalues(A) if root.kind != "named"]
    ranks = {root: rank(hstack(root.value * eye(n) - A, B)) for root in explicit}
    short = [Sentence("{r} at $lambda = {root}$", {"r": r, "root": root.value}) for root, r in ranks.items() if r < n]
    full = [side.formula("lambda = {x}", x=root.value) for root, r in ranks.items() if r == n]
    if short:
        text = "The PBH test agrees: ${pencil}$ has rank {short}, " + (
            "but {n} at {full}." if full else "less than {n}."
        )
        pencil = side.pick(("[lambda I - {A}, {B}]", "[lambda I - {A}; {B}]"))
        side.say(text, pencil=pencil, short=short, full=full, n=n)
