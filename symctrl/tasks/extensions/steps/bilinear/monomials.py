"""Polynomial vector fields, and the matrices by which they act on the monomials of the state."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import reduce
from itertools import combinations_with_replacement, product
from math import prod
from typing import TypeAlias

from symctrl.exact.field import ONE, ZERO, Scalar, derivative
from symctrl.exact.linear import Matrix, eye, kron, vstack
from symctrl.tasks.models.steps.nonlinear import Point, at

#: A monomial, as the rising numbers of its factors.
Index: TypeAlias = tuple[int, ...]
Series: TypeAlias = dict[Index, Scalar]


def indices(n: int, degree: int) -> list[Index]:
    return list(combinations_with_replacement(range(n), degree))


def monomial(index: Index, x: Sequence[Scalar]) -> Scalar:
    return prod((x[i] for i in index), start=ONE)


def taylor(f: Matrix, x: Sequence[Scalar], point: Point, order: int) -> list[Series]:
    """For each entry, the coefficients that are not zero."""
    field = []
    for value in f.entries:
        slopes: Series = {(): value}
        for index in (index for k in range(1, order + 1) for index in indices(len(x), k)):
            slopes[index] = derivative(slopes[index[:-1]], x[index[-1]]) / index.count(index[-1])
        field.append({index: c for index, slope in slopes.items() if (c := at(slope, point))})
    return field


def coefficients(field: Sequence[Series], degree: int) -> Matrix:
    return Matrix([series.get(index, ZERO) for index in indices(len(field), degree)] for series in field)


def rate(field: Sequence[Series], index: Index) -> Series:
    """The derivative of a monomial along a field."""
    found: Series = defaultdict(lambda: ZERO)
    for place, i in enumerate(index):
        for term, c in field[i].items():
            found[tuple(sorted((*index[:place], *term, *index[place + 1 :])))] += c
    return {term: c for term, c in found.items() if c}


def by_product_rule(field: Sequence[Series], every: Sequence[Index]) -> Matrix:
    rates = (rate(field, index) for index in every)
    return Matrix([series.get(index, ZERO) for index in every] for series in rates)


def picking(n: int, degree: int) -> Matrix:
    """Q, which takes a Kronecker power of x to its monomials."""
    return Matrix([int(word == index) for word in product(range(n), repeat=degree)] for index in indices(n, degree))


def spreading(n: int, degree: int) -> Matrix:
    """Q~, which takes the monomials to the Kronecker power."""
    every, words = indices(n, degree), (tuple(sorted(word)) for word in product(range(n), repeat=degree))
    return Matrix([int(word == index) for index in every] for word in words)


def by_kronecker(A: Matrix, j: int, k: int) -> Matrix:
    """Q_j (sum of I (x) ... (x) A Q_k (x) ... (x) I) Q~. Only the rows that Q_j picks are formed."""
    n = A.height
    wide, unit = A * picking(n, k), eye(n)

    def picked(index: Index) -> Matrix:
        terms = [
            reduce(kron, ((wide if place == active else unit)[i, :] for place, i in enumerate(index)))
            for active in range(j)
        ]
        return sum(terms[1:], terms[0])

    return vstack(*map(picked, indices(n, j))) * spreading(n, j + k - 1)
