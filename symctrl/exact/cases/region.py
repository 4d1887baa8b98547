"""Sets of parameter values: some parameters solved for, and facts about the others.

`Region.where_zero` and `on_factor` call each other: the one factors an equation, and the other solves one factor.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from math import prod

from symctrl.errors import Unsupported
from symctrl.exact.cases import cad
from symctrl.exact.cases.facts import (
    NONZERO,
    NULL,
    POSITIVE,
    Fact,
    Origin,
    Signs,
    by_lookup,
    by_terms,
    raised,
    real_parts,
    times,
)
from symctrl.exact.cases.transcendental import circle_signs, circle_zeros, logarithmic
from symctrl.exact.field.atoms import Atom, Kind
from symctrl.exact.field.decide import Inquiry, asking
from symctrl.exact.field.factoring import factor
from symctrl.exact.field.functions import PI, conjugate_atom, is_real, sqrt, substitute
from symctrl.exact.field.numeric import sign_at
from symctrl.exact.field.poly import Poly
from symctrl.exact.field.scalar import ONE, Scalar, from_atom, parameter
from symctrl.exact.linear.spectrum import real_roots


@dataclass(frozen=True, eq=False)
class Region:
    """The points at which the `bindings` and `facts` hold and `curve` and `unsolved` vanish.

    Bindings and facts are written in the parameters that are still free. On a `curve` (parameter, polynomial), values
    are computed modulo the polynomial. A region with `unsolved` equations can be described, but not computed in.

    >>> from symctrl.exact.field import parameter
    >>> from symctrl.exact.cases.conditions import describe
    >>> from symctrl.exact.cases.facts import NEGATIVE, POSITIVE
    >>> from symctrl.exact.cases.region import Region
    >>> from symctrl.notation.write.plain import text
    >>> a, b = parameter("a"), parameter("b")
    >>> generic, (hyperbola,) = Region().split_zero([a * b - 1])
    >>> text(describe([generic])), text(hyperbola.apply(a + b))
    ('Ne(a*b, 1)', '(a**2 + 1)/a')
    >>> _, (circle,) = Region().split_zero([a**2 + b**2 - 1])
    >>> circle.apply(a**4 - b**4) == circle.apply(a**2 - b**2)
    True
    >>> (right,) = Region().given(a - 1, POSITIVE)
    >>> sorted(right.glance(a**2 - a)), right.given(a**2 + b**2 - 1, NEGATIVE)
    ([1], [])
    """

    bindings: tuple[tuple[Atom, Scalar], ...] = ()
    facts: tuple[Fact, ...] = ()
    curve: tuple[Atom, Scalar] | None = None
    unsolved: tuple[Scalar, ...] = ()
    _glances: dict[Scalar, Signs] = field(default_factory=dict, init=False, repr=False)

    def __reduce__(self) -> tuple[type[Region], tuple[object, ...]]:
        return Region, (self.bindings, self.facts, self.curve, self.unsolved)

    @property
    def equations(self) -> int:
        return len(self.bindings) + (self.curve is not None) + len(self.unsolved)

    @property
    def assumed(self) -> tuple[Fact, ...]:
        """The facts that the problem gives, as against those that questions have added."""
        return tuple(fact for fact in self.facts if fact.origin is Origin.ASSUMED)

    @property
    def inequalities(self) -> list[cad.Inequality]:
        return [(fact.value, fact.signs) for fact in self.facts if fact.is_inequality]

    def apply(self, value: Scalar) -> Scalar:
        """What a value becomes here. Raises ZeroDivisionError if it is undefined, Undecided if it has no one form."""
        if value.is_constant or not self.equations:
            return value
        with asking(Inquiry(self, may_split=False)):
            value = substitute(self.released(value), dict(self.bindings))
            if self.curve:
                name, f = self.curve
                value = substitute(
                    value, {name: from_atom(Atom(Kind.BOUND, name.name, relation=tuple(f.coefficients(name))))}
                )
        return value

    @staticmethod
    def released(value: Scalar) -> Scalar:
        """The value, with a parameter that was bound to a curve written as a free one."""
        return value.replace({atom: parameter(atom.name) for atom in value.atoms if atom.kind is Kind.BOUND})

    # ---- what is known without splitting

    def glance(self, value: Scalar) -> Signs:
        """The signs that a real value may have, judged by the facts on its factors and by the signs of their terms."""
        if value.is_constant:
            return frozenset([sign_at(value)])
        if value not in self._glances:
            unit, factors = self.released(value).factors()
            signs = frozenset([sign_at(unit)])
            for f, count in factors:
                signs = times(signs, raised(self._factor_signs(f) - (NULL if count < 0 else frozenset()), count))
            self._glances[value] = signs
        return self._glances[value]

    def _factor_signs(self, f: Scalar) -> Signs:
        if f.is_constant:
            return frozenset([sign_at(f)])
        signs = by_lookup(f, self.facts) & by_terms(f, self.facts)
        if len(signs) > 1 and any(atom.args for atom in f.atoms):
            signs &= circle_signs(f) if (plainer := logarithmic(f)) is None else self.glance(plainer)
            if f.size == len(f.atoms) == 1 and f.atom.kind in (Kind.SIN, Kind.COS) and f == from_atom(f.atom):
                angle = f.atom.args[0] * f.atom.unit + (PI / 2 if f.atom.kind is Kind.COS else 0)
                signs &= POSITIVE if self.glance(angle) == self.glance(PI - angle) == POSITIVE else signs
        return signs

    def plainly_nonzero(self, value: Scalar) -> bool:
        return bool(value) and any(not part.parameters or not self.boundaries(part) for part in real_parts(value))

    def signs(self, value: Scalar) -> Signs:
        """The signs that a real value may have, by every means short of a split. Too many, but never too few."""
        signs = self.glance(value)
        if len(signs) > 1:
            signs = frozenset(
                x for x in signs if (self.given(value, frozenset([x])) if x else self.split_zero([value])[1])
            )
        return signs

    def boundaries(self, value: Scalar) -> list[Scalar]:
        """Irreducible polynomials among whose zeros lie those of a real part, without the ones known not to vanish."""
        found: list[Scalar] = []
        for f, _ in value.numerator.factors()[1]:
            if (plainer := logarithmic(f)) is not None:
                found += self.boundaries(plainer)
            elif f.parameters and 0 in self._factor_signs(self.released(f)):
                hidden = next((atom for atom in sorted(f.atoms) if _needs_norm(atom)), None)
                norm = f if hidden is None else f.norm(hidden)
                if not norm:
                    raise Unsupported("the roots in this problem are related in a way that cannot be followed")
                found += [f] if hidden is None else [g for part in real_parts(norm) for g in self.boundaries(part)]
        return sorted(dict.fromkeys(found), key=lambda f: (f.size, len(f.atoms), f.fingerprint))

    # ---- narrowing

    def noting(self, value: Scalar, signs: Signs, origin: Origin = Origin.CASE) -> Region | None:
        """The region with one more fact, or None if that is plainly false. The value is in the free parameters."""
        if value.is_constant:
            return self if (bool(value) if signs == NONZERO else is_real(value) and sign_at(value) in signs) else None
        if 0 in signs:
            value = value.numerator * value.denominator
            if not self.glance(value) & signs:
                return None
            return self._with(Fact((value / value.content,), times(signs, [1 if value.content > 0 else -1]), origin))
        unit, factors = value.factors()
        if any(logarithmic(f) for f, _ in factors):
            return self.noting(prod(((logarithmic(f) or f) ** n for f, n in factors), start=unit), signs, origin)
        region, side, undecided = self, sign_at(unit), []
        for f, count in factors:
            known = region._factor_signs(f)
            open_sign = count % 2 and known >= NONZERO and signs != NONZERO
            if not known - NULL:
                return None
            if 0 in known and count > 0:
                region = region._with(Fact((f,), NONZERO, Origin.IMPLIED if open_sign else origin))
            if open_sign:
                undecided.append(f)
            else:
                side *= max(known - NULL) ** (count % 2)
        signs = times(signs, [side])
        if not undecided:
            return region if 1 in signs else None
        rest = prod(undecided, start=ONE)
        known = by_lookup(rest, region.facts)  # a weak inequality would not imply that the factors are not zero
        return None if not known & signs else region if known <= signs else region._with(Fact((rest,), signs, origin))

    def _with(self, fact: Fact) -> Region:
        return replace(self, facts=(*self.facts, fact))

    def given(self, value: Scalar, signs: Signs, origin: Origin = Origin.CASE) -> list[Region]:
        """Disjoint regions that make up the part of this one in which a value has one of the signs."""
        if signs in (NULL, NONZERO) and not is_real(value):
            rest, sides = self.split_zero([value], origin)
            return sides if signs == NULL else [rest]
        if signs == NULL:
            return self.where_zero([value])
        region = self.noting(self.released(value), signs, origin)
        return [] if region is None else [region] if signs == NONZERO else region.inhabited([value])

    def inhabited(self, changed: Sequence[Scalar]) -> list[Region]:
        """Itself or, if the inequalities tied to the changed values leave no interior, what is left of its boundary."""
        inequalities = cad.connected(changed, self.inequalities)
        try:
            if not inequalities or next(cad.samples(inequalities), None) is not None:
                return [self]
        except cad.OutOfReach:
            return [self]
        weak = next((fact for fact in self.facts if 0 in fact.signs and (fact.value, fact.signs) in inequalities), None)
        if weak is None:
            return []
        rest = replace(self, facts=tuple(fact for fact in self.facts if fact is not weak))
        return [*rest.where_zero([weak.value]), *rest.given(weak.value, weak.signs - NULL)]

    def where_zero(self, values: Sequence[Scalar], retry: bool = True) -> list[Region]:
        """Disjoint regions that make up the part of this one in which real polynomials all vanish."""
        values = [value.numerator for value in values if value]
        if not values:
            return [self]
        if any(map(self.plainly_nonzero, values)):
            return []
        if self.unsolved or (self.curve and not retry):
            return [replace(self, unsolved=(*self.unsolved, *map(self.released, values)))]
        if self.curve:
            norms = [prod(self.boundaries(value), start=ONE) for value in values]
            return replace(self, curve=None).where_zero(
                [*norms, self.curve[1], *map(self.released, values)], retry=False
            )
        first, *rest = values
        if any(map(_needs_norm, first.atoms)):
            rest.append(first)  # its norm has more zeros than it has
        sides: list[Region] = []
        region: Region | None = self
        for f in self.boundaries(first):
            if region is not None:
                for side in on_factor(region, f):
                    try:
                        remaining = [side.apply(value) for value in rest]
                    except (Unsupported, ZeroDivisionError):
                        remaining = rest
                    if any(value is first for value in remaining):
                        sides.append(replace(side, unsolved=(*side.unsolved, *rest)))
                    else:
                        sides += side.where_zero(remaining, retry)
                region = region.noting(f, NONZERO)
        return sides

    # ---- the two questions

    def split_zero(self, values: Sequence[Scalar], origin: Origin = Origin.CASE) -> tuple[Region, list[Region]]:
        """The part in which the values are not all zero, and disjoint parts that hold every point where they are."""
        parts = list(dict.fromkeys(part / part.content for value in values for part in real_parts(value)))
        if any(map(self.plainly_nonzero, parts)):
            return self, []
        common = reduce(Scalar.gcd, parts)
        region, sides = self, []
        for f in self.boundaries(common):
            found = region.where_zero([f])
            if found and any(map(_needs_norm, common.atoms)) and all(side.keeps_nonzero(common) for side in found):
                continue
            sides += found
            region = region._with(Fact((f,), NONZERO, origin if found else Origin.IMPLIED))
        if len(parts) > 1:
            rest = list(dict.fromkeys(prod(region.boundaries(part.quotient(common)), start=ONE) for part in parts))
            rest.sort(key=lambda f: (f.size, len(f.atoms), f.fingerprint))
            known = any(set(fact.values) <= set(rest) for fact in region.facts if len(fact.values) > 1)
            if not known and (found := region.where_zero(rest)):
                sides += found
                region = region._with(Fact(tuple(rest), NONZERO, origin))
        return region, sides

    def keeps_nonzero(self, value: Scalar) -> bool:
        try:
            return self.plainly_nonzero(self.apply(value))
        except (Unsupported, ZeroDivisionError):
            return False

    def split_sign(self, value: Scalar) -> tuple[int, Region, list[Region]]:
        """For a real value that vanishes nowhere here: one sign, the part that has it, and the other parts."""
        signs = self.glance(value) - NULL
        if len(signs) == 1:
            return min(signs), self, []
        options = [(side, region) for side in (1, -1) for region in self.given(value, frozenset([side]))]
        if len(options) < 2:
            side = options[0][0] if options else 1
            return side, self.noting(self.released(value), frozenset([side]), Origin.IMPLIED) or self, []
        options.sort(key=lambda option: option[1].equations)
        return options[0][0], options[0][1], [region for _, region in options[1:]]


def _needs_norm(atom: Atom) -> bool:
    """Whether an atom has to be eliminated before a value that holds it can be solved for a real parameter."""
    if atom.kind is Kind.ROOT:
        return atom.index is None or conjugate_atom(atom) is not None
    return atom.kind in (Kind.RADICAL, Kind.BOUND) and bool(atom.leaves)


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
        if f.degree(names[0]) > MAX_ROOT_DEGREE and cad.real_roots_at(f, names[0], {}):
            raise Unsupported
        # Over the square roots that other parameters hold, or these roots would hide a relation with them.
        surds = [from_atom(atom) for _, x in region.bindings for atom in sorted(x.atoms) if atom.kind is Kind.SURD]
        roots = real_roots(Poly(f.coefficients(names[0])), surds)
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
    if all(c > 0 and all(n % 2 == 0 for _, n in powers) for c, powers in f.terms()):  # a sum of squares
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
    """Whether f has a real root in `name` over some open cell of the region; None if that cannot be told.

    >>> from symctrl.exact.field import parameter
    >>> a, b = parameter("a"), parameter("b")
    >>> [has_real_point(Region(), b.atom, a**2 + b**2 + c) for c in (-1, 1)]
    [True, False]
    """
    inequalities = cad.connected([f], region.inequalities)
    lower = [entry for entry in inequalities if name not in entry[0].parameters]
    try:
        for point in cad.samples(lower, [f, *(value for value, _ in inequalities)], last=name):
            for root in cad.real_roots_at(f, name, point):
                if all(cad.sign_at(value, point | {name: root}) in signs for value, signs in inequalities):
                    return True
    except cad.OutOfReach:
        return None
    return None if any(0 in signs for _, signs in inequalities) else False


def _bound(region: Region, values: dict[Atom, Scalar]) -> list[Region]:
    """The region with values filled into its facts and bindings; nothing if a fact fails."""
    new = Region(tuple(values.items()))
    changed = []
    # Implied facts are never written, so they come last: else they would take over part of the fact that implies them.
    for fact in sorted(region.facts, key=lambda fact: fact.origin is Origin.IMPLIED):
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
