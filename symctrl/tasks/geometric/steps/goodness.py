"""The region of good eigenvalues, and the pool from which free ones are drawn."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from symctrl.derivation import InputError
from symctrl.exact.field import Kind, Poly, Scalar, conjugate, is_real, is_zero, re, sign
from symctrl.exact.signals import Time
from symctrl.exact.systems import is_stable
from symctrl.exact.systems.orbits import Orbit


@dataclass(frozen=True)
class Good:
    """The values with a real part below `bound`, or in discrete time with a modulus below it."""

    time: Time
    bound: Scalar

    @classmethod
    def of(cls, time: Time, bound: Scalar | None) -> Good:
        if bound is None:
            return cls(time, time.rest)
        if time.discrete and not (sign(bound) > 0 and sign(1 - bound) >= 0):
            raise InputError("in discrete time bound is a radius, so it must be positive and at most 1")
        if not time.discrete and sign(-bound) < 0:
            raise InputError("bound must be at most 0, so that good eigenvalues are stable")
        return cls(time, bound)

    @property
    def measure(self) -> str:
        return "modulus" if self.time.discrete else "real part"

    def __contains__(self, x: Scalar) -> bool:
        if not self.time.discrete:
            return _is_below(re(x), self.bound)
        if is_real(x):
            return _is_below(x, self.bound) and _is_below(-x, self.bound)
        return sign(self.bound**2 - x * conjugate(x)) > 0

    def among(self, times: Mapping[Orbit, int]) -> dict[Orbit, int]:
        return {orbit: n for orbit, n in times.items() if orbit.values[0] in self}

    def holds_roots(self, p: Poly) -> bool:
        """By Hurwitz's criterion, which needs no roots."""
        moved = p(Poly([0, self.bound] if self.time.discrete else [self.bound, 1]))
        return p.degree < 1 or is_stable(moved, self.time.discrete)

    def pool(self, avoided: Poly, taken: Sequence[Scalar] = ()) -> Iterator[Scalar]:
        """Good real values without end, none of them taken or a root of the polynomial."""
        values = (self.bound / (j + 1) if self.time.discrete else self.bound - j for j in count(1))
        return (x for x in values if x not in taken and not is_zero(avoided(x)))


def _is_below(x: Scalar, limit: Scalar) -> bool:
    """A square root of parameters is compared by squaring, so that the conditions of the cases stay polynomial."""
    gap = limit - x
    radicals = [atom for atom in gap.atoms if atom.kind is Kind.RADICAL and atom.leaves and len(atom.relation) == 3]
    if len(radicals) == 1:
        rest, weight = gap.coefficients(radicals[0])
        if excess := sign(rest**2 - weight**2 * radicals[0].args[0]):
            return sign(rest if excess > 0 else weight) > 0
    return sign(gap) > 0
