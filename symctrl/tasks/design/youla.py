"""Stable coprime factors of a plant, and the family of all controllers that stabilize it."""

from typing import Annotated

from symctrl.derivation import Answer, Check, Determined, Given, InputError, Key, NoSolution, claim, task
from symctrl.derivation.working import Node, formula, found, items, say, step
from symctrl.exact.field import Poly, Scalar, is_real, is_zero, lowest_terms
from symctrl.exact.linear import Matrix, block, common_denominator, eye, hstack, rational_function, vstack, zeros
from symctrl.exact.signals import Time, transfer_matrix
from symctrl.exact.systems import Model, is_stable
from symctrl.notation.kinds import (
    Feedthrough,
    Gain,
    InputMatrix,
    MatrixOf,
    ObserverGain,
    OutputMatrix,
    Poles,
    RealOnly,
    StateMatrix,
)
from symctrl.tasks.common import controller, gain_key, observer_gain_key
from symctrl.tasks.common.convention import Convention, feedback_sign
from symctrl.tasks.common.fraction_sides import unwrapped
from symctrl.tasks.common.plots import plot_poles, plot_step
from symctrl.tasks.feedback.steps.gain import (
    check_feedback_gain,
    check_no_gains,
    check_observer_gain,
    find_gains,
    is_only_gain,
    poles_wished,
)
from symctrl.tasks.feedback.steps.plant import design_plant

Parameter = Annotated[Matrix, MatrixOf("m", "p", "s", "rational")]
#: The answer's key for each factor, and its symbol.
FACTORS = {
    f"{letter}_{side}": f"{letter.upper()}_{side[0]}" for side in ("right", "left") for letter in ("n", "d", "x", "y")
}
GAINS = ("K", "L")


def _statement(given: Given) -> str:
    poles, member = poles_wished(given), "the given $Q$" if given.Q else "$Q = 0$"
    return f"Find stable coprime factors of the plant{poles}. Give all stabilizing controllers, and that of {member}."


@task(
    statement=_statement,
    answer={
        "K": gain_key("The state feedback, given or placed."),
        "L": observer_gain_key("The observer gain, given or placed."),
        "n_right": Key("N_r(s)", "The plant is Nr Dr^-1.", main=True, needs=GAINS),
        "d_right": Key("D_r(s)", "The right denominator.", main=True, needs=GAINS),
        "x_right": Key("X_r(s)", "With Yr Dr - Xr Nr = I.", needs=GAINS),
        "y_right": Key("Y_r(s)", "The partner of Xr.", needs=GAINS),
        "n_left": Key("N_l(s)", "The plant is Dl^-1 Nl.", needs=GAINS),
        "d_left": Key("D_l(s)", "The left denominator.", needs=GAINS),
        "x_left": Key("X_l(s)", "With Dl Yl - Nl Xl = I.", needs=GAINS),
        "y_left": Key("Y_l(s)", "The partner of Xl.", needs=GAINS),
        "controller": Key("C(s)", "From y to -u, for this Q.", main=True, needs=GAINS),
        "prefilter": Key("C_pf(s)", "With q_prefilter: from r to u.", main=True, needs=GAINS),
        "closed_loop": Key("F_cl(s)", "With q_prefilter: from r to y.", main=True, needs=GAINS),
    },
    example={"F": "1/(s - 1)", "poles": "-1", "observer_poles": "-2", "Q": "1/(s + 3)"},
    symbols={"F": "F(s)", "Q": "Q(s)", "q_prefilter": "Q_pf(s)"},
    aliases=("Youla-Kucera parametrization", "Q parametrization", "doubly coprime factorization", "rncf"),
)
def youla(
    A: RealOnly[StateMatrix] | None = None,
    B: RealOnly[InputMatrix] | None = None,
    C: RealOnly[OutputMatrix] | None = None,
    D: RealOnly[Feedthrough] | None = None,
    F: Annotated[Matrix, MatrixOf("p", "m", "s", "rational", real=True)] | None = None,
    K: Gain | None = None,
    poles: Poles | None = None,
    L: ObserverGain | None = None,
    observer_poles: Poles | None = None,
    Q: Parameter | None = None,
    q_prefilter: Parameter | None = None,
    convention: Convention = "A-BK",
    discrete: bool = False,
) -> Answer:
    """Stable coprime factors and all stabilizing controllers.

    A state feedback K and an observer gain L, both stabilizing, give eight stable factors: the plant is
    Nr Dr^-1 = Dl^-1 Nl, and [Yr, -Xr; -Nl, Dl] is the inverse of [Dr, Xl; Nr, Yl]. With W = Yr + Q Nl, the law
    u = Cpf r - C y with C = -W^-1 (Xr + Q Dl) and Cpf = W^-1 q_prefilter stabilizes the plant for every stable Q, and
    every stabilizing controller has this form. Q = 0 gives the controller of `compensator`.

    Keys:
        F: The plant's transfer function or matrix, in place of A, B and C. It is realized as by `compensator`.
        poles: The poles of the state feedback.
        L: The observer gain, in place of observer_poles.
        observer_poles: The poles of the observer.
        Q: The free parameter, stable and proper; zero if left out.
        q_prefilter: The free parameter of the prefilter, stable and proper. The loop from r to y is Nr times it.
    """
    side, time = controller(convention, discrete), Time(discrete)
    for name, value in (("Q", Q), ("q_prefilter", q_prefilter)):
        if value is not None and (flaw := _flaw(value, time)):
            raise InputError(f"{name} must be {flaw}")
    A, B, C, _ = plant = design_plant(Given(A=A, B=B, C=C, D=D, F=F, discrete=discrete))
    if (gains := find_gains(side, plant, K, poles, L, observer_poles)) is None:
        return NoSolution()
    gain, correction = gains
    own, error = (A - B * gain).charpoly(), (A - correction * C).charpoly()
    for name, chi in (("A - BK" if side.sign > 0 else "A + BK", own), ("A - LC", error)):
        if not is_stable(chi, discrete):
            raise InputError(f"{name} must be stable, since its eigenvalues are the poles of the factors")
    factors = _show_factors(plant, gain, correction, side.sign)
    answer = (
        {"K": gain * side.sign, "L": correction} | factors | _show_controller(factors, Q, q_prefilter, time.variable)
    )
    plot_poles(A, discrete, state_feedback=own, observer=error)
    if plant.A.is_constant:
        through_input = factors["n_right"] * _weight(factors, Q)
        plot_step(answer.get("closed_loop", through_input), discrete)
    only_K, only_L = is_only_gain(A, B, K), is_only_gain(A.T, C.T, L)
    unique = [*["K", "n_right", "d_right", "closed_loop"] * only_K, *["L", "n_left", "d_left"] * only_L]
    return Determined(answer, *(answer if only_K and only_L else unique))


def _flaw(M: Matrix, time: Time) -> str | None:
    """What a matrix lacks to be real, proper and stable."""
    if not all(map(is_real, M.entries)):
        return "real"
    fractions = [rational_function(entry, time.variable) for entry in M.entries]
    if any(top.degree > bottom.degree and not is_zero(top.lead) for top, bottom in fractions):
        return "proper"
    bottoms = {bottom for _, bottom in fractions}
    return None if all(is_stable(bottom, time.discrete) for bottom in bottoms) else "stable"


def _show_factors(plant: Model, K: Matrix, L: Matrix, sign: int) -> dict[str, Matrix]:
    """The doubly coprime factors, by the formulas of Nett, Jacobson and Balas (1984)."""
    (A, B, C, D), (p, m), x = plant, plant.D.shape, plant.time.variable
    right = transfer_matrix(A - B * K, hstack(B, L), vstack(-K, C - D * K), _triangle(D), x)
    left = transfer_matrix(A - L * C, hstack(B - L * D, L), vstack(K, -C), _triangle(-D), x)
    factors = {"d_right": right[:m, :m], "x_left": right[:m, m:], "n_right": right[m:, :m], "y_left": right[m:, m:]}
    factors |= {"y_right": left[:m, :m], "x_right": -left[:m, m:], "n_left": -left[m:, :m], "d_left": left[m:, m:]}
    words = {"x": x, "sign": sign, "I": "I" if max(p, m) > 1 else "1", "D": "D" if D else 0}
    step(
        "Right factors",
        "Drive the loop of the state feedback by an added input and by the output error. Its signals $u$ and $y$ give",
        "[D_r, X_l; N_r, Y_l] = [{I}, 0; {D}, {I}] + [-{sign} K; C - {sign} {D} K] ({x} I - A + {sign} B K)^-1 [B, L]",
        **words,
    )
    say("{:,}that is,", _listed(factors, "d_right", "x_left", "n_right", "y_left"))
    step(
        "Left factors",
        "The observer, driven by $u$ and $y$, gives these two signals back:",
        "[Y_r, -X_r; -N_l, D_l] = [{I}, 0; -{D}, {I}] + [{sign} K; -C] ({x} I - A + L C)^-1 [B - L {D}, L]",
        **words,
    )
    say("{:,}that is,", _listed(factors, "y_right", "x_right", "n_left", "d_left"))
    found(**factors)
    step(
        "Bezout identities",
        "So the two block matrices are inverses. In particular the factors are coprime, and they give the plant:",
        "Y_r D_r - X_r N_r = {I}, D_l Y_l - N_l X_l = {I}",
        "F({x}) = N_r D_r^-1 = D_l^-1 N_l = {F}",
        F=plant.transfer(),
        **words,
    )
    return factors


def _triangle(D: Matrix) -> Matrix:
    return block([[eye(D.width), zeros(*D.T.shape)], [D, eye(D.height)]])


def _listed(factors: dict[str, Matrix], *keys: str) -> Node:
    return items(formula(FACTORS[key] + " = {M:factored}", M=unwrapped(factors[key])) for key in keys)


def _weight(factors: dict[str, Matrix], Q: Matrix | None) -> Matrix:
    return factors["y_right"] + Q * factors["n_left"] if Q else factors["y_right"]


def _show_controller(factors: dict[str, Matrix], Q: Matrix | None, q_prefilter: Matrix | None, x: Scalar) -> Answer:
    step(
        "All stabilizing controllers",
        "The law $u = -C({x}) y$ stabilizes the plant exactly when, for some stable and proper $Q$,",
        "C({x}) = -W^-1 (X_r + Q D_l), W = Y_r + Q N_l",
        x=x,
    )
    if factors["x_right"].shape == (1, 1):
        X, Y, N, D = (factors[key][0, 0] for key in ("x_right", "y_right", "n_left", "d_left"))
        common = common_denominator([X, Y, N, D])
        tops = {name: Poly.of(value * common, x) for name, value in zip("XYND", (-X, Y, N, D), strict=True)}
        say("Here that is", "C({x}) = ({X} - {D} Q)/({Y} + {N} Q)", x=x, **tops)
    W = _weight(factors, Q)
    top, bottom = lowest_terms(W.det(), x)
    if is_zero(top[bottom.degree]):
        raise InputError("this Q makes W = Yr + Q Nl singular at infinity, so the controller would be improper")
    right = factors["x_right"] + Q * factors["d_left"] if Q else factors["x_right"]
    answer: Answer = {"controller": -W.solve(right)}
    if Q:
        step("Controller", "For the given $Q$,", "W = {W}, X_r + Q D_l = {right}", W=W, right=right)
        say("and so", "C({x}) = {C}", x=x, C=answer["controller"])
    else:
        line = "C({x}) = -Y_r^-1 X_r = {C}"
        step("Controller", "$Q = 0$ gives the observer-based controller", line, x=x, C=answer["controller"])
    if q_prefilter is not None:
        answer |= {"prefilter": W.solve(q_prefilter), "closed_loop": factors["n_right"] * q_prefilter}
        step(
            "Prefilter",
            "With $u = C_pf r - C y$, the loop from $r$ to $y$ does not depend on $Q$:",
            "C_pf({x}) = W^-1 Q_pf = {prefilter}",
            "F_cl({x}) = N_r Q_pf = {closed_loop}",
            x=x,
            **answer,
        )
    return answer


def _expected(given: Given, K: Matrix, L: Matrix) -> dict[str, Matrix] | None:
    """The factors from the return differences of the two designs. None if a gain does not fit."""
    plant, K = design_plant(given), K * feedback_sign(given.convention)
    (A, B, C, _), F, x = plant, plant.transfer(), plant.time.variable
    if (K.shape, L.shape) != (B.T.shape, C.T.shape):
        return None
    Dr, Dl = transfer_matrix(A, B, K, eye(B.width), x).inv(), transfer_matrix(A, L, C, eye(C.height), x).inv()
    through = transfer_matrix(A, L, K, var=x)
    Xl, Xr = -Dr * through, -through * Dl
    Yr, Yl = Dr.inv() + Xr * F, Dl.inv() + F * Xl
    return dict(zip(FACTORS, (F * Dr, Dr, Xr, Yr, Dl * F, Dl, Xl, Yl), strict=True))


youla.verifies(check_feedback_gain)
youla.verifies(check_observer_gain)


@youla.verifies
def _factors(
    given: Given,
    K: Matrix,
    L: Matrix,
    n_right: Matrix | None = None,
    d_right: Matrix | None = None,
    x_right: Matrix | None = None,
    y_right: Matrix | None = None,
    n_left: Matrix | None = None,
    d_left: Matrix | None = None,
    x_left: Matrix | None = None,
    y_left: Matrix | None = None,
) -> Check:
    held = zip(FACTORS, (n_right, d_right, x_right, y_right, n_left, d_left, x_left, y_left), strict=True)
    expected = _expected(given, K, L) or {}
    wrong = [f"${FACTORS[key]}$" for key, M in held if M is not None and expected.get(key) != M]
    text = "The denominators invert the return differences of $K$ and $L$, and the fractions give the plant."
    return claim(not wrong, text, "your $K$ and $L$ give other values of {wrong}", wrong=wrong)


@youla.verifies
def _inverses(
    given: Given,
    n_right: Matrix,
    d_right: Matrix,
    x_right: Matrix,
    y_right: Matrix,
    n_left: Matrix,
    d_left: Matrix,
    x_left: Matrix,
    y_left: Matrix,
) -> Check:
    p, m = design_plant(given).D.shape
    left, right = [[y_right, -x_right], [-n_left, d_left]], [[d_right, x_left], [n_right, y_left]]
    shapes = [[(m, m), (m, p)], [(p, m), (p, p)]]
    holds = all([[M.shape for M in line] for line in blocks] == shapes for blocks in (left, right))
    holds = holds and block(left) * block(right) == eye(m + p)
    return claim(holds, "The two block matrices multiply to $I$.", "your factors fail the Bezout identities")


@youla.verifies
def _stabilizes(given: Given, K: Matrix, L: Matrix, controller: Matrix) -> Check:
    """The left form of the same family gives the controller by another route."""
    factors, F, holds = _expected(given, K, L), design_plant(given).transfer(), False
    if factors is not None and controller.shape == F.T.shape:
        Q = given.Q or zeros(*controller.shape)
        holds = controller * (factors["y_left"] + factors["n_right"] * Q) == -factors["x_left"] - factors["d_right"] * Q
        loop = block([[eye(F.width), controller], [-F, eye(F.height)]])
        holds = holds and bool(loop.det()) and _flaw(loop.inv(), Time(given.discrete)) is None
    text = "The controller is that of $Q$, and all four transfer functions of its loop are stable."
    return claim(holds, text, "that is not the controller that $Q$ gives with your $K$ and $L$")


@youla.verifies
def _reference(
    given: Given, K: Matrix, L: Matrix, prefilter: Matrix | None = None, closed_loop: Matrix | None = None
) -> Check | None:
    if prefilter is None and closed_loop is None:
        return None
    factors, F, holds = _expected(given, K, L), design_plant(given).transfer(), False
    if factors is not None:
        Q = given.Q or zeros(*F.T.shape)
        C = -(factors["x_left"] + factors["d_right"] * Q) * (factors["y_left"] + factors["n_right"] * Q).inv()
        u = factors["d_right"] * given.q_prefilter
        holds = prefilter in (None, (eye(F.width) + C * F) * u) and closed_loop in (None, F * u)
    text = "Wired from plant, controller and prefilter, the loop is $F_cl$."
    return claim(holds, text, "that is not the prefilter or the loop that $Q_pf$ gives")


youla.refutes(check_no_gains)
