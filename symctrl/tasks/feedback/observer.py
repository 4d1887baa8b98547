"""The full-order Luenberger observer."""

from typing import Annotated, Literal

from symctrl.derivation import Answer, Check, Given, Key, NoSolution, claim, plot, say, step, task
from symctrl.derivation.plots import PolePlot
from symctrl.exact import Matrix, Scalar, eye, hstack, s, transfer_matrix, z, zeros
from symctrl.notation.kinds import Feedthrough, InputMatrix, MatrixOf, Poles, Polynomial, StateMatrix
from symctrl.tasks.feedback.assignment import assign, check_obstacle, check_poles
from symctrl.tasks.feedback.desired import desired, warn_if_unstable
from symctrl.tasks.feedback.duality import OBSERVER


def _statement(given: Given) -> str:
    aim = "the {poles|eigenvalue|eigenvalues} {poles}" if given.poles else "the characteristic polynomial {charpoly}"
    return f"Find an observer gain $L$ such that $A - L C$ has {aim}."


def _is_observable(answer: Answer) -> bool:
    return bool(answer["observable"])


@task(
    statement=_statement,
    answer={
        "L": Key("L", "The gain; unique if the pair is observable.", main=True, unique=_is_observable),
        "charpoly": Key("p(s)", "The characteristic polynomial of the error."),
        "observable": Key('"observable"', "Whether the pair (A, C) is observable."),
        "fixed": Key('"fixed eigenvalues"', "The eigenvalues that no gain moves, with repeats.", unordered=True),
        "A": Key("A_o", "With B: the observer's state matrix A - LC.", unique=_is_observable, needs=("L",)),
        "B": Key("B_o", "With B: its input matrix [L, B - LD], for [y; u].", unique=_is_observable, needs=("L",)),
    },
    example={"A": "[0 1; -2 -3]", "C": "[1 0]", "poles": "-10, -20"},
    symbols={"charpoly": "p(s)"},
    aliases=("Luenberger observer", "state estimator", "estim"),
)
def observer(
    A: StateMatrix,
    C: Annotated[Matrix, MatrixOf(1, "n")],
    poles: Poles | None = None,
    charpoly: Polynomial | None = None,
    B: InputMatrix | None = None,
    D: Feedthrough | None = None,
    discrete: bool = False,
    method: Literal["ackermann", "canonical", "matching"] = "ackermann",
) -> Answer:
    """A full-order Luenberger observer with given poles.

    In discrete time it is the predictor form, whose error also follows A - LC.

    Keys:
        B: The input matrix. With it, the answer holds the whole observer.
    """
    p = desired(poles, charpoly, A.height)
    result = assign(OBSERVER, A.T, C.T, p, method)
    verdict = {"charpoly": p, "observable": not result.fixed, "fixed": result.fixed}
    if result.K is None:
        return NoSolution(verdict)
    L = result.K.T
    error = "`e(k + 1) = (A - L C) `e(k) = {F} `e(k)" if discrete else "dot(e) = (A - L C) e = {F} e"
    step("Error", "The error $e = x - hat(x)$ of the estimate obeys", error, F=A - L * C)
    warn_if_unstable(p, discrete)
    plot(PolePlot("Poles", (("plant", A.charpoly(), "pole"), ("observer", p, "pole")), discrete))
    answer: Answer = {"L": L, **verdict}
    return answer if B is None else answer | _equations(A, B, C, D or zeros(C.height, B.width), L, discrete)


def _equations(A: Matrix, B: Matrix, C: Matrix, D: Matrix, L: Matrix, discrete: bool) -> Answer:
    F, G = A - L * C, hstack(L, B - L * D)
    rate, drive = "hat(x)(k + 1)" if discrete else "dot(hat(x))", "(B - L D)" if D else "B"
    chain = "{rate} = (A - L C) hat(x) + L y + {drive} u = {F} hat(x) + {G} [y; u]"
    step("Observer", "Driven by the output and the input, the observer is", chain, rate=rate, drive=drive, F=F, G=G)
    x = z if discrete else s
    transfer = transfer_matrix(F, G, eye(A.height), var=x)
    say("Its transfer matrix gives", "hat(X)({x}) = {transfer} [Y({x}); U({x})]", x=x, transfer=transfer)
    if not D and not discrete:
        estimate = "C A hat(x) + C B u = {CA} hat(x) + {CB} u"
        say("It also estimates $dot(y)$ without differentiating, as", estimate, CA=C * A, CB=C * B or 0)
    return {"A": F, "B": G}


@observer.verifies
def _has_the_poles(given: Given, L: Matrix) -> Check:
    return check_poles(OBSERVER, given.A.T, given.C.T, L, desired(given.poles, given.charpoly, given.A.height))


@observer.verifies
def _state_matrix(given: Given, L: Matrix, A: Matrix) -> Check:
    holds = A + L * given.C == given.A
    return claim(holds, "The state drops out of the error's equation.", "the observer's matrix is not $A - L C$")


@observer.verifies
def _input_matrix(given: Given, L: Matrix, B: Matrix) -> Check:
    p, D = L.width, given.D or zeros(L.width, given.B.width)
    holds = B[:, :p] == L and B[:, :p] * D + B[:, p:] == given.B
    return claim(holds, "So does the input.", "the observer's input matrix is not $[L, B - L D]$")


@observer.refutes
def _obstacle(given: Given, fixed: list[Scalar]) -> Check:
    return check_obstacle(OBSERVER, given.A.T, given.C.T, fixed, desired(given.poles, given.charpoly, given.A.height))
