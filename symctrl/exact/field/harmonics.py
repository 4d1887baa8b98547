"""Products of sines and cosines as functions of sums of angles: cos(a - b) for cos a cos b + sin a sin b."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from math import comb, prod

from symctrl.exact.field.atoms import Atom, Kind
from symctrl.exact.field.functions import angle_atoms, is_real
from symctrl.exact.field.scalar import ZERO, Scalar, from_atom, monomial

MOST_TERMS, MOST_WAVES = 150, 1200
#: The multiple of each angle in a sum, and whether the wave is a sine.
Wave = tuple[tuple[int, ...], bool]


def folded(x: Scalar) -> Scalar:
    """The value in sums of angles if that has fewer terms. It is only for showing, since it is not in normal form.

    >>> from symctrl.exact.field import cos, parameter
    >>> from symctrl.exact.field.harmonics import folded
    >>> from symctrl.notation.write.plain import text
    >>> a, b = parameter("a"), parameter("b")
    >>> text(cos(a - b)), text(folded(cos(a - b)))
    ('sin(a)*sin(b) + cos(a)*cos(b)', 'cos(a - b)')
    """
    angles = sorted({angle_atoms(atom.args[0], atom.unit) for atom in x.atoms if atom.kind in (Kind.SIN, Kind.COS)})
    if not angles or x.size > MOST_TERMS or not is_real(x):
        return x
    if any(atom.kind is Kind.VARIABLE for atom in x.denominator.atoms):
        return x  # a rational function must stay in normal form, or its common factors could not be found
    weights: dict[tuple[Wave, tuple[tuple[Atom, int], ...]], Fraction] = defaultdict(Fraction)
    for c, powers in x.terms():
        rest = dict(powers)
        degrees = [(rest.pop(sine, 0), rest.pop(cosine, 0)) for sine, cosine in angles]
        if len(weights) + prod(a + b + 1 for a, b in degrees) > MOST_WAVES:
            return x
        for wave, share in _waves(degrees):
            weights[wave, tuple(rest.items())] += c * share
    terms = {key: c for key, c in weights.items() if c}
    if len(terms) >= x.numerator.size:
        return x
    total = ZERO
    for ((multiples, odd), others), c in terms.items():
        term = monomial(others, c)
        angle = sum((k * sine.args[0] * sine.unit for k, (sine, _) in zip(multiples, angles, strict=True)), ZERO)
        total += term * from_atom(angle_atoms(angle, Fraction(1))[not odd]) if any(multiples) else term
    return total / x.denominator


def _waves(degrees: Sequence[tuple[int, int]]) -> Iterator[tuple[Wave, Fraction]]:
    """The product of sin^a cos^b over several angles, as a sum of waves, by Euler's formula."""
    sines = sum(a for a, _ in degrees)
    scale = Fraction((-1) ** (sines // 2), 2 ** sum(map(sum, degrees)))
    for choice in product(*(_laurent(a, b).items() for a, b in degrees)):
        multiples, counts = zip(*choice, strict=True)
        first = next(filter(None, multiples), 0)
        if first >= 0 and all(counts):
            yield (multiples, bool(sines % 2)), scale * (prod(counts) * (2 if first else 1))


def _laurent(a: int, b: int) -> Counter[int]:
    """The coefficient of each power of E in (E - 1/E)^a (E + 1/E)^b."""
    found = Counter[int]()
    for i, j in product(range(a + 1), range(b + 1)):
        found[a + b - 2 * (i + j)] += (-1) ** i * comb(a, i) * comb(b, j)
    return found
