"""Smith and Hermite forms by elementary operations (Kailath, Linear Systems, 1980, 6.3), with every step on the way.

The unimodular factors are not unique, and a poor order of operations makes them enormous. So several orders race:
whichever has the shortest matrices moves next, and the first to finish wins. All is generic, until `settle`.

>>> from symctrl.exact.field import s
>>> from symctrl.exact.linear import Matrix
>>> from symctrl.exact.linear.unimodular import hermite, smith
>>> from symctrl.notation.write.plain import text
>>> N = Matrix([[s, 1], [0, s]])
>>> V, S, W = smith(N, s).state
>>> text(S), V * N * W == S
('[1, 0; 0, s**2]', True)
>>> text(hermite(Matrix([[s, 1], [s + 1, s]]), s).state.S)
'[1, s - 1; 0, s**2 - s - 1]'
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from itertools import chain
from math import prod
from typing import Literal, NamedTuple, TypeAlias

from symctrl.exact.field.decide import known_nonzero, split_on_zero
from symctrl.exact.field.poly import Poly
from symctrl.exact.field.rationals import rational_gcd
from symctrl.exact.field.scalar import ONE, Scalar, length, scalar
from symctrl.exact.linear.matrix import Matrix, common_denominator, eye

#: A row keeps a rational common factor until its numerator times its denominator passes this.
LARGEST_CONTENT = 30
#: In the race, what an operation costs, and a parameter in a denominator, which will split the case.
OPERATION_COST, DENOMINATOR_COST = 2, 40


@dataclass(frozen=True)
class Operation:
    """On rows or on columns: swap i and j, scale i by `factor`, or add `factor` times j to i.

    A repair is the addition that brings an entry which the pivot does not divide into the pivot's row.
    """

    kind: Literal["swap", "scale", "add", "repair"]
    columns: bool
    i: int
    j: int
    factor: Scalar = ONE
    #: The number of the pivot that it works towards.
    stage: int = 0

    def __call__(self, M: Matrix) -> Matrix:
        rows, i, j = list((M.T if self.columns else M).rows), self.i, self.j
        if self.kind == "swap":
            rows[i], rows[j] = rows[j], rows[i]
        elif self.kind == "scale":
            rows[i] = tuple(a * self.factor for a in rows[i])
        else:
            rows[i] = tuple(a if b.is_null else a + b * self.factor for a, b in zip(rows[i], rows[j], strict=True))
        return Matrix(rows).T if self.columns else Matrix(rows)

    @property
    def determinant(self) -> Scalar:
        return self.factor if self.kind == "scale" else -ONE if self.kind == "swap" else ONE

    @property
    def undoing(self) -> Operation:
        """The inverse of its elementary matrix, as it acts from the other side."""
        factor = 1 / self.factor if self.kind == "scale" else -self.factor
        return Operation(self.kind, not self.columns, self.j, self.i, factor)


class State(NamedTuple):
    """S = V N W."""

    V: Matrix
    S: Matrix
    W: Matrix


@dataclass
class Reduction:
    N: Matrix
    x: Scalar
    history: list[tuple[Operation, State]] = field(default_factory=list)

    @property
    def state(self) -> State:
        return self.history[-1][1] if self.history else State(eye(self.N.height), self.N, eye(self.N.width))

    def apply(self, operation: Operation) -> None:
        V, S, W = self.state
        after = State(V, operation(S), operation(W)) if operation.columns else State(operation(V), operation(S), W)
        self.history.append((operation, after))

    def lines(self, columns: bool) -> Matrix:
        """S, transposed if its columns are to be treated as rows."""
        return self.state.S.T if columns else self.state.S

    def inverse(self, columns: bool) -> Matrix:
        """The inverse of W, or of V."""
        M = eye(self.N.shape[columns])
        for operation, _ in self.history:
            if operation.columns == columns:
                M = operation.undoing(M)
        return M

    def determinant(self, columns: bool) -> Scalar:
        return prod((operation.determinant for operation, _ in self.history if operation.columns == columns), start=ONE)

    def settle(self) -> None:
        """Split the case wherever the result is undefined or a factor is singular. Elsewhere the form is right."""
        for M in self.state:
            split_on_zero(common_denominator(M.entries))
        for columns in (False, True):
            split_on_zero(self.determinant(columns))


Moves: TypeAlias = Iterator[Operation]
Strategy: TypeAlias = Callable[[Reduction], Moves]


def _cost(work: Reduction) -> int:
    entries = [entry for M in work.state for entry in M.entries]
    doubtful = not known_nonzero(common_denominator(entries))
    return sum(map(length, entries)) * (DENOMINATOR_COST if doubtful else 1) + OPERATION_COST * len(work.history)


def _finishers(N: Matrix, x: Scalar, strategies: Sequence[Strategy]) -> Iterator[Reduction]:
    works = [Reduction(N, x) for _ in strategies]
    moves = [strategy(work) for strategy, work in zip(strategies, works, strict=True)]
    costs = dict.fromkeys(range(len(works)), 0)
    while costs:
        k = min(costs, key=costs.__getitem__)
        if operation := next(moves[k], None):
            works[k].apply(operation)
            costs[k] = _cost(works[k])
        else:
            del costs[k]
            yield works[k]


def _merit(p: Poly) -> tuple[int, bool, bool, int]:
    """A person divides by a low degree, by a number before a formula, and by 1 before other numbers."""
    return p.degree, not known_nonzero(p.lead), p.lead not in (ONE, -ONE), length(p.value)


def _divide(work: Reduction, columns: bool, i: int, pivot: int, j: int, stage: int) -> Moves:
    """Leave in place (i, j) its remainder on division by the entry (pivot, j)."""
    S = work.lines(columns)
    if quotient := Poly.of(S[i, j], work.x) // Poly.of(S[pivot, j], work.x):
        yield Operation("add", columns, i, pivot, -quotient.value, stage)


def content(entries: Sequence[Scalar]) -> Fraction:
    """The positive rational that the entries share; 0 if all are zero."""
    return rational_gcd([entry.content for entry in entries])


def _tidy(work: Reduction, columns: bool, i: int, stage: int) -> Moves:
    size = content(work.lines(columns).rows[i])
    if size.numerator * size.denominator > LARGEST_CONTENT:
        yield Operation("scale", columns, i, i, scalar(1 / size), stage)


def _monic(work: Reduction, columns: bool, i: int, j: int, stage: int) -> Moves:
    lead = Poly.of(work.lines(columns)[i, j], work.x).lead
    if lead != 1:
        yield Operation("scale", columns, i, i, 1 / lead, stage)


def _euclid(work: Reduction, columns: bool, top: int, j: int, gently: bool) -> Moves:
    """Leave one entry in column j from row `top` down, and bring it to the top.

    `gently` divides the highest entry by the next highest, not by the lowest, which keeps the other degrees low.
    """
    while True:
        S = work.lines(columns)
        live = {i: _merit(Poly.of(S[i, j], work.x)) for i in range(top, S.height) if S[i, j]}
        order = sorted(live, key=live.__getitem__)
        if len(order) < 2:
            break
        pivot = min(order[:-1], key=lambda i: -live[i][0]) if gently else order[0]
        for i in order[-1:] if gently else sorted(order[1:]):
            yield from _divide(work, columns, i, pivot, j, top)
            yield from _tidy(work, columns, i, top)
    if order[0] != top:
        yield Operation("swap", columns, top, order[0], stage=top)


def _hermite(work: Reduction, columns: bool, gently: bool) -> Moves:
    top = 0
    for j in range(work.lines(columns).width):
        if work.lines(columns)[top:, j]:
            yield from _euclid(work, columns, top, j, gently)
            yield from _monic(work, columns, top, j, top)
            for i in range(top):
                yield from _divide(work, columns, i, top, j, top)
            top += 1


def _sweep(work: Reduction, columns: bool, i: int, j: int, stage: int) -> Moves:
    """Divide the rest of the pivot's column by it, with row operations; or with `columns`, the rest of its row."""
    pivot, line = (j, i) if columns else (i, j)
    for other in range(stage, work.N.shape[columns]):
        if other != pivot and work.lines(columns)[other, line]:
            yield from _divide(work, columns, other, pivot, line, stage)
            yield from _tidy(work, columns, other, stage)


def _corner(work: Reduction, k: int) -> dict[tuple[int, int], Poly]:
    S = work.state.S
    return {(i, j): Poly.of(S[i, j], work.x) for i in range(k, S.height) for j in range(k, S.width) if S[i, j]}


def _pivot(corner: dict[tuple[int, int], Poly]) -> tuple[int, int]:
    """Among the best divisors, the one whose row and column hold the least."""

    def load(at: tuple[int, int]) -> int:
        return sum(p.degree + 1 for (i, j), p in corner.items() if i == at[0] or j == at[1])

    merits = {at: _merit(p)[:3] for at, p in corner.items()}
    best = min(merits.values())
    return min((at for at in corner if merits[at] == best), key=load)


def _smith(work: Reduction, columns_first: bool) -> Moves:
    """Each round ends with a finished pivot, or with an entry of lower degree than any before."""
    k = 0
    while corner := _corner(work, k):
        i, j = _pivot(corner)
        pivot = corner[i, j]
        for columns in (columns_first, not columns_first):
            yield from _sweep(work, columns, i, j, k)
            rest = _corner(work, k)
            if any(p.degree < pivot.degree for p in rest.values()):
                break
        else:
            offender = next((row for (row, _), p in rest.items() if p % pivot), None)
            if offender is not None:
                yield Operation("repair", False, i, offender, stage=k)
                yield from _sweep(work, True, i, j, k)
                continue
            yield from (Operation("swap", bool(side), k, at, stage=k) for side, at in enumerate((i, j)) if at != k)
            yield from _monic(work, False, k, k, k)
            k += 1


def _through_hermite(work: Reduction, columns: bool) -> Moves:
    """The triangular form counts as stage -1."""
    triangular = (replace(operation, stage=-1) for operation in _hermite(work, columns, gently=True))
    return chain(triangular, _smith(work, not columns))


def smith_reductions(N: Matrix, x: Scalar) -> Iterator[Reduction]:
    """Several ways to the Smith form, the most compact first."""
    direct = [partial(_smith, columns_first=side) for side in (False, True)]
    return _finishers(N, x, [*direct, *(partial(_through_hermite, columns=side) for side in (False, True))])


def smith(N: Matrix, x: Scalar) -> Reduction:
    return next(smith_reductions(N, x))


def hermite(N: Matrix, x: Scalar, columns: bool = False) -> Reduction:
    return next(_finishers(N, x, [partial(_hermite, columns=columns, gently=side) for side in (False, True)]))
