"""Whether models agree: exactly, or in decimals where they are rounded or hold too many named roots."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from symctrl.exact import I, Matrix, is_real, is_zero, numeric
from symctrl.exact.atoms import Kind
from symctrl.exact.values import scalars
from symctrl.tasks.models.statespace import Model

#: Past so many named roots in one identity, an exact proof would need their splitting field.
MOST_ROOTS = 3
DIGITS, ROUNDED_DIGITS = 25, 30


def needs_decimals(*matrices: Matrix) -> bool:
    values = list(scalars(matrices))
    named = {atom for x in values for atom in x.atoms if atom.kind is Kind.ROOT}
    return len(named) > MOST_ROOTS and all(x.is_constant for x in values)


def precision(exact: bool) -> str:
    """The words that end a claim."""
    return "" if exact else f", to {DIGITS} digits"


def decimals(M: Matrix, digits: int = 2 * DIGITS) -> Any:
    """As an mpmath matrix."""
    return numeric.context(digits).matrix([[numeric.approximate(x, digits) for x in row] for row in M.rows])


def rounded(M: Any, digits: int = ROUNDED_DIGITS) -> Matrix:
    """An mpmath matrix in decimal fractions, with rounding noise set to zero."""
    mp, noise = numeric.context(digits), max(M.apply(abs)) * 10.0 ** -(digits + 10)

    def part(x: Any) -> Fraction:
        return Fraction(mp.nstr(x, digits) if abs(x) > noise else 0)

    return Matrix([I * part(x.imag) + part(x.real) for x in row] for row in M.tolist())


def all_real(*matrices: Matrix) -> bool:
    if needs_decimals(*matrices):
        return not any(numeric.approximate(x, DIGITS).imag for x in scalars(matrices))
    return all(map(is_real, scalars(matrices)))


def well_shaped(model: Model) -> bool:
    n, (p, m) = model.order, model.D.shape
    return (model.A.shape, model.B.shape, model.C.shape) == ((n, n), (n, m), (p, n))


def _close(got: Any, wanted: Any, bound: Any) -> bool:
    """`bound` holds the sizes of the terms that were added up to give `got`."""
    return bool(max((got - wanted).apply(abs)) <= max(bound) * 10.0**-DIGITS)


def reproduces(model: Model, h: Sequence[Matrix], exact: bool = True) -> bool:
    """Whether the Markov parameters of the model start with these."""
    if not well_shaped(model) or any(M.shape != model.D.shape for M in h):
        return False
    if exact or not model.order:
        return model.markov(len(h)) == list(h)
    A, B, C = map(decimals, model[:3])
    size_A, size_B, size_C = (M.apply(abs) for M in (A, B, C))
    for wanted in h:
        if not _close(C * B, decimals(wanted), size_C * size_B):
            return False
        B, size_B = A * B, size_A * size_B
    return True


def same_transfer(model: Model, other: Model, exact: bool = True) -> bool:
    """Two transfer matrices are equal if as many Markov parameters agree as both models have states."""
    return model.D == other.D and reproduces(model, other.markov(model.order + other.order), exact)


def same_product(X: Matrix, Y: Matrix, other: Sequence[Matrix], exact: bool = True) -> bool:
    """Whether X Y equals one other matrix, or the product of two."""
    first, last = other[0], other[-1]
    if X.width != Y.height or (X.height, Y.width) != (first.height, last.width):
        return False
    if len(other) == 2 and first.width != last.height:
        return False
    if exact:
        return not X * Y - (first * last if len(other) == 2 else first)
    left, right = decimals(X), decimals(Y)
    wanted = decimals(first) * decimals(last) if len(other) == 2 else decimals(first)
    bound = left.apply(abs) * right.apply(abs)
    if len(other) == 2:
        bound += decimals(first).apply(abs) * decimals(last).apply(abs)
    return _close(left * right, wanted, bound)


def is_invertible(P: Matrix, exact: bool = True) -> bool:
    if P.height != P.width:
        return False
    if exact:
        return not is_zero(P.det())
    mp = numeric.context(2 * DIGITS)
    return bool(abs(mp.det(decimals(P)) / (mp.det(decimals(P, 4 * DIGITS)) or mp.inf) - 1) < 1e-5)
