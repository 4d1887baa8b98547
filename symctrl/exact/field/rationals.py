"""The way from either backend's rationals to Python's own."""

from __future__ import annotations

from fractions import Fraction
from typing import Any


def fraction(value: Any) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))
