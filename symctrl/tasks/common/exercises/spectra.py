"""Eigenvalues that are pleasant to compute with, and the matrices and polynomials that have them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import prod
from typing import NamedTuple

from symctrl.derivation.dice import Dice
from symctrl.derivation.recipe import Request
from symctrl.exact.field import Poly, Scalar, s
from symctrl.exact.linear import Matrix, diag

HALF, QUARTER = Fraction(1, 2), Fraction(1, 4)


class Eigenvalue(NamedTuple):
    """A real eigenvalue, or the pair re ± j im."""

    re: int | Fraction
    im: int | Fraction = 0

    @property
    def order(self) -> int:
        return 2 if self.im else 1

    def growth(self, discrete: bool) -> int | Fraction:
        """Positive if the mode grows, and negative if it dies out."""
        return self.re**2 + self.im**2 - 1 if discrete else self.re

    def factor(self, var: Scalar = s) -> Poly:
        return Poly([self.re**2 + self.im**2, -2 * self.re, 1] if self.im else [-self.re, 1], var)


@dataclass(frozen=True)
class Pool:
    """What eigenvalues are drawn from. The simplest reals come first, and a small exercise takes only those."""

    reals: tuple[int | Fraction, ...]
    pairs: tuple[tuple[int | Fraction, int | Fraction], ...]
    discrete: bool = False


ANY = Pool((-1, 1, -2, 2, 0, -3, 3, 4, -4), ((0, 1), (-1, 1), (1, 1), (0, 2), (-1, 2), (1, 2), (-2, 1), (2, 1)))
BOUNDED = Pool((-1, -2, 0, -3, -4, -5, -6), ((0, 1), (0, 2), (-1, 1), (-1, 2), (-2, 1), (-1, 3), (-2, 2), (-2, 3)))
DECAYING = Pool((-1, -2, -3, -4, -5, -6, -7), ((-1, 1), (-1, 2), (-2, 1), (-2, 2), (-3, 1)))
#: In discrete time. The pairs have angles that are multiples of 45 degrees.
WHOLE = Pool((2, -1, 1, 3, -2, -3, 4), ((0, 1), (1, 1), (-1, 1), (0, 2)), discrete=True)
SAMPLED = Pool((1, -1, 0, 2, -2, 3, -3), WHOLE.pairs, discrete=True)
SEQUENCES = Pool((1, HALF, -1, 2, -HALF, 3, -2), WHOLE.pairs, discrete=True)
SHRINKING = Pool(
    (HALF, 0, -HALF, QUARTER, -QUARTER, 3 * QUARTER, -3 * QUARTER),
    ((0, HALF), (HALF, HALF), (-HALF, HALF)),
    discrete=True,
)
_GROWING = {False: Pool((1, 2, 3), ((1, 1), (1, 2), (2, 1))), True: Pool((2, -2, 3), ((1, 1), (-1, 1), (0, 2)))}


def eigenvalues(dice: Dice, request: Request, pool: Pool) -> list[Eigenvalue]:
    """The pair comes first, if there is one, and the double eigenvalue last, twice."""
    found = [Eigenvalue(*dice.pick(pool.pairs))] if "complex" in request else []
    count = request.size - 2 * len(found) - request.double
    found += map(Eigenvalue, dice.sample(pool.reals[: request.size + 3], count))
    if "unstable" in request and all(x.growth(pool.discrete) <= 0 for x in found):
        growing, i = _GROWING[pool.discrete], dice.below(len(found))
        found[i] = Eigenvalue(*dice.pick(growing.pairs)) if found[i].im else Eigenvalue(dice.pick(growing.reals))
    return found + found[-1:] * request.double


def polynomial(roots: Sequence[Eigenvalue], var: Scalar = s) -> Poly:
    return prod((x.factor(var) for x in roots), start=Poly([1], var))


def real_blocks(spectrum: Sequence[Eigenvalue], defective: bool) -> Matrix:
    """The real Jordan form, in which the last two eigenvalues share a block if it is `defective`."""
    J = diag(*(Matrix([[x.re, x.im], [-x.im, x.re]]) if x.im else x.re for x in spectrum))
    return linked(J, J.height - 2) if defective else J


def chain_form(spectrum: Sequence[Eigenvalue]) -> Matrix:
    """Ones above the diagonal and zeros above those, so that each state drives the one before it.

    With the input on the last state the controllability matrix has determinant ±1, and every gain is whole.
    """
    A = diag(*(Matrix([[x.re, 1], [-(x.im**2), x.re]]) if x.im else x.re for x in spectrum))
    return linked(A, *range(A.height - 1))


def linked(A: Matrix, *rows: int) -> Matrix:
    """The matrix with a one just above the diagonal in these rows."""
    return Matrix.build(*A.shape, lambda i, j: 1 if i in rows and j == i + 1 else A[i, j])
