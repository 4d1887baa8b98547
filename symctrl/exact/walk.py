"""Walks over answers: nested lists and tables of scalars, matrices, polynomials, signals and subspaces."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from symctrl.exact.field.poly import Poly
from symctrl.exact.field.scalar import Scalar
from symctrl.exact.linear.matrix import Matrix
from symctrl.exact.linear.subspace import Subspace
from symctrl.exact.signals.signal import Signal


def scalars(value: Any, rationals: bool = True) -> Iterator[Scalar]:
    """Every scalar in a value, with or without the rational numbers."""
    parts: Any = ()
    match value:
        case Scalar():
            if rationals or not value.is_rational:
                yield value
        case Matrix():
            parts = value.entries if rationals or value.fast is None else ()
        case Poly():
            parts = value.coefficients
        case Subspace():
            parts = [value.basis]
        case Signal():
            parts = [part for mode, c in value.modes.items() for part in (mode.rate, mode.frequency, mode.delay, c)]
        case dict():
            parts = value.values()
        case [*parts]:
            pass
    for part in parts:
        yield from scalars(part, rationals)


def nonrational_scalars(value: Any) -> Iterator[Scalar]:
    """The scalars that hold an atom. A rational matrix is passed over without a look at its entries."""
    return scalars(value, rationals=False)


def map_scalars(value: Any, fill: Callable[[Scalar], Scalar]) -> Any:
    """The value with `fill` applied to each scalar.

    >>> from symctrl.exact.field import ONE, s
    >>> from symctrl.exact.linear import Matrix
    >>> from symctrl.exact.walk import map_scalars
    >>> from symctrl.notation.write.plain import text
    >>> answer = map_scalars({"K": Matrix([[1, s]]), "poles": [-ONE], "rank": 1}, lambda x: 2 * x)
    >>> text(answer["K"]), text(answer["poles"]), answer["rank"]
    ('[2, 2*s]', '-2', 1)
    """
    match value:
        case Scalar():
            return fill(value)
        case Matrix():
            return value.map(fill)
        case Poly():
            return Poly(map(fill, value.coefficients), value.var)
        case Subspace():
            return Subspace.image(value.basis.map(fill))
        case Signal():
            return value.substituted(fill)
        case dict():
            return {key: map_scalars(part, fill) for key, part in value.items()}
        case list():
            return [map_scalars(part, fill) for part in value]
    return value


def same_multiset(first: list[Any], second: list[Any]) -> bool:
    """Whether two lists hold the same values as often, in any order."""
    rest = list(second)
    for value in first:
        if value not in rest:
            return False
        rest.remove(value)
    return not rest
