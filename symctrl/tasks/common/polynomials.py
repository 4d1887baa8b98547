"""Polynomials and fractions with matrix coefficients, and tests of them that split the case where they must."""

from __future__ import annotations

from collections.abc import Sequence

from symctrl.exact.field import Poly, Scalar, all_zero, s
from symctrl.exact.linear import Matrix, combination
from symctrl.exact.signals import common_fraction


def entries(F: Scalar | Matrix) -> list[Scalar]:
    return F.entries if isinstance(F, Matrix) else [F]


def polynomial_in(x: Scalar, coefficients: Sequence[Matrix]) -> Matrix:
    """The polynomial matrix with these coefficients, from the lowest power up."""
    return combination([x**j for j in range(len(coefficients))], coefficients)


def divides(divisor: Poly, p: Poly) -> bool:
    return all_zero((p % divisor).coefficients)


def is_proper(F: Scalar | Matrix, x: Scalar = s) -> bool:
    return is_proper_fraction(*common_fraction(F, x))


def is_proper_fraction(top: Sequence[Scalar | Matrix], bottom: Poly) -> bool:
    """For the coefficients of a numerator, from the lowest power up."""
    return all_zero(value for N in top[bottom.degree + 1 :] for value in entries(N))
