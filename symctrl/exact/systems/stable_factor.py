"""The factor of a real polynomial that holds its stable roots, where square roots suffice to write it."""

from __future__ import annotations

from typing import TypeAlias

from symctrl.exact.field.decide import sign, split_on_zero
from symctrl.exact.field.factoring import factor
from symctrl.exact.field.functions import re, sqrt
from symctrl.exact.field.poly import Poly
from symctrl.exact.field.scalar import Scalar
from symctrl.exact.linear.spectrum import NoExplicitRoots, spectrum
from symctrl.exact.systems.stability import bilinear, is_stable, root_counts

#: Monic real polynomials with their multiplicities.
Factors: TypeAlias = list[tuple[Poly, int]]


def stable_factors(p: Poly, discrete: bool = False) -> Factors:
    """The factors that hold the stable roots. Raises NoExplicitRoots if square roots do not part them from the rest.

    >>> from symctrl.exact.field import Poly, s
    >>> from symctrl.exact.systems.stable_factor import stable_factors
    >>> from symctrl.notation.write.plain import text
    >>> [(text(f), count) for f, count in stable_factors(Poly.of(s**4 + 1))]
    [('s**2 + sqrt(2)*s + 1', 1)]
    """
    if discrete:
        split_on_zero(p(-1))
        return [(to_disc(f), count) for f, count in stable_factors(bilinear(p).monic())]
    return [(half, count) for f, count in factor(p) for half in _left(f)]


def to_disc(f: Poly) -> Poly:
    """The monic polynomial with a root (1 + w)/(1 - w) for each root w."""
    terms = (Poly([-1, 1]) ** j * Poly([1, 1]) ** (f.degree - j) * c for j, c in enumerate(f.coefficients))
    return sum(terms, Poly([], f.var)).monic()


def _left(f: Poly) -> list[Poly]:
    """For a polynomial without repeated roots."""
    if f.degree == 2 and sign(f[0]) < 0:
        return [Poly([f[1] / 2 + sqrt(f[1] ** 2 / 4 - f[0]), 1], f.var)]
    if f.degree <= 2:
        return [f] if sign(f[f.degree - 1]) > 0 else []
    if not any(f.coefficients[1::2]):
        return _left_of_even(f)
    if not f.is_constant:
        if is_stable(f):
            return [f]
        if is_stable(f(Poly([0, -1]))):
            return []
    elif (stable := root_counts(f)[0]) in (0, f.degree):
        return [f] if stable else []
    raise NoExplicitRoots(f)


def _left_of_even(f: Poly) -> list[Poly]:
    """A quartic is split whole, so that no case opens where its roots turn complex."""
    if f.degree == 4 and sign(f[0]) > 0:
        size = sqrt(f[0])
        return [Poly([size, sqrt(2 * size - f[2]), 1], f.var)] if sign(2 * size - f[2]) > 0 else []
    if not f.is_constant and f.degree > 4:
        raise NoExplicitRoots(f)
    if f.degree == 6 and root_counts(f)[0] == 3:
        return [_left_of_sextic(f)]
    squares = spectrum(Poly(f.coefficients[::2]))
    if any(root.kind == "named" for root in squares):
        raise NoExplicitRoots(f)
    return [half for root in squares for half in _left(root.factor(Poly([0, 0, 1])).in_terms_of(f.var))]


def _left_of_sextic(f: Poly) -> Poly:
    """With f(s) = -g(s) g(-s) and g = s^3 + a s^2 + b s + c, the coefficient a is a root of a quartic."""
    c, b = sqrt(-f[0]), Poly([f[4], 0, 1]) / 2
    for root in spectrum((b**2 - Poly([f[2], 2 * c])).monic(), [c]):
        a: Scalar = root.value
        if root.kind == "single" and a == re(a) and is_stable(g := Poly([c, b(a), a, 1], f.var)):
            return g
    raise NoExplicitRoots(f)
