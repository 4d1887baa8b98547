"""How far a value with decimals is from an exact one.

Values are compared number by number: the coefficients of a fraction in lowest terms, and the poles and coefficients of
a signal's modes. Sample points would let a large term hide a wrong small one.
"""

from __future__ import annotations

import fractions
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from symctrl.exact.field import ONE, Kind, Poly, Scalar, from_atom, is_rational_in, lowest_terms, numeric
from symctrl.exact.field.powers import in_decimals
from symctrl.exact.signals import Signal
from symctrl.notation.tree import Node, Number, walk

LEAST_DIGITS, MOST_DIGITS = 3, 15
#: Floating-point arithmetic leaves such traces where a zero belongs.
NOISE = 1e-10
_SLACK = 1 + 1e-9


@dataclass(frozen=True)
class Agreement:
    digits: int
    error: float  # relative

    @staticmethod
    def worst(parts: Iterable[Agreement]) -> Agreement:
        every = [FULL, *parts]
        return Agreement(min(x.digits for x in every), max(x.error for x in every))


FULL, NONE = Agreement(MOST_DIGITS, 0.0), Agreement(0, math.inf)


@dataclass(frozen=True)
class Margin:
    """What a sheet allows: a relative `tolerance` in place of three digits, or no rounding at all."""

    tolerance: float | None = None
    exact: bool = False
    #: Our own value is rounded, so no entry can be expected to equal it.
    numeric: bool = False

    def allows(self, agreement: Agreement) -> bool:
        if self.exact and not self.numeric:
            return False
        return agreement.digits >= LEAST_DIGITS if self.tolerance is None else agreement.error <= self.relative * _SLACK

    @property
    def relative(self) -> float:
        return 5 * 10.0**-LEAST_DIGITS if self.tolerance is None else self.tolerance


def decimals_in(tree: Node) -> list[str]:
    return [x.text for x in walk(tree) if isinstance(x, Number) and not x.text.isdigit()]


def is_typed_decimal(x: Scalar, tree: Node) -> bool:
    return x.is_rational and abs(x.rational) in map(fractions.Fraction, decimals_in(tree))


def agreement(ours: Any, theirs: Any, tree: Node | None = None) -> Agreement:
    """Between two scalars, polynomials or scalar signals. `tree` is how theirs was typed."""
    decimals, wholes = set[float](), set[float]()
    for x in walk(tree) if tree else ():
        if isinstance(x, Number):
            (wholes if x.text.isdigit() else decimals).add(float(x.text))
    try:
        return Agreement.worst(_between(x, y, decimals, wholes - decimals) for x, y in _pairs(ours, theirs))
    except OverflowError:
        return NONE


def _between(ours: complex, theirs: complex, decimals: set[float], wholes: set[float]) -> Agreement:
    """A number that was typed is judged by its digits, and one that follows from several by its relative error."""
    if not ours:
        return FULL if abs(theirs) < NOISE else NONE
    error = abs(theirs - ours) / abs(ours)
    if not math.isfinite(error):
        return NONE
    found = [within(error)]
    for x, y in ((ours.real, theirs.real), (ours.imag, theirs.imag)):
        if abs(y) in wholes and y and not math.isclose(x, y, rel_tol=NOISE):
            return NONE
        if abs(y) in decimals and x:
            found.append(Agreement(_shared_digits(x, y), abs(y / x - 1)))
    return found[1] if len(found) == 2 and not (ours.imag or theirs.imag) else Agreement.worst(found)


def within(error: float) -> Agreement:
    """Rounding to d digits leaves a relative error of up to 5 10^-d."""
    return Agreement(max(0, min(MOST_DIGITS, math.floor(math.log10(5 * _SLACK / error)))), error) if error else FULL


def _shared_digits(ours: float, theirs: float) -> int:
    """The most digits at which theirs is ours rounded, or ours cut off."""
    lead = math.floor(math.log10(abs(ours) * _SLACK))
    for digits in range(MOST_DIGITS, 0, -1):
        unit = 10.0 ** (lead - digits + 1)
        cut = math.trunc(ours / unit) * unit
        if abs(theirs - ours) <= unit / 2 * _SLACK or math.isclose(cut, theirs, rel_tol=1e-15):
            return digits
    return 0


def number(x: Scalar) -> complex:
    return complex(float(x.rational) if x.is_rational else numeric.approximate(x, 17))


_APART = (1 + 0j, complex(math.inf))


def _pairs(ours: Any, theirs: Any) -> Iterator[tuple[complex, complex]]:
    """The numbers in the two values that correspond."""
    if isinstance(ours, Scalar):
        ours, theirs = in_decimals(ours), in_decimals(theirs)
    if isinstance(ours, Signal):
        yield from _mode_pairs(ours, theirs)
    elif isinstance(ours, Poly):
        for power in range(max(ours.degree, theirs.degree) + 1):
            yield from _pairs(ours[power], theirs[power])
    elif ours.is_constant and theirs.is_constant:
        yield number(ours), number(theirs)
    elif (x := _variable(ours, theirs)) is not None:
        for mine, yours in zip(lowest_terms(ours, x), lowest_terms(theirs, x), strict=True):
            yield from _pairs(mine, yours)
    else:
        yield from _matched(_monomials(ours), _monomials(theirs))


def _variable(*values: Scalar) -> Scalar | None:
    """A variable in which the values are rational."""
    letters = sorted({leaf for x in values for leaf in x.leaves if leaf.kind is Kind.VARIABLE})
    return next((x for x in map(from_atom, letters) if all(is_rational_in(value, x) for value in values)), None)


def _monomials(x: Scalar) -> list[tuple[object, list[Scalar]]]:
    """The coefficients above and below the line, with the rates of any exponentials, scaled by the first below."""
    sums: list[dict[tuple[Any, ...], Scalar]] = [{}, {}]
    for part, found in zip((x.numerator, x.denominator), sums, strict=True):
        for c, powers in part.terms():
            key = tuple(sorted((atom, n) for atom, n in powers if atom.leaves))
            constant = math.prod((from_atom(atom) ** n for atom, n in powers if not atom.leaves), start=ONE * c)
            found[key] = found[key] + constant if key in found else constant
    scale = sums[1][min(sums[1], key=lambda key: (sum(n for _, n in key), key))]
    return [
        ((side, *(_family(atom, n) for atom, n in key)), [c / scale, *(ONE * _rate(atom, n) for atom, n in key)])
        for side, found in enumerate(sums)
        for key, c in found.items()
    ]


def _family(atom: Any, power: int) -> object:
    if atom.kind in (Kind.EXP, Kind.SIN, Kind.COS):
        return atom.family, 1 if atom.kind is Kind.EXP else power
    return atom, power


def _rate(atom: Any, power: int) -> fractions.Fraction:
    return fractions.Fraction(atom.unit * (power if atom.kind is Kind.EXP else 1))


def _mode_pairs(ours: Signal, theirs: Signal) -> Iterator[tuple[complex, complex]]:
    def modes(signal: Signal) -> list[tuple[object, list[Scalar]]]:
        sums: dict[tuple[object, Scalar, Scalar], Scalar] = {}
        for c, pole, power, delay, _ in signal.numbered().terms():
            key = (power, pole, delay)
            sums[key] = sums[key] + c if key in sums else c
        pulses = [(("impulse", mode.power), [mode.delay, c]) for mode, c in signal.impulses().modes.items()]
        return [*pulses, *((power, [pole, delay, c]) for (power, pole, delay), c in sums.items() if c)]

    return _matched(modes(ours), modes(theirs))


def _matched(
    ours: list[tuple[object, list[Scalar]]], theirs: list[tuple[object, list[Scalar]]]
) -> Iterator[tuple[complex, complex]]:
    """Each of our terms against the nearest of theirs that has the same label."""

    def distance(pairs: list[tuple[complex, complex]]) -> float:
        return sum(abs(x - y) / (abs(x) or 1) for x, y in pairs)

    rest = dict(enumerate(theirs))
    for label, values in ours:
        options = {
            i: [pair for x, y in zip(values, others, strict=True) for pair in _pairs(x, y)]
            for i, (other, others) in rest.items()
            if other == label
        }
        if not options:
            break
        nearest = min(options, key=lambda i: distance(options[i]))
        del rest[nearest]
        yield from options[nearest]
    if rest or len(ours) != len(theirs):
        yield _APART
