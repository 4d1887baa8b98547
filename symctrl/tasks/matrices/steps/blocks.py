"""Jordan blocks, and reading them off the matrix of an answer."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from symctrl.exact.field import ZERO, I, Scalar
from symctrl.exact.linear import Matrix, diag, eye, jordan_block, kron


class JordanBlock(NamedTuple):
    """`size` copies of a cell, joined by identities. The cell is [x], or [a, b; -b, a] for the pair a +- bj."""

    cell: Matrix
    size: int

    @property
    def paired(self) -> bool:
        return self.cell.height == 2

    @property
    def value(self) -> Scalar:
        return self.cell[0, 0] + I * self.cell[0, 1] if self.paired else self.cell[0, 0]

    @property
    def matrix(self) -> Matrix:
        return kron(eye(self.size), self.cell) + kron(jordan_block(ZERO, self.size), eye(self.cell.height))


def pair_cell(a: Scalar, b: Scalar) -> Matrix:
    return Matrix([[a, b], [-b, a]])


def jordan_blocks(J: Matrix, real: bool = False) -> list[JordanBlock] | None:
    """The blocks of a square matrix, or None if it is not in Jordan form. Only a `real` form may have pairs."""
    blocks, i, n = [], 0, J.height
    while i < n:
        cell = pair_cell(J[i, i], J[i, i + 1]) if real and i + 1 < n and J[i + 1, i] else Matrix([[J[i, i]]])
        stride, size = cell.height, 1
        while i + (size + 1) * stride <= n and J[i + (size - 1) * stride, i + size * stride]:
            size += 1
        blocks.append(JordanBlock(cell, size))
        i += size * stride
    return blocks if diag(*(block.matrix for block in blocks)) == J else None


def places_of(values: Sequence[Scalar]) -> dict[Scalar, list[int]]:
    """Where each of the values stands in their list."""
    return {x: [j for j, y in enumerate(values) if x == y] for x in values}
