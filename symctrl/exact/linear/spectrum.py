"""The roots of a polynomial, one irreducible factor at a time and with no splitting field.

A sum over conjugate roots is a trace, as in Bronstein and Salvy's partial fractions (ISSAC 1993).
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations
from typing import Literal, TypeVar

from symctrl.errors import Unsupported
from symctrl.exact.field import numeric
from symctrl.exact.field.atoms import Atom, Kind
from symctrl.exact.field.decide import sign, split_on_zero
from symctrl.exact.field.factoring import factor
from symctrl.exact.field.functions import I, conjugate, either_sqrt, is_real, re, sqrt, with_plus_sign
from symctrl.exact.field.poly import Poly, lowest_terms
from symctrl.exact.field.scalar import Scalar, dot, from_atom, s
from symctrl.exact.linear.matrix import Matrix

Value = TypeVar("Value", Scalar, Matrix)
_place = partial(numeric.close_fraction, digits=30)


class NoExplicitRoots(Unsupported):
    """The roots of an irreducible `factor` are needed, and there is no exact way to write them."""

    def __init__(self, factor: Poly) -> None:
        super().__init__(factor)
        self.factor = factor


def entrywise(function: Callable[[Scalar], Scalar], value: Value) -> Value:
    return value.map(function) if isinstance(value, Matrix) else function(value)


@dataclass(frozen=True)
class Root:
    """One root that stands for all roots of `factor`: whatever is computed from `value` holds for each of them.

    `single`: the only root of a linear factor. `pair`: the root a + bj of a real quadratic, standing also for a - bj.
    `named`: an unnumbered root of an irreducible factor of higher degree.

    >>> from symctrl.exact.field import Poly, s
    >>> from symctrl.exact.linear import spectrum
    >>> from symctrl.notation.write.plain import text
    >>> (root,) = spectrum(Poly.of(s**3 + s + 1))
    >>> root.kind, len(root.each()), text(root.total(1 / (s - root.value)))
    ('named', 3, '(3*s**2 + 1)/(s**3 + s + 1)')
    """

    value: Scalar
    multiplicity: int
    factor: Poly
    kind: Literal["single", "pair", "named"]

    @classmethod
    def named(cls, atom: Atom) -> Root:
        return cls(from_atom(atom), 1, Poly(atom.relation), "named")

    def each(self) -> list[Scalar]:
        """The roots that this one stands for."""
        return self.at_each(self.value)

    def at_each(self, x: Value) -> list[Value]:
        """What a value that was computed from this root is at each of the roots, in the order of `each`."""
        if self.kind != "named":
            return [x] if self.kind == "single" else [x, entrywise(conjugate, x)]
        atom = self.value.atom
        if not all(map(_algebraic, atom.relation)):
            raise NoExplicitRoots(self.factor)
        roots = (from_atom(Atom(Kind.ROOT, relation=atom.relation, index=i)) for i in range(self.factor.degree))
        return [entrywise(partial(Scalar.replace, images={atom: root}), x) for root in roots]

    def total(self, x: Value) -> Value:
        """The sum of `at_each`, which is free of the root."""
        if self.kind != "named":
            return x if self.kind == "single" else entrywise(re, x) * 2
        return entrywise(lambda entry: trace(entry, self.value.atom), x)


def _algebraic(value: Scalar) -> bool:
    return all(atom.relation and all(map(_algebraic, atom.relation)) for atom in value.atoms)


def trace(x: Scalar, atom: Atom) -> Scalar:
    """The sum of x over all roots that an unnumbered root stands for."""
    parts = x.coefficients(atom)
    return dot(parts, Poly(atom.relation).power_sums(len(parts)))


def spectrum(p: Poly, over: Iterable[Scalar] = ()) -> list[Root]:
    """The roots, by falling real part. Cases are split where roots meet or turn complex.

    `over` lists the other values that the roots will meet. If any of them is complex, no root stands for its conjugate.

    >>> from symctrl.exact.field import Poly, parameter, s
    >>> from symctrl.exact.linear import listed, spectrum
    >>> from symctrl.exact.cases.conditions import describe
    >>> from symctrl.exact.cases.region import Region
    >>> from symctrl.exact.field.decide import Inquiry, asking
    >>> from symctrl.notation.write.plain import text
    >>> [(root.kind, text(root.value), root.multiplicity) for root in spectrum(Poly.of(s**2 * (s**2 + 2 * s + 5)))]
    [('single', '0', 2), ('pair', '-1 + 2*I', 1)]
    >>> with asking(Inquiry(Region())) as inquiry:
    ...     text(listed(spectrum(Poly.of(s**2 + 2 * s + parameter("k")))))
    '-1 + sqrt(1 - k), -1 - sqrt(1 - k)'
    >>> [text(describe([side])) for side in inquiry.sides]
    ['Eq(k, 1)', 'k > 1']
    """
    over = [value for value in over if not value.is_rational]
    split_on_zero(p.lead)
    real = all(map(is_real, (*p.coefficients, *over)))
    factors = factor(p, over)
    for f, _ in factors:
        if f.degree > 2 and not f.is_constant and not _biquadratic(f):
            raise NoExplicitRoots(f)
    split_on_common_root(combinations((f for f, _ in factors), 2))
    return sorted((root for f, count in factors for root in _roots(f, count, real)), key=_order)


def split_on_common_root(pairs: Iterable[tuple[Poly, Poly]]) -> None:
    """Leave to other cases the parameters at which the two polynomials of a pair share a root."""
    for f, g in pairs:
        if not (f.is_constant and g.is_constant):
            split_on_zero(f.resultant(g))


def eigenvalues(A: Matrix) -> list[Root]:
    return spectrum(A.charpoly(), [] if A.fast is not None else A.entries)


def roots(p: Poly) -> list[Scalar]:
    """Every root with its repeats, for a list in an answer. Roots of different factors may meet without a split."""
    split_on_zero(p.lead)
    real = all(map(is_real, p.coefficients))
    return listed(sorted((root for f, count in factor(p) for root in _roots(f, count, real)), key=_order))


def listed(found: Sequence[Root]) -> list[Scalar]:
    """A spectrum as a flat list with repeats."""
    return [value for root in found for value in root.each() for _ in range(root.multiplicity)]


def real_roots(p: Poly, over: Iterable[Scalar] = ()) -> list[Scalar]:
    """The distinct real roots of a real polynomial without parameters, rising."""
    found: list[Scalar] = []
    for f, _ in factor(p, over):
        count = 1 if f.degree == 1 else sum(not x.imag for x in numeric.roots(f.coefficients))
        for root in _roots(f, 1, True) if count else []:
            found += [] if root.kind == "pair" else root.each()[:count]
    return sorted(found, key=_place)


def rational_function(value: Scalar, var: Scalar = s) -> tuple[Poly, Poly]:
    """`lowest_terms`, splitting the case where the denominator loses degree."""
    split_on_zero(Poly.of(value.denominator, var).lead)
    return lowest_terms(value, var)


def _biquadratic(f: Poly) -> bool:
    return f.degree == 4 and not f[1] and not f[3]


def _roots(f: Poly, count: int, real: bool) -> list[Root]:
    def single(value: Scalar) -> Root:
        return Root(value, count, Poly([-value, 1], f.var), "single")

    if f.degree == 1:
        return [single(-f[0])]
    if f.degree == 2:
        centre = -f[1] / 2
        gap = centre**2 - f[0]
        if not is_real(gap):
            split_on_zero(gap)
            return [single(centre + sqrt(gap)), single(centre - sqrt(gap))]
        if sign(gap) > 0:
            offset = with_plus_sign(either_sqrt(gap))
            return [single(centre + offset), single(centre - offset)]
        offset = I * with_plus_sign(either_sqrt(-gap))
        return [Root(centre + offset, count, f, "pair")] if real else [single(centre + offset), single(centre - offset)]
    if _biquadratic(f) and all(map(is_real, f.coefficients)):
        gap = f[2] ** 2 / 4 - f[0]
        if sign(gap) > 0:
            halves = [Poly([f[2] / 2 + side * either_sqrt(gap), 0, 1], f.var) for side in (1, -1)]
        else:
            size = sqrt(f[0])
            halves = [Poly([size, side * either_sqrt(2 * size - f[2]), 1], f.var) for side in (1, -1)]
        return [root for half in halves for root in _roots(half, count, real)]
    if not f.is_constant:
        raise NoExplicitRoots(f)
    return [Root(from_atom(Atom(Kind.ROOT, relation=f.coefficients)), count, f, "named")]


def _order(root: Root) -> tuple[object, ...]:
    if root.kind == "named" or not root.value.is_constant:
        return (2 if root.kind == "named" else 1,)
    centre = re(root.value)
    return 0, _place(-centre), _place(((root.value - centre) * I) ** 2) if centre != root.value else 0
