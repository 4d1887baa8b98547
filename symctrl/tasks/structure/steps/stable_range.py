"""The values of the parameters for which a polynomial is stable. It is one condition, so no case is split."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import islice
from math import prod
from random import Random

from symctrl.derivation import Answer, Unsupported
from symctrl.derivation.working import formula, say, step, table
from symctrl.exact.cases import (
    ALWAYS,
    NEVER,
    AllOf,
    Comparison,
    Condition,
    Origin,
    Region,
    all_of,
    any_of,
    compare,
    comparisons,
    holds,
    restrict,
    solved,
)
from symctrl.exact.cases.cad import OutOfReach, between, samples
from symctrl.exact.field import (
    ONE,
    ZERO,
    Atom,
    I,
    Poly,
    Scalar,
    current,
    from_atom,
    im,
    numeric,
    re,
    scalar,
    sign,
    sqrt,
    substitute,
)
from symctrl.exact.linear import real_roots
from symctrl.exact.systems import root_counts, stability_conditions

Point = dict[Atom, Scalar]
MOST_SAMPLES = 60


def assumed() -> Condition:
    """All that is known of the parameters in this case."""
    region = current().region
    facts = (fact for fact in region.facts if fact.origin is not Origin.IMPLIED)
    fixed = (Comparison(from_atom(name), "=", value) for name, value in region.bindings)
    return all_of([*fixed, *(any_of(compare(x, fact.signs) for x in fact.values) for fact in facts)])


def _without_known_factors(x: Scalar, region: Region) -> Scalar:
    """A polynomial with the sign of x throughout the region."""
    unit, factors = x.factors()
    kept = [ONE if unit.rational > 0 else -ONE if unit else ZERO]
    for f, count in factors:
        signs = region.glance(f)
        kept.append(ONE * min(signs) ** abs(count) if len(signs) == 1 else f ** (2 - count % 2))
    return prod(kept, start=ONE)


def show_inequalities(values: list[Scalar]) -> Condition:
    """Go on with the last step: each value is to be positive, and is solved with the help of those before it."""
    region, rows, parts = current().region, [], []
    for x in dict.fromkeys(values):
        reduced = _without_known_factors(x, region)
        if x.is_constant and reduced == 1:
            continue
        condition = solved(Comparison(reduced, ">", ZERO))
        rows.append([formula("{x:factored} > 0", x=x), condition])
        parts.append(Comparison(reduced, ">", ZERO))
        narrower = restrict(region, Comparison(reduced, ">", ZERO))
        if not narrower:
            break
        region = narrower[0]
    if rows:
        later = ", each given those above it" if len(rows) > 1 else ""
        say(f"Solve the inequalities{later}:", table(rows, ['"inequality"', '"solution"']))
    return all_of(parts)


def _with_lower_degree(p: Poly, closed: Poly, discrete: bool) -> Condition:
    """Where leading coefficients vanish and the rest is stable. Those of a loop's numerator must vanish with them."""
    options: list[Condition] = []
    vanishing: list[Condition] = []
    for j in range(p.degree, 0, -1):
        vanishing += [Comparison(p[j], "=", ZERO), Comparison(closed[j], "=", ZERO)]
        if not restrict(current().region, all_of(vanishing)):
            break
        if p[j - 1]:
            values = stability_conditions(Poly(p.coefficients[:j]), discrete)
            positive = (Comparison(x, ">", ZERO) for x in values)
            options.append(all_of([*vanishing, Comparison(p[j - 1], "!=", ZERO), *positive]))
    return solved(any_of(options)) if options else NEVER


def stable_range(p: Poly, numerator: Poly, values: list[Scalar] | None, discrete: bool) -> Answer:
    """The answer, from values that are all positive exactly where p keeps its degree and is stable."""
    known = assumed()
    step("Stable range")
    condition = NEVER if values is None else all_of([Comparison(p.lead, "!=", ZERO), show_inequalities(values)])
    lower = _with_lower_degree(p, numerator, discrete)
    if lower != NEVER:
        say("Where ${lead} = 0$ the degree drops, and the same test applies to what is left.", lead=p.lead)
    when = solved(all_of([known, any_of([condition, lower])]))
    lead = "Under the assumptions, the polynomial is stable" if known != ALWAYS else "So the polynomial is stable"
    if when in (ALWAYS, NEVER):
        say(f"So the polynomial is stable for {'every' if when == ALWAYS else 'no'} value.")
    else:
        say(lead + " exactly for {when}.", when=when)
    return {"stable_when": when} | _critical(p, numerator, when, known, discrete)


def _names(p: Poly) -> list[Atom]:
    return sorted({name for c in p.coefficients for name in c.parameters})


def _at(p: Poly, point: Point) -> Poly:
    return Poly((substitute(c, point) for c in p.coefficients), p.var)


def _is_stable_at(p: Poly, numerator: Poly, point: Point, discrete: bool) -> bool:
    here = _at(p, point)
    return bool(here) and _at(numerator, point).degree <= here.degree == root_counts(here, discrete)[0]


def _critical(p: Poly, numerator: Poly, when: Condition, known: Condition, discrete: bool) -> Answer:
    name, *others = _names(p)
    bounds = [x for x in comparisons(when) if name in (x.left - x.right).parameters]
    if others or not all(x.left == from_atom(name) and x.right.is_constant for x in bounds):
        return {}
    ends = sorted(dict.fromkeys(x.right for x in bounds), key=numeric.close_fraction)
    own = all_of(x for x in (known.parts if isinstance(known, AllOf) else [known]) if _mentions_only(x, name))
    allowed = [x for x in ends if holds(own, partial(substitute, values={name: x}))]
    critical = [
        x
        for x in allowed
        if _at(p, {name: x}).degree < p.degree or not _is_stable_at(p, numerator, {name: x}, discrete)
    ]
    if discrete:
        return {"critical": critical}
    frequencies = [_least_frequency(_at(p, {name: x})) for x in critical]
    if critical:
        step("Critical values" if len(critical) > 1 else "Critical value")
    for x, w in zip(critical, frequencies, strict=True):
        what = (
            "has a lower degree: a root passes through infinity"
            if w is None
            else "has the roots $+- {root}$"
            if w
            else "has the root 0"
        )
        say(
            f"At ${{name}} = {{x}}$ the polynomial {{here:factored}} {what}.",
            name=from_atom(name),
            x=x,
            here=_at(p, {name: x}),
            root=I * (w or 0),
        )
    return {"critical": critical} | ({} if None in frequencies else {"frequencies": frequencies})


def _mentions_only(condition: Condition, name: Atom) -> bool:
    return all((x.left - x.right).parameters <= {name} for x in comparisons(condition))


def _least_frequency(p: Poly) -> Scalar | None:
    """The least w >= 0 with p(jw) = 0."""
    if not p[0]:
        return ZERO if p else None
    on_axis = [c * I**j for j, c in enumerate(p.coefficients)]
    common = Poly(map(re, on_axis)).gcd(Poly(map(im, on_axis)))
    squares = real_roots(Poly(common.coefficients[::2])) if common.degree else []
    return next((sqrt(x) for x in squares if sign(x) > 0), None)


def _test_points(p: Poly, when: Condition, discrete: bool) -> list[Point]:
    """Each end and a point in each gap, for one parameter; else a point in each cell, as far as there are few."""
    edges = [p.lead, *stability_conditions(p, discrete), *(x.left - x.right for x in comparisons(when))]
    edges = [side for x in edges for side in (x.numerator, x.denominator) if side.parameters]
    names = sorted({name for x in (*edges, *p.coefficients) for name in x.parameters})
    if len(names) == 1 and all(atom == names[0] or not atom.leaves for x in edges for atom in x.atoms):
        with suppress(Unsupported):
            ends = list(dict.fromkeys(root for x in edges for root in real_roots(Poly(x.coefficients(names[0])))))
            gaps = map(scalar, between([numeric.close_fraction(x) for x in ends]))
            own = [x.right for x in comparisons(when) if x.right.is_constant]
            return [{names[0]: x} for x in (*gaps, *own, *(x for x in ends if x.is_rational))]
    draw = Random(0)
    points = [{name: Fraction(draw.randint(-8, 24), 4) for name in names} for _ in range(MOST_SAMPLES)]
    if len(names) == 2:
        with suppress(OutOfReach):
            points += [dict.fromkeys(names, Fraction(1)) | x for x in islice(samples([], edges), MOST_SAMPLES)]
    return [{name: scalar(x) for name, x in point.items()} for point in points]


def agrees_with_counts(p: Poly, numerator: Poly, when: Condition, discrete: bool) -> bool:
    known = assumed()
    for point in _test_points(p, when, discrete):
        fill = partial(substitute, values=point)
        with suppress(ZeroDivisionError, Unsupported):
            if holds(when, fill) != (holds(known, fill) and _is_stable_at(p, numerator, point, discrete)):
                return False
    return True
