"""Decimals of exact values, and the zero and sign tests that rest on them.

Decimals only ever show that a value is not zero. That it is zero takes a proof, or else the problem is refused.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, repeat
from math import lcm, prod
from operator import mul
from threading import get_ident
from typing import Any
from zlib import crc32

from symctrl.errors import Unsupported
from symctrl.exact.field.atoms import Atom, Kind
from symctrl.exact.field.backend import isolated_roots
from symctrl.exact.field.scalar import Scalar

Point = Mapping[Atom, Fraction]
PRECISIONS = (50, 250, 1500)
_GUARD = 25  # of the digits carried, so many are trusted to survive in a sum that has not cancelled


def context(digits: int) -> Any:
    """An mpmath context that no caller and no other thread shares, since mpmath changes its precision as it works."""
    return _context(digits, get_ident())


@lru_cache(maxsize=64)
def _context(digits: int, thread: int) -> Any:
    from mpmath import MPContext

    mp = MPContext()
    mp.dps = digits
    return mp


def _float(value: Fraction, mp: Any) -> Any:
    return mp.mpf(value.numerator) / value.denominator


def _powers(x: Any, most: int) -> Callable[[int], Any]:
    return x.__pow__ if most > 200 else list(accumulate(repeat(x, most), mul, initial=1)).__getitem__


def _sum(value: Scalar, digits: int, point: Point) -> tuple[Any, Any]:
    """The numerator's value, and the sum of its terms' sizes, which bounds the rounding error."""
    mp = context(digits)
    known = {atom: _atom(atom, digits, point) if atom.leaves else _constant(atom, digits) for atom in value.atoms}
    # By multiplying, since mpmath takes a complex power through log and exp.
    raised = {atom: _powers(x, value.degree(atom)) for atom, x in known.items()}
    terms = [prod((raised[atom](n) for atom, n in powers), start=_float(c, mp)) for c, powers in value.terms()]
    return mp.fsum(terms), mp.fsum(terms, absolute=True)


def _value(value: Scalar, digits: int, point: Point) -> Any:
    """For use inside a root or a function, which would pass off the noise of a cancellation as digits."""
    if value.bottom is not None:
        return _value(value.numerator, digits, point) / _value(value.denominator, digits, point)
    for extra in (0, *PRECISIONS):
        total, size = _sum(value, digits + extra, point)
        if abs(total) * 10 ** (extra + 10) >= size:
            break
    return total


@lru_cache(maxsize=1024)
def _constant(atom: Atom, digits: int) -> Any:
    return _atom(atom, digits, {})


def _atom(atom: Atom, digits: int, point: Point) -> Any:
    mp = context(digits)
    args = [_value(arg, digits, point) for arg in atom.args]
    match atom.kind:
        case Kind.VARIABLE | Kind.PARAMETER:
            return _float(point[atom], mp)
        case Kind.PI:
            return +mp.pi
        case Kind.IMAGINARY:
            return mp.mpc(0, 1)
        case Kind.SURD:
            return mp.sqrt(int(atom.unit))
        case Kind.RADICAL:
            return mp.root(args[0], len(atom.relation) - 1)
        case Kind.EXP | Kind.SIN | Kind.COS:
            return getattr(mp, atom.kind.name.lower())(args[0] * _float(atom.unit, mp))
        case Kind.CALL:
            return getattr(mp, "fabs" if atom.name == "abs" else atom.name)(*args)
    return roots(atom.relation, digits, point)[atom.index or 0]


def roots(coefficients: Sequence[Scalar], digits: int = 50, point: Point | None = None) -> list[Any]:
    """The roots of a square-free polynomial: the real ones rising, then the others by real part, lower one first."""
    leaves = {leaf for c in coefficients for leaf in c.leaves}
    return _roots(tuple(coefficients), digits, frozenset(at for at in (point or {}).items() if at[0] in leaves))


@lru_cache(maxsize=64)
def _roots(coefficients: tuple[Scalar, ...], digits: int, place: frozenset[tuple[Atom, Fraction]]) -> list[Any]:
    mp, point = context(digits), dict(place)
    rational = all(c.is_rational for c in coefficients)
    certified = isolated_roots([c.top for c in coefficients], mp.prec + 10) if rational else None
    if certified is not None:
        found = [mp.mpc(_float(x, mp), _float(y, mp)) if y else _float(x, mp) for x, y in certified]
    else:
        values = [_value(c, 2 * digits, point) for c in reversed(coefficients)]
        try:
            found = mp.polyroots(values, maxsteps=500 + digits, extraprec=4 * mp.prec)
        except mp.NoConvergence:
            raise Unsupported("the roots of a polynomial in this problem lie too close to be told apart") from None
        found = [x.real if abs(x.imag) <= abs(x) * mp.mpf(10) ** (10 - digits) else x for x in found]
    scale = mp.mpf(10) ** 30 / (max(map(abs, found), default=0) or 1)
    return sorted(
        found, key=lambda x: (1, mp.nint(x.real * scale), mp.nint(abs(x.imag) * scale), x.imag) if x.imag else (0, x)
    )


def _settled(value: Scalar, point: Point, extra: int = 0) -> Any:
    """A polynomial's value, or None if it is lost in rounding at every precision."""
    for digits in PRECISIONS:
        total, size = _sum(value, digits + extra, point)
        if abs(total) > size * context(digits).mpf(10) ** (_GUARD - digits):
            return total
    return None


def approximate(value: Scalar, digits: int = 15, point: Point | None = None) -> Any:
    """The value as an mpmath number, right to `digits` digits however its terms cancel.

    >>> from symctrl.exact.field import sqrt
    >>> from symctrl.exact.field.numeric import approximate
    >>> f"{float(approximate((sqrt(2) - 1) ** 200)):.6e}"  # two terms of 77 digits each
    '2.785242e-77'
    """
    extra = 50 * (digits // 20)
    top = _settled(value.numerator, point or {}, extra)
    if top is None:
        return context(50).zero
    bottom = 1 if value.bottom is None else _settled(value.denominator, point or {}, extra)
    if bottom is None:
        raise ZeroDivisionError
    result = top / bottom
    noise = abs(result) * context(50).mpf(10) ** -(digits + 5)
    return result.real if abs(result.imag) <= noise else result - result.real if abs(result.real) <= noise else result


def to_fraction(number: Any) -> Fraction:
    """A real mpmath number, exactly."""
    negative, mantissa, exponent, _ = number._mpf_
    return (-1 if negative else 1) * int(mantissa) * Fraction(2) ** int(exponent)


def close_fraction(value: Scalar, digits: int = 45) -> Fraction:
    """A real constant as a fraction that is right to `digits` digits, by which to sort it."""
    return value.rational if value.is_rational else to_fraction(approximate(value, digits).real)


def sample_point(value: Scalar, salt: int = 0) -> dict[Atom, Fraction]:
    """A repeatable point in general position, with coordinates between 0 and 1."""
    return {leaf: Fraction(crc32(f"{salt}{leaf.name}".encode()) % 7919 + 1000, 10007) for leaf in value.leaves}


def plainly_coprime(first: Sequence[Scalar], second: Sequence[Scalar]) -> bool:
    """Whether the Sylvester determinant of two polynomials stands clear of rounding at a point in general position."""
    mp, point = context(100), {leaf: x for c in (*first, *second) for leaf, x in sample_point(c).items()}
    a, b = ([mp.convert(approximate(c, 100, point)) for c in p] for p in (first, second))
    rows = [[0] * i + p + [0] * (len(q) - 2 - i) for p, q in ((a, b), (b, a)) for i in range(len(q) - 1)]
    return bool(abs(determinant(rows, mp)) > prod(mp.norm(row) for row in rows) * mp.mpf(10) ** -80)


def determinant(M: Any, mp: Any) -> Any:
    try:
        return mp.det(M)
    except TypeError:  # how mpmath 1.3 fails at a column without a pivot
        return mp.zero


def sign_at(value: Scalar, point: Point | None = None) -> int:
    """The sign of a real value that is constant, or is made so by `point`."""
    if value.is_rational:
        return int(value.top > 0) - int(value.top < 0)
    if not point and not value:
        return 0
    number = approximate(value, point=point).real
    return int(number > 0) - int(number < 0)


def vanishes(value: Scalar) -> bool:
    """Whether a normal form other than zero is zero all the same, through a relation that its ring does not know.

    >>> from fractions import Fraction
    >>> from symctrl.exact.field import sqrt
    >>> from symctrl.exact.field.numeric import vanishes
    >>> x = sqrt(2 + sqrt(2)) * sqrt(2 - sqrt(2)) - sqrt(2)
    >>> x.is_null, vanishes(x), vanishes(x + Fraction(1, 10**100))
    (False, True, False)
    """
    top = value.numerator
    if tangents := [atom for atom in top.atoms if atom.is_call("tan")]:
        from symctrl.exact.field.functions import cos, sin

        return not top.replace({atom: sin(atom.args[0]) / cos(atom.args[0]) for atom in tangents})
    if top.size == 1 and all(atom.kind not in (Kind.CALL, Kind.SIN, Kind.COS) for atom in top.atoms):
        return False
    for atom in top.atoms:
        if atom.kind in (Kind.VARIABLE, Kind.PARAMETER) and not any(
            atom in other.leaves for other in top.atoms - {atom}
        ):
            return not any(top.coefficients(atom))
    if top.is_constant:
        total, size = _sum(top, 50, {})
        if abs(total) > size * 1e-25:
            return False
        if (digits := _separation(top)) is not None:
            return bool(abs(_sum(top, 2 * digits + 50, {})[0]) < context(50).mpf(10) ** -digits)
    points = [sample_point(top, salt) for salt in range(2)]
    if any(atom.is_call("abs", "sign") for atom in top.atoms):
        points.append({leaf: -x if leaf.kind is Kind.VARIABLE else x for leaf, x in points[0].items()})
    if any(_settled(top, point) is not None for point in points):
        return False
    from symctrl.exact.field.powers import powers_cancel

    if powers_cancel(top):
        return True
    raise Unsupported("a value in this problem looks like zero, but that cannot be proved")


def _separation(value: Scalar) -> int | None:
    """Digits d such that an algebraic number is zero or exceeds 10^-d in size; None if it is not algebraic.

    Liouville's bound (1844): if q x is an algebraic integer of degree at most n whose conjugates are at most M in size,
    its norm is a whole number, so that x = 0 or |x| >= 1/(q M^(n - 1)).
    """
    mp = context(50)
    atoms = sorted(_closure(value), reverse=True)
    if not all(atom.relation and atom.relation[-1] == 1 for atom in atoms):
        return None
    sizes: dict[Atom, Any] = {}
    scales: dict[Atom, int] = {}

    def bounds(x: Scalar) -> tuple[Any, int]:
        size = mp.fsum(prod((sizes[a] ** n for a, n in powers), start=_float(abs(c), mp)) for c, powers in x.terms())
        return size, lcm(*(c.denominator for c, _ in x.terms())) * prod(scales[a] ** x.degree(a) for a in x.atoms)

    degree, seen = 1, list[tuple[int, str]]()
    for atom in atoms:
        parts = [bounds(c) for c in atom.relation[:-1]]
        sizes[atom], scales[atom] = 1 + max(size for size, _ in parts), prod({scale for _, scale in parts})
        degree *= len(parts) - (seen.count(atom.family) if atom.index is not None else 0)
        seen.append(atom.family)
    size, scale = bounds(value)
    digits = int(degree * mp.log10(max(size, 1) * scale)) + 10
    return -(-digits // 500) * 500 if digits < 20_000 else None


def _closure(value: Scalar) -> set[Atom]:
    return {found for atom in value.atoms for found in {atom}.union(*map(_closure, atom.relation))}
