"""The part of FLINT's `fmpq_mpoly` that the kernel uses, on SymPy's sparse polynomials."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from sympy import QQ, lex
from sympy.polys.rings import PolyRing

from symctrl.exact.field.rationals import fraction


def _to_sympy(value: Any) -> Any:
    return QQ(value.numerator, value.denominator)


class Context:
    def __init__(self, size: int) -> None:
        self.ring = PolyRing([f"x{i}" for i in range(size)], QQ, lex)

    def gens(self) -> tuple[Polynomial, ...]:
        return tuple(map(Polynomial, self.ring.gens))

    def constant(self, value: Any) -> Polynomial:
        return Polynomial(self.ring.ground_new(_to_sympy(value)))

    def from_dict(self, terms: dict[tuple[int, ...], Any]) -> Polynomial:
        return Polynomial(self.ring.from_dict({powers: _to_sympy(c) for powers, c in terms.items()}))


class Polynomial:
    __slots__ = ("raw",)

    def __init__(self, raw: Any) -> None:
        self.raw = raw

    def _raw(self, other: Any) -> Any:
        return other.raw if isinstance(other, Polynomial) else self.raw.ring.ground_new(_to_sympy(other))

    def __add__(self, other: Any) -> Polynomial:
        return Polynomial(self.raw + self._raw(other))

    def __sub__(self, other: Any) -> Polynomial:
        return Polynomial(self.raw - self._raw(other))

    def __mul__(self, other: Any) -> Polynomial:
        return Polynomial(self.raw * self._raw(other))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Polynomial:
        return Polynomial(-self.raw)

    def __truediv__(self, other: Any) -> Polynomial:
        return Polynomial(self.raw.exquo(self._raw(other)))

    def __mod__(self, other: Polynomial) -> Polynomial:
        return Polynomial(self.raw.rem(other.raw))

    def __pow__(self, exponent: int) -> Polynomial:
        return Polynomial(self.raw**exponent if exponent else self.raw.ring.one)

    def __eq__(self, other: object) -> bool:
        return bool(self.raw == self._raw(other))

    def __len__(self) -> int:
        return len(self.raw)

    def __repr__(self) -> str:
        return str(self.raw)

    def monoms(self) -> list[tuple[int, ...]]:
        return [powers for powers, _ in self.terms()]

    def is_zero(self) -> bool:
        return not self.raw

    def is_one(self) -> bool:
        return bool(self.raw == self.raw.ring.one)

    def is_constant(self) -> bool:
        return bool(self.raw.is_ground)

    def leading_coefficient(self) -> Fraction:
        return fraction(self.raw.LC)

    def degrees(self) -> tuple[int, ...]:
        return tuple(self.raw.degrees()) if self.raw else (-1,) * self.raw.ring.ngens

    def terms(self) -> list[tuple[tuple[int, ...], Fraction]]:
        return [(powers, fraction(c)) for powers, c in self.raw.terms()]

    def coeffs(self) -> list[Fraction]:
        return [c for _, c in self.terms()]

    def derivative(self, index: int) -> Polynomial:
        return Polynomial(self.raw.diff(self.raw.ring.gens[index]))

    def gcd(self, other: Polynomial) -> Polynomial:
        return Polynomial(self.raw.gcd(other.raw).monic())

    def factor(self) -> tuple[Fraction, list[tuple[Polynomial, int]]]:
        content, factors = self.raw.factor_list()
        return fraction(content), [(Polynomial(f), count) for f, count in factors]

    def resultant(self, other: Polynomial, index: int) -> Polynomial:
        ring = self.raw.ring
        turned = ring.clone(symbols=(ring.symbols[index], *ring.symbols[:index], *ring.symbols[index + 1 :]))
        value = self.raw.set_ring(turned).resultant(other.raw.set_ring(turned))
        return Polynomial(value.set_ring(ring) if ring.ngens > 1 else ring.ground_new(value))

    def compose(self, *images: Polynomial, ctx: Context) -> Polynomial:
        total = ctx.ring.zero
        for powers, coefficient in self.raw.items():
            term = ctx.ring.ground_new(coefficient)
            for image, power in zip(images, powers, strict=True):
                if power:
                    term *= image.raw**power
            total += term
        return Polynomial(total)
