"""The polynomial ring on a few atoms, with their relations.

Each value lives in a ring of just the atoms that went into it. Two values meet in the union of their rings, which
merges related atoms: exp(-1) and exp(-1/2) become powers of one generator, sqrt(6) beside sqrt(2) becomes
sqrt(2) sqrt(3). That keeps normal forms unique with no field to declare in advance.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, lru_cache
from itertools import combinations
from math import gcd, isqrt
from typing import TYPE_CHECKING, Any

from symctrl.errors import Unsupported
from symctrl.exact.field.atoms import Atom, Kind
from symctrl.exact.field.backend import polynomial_context
from symctrl.exact.field.rationals import rational_gcd

if TYPE_CHECKING:
    from symctrl.exact.field.scalar import Scalar

#: How many times its common unit an exponent or an angle may be. Beyond it the polynomials grow without use.
MULTIPLES = {Kind.EXP: 10**5, Kind.SIN: 400, Kind.COS: 400}


class Ring:
    """Atoms are ordered so that each algebraic one leads its own relation; a remainder is then the normal form."""

    def __init__(self, atoms: tuple[Atom, ...]) -> None:
        self.atoms = atoms
        self.position = {atom: index for index, atom in enumerate(atoms)}
        self.context = polynomial_context(len(atoms))
        self.gens = self.context.gens()
        self.one = self.context.constant(1)
        self._images: dict[Ring, list[Any]] = {}
        self.algebraic = tuple(index for index, atom in enumerate(atoms) if atom.relation)

    @cached_property
    def relations(self) -> list[tuple[int, int, Any, Any]]:
        """For each algebraic atom: its position, its degree, its relation, and that relation's leading coefficient."""
        found = []
        for index in self.algebraic:
            coefficients = [self.lift(value) for value in self.atoms[index].relation]
            relation = sum((c * self.gens[index] ** j for j, c in enumerate(coefficients)), self.context.constant(0))
            found.append((index, len(coefficients) - 1, relation, coefficients[-1]))
        return found

    def lift(self, value: Scalar) -> Any:
        """The numerator of a value, as a polynomial of this ring."""
        return self.context.constant(value.top) if value.ring is None else self.embed(value.top, value.ring)

    def embed(self, poly: Any, source: Ring) -> Any:
        if source is self:
            return poly
        images = self._images.get(source)
        if images is None:
            if len(self._images) > 256:
                self._images.clear()
            images = self._images[source] = [self._image(atom) for atom in source.atoms]
        return poly.compose(*images, ctx=self.context)

    def _image(self, atom: Atom) -> Any:
        if atom in self.position:
            return self.gens[self.position[atom]]
        kin = [other for other in self.atoms if other.family == atom.family]
        if atom.kind is Kind.SURD:
            rest, image = int(atom.unit), self.one
            for other in kin:
                while rest % int(other.unit) == 0:
                    rest //= int(other.unit)
                    image = image * self.gens[self.position[other]]
            return image * isqrt(rest)
        if not kin or atom.kind not in MULTIPLES:
            return self.one  # the atom is absent from the values that are moved
        count = int(atom.unit / kin[0].unit)
        if count > MULTIPLES[atom.kind]:
            raise Unsupported("the exponents or angles in this problem have no usable common unit")
        if atom.kind is Kind.EXP:
            return self.gens[self.position[kin[0]]] ** count
        parts = {other.kind: self.gens[i] for i, other in enumerate(self.atoms) if other.family[1] == atom.family[1]}
        sine, cosine = parts[Kind.SIN], parts[Kind.COS]
        previous, current = (self.one * 0, sine) if atom.kind is Kind.SIN else (self.one, cosine)
        for _ in range(count - 1):
            previous, current = current, (cosine * current * 2 - previous) % (cosine**2 + sine**2 - 1)
        return current

    def reduce(self, poly: Any) -> tuple[Any, Any]:
        """The normal form of a polynomial modulo the relations, and the denominator (or None) that this took."""
        divisor = None
        for index, degree, relation, lead in self.relations:
            excess = int(poly.degrees()[index]) - degree + 1
            if excess > 0:
                if not lead.is_constant():
                    scale = lead**excess
                    poly, divisor = poly * scale, scale if divisor is None else divisor * scale
                poly = poly % relation
        return poly, divisor

    @cached_property
    def faithful(self) -> bool:
        return is_faithful(frozenset(self.atoms))


@lru_cache(maxsize=4096)
def _ring(atoms: tuple[Atom, ...]) -> Ring:
    constants = [atom for atom in atoms if atom.relation and not atom.leaves and atom.kind is not Kind.IMAGINARY]
    for atom in atoms if constants else ():
        if atom.kind is Kind.BOUND and _splits(atom, constants):
            raise Unsupported("its condition falls apart over the roots in this problem")
    return Ring(atoms)


def _splits(bound: Atom, constants: list[Atom]) -> bool:
    """Whether a curve factors once these numbers are allowed. Computing modulo it would then meet divisors of zero."""
    from symctrl.exact.field.factoring import factor
    from symctrl.exact.field.poly import Poly
    from symctrl.exact.field.scalar import from_atom

    return len(factor(Poly(bound.relation), map(from_atom, constants))) > 1


@lru_cache(maxsize=4096)
def union(first: Ring, second: Ring) -> Ring:
    return ring_on((*first.atoms, *second.atoms))


def ring_on(atoms: Iterable[Atom]) -> Ring:
    """The smallest ring in which all these atoms can be written.

    >>> from symctrl.exact.field import ONE, exp, sqrt
    >>> from symctrl.exact.field.ring import ring_on
    >>> from symctrl.exact.field.scalar import from_atom
    >>> from symctrl.notation.write.plain import text
    >>> ring = ring_on([*sqrt(2).atoms, *sqrt(6).atoms, *exp(ONE / 2).atoms, *exp(ONE / 3).atoms])
    >>> text([from_atom(atom) for atom in ring.atoms])
    'exp(1/6), sqrt(2), sqrt(3)'
    """
    closed: set[Atom] = set()
    waiting = list(atoms)
    while waiting:
        atom = waiting.pop()
        if atom not in closed:
            closed.add(atom)
            waiting += [inner for value in atom.relation for inner in value.atoms]
    merged = {atom for atom in closed if atom.kind not in MULTIPLES and atom.kind is not Kind.SURD}
    families: dict[tuple[int, str], list[Atom]] = {}
    for atom in closed - merged:
        name = atom.family[1]
        families.setdefault((Kind.SIN, name) if atom.kind is Kind.COS else atom.family, []).append(atom)
    for kin in families.values():
        merged.update(_merge(kin))
    return _ring(tuple(sorted(merged)))


def _merge(kin: list[Atom]) -> list[Atom]:
    from symctrl.exact.field.functions import angle_atoms, surd_atom

    units = {atom.unit for atom in kin}
    if len(units) == 1:
        return kin
    if kin[0].kind is Kind.SURD:
        return [surd_atom(base) for base in _coprime_base({int(unit) for unit in units}) if isqrt(base) ** 2 != base]
    unit = rational_gcd(units)
    if kin[0].kind is Kind.EXP:
        return [Atom(Kind.EXP, args=kin[0].args, unit=unit)]
    return list(angle_atoms(kin[0].args[0], unit))


def _coprime_base(numbers: set[int]) -> set[int]:
    for a, b in combinations(sorted(numbers), 2):
        if (common := gcd(a, b)) > 1:
            return _coprime_base((numbers - {a, b} | {common, a // common, b // common}) - {1})
    return numbers


@lru_cache(maxsize=4096)
def is_faithful(atoms: frozenset[Atom]) -> bool:
    """Whether no relation can hide among these atoms, so that only zero has the normal form zero.

    Exponentials and sines of distinct monomials are independent (Lindemann-Weierstrass; Ax, 1971; beside pi this is
    Schanuel's conjecture), and so are square roots of coprime radicands (Besicovitch, 1940). A root of an irreducible
    polynomial is safe beside the atoms of that polynomial alone.

    >>> from symctrl.exact.field import exp, sqrt
    >>> from symctrl.exact.field.ring import is_faithful
    >>> is_faithful((sqrt(2) + sqrt(3) + exp(1)).atoms)
    True
    >>> is_faithful((sqrt(2 + sqrt(2)) + sqrt(2 - sqrt(2))).atoms)  # their product is sqrt(2)
    False
    """
    radicands = []
    algebraic = {atom for atom in atoms if atom.relation}
    for atom in atoms:
        if atom.kind is Kind.CALL:
            return False
        if atom.kind in MULTIPLES:
            angle = atom.args[0]
            if angle.size > 1 + (angle.bottom is not None) or any(inner.kind > Kind.PARAMETER for inner in angle.atoms):
                return False
        elif atom.kind in (Kind.ROOT, Kind.BOUND):
            beside = {other for other in algebraic - {atom} if not (atom.kind is Kind.BOUND and not other.leaves)}
            if not beside <= {inner for value in atom.relation for inner in value.atoms}:
                return False
        elif atom.kind is Kind.RADICAL:
            radicand = atom.args[0]
            if len(atom.relation) > 3 or radicand.is_rational or any(inner.relation for inner in radicand.atoms):
                return False
            radicands.append(radicand)
        if atom.kind is Kind.COS:
            radicands.append(atom.relation[0])
    return all(a.gcd(b).is_rational for a, b in combinations(radicands, 2)) and all(
        count == 1 for radicand in radicands for _, count in radicand.factors()[1]
    )
