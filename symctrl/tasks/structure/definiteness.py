"""The definiteness of a real symmetric matrix, by Sylvester's criterion and, as a check, by Descartes' rule."""

from __future__ import annotations

from symctrl.exact import Matrix, Scalar, independent, is_zero, known_signs, rank, sign
from symctrl.exact.stability import all_positive, leading_minors

WORDS = (
    "positive-definite",
    "positive-semidefinite",
    "negative-definite",
    "negative-semidefinite",
    "indefinite",
    "zero",
)


def definiteness(P: Matrix) -> str:
    """A singular matrix is congruent to a largest nonsingular principal block, padded with zeros."""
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
    """From det(sI - P), whose roots are real: none is negative exactly when its coefficients alternate."""
    positive, negative = (_all_nonnegative((P * side).charpoly().coefficients) for side in (-1, 1))
    if positive == negative:
        return word == ("zero" if positive else "indefinite")
    return word == ("positive" if positive else "negative") + ("-semidefinite" if is_zero(P.det()) else "-definite")


def _all_nonnegative(values: tuple[Scalar, ...]) -> bool:
    return all(known_signs(x) != {-1} for x in values) and all(-1 not in known_signs(x) or sign(x) >= 0 for x in values)
