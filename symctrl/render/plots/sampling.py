"""Exact signals and transfer functions as floating-point samples."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

from symctrl.exact.field import Atom, Kind, Poly, Scalar, factor, from_atom, numeric
from symctrl.exact.signals import Signal
from symctrl.exact.walk import scalars

Point = tuple[float, float]
FEWEST_SAMPLES, MOST_SAMPLES, MOST_STEMS = 120, 700, 200


class Undrawable(Exception):
    """Its text says why, as the end of a sentence."""


class Mode(NamedTuple):
    weight: complex
    pole: complex
    power: int
    delay: float


def number(value: Scalar) -> complex:
    require_numbers(value)
    return complex(numeric.approximate(value))


def require_numbers(value: object) -> None:
    if any(x.parameters for x in scalars(value)):
        raise Undrawable("it depends on parameters that have no values")


def roots_of(p: Poly) -> list[tuple[complex, int]]:
    """Each with its multiplicity."""
    require_numbers(p)
    factors = factor(p) if p.degree > 0 else ()
    return [(complex(root), count) for f, count in factors for root in numeric.roots(f.coefficients)]


def modes_of(f: Signal) -> list[Mode]:
    modes = []
    for c, pole, power, delay, over in f.terms():
        if over is None:
            modes.append(Mode(number(c), number(pole), power, number(delay).real))
            continue
        require_numbers([c, pole, *over.relation])
        for root in numeric.roots(over.relation):
            weight, place = (
                sum(numeric.approximate(a, 40) * root**j for j, a in enumerate(x.coefficients(over))) for x in (c, pole)
            )
            modes.append(Mode(complex(weight), complex(place), power, number(delay).real))
    return modes


def horizon(modes: Sequence[Mode], discrete: bool) -> float:
    """Long enough for the slowest mode to settle, but not for a growing one to hide the rest."""
    rates = [(cmath.log(x.pole) if discrete else x.pole, x.power) for x in modes if x.pole or not discrete]
    growing = [3 / rate.real for rate, _ in rates if rate.real > 1e-12 * abs(rate)]
    settling = [(5 + 1.5 * power) / -rate.real for rate, power in rates if rate.real < -1e-12 * abs(rate)]
    periods = [2 * math.pi / abs(rate.imag) for rate, _ in rates if abs(rate.imag) > 1e-12]
    lasting = [6 * math.pi / abs(rate.imag) for rate, _ in rates if abs(rate.real) < 1e-12 * abs(rate)]
    span = min(growing) if growing else max((*settling, *lasting), default=5.0)
    if periods and not discrete:
        span = min(span, 25 * max(periods))
    span += max((x.delay for x in modes), default=0)
    return min(max(math.ceil(span), 10), 60) if discrete else float(f"{span:.2g}")


def sampled(f: Signal, modes: Sequence[Mode], until: float) -> list[Point]:
    """A sequence's values, or a signal's without its impulses, and with both sides of each jump."""
    if f.discrete:
        pulses = {number(mode.delay).real: number(c) for mode, c in f.impulses().modes.items()}
        times = [float(k) for k in range(min(int(until), MOST_STEMS) + 1)]
        terms = [[pulses.get(k, 0), *(x.weight * k**x.power * x.pole ** int(k) for x in modes)] for k in times]
    else:
        turns = until * max((abs(x.pole.imag) for x in modes), default=0) / (2 * math.pi)
        count = min(max(FEWEST_SAMPLES, int(24 * turns)), MOST_SAMPLES)
        starts = {x.delay for x in modes if x.delay < until}
        fast = any(-x.pole.real * until > count / 4 for x in modes)
        early = (start + until / count * 4 * 0.7**i for start in starts if fast for i in range(12))
        jumps = (time for start in starts if start > 0 for time in (start * (1 - 1e-9), start))
        times = sorted({*(until * i / count for i in range(count + 1)), *jumps, *(t for t in early if t < until)})
        terms = [
            [x.weight * (t - x.delay) ** x.power * cmath.exp(x.pole * (t - x.delay)) for x in modes if t >= x.delay]
            for t in times
        ]
    values = [complex(sum(row)) for row in terms]
    peak, largest = max(map(abs, values)), max((abs(x) for row in terms for x in row), default=0)
    if largest > 1e12 * peak:
        raise Undrawable("its modes cancel too nearly to be sampled")
    if any(abs(value.imag) > 1e-3 * peak for value in values):
        raise Undrawable("the signal is complex")
    return [(t, x.real if abs(x) > 1e-12 * peak else 0.0) for t, x in zip(times, values, strict=True)]


def frequency_response(F: Scalar, frequencies: Sequence[float]) -> list[complex]:
    require_numbers(F)
    constants: dict[Atom, complex] = {}

    def polynomial(p: Scalar, s: complex) -> complex:
        return sum((float(c) * math.prod(atom_at(a, s) ** n for a, n in powers) for c, powers in p.terms()), 0j)

    def value_at(x: Scalar, s: complex) -> complex:
        return polynomial(x.numerator, s) / polynomial(x.denominator, s)

    def atom_at(atom: Atom, s: complex) -> complex:
        if not atom.leaves:
            return constants.get(atom) or constants.setdefault(atom, number(from_atom(atom)))
        if atom.kind is Kind.VARIABLE:
            return s
        first, *rest = (value_at(arg, s) for arg in atom.args)
        if atom.kind is Kind.EXP:
            return cmath.exp(first * float(atom.unit))
        if atom.kind is Kind.RADICAL:
            return complex(first ** (1 / (len(atom.relation) - 1)))
        if atom.kind is Kind.CALL and atom.name in ("power", "sqrt"):
            return complex(first ** (rest[0] if rest else 0.5))
        raise Undrawable(f"{atom.name or atom.kind.name.lower()} has no frequency response")

    return [value_at(F, 1j * omega) for omega in frequencies]
