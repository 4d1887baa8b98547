"""A named root as SymPy's CRootOf knows it: a polynomial with rational coefficients, and a number among its roots."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from typing import Any

from symctrl.errors import Unsupported
from symctrl.exact.field import Atom, Poly, Scalar, factor, numeric, s
from symctrl.exact.field.rationals import fraction

#: Of the polynomial that a root over other roots gets. Beyond this SymPy may take minutes to number its complex roots.
MOST_BITS = 7000


def sympy_root(atom: Atom) -> tuple[tuple[Scalar, ...], int]:
    """An irreducible polynomial with rational coefficients that has this root, and SymPy's number for the root."""
    target, value = numeric.roots(atom.relation)[atom.index or 0], Poly(atom.relation).value
    while algebraic := sorted(inner for inner in value.atoms if inner.relation):
        value = value.norm(algebraic[0])
    if value.atoms != {s.atom}:
        raise Unsupported("a root in this answer belongs to no polynomial with rational coefficients")
    relations = [f.coefficients for f, _ in factor(Poly.of(value))]
    relation = min(relations, key=lambda c: min(abs(root - target) for root in numeric.roots(c)))
    size = len(relation) * max((c.rational.numerator * c.rational.denominator).bit_length() for c in relation)
    if target.imag and relation != atom.relation and size > MOST_BITS:
        raise Unsupported("a root in this answer is too large to write for SymPy or JSON; text and LaTeX can show it")
    places = _sympy_order(relation) if target.imag else numeric.roots(relation)  # real roots come first in both
    return relation, min(range(len(places)), key=lambda i: abs(places[i] - target))


@lru_cache(maxsize=16)
def _sympy_order(relation: tuple[Scalar, ...]) -> list[Any]:
    """SymPy orders pairs of complex roots by its own isolating rectangles, so with two pairs it has to be asked."""
    found = numeric.roots(relation)
    real = [root for root in found if not root.imag]
    if len(found) - len(real) <= 2:
        return found
    import sympy

    p = sympy.Poly([sympy.Rational(*c.rational.as_integer_ratio()) for c in reversed(relation)], sympy.Dummy())
    return [*real, *(_located(sympy.CRootOf(p, i), found[len(real) :]) for i in range(len(real), len(found)))]


def _located(root: Any, places: list[Any]) -> Any:
    """The one place inside a root's isolating rectangle. Only if there are several does SymPy have to refine it."""
    scale, root = root.as_coeff_Mul()
    box = root._get_interval()
    left, right, low, high = map(fraction, (box.ax, box.bx, box.ay, box.by))
    points = [(numeric.to_fraction(x.real), numeric.to_fraction(x.imag)) for x in places]
    size, slack = Fraction(scale.p, scale.q), (right - left + high - low) / 10**20
    inside = [
        place
        for place, (x, y) in zip(places, points, strict=True)
        if left - slack <= x / size <= right + slack and low - slack <= y / size <= high + slack
    ]
    return inside[0] if len(inside) == 1 else complex(scale * root.eval_approx(15))
