"""The definiteness of a real symmetric matrix, by Sylvester's criterion and, as a check, by Descartes' rule."""

from __future__ import annotations

from symctrl.exact import Matrix, Poly, independent, is_zero, known_signs, rank, sign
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
    """From det(sI - P), whose roots are real: none is negative exactly when its coefficients alternate.

    No case is split, so a sign that the parameters leave open at a glance counts in favour of the word.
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
