"""State feedback with integrators on the tracking error."""

from typing import Annotated

from symctrl.derivation import Answer, Check, Determined, Given, Key, NoSolution, claim, task
from symctrl.derivation.working import found, part, ruled, say, step
from symctrl.exact.field import Poly
from symctrl.exact.linear import Matrix, block, eye, hstack, rank, vstack, zeros
from symctrl.exact.signals import Time
from symctrl.exact.systems import Model, fixed_polynomial, is_stable
from symctrl.notation.kinds import Feedthrough, InputMatrix, MatrixOf, OutputMatrix, Poles, StateMatrix
from symctrl.tasks.common import Side, controller, gain_key, given_model, signals
from symctrl.tasks.common.closed_loop import static_gain, system_matrix_of, transfer_working
from symctrl.tasks.common.convention import Convention, feedback_sign
from symctrl.tasks.common.plots import plot_poles, plot_step
from symctrl.tasks.feedback.steps.assignment import assign
from symctrl.tasks.feedback.steps.claims import check_poles, has_transfer, require_real_design
from symctrl.tasks.feedback.steps.desired import desired, warn_if_unstable
from symctrl.tasks.feedback.steps.gain import check_no_gain


def _statement(given: Given) -> str:
    law = "-k_p x - k_i e" if feedback_sign(given.convention) > 0 else "k_p x + k_i e"
    error = "T (r - y)" if given.T else "r - y"
    verb = "sums" if given.discrete else "integrates"
    return f"Find the law $u = {law}$, in which $e$ {verb} ${error}$, that gives the loop the poles {{poles}}."


@task(
    statement=_statement,
    answer={
        "K": gain_key("The whole gain [k_p, k_i]; unique for one input, if the pair is controllable.", main=True),
        "k_p": Key("k_p", "The gain on the state.", needs=("K",)),
        "k_i": Key("k_i", "The gain on the integrators.", needs=("K",)),
        "closed_loop": Key("F_cl(s)", "From r to y.", needs=("K",)),
    },
    example={"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[1 0]", "poles": "-2, -3, -4"},
    aliases=("integral action", "servo design", "state feedback with an integrator", "robust tracking"),
    boxed=lambda given, answer: ["k_p", "k_i"],
)
def integral_control(
    A: StateMatrix,
    B: InputMatrix,
    C: OutputMatrix,
    poles: Poles,
    D: Feedthrough | None = None,
    T: Annotated[Matrix, MatrixOf("q", "p")] | None = None,
    convention: Convention = "A-BK",
    discrete: bool = False,
) -> Answer:
    """State feedback with integrators on the tracking error.

    The integrators obey de/dt = T (r - y), or e[k+1] = e[k] + T (r - y), and the law is u = -k_p x - k_i e. A text that
    integrates y - r has the opposite k_i. There is no solution if the plant has a zero at s = 0 (z = 1), if there are
    more integrators than inputs, or if a fixed eigenvalue is not among the poles.

    Keys:
        poles: The poles wanted: one for each state and one for each integrator.
        T: Which errors are integrated, one row for each integrator; all of them if left out.
    """
    plant, n = Model.of(A, B, C, D, time=Time(discrete)), A.height
    chosen = eye(C.height) if T is None else T
    p, larger = desired(poles, None, n + chosen.height), _augmented(plant, chosen)
    side, words = _side(convention, discrete), signals(discrete, x="x", e="`e", u="u", r="r", y="y")
    words |= {"T": "1" if T is None else "T", "TD": "{T} D" if D else "0"}
    words["I"] = ("I" if chosen.height > 1 else "1") if discrete else "0"
    step(
        "Augmented system",
        "With ${de} = "
        + "{e} + " * discrete
        + "{T} ({r} - {y})$, append $e$ to the state $x$. The larger system has the matrices",
        "A_a = [A, 0; -{T} C, {I}] = {Aa}, B_a = [B; -{TD}] = {Ba}",
        Aa=ruled(larger.A, [n], [n]),
        Ba=ruled(larger.B, [n]),
        **words,
    )
    found(A_a=larger.A, B_a=larger.B)
    if not _integrators_are_reached(plant, chosen, words):
        return NoSolution()
    with part("Pole placement", "Find $K = [k_p, k_i]$ such that ${loop}$ has the poles asked for.", **side.values()):
        result = assign(side, larger.A, larger.B, p, poles=poles)
    if result.K is None:
        return NoSolution()
    require_real_design(result.K, A=A, B=B, C=C, D=D, T=T)
    K, closed = result.K * side.sign, _closed(larger, result.K, chosen)
    loop = closed.transfer()
    side.step(
        "Law", "So $u = -{sign} k_p x - {sign} k_i e$, with", "k_p = {k_p}, k_i = {k_i}", k_p=K[:, :n], k_i=K[:, n:]
    )
    output = "[C - {sign} D k_p, -{sign} D k_i]" if D else "[C, 0]"
    side.step(
        "Closed loop",
        "The reference enters at the integrators, and from $r$ to $y$ the loop is",
        "F_cl({var}) = " + output + " ({var} I - A_a + {sign} B_a K)^-1 [0; {entry}] = {working} = {F}",
        entry="T" if T is not None else "I" if C.height > 1 else "1",
        working=transfer_working(closed, loop),
        F=loop,
    )
    proviso = (
        "The loop is stable, so for" if p.is_constant and is_stable(p, discrete) else "If the loop is stable, then for"
    )
    say(
        proviso
        + " a constant $r$ it comes to rest. There $e$ is constant, which forces ${T} (r - y) = 0$: no error is left.",
        **words,
    )
    warn_if_unstable(p, discrete)
    plot_poles(A, discrete, closed_loop=p)
    plot_step(loop, discrete)
    answer = {"K": K, "k_p": K[:, :n], "k_i": K[:, n:], "closed_loop": loop}
    return Determined(answer, *answer) if result.unique else answer


def _side(convention: str, discrete: bool) -> Side:
    return controller(convention, discrete).naming(A="A_a", B="B_a")


def _augmented(plant: Model, T: Matrix) -> Model:
    (A, B, C, D), q = plant, T.height
    Aa = block([[A, zeros(A.height, q)], [-T * C, eye(q) * plant.time.rest]])
    return Model(Aa, vstack(B, -T * D), hstack(C, zeros(C.height, q)), D, plant.time)


def _closed(larger: Model, K: Matrix, T: Matrix) -> Model:
    A, B, C, D = larger
    return Model.of(A - B * K, vstack(zeros(A.height - T.height, T.width), T), C - D * K, time=larger.time)


def _integrators_are_reached(plant: Model, T: Matrix, words: dict[str, str]) -> bool:
    (n, m), q, rest = plant.B.shape, T.height, plant.time.rest
    M = system_matrix_of(plant, T, rest)
    step(
        "Rank condition",
        "The input moves the eigenvalue {rest} of the integrator{q||s} only if this matrix has rank {full}:",
        "M = [A - {rest} I, B; {T} C, {TD}] = {M}" + (", det(M) = {det:factored}" if q == m else ""),
        q=q,
        rest=rest,
        full=n + q,
        M=ruled(M, [n], [n]),
        det=M.det() if q == m else 0,
        **words,
    )
    if (r := rank(M)) == n + q:
        say("It has that rank.")
        return True
    if q > m:
        cause = "there are {q} integrators and only {m} {m|input|inputs}"
    elif rank(M[:n, :]) < n:
        cause = "the plant has an uncontrollable eigenvalue at {rest}"
    elif rank(T) < q:
        cause = "the rows of $T$ are dependent"
    else:
        cause = "the plant has a zero at {rest}"
    say(
        "Its rank is {r}, because " + cause + ". So no gain removes the error for every constant $r$.",
        r=r,
        q=q,
        m=m,
        rest=rest,
    )
    return False


def _problem(given: Given) -> tuple[Model, Matrix]:
    T = eye(given.C.height) if given.T is None else given.T
    return _augmented(given_model(given), T), T


@integral_control.verifies
def _has_the_poles(given: Given, K: Matrix) -> Check:
    larger, _ = _problem(given)
    return check_poles(_side(given.convention, given.discrete), larger.A, larger.B, K, Poly.with_roots(given.poles))


@integral_control.verifies
def _parts(given: Given, K: Matrix, k_p: Matrix | None = None, k_i: Matrix | None = None) -> Check | None:
    n, pairs = given.A.height, ((k_p, K[:, : given.A.height]), (k_i, K[:, given.A.height :]))
    holds = all(part is None or part == own for part, own in pairs)
    return claim(
        holds, "$K = [k_p, k_i]$.", "your $k_p$ and $k_i$ are not the first {n} columns of $K$ and the rest", n=n
    )


@integral_control.verifies
def _leaves_no_error(given: Given, K: Matrix, closed_loop: Matrix) -> Check:
    larger, T = _problem(given)
    rest = larger.time.rest
    text, holds = "The state equations give $F_cl$", K.shape == larger.B.T.shape
    if holds:
        holds = has_transfer(_closed(larger, K * feedback_sign(given.convention), T), closed_loop)
    if holds and rest not in given.poles:
        static = static_gain(closed_loop, larger.time)
        holds = static is not None and T * static == T
        text += ", and $F_cl({rest}) = {unit}$" if given.T is None else ", and $T F_cl({rest}) = T$"
    otherwise = "that is not the loop that your $K$ gives"
    return claim(holds, text + ".", otherwise, rest=rest, unit="1" if T.width == 1 else "I")


@integral_control.refutes
def _obstacle(given: Given) -> Check:
    (larger, _), side = _problem(given), _side(given.convention, given.discrete)
    stuck, rest = fixed_polynomial(larger.A, larger.B), larger.time.rest
    check = check_no_gain(side, larger.A, larger.B, given.poles) if stuck(rest) else None
    text = "The augmented pair has the fixed polynomial {stuck:factored}, which vanishes at {rest}."
    return check or claim(not stuck(rest), text, **side.values(stuck=stuck, rest=rest))
