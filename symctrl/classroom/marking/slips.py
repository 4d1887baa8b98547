"""The slips that any value may show. Each is looked for only in a value that is already known to be wrong."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from symctrl.classroom.failures import forgiving
from symctrl.classroom.marking.comparing import is_same_size
from symctrl.derivation.results import MIRRORED_ROOTS, Given, Slip, Wrong
from symctrl.derivation.task import Key
from symctrl.exact.field import Kind, Poly, Scalar
from symctrl.exact.linear import Matrix, roots
from symctrl.exact.signals import Signal
from symctrl.notation.write.template import Sentence

_HIGHEST_DEGREE_SOLVED = 8


def _mirrored_roots(x: Wrong) -> str | None:
    return MIRRORED_ROOTS if isinstance(x.ours, Poly) and x.is_like(x.ours(Poly([0, -1], x.ours.var)).monic()) else None


def _transposed(x: Wrong) -> str | None:
    if isinstance(x.theirs, Matrix | Signal) and x.theirs.shape and x.would_be_right(x.theirs.T):
        return "It is transposed: rows and columns have changed places."
    return None


def _reversed(x: Wrong) -> str | None:
    if isinstance(x.theirs, Matrix) and min(x.theirs.shape) == 1:
        backwards = Matrix(row[::-1] for row in x.theirs.rows[::-1])
        return "Its coefficients are in reversed order." if x.would_be_right(backwards) else None
    if isinstance(x.ours, Poly):
        whole, lower = x.ours.coefficients[::-1], (*x.ours.coefficients[-2::-1], x.ours.lead)
        if x.is_like(Poly(whole, x.ours.var)) or x.is_like(Poly(lower, x.ours.var)):
            return "Its coefficients are in reversed order."
    return None


def _opposite_sign(x: Wrong) -> str | None:
    plain = isinstance(x.theirs, Scalar | Matrix | Signal | Poly)
    return "It has the opposite sign." if plain and x.would_be_right(-x.theirs) else None


def _missing_secular_term(x: Wrong) -> str | None:
    if not isinstance(x.ours, Signal) or not x.theirs or any(mode.power for mode in x.theirs.modes):
        return None
    repeated = {(mode.rate, mode.frequency) for mode in x.ours.modes if mode.power and mode.kind != "impulse"}
    if repeated.isdisjoint((mode.rate, mode.frequency) for mode in x.theirs.modes):
        return None
    term = "k lambda^k" if x.ours.discrete else "t e^(lambda t)"
    return f"A term in ${term}$ is missing: a repeated root brings one."


def slip(x: Wrong, declared: Iterable[Slip]) -> Iterator[Sentence]:
    """The first slip that fits, the declared ones before the general. One whose test fails on the value does not."""
    for test in (*declared, _mirrored_roots, _transposed, _reversed, _opposite_sign, _missing_secular_term):
        with forgiving(unchecked=not is_same_size(x.ours, x.theirs)):
            if text := test(x):
                yield Sentence(text)
                return


def placed_poles(key: Key, name: str, given: Given, gain: Any) -> Iterator[Sentence]:
    """Where a wrong gain puts the poles, which says more than the polynomial does."""
    if key.loop and (loop := key.loop(given, gain)).is_constant and loop.height <= _HIGHEST_DEGREE_SOLVED:
        poles = roots(loop.charpoly())
        exact = "Your ${name}$ puts the {poles|pole|poles} at {poles}."
        rounded = "Your ${name}$ puts the {poles|pole|poles} at about {poles:decimal}."
        yield Sentence(exact if all(map(_is_plain, poles)) else rounded, {"name": name, "poles": poles})


def _is_plain(pole: Scalar) -> bool:
    small = all(c.denominator < 20 for c, _ in pole.terms())
    return small and all(
        atom.kind is Kind.IMAGINARY or (atom.kind is Kind.SURD and atom.unit < 20) for atom in pole.atoms
    )
