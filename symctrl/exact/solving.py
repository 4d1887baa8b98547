"""The side of a case split on which one irreducible polynomial in the parameters vanishes."""

from __future__ import annotations

from dataclasses import replace
from math import prod

from symctrl.errors import Unsupported
from symctrl.exact import cells
from symctrl.exact.atoms import Atom, Kind
from symctrl.exact.factoring import factor
from symctrl.exact.facts import NONZERO, Fact
from symctrl.exact.functions import sqrt
from symctrl.exact.poly import Poly
from symctrl.exact.region import Region
from symctrl.exact.scalar import ONE, Scalar, from_atom
from symctrl.exact.spectrum import real_roots
from symctrl.exact.transcendental import circle_zeros, logarithmic

#: The budget on the size of a condition. Past it, a side is described but not worked out.
MAX_LINEAR_TERMS, MAX_CURVE_TERMS, MAX_CURVE_DEGREE, MAX_ROOT_DEGREE = 24, 10, 4, 10


def on_factor(region: Region, f: Scalar) -> list[Region]:
    """Disjoint regions that make up the part of `region` in which f = 0."""
    try:
        return _solved(region, f)
    except Unsupported:
        return [replace(region, unsolved=(f,))]


def _solved(region: Region, f: Scalar) -> list[Region]:
    functions = [atom for atom in f.atoms if atom.leaves and atom.kind is not Kind.PARAMETER]
    names = [name for name in sorted(f.parameters, reverse=True) if not any(name in atom.leaves for atom in functions)]
    linear = [name for name in names if f.degree(name) == 1]
    if not functions and len(names) == 1:
        if f.degree(names[0]) > MAX_ROOT_DEGREE and cells.real_roots_at(f, names[0], {}):
            raise Unsupported
        roots = real_roots(Poly(f.coefficients(names[0])))
        return [side for root in roots for side in _bound(region, {names[0]: root})]
    if linear and f.size <= MAX_LINEAR_TERMS:
        name = min(linear, key=lambda x: _simplicity(region, f.coefficients(x)[1]))
        rest, lead = f.coefficients(name)
        generic, special = region.split_zero([lead * lead.inverse().denominator])
        return _bound(generic, {name: -rest / lead}) + [
            side for part in special for side in part.where_zero([part.apply(f)])
        ]
    return _transcendental(region, f) if functions else _on_curve(region, f, names)


def _simplicity(region: Region, lead: Scalar) -> tuple[bool, int, int]:
    return not region.plainly_nonzero(lead), len(lead.atoms), lead.size


def _transcendental(region: Region, f: Scalar) -> list[Region]:
    """An equation between two exponentials, or one that fixes an angle."""
    if (plainer := logarithmic(f)) is not None:
        return region.where_zero([plainer])
    points = circle_zeros(f)
    bound = {name.args for name, _ in region.bindings if name.kind is Kind.SIN}
    if points is None or any(atom.args in bound for point in points for atom in point):
        raise Unsupported
    return [side for point in points for side in _bound(region, point)]


def _on_curve(region: Region, f: Scalar, names: list[Atom]) -> list[Region]:
    name = min(names, key=lambda x: (f.degree(x), _simplicity(region, f.coefficients(x)[-1])))
    if f.size > MAX_CURVE_TERMS or f.degree(name) > MAX_CURVE_DEGREE:
        raise Unsupported
    if region.glance(f) <= {0, 1} and all(n % 2 == 0 for _, powers in f.terms() for _, n in powers):
        return region.where_zero([prod((from_atom(atom) for atom, _ in powers), start=ONE) for _, powers in f.terms()])
    lead = f.coefficients(name)[-1]
    generic, special = region.split_zero([lead * lead.inverse().denominator])
    sides = [side for part in special for side in part.where_zero([part.apply(f)])]
    if len(branches := _branches(f, name, region)) > 1:
        rest: Region | None = generic
        for branch in branches:
            if rest is not None:
                sides += rest.where_zero([branch])
                rest = rest.noting(branch, NONZERO)
        return sides
    if has_real_point(generic, name, f) is False:
        # A simple real root would persist over an open cell, so only multiple roots are left.
        return generic.where_zero([f.resultant(f.partial(name), name), f], retry=False) + sides
    return [replace(generic, curve=(name, f)), *sides]


def _branches(f: Scalar, name: Atom, region: Region) -> list[Scalar]:
    """The factors that a polynomial gains from square roots: a^2 - 2 b^2 is two lines."""
    p = Poly(f.coefficients(name))
    known = [value for fact in region.facts for value in fact.values]
    surds = [from_atom(atom) for value in known for atom in value.atoms if atom.kind is Kind.SURD]
    if p.degree == 2:
        unit, factors = (p[1] ** 2 - 4 * p[0] * p[2]).factors()
        surds += [sqrt(unit)] if unit.rational > 0 and not any(count % 2 for _, count in factors) else []
    return [g(from_atom(name)).numerator for g, _ in factor(p, surds)]


def has_real_point(region: Region, name: Atom, f: Scalar) -> bool | None:
    """Whether f has a real root in `name` over some open cell of the region; None if that cannot be told."""
    inequalities = cells.connected([f], region.inequalities)
    lower = [entry for entry in inequalities if name not in entry[0].parameters]
    try:
        for point in cells.samples(lower, [f, *(value for value, _ in inequalities)], last=name):
            for root in cells.real_roots_at(f, name, point):
                if all(cells.sign_at(value, point | {name: root}) in signs for value, signs in inequalities):
                    return True
    except cells.OutOfReach:
        return None
    return None if any(0 in signs for _, signs in inequalities) else False


def _bound(region: Region, values: dict[Atom, Scalar]) -> list[Region]:
    """The region with values filled into its facts and bindings; nothing if a fact fails."""
    new = Region(tuple(values.items()))
    changed = []
    for fact in region.facts:
        try:
            filled = [value for value in map(new.apply, fact.values) if value or len(fact.values) == 1]
        except ZeroDivisionError:
            return []
        if len(filled) > 1:
            noted = (
                new
                if any(map(new.plainly_nonzero, filled))
                else new._with(Fact(tuple(x.numerator for x in filled), NONZERO, fact.origin))
            )
        elif not filled or (noted := new.noting(filled[0], fact.signs, fact.origin)) is None:  # type: ignore[assignment]
            return []
        new = noted
        if fact.is_inequality and not fact.value.parameters.isdisjoint(values):
            changed += filled
    earlier = tuple((name, new.apply(value)) for name, value in region.bindings)
    return replace(new, bindings=(*earlier, *new.bindings)).inhabited(changed)
