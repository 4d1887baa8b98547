"""Sets of parameter values: some parameters solved for, and facts about the others."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from math import prod

from symctrl.errors import Unsupported
from symctrl.exact import cells
from symctrl.exact.atoms import Atom, Kind
from symctrl.exact.decide import Inquiry, asking
from symctrl.exact.facts import (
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
from symctrl.exact.functions import PI, conjugate_atom, is_real, substitute
from symctrl.exact.numeric import sign_at
from symctrl.exact.scalar import ONE, Scalar, from_atom, parameter
from symctrl.exact.transcendental import circle_signs, logarithmic


@dataclass(frozen=True, eq=False)
class Region:
    """The points at which the `bindings` and `facts` hold and `curve` and `unsolved` vanish.

    Bindings and facts are written in the parameters that are still free. On a `curve` (parameter, polynomial), values
    are computed modulo the polynomial. A region with `unsolved` equations can be described, but not computed in.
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
    def inequalities(self) -> list[cells.Inequality]:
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
        known = by_lookup(rest, region.facts) - NULL
        return None if not known & signs else region if known <= signs else region._with(Fact((rest,), signs, origin))

    def _with(self, fact: Fact) -> Region:
        return replace(self, facts=(*self.facts, fact))

    def given(self, value: Scalar, signs: Signs, origin: Origin = Origin.CASE) -> list[Region]:
        """Disjoint regions that make up the part of this one in which a real value has one of the signs."""
        if signs == NULL:
            return self.where_zero([value])
        region = self.noting(self.released(value), signs, origin)
        return [] if region is None else [region] if signs == NONZERO else region.inhabited([value])

    def inhabited(self, changed: Sequence[Scalar]) -> list[Region]:
        """Itself or, if the inequalities tied to the changed values leave no interior, what is left of its boundary."""
        inequalities = cells.connected(changed, self.inequalities)
        try:
            if not inequalities or next(cells.samples(inequalities), None) is not None:
                return [self]
        except cells.OutOfReach:
            return [self]
        weak = next((fact for fact in self.facts if 0 in fact.signs and (fact.value, fact.signs) in inequalities), None)
        if weak is None:
            return []
        rest = replace(self, facts=tuple(fact for fact in self.facts if fact is not weak))
        return [*rest.where_zero([weak.value]), *rest.given(weak.value, weak.signs - NULL)]

    def where_zero(self, values: Sequence[Scalar], retry: bool = True) -> list[Region]:
        """Disjoint regions that make up the part of this one in which real polynomials all vanish."""
        from symctrl.exact.solving import on_factor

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
