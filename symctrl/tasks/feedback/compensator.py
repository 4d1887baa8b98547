"""The observer-based controller, and the separation principle."""

from contextlib import suppress
from functools import partial

from symctrl.derivation import Answer, Check, Determined, Given, Key, NoSolution, claim, task
from symctrl.derivation.recipe import PLANT_FEATURES, Recipe
from symctrl.exact.field import Poly, is_real
from symctrl.exact.linear import Matrix, NoExplicitRoots, eye, hstack, rank, roots, vstack, zeros
from symctrl.exact.signals import Time
from symctrl.exact.systems import Model
from symctrl.notation.kinds import (
    Feedthrough,
    Gain,
    InputMatrix,
    ObserverGain,
    OutputMatrix,
    Poles,
    StateMatrix,
    TransferMatrix,
)
from symctrl.tasks.common import controller, gain_key, observer_gain_key, variable_name
from symctrl.tasks.common.closed_loop import right_inverse, static_gain
from symctrl.tasks.common.convention import Convention, feedback_sign
from symctrl.tasks.common.plots import plot_poles, plot_step
from symctrl.tasks.feedback.steps import exercises
from symctrl.tasks.feedback.steps.claims import (
    error_loop,
    has_transfer,
    loop_polynomial,
    require_real_design,
    state_loop,
)
from symctrl.tasks.feedback.steps.desired import warn_if_unstable
from symctrl.tasks.feedback.steps.gain import (
    check_feedback_gain,
    check_no_gains,
    check_observer_gain,
    find_gains,
    is_only_gain,
    not_given,
    poles_wished,
)
from symctrl.tasks.feedback.steps.plant import design_plant
from symctrl.tasks.feedback.steps.separation import (
    Design,
    Loop,
    design_side,
    find_closed_loop,
    find_controller,
    neutral,
    show_separation,
)


def _statement(given: Given) -> str:
    x, sign = variable_name(given), "-" if feedback_sign(given.convention) > 0 else "+"
    law = {"observer": f"H r {sign} K hat(x)", "feedback": f"H r - C({x}) y", "unity": f"C({x}) (r - y)"}[given.method]
    return f"Find an observer-based controller $u = {law}$ and its closed loop{poles_wished(given)}."


@task(
    statement=_statement,
    answer={
        "K": gain_key("The state feedback.", main=True, loop=state_loop),
        "L": observer_gain_key("The observer gain.", main=True, loop=error_loop),
        "H": Key(
            "H", "The prefilter for a static gain of 1; I if there is none. Not for unity.", main=True, needs=("K", "L")
        ),
        "controller": Key("C(s)", "From y to -u, for r = 0.", main=True, needs=("K", "L")),
        "closed_loop": Key("F_cl(s)", "From r to y.", main=True, needs=("K", "L")),
        "poles": Key(
            '"poles:"', "All 2n poles of the loop, cancelled or not, if they have an exact form.", unordered=True
        ),
    },
    example={"A": "[0 1; 2 -1]", "B": "[0; 1]", "C": "[1 0]", "poles": "-1, -2", "observer_poles": "-4, -4"},
    symbols={"F": "F(s)"},
    aliases=("separation principle", "observer-based controller", "reg", "dynamic output feedback by an observer"),
    boxed=partial(not_given, keys=("K", "L", "H", "controller", "closed_loop")),
    recipe=Recipe(exercises.compensator, PLANT_FEATURES, (2, 2, 3), plant=True, most_with_parameter=(2, 2)),
)
def compensator(
    A: StateMatrix | None = None,
    B: InputMatrix | None = None,
    C: OutputMatrix | None = None,
    D: Feedthrough | None = None,
    F: TransferMatrix | None = None,
    K: Gain | None = None,
    poles: Poles | None = None,
    L: ObserverGain | None = None,
    observer_poles: Poles | None = None,
    convention: Convention = "A-BK",
    discrete: bool = False,
    method: Loop = "observer",
) -> Answer:
    """An observer-based controller, and the separation principle.

    The three methods are three loops around C(s) = K (sI - A + BK + LC - LDK)^-1 L, with the same poles. In `observer`,
    u = H r - K xhat and the observer sees u, so its poles cancel from r to y. In `feedback`, u = H r - C(s) y; they do
    not cancel, and H is not that of state feedback. In `unity`, u = C(s) (r - y) and there is no H.

    There is a solution exactly when the uncontrollable eigenvalues are among `poles` and the unobservable ones among
    `observer_poles`. For a minimal plant with one input and one output it is unique.

    Keys:
        F: The plant's transfer function or matrix, in place of A, B and C. It is realized minimally: a scalar in the
            controllable form, a matrix by ho-kalman. K and L belong to that model.
        poles: The poles of the state feedback.
        L: The observer gain, in place of observer_poles.
        observer_poles: The poles of the observer.
        method: The loop around the controller.
    """
    typed = {"A": A, "B": B, "C": C, "D": D, "F": F}
    A, B, C, D = plant = design_plant(Given(**typed, discrete=discrete))
    side = design_side(plant, convention)
    if (gains := find_gains(controller(convention, discrete), plant, K, poles, L, observer_poles)) is None:
        return NoSolution()
    gain, correction = gains
    design = Design(side, plant, gain, correction, method)
    own = Poly.with_roots(poles) if poles else loop_polynomial(A, B, gain)
    error = Poly.with_roots(observer_poles) if observer_poles else loop_polynomial(A.T, C.T, correction.T)
    answer: Answer = {"K": gain * side.sign, "L": correction, "controller": find_controller(design)}
    show_separation(design, own, error)
    answer |= find_closed_loop(design)
    require_real_design(gain, correction, answer.get("H"), **typed)
    with suppress(NoExplicitRoots):
        answer["poles"] = [*(poles or roots(own)), *(observer_poles or roots(error))]
    warn_if_unstable(own * error, discrete)
    plot_poles(A, discrete, state_feedback=own, observer=error)
    plot_step(answer["closed_loop"], discrete)
    unique = [*["K"] * is_only_gain(A, B, K), *["L"] * is_only_gain(A.T, C.T, L)]
    if len(unique) == 2:
        unique += ["controller", *(["H", "closed_loop"] if B.width <= C.height or method == "unity" else [])]
    return Determined(answer, *unique)


def _connected(given: Given, K: Matrix, L: Matrix) -> Model | None:
    """The loop of 2n states from H r, or from r, to y, wired from plant and observer. None if the sizes do not fit."""
    (A, B, C, D), K = design_plant(given), K * feedback_sign(given.convention)
    if (K.shape, L.shape) != (B.T.shape, C.T.shape):
        return None
    n, (p, m) = A.height, D.shape
    extra = zeros(m, p) if given.method == "unity" else eye(m)
    x, estimate = (eye(2 * n + extra.width)[start : start + n, :] for start in (0, n))
    u = hstack(zeros(m, n), -K, extra)
    y = C * x + D * u
    told = u if given.method == "observer" else -K * estimate
    measured = y - hstack(zeros(p, 2 * n), eye(p)) if given.method == "unity" else y
    rates = vstack(A * x + B * u, A * estimate + B * told + L * (measured - C * estimate - D * told))
    return Model(rates[:, : 2 * n], rates[:, 2 * n :], y[:, : 2 * n], y[:, 2 * n :], Time(given.discrete))


compensator.verifies(check_feedback_gain)
compensator.verifies(check_observer_gain)


@compensator.verifies
def _controller_closes_the_loop(given: Given, K: Matrix, L: Matrix, controller: Matrix) -> Check:
    loop, (A, B, C, D) = _connected(given, K, L), design_plant(given)
    n, K, holds = A.height, K * feedback_sign(given.convention), False
    if loop is not None:
        separated = loop.A.charpoly() == (A - B * K).charpoly() * (A - L * C).charpoly()
        holds = separated and has_transfer(Model.of(loop.A[n:, n:] + L * D * K, L, K, time=loop.time), controller)
    text = "The loop of {count} states, wired from plant and controller, has the product of the two polynomials."
    return claim(holds, text, "that is not the controller that your $K$ and $L$ give", count=2 * n)


@compensator.verifies
def _transfer_function(given: Given, K: Matrix, L: Matrix, closed_loop: Matrix, H: Matrix | None = None) -> Check:
    """Without H, the prefilter is the one that we would find for these gains."""
    loop, holds = _connected(given, K, L), False
    if loop is not None:
        if given.method == "unity":
            H = eye(loop.B.width)
        elif H is None:
            static = _at_rest(loop)
            H = (None if static is None else right_inverse(static, "G")) or neutral(*loop.D.T.shape)
        if H.height == loop.B.width:
            holds = has_transfer(loop.with_prefilter(H), closed_loop)
    return claim(holds, "Its transfer function is $F_cl$.", "that is not the loop that your gains give")


def _at_rest(loop: Model) -> Matrix | None:
    if (eye(loop.order) * loop.time.rest - loop.A).det():
        return loop.at_rest()[0]
    return static_gain(loop.transfer(), loop.time)


@compensator.verifies
def _static_gain(given: Given, K: Matrix, L: Matrix, H: Matrix) -> Check:
    loop, text = _connected(given, K, L), "With $H$ its static gain is {unit}."
    if loop is None or H.shape != loop.D.T.shape:
        return claim(False, text, "your matrices have the wrong sizes", unit="$I$")
    static, p = _at_rest(loop), H.width
    if static is None or rank(static) < p:
        otherwise = "no $H$ corrects the static gain, so $H = I$"
        return claim(neutral(*H.shape) == H, "No $H$ corrects its static gain.", otherwise)
    holds = static * H == eye(p) and all(map(is_real, H.entries))
    return claim(holds, text, "with your $H$ the static gain is not {unit}", unit="1" if p == 1 else "$I$")


compensator.refutes(check_no_gains)
