"""Rounded numbers, for the few results that have no usable exact form: making them, computing with them, testing them.

A rounded number is a long decimal fraction, so one method serves exact and rounded values alike. The method carries
a flag `exact` beside it, and a claim that was tested with `exact=False` makes its keys numeric. The precision is fixed,
and a test is relative to the largest term that went into it. A "float" here is a number or a matrix of mpmath.

>>> root = near(Matrix([[sqrt(2)]]))
>>> [vanishes(exact, [root, root], [Matrix([[-2]])]) for exact in (True, False)]
[False, True]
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
from symctrl.exact.field.functions import I, is_real, sqrt
from symctrl.exact.field.poly import Poly
from symctrl.exact.field.scalar import ZERO, Scalar, monomial, scalar
from symctrl.exact.linear.matrix import Matrix, eliminate, zeros
from symctrl.exact.systems.model import Model
from symctrl.exact.walk import map_scalars, nonrational_scalars

T = TypeVar("T")
#: The digits that the working carries, that an answer keeps, and that its checks vouch for.
WORKING, KEPT, DIGITS = 140, 45, 30
#: The digits of a number that is only printed or plotted.
SHOWN = 20
#: What the checks of a model vouch for, whose matrices are multiplied many times.
MODEL_DIGITS = 25
#: Gramians are ill-conditioned, so their checks vouch for far fewer digits than are kept.
GRAMIAN_KEPT, GRAMIAN_DIGITS = 40, 12
#: The same for solvents, after the digits that they are worked in.
SOLVENT_WORKING, SOLVENT_KEPT, SOLVENT_DIGITS = 80, 35, 20
#: What the solution of a Riccati equation keeps.
RICCATI_KEPT = 40
#: In the working, anything smaller is taken for a zero that rounding has blurred.
NOISE = Fraction(1, 10**90)
#: Past so many named roots in one identity, an exact proof would need their splitting field.
MOST_ROOTS = 3

# ---- from exact values to floats, and back


def _require_numbers(*values: object) -> None:
    if any(x.leaves for x in nonrational_scalars(values)):
        raise Unsupported("the exact result would be too long to use, and a numeric one needs values for all symbols")


def arithmetic(size: int, *values: object) -> Any:
    """An mpmath context with digits to spare for the conditioning of a problem of this size, with these values."""
    _require_numbers(*values)
    return numeric.context(2 * GRAMIAN_KEPT + 6 * size)


def decimals(M: Matrix, digits: int = 2 * MODEL_DIGITS) -> Any:
    """A matrix of numbers in floats."""
    return numeric.context(digits).matrix([[numeric.approximate(x, digits) for x in row] for row in M.rows])


def floats(M: Matrix, mp: Any) -> Any:
    """A real matrix in the floats of a context."""
    return mp.matrix([[mp.mpf(x.real) for x in row] for row in decimals(M, mp.dps).tolist()])


def of_float(x: Any, digits: int = WORKING, noise: Any = float(NOISE)) -> Scalar:
    """A float as a decimal fraction, without a real or imaginary part that is no larger than the noise.

    >>> of_float(numeric.context(30).mpc(2 / 3, 1e-100), 3)
    Scalar(667/1000)
    """
    real, imaginary = (numeric.context(digits).nstr(y, digits) if abs(y) > noise else "0" for y in (x.real, x.imag))
    return I * Fraction(imaginary) + Fraction(real)


def rounded(M: Any, digits: int = DIGITS) -> Matrix:
    """A matrix of floats in decimal fractions. What is noise beside its largest entry becomes zero.

    >>> rounded(numeric.context(30).matrix([[2 / 3, 1e-15]]), 3)
    Matrix[667/1000, 0]
    """
    noise = max(M.apply(abs)) * 10.0 ** -(digits + 10)
    return Matrix([of_float(x, digits, noise) for x in row] for row in M.tolist())


# ---- rounding exact values


def approximated(M: Matrix, digits: int = GRAMIAN_KEPT) -> Matrix:
    """A matrix of numbers, rounded. What is noise beside its largest entry becomes zero.

    >>> approximated(Matrix([[sqrt(2), Fraction(1, 10**15)]]), 3)
    Matrix[141/100, 0]
    """
    _require_numbers(M)
    return rounded(decimals(M, digits + 20), digits)


def near(value: T, digits: int = WORKING) -> T:
    """Any value, rounded, with NOISE set to zero. A value with symbols keeps them, and has its coefficients rounded.

    >>> from symctrl.exact.field import s
    >>> near([sqrt(2), s / 3], 3) == [Fraction("1.41"), s * Fraction("0.333")]
    True
    """

    def coefficient(c: Fraction) -> Scalar:
        return scalar(Fraction(Context(prec=digits).divide(c.numerator, c.denominator) if abs(c) > NOISE else 0))

    def termwise(p: Scalar) -> Scalar:
        return sum((monomial(powers, coefficient(c)) for c, powers in p.terms()), ZERO)

    def entry(x: Scalar) -> Scalar:
        if x.is_constant and not x.is_rational:
            return of_float(numeric.approximate(x, digits), digits)
        return termwise(x.numerator) / termwise(x.denominator)

    result: Any = value.map(lambda M: M.map(entry)) if isinstance(value, Model) else map_scalars(value, entry)
    return cast(T, result)


def near_unless(exact: bool, value: T, digits: int = WORKING) -> T:
    """An exact value as it is, and one that was computed from rounded ones cut back to so many digits."""
    return value if exact else near(value, digits)


def sampled(M: Matrix) -> Matrix:
    """Real entries as fractions, at a point in general position if they hold symbols.

    >>> from symctrl.exact.field import s
    >>> x, square = sampled(Matrix([[s, s**2]])).entries
    >>> x.is_rational, near(x**2 - square)
    (True, Scalar(0))
    """
    if M.fast is not None:
        return M
    return M.map(lambda x: of_float(numeric.approximate(x, 2 * KEPT, numeric.sample_point(x)).real))


# ---- single numbers that say whether they are rounded


class Rounded(Scalar):
    """A real number in KEPT digits, for a result whose numbers are some exact and some not.

    Arithmetic gives plain scalars. `times` and `square_root` pass the mark on.

    >>> root = Rounded.of(numeric.approximate(sqrt(2), KEPT))
    >>> isinstance(times(root, scalar(3)), Rounded), isinstance(root * 3, Rounded)
    (True, False)
    """

    def __init__(self, value: Scalar) -> None:
        super().__init__(value.top)

    @classmethod
    def of(cls, x: Any) -> Rounded:
        """The real part of a float, however small it is."""
        return cls(of_float(x.real, KEPT, noise=0))

    def __reduce__(self) -> tuple[Any, ...]:
        return Rounded, (Scalar(self.top),)


def holds_named_roots(x: Scalar) -> bool:
    """Whether a named root occurs, be it inside a square root."""
    return any(atom.kind is Kind.ROOT or any(map(holds_named_roots, atom.args)) for atom in x.atoms)


def times(x: Scalar, y: Scalar, power: int = 1) -> Scalar:
    """x y^power. It is rounded if a factor is, or if both hold named roots, whose product would say nothing."""
    if isinstance(x, Rounded) or isinstance(y, Rounded) or (holds_named_roots(x) and holds_named_roots(y)):
        return Rounded.of(numeric.approximate(x, WORKING) * numeric.approximate(y, WORKING) ** power)
    return x * y**power


def square_root(x: Scalar) -> Scalar:
    """The square root, which is rounded if x is."""
    return Rounded.of(numeric.approximate(x, WORKING) ** 0.5) if isinstance(x, Rounded) else sqrt(x)


# ---- linear algebra on rounded matrices


def pivots(M: Matrix) -> tuple[list[int], list[int]]:
    """The rows and columns of a largest block that stands clear of noise, by complete pivoting.

    >>> pivots(Matrix([[1, 2], [2, 4 + NOISE]]))
    ([1], [1])
    """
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


def near_rank(M: Matrix) -> int:
    return len(pivots(M)[0])


def near_image(M: Matrix, dimension: int) -> Matrix:
    """A basis with unit rows of the column space of a rounded matrix whose rank is known.

    >>> near_image(Matrix([[1, 2], [2, 4 + NOISE]]), 1)[1, 0]
    Scalar(1)
    """
    if not dimension:
        return zeros(M.height, 0)
    down, across = pivots(M)
    if len(down) != dimension:
        raise Unsupported(f"this problem is too badly scaled to be solved to {DIGITS} digits")
    return near(M[:, across] * M[down, across].inv())


def near_solution(A: Matrix, b: Matrix) -> Matrix | None:
    """A solution of A x = b for rounded data, with zero for each free unknown, or None.

    >>> [near_solution(Matrix([[1], [2]]), Matrix([[1], [last]])) for last in (2 + NOISE / 10**60, 3)]
    [Matrix[1], None]
    """
    down, across = pivots(A)
    found = dict(zip(across, A[down, across].solve(b[down, :]).entries if down else [], strict=True))
    x = Matrix([found.get(j, ZERO)] for j in range(A.width))
    return near(x) if cancels((A, x), (-b,), digits=2 * DIGITS) else None


# ---- tests to so many digits


def _sum_of_products(*terms: Sequence[Matrix]) -> Matrix:
    first, *rest = (reduce(mul, term) for term in terms)
    return sum(rest, first)


def cancels(*terms: Sequence[Matrix], digits: int = DIGITS) -> bool:
    """Whether products of real matrices add up to nothing, in the first digits of what went into them.

    >>> root = Matrix([[Fraction("1.414")]])
    >>> [cancels([root, root], [Matrix([[-2]])], digits=digits) for digits in (3, 4)]
    [True, False]
    """
    factors = [[sampled(M) for M in term] for term in terms]
    sizes = (reduce(mul, (M.map(lambda x: abs(x.rational)) for M in term)) for term in factors)
    bound = max((x.rational for size in sizes for x in size.entries), default=0)
    return all(abs(x.rational) * 10**digits <= bound for x in _sum_of_products(*factors).entries)


def is_near(first: Matrix, second: Matrix, *scales: Matrix, digits: int = GRAMIAN_DIGITS) -> bool:
    """Whether two matrices of numbers agree, relative to the largest entry of the second and of the `scales`.

    >>> small, zero = Matrix([[Fraction(1, 10**6)]]), Matrix([[0]])
    >>> is_near(small, zero), is_near(small, zero, Matrix([[10**9]]))
    (False, True)
    """
    if first.shape != second.shape:
        return False
    size = max(abs(numeric.approximate(x)) for M in (second, *scales) for x in M.entries) or 1
    return all(abs(numeric.approximate(x)) * 10**digits <= size for x in (first - second).entries)


def _close(got: Any, wanted: Any, bound: Any) -> bool:
    """For floats. `bound` holds the sizes of the terms that were added up to give `got`."""
    return bool(max((got - wanted).apply(abs)) <= max(bound) * 10.0**-MODEL_DIGITS)


# ---- tests that are exact, or else to so many digits


def vanishes(exact: bool, *terms: Sequence[Matrix]) -> bool:
    """Whether products of real matrices add up to zero, or to DIGITS digits if they are rounded."""
    return not _sum_of_products(*terms) if exact else cancels(*terms)


def same_polynomial(exact: bool, p: Poly, q: Poly) -> bool:
    return p.degree == q.degree and vanishes(exact, [Matrix([p.coefficients])], [-Matrix([q.coefficients])])


def needs_decimals(*matrices: Matrix) -> bool:
    """Whether matrices of numbers hold too many named roots for an exact test.

    >>> from symctrl.exact.linear import roots
    >>> [needs_decimals(Matrix([roots(Poly([1, 1, *[0] * gap, 1]))])) for gap in (1, 2)]
    [False, True]
    """
    values = list(nonrational_scalars(matrices))
    named = {atom for x in values for atom in x.atoms if atom.kind is Kind.ROOT}
    return len(named) > MOST_ROOTS and all(x.is_constant for x in values)


def all_real(*matrices: Matrix) -> bool:
    if needs_decimals(*matrices):
        return not any(numeric.approximate(x, MODEL_DIGITS).imag for x in nonrational_scalars(matrices))
    return all(map(is_real, nonrational_scalars(matrices)))


def is_invertible(P: Matrix, exact: bool = True) -> bool:
    """In decimals, a determinant that is not zero shows by staying the same when the precision is doubled."""
    if P.height != P.width:
        return False
    if exact:
        return not is_zero(P.det())
    mp = numeric.context(2 * MODEL_DIGITS)
    coarse, fine = (numeric.determinant(M, mp) for M in (decimals(P), decimals(P, 4 * MODEL_DIGITS)))
    return bool(abs(coarse / (fine or mp.inf) - 1) < 1e-5)


def nearly_singular(M: Matrix) -> bool:
    """For a matrix of rounded numbers: whether its determinant is lost in their rounding."""
    det = abs(decimals(Matrix([[M.det()]]))[0, 0])
    return bool(det <= prod(max(decimals(v).apply(abs)) for v in M.columns()) * 10.0 ** (5 - SOLVENT_KEPT))


def look_rounded(matrices: Sequence[Matrix]) -> bool:
    """Whether all entries are numbers without roots, and some have about as many digits as rounding leaves."""
    entries = [x for M in matrices for x in M.entries]
    numbers = all(x.atoms <= {I.atom} for x in entries)
    return numbers and any(c.denominator > 10**SOLVENT_DIGITS for x in entries for c, _ in x.terms())


def same_product(X: Matrix, Y: Matrix, other: Sequence[Matrix], exact: bool = True) -> bool:
    """Whether X Y equals one other matrix, or the product of two. They may be complex, and their sizes need not fit.

    >>> root = near(Matrix([[I * sqrt(2)]]))
    >>> [same_product(root, root, [Matrix([[-2]])], exact) for exact in (True, False)]
    [False, True]
    """
    first, last = other[0], other[-1]
    if X.width != Y.height or (X.height, Y.width) != (first.height, last.width):
        return False
    if len(other) == 2 and first.width != last.height:
        return False
    if exact:
        return not X * Y - reduce(mul, other)
    sides = [[decimals(M) for M in side] for side in ((X, Y), other)]
    sizes = [max(reduce(mul, (M.apply(abs) for M in side))) for side in sides]
    return _close(reduce(mul, sides[0]), reduce(mul, sides[1]), sizes)


def reproduces(model: Model, h: Sequence[Matrix], exact: bool = True) -> bool:
    """Whether the Markov parameters of the model start with these.

    >>> from symctrl.exact.linear import eye
    >>> from symctrl.exact.signals import Time
    >>> reproduces(Model.of(eye(1) * 2, eye(1), eye(1), time=Time.DISCRETE), [eye(1), eye(1) * 2, eye(1) * 4])
    True
    """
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
    """Whether two models have one transfer matrix: as many Markov parameters must agree as both have states."""
    return model.D == other.D and reproduces(model, other.markov(model.order + other.order), exact)
