"""Lays out a run of displays: aligned in one block where they allow it, and never wider than the page."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest
from math import ceil

from symctrl.notation import tree
from symctrl.notation.tree import Node
from symctrl.render.document import Display
from symctrl.render.layout.boxes import QUAD, Array, Atom, Measure, Row, is_a
from symctrl.render.layout.breaking import LONGEST_LEAD, Line, broken, sides
from symctrl.render.layout.naming import Namer
from symctrl.render.layout.typeset import Typesetter

FRAME = 2.0  # ems that the box round an answer takes
MARGIN = 5.5  # ems that are kept beside a matrix or a fraction for an indent, a sign and a bracket
TALLEST_BOX = 32.0
MOST_COLUMNS, COLUMN_GAP, LINE_GAP = 4, 2.0, 0.4


@dataclass
class Equations:
    """Lines that are aligned with each other. A page may end between any two, unless they are boxed."""

    lines: list[Line]
    widths: list[float]  # of the columns
    heights: list[float]  # of the lines
    boxed: bool = False
    small: bool = False

    @property
    def width(self) -> float:
        return sum(self.widths) + COLUMN_GAP * ((len(self.widths) - 1) // 2)

    @property
    def height(self) -> float:
        return sum(self.heights) + LINE_GAP * len(self.heights)

    def part(self, start: int, stop: int | None) -> Equations:
        return replace(self, lines=self.lines[start:stop], heights=self.heights[start:stop])


@dataclass(frozen=True)
class Statement:
    """A formula that is broken by itself, and the punctuation after it."""

    formula: Node
    narrow: Node | None
    end: str


def statements(display: Display, end: str) -> list[Statement]:
    """A display's equations, one by one."""
    formulas, narrow = _separate(display.formula), display.narrow and _separate(display.narrow)
    others = narrow if isinstance(narrow, tuple) and len(narrow) == len(formulas) else (None,) * len(formulas)
    ends = [","] * (len(formulas) - 1) + [end]
    return [Statement(*parts) for parts in zip(formulas, others, ends, strict=True)]


def _separate(formula: Node) -> tuple[Node, ...]:
    if isinstance(formula, tree.Items) and formula.items and all(map(_is_statement, formula.items)):
        return tuple(part for item in formula.items for part in _separate(item))
    return (formula,)


def _is_statement(node: Node) -> bool:
    if isinstance(node, tree.Product):
        return any(isinstance(factor, tree.Text) for factor in node.factors)
    if isinstance(node, tree.Items):
        return all(map(_is_statement, node.items))
    return isinstance(node, tree.Relation | tree.Infix | tree.Text)


class Aligner:
    def __init__(self, setter: Typesetter, measure: Measure, is_free: Callable[[str], bool], boxed: bool) -> None:
        self.setter, self.measure, self.boxed = setter, measure, boxed
        self.width = measure.width - FRAME * boxed
        self.namer = Namer(setter, measure, self.width - MARGIN, is_free)

    def row(self, formula: Node, end: str) -> Row:
        row = self.setter.row(formula)
        last = row[-1]
        if isinstance(last, Array) and last.kind == "cases":
            value, when = last.rows[-1]
            return [*row[:-1], replace(last, rows=[*last.rows[:-1], [value, [*when, Atom("symbol", end or ".")]]])]
        if isinstance(formula, tree.Table) or (isinstance(last, Atom) and last.text.rstrip().endswith(".")):
            return row
        return [*row, Atom("symbol", end)] if end else row

    def fits(self, block: Equations) -> bool:
        return block.width <= self.width and max(block.heights) <= self.measure.height

    def block(self, lines: list[Line], smaller: Measure | None = None) -> Equations:
        sizes = [[(smaller or self.measure).size(cell) for cell in line] for line in lines]
        widths = [max(width for width, _ in column) for column in zip_longest(*sizes, fillvalue=(0, 0))]
        heights = [max(height for _, height in line) for line in sizes]
        return Equations(lines, widths, heights, self.boxed, smaller is not None)

    def broken(self, row: Row, lead: float, smaller: Measure | None = None) -> Equations:
        """A line can come out a little wider than its pieces, and is then broken once more."""
        block = self.block(broken(row, smaller or self.measure, self.width, lead), smaller)
        if 0 < block.width - self.width < 2:
            return self.block(broken(row, smaller or self.measure, self.width - 2, lead), smaller)
        return block

    def run(self, displays: Sequence[list[Statement]], rewrite: bool = True) -> list[Equations]:
        """Without `rewrite`, nothing gets a name, and what cannot be broken stays too wide."""
        rows = [[self.row(x.formula, x.end) for x in display] for display in displays]
        if len(rows) > 1 and len(rows[0]) > 1 and all(len(row) == len(rows[0]) for row in rows):
            grid = self.block([[cell for part in row for cell in sides(part)] for row in rows])
            if self.fits(grid):
                return [grid]
        leads = (self.measure.size(sides(part)[0])[0] for row in rows for part in row)
        lead = max((width for width in leads if width <= LONGEST_LEAD * self.width / 2), default=0)
        blocks: list[Equations] = []
        for display, parts in zip(displays, rows, strict=True):
            together = self.side_by_side(parts) if len(parts) > 1 else None
            each = (x for pair in zip(display, parts, strict=True) for x in self.alone(*pair, lead, rewrite))
            blocks += [together] if together else each
        return self.stacked(blocks)

    def side_by_side(self, rows: list[Row]) -> Equations | None:
        widths = [self.measure.size(row)[0] for row in rows[: 2 * MOST_COLUMNS]]
        if sum(widths) <= self.width:
            line = self.block([sides([box for row in rows for box in (QUAD, QUAD, *row)][2:])])
            if self.fits(line):
                return line
        if not all(sides(row)[0] for row in rows) or len({is_a(row[0], "text") for row in rows}) > 1:
            return self.centred(rows)
        for most in range(min(MOST_COLUMNS, len(rows) - 1), 1, -1):
            count = ceil(len(rows) / ceil(len(rows) / most))
            if sum(widths[:count]) <= self.width:
                lines = [[x for row in rows[i : i + count] for x in sides(row)] for i in range(0, len(rows), count)]
                if self.fits(grid := self.block(lines)):
                    return grid
        return None

    def centred(self, rows: list[Row]) -> Equations | None:
        """Statements of different kinds, as many on a line as fit. Words do not share a line with equations."""
        lines: list[Line] = [[rows[0]]]
        for before, row in pairwise(rows):
            longer = [*lines[-1][0], QUAD, QUAD, *row]
            alike = bool(sides(before)[0]) == bool(sides(row)[0])
            if alike and self.measure.size(longer)[0] <= self.width:
                lines[-1] = [longer]
            else:
                if not alike and before[-1] == Atom("symbol", ","):
                    lines[-1] = [lines[-1][0][:-1]]
                lines.append([row])
        return block if self.fits(block := self.block(lines)) else None

    def alone(self, statement: Statement, row: Row, lead: float, rewrite: bool) -> Iterator[Equations]:
        formula, end = statement.formula, statement.end
        block = self.broken(row, lead)
        if not self.fits(block) and statement.narrow is not None:
            formula, row = statement.narrow, self.row(statement.narrow, end)
            block = self.broken(row, lead)
        smaller = self.measure.smaller() if block.width < 2 * self.width else None
        if self.fits(block):
            yield block
        elif cases := _one_by_one(formula):
            ends = [";"] * (len(cases) - 1) + [end]
            yield from self.run([[Statement(x, None, end)] for x, end in zip(cases, ends, strict=True)], rewrite)
        elif not rewrite:
            yield block
        elif smaller and self.fits(small := self.broken(row, 0, smaller)):
            yield small
        elif isinstance(formula, tree.Table):
            yield from (self.broken(self.row(piece, end), lead) for piece in self.namer.tables(formula))
        else:
            yield self.renamed(formula, end, lead)

    def renamed(self, formula: Node, end: str, lead: float) -> Equations:
        """The room for a part shrinks if it turns out to stand in more brackets than the margin allows for."""
        room = self.namer.room
        for share in (1, 0.8, 0.6):
            self.namer.room = share * room
            formula = self.namer.fitted(formula)
            if self.fits(block := self.broken(self.row(formula, end), lead)):
                break
        self.namer.room = room
        return block

    def stacked(self, blocks: list[Equations]) -> list[Equations]:
        """Neighbours become one block where both are equations that still fit when they are aligned."""
        merged: list[Equations] = []
        for block in blocks:
            last = merged[-1] if merged else None
            if last and _is_stackable(last) and _is_stackable(block):
                widths = [max(pair) for pair in zip(last.widths, block.widths, strict=True)]
                if sum(widths) <= self.width:
                    last.lines += block.lines
                    last.heights += block.heights
                    last.widths = widths
                    continue
            merged.append(block)
        return merged

    def is_boxable(self, blocks: list[Equations]) -> bool:
        """A box cannot be broken between pages, and a very tall one would leave much of a page empty."""
        return all(x.height <= min(self.measure.height + 0.5, TALLEST_BOX if len(x.lines) > 1 else 99) for x in blocks)


def _is_stackable(block: Equations) -> bool:
    return len(block.widths) == 2 and bool(block.lines[0][0]) and not block.small


def _one_by_one(formula: Node) -> list[Node]:
    """An equation in cases, as one equation a case."""
    cases: list[tuple[Node, Node]]
    match formula:
        case tree.Relation((*head, tree.Branches(rows)), operators):
            cases = [
                (
                    tree.Product((head[0], tree.Text(f": {x.words}")))
                    if isinstance(x, tree.Text)
                    else tree.Relation((*head, x), operators),
                    when,
                )
                for x, when in rows
            ]
        case tree.Branches(rows):
            cases = [*rows]
        case _:
            return []
    return [
        tree.Product((x, when)) if isinstance(when, tree.Text) else tree.Infix("if", (x, when)) for x, when in cases
    ]
