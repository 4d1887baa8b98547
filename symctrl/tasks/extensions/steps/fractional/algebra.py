"""Quotients of sums of real powers of s, as the transfer functions of fractional models are."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cmp_to_key
from typing import TypeAlias

from symctrl.derivation import InputError
from symctrl.derivation.working import Node, formula, total
from symctrl.exact.field import ONE, ZERO, Atom, Kind, Poly, Scalar, from_atom, is_real, s, sign, variable
from symctrl.exact.field.powers import collected, held, merged_roots, real_power, terms_in
from symctrl.exact.field.rationals import rational_gcd
from symctrl.exact.linear import Matrix, block, diag
from symctrl.exact.systems import Model

#: The coefficients of a sum of powers of s, by exponent.
Powers: TypeAlias = dict[Scalar, Scalar]
Pair: TypeAlias = tuple[Powers, Powers]
#: Common factors are sought in a polynomial in one power of s up to this degree.
MOST_DEGREE = 2000


def _gathered(terms: Iterable[tuple[Scalar, Scalar]]) -> Powers:
    merged = ((e, merged_roots(c)) for (e, _), c in collected(((e, ZERO), c) for e, c in terms).items())
    return {e: c for e, c in merged if c}


def rising(exponents: Iterable[Scalar]) -> list[Scalar]:
    def compared(a: Scalar, b: Scalar) -> int:
        return sign(a - b)

    return sorted(exponents, key=cmp_to_key(compared))


def written(powers: Powers) -> Node:
    terms = list(powers.items())
    if all(e.is_constant for e in powers):
        terms = [(e, powers[e]) for e in reversed(rising(powers))]
    return total(formula("{c} s^{e}", c=c, e=e) for e, c in terms)


def value_of(powers: Powers) -> Scalar:
    return sum((c * real_power(s, e) for e, c in powers.items()), ZERO)


def over(top: Scalar, bottom: Scalar) -> Scalar:
    """A denominator with roots of numbers is kept as it is, since it would swell if it were rationalized."""
    rooted = bottom.depends_on(s) and any(atom.relation for atom in bottom.atoms)
    return top / (held(bottom) if rooted else bottom)


def quotient(top: Powers, bottom: Powers) -> Scalar:
    return over(value_of(top), value_of(bottom))


def letters(orders: Sequence[Scalar]) -> list[Scalar]:
    """An indeterminate for each power of s, the same one for equal orders."""
    return [variable(f"_w{list(orders).index(q)}") for q in orders]


def cramer(model: Model, powers: Sequence[Scalar]) -> list[list[tuple[Scalar, Scalar]]]:
    """Each entry of C (diag(powers) - A)^-1 B + D as two polynomials in the powers, without a common factor."""
    pencil = diag(*powers) - model.A
    det = pencil.det()

    def entry(i: int, j: int) -> tuple[Scalar, Scalar]:
        top = block([[pencil, model.B[:, j]], [-model.C[i, :], model.D[[i], [j]]]]).det()
        common = top.gcd(det)
        if not any(leaf.kind is Kind.VARIABLE for leaf in common.leaves):
            return top, det
        return top.numerator.quotient(common) / top.denominator, det.numerator.quotient(common) / det.denominator

    return [[entry(i, j) for j in range(model.D.width)] for i in range(model.D.height)]


def _indeterminates(orders: Sequence[Scalar]) -> tuple[list[Scalar], dict[Atom, Scalar]]:
    """What stands for each s^q, and the exponent of s that each indeterminate has."""
    if orders and all(q.is_rational for q in orders):
        unit, w = rational_gcd([q.rational for q in orders]), variable("_w")
        if sum(q.rational for q in orders) / unit <= MOST_DEGREE:
            return [w ** int(q / unit) for q in orders], {w.atom: ONE * unit}
    return letters(orders), {w.atom: q for w, q in zip(letters(orders), orders, strict=True)}


def _in_s(p: Scalar, exponents: dict[Atom, Scalar]) -> Powers:
    terms = []
    for c, powers in p.terms():
        e, coefficient = ZERO, c / p.denominator
        for atom, n in powers:
            e += exponents.get(atom, ZERO) * n
            coefficient *= ONE if atom in exponents else from_atom(atom) ** n
        terms.append((e, coefficient))
    return _gathered(terms)


def determinant(A: Matrix, orders: Sequence[Scalar]) -> Powers:
    powers, exponents = _indeterminates(orders)
    return _in_s((diag(*powers) - A).det(), exponents)


def transfer_fractions(model: Model, orders: Sequence[Scalar]) -> list[list[Pair]]:
    powers, exponents = _indeterminates(orders)
    return [
        [(_in_s(top, exponents), _in_s(bottom, exponents)) for top, bottom in line] for line in cramer(model, powers)
    ]


def fraction_of(F: Scalar) -> Pair:
    """The numerator and the denominator, whose least exponent is 0."""
    try:
        sides = [terms_in(side, s) for side in (F.numerator, F.denominator)]
    except ValueError:
        sides = []
    if not sides or any(a for side in sides for _, a in side) or not is_real(F):
        raise InputError("F must be a quotient of sums of real powers of s, with real coefficients")
    top, bottom = (_gathered((e, c) for (e, _), c in side.items()) for side in sides)
    least = rising({*top, *bottom})[0]
    top, bottom = ({e - least: c for e, c in side.items()} for side in (top, bottom))
    rooted = any(atom.relation for atom in F.atoms) and len(bottom) > 1
    return _cancelled(top, bottom) if rooted and all(e.is_rational for e in (*top, *bottom)) else (top, bottom)


def _cancelled(top: Powers, bottom: Powers) -> Pair:
    """Undo the rationalizing of the denominator, which the reading of F has multiplied by its conjugates."""
    unit = rational_gcd([e.rational for e in (*top, *bottom)])
    degree = int(max(e.rational for e in (*top, *bottom)) / unit)
    if degree > MOST_DEGREE:
        return top, bottom
    p, q = (Poly(side.get(ONE * unit * k, ZERO) for k in range(degree + 1)) for side in (top, bottom))
    common = p.gcd(q)
    first, second = (_gathered((ONE * unit * k, c) for k, c in enumerate((x // common).coefficients)) for x in (p, q))
    return first, second


def same_fraction(first: Pair, second: Pair) -> bool:
    crossed = ((first[0], second[1], 1), (second[0], first[1], -1))
    return not _gathered((e + f, c * d * side) for a, b, side in crossed for e, c in a.items() for f, d in b.items())
