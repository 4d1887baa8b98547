"""Eigenstructure assignment: poles, and which outputs each of them may appear in."""

from collections.abc import Sequence
from itertools import combinations
from typing import Annotated

from symctrl.derivation import Answer, Check, Determined, Given, InputError, Key, NoSolution, claim, task
from symctrl.derivation.working import formula, found, say, step
from symctrl.exact.field import Poly, conjugate
from symctrl.exact.linear import Matrix, diag, eye, generic_rank, hstack, kernel, primitive, rank, vstack
from symctrl.exact.signals import Time
from symctrl.exact.systems import Model
from symctrl.notation.kinds import Feedthrough, InputMatrix, MatrixOf, OutputMatrix, Poles, StateMatrix
from symctrl.tasks.common import Side, controller, gain_key, given_model
from symctrl.tasks.common.choices import invertible, small_matrices
from symctrl.tasks.common.closed_loop import given_loop, system_matrix_of
from symctrl.tasks.common.convention import Convention, closed_loop_formula
from symctrl.tasks.common.plots import plot_outputs, plot_poles
from symctrl.tasks.feedback.steps.claims import check_poles, require_real_design
from symctrl.tasks.feedback.steps.desired import desired, warn_if_unstable
from symctrl.tasks.feedback.steps.modes import Chain, as_root, dealt, gain_from, partners, real_form, starts

MOST_STATES_SPELLED_OUT = 5
MOST_POLES_COMBINED = 10


def _statement(given: Given) -> str:
    return (
        f"Find $K$ such that ${closed_loop_formula(given.convention)}$ has the eigenvalues {{poles}}, "
        "and the mode of eigenvalue $i$ is absent from output $j$ if row $j$, column $i$ of the pattern is 0."
    )


@task(
    statement=_statement,
    answer={
        "K": gain_key("The gain; unique if the pattern leaves each eigenvector no choice.", main=True),
        "P": Key("P", "Column i is an eigenvector of the loop for pole i, of any scale.", needs=("K",)),
    },
    example={
        "A": "[1 0 0; 1 0 1; 0 1 1]",
        "B": "[0 1; 1 0; 0 1]",
        "C": "[1 1 -1; 1 1 0]",
        "poles": "-1, -2, -3",
        "pattern": "[0 1 1; 1 0 0]",
    },
    aliases=("eigenstructure assignment", "modal decoupling", "eigenvector assignment"),
)
def eigenstructure(
    A: StateMatrix,
    B: InputMatrix,
    C: OutputMatrix,
    poles: Poles,
    pattern: Annotated[Matrix, MatrixOf("p", "n")],
    D: Feedthrough | None = None,
    convention: Convention = "A-BK",
    discrete: bool = False,
) -> Answer:
    """State feedback that places the poles and keeps chosen modes out of chosen outputs.

    Every pole gets an eigenvector, so there is no solution if a repeated pole would need a Jordan chain. The
    eigenvectors come from exact kernels, where numerical texts use singular value decompositions.

    Keys:
        poles: The poles wanted, with repeats, in the order of the pattern's columns.
        pattern: A 0 in row j, column i keeps pole i out of output j; a 1 leaves it free. Conjugate poles need
            equal columns.
    """
    plant, n, p = Model.of(A, B, C, D, time=Time(discrete)), A.height, desired(poles, None, A.height)
    if any(x != 0 and x != 1 for x in pattern.entries):
        raise InputError("pattern may hold only 0, for a mode that an output must not show, and 1")
    if (mirror := partners(poles, pattern)) is None:
        raise InputError("pattern must have equal columns for conjugate poles, or no real gain exists")
    side = controller(convention).avoiding(A, B, C, p).naming(V="P_r", G="Q_r")
    chains = [Chain(as_root(poles[i]), i + 1) for i in range(n) if mirror[i] >= i]
    if all(chain.root.kind == "single" for chain in chains):
        side = side.naming(V="P", G="Q")
    side.step(
        "Eigenvectors",
        "An eigenvector ${v}$ of the loop for a pole $lambda$, and its input direction ${g} = -{sign} K {v}$, obey "
        "$(A - lambda I) {v} + B {g} = 0$. Its mode is absent from output $j$ if ${seen} = 0$, for row $j$ of {rows}.",
        seen="c_j {v} + d_j {g}" if D else "c_j {v}",
        rows="$C$ and $D$" if D else "$C$",
    )
    kernels = []
    for chain in chains:
        kernels.append(_allowed(side, plant, chain, _hidden(pattern, chain.number - 1)))
        if not kernels[-1][:n, :]:
            say("So no gain gives this pole an eigenvector with these zeros.")
            return NoSolution()

    def vectors(weights: Matrix) -> list[Matrix]:
        return [primitive(N * w[: N.width, :]) for N, w in zip(kernels, dealt(chains, weights), strict=True)]

    def columns(own: Sequence[Matrix]) -> list[Matrix]:
        """One matrix for each pole, from one for each chain."""
        known = {chain.number - 1: M[:n, :] for chain, M in zip(chains, own, strict=True)}
        return [known[i] if i in known else known[mirror[i]].map(conjugate) for i in range(n)]

    most = max(N.width for N in kernels)
    candidates = list(small_matrices(most, n, starts(chains)))
    weights = invertible(candidates, lambda G: real_form(chains, vectors(G))[:n, :])
    if weights is None:
        _show_crowding(columns(kernels), hstack(*columns(vectors(candidates[-1]))))
        return NoSolution()
    P, stacked = hstack(*columns(vectors(weights))), real_form(chains, vectors(weights))
    choice = "Each kernel is a line, so up to scale" if most == 1 else "Choose a solution for each pole, so that"
    step(
        "Modal matrix",
        choice + " the eigenvectors are the" + (" independent" * (most > 1)) + " columns of",
        "P = {P}",
        P=P,
    )
    K = gain_from(side, chains, stacked)
    loop = plant.with_feedback(K)
    require_real_design(K, loop=loop.A, A=A, B=B, C=C, D=D)
    _show_couplings(side, P, loop, pattern)
    warn_if_unstable(p, discrete)
    plot_poles(A, discrete, closed_loop=p)
    plot_outputs(loop)
    answer = {"K": K * side.sign, "P": P}
    return Determined(answer, "K") if most == 1 else answer


def _hidden(pattern: Matrix, i: int) -> list[int]:
    """The outputs in which pole i must not appear."""
    return [j for j in range(pattern.height) if not pattern[j, i]]


def _allowed(side: Side, plant: Model, chain: Chain, hidden: list[int]) -> Matrix:
    """A basis of the [v; p] that one pole may have."""
    n, pole = plant.order, chain.root.value
    M = system_matrix_of(plant, eye(plant.outputs)[hidden, :], pole)
    N = kernel(M)
    names = [["A - {pole} I", "B"], *([f"c_{j + 1}", f"d_{j + 1}" if plant.D else "0"] for j in hidden)]
    text = "For $lambda_{i} = {pole}$, " + (
        "hidden from output{outputs||s} {outputs}" if hidden else "which any output may show"
    )
    if N[:n, :]:
        text += ", the solutions, with ${v}$ above ${g}$, are spanned by the column{count||s} of $N_{i}$:"
    else:
        text += ", every solution has ${v} = 0$, since the matrix is"
    side.say(
        text,
        "["
        + "; ".join(map(", ".join, names))
        + "]"
        + " = {M}" * (n <= MOST_STATES_SPELLED_OUT or not N[:n, :])
        + (", N_{i} = {N}" if N[:n, :] else ', "of rank" {rank}'),
        i=chain.number,
        pole=pole,
        outputs=[j + 1 for j in hidden],
        count=N.width,
        rank=M.width - N.width,
        M=side.grid(M.rows, [n]),
        N=side.grid(N.rows, [n], ()),
    )
    return N


def _show_crowding(spaces: list[Matrix], generic: Matrix) -> None:
    """The poles of a least dependent set of generic eigenvectors have too few dimensions between them (Rado)."""
    reduced, pivots = generic.rref()
    extra = next(j for j in range(generic.width) if j not in pivots)
    crowded = [*(j for i, j in enumerate(pivots) if reduced[i, extra]), extra]
    together = hstack(*(spaces[i] for i in crowded))
    step(
        "Obstacle",
        "The poles {poles} need {count} independent eigenvectors, but all that they may have lie in",
        "im({together})",
        poles=[formula("lambda_{i}", i=i + 1) for i in crowded],
        count=len(crowded),
        together=together[:, together.rref()[1]],
    )
    say("{:,}which has dimension {r}. <<So no choice makes $P$ invertible, and no such $K$ exists.>>", r=rank(together))


def _show_couplings(side: Side, P: Matrix, loop: Model, pattern: Matrix) -> None:
    side.step(
        "Couplings",
        "Entry $group(j, i)$ of the first matrix is the weight of mode $i$ in output $j$. It has the pattern's zeros:",
        '{output} P = {weights:entries}, "pattern" = {pattern}',
        output="C - {sign} D K" if loop.D else "C",
        weights=loop.C * P,
        pattern=pattern,
    )
    driven = P.solve(loop.B)
    say("Likewise, a zero in row $i$, column $j$ of", "P^-1 B = {driven}", driven=driven)
    none = "<<>>" if any(not x for x in driven.entries) else " <<Here there is none.>>"
    say("means that input $j$ does not excite mode $i$." + none)
    found(output_couplings=loop.C * P, input_couplings=driven)


def _crowded(spaces: Sequence[Matrix]) -> tuple[int, int] | None:
    """The number and the joint dimension of some spaces that have fewer dimensions than members, if there are any."""
    for count in range(1, len(spaces) + 1):
        for some in combinations(spaces, count):
            if (r := generic_rank(hstack(*some))) < count:
                return count, r
    return None


@eigenstructure.verifies
def _has_the_poles(given: Given, K: Matrix) -> Check:
    p = Poly.with_roots(given.poles)
    return check_poles(controller(given.convention, given.discrete), given.A, given.B, K, p, named=False)


@eigenstructure.verifies
def _has_the_zeros(given: Given, K: Matrix, P: Matrix | None = None) -> Check:
    """Without P, the loop's own eigenspaces must offer each copy of a pole an independent vector with its zeros."""
    n, poles = given.A.height, given.poles
    text = "$P$ is invertible, its columns are eigenvectors, and each output lacks the modes that the pattern forbids."
    if (loop := given_loop(given, K)) is None or (P is not None and P.shape != (n, n)):
        return claim(False, text, "your matrices have the wrong sizes")
    closed, _, seen, _ = loop
    forbidden = [seen[_hidden(given.pattern, i), :] for i in range(n)]
    if P is None:
        spaces = [kernel(vstack(closed - eye(n) * pole, rows)) for pole, rows in zip(poles, forbidden, strict=True)]
        holds = not any(_crowded([spaces[i] for i in range(n) if poles[i] == pole]) for pole in set(poles))
    else:
        hidden = not any(rows * v for rows, v in zip(forbidden, P.columns(), strict=True))
        holds = hidden and bool(P.det()) and closed * P == P * diag(*poles)
    return claim(holds, text, "your loop does not have independent eigenvectors with the zeros of the pattern")


@eigenstructure.refutes
def _too_few_eigenvectors(given: Given) -> Check | None:
    plant, n, outputs = given_model(given), given.A.height, eye(given.C.height)
    if n > MOST_POLES_COMBINED:
        return None
    matrices = (system_matrix_of(plant, outputs[_hidden(given.pattern, i), :], x) for i, x in enumerate(given.poles))
    count, r = _crowded([kernel(M)[:n, :] for M in matrices]) or (0, 0)
    text = (
        "One pole has no eigenvector with its zeros."
        if count == 1
        else "The eigenvectors open to {count} of the poles span a space of dimension {r}."
    )
    return claim(r < count, text, count=count, r=r)
