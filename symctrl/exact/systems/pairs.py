"""The algebra of a pair (A, B): what the input reaches, and the eigenvalues that it does not. (A, C) is the dual.

The decomposition is Kalman's (SIAM J. Control 1, 1963), and the rank test at an eigenvalue is that of Popov,
Belevitch and Hautus.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from symctrl.exact.field.poly import Poly
from symctrl.exact.linear.matrix import Matrix, hstack, vstack
from symctrl.exact.linear.rank import completion, generic_rank, independent, kernel, krylov, left_kernel, rank
from symctrl.exact.linear.subspace import Subspace


def reachable(A: Matrix, B: Matrix) -> Subspace:
    return Subspace.image(krylov(A, B))


def unobservable(A: Matrix, C: Matrix) -> Subspace:
    return Subspace(kernel(krylov(A.T, C.T).T))


def indices_of(kept: Sequence[int], inputs: int) -> list[int]:
    """The controllability indices: how many of the columns kept of [B, AB, ...] belong to each input."""
    return [sum(j % inputs == i for j in kept) for i in range(inputs)]


def controllability_indices(A: Matrix, B: Matrix) -> list[int]:
    """Those of a scan from the left, for generic parameters.

    >>> controllability_indices(Matrix([[0, 1, 0], [0, 0, 0], [0, 0, 0]]), Matrix([[0, 0], [1, 0], [0, 1]]))
    [2, 1]
    """
    return indices_of(krylov(A, B).rref()[1], B.width)


def coordinates(basis: Matrix, vectors: Matrix) -> Matrix:
    """X with basis X = vectors, for independent columns that span the vectors."""
    return hstack(basis, vectors).rref()[0][: basis.width, basis.width :]


def restricted(A: Matrix, basis: Matrix) -> Matrix:
    """The matrix of A on an invariant subspace."""
    return coordinates(basis, A * basis)


def echelon_basis(M: Matrix) -> Matrix:
    """The basis of the column space that is in reduced echelon form, for generic parameters."""
    echelon, pivots = M.T.rref()
    return echelon[: len(pivots), :].T


@dataclass(frozen=True, eq=False)
class ControllableSplit:
    """A pair in a basis P that starts with `basis`: P^-1 A P = [A_c, *; 0, A_u] and P^-1 B = [B_c; 0].

    Only the choice of P may split the case, and it is made when P is first needed.
    """

    A: Matrix
    B: Matrix
    basis: Matrix

    @property
    def rank(self) -> int:
        return self.basis.width

    @cached_property
    def A_c(self) -> Matrix:
        return restricted(self.A, self.basis)

    @property
    def B_c(self) -> Matrix:
        return coordinates(self.basis, self.B)

    @cached_property
    def uncontrollable(self) -> Poly:
        """det(sI - A_u), whose roots no feedback moves."""
        return Poly([1]) if self.rank == self.A.height else self.A.charpoly() // self.A_c.charpoly()

    @cached_property
    def P(self) -> Matrix:
        return hstack(self.basis, completion(self.basis))

    @cached_property
    def inverse(self) -> Matrix:
        return self.P.inv()


def controllable_split(A: Matrix, B: Matrix, basis: Matrix | None = None) -> ControllableSplit:
    """The pair split along its reachable subspace. A method that shows a basis of its own passes that.

    >>> split = controllable_split(Matrix([[-1, 1], [0, 2]]), Matrix([[1], [0]]))
    >>> split.rank, split.A_c == Matrix([[-1]]), split.uncontrollable == Poly([-2, 1])
    (1, True, True)
    """
    return ControllableSplit(A, B, reachable(A, B).basis if basis is None else basis)


def fixed_polynomial(A: Matrix, B: Matrix) -> Poly:
    """The uncontrollable polynomial for claims, found from the left and with no basis of the reachable subspace.

    The rows W that annihilate the controllability matrix obey W A = M W, and no gain changes M.

    >>> fixed_polynomial(Matrix([[-1, 1], [0, 2]]), Matrix([[1], [0]])) == Poly([-2, 1])
    True
    """
    W = left_kernel(krylov(A, B))
    return restricted(A.T, W.T).charpoly() if W.height else Poly([1])


def pbh_rank(A: Matrix, B: Matrix, f: Poly) -> int:
    """The generic rank of [x I - A, B] at each root x of an irreducible factor, found without the root.

    The rows that annihilate f(A), B, ..., A^(d-1) B are spanned by the left eigenvectors of its d roots that miss B.
    """
    n = A.height
    return n - (n - generic_rank(hstack(f(A), krylov(A, B, f.degree)))) // f.degree


@dataclass(frozen=True, eq=False)
class OutputModes:
    """What each output of x' = A x, y = C x sees, found by observability alone.

    >>> modes = OutputModes(Matrix([[-1, 0], [1, -2]]), Matrix([[1, 0]]))
    >>> modes.counts, modes.shown == [Poly([1, 1])], modes.hidden == Poly([2, 1])
    ([1], True, True)
    """

    A: Matrix
    C: Matrix

    @cached_property
    def rows(self) -> list[Matrix]:
        """For each output, the independent rows of its observability matrix."""
        whole = (krylov(self.A.T, c).T for c in self.C.T.columns())
        return [O[: rank(O), :] for O in whole]

    @property
    def counts(self) -> list[int]:
        return [rows.height for rows in self.rows]

    @cached_property
    def seen(self) -> Matrix:
        """Independent rows that span what all outputs see."""
        rows = vstack(*self.rows)
        return rows[independent(rows.T), :]

    @property
    def is_decoupled(self) -> bool:
        return self.seen.height == sum(self.counts)

    @cached_property
    def shown(self) -> list[Poly]:
        """For each output, the polynomial whose roots are its modes."""
        return [restricted(self.A.T, rows.T).charpoly() for rows in self.rows]

    @cached_property
    def hidden(self) -> Poly:
        """The polynomial of the modes that no output sees."""
        return controllable_split(self.A.T, self.C.T, self.seen.T).uncontrollable
