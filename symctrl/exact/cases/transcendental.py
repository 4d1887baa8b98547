"""Signs and zeros of polynomials in exponentials, or in the sine and cosine of one angle."""

from __future__ import annotations

from itertools import pairwise

from symctrl.exact.cases.cad import real_roots_at
from symctrl.exact.cases.facts import ANY, Signs
from symctrl.exact.field import numeric
from symctrl.exact.field.atoms import Atom, Kind
from symctrl.exact.field.functions import angle_atoms, log
from symctrl.exact.field.poly import Poly, X
from symctrl.exact.field.scalar import ONE, ZERO, Scalar, monomial
from symctrl.exact.linear.spectrum import real_roots

MOST_DEGREE = 8


def logarithmic(f: Scalar) -> Scalar | None:
    """For a difference of two exponentials, a value without them that has its sign: x for exp(x) - 1."""
    if f.size != 2 or f.is_constant or any(atom.kind is not Kind.EXP for atom in f.atoms):
        return None
    (a, first), (b, second) = f.terms()
    if a * b > 0:
        return None
    return log(monomial(first, -a / b) / monomial(second)) * (1 if a > 0 else -1)


def _half_angle(f: Scalar) -> tuple[Atom, Atom, Poly] | None:
    """The one angle that f depends on, and f times a positive factor as a polynomial in the tangent of half of it."""
    moving = sorted(atom for atom in f.atoms if atom.leaves)
    if not moving or moving[0].kind not in (Kind.SIN, Kind.COS):
        return None
    sine, cosine = angle_atoms(moving[0].args[0], moving[0].unit)
    if not set(moving) <= {sine, cosine} or 2 * (degree := f.degree(sine) + f.degree(cosine)) > MOST_DEGREE:
        return None
    value = f.replace({sine: 2 * X / (1 + X**2), cosine: (1 - X**2) / (1 + X**2)}) * (1 + X**2) ** degree
    return sine, cosine, Poly.of(value, X)


def circle_zeros(f: Scalar) -> list[dict[Atom, Scalar]] | None:
    """The sines and cosines at which f vanishes; None unless it depends on one angle alone.

    >>> from symctrl.exact.field import cos, parameter
    >>> from symctrl.exact.cases.transcendental import circle_zeros
    >>> from symctrl.notation.write.plain import text
    >>> w = parameter("w")
    >>> [text(list(point.values())) for point in circle_zeros(2 * cos(w) - 1)]
    ['-sqrt(3)/2, 1/2', 'sqrt(3)/2, 1/2']
    """
    if (found := _half_angle(f)) is None:
        return None
    sine, cosine, p = found
    points = [{sine: 2 * u / (1 + u**2), cosine: (1 - u**2) / (1 + u**2)} for u in real_roots(p)]
    return points + [half_turn for half_turn in [{sine: ZERO, cosine: -ONE}] if not f.replace(half_turn)]


def circle_signs(f: Scalar) -> Signs:
    """The signs that f takes as its angle goes round."""
    if (found := _half_angle(f)) is None or not all(c.is_rational for c in found[2].coefficients):
        return ANY
    sine, cosine, p = found
    ends = real_roots_at(p.value, X.atom, {})
    samples = [*((a + b) / 2 for a, b in pairwise(ends)), *(x - 1 for x in ends[:1]), max(ends, default=0) + 1]
    values = [*map(p, samples), f.replace({sine: ZERO, cosine: -ONE}), *([ZERO] if ends else [])]
    return frozenset(map(numeric.sign_at, values))
