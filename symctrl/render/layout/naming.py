"""Rewrites what no line break can help: a wide matrix, a long fraction or exponent. Its parts get names."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import count, pairwise

from symctrl.notation import tree
from symctrl.notation.tree import DOTS, Grid, Items, Name, Node, Number, Relation, Subscript
from symctrl.notation.write.constructors import multiply
from symctrl.render.layout.boxes import Measure
from symctrl.render.layout.typeset import Style, Typesetter

SHORT_ENTRY, LONG_ENTRY = 3.0, 10.0  # ems
Cells = Sequence[Sequence[Node]]


class Namer:
    """Makes one display fit. `definitions` then says what the new names stand for."""

    def __init__(self, setter: Typesetter, measure: Measure, room: float, is_free: Callable[[str], bool]) -> None:
        self.setter, self.measure, self.room, self.is_free = setter, measure, room, is_free
        self.definitions: list[Node] = []
        self._named: dict[Node, Node] = {}
        self._fitted: dict[Node, Node] = {}
        self._series: dict[str, str] = {}
        #: The last index that each letter has had. It runs on through an exercise, so that M_1 means one thing.
        self.indices: Counter[str] = Counter()
        self._used: set[str] = set()

    def width(self, node: Node, style: Style = Style.DISPLAY) -> float:
        return self.measure.size(self.setter.row(node, style))[0]

    def fits(self, node: Node) -> bool:
        width, height = self.measure.size(self.setter.row(node))
        return width <= self.room and height <= self.measure.height

    def fitted(self, node: Node) -> Node:
        if isinstance(node, Number | Name | tree.Text) or self.fits(node):
            return node
        match node:
            case Grid():
                return self._fitted.get(node) or self._fitted.setdefault(node, self.matrix(node))
            case Relation((Name(text, role) as head, *links, Grid() as last), operators) if not self.fits(last):
                own = self.setter.notation.get(role, text)
                entries = own.lower() if own in tuple("ABCDFGHKLPQRUVWXY") else ""
                return Relation((head, *map(self.fitted, links), self.matrix(last, entries)), operators)
            case tree.Fraction(tree.Sum() | tree.Product() as top, bottom) if (
                self.width(bottom, Style.INNER) < self.room / 3
            ):
                return multiply(tree.Fraction(tree.UNIT, bottom), self.fitted(top))
            case tree.Fraction(top, bottom):
                return tree.Fraction(self.short(top, "NPUV", 0.95), self.short(bottom, "DQWZ", 0.95))
            case tree.Call("exp" | "sqrt" | "root" | "conjugate" | "binomial" as name, args):
                return tree.Call(name, tuple(self.short(arg, "rwvq", 0.5) for arg in args))
            case tree.Power(base, exponent):
                return tree.Power(self.fitted(base), self.short(exponent, "rwvq", 0.4))
            case tree.Evaluated(body, at):
                place, room = self.place(at), self.room
                self.room = max(room - self.width(place, Style.SCRIPT), room / 2)
                body, self.room = self.fitted(body), room
                return tree.Evaluated(body, place)
            case tree.Operator(name, body, below, above):
                return tree.Operator(name, self.fitted(body), below and self.place(below), above and self.place(above))
            case tree.Branches(rows):
                return tree.Branches(tuple((self.short(x, "rwvq", 0.4), when) for x, when in rows))
        return tree.mapped(node, self.fitted)

    def place(self, at: Node) -> Node:
        """Where something is evaluated, as in s = p."""
        if isinstance(at, Relation):
            return Relation(tuple(self.short(part, "rwvq", 0.4) for part in at.parts), at.operators)
        return self.short(at, "rwvq", 0.4)

    def short(self, node: Node, letters: str, share: float) -> Node:
        return (
            node
            if max(self.width(node), self.width(node, Style.INNER)) <= share * self.room
            else self.name(node, letters)
        )

    def name(self, node: Node, letters: str) -> Node:
        if node not in self._named:
            letter = self._series.get(letters) or self._series.setdefault(letters, self.letter(letters))
            self.indices[letter] += 1
            self._named[node] = self.define(Subscript(Name(letter), Number(str(self.indices[letter]))), node)
        return self._named[node]

    def define(self, name: Node, value: Node) -> Node:
        self.definitions.append(Relation((name, value), ("=",)))
        return name

    def letter(self, wanted: str) -> str:
        spare = (letter + accent for accent in ("", "_tilde", "_hat", "_bar") for letter in wanted)
        endless = (f"{wanted[0]}_{i}" for i in count(1))
        letter = next(x for group in (spare, endless) for x in group if x not in self._used and self.is_free(x))
        self._used.add(letter)
        return letter

    def with_matrices_named(self, node: Node) -> Node:
        if isinstance(node, Grid) and len(node.rows) > 1:
            return self.name(node, "MRNWZ")
        return tree.mapped(node, self.with_matrices_named)

    # ---- matrices

    def matrix(self, grid: Grid, letter: str = "") -> Node:
        """Its long entries take the letter, if that is free."""
        widths = [[self.width(cell, Style.TEXT) for cell in row] for row in grid.rows]
        flat = [width for row in widths for width in row]
        columns, longest = len(grid.rows[0]), min(LONG_ENTRY, self.room / 2)
        share = (self.room - 1.5) / columns - 1
        if max(flat) > max(longest, share):
            limit = share if share >= SHORT_ENTRY else longest
            if 2 * sum(width > limit for width in flat) > sum(width > SHORT_ENTRY for width in flat):
                limit = SHORT_ENTRY / 2
            if share < SHORT_ENTRY and 2 * sum(width > limit for width in flat) > len(flat):
                return corners(Grid(self.entries(grid.rows, widths, -1, letter)))
            grid = Grid(self.entries(grid.rows, widths, limit, letter), grid.row_rules, grid.column_rules)
        return grid if self.fits(grid) else self.blocks(grid)

    def entries(
        self, rows: Cells, widths: list[list[float]], limit: float, wanted: str
    ) -> tuple[tuple[Node, ...], ...]:
        """The rows with a name in the place of each entry that is wider than the limit."""
        letter, shape = Name(self.letter(wanted + "mnpqrghwv")), (len(rows), len(rows[0]))

        def entry(i: int, j: int) -> Node:
            if widths[i][j] <= limit:
                return rows[i][j]
            places = [str(i + j + 1)] if 1 in shape else [str(i + 1), str(j + 1)]
            index = Items(tuple(map(Number, places))) if max(shape) > 9 else Number("".join(places))
            return self.define(Subscript(letter, index), rows[i][j])

        return tuple(tuple(entry(i, j) for j in range(len(row))) for i, row in enumerate(rows))

    def blocks(self, grid: Grid) -> Node:
        """The matrix as the fewest blocks of about equal size that each fit."""
        across = self.cuts(len(grid.rows[0]), lambda a, b: self.width(_part(grid, 0, None, a, b)) <= self.room)
        down = self.cuts(len(grid.rows), lambda a, b: self.tall(_part(grid, a, b, 0, None)) <= self.measure.height)
        if len(across) == len(grid.rows[0]) and len(down) == len(grid.rows):
            return grid
        names = (tuple(self.name(_part(grid, *rows, *columns), "MRNWZ") for columns in across) for rows in down)
        outer = Grid(tuple(names))
        return outer if len(across) == len(grid.rows[0]) else self.fitted(outer)

    def tall(self, node: Node) -> float:
        return self.measure.size(self.setter.row(node))[1]

    def cuts(self, length: int, fits: Callable[[int, int], bool]) -> list[tuple[int, int]]:
        for number in range(1, length):
            edges = [-(-i * length // number) for i in range(number + 1)]
            spans = list(pairwise(edges))
            if all(fits(*span) for span in spans):
                return spans
        return [(i, i + 1) for i in range(length)]

    def tables(self, table: tree.Table) -> list[Node]:
        """A table in pieces that fit, each with the header and the labels."""
        count = max(map(len, (table.header, *table.rows)))
        limit = max((self.room - 1) / count - 1, min(LONG_ENTRY, self.room / 3))

        def short(row: Sequence[Node]) -> tuple[Node, ...]:
            wide = [self.width(cell, Style.TEXT) > limit and not isinstance(cell, tree.Text) for cell in row]
            return tuple(self.name(cell, "rwvq") if long else cell for cell, long in zip(row, wide, strict=True))

        too_wide = self.width(table) > self.room
        header, *rows = (short(row) if too_wide else row for row in (table.header, *table.rows))
        fixed = int(table.labelled)

        def piece(top: int, bottom: int, left: int, right: int) -> tree.Table:
            first, *rest = (row[:fixed] + row[fixed + left : fixed + right] for row in (header, *rows[top:bottom]))
            return tree.Table(tuple(rest), first, table.labelled)

        across = self.cuts(count - fixed, lambda a, b: self.width(piece(0, len(rows), a, b)) <= self.room)
        down = self.cuts(len(rows), lambda a, b: self.tall(piece(a, b, 0, count)) <= self.measure.height)
        return [piece(*lines, *columns) for columns in across for lines in down]


def _part(grid: Grid, top: int, bottom: int | None, left: int, right: int | None) -> Grid:
    rows = tuple(row[left:right] for row in grid.rows[top:bottom])
    down = tuple(i - top for i in grid.row_rules if 0 < i - top < len(rows))
    return Grid(rows, down, tuple(j - left for j in grid.column_rules if 0 < j - left < len(rows[0])))


def corners(grid: Grid) -> Grid:
    """The first two and the last of the rows and columns, with dots between them."""
    rows = [row if len(row) < 5 else (*row[:2], DOTS, row[-1]) for row in grid.rows]
    return Grid(tuple(rows if len(rows) < 5 else [*rows[:2], (DOTS,) * len(rows[0]), rows[-1]]))
