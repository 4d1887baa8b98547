"""The observer of a given combination of the states."""

from typing import Annotated

from symctrl.derivation import Answer, Check, Given, InputError, Key, NoSolution, claim, task
from symctrl.derivation.recipe import Recipe
from symctrl.derivation.working import found, say, step
from symctrl.exact.linear import Matrix, eye, hstack, kernel, particular, rank, vstack
from symctrl.exact.signals import Time
from symctrl.exact.systems import is_stable
from symctrl.notation.kinds import InputMatrix, MatrixOf, OutputMatrix, StateMatrix
from symctrl.tasks.common.plots import plot_error, plot_poles
from symctrl.tasks.feedback.steps import exercises


@task(
    statement="Find an observer $dot(w) = F w + L y + T B u$ whose state $w$ estimates $T x$.",
    answer={
        "A": Key("F", "The observer's state matrix F.", main=True),
        "L": Key("L", "Its gain on the output y.", main=True),
        "stable": Key(
            '"stable"',
            "Whether F is Hurwitz, so that the estimate converges.",
            main=True,
            verdicts=("The estimate converges", "The estimate does not converge"),
        ),
        "B": Key("B_o", "With B: the observer's input matrix [L, TB], for [y; u]."),
        "M": Key("M", "If [T; C] is square: its inverse, which rebuilds x from the estimate and y."),
    },
    example={"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[1 0]", "T": "[-2 1]"},
    aliases=("functional observer", "Luenberger's equation"),
    recipe=Recipe(exercises.output_observer, ("unstable",), (2, 3, 5)),
)
def output_observer(
    A: StateMatrix, C: OutputMatrix, T: Annotated[Matrix, MatrixOf("q", "n")], B: InputMatrix | None = None
) -> Answer:
    """An observer for a given combination T x of the states.

    T leaves no freedom: the observer exists only if the rows of T A are combinations of those of T and C, and it may
    be unstable. The rows of T and C must be independent. To have T chosen for given poles, use `reduced-observer`.

    Keys:
        T: The combination to be estimated, one row for each of the observer's states.
        B: The input matrix. With it, the answer holds the whole observer.
    """
    q, stacked, TA = T.height, vstack(T, C), T * A
    step(
        "Condition",
        "The error $e = T x - w$ obeys $dot(e) = F e + (T A - F T - L C) x$. The state drops out of it if",
        "[F, L] [T; C] = T A",
    )
    say("Here", "[T; C] = {stacked}, T A = {T} {A} = {TA}", stacked=stacked, T=T, A=A, TA=TA)
    found(TA=TA)
    if rank(stacked) < stacked.height:
        raise InputError("the rows of T and C are dependent, so F is not unique; see the task observer")
    both = particular(stacked.T, TA.T)
    if both is None:
        _show_obstacle(stacked, TA)
        return NoSolution()
    F, L = both.T[:, :q], both.T[:, q:]
    answer: Answer = {"A": F, "L": L}
    if stacked.height == A.height:
        M = answer["M"] = stacked.inv()
        chain = "M = [T; C]^-1 = {M}", "[F, L] = T A M = {TA} {M} = {both}"
        step("Solution", "The matrix on the left is invertible, so", *chain, M=M, TA=TA, both=both.T)
    else:
        text = "Each row of $T A$ is a combination of the rows of $T$ and $C$, with the weights"
        step("Solution", text, "[F, L] = {both}", both=both.T)
    if B is None:
        step("Observer", "The observer is", "dot(w) = {F} w + {L} y + T B u", F=F or 0, L=L or 0)
    else:
        answer["B"] = hstack(L, T * B)
        equation = "dot(w) = F w + L y + T B u = {F} w + {L} y + {TB} u"
        step("Observer", "The observer is", equation, F=F or 0, L=L or 0, TB=T * B or 0)
    if "M" in answer:
        say("Together with $y$ it rebuilds the whole state:", "hat(x) = M [w; y] = {M} [w; y]", M=answer["M"])
    return answer | {"stable": _converges(A, F)}


def _converges(A: Matrix, F: Matrix) -> bool:
    chi = F.charpoly()
    step("Stability", "The error obeys $dot(e) = F e$, and", "det(s I - F) = {chi} = {chi:factored}", chi=chi)
    if stable := is_stable(chi):
        say("{n|The|Every} eigenvalue of $F$ has a negative real part, so $w$ tends to $T x$.", n=chi.degree)
    else:
        text = "{n|The|Some} eigenvalue of $F$ is not in the open left half-plane, so the error may persist."
        say(text, n=chi.degree)
    plot_poles(A, False, observer=chi)
    plot_error(F, Time.CONTINUOUS)
    return stable


def _show_obstacle(stacked: Matrix, TA: Matrix) -> None:
    N = kernel(stacked)
    text = "Multiply the equation by a basis $N$ of what neither $T$ nor $C$ sees. Only its left side vanishes:"
    step("Obstacle", text, "N = {N}, [T; C] N = 0, T A N = {image} != 0", N=N, image=TA * N)
    say("So no $F$ and $L$ solve it, and $T x$ has no observer of this order.")


@output_observer.verifies
def _state_drops_out(given: Given, A: Matrix, L: Matrix) -> Check:
    holds = given.T * given.A - A * given.T == L * given.C
    return claim(holds, "$T A - F T = L C$.", "with your $F$ and $L$ the state does not drop out of the error")


@output_observer.verifies
def _rebuilds(given: Given, M: Matrix) -> Check:
    return claim(
        M * vstack(given.T, given.C) == eye(M.height),
        "$M$ turns $T x$ and $C x$ back into $x$.",
        "your $M$ does not rebuild $x$",
    )


@output_observer.refutes
def _outside_the_row_space(given: Given) -> Check:
    rows = vstack(given.T, given.C)
    r = rank(vstack(rows, given.T * given.A))
    return claim(
        r > rows.height, "The rows of $T A$ raise the rank of those of $T$ and $C$ from {q} to {r}.", q=rows.height, r=r
    )
