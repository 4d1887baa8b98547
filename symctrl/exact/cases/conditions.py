"""Conditions on the parameters, as people write them, and the way between conditions and regions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations, groupby
from typing import TypeAlias

from symctrl.errors import Unsupported
from symctrl.exact.cases import cad
from symctrl.exact.cases.facts import ANY, NONZERO, NULL, Fact, Origin, Signs, times
from symctrl.exact.cases.region import Region
from symctrl.exact.field import numeric
from symctrl.exact.field.atoms import Atom, Kind
from symctrl.exact.field.decide import is_zero, sign
from symctrl.exact.field.functions import substitute
from symctrl.exact.field.poly import Poly
from symctrl.exact.field.scalar import ZERO, Scalar, from_atom, monomial, scalar
from symctrl.exact.linear.spectrum import real_roots

SIGNS: dict[str, Signs] = {
    "=": NULL,
    "!=": NONZERO,
    ">": frozenset({1}),
    "<": frozenset({-1}),
    ">=": frozenset({0, 1}),
    "<=": frozenset({-1, 0}),
}
MOST_REGIONS_WIDENED = 24  # the work grows with the square
OPERATORS = {signs: operator for operator, signs in SIGNS.items()}


@dataclass(frozen=True)
class Comparison:
    left: Scalar
    operator: str
    right: Scalar


@dataclass(frozen=True)
class AllOf:
    parts: tuple[Condition, ...]


@dataclass(frozen=True)
class AnyOf:
    parts: tuple[Condition, ...]


Condition: TypeAlias = Comparison | AllOf | AnyOf
ALWAYS, NEVER = AllOf(()), AnyOf(())


def all_of(parts: Iterable[Condition]) -> Condition:
    flat = tuple(dict.fromkeys(x for part in parts for x in (part.parts if isinstance(part, AllOf) else [part])))
    return NEVER if NEVER in flat else flat[0] if len(flat) == 1 else AllOf(flat)


def any_of(parts: Iterable[Condition]) -> Condition:
    flat = tuple(dict.fromkeys(x for part in parts for x in (part.parts if isinstance(part, AnyOf) else [part])))
    return ALWAYS if ALWAYS in flat else flat[0] if len(flat) == 1 else AnyOf(flat)


def negation(condition: Condition) -> Condition:
    if isinstance(condition, Comparison):
        return replace(condition, operator=OPERATORS[ANY - SIGNS[condition.operator]])
    return (any_of if isinstance(condition, AllOf) else all_of)(map(negation, condition.parts))


def comparisons(condition: Condition) -> list[Comparison]:
    return (
        [condition] if isinstance(condition, Comparison) else [x for part in condition.parts for x in comparisons(part)]
    )


def mentioned(condition: Condition) -> frozenset[Atom]:
    """The parameters that a condition speaks of."""
    return frozenset(name for x in comparisons(condition) for name in x.left.parameters | x.right.parameters)


def holds(condition: Condition, fill: Callable[[Scalar], Scalar] = lambda x: x) -> bool:
    """Whether a condition holds in the current case, which it splits if need be. `fill` maps its values first."""
    if isinstance(condition, Comparison):
        gap = fill(condition.left - condition.right)
        return (int(not is_zero(gap)) if condition.operator in ("=", "!=") else sign(gap)) in SIGNS[condition.operator]
    return (all if isinstance(condition, AllOf) else any)(holds(part, fill) for part in condition.parts)


def restrict(region: Region, condition: Condition, origin: Origin = Origin.CASE) -> list[Region]:
    """Disjoint regions that make up the part of a region in which a condition holds.

    >>> from symctrl.exact.field import ZERO, parameter
    >>> from symctrl.exact.cases.conditions import Comparison, restrict
    >>> from symctrl.exact.cases.region import Region
    >>> from symctrl.notation.write.plain import text
    >>> a = parameter("a")
    >>> (positive,) = restrict(Region(), Comparison(a, ">", ZERO))
    >>> [text(side.apply(a)) for side in restrict(positive, Comparison(a**3, "=", 2 * a))]
    ['sqrt(2)']
    """
    if isinstance(condition, Comparison):
        try:
            gap = region.apply(condition.left - condition.right)
        except ZeroDivisionError:
            return []
        defined = region.noting(gap.denominator, NONZERO, origin)
        return defined.given(gap, SIGNS[condition.operator], origin) if defined else []
    regions, found = [region], []
    for part in condition.parts:
        if isinstance(condition, AllOf):
            regions = [narrower for wider in regions for narrower in restrict(wider, part, origin)]
        else:
            found += [narrower for wider in regions for narrower in restrict(wider, part)]
            regions = [narrower for wider in regions for narrower in restrict(wider, negation(part))]
    return regions if isinstance(condition, AllOf) else found


def compare(f: Scalar, signs: Signs) -> Comparison:
    """A fact about a polynomial, with its terms on the side where they are positive: a = b, k < 6.

    >>> from symctrl.notation.write.plain import text
    >>> from symctrl.exact.cases import POSITIVE
    >>> from symctrl.exact.field import parameter
    >>> text(compare(12 - 2 * parameter("g"), POSITIVE))
    'g < 6'
    """
    if f.content < 0:
        f, signs = -f, times(signs, [-1])
    moving = [atom for atom in f.atoms if atom.leaves]
    if len(moving) == 1 and f.degree(moving[0]) == 1:
        rest, lead = f.coefficients(moving[0])
        return Comparison(from_atom(moving[0]), OPERATORS[times(signs, [numeric.sign_at(lead)])], -rest / lead)
    f /= f.content
    terms = [(c, monomial(powers, c)) for c, powers in f.terms()]
    right = (
        -sum((term for c, term in terms if c < 0 or term.is_constant), ZERO)
        if len(terms) <= (2 if len(moving) == 1 else 4)
        else ZERO
    )
    return Comparison(f + right, OPERATORS[signs], right)


def describe(group: Sequence[Region], others: Sequence[Region] = (), assumed: Sequence[Fact] = ()) -> Condition:
    """The condition for a union of regions, given that they and the `others` make up all that is `assumed`."""
    cubes = [_literals(region) for region in group]
    names = {name for cube in cubes for fact in cube for value in fact.values for name in value.parameters}
    if len(names) == 1 and (solved := _on_a_line(names.pop(), cubes, assumed)) is not None:
        return solved
    if len(group) > 1 and len(group) + len(others) <= MOST_REGIONS_WIDENED:
        cubes = _widened(group, cubes, others)
    return _union(_joined([_essential(cube, assumed) for cube in cubes]), assumed)


def _essential(cube: list[Fact], assumed: Sequence[Fact]) -> list[Fact]:
    """Without the facts that the others imply at a glance."""

    def pruned(fact: Fact) -> Fact:
        lone = {x.atom: ZERO for x in fact.values if x.size == 1 and x.atoms == x.parameters and len(x.atoms) == 1}
        rest = (
            x if x.size == 1 and x.atoms <= lone.keys() and len(x.atoms) == 1 else x.replace(lone) for x in fact.values
        )
        values = list(dict.fromkeys(x / x.content for x in rest if x))
        needed = [x for x in values if not any(y is not x and (x / y).bottom is None for y in values)]
        return fact if any(x.is_constant for x in needed) else replace(fact, values=tuple(needed or values))

    kept = list(dict.fromkeys(pruned(fact) if len(fact.values) > 1 else fact for fact in cube))
    for fact in list(kept):
        if any(x is not fact and x.signs <= fact.signs and set(x.values) <= set(fact.values) for x in kept):
            kept.remove(fact)
        elif fact.signs == NONZERO and len(fact.values) == 1 and fact.value.size > 1:
            others = [x for x in kept if x is not fact and x.signs != NULL]
            if 0 not in Region(facts=(*assumed, *others)).glance(fact.value):
                kept.remove(fact)
    return kept


def _joined(cubes: list[list[Fact]]) -> list[list[Fact]]:
    """Two cubes that differ only in the sign of one value are one."""
    for first, second in combinations(cubes, 2):
        mine, yours = [x for x in first if x not in second], [x for x in second if x not in first]
        if len(mine) == len(yours) == 1 and mine[0].values == yours[0].values and len(mine[0].values) == 1:
            both = replace(mine[0], signs=mine[0].signs | yours[0].signs)
            wider = [both if x is mine[0] else x for x in first if x is not mine[0] or both.signs != ANY]
            return _joined([wider if cube is first else cube for cube in cubes if cube is not second])
    return cubes


def _union(cubes: list[list[Fact]], assumed: Sequence[Fact]) -> Condition:
    """What all cubes share is said once."""
    common = [fact for fact in cubes[0] if all(fact in cube for cube in cubes)] if len(cubes) > 1 else []
    rest = [[fact for fact in cube if fact not in common] for cube in cubes]
    names = {name for cube in rest for fact in cube for value in fact.values for name in value.parameters}
    solved = _on_a_line(names.pop(), rest, assumed) if len(names) == 1 and common else None
    return all_of([_written(common, assumed), solved or any_of(_written(cube, assumed) for cube in rest)])


def _literals(region: Region) -> list[Fact]:
    equations = [(from_atom(name) - value).numerator for name, value in region.bindings]
    equations += [*([region.curve[1]] if region.curve else []), *region.unsolved]
    facts = [Fact((f,), NULL) for f in equations] + [fact for fact in region.facts if fact.origin is Origin.CASE]
    return [x if x.is_inequality else replace(x, values=tuple(f.numerator for f in x.values)) for x in facts]


def _widened(group: Sequence[Region], cubes: list[list[Fact]], others: Sequence[Region]) -> list[list[Fact]]:
    """Drop or weaken each literal that no other case needs, then drop the cubes that a wider one has taken in."""

    @cache
    def possible(value: Scalar, region: Region) -> Signs:
        try:
            here = region.apply(value)
            return NULL if any(f == here for f in region.unsolved) else region.signs(here)
        except (Unsupported, ZeroDivisionError):
            return ANY

    def fails(fact: Fact, region: Region) -> bool:
        return not any(possible(value, region) & fact.signs for value in fact.values)

    def covers(cube: list[Fact], region: Region) -> bool:
        return all(fact in region.facts or any(possible(x, region) <= fact.signs for x in fact.values) for fact in cube)

    kept: list[list[Fact]] = []
    for region, cube in zip(group, cubes, strict=True):
        if any(covers(wider, region) for wider in kept):
            continue
        for fact in list(cube):
            weaker = [[replace(fact, signs=fact.signs | NULL)]] if fact.is_inequality else []
            for stand_in in [[], *weaker]:
                trial = [x for old in cube for x in (stand_in if old is fact else [old])]
                if all(any(fails(x, other) for x in trial) for other in others):
                    cube = trial
                    break
        kept.append(cube)
    return kept


def _written(cube: list[Fact], assumed: Sequence[Fact]) -> Condition:
    def alone(fact: Fact) -> Atom | None:
        names = fact.value.parameters
        return min(names) if len(names) == 1 and len(fact.values) == 1 and fact.signs != NULL else None

    parts: list[Condition] = [compare(fact.value, NULL) for fact in cube if fact.signs == NULL]
    rest = [fact for fact in cube if fact.signs != NULL]
    for name in dict.fromkeys(filter(None, map(alone, rest))):
        if (solved := _on_a_line(name, [[fact for fact in rest if alone(fact) == name]], assumed)) is not None:
            parts.append(solved)
            rest = [fact for fact in rest if alone(fact) != name]
    return all_of([*parts, *(any_of(compare(value, fact.signs) for value in fact.values) for fact in rest)])


def _on_a_line(name: Atom, cubes: list[list[Fact]], assumed: Sequence[Fact]) -> Condition | None:
    """A condition on one parameter, solved into intervals and points. None if it is not polynomial."""
    limits = [
        fact for fact in assumed if all(value.parameters == {name} and _polynomial(value) for value in fact.values)
    ]
    values = [value for facts in (*cubes, limits) for fact in facts for value in fact.values]
    factors = dict.fromkeys(f for value in values for f, _ in value.factors()[1] if f.parameters)
    if not all(map(_polynomial, values)) or any(f.degree(name) > 10 for f in factors):
        return None
    try:
        found = [root for f in factors for root in real_roots(Poly(f.coefficients(name)))]
    except Unsupported:
        return None
    places = {root: numeric.close_fraction(root) for root in found}
    ends = sorted(places, key=places.__getitem__)
    gaps = [scalar(x) for x in cad.between([places[end] for end in ends])]
    if len(gaps) != len(ends) + 1:
        return None
    points = [gaps[0], *(point for pair in zip(ends, gaps[1:], strict=True) for point in pair)]

    def true(facts: Sequence[Fact], point: Scalar) -> bool:
        return all(
            any(numeric.sign_at(substitute(x, {name: point})) in fact.signs for x in fact.values) for fact in facts
        )

    inside = [any(true(cube, point) for cube in cubes) if true(limits, point) else None for point in points]
    return _intervals(from_atom(name), points, inside)


def _polynomial(value: Scalar) -> bool:
    return all(atom.kind is Kind.PARAMETER or not atom.leaves for atom in value.atoms)


def _intervals(x: Scalar, points: list[Scalar], inside: list[bool | None]) -> Condition:
    """Even places are gaps and odd ones ends. None marks a place that the assumptions exclude."""
    if False not in inside[::2]:
        return all_of(Comparison(x, "!=", point) for point, held in zip(points, inside, strict=True) if held is False)
    runs: list[Condition] = []
    for held, members in groupby(range(len(points)), key=inside.__getitem__):
        run = list(members)
        first, last = run[0], run[-1]
        if held and first == last and first % 2:
            runs.append(Comparison(x, "=", points[first]))
        elif held:
            low = [Comparison(x, ">=" if first % 2 else ">", points[first - 1 + first % 2])] if first else []
            high = (
                [Comparison(x, "<=" if last % 2 else "<", points[last + 1 - last % 2])]
                if last < len(points) - 1
                else []
            )
            runs.append(all_of([*low, *high]))
    return any_of(runs)


def solved(condition: Condition) -> Condition:
    """The same condition, tidied: in one parameter, as intervals and points.

    >>> from symctrl.exact.field import ZERO, parameter
    >>> from symctrl.exact.cases.conditions import Comparison, solved
    >>> from symctrl.notation.write.plain import text
    >>> k = parameter("k")
    >>> text(solved(Comparison((k - 1) / (k + 2), ">=", ZERO)))
    '(k < -2) | (k >= 1)'
    """
    inside, outside = restrict(Region(), condition), restrict(Region(), negation(condition))
    return describe(inside, outside) if inside else NEVER
