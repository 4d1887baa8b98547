"""Irreducible factors of a polynomial over the field of its own coefficients."""

from __future__ import annotations

from collections.abc import Iterable

from symctrl.exact.field.atoms import Atom
from symctrl.exact.field.poly import Poly, X
from symctrl.exact.field.ring import ring_on
from symctrl.exact.field.scalar import ZERO, Scalar, from_atom


def factor(p: Poly, over: Iterable[Scalar] = ()) -> list[tuple[Poly, int]]:
    """Monic irreducible factors with their multiplicities, for generic parameters. `over` enlarges the field.

    >>> from symctrl.exact.field import Poly, factor, s, sqrt
    >>> from symctrl.notation.write.plain import text
    >>> [(text(f), count) for f, count in factor(Poly.of(2 * s**5 + 2 * s))]
    [('s', 1), ('s**4 + 1', 1)]
    >>> [text(f) for f, _ in factor(Poly.of(s**4 + 1), over=[sqrt(2)])]
    ['s**2 - sqrt(2)*s + 1', 's**2 + sqrt(2)*s + 1']
    """
    found = _rational_factors(p(X), p)
    algebraic = [atom for value in (*p.coefficients, *over) for atom in value.atoms if atom.relation]
    if algebraic:
        tower = [atom for atom in ring_on(algebraic).atoms if atom.relation]
        counts: list[tuple[Poly, int]] = []
        for rough, times in found:
            for piece in _trager(rough.square_free(), tower):
                count = times * multiplicity(piece, rough)
                before = sum(n for known, n in counts if known == piece)
                counts = [(known, n) for known, n in counts if known != piece] + [(piece, before + count)]
        found = counts
    return sorted(found, key=lambda pair: (pair[0].degree, _order(pair[0])))


def multiplicity(divisor: Poly, p: Poly) -> int:
    count = 0
    while p:
        p, remainder = divmod(p, divisor)
        if remainder:
            break
        count += 1
    return count


def _order(p: Poly) -> list[tuple[object, ...]]:
    return [(0, c.rational) if c.is_rational else (1, c.size, c.fingerprint) for c in reversed(p.coefficients)]


def _rational_factors(value: Scalar, like: Poly) -> list[tuple[Poly, int]]:
    return [
        (Poly(f.coefficients(X.atom), like.var).monic(), count)
        for f, count in value.numerator.factors()[1]
        if X.atom in f.atoms
    ]


def _trager(p: Poly, tower: list[Atom]) -> list[Poly]:
    """The factors of a square-free polynomial over algebraic atoms, by Trager's norm method (SYMSAC 1976).

    Shift it until its norm is square-free, and take gcds with the norm's factors. Atoms with a hidden relation may
    leave no such shift; the polynomial is then returned whole.
    """
    if p.degree < 2:
        return [p]
    for step in range(1, 7):
        shift = sum((from_atom(atom) * step**i for i, atom in enumerate(tower, 1)), ZERO)
        norm = p(X + shift)
        for atom in tower:
            norm = norm.norm(atom)
        pieces = _rational_factors(norm, p)
        if all(count == 1 for _, count in pieces):
            if len(pieces) == 1:
                break
            back = Poly([-shift, 1], p.var)
            return [common for piece, _ in pieces if (common := p.gcd(piece(back) % p)).degree > 0]
    return [p]
