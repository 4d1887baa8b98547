"""Whether two models are the same in different bases: an invariant that differs, or a P that joins them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random

from symctrl.derivation import Unsupported
from symctrl.derivation.working import Node, formula, found, say, step, total
from symctrl.exact.field import Poly, all_zero, factor, is_zero, variable
from symctrl.exact.linear import Matrix, column, eye, generic_rank, independent, kernel, kron, particular, rank, vstack
from symctrl.exact.systems import Model
from symctrl.tasks.common import INPUTS, OUTPUTS, SMALL, Side, is_short

#: The determinant of a family of matrices is expanded only if its size or its number of unknowns is within this.
MOST_EXPANDED = 6


def find_basis(old: Model, new: Model) -> tuple[Matrix, bool] | None:
    """P with x = P z, and whether it is the only one."""
    step("Invariants", "A tilde marks the target.")
    if _differ(old, new):
        say("No change of basis alters that, so there is no $P$.")
        return None
    for side, first, second in ((INPUTS, old, new), (OUTPUTS, old.dual, new.dual)):
        if rank(first.ctrb) == old.order:
            P = _by_krylov(first, second, side)
            return None if P is None else (P.inv().T if side.dual else P, True)
    return _by_equations(old, new)


def _differ(old: Model, new: Model) -> bool:
    if old.order != new.order:
        say("The model has {n} {n|state|states}, and the target has {other}.", n=old.order, other=new.order)
        return True
    chi, other = old.charpoly(), new.charpoly()
    lines = "det({x} I - A) = {chi:factored}, det({x} I - tilde(A)) = {other:factored}"
    say("The characteristic polynomials are", lines, x=chi.var, chi=chi, other=other)
    if not all_zero((chi - other).coefficients):
        say("They differ.")
        return True
    if not all_zero((old.D - new.D).entries):
        say("They agree, but the feedthrough is {D} in the model and {other} in the target.", D=old.D, other=new.D)
        return True
    for name, tilde, mine, theirs in _ranked(old, new):
        if (r := rank(mine)) != (other_rank := rank(theirs)):
            say("They agree, but $rank({a}) = {r}$ and $rank({b}) = {s}$.", a=name, b=tilde, r=r, s=other_rank)
            return True
    for j, (mine, theirs) in enumerate(zip(old.markov(old.order), new.markov(old.order), strict=True)):
        if not all_zero((mine - theirs).entries):
            line = "C {A} B = {mine}, tilde(C) {tilde} tilde(B) = {theirs}"
            A, tilde = (f"{letter}^{j}" if j else "1" for letter in ("A", "tilde(A)"))
            say("They agree, but a Markov parameter differs:", line, A=A, tilde=tilde, mine=mine, theirs=theirs)
            return True
    say("They agree" + (", and so do the transfer functions." if 0 not in old.D.shape else "."))
    return False


def _ranked(old: Model, new: Model) -> Iterator[tuple[Node | str, Node | str, Matrix, Matrix]]:
    """Matrices whose ranks no change of basis alters, after their names. The powers of f(A) fix the Jordan blocks."""
    yield "Ctrb", "tilde(Ctrb)", old.ctrb, new.ctrb
    yield "Obsv", "tilde(Obsv)", old.obsv, new.obsv
    for f, count in factor(old.A.charpoly()):
        for j in range(1, count):
            yield _power(f, "A", j), _power(f, "tilde(A)", j), f(old.A) ** j, f(new.A) ** j


def _power(f: Poly, A: str, j: int) -> Node:
    terms = (formula("{c} {A}^{i}" if i else "{c} I", c=f[i], A=A, i=i) for i in range(f.degree, -1, -1))
    return formula("{f}^{j}", f=total(terms), j=j)


def _by_krylov(old: Model, new: Model, side: Side) -> Matrix | None:
    """P or None. The controllability matrices obey Q = P Q', which leaves one candidate."""
    kept = independent(old.ctrb)
    mine, theirs, square = old.ctrb[:, kept], new.ctrb[:, kept], old.B.width == 1
    law = side.formula(("Ctrb = P tilde(Ctrb)", "Obsv P = tilde(Obsv)"))
    text = "The model is {controllable}, and {law}."
    text += "" if square else " Keep the independent {column}s {kept} of ${Ctrb}$, and the same ones of the target's:"
    lines = "{Ctrb} = {mine:entries}, tilde({Ctrb}) = {theirs:entries}"
    side.step("Basis", text, lines, law=law, kept=[j + 1 for j in kept], mine=mine, theirs=theirs)
    if is_zero(theirs.det()):
        side.say("The second matrix is singular and the first is not, so there is no $P$.")
        return None
    P = mine * theirs.inv()
    side.say(
        "So the only candidate is",
        ("P = Ctrb tilde(Ctrb)^-1 = {P}", "P = Obsv^-1 tilde(Obsv) = {P}"),
        P=P.inv() if side.dual else P,
    )
    gaps = old.A * P - P * new.A, old.B - P * new.B, old.C * P - new.C
    if not all_zero(value for gap in gaps for value in gap.entries):
        say("It does not take the model to the target, so there is no $P$.")
        return None
    return P


def family(old: Model, new: Model) -> tuple[Matrix, list[Matrix]] | None:
    """One solution of A P = P A', B = P B', C P = C', and a basis of what may be added to it."""
    n, unit = old.order, eye(old.order)
    equations = vstack(kron(old.A, unit) - kron(unit, new.A.T), kron(unit, new.B.T), kron(old.C, unit))
    start = particular(equations, column([0] * n * n + [*old.B.entries, *new.C.entries]))
    if start is None:
        return None
    first, *others = (
        Matrix(v.entries[i * n : (i + 1) * n] for i in range(n)) for v in (start, *kernel(equations).columns())
    )
    return first, others


def generic_member(start: Matrix, directions: Sequence[Matrix], size: int = 10**9) -> Matrix:
    draw = Random(size)
    return sum((N * draw.randint(-size, size) for N in directions), start)


def _by_equations(old: Model, new: Model) -> tuple[Matrix, bool] | None:
    laws = ["A P = P tilde(A)", *["B = P tilde(B)"] * bool(old.B.width), *["C P = tilde(C)"] * bool(old.C.height)]
    step("Equations", "The entries of $P$ must satisfy the linear equations {laws}.", laws=[f"${law}$" for law in laws])
    solutions = family(old, new)
    if solutions is None:
        say("They are inconsistent, so there is no $P$.")
        return None
    start, directions = solutions
    unknowns = [variable(f"c{i}") for i in range(1, len(directions) + 1)]
    general = sum((N * c for N, c in zip(directions, unknowns, strict=True)), start)
    say("Their solutions have {count} free {count|constant|constants}.", count=len(directions))
    if is_short(start, limit=SMALL):
        say("", "P = {general:entries}", general=general)
    P = _simple_member(start, directions)
    if is_zero(P.det()):
        if min(old.order, len(directions)) > MOST_EXPANDED or general.det():
            raise Unsupported("no invertible P was found, but the models are too large to prove that none exists")
        say("The determinant vanishes whatever they are, so no solution is a change of basis.")
        return None
    text = "Any choice that makes $P$ invertible will do. One is" if directions else "So"
    say(text, "P = {P}, det(P) = {det:factored}", P=P, det=P.det())
    found(P=P)
    return P, not directions


def _simple_member(start: Matrix, directions: Sequence[Matrix]) -> Matrix:
    """An invertible member if one is found: by adding directions that raise the rank, then with larger weights."""
    P, r = start, generic_rank(start)
    for N in directions:
        if r < P.height and (higher := generic_rank(P + N)) > r:
            P, r = P + N, higher
    others = (generic_member(start, directions, size) for size in (*range(1, 10), 100, 10**9))
    return P if r == P.height else next((other for other in others if other.det()), P)
