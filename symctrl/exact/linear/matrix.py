"""Matrices of scalars. Nothing here asks about parameters: results hold for generic values. `rank` asks."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from math import prod
from typing import Any, TypeAlias, overload

from symctrl.exact.field.backend import RationalMatrix
from symctrl.exact.field.poly import Poly
from symctrl.exact.field.scalar import ONE, ZERO, Number, Scalar, dot, from_atom, normal, scalar

Rows: TypeAlias = tuple[tuple[Scalar, ...], ...]
Pick: TypeAlias = slice | Sequence[int]
_UNKNOWN: Any = object()


class Matrix:
    """An immutable matrix. `*` is the matrix or scalar product; `A[i, j]` is an entry, `A[:r, [0, 2]]` a submatrix.

    A rational matrix also keeps a FLINT copy, and chains of operations on such matrices never leave FLINT.

    >>> from symctrl.exact.field import parameter
    >>> from symctrl.exact.linear import Matrix
    >>> from symctrl.notation.write.plain import text
    >>> A = Matrix([[0, 1], [-2, parameter("a")]])
    >>> text(A.charpoly()), text(A.inv()), text(A[1, :])
    ('s**2 - a*s + 2', '[a/2, -1/2; 1, 0]', '[-2, a]')
    """

    __slots__ = ("_fast", "_rows", "shape")

    def __init__(self, rows: Iterable[Iterable[Number]], width: int = 0) -> None:
        """`width` only matters when there are no rows."""
        found = tuple(tuple(map(scalar, row)) for row in rows)
        self._rows: Rows | None = found
        self._fast: Any = _UNKNOWN
        self.shape = (len(found), len(found[0]) if found else width)

    @classmethod
    def _of_fast(cls, fast: Any) -> Matrix:
        matrix = cls.__new__(cls)
        matrix._rows, matrix._fast, matrix.shape = None, fast, (fast.nrows(), fast.ncols())
        return matrix

    @classmethod
    def build(cls, height: int, width: int, entry: Callable[[int, int], Number]) -> Matrix:
        return cls(([entry(i, j) for j in range(width)] for i in range(height)), width)

    @property
    def rows(self) -> Rows:
        if self._rows is None:
            self._rows = tuple(tuple(map(Scalar, row)) for row in self._fast.tolist())
        return self._rows

    @property
    def fast(self) -> Any:
        """The FLINT copy, or None."""
        if self._fast is _UNKNOWN:
            entries = self.entries
            rational = RationalMatrix is not None and entries and all(x.ring is None for x in entries)
            self._fast = RationalMatrix(*self.shape, [x.top for x in entries]) if rational else None
        return self._fast

    @property
    def entries(self) -> list[Scalar]:
        """Row after row."""
        return [x for row in self.rows for x in row]

    @property
    def height(self) -> int:
        return self.shape[0]

    @property
    def width(self) -> int:
        return self.shape[1]

    @property
    def is_constant(self) -> bool:
        return self.fast is not None or all(x.is_constant for x in self.entries)

    @property
    def T(self) -> Matrix:
        if self._rows is None:
            return Matrix._of_fast(self._fast.transpose())
        return Matrix(zip(*self.rows, strict=True) if self.height else [[]] * self.width, self.height)

    @overload
    def __getitem__(self, at: tuple[int, int]) -> Scalar: ...
    @overload
    def __getitem__(self, at: tuple[Pick, Pick | int] | tuple[int, Pick]) -> Matrix: ...
    def __getitem__(self, at: Any) -> Any:
        i, j = at
        if isinstance(i, int) and isinstance(j, int):
            return self.rows[i][j]
        down, across = (
            range(size)[pick] if isinstance(pick, slice) else [pick] if isinstance(pick, int) else pick
            for pick, size in zip(at, self.shape, strict=True)
        )
        return Matrix(([self.rows[i][j] for j in across] for i in down), len(across))

    def __iter__(self) -> Iterator[Any]:
        raise TypeError("use .rows, .columns() or .entries")

    def columns(self) -> list[Matrix]:
        return [self[:, j] for j in range(self.width)]

    def map(self, function: Callable[[Scalar], Number]) -> Matrix:
        return Matrix((map(function, row) for row in self.rows), self.width)

    def __bool__(self) -> bool:
        """Whether some entry is not identically zero."""
        if self._rows is None:
            return bool(self._fast != RationalMatrix(*self.shape))
        return any(map(any, self.rows))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix):
            return NotImplemented
        if self.shape == other.shape and self.fast is not None and other.fast is not None:
            return bool(self.fast == other.fast)
        return self.shape == other.shape and self.rows == other.rows

    def __hash__(self) -> int:
        return hash(self.rows)

    def __reduce__(self) -> tuple[Any, ...]:
        return Matrix, (self.rows, self.width)

    def __repr__(self) -> str:
        return "Matrix[" + "; ".join(", ".join(x.fingerprint for x in row) for row in self.rows) + "]"

    def __add__(self, other: Matrix) -> Matrix:
        if not isinstance(other, Matrix):
            return NotImplemented
        if self.shape != other.shape:
            raise ValueError(f"cannot add matrices of shapes {self.shape} and {other.shape}")
        if self.fast is not None and other.fast is not None:
            return Matrix._of_fast(self.fast + other.fast)
        return Matrix((map(Scalar.__add__, a, b) for a, b in zip(self.rows, other.rows, strict=True)), self.width)

    def __neg__(self) -> Matrix:
        return self * -1

    def __sub__(self, other: Matrix) -> Matrix:
        return self + -other

    def __mul__(self, other: Matrix | Number) -> Matrix:
        if isinstance(other, Scalar | int | Fraction):
            factor = scalar(other)
            if factor.ring is None and self.fast is not None:
                return Matrix._of_fast(self.fast * factor.top)
            return self.map(factor.__mul__)
        if not isinstance(other, Matrix):
            return NotImplemented
        if self.width != other.height:
            raise ValueError(f"cannot multiply matrices of shapes {self.shape} and {other.shape}")
        if self.fast is not None and other.fast is not None:
            return Matrix._of_fast(self.fast * other.fast)
        columns = other.T.rows
        return Matrix(([dot(row, column) for column in columns] for row in self.rows), other.width)

    def __rmul__(self, other: Number) -> Matrix:
        return self * other

    def __truediv__(self, divisor: Number) -> Matrix:
        return self * scalar(divisor).inverse()

    def __pow__(self, exponent: int) -> Matrix:
        if exponent < 0:
            return self.inv() ** -exponent
        if exponent < 2:
            return self if exponent else eye(self.height)
        half = (self * self) ** (exponent // 2)
        return half * self if exponent % 2 else half

    def powers(self, count: int) -> list[Matrix]:
        """I, A, ..., A^(count - 1)."""
        found = [eye(self.height), self]
        while len(found) < count:
            found.append(found[-1] * self)
        return found[:count]

    def trace(self) -> Scalar:
        if self._rows is None:
            return Scalar(sum(self._fast[i, i] for i in range(self.height)))
        return sum((row[i] for i, row in enumerate(self.rows)), ZERO)

    def det(self) -> Scalar:
        """By Bareiss's elimination (Math. Comp. 22, 1968) on rows cleared of denominators, which needs no gcd."""
        if self.fast is not None:
            return Scalar(self.fast.det())
        scales = [common_denominator(row) for row in self.rows]
        rows = [[x * scale for x in row] for row, scale in zip(self.rows, scales, strict=True)]
        polynomial = not any(atom.relation for x in self.entries for atom in x.atoms)
        previous, side = ONE, 1
        while rows:
            places = [(x.size, x.ring is not None, i, j) for i, row in enumerate(rows) for j, x in enumerate(row) if x]
            if not places:
                return ZERO
            *_, i, j = min(places)
            side *= (-1) ** (i + j)
            top = rows.pop(i)
            pivot = top.pop(j)
            inverse = ONE if polynomial or not rows else previous.inverse()
            for row in rows:
                lead = row.pop(j)
                row[:] = [x * pivot - y * lead for x, y in zip(row, top, strict=True)]
                row[:] = [x.quotient(previous) if polynomial else x * inverse for x in row]
            previous = pivot
        return previous * side / prod(scales, start=ONE)

    def rref(self) -> tuple[Matrix, list[int]]:
        """The reduced row echelon form and its pivot columns."""
        if self.fast is not None:
            fast, rank = self.fast.rref()
            reduced = Matrix._of_fast(fast)
            return reduced, [next(j for j, x in enumerate(row) if x) for row in reduced.rows[:rank]]
        rows, pivots = [list(row) for row in self.rows], list[int]()
        for j in range(self.width):
            r = len(pivots)
            candidates = [i for i in range(r, self.height) if rows[i][j]]
            if candidates:
                best = min(candidates, key=lambda i: (rows[i][j].size, rows[i][j].ring is not None))
                rows[r], rows[best] = rows[best], rows[r]
                eliminate(rows, r, j)
                pivots.append(j)
        return Matrix(rows, self.width), pivots

    def solve(self, right: Matrix) -> Matrix:
        """A^-1 times `right`. Raises ZeroDivisionError if A is singular."""
        if self.fast is not None and right.fast is not None:
            return Matrix._of_fast(self.fast.solve(right.fast))
        reduced, pivots = hstack(self, right).rref()
        if pivots[: self.height] != list(range(self.height)):
            raise ZeroDivisionError
        return reduced[:, self.width :]

    def inv(self) -> Matrix:
        return self.solve(eye(self.height))

    def minor(self, i: int, j: int) -> Matrix:
        """The matrix without row i and column j."""
        return self[[a for a in range(self.height) if a != i], [b for b in range(self.width) if b != j]]

    def charpoly(self) -> Poly:
        """det(sI - A), by Berkowitz's division-free recursion (Inform. Process. Lett. 18, 1984)."""
        if self.fast is not None:
            return Poly(map(Scalar, self.fast.charpoly().coeffs()))
        scale = common_denominator(self.entries)
        rows, falling = (self * scale).rows, [ONE]
        for r, row in enumerate(rows):
            column, toeplitz = [rows[i][r] for i in range(r)], [ONE, -row[r]]
            for step in range(r):
                toeplitz.append(-dot(row[:r], column))
                if step < r - 1:
                    column = [dot(rows[i][:r], column) for i in range(r)]
            falling = [dot(falling[: i + 1], toeplitz[i::-1][: r + 1]) for i in range(r + 2)]
        return Poly(reversed([c / scale**j for j, c in enumerate(falling)]))


def eliminate(rows: list[list[Scalar]], i: int, j: int) -> None:
    """Make entry (i, j) one and the rest of its column zero, by row operations in place."""
    inverse = rows[i][j].inverse()
    top = rows[i] = [x * inverse for x in rows[i]]
    for other, row in enumerate(rows):
        if other != i and not row[j].is_null:
            lead = -row[j]
            rows[other] = [x if y.is_null else x + y * lead for x, y in zip(row, top, strict=True)]


def common_denominator(values: Iterable[Scalar]) -> Scalar:
    """The monic least common multiple of the denominators. Rational numbers have none."""
    found = ONE
    for value in values:
        if value.bottom is not None:
            found *= value.denominator.quotient(found.gcd(value.denominator))
    return found


def eye(n: int) -> Matrix:
    return diag(*[ONE] * n)


def zeros(height: int, width: int) -> Matrix:
    return Matrix([[ZERO] * width] * height, width)


def column(values: Iterable[Number]) -> Matrix:
    return Matrix(([x] for x in values), 1)


def row(values: Iterable[Number]) -> Matrix:
    return Matrix([values])


def hstack(*parts: Matrix) -> Matrix:
    rows = zip(*(part.rows for part in parts), strict=True)
    return Matrix(([x for piece in pieces for x in piece] for pieces in rows), sum(part.width for part in parts))


def vstack(*parts: Matrix) -> Matrix:
    (width,) = {part.width for part in parts}
    return Matrix((line for part in parts for line in part.rows), width)


def block(rows: Sequence[Sequence[Matrix]]) -> Matrix:
    return vstack(*(hstack(*line) for line in rows))


def diag(*parts: Matrix | Number) -> Matrix:
    """The block-diagonal matrix of scalars and matrices."""
    blocks = [(part.rows, part.width) if isinstance(part, Matrix) else (((scalar(part),),), 1) for part in parts]
    total, before, rows = sum(width for _, width in blocks), 0, []
    for lines, width in blocks:
        rows += [[*[ZERO] * before, *line, *[ZERO] * (total - before - width)] for line in lines]
        before += width
    return Matrix(rows, total)


def kron(A: Matrix, B: Matrix) -> Matrix:
    p, q = B.shape
    return Matrix.build(A.height * p, A.width * q, lambda i, j: A[i // p, j // q] * B[i % p, j % q])


def companion(p: Poly) -> Matrix:
    """Ones above the diagonal, and the negated coefficients of a monic polynomial in the last row."""
    n = p.degree
    return Matrix.build(n, n, lambda i, j: -p[j] if i == n - 1 else int(j == i + 1))


def combination(weights: Sequence[Scalar], matrices: Sequence[Matrix]) -> Matrix:
    """The sum of weights[j] * matrices[j]. Rational matrices are summed in FLINT, one monomial at a time."""
    height, width = matrices[0].shape
    ring = sum((from_atom(atom) for weight in weights for atom in weight.atoms), ZERO).ring
    simple = ring and all(
        w.bottom is None and (w.ring is None or set(w.ring.atoms) <= set(ring.atoms)) for w in weights
    )
    if not (ring and simple and all(matrix.fast is not None for matrix in matrices)):
        terms = [matrix * weight for weight, matrix in zip(weights, matrices, strict=True)]
        return sum(terms[1:], terms[0])
    parts: dict[Any, Any] = {}
    for weight, matrix in zip(weights, matrices, strict=True):
        for powers, c in ring.lift(weight).terms():
            parts[powers] = parts[powers] + matrix.fast * c if powers in parts else matrix.fast * c
    cells = zip(*(part.entries() for part in parts.values()), strict=True)
    values = [normal(ring, ring.context.from_dict(dict(zip(parts, cell, strict=True)))) for cell in cells]
    return Matrix((values[i * width : (i + 1) * width] for i in range(height)), width)
