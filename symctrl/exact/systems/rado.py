"""Independent vectors from a family of subspaces: Rado's test, its certificate, and a choice without randomness.

They exist unless some members want more vectors than their sum has dimensions (Rado, Quart. J. Math. 13, 1942).
Nothing here asks about parameters. A caller asks about the `pivots` of a test, or the rank of what was chosen.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, product

from symctrl.errors import Unsupported
from symctrl.exact.field.scalar import ONE, Scalar, dot
from symctrl.exact.linear.matrix import Matrix, column, eliminate, eye, hstack
from symctrl.exact.systems.orbits import Orbit

MOST_TRIES = 400


@dataclass(frozen=True)
class Member:
    """`weight` vectors are wanted from the span of the columns."""

    columns: Matrix
    weight: int


@dataclass(frozen=True)
class Matching:
    """How many vectors each member gives to a largest independent choice, and what stands in the way of more.

    `subset` is the smallest set of members with the greatest shortfall, and empty if all get their weight.
    All this holds wherever no pivot vanishes.
    """

    counts: list[int]
    subset: list[int]
    pivots: list[Scalar]

    @property
    def dimension(self) -> int:
        """Of the sum of the spaces in `subset`."""
        return sum(self.counts[j] for j in self.subset)


def matching(members: Sequence[Member]) -> Matching:
    """By the augmenting paths of matroid intersection (Edmonds, 1970): polynomial time, where subsets would not be.

    >>> from symctrl.exact.linear import column, eye
    >>> from symctrl.exact.systems.rado import Member, matching
    >>> line = Member(column([1, 1, 0]), 1)
    >>> found = matching([line, Member(eye(3), 1), line])
    >>> found.counts, found.subset, found.dimension
    ([1, 1, 0], [0, 2], 1)
    """
    owner = [j for j, member in enumerate(members) for _ in range(member.columns.width)]
    rows = [list(row) for row in hstack(*(member.columns for member in members)).rows]
    held: dict[int, int] = {}  # the chosen column that has its pivot in each row
    determinant = ONE
    while True:
        counts = [sum(owner[c] == j for c in held.values()) for j in range(len(members))]
        short = [j for j, member in enumerate(members) if counts[j] < member.weight]
        end, entries = _search(rows, owner, held, short)
        if end is None:
            links = [rows[i][c] for i, c in filter(None, entries.values())]
            return Matching(counts, sorted(entries), [determinant, *links])
        while end is not None:
            i, c = end
            determinant *= rows[i][c]
            eliminate(rows, i, c)
            held[i], end = c, entries[owner[c]]


def _search(
    rows: list[list[Scalar]], owner: list[int], held: dict[int, int], short: list[int]
) -> tuple[tuple[int, int] | None, dict[int, tuple[int, int] | None]]:
    """Breadth first from the members that are short: a new pivot, and the exchange by which each member was reached."""
    entries: dict[int, tuple[int, int] | None] = dict.fromkeys(short)
    waiting = sorted(short)
    for j in waiting:
        places = [(i, c) for c in range(len(owner)) if owner[c] == j for i, row in enumerate(rows) if row[c]]
        for i, c in sorted(places, key=lambda at: (at[0] in held, not rows[at[0]][at[1]].is_rational)):
            if i not in held:
                return (i, c), entries
            if owner[held[i]] not in entries:
                entries[owner[held[i]]] = i, c
                waiting.append(owner[held[i]])
    return None, entries


def obstruction(members: Sequence[Member]) -> Matching | None:
    """None if Rado's test passes. One independent choice proves that, so a scrambled one is tried first."""
    order = sorted(members, key=lambda member: member.columns.fast is None)
    sample = hstack(*(_scrambled(member, salt) for salt, member in enumerate(order)))
    if len(sample.rref()[1]) == sum(member.weight for member in members):
        return None
    found = matching(members)
    return found if found.subset else None


def _scrambled(member: Member, salt: int) -> Matrix:
    width, weight = member.columns.width, member.weight
    if width <= weight:
        return member.columns
    return member.columns * Matrix.build(width, weight, lambda i, j: pow(3 + i + 7 * salt, 5 + 3 * j, 101) - 50)


@dataclass(frozen=True)
class Source:
    """Where one vector comes from. Only its first `height` rows count, and it must be one that is `admitted`."""

    basis: Matrix
    orbit: Orbit  # the vector brings its conjugates with it
    height: int
    admitted: Callable[[Matrix], bool] = lambda vector: True

    def member(self, vectors: Matrix) -> Member:
        return Member(self.orbit.real_columns(vectors[: self.height, :]), self.orbit.size)


def choose(sources: Sequence[Source]) -> list[Matrix]:
    """For sources that pass Rado's test: from each in turn, the first vector with which the test still passes."""
    members, chosen = [source.member(source.basis) for source in sources], []
    for j, source in enumerate(sources):
        for _, k in zip(range(MOST_TRIES), _coefficients(source.basis.width, source.orbit), strict=False):
            vector = source.basis * k
            members[j] = source.member(vector)
            forced = source.basis.width == 1
            if source.admitted(vector) and (forced or obstruction(members) is None):
                break
        else:
            raise Unsupported("the roots in this problem are related in a way that cannot be followed")
        chosen.append(vector)
    return chosen


def _coefficients(width: int, orbit: Orbit) -> Iterator[Matrix]:
    """Unit vectors, then (1, t, t^2, ...) for t = a + b point + ...: a curve that no bad hypersurface holds whole."""
    yield from eye(width).columns()
    powers = [orbit.point**j for j in reversed(range(orbit.size))]
    for largest in count(1):
        for digits in product(range(largest + 1), repeat=orbit.size):
            if largest in digits:
                t = dot((ONE * digit for digit in digits), powers)
                yield column(t**j for j in range(width))
