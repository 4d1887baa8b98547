"""Lists of roots for an answer whose cases are about something else, such as a verdict. They split no case."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from math import prod

from symctrl.exact.cases.region import Region
from symctrl.exact.field.decide import current
from symctrl.exact.field.factoring import factor
from symctrl.exact.field.functions import I, call_atom, either_sqrt, sqrt, with_plus_sign
from symctrl.exact.field.poly import Poly
from symctrl.exact.field.scalar import ONE, Scalar
from symctrl.exact.linear.spectrum import NoExplicitRoots, roots


def root_list(p: Poly) -> list[Scalar] | None:
    """The roots with repeats. None if parameters leave a factor of degree 3 or more, or a root has no exact form.

    A quadratic with parameters gets the school formula, whose square root may be real or imaginary.

    >>> from symctrl.exact.field import Poly, parameter, s
    >>> from symctrl.exact.cases.root_lists import root_list
    >>> from symctrl.notation.write.plain import text
    >>> text(root_list(Poly.of((s + 1) * (s**2 + 2 * s + parameter("k")))))
    '-1, sqrt(1 - k) - 1, -sqrt(1 - k) - 1'
    """
    factors = [] if p.is_constant else [(f, count) for f, count in factor(p) if not f.is_constant]
    if any(f.degree > 2 for f, _ in factors):
        return None
    found: list[Scalar] = []
    for f, count in factors:
        centre = -f[f.degree - 1] / f.degree
        offset = _square_root(centre**2 - f[0]) if f.degree == 2 else None
        found += ([centre] if offset is None else [centre + offset, centre - offset]) * count
        p //= f**count
    try:
        return roots(p.monic()) + found
    except NoExplicitRoots:
        return None


def _square_root(x: Scalar) -> Scalar:
    """What the case says of the sign is used only on its equations, so that open cases share one formula."""
    region = current().region
    assumed = Region(facts=region.assumed)
    signs = (region if region.equations else assumed).glance(x)
    if -1 not in signs or 1 not in signs:
        return with_plus_sign(either_sqrt(x)) if -1 not in signs else I * with_plus_sign(either_sqrt(-x))
    unit, factors = (x.numerator * x.denominator).factors()
    outside = prod((f ** (count // 2) for f, count in factors), start=sqrt(abs(unit.rational)))
    inside = prod((f for f, count in factors if count % 2), start=ONE if unit.rational > 0 else -ONE)
    return outside / x.denominator * call_atom("sqrt", inside)


def are_roots(values: Sequence[Scalar], p: Poly) -> bool:
    """Whether the values are all the roots of a polynomial, with the right repeats."""
    counts = Counter(x.fingerprint for x in values)
    distinct = {x.fingerprint: _with_radicals(x) for x in values}
    return len(values) == p.degree and not any(any(p.taylor(x, counts[name])) for name, x in distinct.items())


def _with_radicals(x: Scalar) -> Scalar:
    """The square roots of unknown sign as radicals, which know what their square is."""
    return x.replace({a: either_sqrt(a.args[0]) for a in x.atoms if a.is_call("sqrt")})
