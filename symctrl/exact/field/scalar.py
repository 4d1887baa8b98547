"""The one number type: a rational function of atoms, always in normal form."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cache, lru_cache
from math import prod
from typing import Any, TypeAlias

from symctrl.errors import Unsupported
from symctrl.exact.field.atoms import Atom, Kind
from symctrl.exact.field.backend import Rational, inverse_modulo
from symctrl.exact.field.rationals import fraction, rational_gcd
from symctrl.exact.field.ring import Ring, _ring, is_faithful, ring_on, union

Number: TypeAlias = "Scalar | int | Fraction"


class Scalar:
    """A rational number (`ring` is None), or `top`/`bottom` in lowest terms with no algebraic atom in `bottom`.

    Numbers, parameters, polynomials in s and transfer functions are all scalars. `bool(x)` and `==` ask whether a value
    is zero identically; whether it vanishes for some parameters is a question for `is_zero`.

    >>> from symctrl.exact.field import cos, parameter, s, sin, sqrt
    >>> from symctrl.notation.write.plain import text
    >>> a = parameter("a")
    >>> text((s**2 - a**2) / (s - a)), text(1 / (1 + sqrt(2)))
    ('s + a', '-1 + sqrt(2)')
    >>> bool(a - 1), sin(a) ** 2 + cos(a) ** 2 == 1
    (True, True)
    >>> F = (6 * s**2 - 6) / (s + a) ** 2
    >>> text(F.numerator.coefficients(s.atom)), F.content
    ('-6, 0, 6', Fraction(6, 1))
    >>> unit, factors = F.factors()
    >>> text(unit), sorted((text(f), count) for f, count in factors)
    ('6', [('s + 1', 1), ('s + a', -2), ('s - 1', 1)])
    """

    __slots__ = ("_atoms", "bottom", "ring", "top")
    _atoms: frozenset[Atom]

    def __init__(self, top: Any, ring: Ring | None = None, bottom: Any = None) -> None:
        self.top, self.ring, self.bottom = top, ring, bottom

    # ---- arithmetic

    def __add__(self, other: Number) -> Scalar:
        if not isinstance(other, Scalar):
            return self + scalar(other) if isinstance(other, int | Fraction) else NotImplemented
        if other.ring is None:
            if self.ring is None:
                return Scalar(self.top + other.top)
            shift = other.top if self.bottom is None else self.bottom * other.top
            return Scalar(self.top + shift, self.ring, self.bottom)
        if self.ring is None:
            return other + self
        ring, a, b, c, d = _meet(self, other)
        if b is None:
            return _cancelled(ring, a + c, None) if d is None else _cancelled(ring, a * d + c, d)
        if d is None:
            return _cancelled(ring, a + c * b, b)
        if b == d:
            return _cancelled(ring, a + c, b)
        common = b.gcd(d)
        b, d = b / common, d / common
        return _cancelled(ring, a * d + c * b, b * d * common)

    def __mul__(self, other: Number) -> Scalar:
        if not isinstance(other, Scalar):
            return self * scalar(other) if isinstance(other, int | Fraction) else NotImplemented
        if other.ring is None:
            if self.ring is None:
                return Scalar(self.top * other.top)
            return Scalar(self.top * other.top, self.ring, self.bottom) if other.top else ZERO
        if self.ring is None:
            return other * self
        ring, a, b, c, d = _meet(self, other)
        return normal(ring, a * c, d if b is None else b if d is None else b * d)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Scalar:
        return Scalar(-self.top, self.ring, self.bottom)

    def __sub__(self, other: Number) -> Scalar:
        return self + -other

    def __rsub__(self, other: Number) -> Scalar:
        return -self + other

    def __truediv__(self, other: Number) -> Scalar:
        return self * scalar(other).inverse()

    def __rtruediv__(self, other: Number) -> Scalar:
        return self.inverse() * other

    def __pow__(self, exponent: int) -> Scalar:
        if exponent < 0:
            return self.inverse() ** -exponent
        if self.ring is None:
            return Scalar(self.top**exponent)
        if self.ring.algebraic and exponent > 2:
            return (self * self) ** (exponent // 2) * (self if exponent % 2 else ONE)
        return normal(self.ring, self.top**exponent, None if self.bottom is None else self.bottom**exponent)

    def inverse(self) -> Scalar:
        if not self:
            raise ZeroDivisionError
        ring = self.ring
        if ring is None:
            return Scalar(1 / self.top)
        degrees = self.top.degrees()
        for index in ring.algebraic:
            if degrees[index] > 0:
                return self._inverse_modulo(ring.atoms[index])
        return _cancelled(ring, ring.one if self.bottom is None else self.bottom, self.top)

    def _inverse_modulo(self, atom: Atom) -> Scalar:
        x = from_atom(atom)
        if len(atom.relation) == 3:
            a, b = self.coefficients(atom)
            partner = a - b * (x + atom.relation[1] / atom.relation[2])
            if norm := self * partner:
                return partner / norm
            return 1 / (self + partner)  # a hidden relation makes the partner zero, and the sum is free of the atom
        from symctrl.exact.field.poly import Poly

        mine, relation = Poly(self.coefficients(atom)), Poly(atom.relation)
        if all(c.ring is None for c in (*mine.coefficients, *atom.relation)):
            found = inverse_modulo([c.top for c in mine.coefficients], [c.top for c in atom.relation])
            if found is not None:
                return Poly(map(Scalar, found))(x)
        common = mine.gcd(relation)  # not 1 only under a hidden relation; the atom is then a root of the cofactor
        return mine.inverse_modulo(relation // common)(x)

    # ---- comparison

    def __bool__(self) -> bool:
        if self.ring is None:
            return bool(self.top)
        if self.ring.faithful or is_faithful(self.atoms):
            return True
        from symctrl.exact.field.numeric import vanishes

        return not vanishes(self)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Scalar | int | Fraction):
            return NotImplemented
        other = scalar(other)
        if self.ring is other.ring and (self.ring is None or self.ring.faithful):
            alike = (self.bottom is None) == (other.bottom is None)
            return bool(alike and self.top == other.top and (self.bottom is None or self.bottom == other.bottom))
        return not self - other

    def __hash__(self) -> int:
        """Equal values hash alike, unless a hidden relation makes one rational or free of a symbol."""
        if self.ring is None:
            top, bottom = int(self.top.numerator), int(self.top.denominator)
            return hash(top) if bottom == 1 else hash((top, bottom))
        return hash(self.leaves)

    def __reduce__(self) -> tuple[Any, ...]:
        if self.ring is None:
            return scalar, (self.rational,)
        parts = [
            [(tuple(map(int, e)), fraction(c)) for e, c in p.terms()] for p in (self.top, self.bottom) if p is not None
        ]
        return _restore, (self.ring.atoms, parts)

    def __repr__(self) -> str:
        return f"Scalar({self.fingerprint})"

    @property
    def fingerprint(self) -> str:
        """Text that equal normal forms share, for ordering and for naming atoms."""
        if self.ring is None:
            return str(self.top)
        parts = (self,) if self.bottom is None else (self.numerator, self.denominator)
        return "/".join(
            "(" + "+".join(f"{c}" + "".join(f"*{a!r}^{n}" for a, n in powers) for c, powers in part.terms()) + ")"
            for part in parts
        )

    # ---- structure

    @property
    def is_rational(self) -> bool:
        return self.ring is None

    @property
    def is_integer(self) -> bool:
        return self.ring is None and self.top.denominator == 1

    @property
    def is_null(self) -> bool:
        """Whether the normal form is zero: a cheap test for skipping work, where `not x` is the decisive one."""
        return self.ring is None and not self.top

    @property
    def rational(self) -> Fraction:
        return fraction(self.top)

    def __int__(self) -> int:
        return int(self.rational)

    @property
    def size(self) -> int:
        """The number of terms."""
        return 1 if self.ring is None else len(self.top) + (0 if self.bottom is None else len(self.bottom))

    @property
    def atoms(self) -> frozenset[Atom]:
        if self.ring is None:
            return frozenset()
        if not hasattr(self, "_atoms"):
            degrees = self.top.degrees() if self.bottom is None else map(max, self.top.degrees(), self.bottom.degrees())
            self._atoms = frozenset(atom for atom, degree in zip(self.ring.atoms, degrees, strict=True) if degree > 0)
        return self._atoms

    @property
    def atom(self) -> Atom:
        """The atom that this value is."""
        (only,) = self.atoms
        return only

    @property
    def leaves(self) -> frozenset[Atom]:
        """The parameters and variables on which the value depends."""
        return frozenset(leaf for atom in self.atoms for leaf in atom.leaves)

    @property
    def parameters(self) -> frozenset[Atom]:
        return frozenset(leaf for leaf in self.leaves if leaf.kind is Kind.PARAMETER)

    @property
    def is_constant(self) -> bool:
        return self.ring is None or not self.leaves

    def depends_on(self, symbol: Scalar) -> bool:
        return symbol.atom in self.leaves

    @property
    def numerator(self) -> Scalar:
        """The top of the normal form. For lowest terms in s, see `lowest_terms`."""
        return self if self.ring is None or self.bottom is None else _cancelled(self.ring, self.top, None)

    @property
    def denominator(self) -> Scalar:
        return ONE if self.ring is None or self.bottom is None else Scalar(self.bottom, self.ring)

    def terms(self) -> Iterator[tuple[Fraction, list[tuple[Atom, int]]]]:
        """The numerator's terms: each a coefficient, and its atoms with their powers."""
        if self.ring is None:
            if self.top:
                yield self.rational, []
            return
        for powers, c in self.top.terms():
            yield fraction(c), [(atom, int(n)) for atom, n in zip(self.ring.atoms, powers, strict=True) if n]

    def degree(self, atom: Atom) -> int:
        """The numerator's degree in an atom."""
        index = self.ring.position.get(atom) if self.ring else None
        return 0 if index is None else int(self.top.degrees()[index])

    def coefficients(self, atom: Atom) -> list[Scalar]:
        """c0, c1, ... with value = c0 + c1 atom + ..., for an atom that the denominator lacks."""
        ring = self.ring
        if ring is None or atom not in ring.position:
            return [self]
        index = ring.position[atom]
        groups: list[dict[Any, Any]] = [{} for _ in range(self.degree(atom) + 1)]
        for powers, c in self.top.terms():
            groups[powers[index]][(*powers[:index], 0, *powers[index + 1 :])] = c
        if len(ring.atoms) == 1 and self.bottom is None:
            return [Scalar(group[(0,)]) if group else ZERO for group in groups]
        return [_cancelled(ring, ring.context.from_dict(group), self.bottom) for group in groups]

    @property
    def content(self) -> Fraction:
        """The rational that leaves the numerator whole and primitive, with a positive leading coefficient."""
        if self.ring is None:
            return self.rational
        values = self.top.coeffs()
        return rational_gcd(values) if values[0] > 0 else -rational_gcd(values)

    def factors(self) -> tuple[Scalar, list[tuple[Scalar, int]]]:
        """A rational, and primitive factors irreducible in the atoms. Those below the line count negatively."""
        if self.ring is None:
            return self, []
        unit, found = ONE, []
        for poly, side in ((self.top, 1), (self.bottom, -1)):
            if poly is not None:
                content, factors = poly.factor()
                unit *= Scalar(content) ** side
                for raw, count in factors:
                    factor = Scalar(raw, self.ring)
                    size = factor.content
                    unit *= size ** (side * int(count))
                    found.append((factor if size == 1 else factor / size, side * int(count)))
        return unit, found

    def gcd(self, other: Scalar) -> Scalar:
        """The monic greatest common divisor of the numerators, as polynomials in the atoms."""
        if self.ring is None or other.ring is None:
            rest = other if self.is_null else self if other.is_null else ONE
            return rest if rest.is_null else ONE if rest.ring is None else rest.gcd(rest)
        ring, a, _, c, _ = _meet(self, other)
        return _cancelled(ring, a.gcd(c), None)

    def quotient(self, divisor: Scalar) -> Scalar:
        """A polynomial divided by one of its factors, without the detour through an inverse."""
        if self.ring is None or divisor.ring is None:
            return self / divisor
        ring, a, _, c, _ = _meet(self, divisor)
        return _cancelled(ring, a / c, None)

    def resultant(self, other: Scalar, atom: Atom) -> Scalar:
        """The resultant of the numerators with respect to an atom that both contain."""
        ring, a, _, c, _ = _meet(self, other)
        return normal(ring, a.resultant(c, ring.position[atom]))

    def norm(self, atom: Atom) -> Scalar:
        """Up to a factor, the product of the numerator over all conjugates of an algebraic atom.

        >>> from symctrl.exact.field import s, sqrt
        >>> from symctrl.notation.write.plain import text
        >>> text((s - sqrt(2)).norm(sqrt(2).atom))
        's**2 - 2'
        """
        if self.ring is None or atom not in self.atoms:
            return self.numerator
        index = self.ring.position[atom]
        relation = next(entry[2] for entry in self.ring.relations if entry[0] == index)
        return normal(self.ring, self.top.resultant(relation, index))

    def partial(self, atom: Atom) -> Scalar:
        """The derivative in an atom, with all other atoms held fixed."""
        if self.ring is None or atom not in self.ring.position:
            return ZERO
        index, a, b = self.ring.position[atom], self.top, self.bottom
        if b is None:
            return normal(self.ring, a.derivative(index))
        return normal(self.ring, a.derivative(index) * b - a * b.derivative(index), b * b)

    def replace(self, images: Mapping[Atom, Scalar]) -> Scalar:
        """The value with some atoms replaced, without looking inside the others. See `substitute`."""
        changed = [atom for atom in self.atoms if atom in images]
        if self.ring is None or not changed:
            return self
        if self.bottom is not None:
            return self.numerator.replace(images) / self.denominator.replace(images)
        values = [
            images[atom] if atom in changed else from_atom(atom) if atom in self.atoms else ONE
            for atom in self.ring.atoms
        ]
        if all(value.bottom is None for value in values):
            ring = ring_on([atom for value in values if value.ring for atom in value.ring.atoms] or self.ring.atoms)
            return normal(ring, self.top.compose(*map(ring.lift, values), ctx=ring.context))
        total = ZERO
        for coefficient in reversed(self.coefficients(changed[0])):
            total = total * images[changed[0]] + coefficient.replace(images)
        return total


def scalar(value: Number) -> Scalar:
    if isinstance(value, Scalar):
        return value
    return Scalar(Rational(value) if isinstance(value, int) else Rational(value.numerator, value.denominator))


@lru_cache(maxsize=1024)
def from_atom(atom: Atom) -> Scalar:
    ring = ring_on([atom])
    if atom not in ring.position:
        raise Unsupported("this problem nests its roots and exponentials too deeply")
    return Scalar(ring.gens[ring.position[atom]], ring)


def monomial(powers: Iterable[tuple[Atom, int]], coefficient: Number = 1) -> Scalar:
    """The value of one of a scalar's `terms`."""
    return prod((from_atom(atom) ** n for atom, n in powers), start=scalar(coefficient))


def length(value: Scalar) -> int:
    """Roughly the number of characters that it takes to write."""
    if value.is_null:
        return 0
    tops = sum(2 + len(powers) + (c.numerator * c.denominator).bit_length() // 3 for c, powers in value.terms())
    return tops if value.bottom is None else tops + length(value.denominator)


def parameter(name: str) -> Scalar:
    """A real parameter, on whose values a solution may split."""
    return from_atom(Atom(Kind.PARAMETER, name))


@cache
def variable(name: str) -> Scalar:
    """An indeterminate, such as s or an unknown gain."""
    return from_atom(Atom(Kind.VARIABLE, name))


def normal(ring: Ring, top: Any, bottom: Any = None) -> Scalar:
    """The scalar top/bottom, for a bottom without algebraic atoms."""
    if ring.algebraic:
        top, divisor = ring.reduce(top)
        if divisor is not None:
            return _cancelled(ring, top, bottom) / normal(ring, divisor)
    return _cancelled(ring, top, bottom)


def dot(left: Iterable[Scalar], right: Iterable[Scalar]) -> Scalar:
    """The sum of products. Those that are polynomials of one ring are added up before they are normalised."""
    total, ring, raw = ZERO, None, 0
    for a, b in zip(left, right, strict=True):
        if a.is_null or b.is_null:
            continue
        own = a.ring or b.ring
        if own and a.bottom is None and b.bottom is None and (b.ring or own) is own and (ring or own) is own:
            ring, raw = own, a.top * b.top + raw
        else:
            total += a * b
    return total if ring is None else total + normal(ring, raw)


def _cancelled(ring: Ring, top: Any, bottom: Any) -> Scalar:
    if bottom is not None:
        common = top.gcd(bottom)
        if not common.is_one():
            top, bottom = top / common, bottom / common
        lead = bottom.leading_coefficient()
        if lead != 1:
            top, bottom = top / lead, bottom / lead
        if not bottom.is_one():
            return Scalar(top, ring, bottom)
    if top.is_constant():
        return ZERO if top.is_zero() else Scalar(top.leading_coefficient())
    return Scalar(top, ring)


def _meet(x: Scalar, y: Scalar) -> tuple[Ring, Any, Any, Any, Any]:
    """A ring that holds both values, and their tops and bottoms in it."""
    assert x.ring is not None and y.ring is not None
    if x.ring is y.ring:
        return x.ring, x.top, x.bottom, y.top, y.bottom
    ring = union(x.ring, y.ring)
    return (ring, *_moved(x, ring), *_moved(y, ring))


def _moved(value: Scalar, ring: Ring) -> tuple[Any, Any]:
    source = value.ring
    if source is ring or source is None:
        return value.top, value.bottom
    top = ring.embed(value.top, source)
    bottom = None if value.bottom is None else ring.embed(value.bottom, source)
    if ring.algebraic and not all(atom in ring.position for atom in source.atoms):
        moved = normal(ring, top) if bottom is None else normal(ring, top) / normal(ring, bottom)
        return ring.lift(moved), moved.bottom
    return top, bottom


def _restore(atoms: tuple[Atom, ...], parts: list[list[tuple[tuple[int, ...], Fraction]]]) -> Scalar:
    ring = _ring(atoms)
    top, *bottom = (
        ring.context.from_dict({e: Rational(c.numerator, c.denominator) for e, c in part}) for part in parts
    )
    return Scalar(top, ring, *bottom)


ZERO, ONE = scalar(0), scalar(1)
s, z = variable("s"), variable("z")
