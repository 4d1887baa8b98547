"""Matrices, with a common factor in front where that makes them easier to read."""

from __future__ import annotations

from fractions import Fraction as Rational
from functools import reduce
from math import lcm

from symctrl.exact.field import ONE, ZERO, Scalar
from symctrl.exact.field.rationals import rational_gcd
from symctrl.exact.linear import Matrix, common_denominator
from symctrl.notation.tree import DOTS, Grid, Node
from symctrl.notation.write.constructors import multiply
from symctrl.notation.write.context import Writing
from symctrl.notation.write.scalar import write_scalar

MOST_ROWS_READ = 12


def write_matrix(M: Matrix, w: Writing, form: str = "") -> Node:
    """Any form but the default keeps the entries whole, and is passed on to them."""
    if M.shape == (1, 1) and not w.for_machines:
        return write_scalar(M[0, 0], w, form)
    front = ONE if form or w.for_machines else _common_factor(M, w)
    if front != 1:
        return multiply(write_scalar(front, w, "factored"), write_matrix(M / front, w, "entries"))
    if w.abridging and min(M.shape) > MOST_ROWS_READ:
        w.shortened = True
        first, second, last = (
            (*(write_scalar(row[j], w, form) for j in (0, 1)), DOTS, write_scalar(row[-1], w, form))
            for row in (*M.rows[:2], M.rows[-1])
        )
        return Grid((first, second, (DOTS,) * 4, last))
    return Grid(tuple(tuple(write_scalar(x, w, form) for x in row) for row in M.rows) if M.width else ())


def _common_factor(M: Matrix, w: Writing) -> Scalar:
    entries = [x for x in M.entries if not x.is_null]
    if len(entries) < 2:
        return ONE
    below = common_denominator(entries)
    if below != 1:
        if any(atom.relation or atom.args for x in entries for atom in x.atoms):
            return ONE
        cleared = [x * below for x in entries]
        fractions = sum(x.bottom is not None for x in entries)
        if 3 * fractions <= 2 * len(entries) or sum(x.size for x in cleared) > sum(x.size for x in entries):
            return ONE
        alike = sum(x.denominator == below for x in entries)
        if 2 * alike < len(entries) and below.leaves == below.parameters:
            return ONE
        above = reduce(Scalar.gcd, cleared, ZERO)
        return above / below * (1 if w.in_decimals else _content([x.quotient(above) for x in cleared]))
    denominators = [x.content.denominator for x in entries if x.content.denominator > 1]
    if w.in_decimals or len(denominators) < max(2, len(entries) / 2) or lcm(*denominators) > 4 * max(denominators):
        return ONE
    return ONE * _content(entries)


def _content(values: list[Scalar]) -> Rational:
    """The rational that leaves whole numbers without a common divisor; negative if every value starts with a minus."""
    contents = [x.content for x in values]
    return rational_gcd(contents) * (-1 if all(c < 0 for c in contents) else 1)
