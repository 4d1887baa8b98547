"""Numeric work in long decimal fractions, so that one method serves exact and rounded values alike."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from decimal import Context
from fractions import Fraction
from functools import reduce
from math import prod
from operator import mul
from typing import Any, TypeVar

from symctrl.derivation import formula, items
from symctrl.errors import Unsupported
from symctrl.exact import ZERO, I, Matrix, Poly, Scalar, conjugate, im, numeric, re, scalar, zeros
from symctrl.exact.decide import Inquiry, asking, current
from symctrl.exact.functions import upward
from symctrl.exact.matrix import eliminate
from symctrl.exact.scalar import from_atom
from symctrl.exact.values import filled, scalars
from symctrl.notation.tree import Node, Value

T = TypeVar("T")
#: The digits that the working carries, that an answer keeps, and that its checks vouch for.
WORKING, KEPT, DIGITS = 140, 45, 30
NOISE = Fraction(1, 10**90)
LONGEST_FRACTION = 10**14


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

    result: T = filled(value, entry)
    return result


def is_long(value: Any) -> bool:
    """Whether the fractions in a value say less than their decimals."""
    found: list[Scalar] = []

    def noted(x: Scalar) -> Scalar:
        found.append(x)
        return x

    filled(value, noted)
    numbers = (c for x in found for part in (x.numerator, x.denominator) for c, _ in part.terms())
    return any(abs(c.numerator) * c.denominator > LONGEST_FRACTION and c.denominator > 1 for c in numbers)


def shown(value: Any, exact: bool = True, form: str = "") -> Node:
    """A value for a formula: in decimals if it is rounded or long. A 1x1 matrix loses its brackets."""
    if isinstance(value, Matrix) and value.shape == (1, 1):
        value = value[0, 0]
    if not exact or is_long(value):
        return items(_in_pairs(value)) if isinstance(value, list) else Value(value, "decimal")
    return Value(value, form or ("roots" if isinstance(value, list) else ""))


def _in_pairs(values: list[Scalar]) -> Iterator[Node]:
    """In decimals, with conjugates joined by a plus-minus sign."""
    rest = list(values)
    while rest:
        x = rest.pop(0)
        if x.is_constant and I.atom in x.atoms and conjugate(x) in rest:
            rest.remove(conjugate(x))
            yield formula("{a:decimal} +- {b:decimal} jj", a=re(x), b=upward(im(x)))
        else:
            yield Value(x, "decimal")


def each_shown(exact: bool = True, /, **values: Any) -> dict[str, Node]:
    return {name: shown(value, exact) for name, value in values.items()}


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


def to_digits(exact: bool) -> str:
    """The end of a claim."""
    return "." if exact else f", numerically to {DIGITS} digits."


def has_symbols(*values: Any) -> bool:
    return any(x.parameters for x in scalars(values))


def undivided(question: Callable[[], T]) -> T | None:
    """The answer if it is the same throughout this case, or else None: for a remark, which is not worth a case."""
    try:
        with asking(Inquiry(current().region, may_split=False)):
            return question()
    except Unsupported:
        return None
