"""Arithmetic on whole and rational numbers, be they Python's own or either backend's."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection
from fractions import Fraction
from math import gcd, lcm
from typing import Any


def fraction(value: Any) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))


def rational_gcd(values: Collection[Any]) -> Fraction:
    """The largest rational of which all values are whole multiples; 0 if all are zero."""
    return Fraction(gcd(*(int(x.numerator) for x in values)), lcm(*(int(x.denominator) for x in values)))


def small_factors(value: Fraction) -> Counter[int]:
    """The exponents of a positive rational's primes below 1000, by trial division. What is left counts as a prime.

    >>> from fractions import Fraction
    >>> from symctrl.exact.field.rationals import small_factors
    >>> dict(small_factors(Fraction(12, 35)))
    {2: 2, 3: 1, 5: -1, 7: -1}
    """
    exponents = Counter[int]()
    for number, side in ((value.numerator, 1), (value.denominator, -1)):
        for p in range(2, 1000):
            while number % p == 0:
                number, exponents[p] = number // p, exponents[p] + side
        if number > 1:
            exponents[number] += side
    return exponents
