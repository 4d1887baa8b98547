"""Exact values that a rounded choice may stand for.

Claims are exact, so a gain in decimals fails them. It is right all the same if some exact value within the margin
passes. These are only guesses at one: each is measured against what was typed and put to the claims before it counts.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

from symctrl.classroom.marking.rounding import LEAST_DIGITS, Margin, agreement, decimals_in, is_typed_decimal, number
from symctrl.derivation.task import Answer
from symctrl.exact.field import ZERO, I, Scalar, scalar, sqrt
from symctrl.exact.linear import Matrix, column, diag, hstack, particular
from symctrl.exact.walk import map_scalars, scalars
from symctrl.notation.tree import Node, Number

_LONGEST_DENOMINATOR, _NEWTON_STEPS = 1000, 3


def looks_rounded(tree: Node, margin: Margin) -> bool:
    """A decimal as short as 0.5 or 2.5 is taken to mean just that, unless the sheet lets one so short be rounded."""
    least = LEAST_DIGITS if margin.relative <= Margin().relative else 1
    return any(len(x.partition("e")[0].replace(".", "").lstrip("0")) >= least for x in decimals_in(tree))


def guesses(theirs: Any, tree: Node, ours: Any, answer: Answer, margin: Margin) -> Iterator[Any]:
    known = list(dict.fromkeys(x for x in scalars(answer) if x.is_constant))
    yield map_scalars(theirs, lambda x: _recognised(x, tree, known, margin))
    if isinstance(theirs, Matrix) and isinstance(ours, Matrix) and theirs.is_constant and ours.is_constant:
        if theirs.shape == ours.shape:
            yield Matrix.build(*ours.shape, lambda i, j: _signed_like(theirs[i, j], ours[i, j]))
        if theirs.height == ours.height and theirs.width and ours:
            yield hstack(*(_rescaled(v, ours) for v in theirs.columns()))
        if theirs.width == ours.width and theirs.height and ours:
            yield hstack(*(_rescaled(v, ours.T) for v in theirs.T.columns())).T


def _recognised(x: Scalar, tree: Node, known: list[Scalar], margin: Margin) -> Scalar:
    """A number of our answer that it rounds, or else the simplest fraction or square root that it does."""
    parts = x.coefficients(I.atom) if x.atoms <= {I.atom} else []
    if not any(is_typed_decimal(part, tree) for part in parts):
        return x
    for candidate in known:
        if margin.allows(agreement(candidate, x, tree)):
            return candidate
    real, imaginary = (_simplest(part, tree) for part in [*parts, ZERO][:2])
    return real + I * imaginary


def _simplest(x: Scalar, tree: Node) -> Scalar:
    typed = next((text for text in decimals_in(tree) if Fraction(text) == abs(x.rational)), None)
    if typed is None:
        return x
    digits = max(LEAST_DIGITS, len(typed.partition("e")[0].replace(".", "").lstrip("0")))
    for most in (1, 3, 10, 30, 100, 300, _LONGEST_DENOMINATOR):
        root = sqrt(scalar((x.rational**2).limit_denominator(most))) * (1 if x.rational > 0 else -1)
        for candidate in (scalar(x.rational.limit_denominator(most)), root):
            if agreement(candidate, x, Number(typed)).digits >= min(digits, 12):
                return candidate
    return x


def _signed_like(theirs: Scalar, ours: Scalar) -> Scalar:
    """A basis that is found numerically is only fixed up to the signs of its vectors."""
    return -ours if (number(theirs) * number(ours).conjugate()).real < 0 else ours


def _rescaled(theirs: Matrix, ours: Matrix) -> Matrix:
    """The nearest multiple of one of our columns, as a numerical program would give it with length 1."""
    typed = [number(x) for x in theirs.entries]
    at = max(range(len(typed)), key=lambda i: (theirs[i, 0].is_integer and bool(typed[i]), abs(typed[i])))
    multiples = [v * (theirs[at, 0] / v[at, 0]) for v in ours.columns() if v[at, 0]]

    def distance(v: Matrix) -> float:
        return sum(abs(number(x) - y) for x, y in zip(v.entries, typed, strict=True))

    return min(multiples, key=distance, default=theirs)


class Placement:
    """A rounded gain for several inputs or outputs. The loop's polynomial is affine in each line of the gain.

    `K` is the gain with its long lines as rows, so an observer's is transposed.
    """

    def __init__(self, loop: Callable[[Matrix], Matrix], ours: Matrix, theirs: Matrix, tree: Node) -> None:
        self.loop, self.tall = loop, theirs.height > theirs.width
        self.K, self.wanted = self._turned(theirs), self._coefficients(self._turned(ours))
        places = ((i, j) for i in range(self.K.height) for j in range(self.K.width))
        self.rounded = [(i, j) for i, j in places if self.K[i, j] and is_typed_decimal(self.K[i, j], tree)]

    def _turned(self, K: Matrix) -> Matrix:
        return K.T if self.tall else K

    def _coefficients(self, K: Matrix) -> Matrix:
        return column(self.loop(self._turned(K)).charpoly().coefficients)

    def _moved(self, K: Matrix, changes: dict[tuple[int, int], Scalar]) -> Matrix:
        return Matrix.build(K.height, K.width, lambda i, j: K[i, j] + changes.get((i, j), ZERO))

    def _linearized(self, K: Matrix, places: list[tuple[int, int]]) -> tuple[Matrix, Matrix]:
        """How the coefficients move with a relative change of each entry, and how far they have to."""
        here = self._coefficients(K)
        return hstack(*(self._coefficients(self._moved(K, {at: K[at]})) - here for at in places)), self.wanted - here

    def is_out_of_reach(self, margin: Margin) -> bool:
        """Whether some coefficient is off by more than twice what rounding could do to it."""
        if not self.rounded:
            return False
        slopes, gaps = self._linearized(self.K, self.rounded)
        reach = (2 * margin.relative * sum(abs(number(x)) for x in row) for row in slopes.rows)
        return any(abs(number(gap)) > most for gap, most in zip(gaps.entries, reach, strict=True))

    def guesses(self) -> Iterator[Matrix]:
        """Newton's method with the least changes comes close, and one row then takes up the rest exactly."""
        K = self.K
        for _ in range(_NEWTON_STEPS if self.rounded else 0):
            slopes, gaps = self._linearized(K, self.rounded)
            if (weights := particular(slopes * slopes.T, gaps)) is None:
                break
            shares = (scalar(Fraction(number(x).real)) for x in (slopes.T * weights).entries)
            K = self._moved(K, {at: K[at] * share for at, share in zip(self.rounded, shares, strict=True)})
        for row in dict.fromkeys(i for i, _ in self.rounded):
            places = [at for at in self.rounded if at[0] == row]
            if (exact := particular(*self._linearized(K, places))) is not None:
                changes = diag(*(K[at] for at in places)) * exact
                yield self._turned(self._moved(K, dict(zip(places, changes.entries, strict=True))))
