"""How each mode couples the inputs to the outputs."""

from collections.abc import Sequence

from symctrl.derivation import Answer, Check, Given, Key, NoSolution, claim, task
from symctrl.derivation.working import Node, PolePlot, formula, found, plot, say, step, table, total
from symctrl.exact.cases.root_lists import are_roots
from symctrl.exact.field import Poly, Scalar, known_nonzero
from symctrl.exact.linear import Chains, Matrix, minimal_polynomial, rank
from symctrl.exact.signals import Signal, Time, pole_signal, transfer_matrix, transition
from symctrl.exact.systems import Model
from symctrl.notation.kinds import Feedthrough, InputMatrix, OutputMatrix, State, StateMatrix
from symctrl.tasks.common import mode_of
from symctrl.tasks.common.roots import show_eigenvalues
from symctrl.tasks.matrices.steps.chains import jordan_matrix, left_vectors, right_vectors, show_eigenspaces
from symctrl.tasks.structure.steps.jordan_claims import check_input_matrix, is_jordan_basis


def _statement(given: Given) -> str:
    free = ", and find the free output from $x_0$." if given.x0 else "."
    return f"Decompose the {'discrete-time ' if given.discrete else ''}system into its modes{free}"


@task(
    statement=_statement,
    answer={
        "P": Key("P", "The right eigenvectors, as columns.", main=True, needs=("A",)),
        "A": Key("tilde(A)", "The diagonal matrix of the eigenvalues.", main=True, needs=("P",)),
        "B": Key("tilde(B)", "The rows w^T B, for the rows w^T of P^-1.", main=True, needs=("P", "A")),
        "C": Key("tilde(C)", "The columns C v.", main=True, needs=("P",)),
        "modes": Key("lambda", "The distinct eigenvalues.", unordered=True),
        "residues": Key("R", "The residue of F at each mode, in that order; zero if it is hidden.", needs=("modes",)),
        "y_free": Key('y_"free"(t)', "With x0: the free output, in real form.", main=True),
    },
    example={"A": "[-1 10; 0 1]", "B": "[-2; 0]", "C": "[-2 3]", "x0": "[0; 1]"},
    aliases=("modal analysis", "modalreal", "dyadic expansion", "Gilbert realization"),
)
def modal_decomposition(
    A: StateMatrix,
    B: InputMatrix,
    C: OutputMatrix,
    D: Feedthrough | None = None,
    x0: State | None = None,
    discrete: bool = False,
) -> Answer:
    """How each mode couples the inputs to the outputs.

    The eigenvectors are complex where the eigenvalues are, and free up to order and scale. A repeated eigenvalue is
    judged on its whole eigenspace. If A is not diagonalizable, there is no solution.
    """
    model = Model.of(A, B, C, D, time=Time(discrete))
    every = show_eigenspaces(A, show_eigenvalues(A))
    for chains in every:
        if chains.V.width < chains.root.multiplicity:
            text = (
                "The eigenvalue {x} has multiplicity {m} but only {g} independent {g|eigenvector|eigenvectors}, "
                "so no basis of eigenvectors exists."
            )
            step("No decomposition", text, x=chains.root.value, m=chains.root.multiplicity, g=chains.V.width)
            return NoSolution()
    rows = [chains.W for chains in every]
    P, back = right_vectors(every), left_vectors(every, rows)
    text = (
        "With the right eigenvectors $v_i$ as the columns of $P$, the rows of its inverse are the left ones, $w_i^T$:"
    )
    step("Left eigenvectors", text, "P = {P:entries}, P^-1 = {back}", P=P, back=back)
    found(P_inverse=back)
    _show_couplings(every, rows, B, C)
    new_A = jordan_matrix(every)
    answer = {"P": P, "A": new_A, "B": left_vectors(every, [W * B for W in rows]), "C": C * P}
    answer |= _expand(every, rows, model)
    plot(PolePlot("Modes", (("eigenvalues", A.charpoly(), "pole"),), discrete))
    return answer if x0 is None else answer | {"y_free": _free_output(every, rows, model, x0)}


def _verdict(M: Matrix, size: int) -> str | Node:
    """Whether a matrix has full rank, with no split if it is one vector."""
    if size == 1 and M and not any(map(known_nonzero, M.entries)):
        return '"unless that is 0"'
    r = rank(M)
    return '"yes"' if r == size else '"in part"' if r else '"no"'


def _show_couplings(every: Sequence[Chains], rows: Sequence[Matrix], B: Matrix, C: Matrix) -> None:
    lines, small = [], B.height <= 3 and all(chains.root.kind != "named" for chains in every)
    for chains, W in zip(every, rows, strict=True):
        seen, driven, size = C * chains.V, W * B, W.height
        vectors = [formula("{M:entries}", M=M) for M in (chains.V, W) if small]
        lines.append([chains.root.value, *vectors, seen, driven, _verdict(driven, size), _verdict(seen, size)])
    text = "The input drives a mode through $w^T B$, and the output sees it through $C v$."
    if any(chains.root.multiplicity > 1 for chains in every):
        text += " A repeated eigenvalue is judged by the ranks of these on its whole eigenspace."
    if any(chains.root.kind != "single" for chains in every):
        text += " One row stands for all conjugate eigenvalues."
    header = ["lambda", *(["v", "w^T"] if small else []), "C v", "w^T B", '"controllable"', '"observable"']
    step("Couplings", text, table(lines, header))


def _expand(every: Sequence[Chains], rows: Sequence[Matrix], model: Model) -> Answer:
    (_, B, C, D), x = model, model.time.variable
    modes = [value for chains in every for value in chains.root.each()]
    residues = [R for chains, W in zip(every, rows, strict=True) for R in chains.root.at_each(C * chains.V * W * B)]
    term = "{R}/{gap}" if residues[0].shape == (1, 1) else "1/{gap} {R}"
    terms = [formula(term, R=R, gap=x - mode) for mode, R in zip(modes, residues, strict=True) if R]
    text = "The residue at a mode is $C v w^T B$, summed over its eigenvectors, so"
    step("Transfer function", text, "F({x}) = {terms}", x=x, terms=total([*([D] if D else []), *terms] or [0]))
    if hidden := [mode for mode, R in zip(modes, residues, strict=True) if not R]:
        say(
            "The {hidden|mode|modes} {hidden} {hidden|has|have} the residue 0, and {hidden|is|are} hidden.",
            hidden=hidden,
        )
    return {"modes": modes, "residues": residues}


def _free_output(every: Sequence[Chains], rows: Sequence[Matrix], model: Model, x0: Matrix) -> Signal:
    C, time = model.C, model.time
    weights = left_vectors(every, [W * x0 for W in rows])
    y = Signal.sum(
        pole_signal(chains.root, [C * chains.V * W * x0], time.discrete) for chains, W in zip(every, rows, strict=True)
    )
    text = "<<The initial state excites each mode by $w_i^T x_0$, the entries of $P^-1 x_0 = {weights}$.>> So"
    chain = f"y({time.letter}) = sum(i = 1, {{n}}, C v_i w_i^T x_0 {mode_of(time, 'lambda_i')}) = {{y}}"
    step("Free output", text, chain, weights=weights, n=x0.height, y=y)
    return y


@modal_decomposition.verifies
def _diagonalizes(given: Given, P: Matrix, A: Matrix) -> Check:
    holds = is_jordan_basis(given.A, P, A) and not any(A[i, i + 1] for i in range(A.height - 1))
    return claim(
        holds, "$P$ is invertible and $A P = P tilde(A)$.", "your $P$ does not take $A$ to your diagonal matrix"
    )


modal_decomposition.verifies(check_input_matrix)


@modal_decomposition.verifies
def _output_matrix(given: Given, P: Matrix, C: Matrix) -> Check:
    return claim(P.shape == given.A.shape and given.C * P == C, "$C P = tilde(C)$.", "your new $C$ is not $C P$")


@modal_decomposition.verifies
def _residues(given: Given, modes: list[Scalar], residues: list[Matrix]) -> Check:
    mu = given.A.charpoly().square_free()
    top = [
        [Poly.of(x * mu.value) if x else Poly([]) for x in row]
        for row in transfer_matrix(given.A, given.B, given.C).rows
    ]
    holds = len(modes) == len(residues) and are_roots(modes, mu)
    for mode, R in zip(modes, residues, strict=False):
        holds = holds and R * mu.derivative()(mode) == Matrix([p(mode) for p in row] for row in top)
    x = Time(given.discrete).variable
    return claim(
        holds, "The sum of the fractions is $C ({x} I - A)^-1 B + D$.", "your fractions do not add up to $F$", x=x
    )


@modal_decomposition.verifies
def _output(given: Given, y_free: Signal) -> Check:
    holds = y_free == given.C * transition(given.A, given.discrete) * given.x0
    E = "A^k" if given.discrete else "e^(A t)"
    return claim(holds, "The free output is $C {E} x_0$.", "your output is not $C {E} x_0$", E=E)


@modal_decomposition.refutes
def _defective(given: Given) -> Check:
    mu = minimal_polynomial(given.A)
    return claim(mu.square_free() != mu, "The minimal polynomial {mu:factored} has a repeated root.", mu=mu)
