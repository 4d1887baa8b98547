"""A gramian is known by its equation, which these claims test."""

from __future__ import annotations

from symctrl.derivation import Check, claim
from symctrl.exact.field import ZERO, Scalar
from symctrl.exact.linear import Matrix, generic_rank, hstack, krylov
from symctrl.exact.rounded import GRAMIAN_DIGITS, approximated, is_near
from symctrl.exact.signals import integral, transition
from symctrl.tasks.common import Side, to_digits
from symctrl.tasks.structure.steps.lyapunov_methods import Equation
from symctrl.tasks.structure.steps.numeric_gramians import is_gramian_numeric, named_roots

_OTHERWISE = "your $W$ does not satisfy the equation of this gramian"


def check_gramian(
    side: Side, A: Matrix, B: Matrix, W: Matrix, end: Scalar | None, start: Scalar = ZERO, name: str = "A"
) -> Check:
    """No `end` means for ever. `name` is what the page calls this A."""
    discrete = side.time.discrete
    equation = Equation(A.T, B * B.T, discrete, not side.dual, side.words["W"], side.pick(("B B^T", "C^T C")), name)
    if W.shape != A.shape:
        return claim(False, "The gramian has the size of $A$.", _OTHERWISE)
    if end is None and not start:
        blocks = krylov(A, B)
        holds = not equation.left(W) + equation.Q and generic_rank(hstack(blocks, W)) == generic_rank(blocks)
        return claim(holds, "${left} + {Q} = 0$.", _OTHERWISE, **equation.words)
    if end is not None and discrete:
        running = A * 0
        for _ in range(int(end)):
            running = A * running * A.T + equation.Q
        return claim(running == W, "The gramian's recursion from 0 ends at this matrix.", _OTHERWISE)
    return _check_integral(equation, B, W, start, end)


def _check_integral(equation: Equation, B: Matrix, W: Matrix, start: Scalar, end: Scalar | None) -> Check:
    G = transition(equation.A.T) * B
    first, last = (B * 0 if time is None else G.at(time) for time in (start, end))
    text = "The matrix ${left}$ is the change of the integrand between the limits"
    if is_gramian_numeric(G, start, end):
        first, last = approximated(first), approximated(last)
        holds = is_near(equation.left(W), last * last.T - first * first.T)
        return claim(holds, f"{text}{to_digits(False, GRAMIAN_DIGITS)}.", _OTHERWISE, exact=False, **equation.words)
    holds = equation.left(W) == last * last.T - first * first.T
    if start or end is None or named_roots(G):
        return claim(holds, f"{text}.", _OTHERWISE, **equation.words)
    F = integral(G * G.T)
    holds = holds and not F.at(0) and F.derivative() == F.map(equation.left) + equation.Q and F.at(end) == W
    text = "As a function of the upper limit, ${P}' = {left} + {Q}$ and ${P}(0) = 0$."
    return claim(holds, text, _OTHERWISE, **equation.words)
