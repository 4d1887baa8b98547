"""Phrases that many tasks need. None of them splits a case."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from symctrl.derivation.working import Sentence
from symctrl.exact.cases import Comparison, describe, restrict
from symctrl.exact.field import ZERO, Scalar, current
from symctrl.exact.rounded import DIGITS
from symctrl.exact.walk import nonrational_scalars

MOST_TERMS_SOLVED = 12


def free_letter(candidates: Sequence[str], *values: Any) -> str:
    """The first letter that no parameter of the values bears, with or without an index."""
    taken = {leaf.name.rstrip("0123456789_") for x in nonrational_scalars(values) for leaf in x.parameters}
    return next((letter for letter in candidates if letter not in taken), f"bar({candidates[0]})")


def nonzero_verdict(value: Scalar, adjective: str) -> Sentence:
    """For a property that holds where a value just shown is not zero: "invertible unless a = 1", "not invertible"."""
    region = current().region
    if not value or region.plainly_nonzero(value):
        return Sentence(adjective if value else f"not {adjective}")
    if value.size > MOST_TERMS_SOLVED:
        return Sentence(f"{adjective} exactly where this is not zero")
    inside, outside = (restrict(region, Comparison(value, operator, ZERO)) for operator in ("=", "!="))
    if not inside:
        return Sentence(adjective)
    return Sentence(f"{adjective} unless {{where}}", {"where": describe(inside, outside, region.assumed)})


def to_digits(exact: bool, digits: int) -> str:
    """What a claim adds before its full stop if its test was not exact."""
    return "" if exact else f", to {digits} digits"


def numerically(exact: bool) -> str:
    """The end of a claim that was tested exactly, or else to the usual number of digits."""
    return "." if exact else f", numerically to {DIGITS} digits."
