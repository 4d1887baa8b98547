"""Sets of eigenvalues that a real matrix must have together, and the real columns that stand for their eigenvectors."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations, count
from math import comb, lcm, prod
from typing import Any, Literal

from symctrl.errors import Unsupported
from symctrl.exact.field import numeric
from symctrl.exact.field.atoms import Atom, Kind
from symctrl.exact.field.factoring import factor
from symctrl.exact.field.functions import conjugate, im, is_real, looks_negative, re
from symctrl.exact.field.poly import Poly
from symctrl.exact.field.scalar import ONE, ZERO, Scalar, from_atom
from symctrl.exact.linear.matrix import Matrix
from symctrl.exact.linear.rank import primitive
from symctrl.exact.linear.spectrum import real_roots, spectrum
from symctrl.exact.walk import nonrational_scalars

#: The highest degree of the number field in which some roots of an irreducible polynomial are parted from the rest.
MOST_DEGREE = 35


@dataclass(frozen=True)
class Orbit:
    """Distinct values, closed under conjugation, whose eigenvectors all follow from one vector at `point`.

    A `single` is a real value and a `pair` is a +- bj. A `block` is several roots of `family`, an irreducible
    polynomial without parameters; its point is an unnumbered root, so that no splitting field is built.

    >>> from symctrl.exact.field import Poly, s
    >>> from symctrl.exact.systems.orbits import gathered, root_orbits
    >>> from symctrl.notation.write.plain import text
    >>> orbits = root_orbits(Poly.of(s**3 + s + 1))
    >>> [orbit.size for orbit in orbits]
    [1, 2]
    >>> (whole,) = gathered(orbits)
    >>> whole.kind, text(whole.polynomial)
    ('block', 's**3 + s + 1')
    """

    values: tuple[Scalar, ...] = field(compare=False)
    family: Poly | None = field(default=None, compare=False)
    key: frozenset[str] = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "key", frozenset(x.fingerprint for x in self.values))

    @property
    def size(self) -> int:
        return len(self.values)

    @cached_property
    def kind(self) -> Literal["single", "pair", "block"]:
        if self.size == 1:
            return "single"
        explicit = self.size == 2 and not _numbered(self.values[0]) and not is_real(self.values[0])
        return "pair" if explicit or self.family is None else "block"

    @property
    def is_partial(self) -> bool:
        """Whether the values are some roots of an irreducible polynomial, and not all."""
        return self.family is not None and self.size < self.family.degree

    @cached_property
    def point(self) -> Scalar:
        if self.kind == "block" and self.family:
            return from_atom(Atom(Kind.ROOT, relation=self.family.coefficients))
        return self.values[self.kind == "pair" and looks_negative(im(self.values[0]))]

    @cached_property
    def polynomial(self) -> Poly:
        """The monic real polynomial with these roots."""
        if self.kind != "block" or self.family is None:
            return Poly.with_roots(self.values)
        return _part(self.family, {x.atom.index for x in self.values}) if self.is_partial else self.family

    @cached_property
    def _remainders(self) -> Matrix:
        """Row j holds the j-th power of the point, modulo `polynomial`."""
        powers = (Poly([0] * j + [1]) % self.polynomial for j in range(len(self.point.atom.relation) - 1))
        return Matrix([power[j] for j in range(self.size)] for power in powers)

    def real_columns(self, M: Matrix) -> Matrix:
        """For each column that was computed at `point`, real columns that span it together with its conjugates."""
        if self.kind == "single":
            return M
        if self.kind == "pair":
            return Matrix(([part(x) for x in row for part in (re, im)] for row in M.rows), 2 * M.width)

        def parts(x: Scalar) -> list[Scalar]:
            found = x.coefficients(self.point.atom)
            return (Matrix([found]) * self._remainders[: len(found), :]).entries

        return Matrix(([part for x in row for part in parts(x)] for row in M.rows), self.size * M.width)


def _numbered(x: Scalar) -> bool:
    return len(x.atoms) == 1 and x.atom.kind is Kind.ROOT and x.atom.index is not None and x == from_atom(x.atom)


def has_named_roots(value: Any) -> bool:
    return any(atom.kind is Kind.ROOT for x in nonrational_scalars(value) for atom in x.atoms)


def tidy_vector(v: Matrix) -> Matrix:
    """The primitive multiple, or with named roots, where that may be huge, one with an entry 1."""
    unit = next((x for x in v.entries if x.is_rational and x), ONE)
    return v / unit if has_named_roots(v) else primitive(v)


def orbits_of(values: Iterable[Scalar], family: Poly | None = None) -> list[Orbit]:
    """Values that are closed under conjugation, as real ones and conjugate pairs, with repeats."""
    found, rest = [], list(values)
    while rest:
        x = rest.pop(0)
        members = (x,) if is_real(x) else (x, rest.pop(rest.index(conjugate(x))))
        found.append(Orbit(members, family or (Poly(x.atom.relation) if _numbered(x) else None)))
    return found


def root_orbits(p: Poly, over: Sequence[Scalar] = ()) -> dict[Orbit, int]:
    """The real roots and conjugate pairs of a real polynomial, with their multiplicities. `over` is real, too.

    >>> p = Poly([1, 0, 1]) * Poly([2, 1]) ** 3
    >>> sorted((orbit.size, times) for orbit, times in root_orbits(p).items())
    [(1, 3), (2, 1)]
    """
    if not p.is_constant:
        families = [(root, root.factor, root.multiplicity) for root in spectrum(p, over)]
    else:
        families = [(root, f, times) for f, times in factor(p, over) for root in spectrum(f, over)]
    return {
        orbit: times for root, f, times in families for orbit in orbits_of(root.each(), f if f.is_constant else None)
    }


def joined(uses: Mapping[Orbit, Hashable]) -> dict[Orbit, Orbit]:
    """The larger orbit that each one joins: roots of one family that are put to the same use go together."""
    groups: dict[Hashable, list[Orbit]] = {}
    for orbit, use in uses.items():
        groups.setdefault((orbit.family, use) if orbit.family else orbit, []).append(orbit)
    found: dict[Orbit, Orbit] = {}
    for group in groups.values():
        union = Orbit(tuple(x for orbit in group for x in orbit.values), group[0].family) if group[1:] else group[0]
        found |= {orbit: union if not union.is_partial or _numbered(union.values[0]) else orbit for orbit in group}
    return found


def gathered(times: Mapping[Orbit, int]) -> dict[Orbit, int]:
    """The same values as often, in the fewest orbits."""
    return {union: times[orbit] for orbit, union in joined(times).items()}


def polynomial_of(times: Mapping[Orbit, int]) -> Poly:
    return prod((orbit.polynomial**n for orbit, n in gathered(times).items()), start=Poly([1]))


def values_of(times: Mapping[Orbit, int]) -> list[Scalar]:
    return [x for orbit, n in times.items() for x in orbit.values * n]


def is_self_conjugate(values: Sequence[Scalar]) -> bool:
    return all(is_real(x) or values.count(x) == values.count(conjugate(x)) for x in values)


def has_roots(p: Poly, values: Sequence[Scalar]) -> bool:
    """Whether a monic polynomial has exactly these roots. Named roots are multiplied out in their smallest field."""
    if p.degree != len(values):
        return False
    real = has_named_roots(list(values)) and is_self_conjugate(values)
    return p == (polynomial_of(Counter(orbits_of(values))) if real else Poly.with_roots(values))


def _part(f: Poly, places: Collection[int | None]) -> Poly:
    """The real factor of an irreducible polynomial that has the roots with these numbers."""
    chosen = tuple(j for j in range(f.degree) if j in places)
    if 2 * len(chosen) > f.degree:
        return f // _part(f, set(range(f.degree)) - set(chosen))
    if len(chosen) == 1 or not all(c.is_rational for c in f.coefficients):
        return Poly.with_roots(from_atom(Atom(Kind.ROOT, relation=f.coefficients, index=j)) for j in chosen)
    if comb(f.degree, len(chosen)) <= MOST_DEGREE and not f % (g := _over_one_generator(f, chosen)):
        return g
    raise Unsupported(
        f"parting {len(chosen)} roots of an irreducible polynomial of degree {f.degree} from the others"
        " takes a number field that is too large to compute in exactly"
    )


def _over_one_generator(f: Poly, chosen: tuple[int, ...]) -> Poly:
    """The factor, written in a single algebraic number theta: the sum of its roots, if no other has that sum.

    With M the product of x - theta over all choices of as many roots, each coefficient c is N(theta)/M'(theta), where N
    sums c M(x)/(x - theta): a rational univariate representation (Rouillier, 1999). Once the roots are scaled to
    algebraic integers M and N are whole, so rounding finds them.
    """
    size, scale = len(chosen), lcm(*(c.rational.denominator for c in f.coefficients))
    choices = list(combinations(range(f.degree), size))
    largest = scale * (2 + int(max(map(abs, numeric.roots(f.coefficients)))))
    digits = 60 + (len(choices) + 1) * size * (len(str(largest)) + 2)
    mp = numeric.context(digits)
    roots = [x * scale for x in numeric.roots(f.coefficients, digits)]

    def expanded(values: Iterable[Any]) -> list[Any]:
        rising = [mp.one]
        for x in values:
            rising = [low - x * high for low, high in zip([0, *rising], [*rising, 0], strict=True)]
        return rising

    def rounded(rising: Iterable[Any]) -> Poly:
        return Poly(int(mp.nint(c.real)) for c in rising)

    mine = choices.index(chosen)
    for t in count():
        thetas = [sum(t**k * roots[j] ** (k + 1) for j in choice for k in range(size)) for choice in choices]
        if sum(abs(x - thetas[mine]) < 1e-20 for x in thetas) == 1:
            break
    M = rounded(expanded(thetas))
    theta = min(real_roots(M), key=lambda x: abs(numeric.approximate(x, 30) - thetas[mine]))
    factors = [expanded(roots[j] for j in choice) for choice in choices]
    others = [expanded(thetas[:i] + thetas[i + 1 :]) for i in range(len(choices))]
    slope: Scalar = M.derivative()(theta).inverse()

    def coefficient(j: int) -> Scalar:
        N = rounded(mp.fdot((g[j] for g in factors), column) for column in zip(*others, strict=True))
        return (N(theta) if N else ZERO) * slope / (ONE * scale) ** (size - j)

    return Poly([*map(coefficient, range(size)), ONE])
