"""Linear algebra whose results hold throughout the current case: every rank is asked for, and may split it."""

from __future__ import annotations

from functools import reduce
from itertools import combinations
from math import comb

from symctrl.exact.field.decide import all_zero, is_zero, known_nonzero, split_on_zero
from symctrl.exact.field.functions import looks_negative
from symctrl.exact.field.poly import Poly
from symctrl.exact.field.rationals import rational_gcd
from symctrl.exact.field.scalar import ONE, ZERO, Scalar
from symctrl.exact.linear.matrix import Matrix, column, common_denominator, eliminate, eye, hstack, zeros

MAX_MINORS = 120
#: Reduced rows, and the pivot row of each pivot column.
Echelon = tuple[list[list[Scalar]], dict[int, int]]


def _has_parameters(M: Matrix) -> bool:
    return M.fast is None and any(x.parameters for x in M.entries)


def _reduce(M: Matrix, width: int, safely: bool) -> Echelon:
    """Gauss-Jordan elimination of the first columns, on pivots that vanish nowhere first; if `safely`, on no others."""
    rows, pivots = [list(row) for row in M.rows], dict[int, int]()
    while True:
        free = [(i, j) for j in range(width) if j not in pivots for i in range(M.height) if i not in pivots.values()]
        places = sorted(((i, j) for i, j in free if rows[i][j]), key=lambda at: _cost(rows[at[0]][at[1]]))
        place = next(
            (at for at in places if known_nonzero(rows[at[0]][at[1]])), None if safely or not places else places[0]
        )
        if place is None:
            return rows, pivots
        eliminate(rows, *place)
        pivots[place[1]] = place[0]


def _cost(x: Scalar) -> int:
    return x.size if x.leaves else 0


def generic_rank(M: Matrix) -> int:
    """The rank away from special values. A claim uses it where asking would only split a case that is settled."""
    return int(M.fast.rank()) if M.fast is not None else len(M.rref()[1])


def rank(M: Matrix) -> int:
    """The rank. It asks whether all minors of that size vanish, so a case is split only where the rank really drops.

    >>> from symctrl.exact.field import parameter
    >>> from symctrl.exact.linear import Matrix, rank
    >>> from symctrl.exact.cases.conditions import describe
    >>> from symctrl.exact.cases.region import Region
    >>> from symctrl.exact.field.decide import Inquiry, asking
    >>> from symctrl.notation.write.plain import text
    >>> a = parameter("a")
    >>> with asking(Inquiry(Region())) as inquiry:
    ...     rank(Matrix([[a, 1, 0], [1, a, a - 1]]))
    2
    >>> [text(describe([side])) for side in inquiry.sides]  # the first minor vanishes at -1 too, but the rank stays
    ['Eq(a, 1)']
    """
    if not _has_parameters(M):
        return generic_rank(M)
    if M.height == M.width and not is_zero(M.det()):
        return M.height
    rows, pivots = _reduce(M, M.width, safely=True)
    down = [i for i in range(M.height) if i not in pivots.values() and any(rows[i])]
    rest = Matrix(rows)[down, [j for j in range(M.width) if any(rows[i][j] for i in down)]]
    across = rest.rref()[1]
    if r := len(across):
        if comb(rest.height, r) * comb(rest.width, r) <= MAX_MINORS:
            picks = [(i, j) for i in combinations(range(rest.height), r) for j in combinations(range(rest.width), r)]
        else:
            picks = [(tuple(rest.T.rref()[1]), tuple(across))]
        split_on_zero(*(rest[i, j].det() for i, j in picks))
    return len(pivots) + r


def split_on_rank(M: Matrix) -> None:
    """Leave to other cases the parameters at which the rank drops."""
    if _has_parameters(M):
        rank(M)


def independent(M: Matrix) -> list[int]:
    """The columns that a scan from the left keeps."""
    kept = M.rref()[1]
    if _has_parameters(M):
        split_on_rank(M[:, kept])
    return kept


def primitive(v: Matrix) -> Matrix:
    """The multiple of a vector that a person would write: no denominator, no common factor, a positive first entry.

    >>> from symctrl.exact.field import ONE, parameter
    >>> from symctrl.exact.linear import column, primitive
    >>> from symctrl.notation.write.plain import text
    >>> text(primitive(column([-ONE / 2, 1 / parameter("a"), 0])))
    '[a; -2; 0]'
    """
    v = v * common_denominator(v.entries)
    entries = [x for x in v.entries if x]
    if not entries:
        return v
    common = reduce(Scalar.gcd, entries, ZERO)
    size = rational_gcd([x.quotient(common).content for x in entries])
    v = v.map(lambda x: x.quotient(common) / size)
    first = next(x for x in v.entries if x)
    return -v if (looks_negative(first) if first.is_rational or first.leaves else first.content < 0) else v


def _generic_echelon(M: Matrix, width: int) -> Echelon:
    reduced, pivots = M.rref()
    return [list(row) for row in reduced.rows], {j: i for i, j in enumerate(pivots) if j < width}


def _echelon(M: Matrix, width: int) -> Echelon:
    return _reduce(M, width, safely=False) if _has_parameters(M) else _generic_echelon(M, width)


def _null_vectors(echelon: Echelon, width: int) -> Matrix:
    rows, pivots = echelon
    vectors = [
        primitive(column(-rows[pivots[j]][free] if j in pivots else int(j == free) for j in range(width)))
        for free in range(width)
        if free not in pivots
    ]
    return hstack(zeros(width, 0), *vectors)


def generic_kernel(M: Matrix) -> Matrix:
    """Columns that M annihilates at every value of the parameters, and a basis for generic ones. No case is split."""
    return _null_vectors(_generic_echelon(M, M.width), M.width)


def kernel(M: Matrix) -> Matrix:
    """Columns with small entries that are a basis of the null space throughout the case.

    >>> from symctrl.exact.field import parameter
    >>> from symctrl.exact.linear import Matrix, kernel
    >>> from symctrl.notation.write.plain import text
    >>> text(kernel(Matrix([[parameter("a"), 2]])))  # no division by a, and so no case
    '[2; -a]'
    """
    split_on_rank(M)
    basis = _null_vectors(_echelon(M, M.width), M.width)
    split_on_rank(basis)
    return basis


def left_kernel(M: Matrix) -> Matrix:
    """Rows w that are a basis of the solutions of w M = 0."""
    return kernel(M.T).T


def particular(A: Matrix, B: Matrix) -> Matrix | None:
    """A solution of A X = B with zero for each free unknown, or None if there is none anywhere in the case.

    >>> from symctrl.exact.linear import Matrix, column, particular
    >>> from symctrl.notation.write.plain import text
    >>> A = Matrix([[1, 2], [2, 4]])
    >>> text(particular(A, column([3, 6]))), particular(A, column([3, 7]))
    ('[3; 0]', None)
    """
    both = hstack(A, B)
    split_on_rank(A)
    rows, pivots = _echelon(both, A.width)
    if not all_zero(x for i, row in enumerate(rows) if i not in pivots.values() for x in row):
        split_on_rank(both)
        return None
    X = Matrix((rows[pivots[j]][A.width :] if j in pivots else [ZERO] * B.width for j in range(A.width)), B.width)
    split_on_zero(common_denominator(X.entries))
    return X


def inverse(M: Matrix) -> Matrix | None:
    """The inverse, or None if the matrix is singular."""
    return None if is_zero(M.det()) else M.inv()


def extension(basis: Matrix, candidates: Matrix) -> Matrix:
    """The first candidate columns that extend independent columns to a basis of the span of both."""
    both = hstack(basis, candidates)
    split_on_rank(both)
    return both[:, independent(both)[basis.width :]]


def completion(basis: Matrix) -> Matrix:
    """Unit vectors that complete independent columns to a basis, chosen to serve the whole case where some do.

    >>> from symctrl.exact.field import parameter
    >>> from symctrl.exact.linear import column, completion
    >>> from symctrl.notation.write.plain import text
    >>> text(completion(column([parameter("a"), 1])))  # [0; 1] would fail at a = 0
    '[1; 0]'
    """
    n = basis.height
    pivots = _echelon(basis.T, n)[1]
    units = eye(n)[:, [i for i in range(n) if i not in pivots]]
    if _has_parameters(basis):
        split_on_zero(hstack(basis, units).det())
    return units


def krylov(A: Matrix, B: Matrix, count: int | None = None) -> Matrix:
    """[B, AB, ..., A^(count - 1) B], with as many blocks as A has rows unless `count` says otherwise."""
    blocks = [B]
    for _ in range((A.height if count is None else count) - 1):
        blocks.append(A * blocks[-1])
    return hstack(*blocks)


def minimal_polynomial(A: Matrix) -> Poly:
    """From the first power of A that depends on the lower ones."""
    if A.fast is not None:
        return Poly(map(Scalar, A.fast.minpoly().coeffs()))
    powers = Matrix(power.entries for power in A.powers(A.height + 1)).T
    degree = len(independent(powers))
    return Poly([*(-powers.rref()[0][:degree, degree]).entries, ONE])
