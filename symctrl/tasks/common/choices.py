"""Small whole numbers for the free parameters of a design, chosen so that some matrix is invertible."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from random import Random
from typing import TypeVar

from symctrl.exact.field import known_nonzero, split_on_zero
from symctrl.exact.linear import Matrix

T = TypeVar("T")
MOST_TRIES = 60
#: With parameters, so many choices that serve are compared, since each zero of the determinant is one more case.
MOST_COMPARED = 5


def small_matrices(height: int, width: int, heads: Sequence[int] = ()) -> Iterator[Matrix]:
    """Unit vectors in turn, first in the columns `heads` alone; then ever larger entries, the same on every run.

    The last are so large that a polynomial which vanishes at all of them is, beyond any practical doubt, zero.
    """
    turn = {j: count % height for count, j in enumerate(heads)}
    if heads:
        yield Matrix.build(height, width, lambda i, j: int(turn.get(j) == i))
    yield Matrix.build(height, width, lambda i, j: int(j % height == i))
    rng = Random(0)
    for attempt in range(MOST_TRIES):
        most = 1 if attempt < 20 else 2 ** (attempt // 2 - 9)
        least = 0 if attempt < 10 else -most
        yield Matrix([[rng.randint(least, most) for _ in range(width)] for _ in range(height)], width)


def invertible(candidates: Iterable[T], matrix: Callable[[T], Matrix], compared: int = MOST_COMPARED) -> T | None:
    """A candidate whose matrix is invertible throughout the rest of this case, or None."""
    serving = ((det, candidate) for candidate in candidates if (det := matrix(candidate).det()))
    found = []
    for det, candidate in islice(serving, compared):
        if known_nonzero(det):
            return candidate
        found.append((det, candidate))
    if not found:
        return None
    det, candidate = min(found, key=lambda pair: pair[0].numerator.size)
    split_on_zero(det)
    return candidate


def not_none(choice: T | None) -> T:
    """A choice that is known to exist."""
    assert choice is not None
    return choice
