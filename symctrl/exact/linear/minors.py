"""Minors of rational matrices, and the divisors and multiples that define poles and zeros."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations
from math import comb

from symctrl.exact.field.decide import known_nonzero, split_on_zero
from symctrl.exact.field.poly import Poly, lowest_terms
from symctrl.exact.field.scalar import Scalar
from symctrl.exact.linear.matrix import Matrix, companion, vstack
from symctrl.exact.linear.rank import split_on_rank

MOST_MINORS = 70


def has_few_minors(F: Matrix) -> bool:
    return comb(F.height + F.width, F.width) <= MOST_MINORS


def minors(M: Matrix, size: int) -> Iterator[Scalar]:
    for rows in combinations(range(M.height), size):
        for columns in combinations(range(M.width), size):
            yield M[rows, columns].det()


def nonzero_minors(F: Matrix) -> list[list[Scalar]]:
    """The distinct ones of size 1, 2, ..., up to the normal rank."""
    found = (list(dict.fromkeys(filter(None, minors(F, size)))) for size in range(1, min(F.shape) + 1))
    return list(filter(None, found))


def least_denominator(values: Sequence[Scalar], x: Scalar) -> Poly:
    return reduce(Poly.lcm, (lowest_terms(value, x)[1] for value in values), Poly([1], x))


def pole_polynomial(F: Matrix, x: Scalar) -> Poly:
    """The least common denominator of all minors, for generic parameters (MacFarlane and Karcanias, 1976).

    >>> from symctrl.exact.field import s
    >>> from symctrl.exact.linear import Matrix, diag
    >>> from symctrl.exact.linear.minors import pole_polynomial
    >>> from symctrl.notation.write.plain import text
    >>> text(pole_polynomial(diag(1 / s, 1 / s), s)), text(pole_polynomial(Matrix([[1 / s, 1 / s]] * 2), s))
    ('s**2', 's')
    """
    return least_denominator([value for group in nonzero_minors(F) for value in group], x)


def common_divisor(polys: Sequence[Poly]) -> Poly:
    """The monic greatest common divisor of polynomials that are not zero. Cases are split where it changes.

    By Barnett's test (1971): the cofactors share a root exactly where their values at the companion matrix of one of
    them share a null vector.

    >>> from symctrl.exact.field import Poly, parameter, s
    >>> from symctrl.exact.cases.conditions import describe
    >>> from symctrl.exact.cases.region import Region
    >>> from symctrl.exact.field.decide import Inquiry, asking
    >>> from symctrl.exact.linear.minors import common_divisor
    >>> from symctrl.notation.write.plain import text
    >>> with asking(Inquiry(Region())) as inquiry:
    ...     text(common_divisor([Poly.of(s**2 + s), Poly.of(s**2 + parameter("a") * s)]))
    's'
    >>> [text(describe([side])) for side in inquiry.sides]
    ['Eq(a, 1)']
    """
    common = reduce(Poly.gcd, polys).monic()
    if not all(p.is_constant for p in polys):
        first, *others = sorted((p // common for p in polys), key=lambda p: (not known_nonzero(p.lead), p.degree))
        split_on_zero(first.lead)
        if first.degree:
            M = companion(first.monic())
            split_on_rank(vstack(*(p(M) for p in others)))
    return common
