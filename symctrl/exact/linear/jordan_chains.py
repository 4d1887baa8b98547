"""Eigenvectors and Jordan chains, computed in the field of one eigenvalue.

Chains start from the top of the nested kernels of (A - lambda I)^j: Gantmacher, The Theory of Matrices (1959), ch. VII.
"""

from __future__ import annotations

from dataclasses import dataclass

from symctrl.exact.field.scalar import Scalar
from symctrl.exact.linear.matrix import Matrix, diag, eye, hstack, zeros
from symctrl.exact.linear.rank import extension, kernel, left_kernel, primitive
from symctrl.exact.linear.spectrum import Root


@dataclass(frozen=True)
class Chains:
    """The Jordan chains of one root: A V = V J, and W holds their rows in the inverse of the Jordan basis."""

    root: Root
    shifted: Matrix  # A - lambda I
    kernels: tuple[Matrix, ...]  # bases of ker (A - lambda I)^j for j = 1, 2, ..., up to the multiplicity
    chains: tuple[tuple[Matrix, ...], ...]  # the longest first; each starts with its eigenvector

    @property
    def sizes(self) -> list[int]:
        return [len(chain) for chain in self.chains]

    @property
    def V(self) -> Matrix:
        return hstack(*(v for chain in self.chains for v in chain))

    @property
    def J(self) -> Matrix:
        return diag(*(jordan_block(self.root.value, size) for size in self.sizes))

    @property
    def W(self) -> Matrix:
        left = left_kernel(self.shifted ** len(self.kernels))
        return (left * self.V).solve(left)


def jordan_block(value: Scalar, size: int) -> Matrix:
    return Matrix.build(size, size, lambda i, j: value if i == j else int(j == i + 1))


def jordan_chains(A: Matrix, root: Root) -> Chains:
    """From the top down: each chain starts from a vector of one kernel that the lower ones and longer chains miss.

    >>> from symctrl.exact.linear import Matrix, eigenvalues, jordan_chains
    >>> A = Matrix([[2, 1, 1], [0, 2, 0], [0, 0, 2]])
    >>> chains = jordan_chains(A, *eigenvalues(A))
    >>> chains.sizes, A * chains.V == chains.V * chains.J
    ([2, 1], True)
    """
    n = A.height
    N = A - root.value * eye(n)
    kernels, power = [kernel(N)], N
    while kernels[-1].width < root.multiplicity:
        power = power * N
        kernels.append(kernel(power))
    chains: list[tuple[Matrix, ...]] = []
    for level in reversed(range(len(kernels))):
        taken = hstack(kernels[level - 1] if level else zeros(n, 0), *(chain[level] for chain in chains))
        for top in extension(taken, kernels[level]).columns():
            chain = [top]
            for _ in range(level):
                chain.insert(0, N * chain[0])
            chains.append(
                tuple(primitive(hstack(*chain)).columns()) if all(v.is_constant for v in chain) else tuple(chain)
            )
    return Chains(root, N, tuple(kernels), tuple(chains))
