"""Points in every open cell that some polynomials cut out of parameter space.

This is Collins's cylindrical algebraic decomposition (1975) for strict inequalities, which needs only rational sample
points (McCallum, Computer J. 36, 1993): eliminate the parameters one by one through leading coefficients,
discriminants and resultants, then choose values between roots.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, pairwise
from math import floor

from symctrl.exact.field import numeric
from symctrl.exact.field.atoms import Atom, Kind
from symctrl.exact.field.poly import Poly
from symctrl.exact.field.scalar import Scalar, scalar

Point = dict[Atom, Fraction]
Inequality = tuple[Scalar, frozenset[int]]

MAX_PARAMETERS, MAX_POLYNOMIALS, MAX_TERMS, MAX_VISITS = 5, 30, 60, 1500


class OutOfReach(Exception):
    """The decomposition would be too large, or the values are not algebraic in the parameters."""


def connected(values: Sequence[Scalar], inequalities: Sequence[Inequality]) -> list[Inequality]:
    """The inequalities that a chain of shared parameters ties to the values."""
    names = {name for value in values for name in value.parameters}
    while True:
        found = [entry for entry in inequalities if entry[0].parameters & names]
        wider = names.union(*(value.parameters for value, _ in found))
        if wider == names:
            return found
        names = wider


def samples(
    inequalities: Sequence[Inequality], others: Sequence[Scalar] = (), last: Atom | None = None
) -> Iterator[Point]:
    """Points that satisfy the inequalities strictly, one at least in each cell on which `others` keep their signs.

    >>> from symctrl.exact.field import parameter
    >>> from symctrl.exact.cases.cad import samples
    >>> from symctrl.exact.cases.facts import NEGATIVE, POSITIVE
    >>> a = parameter("a")
    >>> sorted(str(point[a.atom]) for point in samples([], [a**2 - 2]))
    ['-3', '0', '3']
    >>> list(samples([(a - 1, POSITIVE), (a**2 + parameter("b") ** 2 - 1, NEGATIVE)]))
    []
    """
    values = [*(value for value, _ in inequalities), *others]
    names = sorted({name for value in values for name in value.parameters})
    names.sort(key=lambda name: (name != last, max(value.degree(name) for value in values)))
    if len(names) > MAX_PARAMETERS:
        raise OutOfReach
    polynomials = _distinct([piece for value in values for piece in _boundary(value)])
    levels = []
    for name in names:
        level = [f for f in polynomials if name in f.atoms]
        polynomials = [f for f in polynomials if name not in f.atoms]
        levels.append((name, level))
        if name != names[-1]:
            if len(level) > MAX_POLYNOMIALS or any(f.size > MAX_TERMS or f.degree(name) > 8 for f in level):
                raise OutOfReach
            projected = [f.coefficients(name)[-1] for f in level]
            projected += [f.resultant(f.partial(name), name) for f in level if f.degree(name) > 1]
            projected += [f.resultant(g, name) for f, g in combinations(level, 2)]
            polynomials = _distinct([*polynomials, *projected])
    waiting: list[Point] = [{}]
    for _ in range(MAX_VISITS):
        if not waiting:
            return
        point = waiting.pop()
        if len(point) == len(levels):
            yield point
            continue
        name, level = levels[-1 - len(point)]
        for value in between([root for f in level for root in real_roots_at(f, name, point)]):
            longer = point | {name: value}
            ready = (
                entry for entry in inequalities if name in entry[0].parameters and entry[0].parameters <= longer.keys()
            )
            if all(sign_at(f, longer) in signs - {0} for f, signs in ready):
                waiting.append(longer)
    raise OutOfReach


def sign_at(value: Scalar, point: Point) -> int:
    if all(atom in point for atom in value.atoms):
        return numeric.sign_at(value.replace({atom: scalar(point[atom]) for atom in value.atoms}))
    return numeric.sign_at(value, point)


def real_roots_at(f: Scalar, name: Atom, point: Point) -> list[Fraction]:
    """Close rational approximations of the real roots in `name`, with the other parameters taken from the point."""
    p = Poly(f.replace({atom: scalar(value) for atom, value in point.items() if atom != name}).coefficients(name))
    if p.degree < 1:
        return []
    if p.degree == 1 and (root := -p[0] / p[1]).is_rational:
        return [root.rational]
    return [numeric.to_fraction(x) for x in numeric.roots(p.square_free().coefficients) if not x.imag]


def between(roots: Sequence[Fraction]) -> list[Fraction]:
    """A simple number in each gap between the roots, and one beyond each end."""
    if not roots:
        return [Fraction(1)]
    ordered = sorted(set(roots))
    found = [Fraction(floor(ordered[0]) - 1)]
    for low, high in pairwise(ordered):
        if high - low > max(abs(low), abs(high)) / 10**40:
            middle, denominator = (low + high) / 2, 1
            while abs(Fraction(round(middle * denominator), denominator) - middle) > (high - low) / 4:
                denominator *= 2
            found.append(Fraction(round(middle * denominator), denominator))
    return [*found, Fraction(floor(ordered[-1]) + 2)]


def _boundary(value: Scalar) -> list[Scalar]:
    """Polynomials in the parameters, off whose zeros the value keeps its sign."""
    for atom in sorted(value.atoms):
        if atom.leaves and atom.kind is not Kind.PARAMETER:
            if atom.kind is not Kind.RADICAL:
                raise OutOfReach
            return [*_boundary(value.norm(atom)), *_boundary(atom.args[0]), *_boundary(value.denominator)]
    return [value.numerator, value.denominator]


def _distinct(values: Sequence[Scalar]) -> list[Scalar]:
    if any(value.size > 20 * MAX_TERMS for value in values):
        raise OutOfReach
    return list(dict.fromkeys(f for value in values for f, _ in value.factors()[1] if f.parameters))
