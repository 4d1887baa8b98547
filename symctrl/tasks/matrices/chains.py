"""The steps that find eigenvectors and Jordan chains, and put them together into a Jordan basis."""

from __future__ import annotations

from collections.abc import Sequence

from symctrl.derivation import formula, items, ruled, say, step
from symctrl.exact import Chains, Matrix, Root, diag, hstack, jordan_chains


def show_chains(A: Matrix, spectrum: Sequence[Root]) -> list[Chains]:
    """The vectors are numbered v_1, v_2, ... as the columns of `jordan_basis`."""
    every, first = [jordan_chains(A, root) for root in spectrum], 1
    defective = any(max(chains.sizes) > 1 for chains in every)
    step("Jordan chains" if defective else "Eigenvectors", "Each vector is a choice, made to keep its entries small.")
    for chains in every:
        (_chains if max(chains.sizes) > 1 else _eigenvectors)(chains, first)
        root = chains.root
        if root.kind != "single":
            others = "The conjugate eigenvalue has the conjugate {m|vector|vectors}."
            say(others if root.kind == "pair" else "This holds for each root {x}.", m=root.multiplicity, x=root.value)
        first += root.multiplicity * root.factor.degree
    return every


def _eigenvectors(chains: Chains, first: int) -> None:
    vectors = (formula("v_{i} = {v:entries}", i=i, v=v) for i, v in enumerate(chains.V.columns(), first))
    text = "For {x}, the kernel of $A - {x} I$ has dimension {count}:"
    shifted = formula("A - {x} I = {N:entries}", x=chains.root.value, N=chains.shifted)
    say(text, items([shifted, *vectors]), x=chains.root.value, count=len(chains.sizes))


def _chains(chains: Chains, first: int) -> None:
    x, N = chains.root.value, chains.shifted
    powers = (formula("M^{j} = {N:entries}", j=j, N=N**j) for j in range(2, len(chains.kernels) + 1))
    say("For {x}, put", items([formula("M = A - {x} I = {N:entries}", x=x, N=N), *powers]), x=x)
    text = "The kernels of these powers have the dimensions {dimensions}, which means {sizes|one block|blocks} of size {sizes}."
    say(text, dimensions=[basis.width for basis in chains.kernels], sizes=chains.sizes)
    for chain in chains.chains:
        top = first + len(chain) - 1
        lower = (
            formula("v_{i} = M v_{j} = {v:entries}", i=i, j=i + 1, v=chain[i - first])
            for i in range(top - 1, first - 1, -1)
        )
        text = "Start a chain in $ker(M^{size})$, outside $ker(M^{below})$, and go down:"
        if len(chain) == 1:
            text = "Add an eigenvector that is independent of the others:"
        say(
            text,
            items([formula("v_{i} = {v:entries}", i=top, v=chain[-1]), *lower]),
            size=len(chain),
            below=len(chain) - 1,
        )
        first = top + 1


def jordan_basis(every: Sequence[Chains]) -> tuple[Matrix, Matrix]:
    """P and J with A P = P J, complex where the eigenvalues are."""
    P = hstack(*(V for chains in every for V in chains.root.at_each(chains.V)))
    J = diag(*(block for chains in every for block in chains.root.at_each(chains.J)))
    step(
        "Jordan form",
        "With these vectors as columns, $A = P J P^-1$:",
        "P = {P:entries}, J = {J}",
        P=P,
        J=ruled(J, *[block_ends(every)] * 2),
    )
    return P, J


def block_ends(every: Sequence[Chains]) -> list[int]:
    """Where rules divide J into its blocks. A diagonal J needs none."""
    sizes = [size for chains in every for size in chains.sizes * chains.root.factor.degree]
    return [sum(sizes[:i]) for i in range(1, len(sizes))] if max(sizes) > 1 else []
