"""What is known of the signs of polynomials in the parameters, and what follows from that at a glance."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum

from symctrl.exact.field.atoms import Atom, Kind
from symctrl.exact.field.functions import conjugate_atom
from symctrl.exact.field.numeric import sign_at
from symctrl.exact.field.scalar import Scalar, from_atom

Signs = frozenset[int]
ANY, NONZERO, NULL = frozenset({-1, 0, 1}), frozenset({-1, 1}), frozenset({0})
POSITIVE, NEGATIVE = frozenset({1}), frozenset({-1})


class Origin(Enum):
    ASSUMED = "assumed"  # by the problem, or because the data would be undefined
    CASE = "case"  # part of this case's condition
    IMPLIED = "implied"  # by the other facts; kept to save work


@dataclass(frozen=True)
class Fact:
    """One of the values has one of these signs. There are several values only in "not all of these are zero"."""

    values: tuple[Scalar, ...]
    signs: Signs
    origin: Origin = Origin.CASE

    @property
    def value(self) -> Scalar:
        return self.values[0]

    @property
    def is_inequality(self) -> bool:
        return self.signs not in (NONZERO, NULL)


def times(first: Signs, second: Iterable[int]) -> Signs:
    return frozenset(a * b for b in second for a in first)


def raised(signs: Signs, exponent: int) -> Signs:
    return signs if exponent % 2 else frozenset(map(abs, signs))


def plus(first: Signs, second: Signs) -> Signs:
    if any(a * b < 0 for a in first for b in second):
        return ANY
    return frozenset(a or b for a in first for b in second)


def by_lookup(f: Scalar, facts: Sequence[Fact]) -> Signs:
    """The signs left for a primitive polynomial by the facts about it, or about it plus a constant.

    >>> from symctrl.exact.field import parameter
    >>> from symctrl.exact.cases.facts import POSITIVE, Fact, by_lookup
    >>> a = parameter("a")
    >>> facts = [Fact((a - 2,), POSITIVE)]
    >>> sorted(by_lookup(a - 1, facts)), sorted(by_lookup(a - 3, facts))
    ([1], [-1, 0, 1])
    """
    signs = ANY
    for fact in facts:
        g = fact.value
        if len(fact.values) == 1 and g.atoms == f.atoms and abs(g.size - f.size) <= 1:
            ratio = next(f.terms())[0] / next(g.terms())[0]
            if (gap := f - g * ratio).is_constant:
                signs &= plus(times(fact.signs, [1 if ratio > 0 else -1]), frozenset([sign_at(gap)]))
    return signs


def by_terms(f: Scalar, facts: Sequence[Fact]) -> Signs:
    """The signs left for a polynomial by the signs of its terms."""
    if any(conjugate_atom(atom) is not None or (atom.kind is Kind.ROOT and atom.index is None) for atom in f.atoms):
        return ANY
    known = {atom: _atom_signs(atom, facts) for atom in f.atoms}
    total = NULL
    for coefficient, powers in f.terms():
        term = POSITIVE if coefficient > 0 else NEGATIVE
        for atom, exponent in powers:
            term = times(term, raised(known[atom], exponent))
        total = plus(total, term)
        if total == ANY:
            break
    return total


def _atom_signs(atom: Atom, facts: Sequence[Fact]) -> Signs:
    if atom.kind in (Kind.EXP, Kind.RADICAL, Kind.SURD, Kind.PI):
        return POSITIVE
    if not atom.leaves:
        return frozenset([sign_at(from_atom(atom))])
    signs = by_lookup(from_atom(atom), facts)
    return signs & NONZERO if atom.is_call("gamma") else signs


def real_parts(value: Scalar) -> list[Scalar]:
    """Polynomials free of variables and of the imaginary unit, which all vanish exactly where the value does.

    >>> from symctrl.exact.field import I, parameter, s
    >>> from symctrl.exact.cases.facts import real_parts
    >>> from symctrl.notation.write.plain import text
    >>> a, b = parameter("a"), parameter("b")
    >>> sorted(map(text, real_parts((a - 1) * s + b + I * a * b)))
    ['a - 1', 'a*b', 'b']
    """
    top = value.numerator
    for atom in sorted(top.atoms):
        if atom.kind is Kind.IMAGINARY or any(leaf.kind is Kind.VARIABLE for leaf in atom.leaves):
            return [part for c in top.coefficients(atom) if c for part in real_parts(c)]
    return [top]
