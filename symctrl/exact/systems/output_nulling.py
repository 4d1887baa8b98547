"""The system pencil of (A, B, C, D): its kernels, its zeros and the output-nulling subspaces."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from operator import itemgetter

from symctrl.exact.field.decide import all_zero
from symctrl.exact.field.poly import Poly
from symctrl.exact.field.scalar import Scalar, s
from symctrl.exact.linear.matrix import Matrix, block, eye, hstack, vstack, zeros
from symctrl.exact.linear.rank import extension, kernel, left_kernel, particular, rank
from symctrl.exact.linear.subspace import Subspace
from symctrl.exact.signals.transforms import transfer_matrix
from symctrl.exact.systems.orbits import Orbit, gathered, has_named_roots, polynomial_of, root_orbits, tidy_vector
from symctrl.exact.walk import nonrational_scalars


@dataclass(frozen=True, eq=False)
class Plant:
    """What it has computed it keeps, so a plant must not outlive the case in which it was made."""

    A: Matrix
    B: Matrix
    C: Matrix
    D: Matrix
    _kernels: dict[str, Matrix] = field(default_factory=dict, repr=False)
    _others: dict[int, Plant] = field(default_factory=dict, repr=False)

    @property
    def n(self) -> int:
        return self.A.height

    @property
    def m(self) -> int:
        return self.B.width

    @property
    def p(self) -> int:
        return self.C.height

    def without(self, output: int) -> Plant:
        """The plant that lacks one output. They count from 1, so 0 gives the plant itself."""
        if output and output not in self._others:
            kept = [i for i in range(self.p) if i != output - 1]
            self._others[output] = Plant(self.A, self.B, self.C[kept, :], self.D[kept, :])
        return self._others.get(output, self)

    def within(self, space: Subspace) -> Plant:
        """The plant with further outputs, which vanish exactly in the subspace."""
        rows = space.annihilator()
        return Plant(self.A, self.B, vstack(self.C, rows), vstack(self.D, zeros(rows.height, self.m)))

    def dual(self) -> Plant:
        return Plant(self.A.T, self.C.T, self.B.T, self.D.T)

    # ---- the pencil

    def pencil(self, x: Scalar) -> Matrix:
        return block([[self.A - x * eye(self.n), self.B], [self.C, self.D]])

    @cached_property
    def normal_rank(self) -> int:
        return self.n + (rank(transfer_matrix(self.A, self.B, self.C, self.D)) if self.p and self.m else 0)

    def kernel(self, x: Scalar) -> Matrix:
        """A basis [v; w] of the kernel of the pencil. Eliminating w first leaves the simplest entries to v."""
        if x.fingerprint not in self._kernels:
            vectors = kernel(self.pencil(x)[:, ::-1])[::-1, ::-1].columns()
            self._kernels[x.fingerprint] = hstack(zeros(self.n + self.m, 0), *map(tidy_vector, vectors))
        return self._kernels[x.fingerprint]

    def directions(self, orbit: Orbit) -> Matrix:
        """Real columns that span the eigenvectors which feedback can hide at these values."""
        return orbit.real_columns(self.kernel(orbit.point)[: self.n, :])

    def shows(self, output: int, vectors: Matrix) -> bool:
        """Whether an output sees one of the vectors [v; w]."""
        return not all_zero((hstack(self.C, self.D)[output - 1, :] * vectors).entries)

    def can_show(self, output: int, x: Scalar) -> bool:
        """Whether a mode can show in this output and in no other."""
        return self.shows(output, self.without(output).kernel(x))

    # ---- the subspaces

    def conditions(self, V: Subspace) -> Matrix:
        """Rows that vanish on the states which some input takes into V with no output."""
        N = V.annihilator()
        rows = left_kernel(vstack(N * self.B, self.D)) * vstack(N * self.A, self.C)
        return rows[[i for i, row in enumerate(rows.rows) if any(row)], :]

    @cached_property
    def v_iterates(self) -> list[Subspace]:
        """From the whole space down to V*."""
        return _iterated(lambda V: Subspace.kernel(self.conditions(V)), Subspace.whole(self.n))

    @cached_property
    def s_iterates(self) -> list[Subspace]:
        """From zero up to S*."""

        def following(S: Subspace) -> Subspace:
            return spanned(hstack(self.A * S.basis, self.B) * kernel(hstack(self.C * S.basis, self.D)))

        return _iterated(following, Subspace.zero(self.n))

    @property
    def v_star(self) -> Subspace:
        return self.v_iterates[-1]

    @cached_property
    def r_star(self) -> Subspace:
        if self.normal_rank == self.n + self.m:
            return Subspace.zero(self.n)
        return spanned((self.v_star & self.s_iterates[-1]).basis)

    def equations(self, V: Matrix) -> tuple[Matrix, Matrix]:
        """Both sides of the linear system for [X; W] that says A V + B W = V X and C V + D W = 0."""
        return block([[V, -self.B], [zeros(self.p, V.width), -self.D]]), vstack(self.A, self.C) * V

    def motion(self, V: Matrix) -> tuple[Matrix, Matrix] | None:
        """X and W in one solution of the `equations`, or None if the span of V is not output-nulling."""
        both = particular(*self.equations(V))
        return None if both is None else (both[: V.width, :], both[V.width :, :])

    # ---- the zeros

    @cached_property
    def zero_dynamics(self) -> tuple[Matrix, Matrix]:
        """Columns that extend R* to V*, and the map that every friend induces on them."""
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
        """The invariant zeros of a real plant, with their algebraic multiplicities."""
        return root_orbits(self.zero_polynomial, list(nonrational_scalars([self.A, self.B, self.C, self.D])))

    def is_defective(self, zero: Orbit) -> bool:
        times = self.zeros[zero]
        return times > 1 and self.kernel(zero.point).width - (self.n + self.m - self.normal_rank) < times

    def nulling_space(self, kept: Mapping[Orbit, int]) -> Subspace:
        """R* and the generalized eigenspaces of some zeros."""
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
        shown = gathered({orbit: 1 for orbit in candidates if self.can_show(output, orbit.point)})
        return spanned(rest.r_star.basis, *map(rest.directions, shown))


def spanned(*parts: Matrix) -> Subspace:
    """The span of all the columns. Without parameters its basis is in echelon form, and so has small entries."""
    M = hstack(*parts)
    if not M.is_constant:
        return Subspace.image(M)
    reduced, pivots = M.T.rref()
    return Subspace(hstack(M[:, :0], *map(tidy_vector, reduced[: len(pivots), :].T.columns())))


def _iterated(following: Callable[[Subspace], Subspace], start: Subspace) -> list[Subspace]:
    found = [start]
    while (space := following(found[-1])).dimension != found[-1].dimension:
        found.append(space)
    return found


def minor_gcd(M: Matrix) -> tuple[int, Poly]:
    """The rank of a matrix of polynomials in s and the gcd of its minors of that size, for generic parameters."""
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
