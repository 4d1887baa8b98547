"""Continuous or discrete time, and what goes with each."""

from __future__ import annotations

from enum import Enum

from symctrl.exact.field.scalar import ONE, ZERO, Scalar, s, z


class Time(Enum):
    """`Time(discrete)` is the member for a problem's key `discrete`.

    >>> Time(True) is Time.DISCRETE, Time.DISCRETE.variable == z, Time.DISCRETE.rest == 1
    (True, True, True)
    """

    CONTINUOUS = False
    DISCRETE = True

    @property
    def discrete(self) -> bool:
        return self.value

    @property
    def variable(self) -> Scalar:
        """The variable of transforms: s or z."""
        return z if self.value else s

    @property
    def rest(self) -> Scalar:
        """The pole of a constant signal: 0 or 1."""
        return ONE if self.value else ZERO

    @property
    def letter(self) -> str:
        """The name of time itself: t or k."""
        return "k" if self.value else "t"
