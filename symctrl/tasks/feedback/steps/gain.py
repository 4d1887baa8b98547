"""A gain that is given, or else found by pole placement, for the designs that take `K` or `poles`."""

from __future__ import annotations

from collections.abc import Sequence

from symctrl.derivation import Answer, Check, Given, InputError, claim
from symctrl.exact.field import Poly, Scalar
from symctrl.exact.linear import Matrix, krylov
from symctrl.exact.systems import Model, fixed_polynomial
from symctrl.tasks.common import OBSERVER, Side, controller, divides, require_either, require_real
from symctrl.tasks.feedback.steps.assignment import place_in_part
from symctrl.tasks.feedback.steps.claims import check_obstacle, check_poles, loop_polynomial
from symctrl.tasks.feedback.steps.desired import desired
from symctrl.tasks.feedback.steps.plant import design_plant


def given_or_placed(side: Side, A: Matrix, B: Matrix, gain: Matrix | None, poles: list[Scalar] | None) -> Matrix | None:
    """The gain of A - BK, whatever the side and convention of the given one. None if the poles cannot be placed."""
    check_request(side, B, gain, poles)
    title = side.pick(("State feedback", "Observer"))
    if gain is not None:
        K: Matrix = side.own(gain) * side.sign
        chain = "{loop} = {closed}, det({var} I - ({loop})) = {chi} = {chi:factored}"
        side.step(title, "With the given ${K}$,", chain, closed=A - B * K, chi=loop_polynomial(A, B, K))
        return K
    assert poles is not None
    return place_in_part(side, title, A, B, poles)


def find_gains(
    side: Side,
    plant: Model,
    K: Matrix | None,
    poles: list[Scalar] | None,
    L: Matrix | None,
    observer_poles: list[Scalar] | None,
) -> tuple[Matrix, Matrix] | None:
    """The gains of A - BK and A - LC, or None if some poles cannot be placed."""
    A, B, C, _ = plant
    check_request(side, B, K, poles)
    check_request(OBSERVER, C.T, L, observer_poles)
    if (gain := given_or_placed(side, A, B, K, poles)) is None:
        return None
    dual = given_or_placed(OBSERVER.in_time(side.time.discrete), A.T, C.T, L, observer_poles)
    return None if dual is None else (gain, dual.T)


def poles_wished(given: Given) -> str:
    """How a statement words the poles that `find_gains` reads."""
    wishes = [
        *(["state feedback {poles|pole|poles} {poles}"] if given.poles else []),
        *(["observer {observer_poles|pole|poles} {observer_poles}"] if given.observer_poles else []),
    ]
    return f", with the {' and the '.join(wishes)}" if wishes else ""


def is_only_gain(A: Matrix, B: Matrix, K: Matrix | None) -> bool:
    """Whether the gain that was just given or found is the only right one."""
    return K is not None or (B.width == 1 and bool(krylov(A, B).det()))


def not_given(given: Given, answer: Answer, keys: Sequence[str]) -> list[str]:
    """The keys for the answer's box: those that it holds, without a gain that was given."""
    return [key for key in keys if key in answer and getattr(given, key, None) is None]


def check_request(side: Side, B: Matrix, gain: Matrix | None, poles: list[Scalar] | None) -> None:
    """Refuse what cannot be meant. A design with two gains does so for both before it works on either."""
    name, key = side.words["K"], side.pick(("poles", "observer_poles"))
    require_either(**{name: gain, key: poles})
    if gain is None:
        desired(poles, None, B.height, key)
    elif gain.shape != (shape := side.own(B.T).shape):
        raise InputError(
            f"{name} is {gain.height}x{gain.width}, but this plant needs {shape[0]} rows and {shape[1]} columns"
        )
    require_real(**{name: gain})


def check_feedback_gain(given: Given, K: Matrix) -> Check | None:
    """The claim about the answer's K, for a problem with the keys `K`, `poles` and `convention`."""
    A, B, _, _ = design_plant(given)
    return _check(controller(given.convention, given.discrete), A, B, K, given.K, given.poles)


def check_observer_gain(given: Given, L: Matrix) -> Check | None:
    """The claim about the answer's L, for a problem with the keys `L` and `observer_poles`."""
    A, _, C, _ = design_plant(given)
    return _check(OBSERVER.in_time(given.discrete), A.T, C.T, L, given.L, given.observer_poles)


def _check(side: Side, A: Matrix, B: Matrix, gain: Matrix, given: Matrix | None, poles: list[Scalar]) -> Check | None:
    if given is None:
        return check_poles(side, A, B, gain, Poly.with_roots(poles), named=False)
    return None if gain == given else claim(False, "${K}$ is the given gain.", "${K}$ was given", **side.values())


def check_no_gain(side: Side, A: Matrix, B: Matrix, poles: list[Scalar] | None) -> Check | None:
    """The claim that these poles cannot be placed, or None if they are not what stops the design."""
    if poles is None or divides(fixed_polynomial(A, B), Poly.with_roots(poles)):
        return None
    return check_obstacle(side, A, B, None, Poly.with_roots(poles))


def check_no_gains(given: Given) -> Check:
    """The claim that `find_gains` has no result."""
    A, B, C, _ = design_plant(given)
    check = check_no_gain(controller(given.convention, given.discrete), A, B, given.poles)
    check = check or check_no_gain(OBSERVER.in_time(given.discrete), A.T, C.T, given.observer_poles)
    return check or claim(False, "A fixed eigenvalue is not among the poles.")
