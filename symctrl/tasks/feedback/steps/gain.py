"""A gain that is given, or else found by pole placement, for the designs that take `K` or `poles`."""

from __future__ import annotations

from collections.abc import Sequence

from symctrl.derivation import Answer, Check, Given, claim, part
from symctrl.errors import InputError
from symctrl.exact import Matrix, Poly, Scalar, all_zero, is_real, krylov
from symctrl.exact.systems.pairs import fixed_polynomial
from symctrl.tasks.common.duality import OBSERVER, Side, controller
from symctrl.tasks.feedback.steps.assignment import assign
from symctrl.tasks.feedback.steps.claims import check_obstacle, check_poles, loop_polynomial
from symctrl.tasks.feedback.steps.desired import desired


def feedback_gain(
    A: Matrix, B: Matrix, K: Matrix | None, poles: list[Scalar] | None, convention: str = "A-BK", discrete: bool = False
) -> Matrix | None:
    """The gain of A - BK, whatever the convention of the given K and the steps. None if the poles cannot be placed."""
    return _gain(controller(convention, discrete), A, B, K, poles)


def observer_gain(
    A: Matrix, C: Matrix, L: Matrix | None, poles: list[Scalar] | None, discrete: bool = False
) -> Matrix | None:
    """The gain of A - LC, from `L` or `observer_poles`. None if the poles cannot be placed."""
    gain = _gain(OBSERVER.in_time(discrete), A.T, C.T, L, poles)
    return None if gain is None else gain.T


def is_only_gain(A: Matrix, B: Matrix, K: Matrix | None) -> bool:
    """Whether the gain that was just given or found is the only right one."""
    return K is not None or (B.width == 1 and bool(krylov(A, B).det()))


def not_given(given: Given, answer: Answer, keys: Sequence[str]) -> list[str]:
    """The keys for the answer's box: those that it holds, without a gain that was given."""
    return [key for key in keys if key in answer and getattr(given, key, None) is None]


def check_request(side: Side, B: Matrix, gain: Matrix | None, poles: list[Scalar] | None) -> None:
    """Refuse what cannot be meant. A design with two gains does so for both before it works on either."""
    name, key = side.words["K"], side.pick(("poles", "observer_poles"))
    if (gain is None) == (poles is None):
        raise InputError(f"give either {name} or {key}" + ("" if gain is None else ", not both"))
    if gain is None:
        desired(poles, None, B.height, key)
    elif gain.shape != (shape := side.own(B.T).shape):
        raise InputError(
            f"{name} is {gain.height}x{gain.width}, but this plant needs {shape[0]} rows and {shape[1]} columns"
        )
    elif not all(map(is_real, gain.entries)):
        raise InputError(f"{name} must be real")


def _gain(side: Side, A: Matrix, B: Matrix, gain: Matrix | None, poles: list[Scalar] | None) -> Matrix | None:
    check_request(side, B, gain, poles)
    title = side.pick(("State feedback", "Observer"))
    if gain is not None:
        K: Matrix = side.own(gain) * side.sign
        chain = "{loop} = {closed}, det({var} I - ({loop})) = {chi} = {chi:factored}"
        side.step(title, "With the given ${K}$,", chain, closed=A - B * K, chi=loop_polynomial(A, B, K))
        return K
    assert poles is not None
    text = "Find ${K}$ such that ${loop}$ has the {poles|eigenvalue|eigenvalues} {poles}."
    with part(title, text, **side.values(poles=poles)):
        return assign(side, A, B, Poly.with_roots(poles), poles=poles).K


def check_feedback_gain(A: Matrix, B: Matrix, given: Given, K: Matrix) -> Check | None:
    """A claim about the answer's K, for a problem with the keys `K`, `poles` and `convention`."""
    return _check(controller(given.convention, given.discrete), A, B, K, given.K, given.poles)


def check_observer_gain(A: Matrix, C: Matrix, given: Given, L: Matrix) -> Check | None:
    """A claim about the answer's L, for a problem with the keys `L` and `observer_poles`."""
    return _check(OBSERVER.in_time(given.discrete), A.T, C.T, L, given.L, given.observer_poles)


def _check(side: Side, A: Matrix, B: Matrix, gain: Matrix, given: Matrix | None, poles: list[Scalar]) -> Check | None:
    if given is None:
        return check_poles(side, A, B, gain, Poly.with_roots(poles), named=False)
    return None if gain == given else claim(False, "${K}$ is the given gain.", "${K}$ was given", **side.values())


def check_no_gain(side: Side, A: Matrix, B: Matrix, poles: list[Scalar] | None) -> Check | None:
    """The claim that these poles cannot be placed, or None if they are not what stops the design."""
    if poles is None or all_zero((Poly.with_roots(poles) % fixed_polynomial(A, B)).coefficients):
        return None
    return check_obstacle(side, A, B, None, Poly.with_roots(poles))
