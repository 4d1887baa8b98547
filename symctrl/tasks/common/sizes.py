"""The one test of whether values are short enough to show. Each place in the working names its own limit."""

from __future__ import annotations

from dataclasses import dataclass
from math import inf
from typing import Any

from symctrl.exact.field import Scalar, length
from symctrl.exact.linear import Matrix
from symctrl.exact.walk import nonrational_scalars, scalars


@dataclass(frozen=True)
class Limit:
    """The most that may be shown. A measure that is left out does not count."""

    #: The rows, or the columns, of a matrix.
    rows: float = inf
    #: The terms of one scalar.
    terms: float = inf
    #: The terms of all scalars together. Rational numbers are free.
    total: float = inf
    #: The digits of one coefficient, above and below its line together. A whole number by itself is free.
    digits: float = inf
    #: Roughly, the characters of one value.
    characters: float = inf


#: For a value that the working does not need.
ASIDE = Limit(total=60)
#: Working on larger matrices is summed up, or left to the full detail.
SMALL = Limit(rows=6)
#: Matrices with more rows than this are shown only in full detail.
MOST_STATES_SHOWN = 8


def is_short(*values: Any, limit: Limit = ASIDE) -> bool:
    """Whether scalars, matrices, polynomials, signals and lists of them are within a limit.

    >>> from symctrl.exact.field import s
    >>> from symctrl.exact.linear import eye
    >>> is_short((s + 1) ** 5, limit=Limit(terms=6)), is_short(eye(7), limit=SMALL)
    (True, False)
    """
    terms = [x.size for x in nonrational_scalars(values)] if min(limit.terms, limit.total) < inf else []
    return (
        all(max(M.shape) <= limit.rows for M in values if isinstance(M, Matrix))
        and max(terms, default=0) <= limit.terms
        and sum(terms) <= limit.total
        and (limit.digits == inf or all(_height(x) <= 10**limit.digits for x in scalars(values) if not x.is_integer))
        and (limit.characters == inf or all(sum(map(length, scalars(value))) <= limit.characters for value in values))
    )


def _height(x: Scalar) -> int:
    return max(abs(c.numerator) * c.denominator for part in (x.numerator, x.denominator) for c, _ in part.terms())
