"""Pole assignment for a pair that need not be controllable: the test, the decomposition, and the gain or the obstacle."""

from __future__ import annotations

from dataclasses import dataclass

from symctrl.derivation import Check, claim, found
from symctrl.exact import (
    Matrix,
    Poly,
    Scalar,
    all_zero,
    completion,
    eye,
    hstack,
    is_real,
    krylov,
    left_kernel,
    rank,
    roots,
    zeros,
)
from symctrl.tasks.feedback.duality import Side
from symctrl.tasks.feedback.single_input import METHODS, first_order
from symctrl.tasks.wording import nonzero_verdict


@dataclass(frozen=True)
class Assignment:
    K: Matrix | None  # for A - BK; None if p cannot be reached
    fixed: list[Scalar]


def assign(side: Side, A: Matrix, B: Matrix, p: Poly, method: str) -> Assignment:
    n, ctrb = A.height, krylov(A, B)
    _show_test(side, ctrb)
    r = rank(ctrb)
    if r == n:
        side.step("Desired polynomial", "${p}(s) = {wanted:factored} = {wanted}$.", wanted=p)
        return Assignment(_gain(side, A, B, p, method), [])

    P = hstack(ctrb[:, :r], completion(ctrb[:, :r]))
    inverse = P.inv()
    new_A, new_B = inverse * A * P, inverse * B
    stuck = new_A[r:, r:].charpoly()
    _show_blocks(side, P, new_A, new_B, r)
    fixed = roots(stuck)
    _show_fixed(side, A, B, fixed, r)
    movable, remainder = divmod(p, stuck)
    if not all_zero(remainder.coefficients):
        text = "So {stuck} divides $det(s I - ({loop}))$ for every ${K}$. It does not divide {wanted:factored}"
        side.say(text + ", so no such ${K}$ exists.", stuck=stuck, wanted=p)
        return Assignment(None, fixed)
    if not r:
        side.say("They are the ones asked for, so any gain will do; take ${K} = 0$.")
        return Assignment(zeros(1, n), fixed)

    side.say("{fixed|It is|They are} among those asked for.", fixed=fixed)
    tilde = {name: f"tilde({side.words[name]})" for name in ("B", "K", "Ctrb")}
    inner = side.naming(A="tilde(A)_11", B=tilde["B"] + "_1", K=tilde["K"] + "_1", Ctrb=tilde["Ctrb"], p="p_1")
    inner.step("Gain", "It remains to give the upper block the polynomial ${p}(s) = {movable}$.", movable=movable)
    padded = hstack(_gain(inner, new_A[:r, :r], new_B[:r, :], movable, method), zeros(1, n - r))
    K = padded * inverse
    chain = "{K} = {padded} P^-1 = {padded} {inverse} = {gain}", "{K} = P {padded} = {inverse} {padded} = {gain}"
    text = "The other {count|entry|entries} of the gain in the new basis {count|is|are} free; take zero. Then"
    side.say(text, chain, count=n - r, padded=padded * side.sign, inverse=inverse, gain=K * side.sign)
    return Assignment(K, fixed)


def _gain(side: Side, A: Matrix, B: Matrix, p: Poly, method: str) -> Matrix:
    return (first_order if A.height == 1 else METHODS[method])(side, A, B, p)


def _show_test(side: Side, ctrb: Matrix) -> None:
    det = ctrb.det()
    blocks = [[side.formula(("{A}^{j} {B}", "{B} {A}^{j}") if j else "{B}", j=j) for j in range(ctrb.width)]]
    side.step(
        ("Controllability", "Observability"),
        "The {controllability} matrix and its determinant are",
        "{Ctrb} = {blocks} = {M:entries}, det({Ctrb}) = {det:expanded} = {det:factored}",
        blocks=side.grid(blocks),
        M=ctrb,
        det=det,
    )
    found(**{side.pick(("ctrb", "obsv")): side.own(ctrb)})
    side.say("The pair ${pair}$ is {verdict}.", verdict=nonzero_verdict(det, side.words["controllable"]))


def _show_blocks(side: Side, P: Matrix, new_A: Matrix, new_B: Matrix, r: int) -> None:
    title = "Fixed eigenvalue" if P.height - r == 1 else "Fixed eigenvalues"
    if not r:
        side.step(title, "${B}$ is zero.")
        return
    text = "${Ctrb}$ has rank {r}. Take its first " + ("{column}" if r == 1 else "{r} {column}s")
    line = "P = {P}, P^-1 A P = {new_A}, P^-1 B = {new_B}", "P^-1 = {P}, P^-1 A P = {new_A}, C P = {new_B}"
    text += ", and complete {r|it|them} to a basis with unit vectors:"
    side.step(title, text, line, r=r, P=P, new_A=side.grid(new_A.rows, [r]), new_B=new_B)


def _show_fixed(side: Side, A: Matrix, B: Matrix, fixed: list[Scalar], r: int) -> None:
    where = " of the lower block" if r else ""
    side.say(f"No {{feedback}} moves the {{fixed|eigenvalue|eigenvalues}} {{fixed}}{where}.", fixed=fixed)
    if A.is_constant and B.is_constant and all(x.is_rational for x in fixed):
        test = "rank([{x} I - A, B]) = {rank}", "rank([{x} I - A; C]) = {rank}"
        lines = [side.formula(test, x=x, rank=rank(hstack(x * eye(A.height) - A, B))) for x in dict.fromkeys(fixed)]
        side.say("The PBH test agrees: {lines}, less than {n}.", lines=lines, n=A.height)


def check_poles(side: Side, A: Matrix, B: Matrix, gain: Matrix, p: Poly) -> Check:
    """`gain` is K or L as the answer has it, and (A, B) the pair that `assign` was given."""
    got = (A - B * side.own(gain) * side.sign).charpoly()
    holds = got == p and all(map(is_real, gain.entries))
    otherwise = "your ${K}$ gives $det(s I - ({loop})) = {got:factored}$" if got != p else "your ${K}$ is not real"
    return claim(holds, "$det(s I - ({loop})) = {got} = p(s)$.", otherwise, **side.values(got=got))


def check_obstacle(side: Side, A: Matrix, B: Matrix, fixed: list[Scalar], p: Poly) -> Check:
    """The rows W that annihilate the controllability matrix obey W A = M W, and no gain changes the eigenvalues of M."""
    W = left_kernel(krylov(A, B))
    pivots = W.rref()[1]
    stuck = ((W * A)[:, pivots] * W[:, pivots].inv()).charpoly() if pivots else Poly([1])
    holds = stuck == Poly.with_roots(fixed) and not all_zero((p % stuck).coefficients)
    text = "Dividing $p(s)$ by the fixed polynomial {stuck} leaves {remainder}."
    return claim(holds, text, "those are not the eigenvalues that no gain moves", stuck=stuck, remainder=p % stuck)
