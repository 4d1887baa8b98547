"""Matrices of polynomials in a variable x: degrees, coefficients, and the conditions that define the normal forms.

Degrees are those for generic parameters. The predicates accept any matrix, so that they can judge anybody's answer.

>>> from symctrl.exact.field import s
>>> from symctrl.exact.linear import Matrix
>>> from symctrl.exact.linear.polymatrix import column_degrees, is_column_reduced, leading_matrix
>>> from symctrl.notation.write.plain import text
>>> M = Matrix([[s**2, s], [s**2 + 1, s + 1]])
>>> column_degrees(M, s), text(leading_matrix(M, s)), is_column_reduced(M, s)
([2, 1], '[1, 1; 1, 1]', False)
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from symctrl.exact.field.decide import is_zero
from symctrl.exact.field.poly import Poly, is_rational_in, lowest_terms
from symctrl.exact.field.scalar import ZERO, Scalar
from symctrl.exact.linear.matrix import Matrix
from symctrl.exact.linear.rank import rank


def degree(M: Matrix, x: Scalar) -> int:
    """The highest degree of an entry; -1 for a zero matrix."""
    return max((Poly.of(entry, x).degree for entry in M.entries), default=-1)


def column_degrees(M: Matrix, x: Scalar) -> list[int]:
    return [degree(column, x) for column in M.columns()]


def column_coefficients(M: Matrix, powers: Sequence[int], x: Scalar) -> Matrix:
    """In each column, the coefficients of that column's power."""
    return Matrix.build(*M.shape, lambda i, j: Poly.of(M[i, j], x)[powers[j]])


def coefficient(M: Matrix, power: int, x: Scalar) -> Matrix:
    return column_coefficients(M, [power] * M.width, x)


def leading_matrix(M: Matrix, x: Scalar) -> Matrix:
    return column_coefficients(M, column_degrees(M, x), x)


def value_at(M: Matrix, point: Scalar, x: Scalar) -> Matrix:
    return M.map(lambda entry: Poly.of(entry, x)(point))


def quasi_diagonal(entries: Sequence[Scalar], height: int, width: int) -> Matrix:
    return Matrix.build(height, width, lambda i, j: entries[i] if i == j < len(entries) else ZERO)


def nonzero_diagonal(M: Matrix) -> list[Scalar]:
    return [M[k, k] for k in range(min(M.shape)) if M[k, k]]


def is_free_of_variables(*matrices: Matrix) -> bool:
    return all(entry.leaves == entry.parameters for M in matrices for entry in M.entries)


def is_rational(M: Matrix, x: Scalar) -> bool:
    """Whether the entries are rational functions of x, and of no other variable."""
    return all(is_rational_in(entry, x) and entry.leaves - entry.parameters <= {x.atom} for entry in M.entries)


def is_polynomial(M: Matrix, x: Scalar) -> bool:
    return is_rational(M, x) and not any(entry.denominator.depends_on(x) for entry in M.entries)


def is_unimodular(M: Matrix, size: int, x: Scalar) -> bool:
    if M.shape != (size, size) or not is_polynomial(M, x):
        return False
    det = M.det()
    return not det.depends_on(x) and not is_zero(det)


def is_column_reduced(M: Matrix, x: Scalar) -> bool:
    return is_polynomial(M, x) and rank(leading_matrix(M, x)) == M.width


def is_smith_mcmillan(M: Matrix, x: Scalar) -> bool:
    """For a polynomial matrix, this is the Smith form."""
    entries = nonzero_diagonal(M)
    if not is_rational(M, x) or quasi_diagonal(entries, *M.shape) != M:
        return False
    pairs = [lowest_terms(entry, x) for entry in entries]
    chained = not any(later[0] % first[0] or first[1] % later[1] for first, later in pairwise(pairs))
    return chained and all(top.lead == 1 for top, _ in pairs)


def is_row_hermite(M: Matrix, x: Scalar) -> bool:
    if not is_polynomial(M, x):
        return False
    pivots = [next(j for j, entry in enumerate(row) if entry) for row in M.rows if any(row)]
    if M[len(pivots) :, :] or pivots != sorted(set(pivots)):
        return False
    heads = [Poly.of(M[i, j], x) for i, j in enumerate(pivots)]
    return all(p.lead == 1 and degree(M[:i, pivots[i]], x) < p.degree for i, p in enumerate(heads))
