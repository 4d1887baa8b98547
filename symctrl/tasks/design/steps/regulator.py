"""The linear quadratic regulator, from the stable subspace of its Hamiltonian matrix or symplectic pencil."""

from __future__ import annotations

from symctrl.derivation import Answer, InputError, NoSolution
from symctrl.derivation.working import found, ruled, say, step
from symctrl.exact.cases.root_lists import root_list
from symctrl.exact.field import is_zero, known_nonzero
from symctrl.exact.linear import Matrix, block, eye, zeros
from symctrl.exact.rounded import RICCATI_KEPT, SHOWN, approximated
from symctrl.exact.signals import Time
from symctrl.exact.systems import controllable_split, is_stable
from symctrl.exact.systems.stable_factor import to_disc
from symctrl.tasks.common import Limit, is_short, unless_none
from symctrl.tasks.common.plots import plot_poles, plot_states
from symctrl.tasks.design.steps.eigenvalue_choice import TooFewStable, stable_solution
from symctrl.tasks.design.steps.riccati_subspace import Solution
from symctrl.tasks.design.steps.weights import is_semidefinite, is_symmetric, require_definite

#: What is computed from a rounded solution keeps fewer digits than that has.
DERIVED_DIGITS = RICCATI_KEPT - 5
SHORT_POLES = Limit(terms=6)
_EQUATIONS = {
    Time.CONTINUOUS: "A^T X + X A - X B R^-1 B^T X + Q = 0",
    Time.DISCRETE: "A^T X A - X - A^T X B (R + B^T X B)^-1 B^T X A + Q = 0",
}


def gain(A: Matrix, B: Matrix, R: Matrix, X: Matrix, discrete: bool) -> Matrix:
    return (R + B.T * X * B).solve(B.T * X * A) if discrete else R.solve(B.T * X)


def regulator(A: Matrix, B: Matrix, Q: Matrix, R: Matrix, time: Time, sign: int) -> Answer:
    require_definite("R", R)
    if not is_symmetric(Q) or not is_semidefinite(Q):
        raise InputError("Q must be symmetric and positive semidefinite")
    S, discrete = B * R.solve(B.T), time.discrete
    text = "The least cost is $x(0)^T X x(0)$, where $X$ is the stabilizing solution of"
    step("Riccati equation", text, _EQUATIONS[time])
    if A.is_constant and B.is_constant and not is_stable(controllable_split(A, B).uncontrollable, discrete):
        return _not_stabilizable(A, B, time)
    try:
        solution = _by_pencil(A, S, Q) if discrete else _by_hamiltonian(A, S, Q)
    except TooFewStable:
        boundary = "unit circle" if discrete else "imaginary axis"
        say(f"The plant has a mode on the {boundary} that the cost does not see or the input does not reach.")
        return NoSolution()
    if solution is None:
        return _not_stabilizable(A, B, time)
    K = _show_gain(A, B, R, solution, discrete, sign)
    if A.is_constant and K.is_constant and B.is_constant:
        loop = A - B * approximated(K, SHOWN)
        plot_poles(A, discrete, closed_loop=loop.charpoly())
        plot_states(loop, B, time)
    return {"X": solution.X, "K": K * sign} | unless_none(poles=solution.poles)


def _not_stabilizable(A: Matrix, B: Matrix, time: Time) -> Answer:
    step(
        "Not stabilizable",
        "No input moves the roots of {fixed:factored}, and these eigenvalues of $A$ are not all stable. "
        "So no solution stabilizes the loop.",
        fixed=controllable_split(A, B).uncontrollable.in_terms_of(time.variable),
    )
    return NoSolution()


def _by_hamiltonian(A: Matrix, S: Matrix, Q: Matrix) -> Solution | None:
    """The stabilizing solution, by the eigenvector method of MacFarlane (1963) and Potter (1966)."""
    n, H = A.height, block([[A, -S], [-Q, -A.T]])
    say(
        "This solution comes from the stable invariant subspace of the Hamiltonian matrix",
        "H = [A, -B R^-1 B^T; -Q, -A^T] = {H}",
        H=ruled(H, [n], [n]),
    )
    found(H=H)
    return stable_solution(H, n)


def _by_pencil(A: Matrix, S: Matrix, Q: Matrix) -> Solution | None:
    n = A.height
    N, E = block([[A, zeros(n, n)], [-Q, eye(n)]]), block([[eye(n), S], [zeros(n, n), A.T]])
    say(
        "This solution comes from the stable subspace of the pencil $N - z E$, {:where}",
        "N = [A, 0; -Q, I] = {N}, E = [I, B R^-1 B^T; 0, A^T] = {E}",
        N=ruled(N, [n], [n]),
        E=ruled(E, [n], [n]),
    )
    if known_nonzero(A.det()):
        H = E.solve(N)
        say("Since $A$ is invertible, these are the subspaces of", "H = E^-1 N = {H}", H=ruled(H, [n], [n]))
        return stable_solution(H, n, Time.DISCRETE)
    if is_zero((N + E).det()):
        say("Since $det(N + E) = 0$, it has the eigenvalue $-1$.")
        raise TooFewStable
    H = (N + E).solve(N - E)
    say(
        "Here $E$ {known|is|may be} singular. So substitute $z = (1 + s)/(1 - s)$, which keeps the subspaces and takes "
        "the unit disc to the left half-plane. The pencil becomes the matrix",
        "H = (N + E)^-1 (N - E) = {H}",
        known=not A.det(),
        H=ruled(H, [n], [n]),
    )
    solution = stable_solution(H, n)
    if solution is None or solution.poles is None:
        return solution
    if not solution.exact:
        poles = Matrix([[(1 + w) / (1 - w) for w in solution.poles]])
        return Solution(solution.X, approximated(poles, DERIVED_DIGITS).entries, exact=False)
    closed = (H[:n, :n] + H[:n, n:] * solution.X).charpoly()
    return Solution(solution.X, root_list(to_disc(closed)), exact=True)


def _show_gain(A: Matrix, B: Matrix, R: Matrix, solution: Solution, discrete: bool, sign: int) -> Matrix:
    X, K = solution.X, gain(A, B, R, solution.X, discrete)
    weight, right = (R + B.T * X * B, B.T * X * A) if discrete else (R, B.T * X)
    law = "K = {sign} " + ("(R + B^T X B)^-1 B^T X A" if discrete else "R^-1 B^T X")
    if not solution.exact:
        K, law = approximated(K, DERIVED_DIGITS), law + " ~= {K:decimal}"
    elif weight == eye(R.height):
        law += " = {K}"
    else:
        law += " = {sign} {weight}^-1 {right:entries} = {K}"
    step("Gain", "The optimal law is $u = -{sign} K x$, with", law, sign=sign, weight=weight, right=right, K=K * sign)
    if solution.poles is not None and (not solution.exact or is_short(solution.poles, limit=SHORT_POLES)):
        line = "{poles:roots}" if solution.exact else "lambda ~= {poles:decimal}"
        say("The closed loop $A - {sign} B K$ has the {poles|pole|poles}", line, sign=sign, poles=solution.poles)
    return K
