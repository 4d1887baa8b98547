"""Gauss-Jordan elimination with every row operation named, and what it gives: determinants, inverses and solutions."""

from __future__ import annotations

from dataclasses import dataclass, field
from math import comb, prod

from symctrl.derivation import Answer, NoSolution
from symctrl.derivation.working import Node, detail, formula, found, items, product, ruled, say, step
from symctrl.exact.field import ONE, ZERO, Scalar, known_nonzero, split_on_zero
from symctrl.exact.linear import Matrix, Subspace, eye, generic_kernel, generic_rank, hstack, rank, split_on_rank, zeros
from symctrl.exact.linear.minors import minors
from symctrl.tasks.common import SMALL
from symctrl.tasks.common.decimals import has_symbols

MOST_ROWS_ONE_BY_ONE, MOST_MINORS_LISTED = 3, 20


@dataclass
class Tableau:
    """A matrix under row operations, with pivots in its first `width` columns only."""

    rows: list[list[Scalar]]
    width: int
    pivots: list[int] = field(default_factory=list)
    swaps: int = 0
    #: What rows have been divided by and multiplied by, and with them the determinant.
    divisors: list[Scalar] = field(default_factory=list)
    multipliers: list[Scalar] = field(default_factory=list)
    #: The pivots that vanish for some values of the parameters in this case.
    doubtful: list[Scalar] = field(default_factory=list)
    _named: list[Node] = field(default_factory=list)

    @property
    def shown(self) -> Node:
        return ruled(Matrix(self.rows), (), [self.width])

    def reduce(self, fully: bool) -> Matrix:
        """To the reduced echelon form, or if not `fully`, only to zeros below the pivots."""
        long = len(self.rows) > SMALL.rows
        with detail(when=long):
            if long:
                step("Row operations")
            for j in range(self.width):
                self._clear(j, fully)
            for r, j in enumerate(self.pivots if fully else ()):
                self._divide(r, self.rows[r][j])
            self._show()
        if long:
            say("The row operations end at", self.shown)
        return Matrix(self.rows)

    def _clear(self, j: int, fully: bool) -> None:
        rows, r = self.rows, len(self.pivots)
        candidates = [i for i in range(r, len(rows)) if rows[i][j]]
        if not candidates:
            return
        best = min(candidates, key=lambda i: _cost(rows[i][j]))
        if best != r:
            rows[r], rows[best], self.swaps = rows[best], rows[r], self.swaps + 1
            self._name("R_{r} <-> R_{i}", r=r + 1, i=best + 1)
        pivot = rows[r][j]
        others = [i for i in range(0 if fully else r, len(rows)) if i != r and rows[i][j]]
        if not known_nonzero(pivot):
            self.doubtful += [pivot] if fully or others else []
        elif fully:
            self._divide(r, pivot)
        for i in others:
            self._subtract(i, r, j)
        self.pivots.append(j)
        self._show()

    def _divide(self, i: int, divisor: Scalar) -> None:
        if divisor != 1:
            self.rows[i] = [x / divisor for x in self.rows[i]]
            self.divisors.append(divisor)
            self._name("R_{i} <- {c} R_{i}", i=i + 1, c=1 / divisor)

    def _subtract(self, i: int, r: int, j: int) -> None:
        """Clear entry (i, j) with row r. Rather than divide by a pivot that may vanish, multiply row i by it."""
        entry, pivot = self.rows[i][j], self.rows[r][j]
        scale = ONE if _is_safe([entry / pivot]) else pivot / pivot.gcd(entry)
        c = -entry * scale / pivot
        row, common = [scale * x + c * y for x, y in zip(self.rows[i], self.rows[r], strict=True)], ONE
        for earlier in dict.fromkeys(self.multipliers):
            if any(row) and _is_safe(smaller := [x / earlier for x in row]):
                row, common = smaller, common * earlier
                self.divisors.append(earlier)
        self.rows[i] = row
        self.multipliers += [scale] if scale != 1 else []
        self._name("R_{i} <- ({scale} R_{i} + {c} R_{r})/{common}", i=i + 1, r=r + 1, c=c, scale=scale, common=common)

    def _name(self, operation: str, **values: object) -> None:
        self._named.append(formula(operation, **values))
        if len(self.rows) <= MOST_ROWS_ONE_BY_ONE:
            self._show()

    def _show(self) -> None:
        if self._named:
            say("", items([*self._named, self.shown]))
            self._named = []


def _is_safe(values: list[Scalar]) -> bool:
    return all(known_nonzero(x.denominator) for x in values)


def _cost(pivot: Scalar) -> tuple[bool, bool, int, bool]:
    """A person picks a number before a formula, and 1 before other numbers."""
    return not known_nonzero(pivot), not pivot.is_constant, pivot.size, pivot not in (ONE, -ONE)


def _reduced(M: Matrix, right: Matrix, name: str, start: str, inverting: bool = False) -> tuple[Matrix, Tableau]:
    """[M | right] in reduced form, and its tableau. The case is settled first, so that no pivot is asked about."""
    tableau = Tableau([list(row) for row in hstack(M, right).rows], M.width)
    text = "Make each pivot 1, and clear the rest of its column. Start from"
    step("Row operations", text, start + " = {M}", A=name, M=tableau.shown)
    _show_special_values(M, name)
    if inverting:
        split_on_zero(M.det())
    else:
        split_on_rank(M[:, M.rref()[1]])  # of the pivot columns, which fix the reduced form
    reduced = tableau.reduce(fully=True)
    if reduced == hstack(M, right):
        say("It is in reduced form already.")
    if tableau.doubtful:
        text = "Since {pivots} may vanish, dividing by {pivots|it|them} was put off until {pivots|it|they} cancelled."
        text += " Where {pivots|it does|they do} vanish, other rows serve as pivots, and give the same reduced form."
        say(text, pivots=list(dict.fromkeys(tableau.doubtful)))
    found(rref=reduced)
    return reduced, tableau


def determinant(M: Matrix, name: str) -> Answer:
    tableau = Tableau([list(row) for row in M.rows], M.width)
    text = "Adding a multiple of one row to another keeps the determinant, and a swap changes its sign."
    if any(M[i, j] for i in range(M.height) for j in range(i)):
        step("Row operations", text + " Clear each column below its pivot:")
        M = tableau.reduce(fully=False)
    step("Determinant", "The matrix is triangular.")
    det = _multiplied([M[i, i] for i in range(M.height)], "its diagonal entries", tableau, name)
    if tableau.doubtful:
        say("A determinant is continuous, so this holds also where {x} {x|vanishes|vanish}.", x=tableau.doubtful)
    return {"determinant": det}


def _show_special_values(M: Matrix, name: str) -> None:
    """Go on with the last step: the invariant on which the cases will turn."""
    if not has_symbols(M):
        return
    r = generic_rank(M)
    if r == M.height == M.width:
        say("Its rank drops only where this vanishes:", "det({A}) = {det:factored}", A=name, det=M.det())
    elif r and comb(M.height, r) * comb(M.width, r) <= MOST_MINORS_LISTED:
        distinct = {x / x.content: x for x in minors(M, r) if x}.values()
        if not any(map(known_nonzero, distinct)):
            lines = items(formula("{x:factored}", x=x) for x in distinct)
            text = "The rank of ${A}$ is {r}, except where all its minors of that size vanish. Up to factors they are"
            say(text, lines, A=name, r=r)


def _multiplied(values: list[Scalar], what: str, tableau: Tableau, name: str) -> Scalar:
    """Go on with the last step: a determinant as a product of values, corrected for the row operations."""
    above, below = [*values, *tableau.divisors], []
    for x in tableau.multipliers:
        if x in above[len(values) :]:
            del above[above.index(x, len(values))]
        else:
            below.append(x)
    side = -1 if tableau.swaps % 2 else 1
    det = prod(above, start=ONE) * side / prod(below, start=ONE)
    text = f"The determinant is the product of {what}"
    text += " and what the rows were divided by" * (0 < len(values) < len(above))
    text += ", over what the rows were multiplied by" * bool(below)
    text += ", with a minus sign for {swaps|the swap|each swap}:" if tableau.swaps else ":"
    top, bottom = (
        product(formula("group({x})", x=x) for x in part) if part[1:] else prod(part) for part in (above, below)
    )
    chain = "det({A}) = {side} {top}/{bottom} = {det:factored}" if above[1:] or below else "det({A}) = {det:factored}"
    say(text, chain, A=name, swaps=tableau.swaps, side=side, top=top, bottom=bottom, det=det)
    return det


def inverse(M: Matrix, name: str) -> Answer:
    n = M.height
    reduced, tableau = _reduced(M, eye(n), name, "[{A} | I]", inverting=True)
    if len(tableau.pivots) < n:
        step("Inverse", "A row of the left half has become zero.")
        return {"determinant": ZERO}
    text = "The left half is now $I$, so the right half is the inverse:"
    step("Inverse", text, "{A}^-1 = {inverse}", A=name, inverse=reduced[:, n:])
    return {"determinant": _multiplied([], "the pivots", tableau, name), "inverse": reduced[:, n:]}


def _null_space(reduced: Matrix, pivots: list[int], name: str) -> Subspace:
    n = reduced.width
    free = [j for j in range(n) if j not in pivots]
    if not free:
        step("Null space", "Every column has a pivot, so the null space holds only 0.")
        return Subspace.zero(n)
    space = Subspace(generic_kernel(reduced))
    text = (
        "{free|Column|Columns} {free} {free|has|have} no pivot. Set {free|that unknown|one of these unknowns at a time}"
    )
    text += " to 1, read the others from the rows, and clear any fractions:"
    step("Null space", text, "ker({A}) = {space}", free=[j + 1 for j in free], A=name, space=space)
    return space


def spaces(M: Matrix, name: str) -> Answer:
    reduced, tableau = _reduced(M, zeros(M.height, 0), name, "{A}")
    pivots = tableau.pivots
    image = Subspace(M[:, pivots])
    text = "The {kept|pivot is in column|pivots are in columns} {kept}. So the rank is {r}, and "
    text += "{kept|that column|those columns} of ${A}$ {kept|spans|span} its column space:"
    text = text if pivots else "There is no pivot, so the rank is 0:"
    step("Rank", text, "im({A}) = {image}", kept=[j + 1 for j in pivots], r=len(pivots), A=name, image=image)
    return {
        "rank": len(pivots),
        "rref": reduced,
        "null_space": _null_space(reduced, pivots, name),
        "column_space": image,
    }


def solutions(A: Matrix, B: Matrix) -> Answer:
    n = A.width
    reduced, tableau = _reduced(A, B, "A", "[A | B]")
    pivots = tableau.pivots
    if len(pivots) < A.height and rank(hstack(A, B)) > len(pivots):
        rest = reduced[len(pivots) :, n:]
        text = "Below the pivots the left side is zero, but the right side is {rest}. So there is no solution."
        step("Contradiction", text, rest=rest)
        return NoSolution()
    X = Matrix(reduced.rows[pivots.index(i)][n:] if i in pivots else [ZERO] * B.width for i in range(n))
    text = "Read it from the right side:" if len(pivots) == n else "Choose 0 for each unknown without a pivot. Then"
    step("Solution", text, "X = {X}", X=X)
    space = _null_space(reduced[:, :n], pivots, "A")
    if space.dimension:
        say(f"Adding vectors of this space to {'' if B.width == 1 else 'the columns of '}$X$ gives all solutions.")
    return {"X": X, "null_space": space}
