"""The definiteness of a real symmetric matrix, by Sylvester's criterion and, as a check, by Descartes' rule."""

from __future__ import annotations

from collections.abc import Iterable

from symctrl.exact.field.decide import is_zero, known_signs, sign
from symctrl.exact.field.poly import Poly
from symctrl.exact.field.scalar import Scalar
from symctrl.exact.linear.matrix import Matrix
from symctrl.exact.linear.rank import independent, rank

WORDS = (
    "positive-definite",
    "positive-semidefinite",
    "negative-definite",
    "negative-semidefinite",
    "indefinite",
    "zero",
)


def definiteness(P: Matrix) -> str:
    """One of `WORDS`. A singular matrix is congruent to a largest nonsingular principal block, padded with zeros.

    >>> from symctrl.exact.linear import Matrix
    >>> from symctrl.exact.linear.definiteness import definiteness
    >>> definiteness(Matrix([[2, -1], [-1, 2]])), definiteness(Matrix([[0, 0], [0, -1]]))
    ('positive-definite', 'negative-semidefinite')
    """
    if is_zero(P.det()):
        if not rank(P):
            return "zero"
        kept = independent(P)
        return definiteness(P[kept, kept]).replace("-definite", "-semidefinite")
    minors = leading_minors(P)
    if not all_positive(minors[1::2]):
        return "indefinite"
    odd = {sign(minor) for minor in minors[::2]}
    return "positive-definite" if odd == {1} else "negative-definite" if odd == {-1} else "indefinite"


def has_definiteness(P: Matrix, word: str) -> bool:
    """From det(sI - P), whose roots are real: none is negative exactly when its coefficients alternate.

    No case is split, so a sign that the parameters leave open at a glance counts in favour of the word.

    >>> [has_definiteness(Matrix([[1, 1], [1, 1]]), word) for word in ("positive-definite", "positive-semidefinite")]
    [False, True]
    """
    positive, negative = (_may_be_nonnegative((P * side).charpoly()) for side in (-1, 1))
    if word in ("zero", "indefinite"):
        return (word == "zero") in positive & negative
    side, other = (positive, negative) if word.startswith("positive") else (negative, positive)
    return True in side and False in other and word.endswith("-definite") == bool(P.det())


def _may_be_nonnegative(p: Poly) -> set[bool]:
    """Whether all coefficients are: one answer, or both if that is open."""
    signs = [known_signs(x) for x in p.coefficients]
    return {False} if {-1} in signs else {True, False} if any(-1 in x for x in signs) else {True}


def leading_minors(M: Matrix) -> list[Scalar]:
    return [M[:size, :size].det() for size in range(1, M.height + 1)]


def all_positive(values: Iterable[Scalar]) -> bool:
    """Asks nothing if one of the values is seen at a glance not to be positive."""
    values = list(values)
    return all(1 in known_signs(x) for x in values) and all(sign(x) > 0 for x in values)
