"""The transition matrix e^(At), by six methods."""

from collections.abc import Sequence
from math import factorial
from typing import Literal

from symctrl.derivation import (
    Answer,
    Check,
    Given,
    Inapplicable,
    Key,
    claim,
    formula,
    grid,
    items,
    say,
    step,
    task,
    total,
)
from symctrl.exact import ZERO, Chains, Matrix, Root, Signal, eigenvalues, eye, vstack
from symctrl.exact.decide import all_zero
from symctrl.notation.kinds import StateMatrix
from symctrl.notation.tree import Node
from symctrl.tasks.matrices.chains import block_ends, jordan_basis, show_chains
from symctrl.tasks.matrices.interpolation import by_cayley_hamilton
from symctrl.tasks.matrices.projectors import decompose, over_roots
from symctrl.tasks.matrices.resolvent import faddeev_leverrier
from symctrl.tasks.roots import name_roots, show_eigenvalues
from symctrl.tasks.transforms.residues import sum_of_residues

_NAMES = {
    "cayley-hamilton": "the Cayley–Hamilton theorem",
    "dunford": "Dunford's decomposition",
    "laplace": "the Laplace transform",
    "diagonal": "diagonalization",
    "jordan": "the Jordan form",
    "series": "its power series",
}


@task(
    statement=lambda given: f"Compute $e^(A t)$ by {_NAMES[given.method]}.",
    answer={"expm": Key("e^(A t)", "The matrix exponential, each entry a sum of real modes.", main=True)},
    example={"A": "[0 1; -5 -2]", "method": "laplace"},
    aliases=("state transition matrix", "matrix exponential", "fundamental matrix"),
)
def expm(
    A: StateMatrix,
    method: Literal["cayley-hamilton", "dunford", "laplace", "diagonal", "jordan", "series"] = "cayley-hamilton",
) -> Answer:
    """The transition matrix exp(At).

    The method diagonal needs a diagonalizable A, and series an A with a single eigenvalue.
    """
    if method == "laplace":
        return {"expm": _by_laplace(A)}
    methods = {"dunford": _by_dunford, "diagonal": _by_eigenvectors, "jordan": _by_jordan, "series": _by_series}
    return {"expm": methods.get(method, by_cayley_hamilton)(A, show_eigenvalues(A))}  # type: ignore[operator]


def _by_laplace(A: Matrix) -> Signal:
    adjugate, chi = faddeev_leverrier(A)
    step("Poles")
    poles = eigenvalues(A)
    name_roots(poles, "pole")
    X = sum_of_residues("(s I - A)^-1", adjugate, chi, poles)
    if len(poles) > 1 or poles[0].kind != "pair":
        step("Sum", "The residues add up to", "e^(A t) = {X}", X=X)
    return X


def _finite_series(powers: Sequence[Matrix]) -> tuple[Signal, Node]:
    """e^(Nt) from I, N, N^2, ..., and its terms."""
    series = Signal.sum(Signal.exponential(ZERO, N / factorial(j), j) for j, N in enumerate(powers))
    return series, total(formula("(t^{j})/{scale} N^{j}", j=j, scale=factorial(j)) for j in range(len(powers)))


def _by_dunford(A: Matrix, spectrum: Sequence[Root]) -> Signal:
    parts = decompose(A, spectrum)
    exp_D = Signal.sum(Signal.of_root(root, P) for root, P in zip(spectrum, parts.projectors, strict=True))
    modes = (over_roots(root, formula("e^({x} t) P_{i}(A)", x=root.value, i=i)) for i, root in enumerate(spectrum, 1))
    if len(parts.powers) == 1:
        text = "Since $N = 0$, $A = D$ acts on the range of each projector as its eigenvalue:"
        step("Exponential", text, "e^(A t) = {modes} = {X}", modes=total(modes), X=exp_D)
        return exp_D
    exp_N, terms = _finite_series(parts.powers)
    text = "$D$ acts on the range of each projector as its eigenvalue, and the series of $N$ ends:"
    lines = "e^(D t) = {modes} = {D}", "e^(N t) = {terms} = {N}"
    step("Exponential", text, *lines, modes=total(modes), D=exp_D, terms=terms, N=exp_N)
    X = exp_D * exp_N
    say("$D$ and $N$ commute, so", "e^(A t) = e^(D t) e^(N t) = {X}", X=X)
    return X


def _by_eigenvectors(A: Matrix, spectrum: Sequence[Root]) -> Signal:
    every = show_chains(A, spectrum)
    if any(max(chains.sizes) > 1 for chains in every):
        raise Inapplicable("A is not diagonalizable, so the method diagonal does not apply")
    rows, terms, signals, first = [], [], [], 1
    for chains in every:
        root, W = chains.root, chains.W
        for i in range(first, first + W.height):
            rows.append(formula("w_{i}^T = {w}", i=i, w=W[i - first, :]))
            terms.append(over_roots(root, formula("v_{i} w_{i}^T e^({x} t)", i=i, x=root.value)))
        signals.append(Signal.of_root(root, chains.V * W))
        first += root.multiplicity * root.factor.degree
    step("Left eigenvectors", "They are the rows of the inverse of the matrix of the $v_i$:", items(rows))
    X = Signal.sum(signals)
    step("Sum", "Each eigenvalue adds one mode:", "e^(A t) = {terms} = {X:modes} = {X}", terms=total(terms), X=X)
    return X


def _by_jordan(A: Matrix, spectrum: Sequence[Root]) -> Signal:
    every = show_chains(A, spectrum)
    _, J = jordan_basis(every)
    rows = [chains.W for chains in every]
    inverse = vstack(*(x for chains, W in zip(every, rows, strict=True) for x in chains.root.at_each(W)))
    text = "A block of $J$ gives its mode, times $t^j/factorial(j)$ on the $j$th diagonal above the main one:"
    text = text if block_ends(every) else "$J$ is diagonal, so"
    step("Exponential", text, "e^(J t) = {E}, P^-1 = {inverse}", E=_exp_of_blocks(J, every), inverse=inverse)
    signals = []
    for chains, W in zip(every, rows, strict=True):
        shift = chains.J - chains.root.value * eye(chains.root.multiplicity)
        signals += [
            Signal.of_root(chains.root, chains.V * shift**j * W / factorial(j), j) for j in range(max(chains.sizes))
        ]
    X = Signal.sum(signals)
    joined = " Conjugate terms join into sines and cosines." if any(root.kind == "pair" for root in spectrum) else ""
    say("Change back to the first basis." + joined, "e^(A t) = P e^(J t) P^-1 = {X}", X=X)
    return X


def _exp_of_blocks(J: Matrix, every: Sequence[Chains]) -> Node:
    def entry(i: int, j: int) -> Node | int:
        if j < i or not all(J[step, step + 1] for step in range(i, j)):
            return 0
        return formula("(t^{power})/{scale} e^({x} t)", power=j - i, scale=factorial(j - i), x=J[i, i])

    ends = block_ends(every)
    return grid(([entry(i, j) for j in range(J.width)] for i in range(J.height)), ends, ends)


def _by_series(A: Matrix, spectrum: Sequence[Root]) -> Signal:
    if len(spectrum) > 1 or spectrum[0].kind != "single":
        raise Inapplicable("A has two different eigenvalues, so the method series does not apply")
    x, powers = spectrum[0].value, [eye(A.height)]
    N = A - x * powers[0]
    while not all_zero((power := powers[-1] * N).entries):
        powers.append(power)
    lines = (formula("N^{j} = {N}", j=j, N=power) for j, power in enumerate([*powers[2:], 0][: len(powers) - 1], 2))
    text = "With a single eigenvalue, $N = A - {x} I$ is nilpotent:"
    step("Powers", text, items([formula("N = {N}", N=N or 0), *lines]), x=x)
    series, terms = _finite_series(powers)
    X = Signal.exponential(x) * series
    step("Series", "So the series of $e^(N t)$ ends, and", "e^(A t) = e^({x} t) {terms} = {X}", x=x, terms=terms, X=X)
    return X


@expm.verifies
def _starts_at_identity(given: Given, expm: Signal) -> Check:
    start = expm.at(0)
    holds = start == eye(given.A.height) and not expm.only(lambda mode: mode.kind == "impulse" or bool(mode.delay))
    return claim(holds, "The result equals $I$ at $t = 0$.", "your matrix is {X} at $t = 0$, and not $I$", X=start)


@expm.verifies
def _obeys_the_equation(given: Given, expm: Signal) -> Check:
    holds = expm.derivative() == given.A * expm
    return claim(holds, "Its derivative is $A e^(A t)$.", "the derivative of your matrix is not $A$ times it")
