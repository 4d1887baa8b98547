"""A state model as one value, and the algebra on it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, overload

from symctrl.exact.field.poly import Poly
from symctrl.exact.field.scalar import Scalar
from symctrl.exact.linear.matrix import Matrix, block, diag, eye, hstack, vstack, zeros
from symctrl.exact.linear.rank import krylov, rank
from symctrl.exact.signals.time import Time
from symctrl.exact.signals.transforms import transfer_matrix
from symctrl.exact.systems.pairs import controllable_split, echelon_basis, reachable


@dataclass(frozen=True)
class Model(Sequence[Matrix]):
    """x' = A x + B u and y = C x + D u, where x' is the derivative or the next state, as `time` says.

    It is also the sequence of its four matrices, so `A, B, C, D = model` unpacks it.

    >>> from symctrl.exact.field import z
    >>> delay = Model.of(Matrix([[0]]), Matrix([[1]]), Matrix([[1]]), time=Time.DISCRETE)
    >>> delay.transfer() == Matrix([[1 / z]]), delay.dual.time.name
    (True, 'DISCRETE')
    """

    A: Matrix
    B: Matrix
    C: Matrix
    D: Matrix
    time: Time

    @classmethod
    def of(
        cls,
        A: Matrix,
        B: Matrix | None = None,
        C: Matrix | None = None,
        D: Matrix | None = None,
        *,
        time: Time,
    ) -> Model:
        """A missing B or C means no inputs or no outputs, and a missing D is zero."""
        B, C = zeros(A.height, 0) if B is None else B, zeros(0, A.height) if C is None else C
        return cls(A, B, C, D if D is not None and D.shape == (C.height, B.width) else zeros(C.height, B.width), time)

    @classmethod
    def gain(cls, D: Matrix, time: Time) -> Model:
        """The model without states."""
        return cls(zeros(0, 0), zeros(0, D.width), zeros(D.height, 0), D, time)

    def __iter__(self) -> Iterator[Matrix]:
        return iter((self.A, self.B, self.C, self.D))

    def __len__(self) -> int:
        return 4

    @overload
    def __getitem__(self, at: int) -> Matrix: ...
    @overload
    def __getitem__(self, at: slice) -> tuple[Matrix, ...]: ...
    def __getitem__(self, at: Any) -> Any:
        return tuple(self)[at]

    @property
    def order(self) -> int:
        return self.A.height

    @property
    def inputs(self) -> int:
        return self.B.width

    @property
    def outputs(self) -> int:
        return self.C.height

    @property
    def is_well_shaped(self) -> bool:
        """Whether the sizes agree, which those of a student's matrices need not."""
        n, (p, m) = self.order, self.D.shape
        return (self.A.shape, self.B.shape, self.C.shape) == ((n, n), (n, m), (p, n))

    @property
    def is_constant(self) -> bool:
        return all(M.is_constant for M in self)

    @property
    def dual(self) -> Model:
        return Model(self.A.T, self.C.T, self.B.T, self.D.T, self.time)

    @property
    def ctrb(self) -> Matrix:
        return krylov(self.A, self.B)

    @property
    def obsv(self) -> Matrix:
        return self.dual.ctrb.T

    def map(self, function: Callable[[Matrix], Matrix]) -> Model:
        return Model(function(self.A), function(self.B), function(self.C), function(self.D), self.time)

    def named(self) -> dict[str, Matrix]:
        return dict(zip("ABCD", self, strict=True))

    def matrices(self) -> dict[str, Matrix]:
        """The matrices that have entries, by name."""
        return {name: M for name, M in self.named().items() if 0 not in M.shape}

    def charpoly(self) -> Poly:
        """det(xI - A), in s or z."""
        return self.A.charpoly().in_terms_of(self.time.variable)

    def transfer(self, x: Scalar | None = None) -> Matrix:
        """C (xI - A)^-1 B + D, in s or z unless another variable is named."""
        return transfer_matrix(self.A, self.B, self.C, self.D, x or self.time.variable) if self.order else self.D

    def system_matrix(self, x: Scalar) -> Matrix:
        """Rosenbrock's [xI - A, -B; C, D]."""
        return block([[x * eye(self.order) - self.A, -self.B], [self.C, self.D]])

    def markov(self, count: int) -> list[Matrix]:
        """C B, C A B, ..."""
        row, m = self.C * krylov(self.A, self.B, count), self.inputs
        return [row[:, j * m : (j + 1) * m] for j in range(count)]

    def at_rest(self) -> tuple[Matrix, Matrix]:
        """The outputs and the states at which each constant unit input holds a model that has no pole at rest."""
        settled = (self.time.rest * eye(self.order) - self.A).solve(self.B)
        return self.D + self.C * settled, settled

    def with_feedback(self, K: Matrix) -> Model:
        """The loop from v to y under u = -K x + v."""
        return Model(self.A - self.B * K, self.B, self.C - self.D * K, self.D, self.time)

    def with_prefilter(self, H: Matrix) -> Model:
        """The model from r to y under u = H r."""
        return Model(self.A, self.B * H, self.C, self.D * H, self.time)

    def in_basis(self, P: Matrix, inverse: Matrix) -> Model:
        """For x = P z."""
        return Model(inverse * self.A * P, inverse * self.B, self.C * P, self.D, self.time)

    def keeping(self, states: Sequence[int]) -> Model:
        return Model(self.A[states, states], self.B[states, :], self.C[:, states], self.D, self.time)

    def least_order(self) -> int:
        """The order of a minimal model. Cases are split where it drops."""
        return rank(self.obsv * reachable(self.A, self.B).basis) if self.order else 0

    def controllable_part(self, basis: Matrix) -> Model:
        """The model on its reachable subspace, in a basis of that."""
        split = controllable_split(self.A, self.B, basis)
        return Model(split.A_c, split.B_c, self.C * basis, self.D, self.time)

    def reduced(self) -> Model:
        """A minimal model for generic parameters: the observable part of the controllable part (Kalman, 1963)."""
        dual = self.controllable_part(echelon_basis(self.ctrb)).dual
        return dual.controllable_part(echelon_basis(dual.ctrb)).dual


def summed(parts: Sequence[Model], D: Matrix, time: Time) -> Model:
    """Models that share their input and add their outputs, with the feedthrough D."""
    A, B, C, _ = zip(Model.gain(D, time), *parts, strict=True)
    return Model(diag(*A), vstack(*B), hstack(*C), D, time)


def hankel(h: Sequence[Matrix], rows: int, columns: int) -> Matrix:
    return block([[h[i + j] for j in range(columns)] for i in range(rows)])


def markov_parameters(top: Sequence[Matrix], bottom: Poly, count: int) -> list[Matrix]:
    """The coefficients of 1/s, 1/s^2, ... of a strictly proper fraction with a monic denominator."""
    n, found = bottom.degree, list[Matrix]()
    for j in range(count):
        start = top[n - 1 - j] if j < n else top[0] * 0
        found.append(sum((found[j - i] * -bottom[n - i] for i in range(1, min(j, n) + 1)), start))
    return found


def zeros_by_deflation(model: Model) -> tuple[Poly, int]:
    """The monic polynomial of the invariant zeros and the normal rank of the transfer matrix, for generic parameters.

    By the reduction of Emami-Naeini and Van Dooren (Automatica 18, 1982), with elimination in place of rotations.
    """
    A, B, C, D = _deflated(_deflated(model).dual).dual
    return (A - B * D.solve(C) if D.height else A).charpoly(), D.height


def _deflated(model: Model) -> Model:
    """A model with the same zeros whose D has independent rows.

    An output without feedthrough ties some states to the others. These go, and their derivatives become outputs.
    """
    while True:
        A, B, C, D = model
        n, m = B.shape
        echelon, pivots = hstack(D, C).rref()
        fed, tied = sum(j < m for j in pivots), [j - m for j in pivots if j >= m]
        C, D, ties = echelon[:fed, m:], echelon[:fed, :m], echelon[fed : len(pivots), m:]
        if not tied:
            return Model(A, B, C, D, model.time)
        free = [j for j in range(n) if j not in tied]
        V = eye(n)[:, free] - eye(n)[:, tied] * ties[:, free]
        model = Model((A * V)[free, :], B[free, :], vstack(ties * A * V, C * V), vstack(ties * B, D), model.time)
