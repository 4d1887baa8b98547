"""A state model as one value, and the algebra on it that several tasks share. Nothing here records a step."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from symctrl.exact import (
    Matrix,
    Poly,
    Scalar,
    Subspace,
    block,
    diag,
    hstack,
    krylov,
    rank,
    s,
    transfer_matrix,
    vstack,
    z,
    zeros,
)
from symctrl.notation.kinds import Kind, MatrixOf

#: The keys of a table that holds a model.
MODEL_KEYS: dict[str, Kind] = {
    "A": MatrixOf("n", "n"),
    "B": MatrixOf("n", "m"),
    "C": MatrixOf("p", "n"),
    "D": MatrixOf("p", "m"),
}


class Model(NamedTuple):
    A: Matrix
    B: Matrix
    C: Matrix
    D: Matrix

    @classmethod
    def of(cls, A: Matrix, B: Matrix | None = None, C: Matrix | None = None, D: Matrix | None = None) -> Model:
        """A missing B or C means no inputs or no outputs, and a missing D is zero."""
        B, C = zeros(A.height, 0) if B is None else B, zeros(0, A.height) if C is None else C
        return cls(A, B, C, D if D is not None and D.shape == (C.height, B.width) else zeros(C.height, B.width))

    @classmethod
    def gain(cls, D: Matrix) -> Model:
        return cls(zeros(0, 0), zeros(0, D.width), zeros(D.height, 0), D)

    @property
    def order(self) -> int:
        return self.A.height

    @property
    def dual(self) -> Model:
        return Model(self.A.T, self.C.T, self.B.T, self.D.T)

    @property
    def ctrb(self) -> Matrix:
        return krylov(self.A, self.B)

    @property
    def obsv(self) -> Matrix:
        return self.dual.ctrb.T

    def matrices(self) -> dict[str, Matrix]:
        """The matrices that have entries, by name."""
        return {name: M for name, M in zip("ABCD", self, strict=True) if 0 not in M.shape}

    def transfer(self, x: Scalar = s) -> Matrix:
        return transfer_matrix(*self, x) if self.order else self.D

    def markov(self, count: int) -> list[Matrix]:
        """C B, C A B, ..."""
        row, m = self.C * krylov(self.A, self.B, count), self.B.width
        return [row[:, j * m : (j + 1) * m] for j in range(count)]

    def in_basis(self, P: Matrix, inverse: Matrix) -> Model:
        """For x = P z."""
        return Model(inverse * self.A * P, inverse * self.B, self.C * P, self.D)

    def keeping(self, states: Sequence[int]) -> Model:
        return Model(self.A[states, states], self.B[states, :], self.C[:, states], self.D)

    def least_order(self) -> int:
        """The order of a minimal model. Cases are split where it drops."""
        return rank(self.obsv * Subspace.image(self.ctrb).basis) if self.order else 0

    def reduced(self) -> Model:
        """A minimal model for generic parameters."""
        return _reachable(_reachable(self).dual).dual


def _reachable(model: Model) -> Model:
    """In an echelon basis V, the coordinates of a vector are its entries in the pivot rows."""
    echelon, pivots = model.ctrb.T.rref()
    V = echelon[: len(pivots), :].T
    return Model((model.A * V)[pivots, :], model.B[pivots, :], model.C * V, model.D)


def summed(parts: Sequence[Model], D: Matrix) -> Model:
    """Models that share their input and add their outputs, with the feedthrough D."""
    A, B, C, _ = zip(Model.gain(D), *parts, strict=True)
    return Model(diag(*A), vstack(*B), hstack(*C), D)


def hankel(h: Sequence[Matrix], rows: int, columns: int) -> Matrix:
    return block([[h[i + j] for j in range(columns)] for i in range(rows)])


def markov_parameters(top: Sequence[Matrix], bottom: Poly, count: int) -> list[Matrix]:
    """The coefficients of 1/s, 1/s^2, ... of a strictly proper fraction with a monic denominator."""
    n, found = bottom.degree, list[Matrix]()
    for j in range(count):
        start = top[n - 1 - j] if j < n else top[0] * 0
        found.append(sum((found[j - i] * -bottom[n - i] for i in range(1, min(j, n) + 1)), start))
    return found


def transform_variable(discrete: bool) -> Scalar:
    return z if discrete else s
