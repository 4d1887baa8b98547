"""Arithmetic that refuses, before it starts, any work whose result would be past the limits."""

from __future__ import annotations

from math import comb, log10, prod
from typing import Any

from symctrl.exact.field import Kind, Scalar
from symctrl.exact.linear import Matrix
from symctrl.exact.signals import Signal
from symctrl.notation.read import limits
from symctrl.notation.read.limits import Refusal

TOO_LARGE = f"expanding this would take more than the limit of {limits.TERMS:,} terms"
_TOO_HIGH = f"a degree is past the limit of {limits.EXPONENT}"
_BOUND = 10**limits.DIGITS


def _scalars(value: Any) -> list[Scalar]:
    if isinstance(value, Signal):
        return [x for mode, c in value.modes.items() for x in (*_scalars(c), mode.rate)]
    return value.entries if isinstance(value, Matrix) else [value]


def _polynomials(x: Scalar) -> list[Any]:
    return [] if x.ring is None else [x.top] if x.bottom is None else [x.top, x.bottom]


def _height(x: Scalar) -> int:
    """The largest numerator or denominator among the coefficients."""
    numbers = [c for p in _polynomials(x) for c in p.coeffs()] or [x.top]
    return max(int(max(abs(c.numerator), c.denominator)) for c in numbers)


def _degrees(x: Scalar) -> list[int]:
    """The degree in each parameter and variable."""
    atoms = x.ring.atoms if x.ring else ()
    return [int(n) for p in _polynomials(x) for atom, n in zip(atoms, p.degrees(), strict=True) if atom.kind <= Kind.PI]


def _size(value: Any) -> int:
    if isinstance(value, Signal):
        return sum(map(_size, value.modes.values()))
    return max((x.size for x in _scalars(value)), default=1)


class Budget:
    """The work spent on one value. Its operands are Scalars, Matrices and Signals."""

    def __init__(self) -> None:
        self.spent = 0

    def spend(self, work: int) -> None:
        self.spent += work
        if self.spent > limits.WORK:
            raise Refusal(TOO_LARGE)

    def checked(self, value: Any) -> Any:
        for x in _scalars(value):
            if x.size > limits.TERMS:
                raise Refusal(TOO_LARGE)
            if _height(x) >= _BOUND:
                raise Refusal(limits.TOO_LONG)
            if x.ring is not None:
                self.spend(x.size)
                if max(_degrees(x), default=0) > limits.EXPONENT:
                    raise Refusal(_TOO_HIGH)
                if len(x.ring.atoms) > limits.SYMBOLS:
                    raise Refusal(f"one value holds more than the limit of {limits.SYMBOLS} names and roots")
        if isinstance(value, Signal) and any(mode.power > limits.EXPONENT for mode in value.modes):
            raise Refusal(_TOO_HIGH)
        return value

    def plus(self, a: Any, b: Any) -> Any:
        if any(x.bottom is not None for x in (*_scalars(a), *_scalars(b))):
            self.spend(_size(a) * _size(b) // 10)
        return self.checked(a + b)

    def times(self, a: Any, b: Any) -> Any:
        work = _size(a) * _size(b)
        if isinstance(a, Signal) and isinstance(b, Signal):
            pairs = len(a.modes) * len(b.modes)
            work += 100 * pairs + 20 * pairs**2
        elif isinstance(a, Matrix) and isinstance(b, Matrix):
            work *= a.height * a.width * b.width * (1 if a.fast is not None and b.fast is not None else 50)
        self.spend(work // 10)
        return self.checked(a * b)

    def inverse(self, x: Scalar) -> Scalar:
        degree = prod(len(atom.relation) - 1 for atom in x.atoms if atom.relation)
        if x.size > 2 and degree > 256:
            raise Refusal("a divisor holds too many different roots")
        result: Scalar = self.checked(x.inverse())
        return result

    def power(self, base: Any, exponent: int) -> Any:
        """A positive whole power."""
        if isinstance(base, Scalar) and not any(atom.relation for atom in base.atoms):
            if log10(_height(base)) * exponent > limits.DIGITS:
                raise Refusal(limits.TOO_LONG)
            if max(_degrees(base), default=0) * exponent > limits.EXPONENT:
                raise Refusal(_TOO_HIGH)
            for p in _polynomials(base):
                dense = prod(int(n) * exponent + 1 for n in p.degrees())
                if min(comb(exponent + len(p) - 1, exponent), dense) > limits.TERMS:
                    raise Refusal(TOO_LARGE)
            return self.checked(base**exponent)
        if exponent == 1:
            return base
        half = self.power(self.times(base, base), exponent // 2)
        return self.times(half, base) if exponent % 2 else half
