"""State feedback that assigns the poles, and the prefilter that gives the loop a static gain of one."""

from typing import Annotated, Literal

from symctrl.derivation import Answer, Check, Given, Key, NoSolution, claim, plot, say, step, task
from symctrl.derivation.plots import PolePlot
from symctrl.exact import ONE, ZERO, Matrix, Poly, Scalar, eye, inverse, is_zero, s, transfer_matrix, z, zeros
from symctrl.notation.kinds import Feedthrough, MatrixOf, OutputMatrix, Poles, Polynomial, StateMatrix
from symctrl.tasks.feedback.assignment import assign, check_obstacle, check_poles
from symctrl.tasks.feedback.desired import desired, warn_if_unstable
from symctrl.tasks.feedback.duality import Side, controller


def _statement(given: Given) -> str:
    loop = "A - B K" if given.convention == "A-BK" else "A + B K"
    aim = "the {poles|eigenvalue|eigenvalues} {poles}" if given.poles else "the characteristic polynomial {charpoly}"
    return f"Find $K$ such that ${loop}$ has {aim}" + (
        ", and a prefilter $H$ for a static gain of 1." if given.C else "."
    )


@task(
    statement=_statement,
    answer={
        "K": Key("K", "The gain; unique if the pair is controllable.", True, lambda answer: answer["controllable"]),
        "charpoly": Key("p(s)", "The closed loop's characteristic polynomial."),
        "controllable": Key('"controllable"', "Whether the pair (A, B) is controllable."),
        "fixed": Key('"fixed eigenvalues"', "The eigenvalues that no gain moves, with repeats.", unordered=True),
        "has_prefilter": Key('"has a prefilter"', "With C: whether the static gain can be made 1."),
        "H": Key("H", "The prefilter in u = -Kx + Hr.", main=True),
    },
    example={"A": "[0 1; -3 -4]", "B": "[1; beta]", "poles": "-3, -4"},
    symbols={"charpoly": "p(s)"},
    aliases=("pole placement", "eigenvalue assignment", "acker", "Bass-Gura formula", "deadbeat control"),
)
def place(
    A: StateMatrix,
    B: Annotated[Matrix, MatrixOf("n", 1)],
    poles: Poles | None = None,
    charpoly: Polynomial | None = None,
    C: OutputMatrix | None = None,
    D: Feedthrough | None = None,
    convention: Literal["A-BK", "A+BK"] = "A-BK",
    discrete: bool = False,
    method: Literal["ackermann", "canonical", "matching"] = "ackermann",
) -> Answer:
    """State feedback that assigns the poles.

    If the pair is not controllable, there is a gain exactly when its fixed eigenvalues are among the poles.

    Keys:
        C: The output matrix. With it, a prefilter H gives the loop a static gain of 1.
    """
    side, p = controller(convention), desired(poles, charpoly, A.height)
    result = assign(side, A, B, p, method)
    verdict = {"charpoly": p, "controllable": not result.fixed, "fixed": result.fixed}
    if result.K is None:
        return NoSolution(verdict)
    K = result.K
    if A.height <= 4:
        side.say("The closed loop is", "{loop} = {closed}", closed=A - B * K)
    warn_if_unstable(p, discrete)
    plot(PolePlot("Poles", (("open loop", A.charpoly(), "pole"), ("closed loop", p, "pole")), discrete))
    answer: Answer = {"K": K * side.sign, **verdict}
    if C is not None:
        H = prefilter(side, A, B, C, D or zeros(C.height, B.width), K, discrete)
        answer |= {"has_prefilter": False} if H is None else {"has_prefilter": True, "H": H}
    return answer


def prefilter(side: Side, A: Matrix, B: Matrix, C: Matrix, D: Matrix, K: Matrix, discrete: bool) -> Matrix | None:
    """H in u = -Kx + Hr, or None with the reason. K is the gain of A - BK."""
    x, rest = (z, ONE) if discrete else (s, ZERO)
    output = "(C - {sign} D K)" if D else "C"
    law = "With $u = -{sign} K x + H r$, the output settles at $G H r$ for a constant $r$"
    if C.height != B.width:
        step(
            "Prefilter",
            "The plant has {p} outputs and {m} {m|input|inputs}, so its static gain has no inverse.",
            p=C.height,
            m=B.width,
        )
        return None
    if is_zero((A - B * K).charpoly()(rest)):
        step("Prefilter", "The closed loop has a pole at {rest}, so it has no static gain to correct.", rest=rest)
        return None
    G = D + (C - D * K) * (rest * eye(A.height) - A + B * K).solve(B)
    gain = f"G = {'D +' if D else ''} {output} ({{rest}} I - A + {{sign}} B K)^-1 B = {{G}}"
    side.step("Prefilter", law + ", where", gain, rest=rest, G=G)
    H = inverse(G)
    if H is None:
        say(
            "The plant has a zero at {rest}, which feedback does not move, so no $H$ makes the static gain 1.",
            rest=rest,
        )
        return None
    say("Hence $H = G^-1 = {H}$.", H=H)
    if B.width == 1:
        top = Poly.of(transfer_matrix(A, B, C, D, x)[0, 0] * A.charpoly()(x), x)
        text = "Feedback moves no zero: the numerator {top:factored} stays, and from $r$ to $y$ the loop is"
        say(text, "{F}", top=top, F=transfer_matrix(A - B * K, B * H, C - D * K, D * H, x))
    return H


@place.verifies
def _has_the_poles(given: Given, K: Matrix) -> Check:
    p = desired(given.poles, given.charpoly, given.A.height)
    return check_poles(controller(given.convention), given.A, given.B, K, p)


@place.verifies
def _static_gain(given: Given, K: Matrix, H: Matrix) -> Check:
    A, B, C, K = given.A, given.B, given.C, K * controller(given.convention).sign
    D = given.D or zeros(C.height, B.width)
    settled = inverse(int(given.discrete) * eye(A.height) - A + B * K)
    holds = settled is not None and (C - D * K) * settled * B * H + D * H == eye(C.height)
    return claim(holds, "With $H$ the static gain is 1.", "with your $K$ and $H$ the static gain is not 1")


@place.refutes
def _obstacle(given: Given, fixed: list[Scalar]) -> Check:
    p = desired(given.poles, given.charpoly, given.A.height)
    return check_obstacle(controller(given.convention), given.A, given.B, fixed, p)
