"""Real powers: of positive numbers in one normal form, and of a variable in sums of c x^p e^(a x)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import floor, prod
from typing import TypeAlias

from symctrl.exact.field.atoms import Atom, Kind
from symctrl.exact.field.functions import HALF, I, call_atom, exp, is_real, power
from symctrl.exact.field.numeric import close_fraction, sign_at
from symctrl.exact.field.rationals import small_factors
from symctrl.exact.field.scalar import ONE, ZERO, Scalar, from_atom, monomial, scalar

#: The coefficient of x^p e^(a x), by (p, a).
Terms: TypeAlias = dict[tuple[Scalar, Scalar], Scalar]
#: A root of a higher degree does not keep its relation.
MOST_DEGREE = 120


def _is_held(atom: Atom) -> bool:
    return atom.is_call("power") and atom.args[1] == 1


def held(x: Scalar) -> Scalar:
    """The same value as one atom, which is not multiplied out, and not rationalized below a line."""
    return x if x.size == 1 and not any(atom.relation for atom in x.atoms) else call_atom("power", x, ONE)


def real_power(x: Scalar, exponent: Scalar) -> Scalar:
    """A power of a variable that is written as one, also if the exponent is negative or a symbol."""
    if not exponent.is_rational:
        return call_atom("power", x, exponent)
    return power(x, exponent) if exponent.rational >= 0 else 1 / power(x, -exponent)


@dataclass(frozen=True)
class Magnitude:
    """A positive number as a product of rational powers of primes and of other constants.

    >>> from fractions import Fraction
    >>> from symctrl.exact.field import scalar, sqrt
    >>> from symctrl.exact.field.powers import Magnitude
    >>> from symctrl.notation.write.plain import text
    >>> text((Magnitude.of(scalar(1000)) ** Fraction(1, 2) / Magnitude.of(sqrt(2))).value)
    '10*sqrt(5)'
    """

    exponents: Mapping[Scalar, Fraction]

    @classmethod
    def of(cls, x: Scalar) -> Magnitude:
        unit, factors = x.factors()
        found = cls({scalar(p): Fraction(n) for p, n in small_factors(abs(unit.rational)).items()})
        for f, count in factors:
            root = _as_root(f.atom) if f.size == 1 else None
            found *= (root or cls({-f if f.is_constant and sign_at(f) < 0 else f: Fraction(1)})) ** count
        return found

    def __mul__(self, other: Magnitude) -> Magnitude:
        both = {x: self.exponents.get(x, 0) + other.exponents.get(x, 0) for x in (*self.exponents, *other.exponents)}
        return Magnitude({x: Fraction(e) for x, e in both.items() if e})

    def __truediv__(self, other: Magnitude) -> Magnitude:
        return self * other**-1

    def __pow__(self, exponent: Fraction | int) -> Magnitude:
        return Magnitude({x: e * exponent for x, e in self.exponents.items() if exponent})

    @property
    def value(self) -> Scalar:
        """Bases with the same fractional exponent share a root."""
        bases: dict[Fraction, Scalar] = defaultdict(lambda: ONE)
        for x, e in self.exponents.items():
            bases[e - floor(e)] *= x
        roots = (
            power(x, e) if x.is_rational and e.denominator <= MOST_DEGREE else call_atom("power", x, scalar(e))
            for e, x in bases.items()
            if e
        )
        return prod((*(x ** floor(e) for x, e in self.exponents.items()), *roots), start=ONE)


def _as_root(atom: Atom) -> Magnitude | None:
    if atom.kind in (Kind.SURD, Kind.RADICAL) and atom.relation[0].is_rational:
        return Magnitude.of(-atom.relation[0]) ** Fraction(1, len(atom.relation) - 1)
    if atom.is_call("power") and all(x.is_rational for x in atom.args):
        return Magnitude.of(atom.args[0]) ** atom.args[1].rational
    return None


def merged_roots(x: Scalar) -> Scalar:
    """The value with the roots of numbers in each term merged: 10^(3/4) for sqrt(10) 10^(1/4)."""
    if not any(atom.kind is Kind.RADICAL or atom.is_call("power") for atom in x.atoms):
        return x
    terms = []
    for c, powers in x.terms():
        roots = [(_as_root(atom), atom, n) for atom, n in powers]
        size = prod((root**n for root, _, n in roots if root), start=Magnitude({}))
        terms.append(monomial(((atom, n) for root, atom, n in roots if not root), size.value * c))
    return sum(terms, ZERO) / x.denominator


def _as_power(atom: Atom) -> tuple[Scalar, Scalar] | None:
    """The base and the exponent, if the atom is a power of a function of the variables."""
    if atom.is_call("sqrt", "power") and not atom.args[0].is_constant:
        return atom.args[0], atom.args[1] if atom.name == "power" else HALF
    for log in (inside for inside in atom.args[0].atoms if inside.is_call("log")) if atom.kind is Kind.EXP else ():
        exponent = atom.args[0] * atom.unit / from_atom(log)
        if log.leaves and exponent.leaves.isdisjoint(log.leaves):
            return log.args[0], exponent
    return None


def _merged_term(powers: Iterable[tuple[Atom, int]]) -> Scalar:
    """Each base keeps one power, with the whole part of its exponent multiplied out."""
    exponents: dict[Scalar, Scalar] = defaultdict(lambda: ZERO)
    result = ONE
    for atom, n in powers:
        if (found := _as_power(atom)) is None:
            result *= from_atom(atom) ** n
            continue
        base, exponent = found
        unit, factors = base.factors()
        scale = prod((f**k for f, k in factors if f.is_constant and is_real(f)), start=unit)
        scale *= sign_at(scale)
        result *= ONE if scale == 1 else power(scale, exponent * n)
        exponents[base / scale] += exponent * n
    for base, e in exponents.items():
        whole = floor(sum(c for c, atoms in e.terms() if not atoms)) if e.denominator == 1 else 0
        result *= base**whole * (call_atom("power", base, e - whole) if e != whole else ONE)
    return result


def _merged_powers(x: Scalar) -> Scalar:
    """One form for t sqrt(t), sqrt(t)^3 and t^2/sqrt(t)."""
    if x.denominator.size > 1:
        return _merged_powers(x.numerator) / _merged_powers(x.denominator)
    ((unit, below),) = x.denominator.terms()
    inverse = [(atom, -n) for atom, n in below]
    return sum((_merged_term([*powers, *inverse]) * c / unit for c, powers in x.terms()), ZERO)


def _released(p: Scalar) -> Scalar:
    """A multiple of a polynomial in which nothing is held. It never divides, since roots would be rationalized."""
    while atom := max(filter(_is_held, p.atoms), default=None):
        top, bottom, parts = atom.args[0].numerator, atom.args[0].denominator, p.coefficients(atom)
        p = merged_roots(sum((c * top**k * bottom ** (len(parts) - 1 - k) for k, c in enumerate(parts)), ZERO))
    return p


def powers_cancel(p: Scalar) -> bool:
    """Whether the laws of exponents prove a polynomial in the atoms to be zero."""
    return not any(merged_roots(_merged_powers(_released(p)).numerator).terms())


def in_decimals(x: Scalar) -> Scalar:
    """A value with powers of variables in the form in which it is compared with a rounded one."""
    if not any(map(_as_power, x.atoms)):
        return x

    def rounded(y: Scalar) -> Scalar:
        numbers = (atom for atom in y.atoms if not atom.leaves and is_real(from_atom(atom)))
        images = {atom: scalar(close_fraction(from_atom(atom), 20)) for atom in numbers}
        return y.replace(images | {atom: rounded(atom.args[0]) for atom in y.atoms if _is_held(atom)})

    return rounded(_merged_powers(rounded(x)))


def collected(terms: Iterable[tuple[tuple[Scalar, Scalar], Scalar]]) -> Terms:
    found: Terms = defaultdict(lambda: ZERO)
    for key, c in terms:
        found[key] += c
    return {key: c for key, c in found.items() if c}


def _times(first: Terms, second: Terms) -> Terms:
    return collected(((p + q, a + b), c * d) for (p, a), c in first.items() for (q, b), d in second.items())


def _raised(terms: Terms, exponent: Scalar) -> Terms:
    if len(terms) == 1:
        (((p, a), c),) = terms.items()
        return {(p * exponent, a * exponent): ONE if c == 1 else power(c, exponent)}
    if not exponent.is_integer or int(exponent) < 1:
        raise ValueError("a power of a sum")
    return terms if exponent == 1 else _times(terms, _raised(terms, exponent - 1))


def terms_in(value: Scalar, x: Scalar) -> Terms:
    """A value as a sum of c x^p e^(a x), with complex a for sines and cosines. Raises ValueError if it is none.

    >>> from symctrl.exact.field import exp, sqrt
    >>> from symctrl.exact.signals import t
    >>> from symctrl.exact.field.powers import terms_in
    >>> from symctrl.notation.write.plain import text
    >>> terms = terms_in(3 * sqrt(t) * exp(-t) + t**2, t)
    >>> sorted(text([p, a, c]) for (p, a), c in terms.items())
    ['1/2, -1, 3', '2, 0, 1']
    """
    if not value.depends_on(x):
        return {(ZERO, ZERO): value} if value else {}
    found: list[tuple[tuple[Scalar, Scalar], Scalar]] = []
    for c, powers in value.terms():
        term = {(ZERO, ZERO): scalar(c)}
        for atom, n in powers:
            term = _times(term, _raised(_atom_terms(atom, x), scalar(n)))
        found += term.items()
    return _times(collected(found), _raised(terms_in(value.denominator, x), -ONE))


def _atom_terms(atom: Atom, x: Scalar) -> Terms:
    if x.atom not in atom.leaves or atom == x.atom:
        return {(ONE, ZERO): ONE} if atom == x.atom else {(ZERO, ZERO): from_atom(atom)}
    if (found := _as_power(atom)) and not found[1].depends_on(x):
        return _raised(terms_in(found[0], x), found[1])
    if atom.kind in (Kind.EXP, Kind.SIN, Kind.COS):
        inner = atom.args[0] * atom.unit
        if not (a := inner / x).depends_on(x):
            weight = HALF if atom.kind is Kind.COS else -I / 2
            waves = {(ZERO, I * a): weight, (ZERO, -I * a): weight if atom.kind is Kind.COS else -weight}
            return {(ZERO, a): ONE} if atom.kind is Kind.EXP else waves
    raise ValueError("neither a power nor an exponential")


def sum_of(terms: Terms, x: Scalar) -> Scalar:
    return sum((c * real_power(x, p) * exp(a * x) for (p, a), c in terms.items()), ZERO)
