"""Subspaces of R^n, each held as a basis that is valid throughout the current case."""

from __future__ import annotations

from dataclasses import dataclass

from symctrl.exact.linear.matrix import Matrix, eye, hstack, zeros
from symctrl.exact.linear.rank import kernel, left_kernel, primitive, rank, split_on_rank


@dataclass(frozen=True, eq=False)
class Subspace:
    """`U + V` is the sum, `U & V` the intersection and `U <= V` inclusion. `basis` has independent columns.

    >>> from symctrl.exact.linear import Matrix, Subspace
    >>> from symctrl.notation.write.plain import text
    >>> U, V = Subspace.kernel(Matrix([[1, 1, 1]])), Subspace.image(Matrix([[1, 0], [0, 1], [0, 0]]))
    >>> text((U & V).basis), (U + V).dimension, U & V <= U
    ('[1; -1; 0]', 3, True)
    """

    basis: Matrix

    @classmethod
    def image(cls, M: Matrix) -> Subspace:
        r = rank(M)
        if r == M.height:
            return cls.whole(r)
        columns = hstack(zeros(M.height, 0), *map(primitive, M[:, M.rref()[1]].columns()))
        split_on_rank(columns)
        return cls(columns)

    @classmethod
    def kernel(cls, M: Matrix) -> Subspace:
        return cls(kernel(M))

    @classmethod
    def whole(cls, n: int) -> Subspace:
        return cls(eye(n))

    @classmethod
    def zero(cls, n: int) -> Subspace:
        return cls(zeros(n, 0))

    @property
    def dimension(self) -> int:
        return self.basis.width

    def __add__(self, other: Subspace) -> Subspace:
        return Subspace.image(hstack(self.basis, other.basis))

    def __and__(self, other: Subspace) -> Subspace:
        return Subspace.image(self.basis * kernel(other.annihilator() * self.basis))

    def __le__(self, other: Subspace) -> bool:
        return other.contains(self.basis)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Subspace) and self.basis.shape == other.basis.shape and self <= other

    def __hash__(self) -> int:
        return hash(self.basis.shape)

    def contains(self, vectors: Matrix) -> bool:
        return rank(hstack(self.basis, vectors)) == self.dimension

    def annihilator(self) -> Matrix:
        """Independent rows whose kernel is this subspace."""
        return left_kernel(self.basis)

    def orthogonal(self) -> Subspace:
        return Subspace.kernel(self.basis.T)

    def mapped(self, A: Matrix) -> Subspace:
        return Subspace.image(A * self.basis)

    def preimage(self, A: Matrix) -> Subspace:
        """The x with A x in this subspace."""
        return Subspace.kernel(self.annihilator() * A)
