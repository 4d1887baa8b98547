"""Products of sines and cosines as functions of sums of angles: cos(a - b) for cos a cos b + sin a sin b."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from symctrl.exact.atoms import Kind
from symctrl.exact.functions import I, angle_atoms, im, is_real, re
from symctrl.exact.scalar import ZERO, Scalar, from_atom, variable

MOST_TERMS = 150


def folded(x: Scalar) -> Scalar:
    """The value in sums of angles if that has fewer terms. It is only for showing, since it is not in normal form."""
    angles = sorted({angle_atoms(atom.args[0], atom.unit) for atom in x.atoms if atom.kind in (Kind.SIN, Kind.COS)})
    if not angles or x.size > MOST_TERMS or not is_real(x):
        return x
    if any(atom.kind is Kind.VARIABLE for atom in x.denominator.atoms):
        return x  # a rational function must stay in normal form, or its common factors could not be found
    turns, top, reach = [variable(f"_turn{j}") for j in range(len(angles))], x.numerator, []
    for (sine, cosine), E in zip(angles, turns, strict=True):
        reach.append(top.degree(sine) + top.degree(cosine))
        top = top.replace({sine: (E - 1 / E) / (2 * I), cosine: (E + 1 / E) / 2}) * E ** reach[-1]
        if top.size > 8 * MOST_TERMS:
            return x
    total = ZERO
    for powers, c in _coefficients(top, turns):
        multiples = [power - middle for power, middle in zip(powers, reach, strict=True)]
        if not any(multiples):
            total += c
        elif next(filter(None, multiples)) > 0:
            angle = sum((k * sine.args[0] * sine.unit for k, (sine, _) in zip(multiples, angles, strict=True)), ZERO)
            sine, cosine = angle_atoms(angle, Fraction(1))
            total += 2 * re(c) * from_atom(cosine) - 2 * im(c) * from_atom(sine)
    return total / x.denominator if total.size < x.numerator.size else x


def _coefficients(x: Scalar, symbols: Sequence[Scalar]) -> Iterator[tuple[tuple[int, ...], Scalar]]:
    if not symbols:
        yield (), x
        return
    for power, c in enumerate(x.coefficients(symbols[0].atom)):
        if not c.is_null:
            yield from (((power, *rest), inner) for rest, inner in _coefficients(c, symbols[1:]))
