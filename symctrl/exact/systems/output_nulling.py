"""The system pencil of a model: its kernels, its zeros and the output-nulling subspaces.

The recursions for V* and S* are those of Basile and Marro (1969) and of Wonham (Linear Multivariable Control, 1974).
That the kernels of the pencil hold the eigenvectors which feedback can assign is due to Moore (1976).
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import itemgetter

from symctrl.exact.field.decide import all_zero
from symctrl.exact.field.poly import Poly
from symctrl.exact.field.scalar import Scalar, s
from symctrl.exact.linear.matrix import Matrix, block, hstack, vstack, zeros
from symctrl.exact.linear.rank import extension, kernel, left_kernel, particular, rank
from symctrl.exact.linear.subspace import Subspace
from symctrl.exact.systems.model import Model
from symctrl.exact.systems.orbits import Orbit, gathered, has_named_roots, polynomial_of, root_orbits, tidy_vector
from symctrl.exact.systems.pairs import echelon_basis
from symctrl.exact.walk import nonrational_scalars


@dataclass(frozen=True, eq=False)
class Pencil:
    """P(x) = [A - xI, B; C, D]. What it has computed it keeps, so it must not outlive the case in which it was made.

    Outputs count from 1. The model of these examples has the transfer function (s + 1)/s^2.

    >>> from symctrl.exact.signals import Time
    >>> A, B, C = Matrix([[0, 1], [0, 0]]), Matrix([[0], [1]]), Matrix([[1, 1]])
    >>> pencil = Pencil(Model.of(A, B, C, time=Time.CONTINUOUS))
    >>> pencil.at(s) == Matrix([[-s, 1, 0], [0, -s, 1], [1, 1, 0]]), pencil.normal_rank
    (True, 3)
    >>> pencil.zero_polynomial == Poly([1, 1]), pencil.v_star.basis == Matrix([[1], [-1]]), pencil.r_star.dimension
    (True, True, 0)
    """

    model: Model
    _kernels: dict[str, Matrix] = field(default_factory=dict, repr=False)
    _others: dict[int, Pencil] = field(default_factory=dict, repr=False)

    def without(self, output: int) -> Pencil:
        """The pencil that lacks the row of one output. 0 gives this pencil itself."""
        if output and output not in self._others:
            kept = [i for i in range(self.model.outputs) if i != output - 1]
            self._others[output] = Pencil(replace(self.model, C=self.model.C[kept, :], D=self.model.D[kept, :]))
        return self._others.get(output, self)

    def within(self, space: Subspace) -> Pencil:
        """The pencil with further outputs, which vanish exactly in the subspace.

        >>> from symctrl.exact.signals import Time
        >>> A, B, C = Matrix([[0, 1], [0, 0]]), Matrix([[0], [1]]), Matrix([[1, 1]])
        >>> pencil = Pencil(Model.of(A, B, C, time=Time.CONTINUOUS))
        >>> pencil.within(Subspace(Matrix([[1], [0]]))).v_star.dimension
        0
        """
        rows, (_, B, C, D) = space.annihilator(), self.model
        return Pencil(replace(self.model, C=vstack(C, rows), D=vstack(D, zeros(rows.height, B.width))))

    @property
    def dual(self) -> Pencil:
        return Pencil(self.model.dual)

    # ---- the matrix and its kernels

    def at(self, x: Scalar) -> Matrix:
        """P(x), which is the model's system matrix with the sign of the state rows changed."""
        M, n = self.model.system_matrix(x), self.model.order
        return vstack(-M[:n, :], M[n:, :])

    @property
    def height(self) -> int:
        return self.model.order + self.model.outputs

    @property
    def width(self) -> int:
        return self.model.order + self.model.inputs

    @cached_property
    def normal_rank(self) -> int:
        return self.model.order + (0 if 0 in self.model.D.shape else rank(self.model.transfer()))

    def kernel(self, x: Scalar) -> Matrix:
        """A basis [v; w] of the kernel of P(x). Eliminating w first leaves the simplest entries to v.

        >>> from symctrl.exact.field import ONE
        >>> from symctrl.exact.signals import Time
        >>> A, B, C = Matrix([[0, 1], [0, 0]]), Matrix([[0], [1]]), Matrix([[1, 1]])
        >>> pencil = Pencil(Model.of(A, B, C, time=Time.CONTINUOUS))
        >>> pencil.kernel(-ONE) == Matrix([[1], [-1], [1]])
        True
        """
        if x.fingerprint not in self._kernels:
            vectors = kernel(self.at(x)[:, ::-1])[::-1, ::-1].columns()
            self._kernels[x.fingerprint] = hstack(zeros(self.width, 0), *map(tidy_vector, vectors))
        return self._kernels[x.fingerprint]

    def directions(self, orbit: Orbit) -> Matrix:
        """Real columns that span the eigenvectors which feedback can hide at these values.

        >>> from symctrl.exact.field import I
        >>> from symctrl.exact.signals import Time
        >>> A, B, C = Matrix([[0, 1], [0, 0]]), Matrix([[0], [1]]), Matrix([[1, 1]])
        >>> pencil = Pencil(Model.of(A, B, C, time=Time.CONTINUOUS))
        >>> pencil.without(1).directions(Orbit((I, -I))) == Matrix([[1, 0], [0, 1]])
        True
        """
        return orbit.real_columns(self.kernel(orbit.point)[: self.model.order, :])

    def seen(self, output: int, vectors: Matrix) -> Matrix:
        """The row of the values that an output takes on the vectors [v; w]."""
        return hstack(self.model.C, self.model.D)[output - 1, :] * vectors

    def shows(self, output: int, vectors: Matrix) -> bool:
        """Whether an output sees one of the vectors [v; w]."""
        return not all_zero(self.seen(output, vectors).entries)

    def can_show(self, output: int, x: Scalar) -> bool:
        """Whether a mode can show in this output and in no other.

        >>> from symctrl.exact.field import ONE
        >>> from symctrl.exact.signals import Time
        >>> A, B, C = Matrix([[0, 1], [0, 0]]), Matrix([[0], [1]]), Matrix([[1, 1]])
        >>> pencil = Pencil(Model.of(A, B, C, time=Time.CONTINUOUS))
        >>> pencil.can_show(1, -2 * ONE), pencil.can_show(1, -ONE)
        (True, False)
        """
        return self.shows(output, self.without(output).kernel(x))

    def showing(self, output: int, candidates: Iterable[Orbit]) -> dict[Orbit, int]:
        """Those of the candidates that can show in this output alone, once each and in the fewest orbits."""
        return gathered({orbit: 1 for orbit in candidates if self.can_show(output, orbit.point)})

    # ---- the subspaces

    def conditions(self, V: Subspace) -> Matrix:
        """Rows that vanish on the states which some input takes into V with no output.

        >>> from symctrl.exact.signals import Time
        >>> A, B, C = Matrix([[0, 1], [0, 0]]), Matrix([[0], [1]]), Matrix([[1, 1]])
        >>> pencil = Pencil(Model.of(A, B, C, time=Time.CONTINUOUS))
        >>> pencil.conditions(Subspace.whole(2)) == Matrix([[1, 1]])
        True
        """
        N, (A, B, C, D) = V.annihilator(), self.model
        rows = left_kernel(vstack(N * B, D)) * vstack(N * A, C)
        return rows[[i for i, row in enumerate(rows.rows) if any(row)], :]

    @cached_property
    def v_iterates(self) -> list[Subspace]:
        """From the whole space down to V*, the largest subspace in which some input keeps the output zero."""
        return _iterated(lambda V: Subspace.kernel(self.conditions(V)), Subspace.whole(self.model.order))

    @cached_property
    def s_iterates(self) -> list[Subspace]:
        """From zero up to S*, the smallest input-containing subspace."""
        A, B, C, D = self.model

        def following(S: Subspace) -> Subspace:
            return spanned(hstack(A * S.basis, B) * kernel(hstack(C * S.basis, D)))

        return _iterated(following, Subspace.zero(self.model.order))

    @property
    def v_star(self) -> Subspace:
        return self.v_iterates[-1]

    @cached_property
    def r_star(self) -> Subspace:
        """The states that can be reached while the output stays zero: where V* meets S* (Morse, 1973)."""
        if self.normal_rank == self.width:
            return Subspace.zero(self.model.order)
        return spanned((self.v_star & self.s_iterates[-1]).basis)

    def equations(self, V: Matrix) -> tuple[Matrix, Matrix]:
        """Both sides of the linear system for [X; W] that says A V + B W = V X and C V + D W = 0."""
        A, B, C, D = self.model
        return block([[V, -B], [zeros(C.height, V.width), -D]]), vstack(A, C) * V

    def motion(self, V: Matrix) -> tuple[Matrix, Matrix] | None:
        """X and W in one solution of the `equations`, or None if the span of V is not output-nulling.

        >>> from symctrl.exact.signals import Time
        >>> A, B, C = Matrix([[0, 1], [0, 0]]), Matrix([[0], [1]]), Matrix([[1, 1]])
        >>> pencil = Pencil(Model.of(A, B, C, time=Time.CONTINUOUS))
        >>> pencil.motion(Matrix([[1], [-1]])) == (Matrix([[-1]]), Matrix([[1]])), pencil.motion(Matrix([[1], [0]]))
        (True, None)
        """
        both = particular(*self.equations(V))
        return None if both is None else (both[: V.width, :], both[V.width :, :])

    # ---- the zeros

    @cached_property
    def zero_dynamics(self) -> tuple[Matrix, Matrix]:
        """Columns that extend R* to V*, and the map that every friend induces on them.

        >>> from symctrl.exact.signals import Time
        >>> A, B, C = Matrix([[0, 1], [0, 0]]), Matrix([[0], [1]]), Matrix([[1, 1]])
        >>> pencil = Pencil(Model.of(A, B, C, time=Time.CONTINUOUS))
        >>> pencil.zero_dynamics == (Matrix([[1], [-1]]), Matrix([[-1]]))
        True
        """
        R, V = self.r_star.basis, self.v_star.basis
        U = V[:, :0] if R.width == V.width else extension(R, V) if R.width else V
        motion = self.motion(hstack(R, U)) if U.width else (zeros(R.width, R.width), U)
        assert motion is not None
        return U, motion[0][R.width :, R.width :]

    @cached_property
    def zero_polynomial(self) -> Poly:
        return self.zero_dynamics[1].charpoly()

    @cached_property
    def zeros(self) -> dict[Orbit, int]:
        """The invariant zeros of a real model, with their algebraic multiplicities."""
        return root_orbits(self.zero_polynomial, list(nonrational_scalars(self.model)))

    def is_defective(self, zero: Orbit) -> bool:
        """Whether a zero has a Jordan chain: the kernel grows there by less than its multiplicity."""
        times = self.zeros[zero]
        return times > 1 and self.kernel(zero.point).width - (self.width - self.normal_rank) < times

    def nulling_space(self, kept: Mapping[Orbit, int]) -> Subspace:
        """R* and the generalized eigenspaces of some zeros.

        >>> from symctrl.exact.signals import Time
        >>> A, B, C = Matrix([[0, 1], [0, 0]]), Matrix([[0], [1]]), Matrix([[1, 1]])
        >>> pencil = Pencil(Model.of(A, B, C, time=Time.CONTINUOUS))
        >>> pencil.nulling_space({}).dimension, pencil.nulling_space(pencil.zeros).dimension
        (0, 1)
        """
        if not kept or len(kept) == len(self.zeros):
            return self.v_star if kept else self.r_star
        (U, Z), own = self.zero_dynamics, polynomial_of(kept)
        if not has_named_roots(own):
            return spanned(self.r_star.basis, U * kernel(own(Z)))
        image = (self.zero_polynomial // own)(Z)
        return Subspace(hstack(self.r_star.basis, U * image[:, image.rref()[1]]))

    def showing_space(self, output: int, candidates: Iterable[Orbit]) -> Subspace:
        """R* of the other outputs, and the directions along which some zeros show in this one alone."""
        rest = self.without(output)
        return spanned(rest.r_star.basis, *map(rest.directions, self.showing(output, candidates)))


def spanned(*parts: Matrix) -> Subspace:
    """The span of all the columns. Without parameters its basis is in echelon form, and so has small entries.

    >>> spanned(Matrix([[2], [4], [6]]), Matrix([[1], [3], [3]])).basis == Matrix([[1, 0], [0, 1], [3, 0]])
    True
    """
    M = hstack(*parts)
    if not M.is_constant:
        return Subspace.image(M)
    return Subspace(hstack(M[:, :0], *map(tidy_vector, echelon_basis(M).columns())))


def _iterated(following: Callable[[Subspace], Subspace], start: Subspace) -> list[Subspace]:
    found = [start]
    while (space := following(found[-1])).dimension != found[-1].dimension:
        found.append(space)
    return found


def minor_gcd(M: Matrix) -> tuple[int, Poly]:
    """The rank of a matrix of polynomials in s and the gcd of its minors of that size, for generic parameters.

    >>> minor_gcd(Matrix([[s, 0, s], [0, s + 1, s + 1]])) == (2, Poly([0, 1, 1]))
    True
    """
    square = _column_basis(_column_basis(M).T)
    return square.height, Poly.of(square.det()).monic()


def _column_basis(M: Matrix) -> Matrix:
    """Independent columns with the same polynomial combinations. Leading terms are cancelled, so no degree grows."""
    columns = M.columns()
    while True:
        ranked = sorted(((max(x.degree(s.atom) for x in c.entries), c) for c in columns if c), key=itemgetter(0))
        degrees, columns = [d for d, _ in ranked], [c for _, c in ranked]
        reduced, pivots = Matrix([Poly.of(x)[d] for x in c.entries] for d, c in ranked).T.rref()
        if len(pivots) == len(columns):
            return hstack(zeros(M.height, 0), *columns)
        for j in set(range(len(columns))) - set(pivots):
            for i, k in enumerate(pivots):
                if reduced[i, j]:
                    columns[j] -= columns[k] * (reduced[i, j] * s ** (degrees[j] - degrees[k]))
