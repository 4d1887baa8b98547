"""Rounded numbers, for the few results that have no usable exact form: making them, computing with them, testing them.

A rounded number is a long decimal fraction, so one method serves exact and rounded values alike. The method carries
a flag `exact` beside it, and a claim that was tested with `exact=False` makes its keys numeric. The precision is fixed,
and a test is relative to the largest term that went into it.
"""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Context
from fractions import Fraction
from functools import reduce
from math import prod
from operator import mul
from typing import Any, TypeVar, cast

from symctrl.errors import Unsupported
from symctrl.exact.field import numeric
from symctrl.exact.field.atoms import Kind
from symctrl.exact.field.decide import is_zero
from symctrl.exact.field.functions import I, is_real
from symctrl.exact.field.poly import Poly
from symctrl.exact.field.scalar import ZERO, Scalar, from_atom, scalar
from symctrl.exact.linear.matrix import Matrix, eliminate, zeros
from symctrl.exact.systems.model import Model
from symctrl.exact.walk import map_scalars, nonrational_scalars

T = TypeVar("T")
#: The digits that the working carries, that an answer keeps, and that its checks vouch for.
WORKING, KEPT, DIGITS = 140, 45, 30
#: What the checks of a model vouch for, whose matrices are multiplied many times.
MODEL_DIGITS = 25
#: Gramians are ill-conditioned, so their checks vouch for far fewer digits than are kept.
GRAMIAN_KEPT, GRAMIAN_DIGITS = 40, 12
#: The same for solvents.
SOLVENT_KEPT, SOLVENT_DIGITS = 35, 20
NOISE = Fraction(1, 10**90)


def _decimal(x: Fraction, digits: int) -> Fraction:
    return Fraction(Context(prec=digits).divide(x.numerator, x.denominator) if abs(x) > NOISE else 0)


def of_float(x: Any, digits: int = WORKING) -> Scalar:
    return I * _decimal(numeric.to_fraction(x.imag), digits) + _decimal(numeric.to_fraction(x.real), digits)


def near(value: T, digits: int = WORKING) -> T:
    """Rounded, with noise set to zero. A value with symbols keeps them, and has its coefficients rounded."""

    def termwise(p: Scalar) -> Scalar:
        return sum(
            (
                prod((from_atom(a) ** n for a, n in powers), start=scalar(_decimal(c, digits)))
                for c, powers in p.terms()
            ),
            ZERO,
        )

    def entry(x: Scalar) -> Scalar:
        if x.is_constant and not x.is_rational:
            return of_float(numeric.approximate(x, digits), digits)
        return termwise(x.numerator) / termwise(x.denominator)

    result: Any = value.map(lambda M: M.map(entry)) if isinstance(value, Model) else map_scalars(value, entry)
    return cast(T, result)


def pivots(M: Matrix) -> tuple[list[int], list[int]]:
    """The rows and columns of a largest block that stands clear of noise, by complete pivoting."""
    if not M.is_constant:
        raise Unsupported("the work here is numeric and takes no symbols; give them values with at")
    rows, down, across = [list(row) for row in M.rows], list[int](), list[int]()
    floor = max((abs(x.rational) for x in M.entries), default=Fraction(0)) * NOISE
    while free := [(i, j) for i in range(M.height) for j in range(M.width) if i not in down and j not in across]:
        i, j = max(free, key=lambda at: abs(rows[at[0]][at[1]].rational))
        if abs(rows[i][j].rational) <= max(floor, NOISE):
            break
        eliminate(rows, i, j)
        down, across = [*down, i], [*across, j]
    return sorted(down), sorted(across)


def near_image(M: Matrix, dimension: int) -> Matrix:
    """A basis with unit rows of the column space of a rounded matrix whose rank is known."""
    if not dimension:
        return zeros(M.height, 0)
    down, across = pivots(M)
    if len(down) != dimension:
        raise Unsupported(f"this problem is too badly scaled to be solved to {DIGITS} digits")
    return near(M[:, across] * M[down, across].inv())


def near_solution(A: Matrix, b: Matrix) -> Matrix | None:
    """A solution of A x = b for rounded data, with zero for each free unknown."""
    down, across = pivots(A)
    found = dict(zip(across, A[down, across].solve(b[down, :]).entries if down else [], strict=True))
    x = Matrix([found.get(j, ZERO)] for j in range(A.width))
    return near(x) if cancels((A, x), (-b,), digits=2 * DIGITS) else None


def sampled(M: Matrix) -> Matrix:
    """Real entries as fractions, at a point in general position if they hold symbols."""
    if M.fast is not None:
        return M
    return M.map(lambda x: of_float(numeric.approximate(x, 2 * KEPT, numeric.sample_point(x)).real))


def cancels(*terms: Sequence[Matrix], digits: int = DIGITS) -> bool:
    """Whether products of real matrices add up to nothing, in the first digits of what went into them."""
    factors = [[sampled(M) for M in term] for term in terms]
    first, *rest = (reduce(mul, term) for term in factors)
    sizes = (reduce(mul, (M.map(lambda x: abs(x.rational)) for M in term)) for term in factors)
    bound = max((x.rational for size in sizes for x in size.entries), default=0)
    return all(abs(x.rational) * 10**digits <= bound for x in sum(rest, first).entries)


def vanishes(exact: bool, *terms: Sequence[Matrix]) -> bool:
    """Whether products of matrices add up to zero, or to DIGITS digits if they are rounded."""
    if not exact:
        return cancels(*terms)
    first, *rest = (reduce(mul, term) for term in terms)
    return not sum(rest, first)


def same_polynomial(exact: bool, p: Poly, q: Poly) -> bool:
    return p.degree == q.degree and vanishes(exact, [Matrix([p.coefficients])], [-Matrix([q.coefficients])])


#: Past so many named roots in one identity, an exact proof would need their splitting field.
MOST_ROOTS = 3


def needs_decimals(*matrices: Matrix) -> bool:
    values = list(nonrational_scalars(matrices))
    named = {atom for x in values for atom in x.atoms if atom.kind is Kind.ROOT}
    return len(named) > MOST_ROOTS and all(x.is_constant for x in values)


def decimals(M: Matrix, digits: int = 2 * MODEL_DIGITS) -> Any:
    """As an mpmath matrix."""
    return numeric.context(digits).matrix([[numeric.approximate(x, digits) for x in row] for row in M.rows])


def rounded(M: Any, digits: int = DIGITS) -> Matrix:
    """An mpmath matrix in decimal fractions, with rounding noise set to zero."""
    mp, noise = numeric.context(digits), max(M.apply(abs)) * 10.0 ** -(digits + 10)

    def part(x: Any) -> Fraction:
        return Fraction(mp.nstr(x, digits) if abs(x) > noise else 0)

    return Matrix([I * part(x.imag) + part(x.real) for x in row] for row in M.tolist())


def all_real(*matrices: Matrix) -> bool:
    if needs_decimals(*matrices):
        return not any(numeric.approximate(x, MODEL_DIGITS).imag for x in nonrational_scalars(matrices))
    return all(map(is_real, nonrational_scalars(matrices)))


def _close(got: Any, wanted: Any, bound: Any) -> bool:
    """`bound` holds the sizes of the terms that were added up to give `got`."""
    return bool(max((got - wanted).apply(abs)) <= max(bound) * 10.0**-MODEL_DIGITS)


def reproduces(model: Model, h: Sequence[Matrix], exact: bool = True) -> bool:
    """Whether the Markov parameters of the model start with these."""
    if not model.is_well_shaped or any(M.shape != model.D.shape for M in h):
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
    mp = numeric.context(2 * MODEL_DIGITS)
    return bool(abs(mp.det(decimals(P)) / (mp.det(decimals(P, 4 * MODEL_DIGITS)) or mp.inf) - 1) < 1e-5)


def arithmetic(size: int, *values: object) -> Any:
    """An mpmath context with digits to spare for the conditioning of a problem of this size."""
    if any(x.leaves for x in nonrational_scalars(values)):
        raise Unsupported("the exact result would be too long to use, and a numeric one needs values for all symbols")
    return numeric.context(2 * GRAMIAN_KEPT + 6 * size)


def floats(M: Matrix, mp: Any) -> Any:
    return mp.matrix([[mp.mpf(numeric.approximate(x, mp.dps).real) for x in row] for row in M.rows])


def approximated(M: Matrix) -> Matrix:
    return rounded(floats(M, arithmetic(0, M)), GRAMIAN_KEPT)


def is_near(first: Matrix, second: Matrix, *scales: Matrix) -> bool:
    """Relative to the largest entry of the second matrix and of the `scales`."""
    if first.shape != second.shape:
        return False
    size = max(abs(numeric.approximate(x)) for M in (second, *scales) for x in M.entries) or 1
    return all(abs(numeric.approximate(x)) * 10**GRAMIAN_DIGITS <= size for x in (first - second).entries)
