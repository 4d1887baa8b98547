"""Whether the roots of a real polynomial stay clear of the sector |arg w| <= q pi/2, as Matignon's test asks (1996)."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise

from symctrl.exact.field import numeric
from symctrl.exact.field.decide import is_zero, sign
from symctrl.exact.field.factoring import factor
from symctrl.exact.field.functions import PI, cos
from symctrl.exact.field.poly import Poly
from symctrl.exact.field.scalar import ONE, ZERO, Scalar
from symctrl.exact.systems.stability import is_stable, sturm_chain

MOST_STEPS = 50_000


def avoids_sector(p: Poly, q: Fraction) -> bool:
    """Exactly, for a monic polynomial. A root at 0 or on the edge does not avoid it.

    >>> from fractions import Fraction
    >>> from symctrl.exact.field import Poly, s
    >>> from symctrl.exact.systems.sector import avoids_sector
    >>> p = Poly.of(s**2 - 2 * s + 2)  # its roots have the arguments +-pi/4
    >>> avoids_sector(p, Fraction(1, 3)), avoids_sector(p, Fraction(1, 2))
    (True, False)
    """
    if q >= 2 or q == 1:
        return q == 1 and is_stable(p)
    return all(_avoids(f, q) for f, _ in factor(p))


def _avoids(p: Poly, q: Fraction) -> bool:
    """Follow the argument of p(r c) = U(r) + V(r) c along the edge, on which c has the norm k and the trace +-k."""
    if sign(p[0]) <= 0 or p.degree == 1:
        return sign(p[0]) > 0
    k = 2 + 2 * cos(PI * q)
    if p.degree == 2 and q < 1:
        return sign(p[1]) >= 0 or sign(k * p[0] - p[1] ** 2) > 0
    if p.degree == 2:
        return sign(p[1]) > 0 and sign(p[1] ** 2 - k * p[0]) > 0
    trace, powers = k if q < 1 else -k, [(ONE, ZERO)]
    for _ in range(p.degree):
        a, b = powers[-1]
        powers.append((-k * b, a + trace * b))
    U, V = (Poly(c * pair[i] for c, pair in zip(p.coefficients, powers, strict=True)) for i in (0, 1))
    if is_zero(V.lead):
        return False
    crossings, common = _positive_index(U, V)
    if common.degree > 0 and _positive_index(common.derivative(), common)[0]:
        return False
    return crossings - (_first_sign(V) < 0) >= math.floor(p.degree * q / 2) - 1


def _first_sign(p: Poly) -> int:
    return next(side for c in p.coefficients if (side := sign(c)))


def _positive_index(top: Poly, bottom: Poly) -> tuple[int, Poly]:
    """The Cauchy index of top/bottom over the positive numbers, and their greatest common divisor."""
    chain = list(sturm_chain(bottom, top))
    start, end = ([_first_sign(p) for p in chain], [sign(p.lead) for p in chain])
    return sum(a != b for a, b in pairwise(start)) - sum(a != b for a, b in pairwise(end)), chain[-1]


def right_zeros(terms: Mapping[Fraction, Scalar]) -> int | None:
    """How many zeros the sum of c s^e has right of the imaginary axis; None if one lies too near it to tell.

    By the argument principle along the axis, in steps so short that the terms cannot move the sum by half its size.
    The work does not grow with the denominators of the exponents.

    >>> from symctrl.exact.field import ONE
    >>> [right_zeros({Fraction(0): c, Fraction(1, 2): ONE}) for c in (ONE, -ONE)]  # sqrt(s) + 1 and sqrt(s) - 1
    [0, 1]
    """
    if 0 not in terms or len(terms) < 2:
        return None
    mp = numeric.context(20)
    values = [(float(e), numeric.approximate(c)) for e, c in sorted(terms.items())]
    parts = [(e, float(mp.log(abs(c))), math.pi * (e / 2 + (c < 0))) for e, c in values]
    (_, low, first), (top, high, _), room = parts[0], parts[-1], math.log(4 * len(parts))
    u = min((low - size - room) / e for e, size, _ in parts[1:])
    end = max((size - high + room) / (top - e) for e, size, _ in parts[:-1])
    angle, step = first, 1.0
    for _ in range(MOST_STEPS):
        peak, lead = max((size + e * u, e) for e, size, _ in parts)
        sizes = [math.exp(size + e * u - peak) for e, size, _ in parts]
        value = sum(cmath.rect(size, phase) for size, (*_, phase) in zip(sizes, parts, strict=True))
        if abs(value) < 1e-9:
            break
        angle += math.remainder(cmath.phase(value) - angle, math.tau)
        if u >= end:
            return int(round(top / 2 - (angle - first) / math.pi, 0))
        moving = [(size, abs(e - lead)) for size, (e, *_) in zip(sizes, parts, strict=True)]
        step = min(2 * step, 100 / top)
        while sum(size * math.expm1(rate * step) for size, rate in moving) > abs(value) / 2:
            step /= 2
        u += step
    return None
