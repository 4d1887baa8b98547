"""Lays out a run of displays: aligned in one block where they allow it, and never wider than the page."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from symctrl.notation import tree
from symctrl.notation.tree import Node
from symctrl.render.document import Display
from symctrl.render.layout.boxes import QUAD, Array, Atom, Measure, Row
from symctrl.render.layout.breaking import LONGEST_LEAD, Line, broken, line_height, sides, width_of
from symctrl.render.layout.naming import Namer
from symctrl.render.layout.typeset import Typesetter

FRAME = 2.0  # ems that the box round an answer takes
MARGIN = 5.5  # ems that are kept beside a matrix or a fraction for an indent, a sign and a bracket
TALLEST_BOX = 32.0
MOST_COLUMNS = 4


@dataclass
class Equations:
    """Lines that are aligned with each other. A page may end between any two, unless they are boxed."""

    lines: list[Line]
    height: float
    boxed: bool = False
    small: bool = False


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
    if isinstance(formula, tree.Items) and all(map(_is_statement, formula.items)):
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
        if isinstance(formula, tree.Table) or (isinstance(last, Atom) and last.text.endswith(".")):
            return row
        return [*row, Atom("symbol", end)] if end else row

    def fits(self, lines: list[Line], measure: Measure | None = None) -> bool:
        measure = measure or self.measure
        tallest = max(measure.size(cell)[1] for line in lines for cell in line)
        return width_of(lines, measure) <= self.width and tallest <= measure.height

    def block(self, lines: list[Line], small: bool = False) -> Equations:
        measure = (small and self.measure.smaller()) or self.measure
        return Equations(lines, sum(line_height(line, measure) for line in lines), self.boxed, small)

    def run(self, displays: Sequence[list[Statement]], rewrite: bool = True) -> list[Equations]:
        """Without `rewrite`, nothing gets a name, and what cannot be broken stays too wide."""
        rows = [[self.row(x.formula, x.end) for x in display] for display in displays]
        if len(rows) > 1 and len(rows[0]) > 1 and all(len(row) == len(rows[0]) for row in rows):
            lines = [[cell for part in row for cell in sides(part)] for row in rows]
            if self.fits(lines):
                return [self.block(lines)]
        leads = (self.measure.size(sides(part)[0])[0] for row in rows for part in row)
        lead = max((width for width in leads if width <= LONGEST_LEAD * self.width / 2), default=0)
        blocks: list[Equations] = []
        for display, parts in zip(displays, rows, strict=True):
            lines = self.side_by_side(parts) if len(parts) > 1 else []
            each = (x for pair in zip(display, parts, strict=True) for x in self.alone(*pair, lead, rewrite))
            blocks += [self.block(lines)] if lines else each
        return self.stacked(blocks)

    def side_by_side(self, rows: list[Row]) -> list[Line]:
        joined = [box for row in rows for box in (QUAD, QUAD, *row)][2:]
        if self.fits([sides(joined)]):
            return [sides(joined)]
        for most in range(min(MOST_COLUMNS, len(rows) - 1), 1, -1):
            columns = -(-len(rows) // -(-len(rows) // most))
            lines = [[x for row in rows[i : i + columns] for x in sides(row)] for i in range(0, len(rows), columns)]
            if self.fits(lines):
                return lines
        return []

    def alone(self, statement: Statement, row: Row, lead: float, rewrite: bool) -> Iterator[Equations]:
        formula, end = statement.formula, statement.end
        lines = broken(row, self.measure, self.width, lead)
        if not self.fits(lines) and statement.narrow is not None:
            formula, row = statement.narrow, self.row(statement.narrow, end)
            lines = broken(row, self.measure, self.width, lead)
        if self.fits(lines):
            yield self.block(lines)
        elif cases := _one_by_one(formula):
            ends = [";"] * (len(cases) - 1) + [end]
            yield from self.run([[Statement(x, None, end)] for x, end in zip(cases, ends, strict=True)], rewrite)
        elif not rewrite:
            yield self.block(lines)
        elif (smaller := self.measure.smaller()) and self.fits(small := broken(row, smaller, self.width), smaller):
            yield self.block(small, small=True)
        else:
            pieces = self.namer.tables(formula) if isinstance(formula, tree.Table) else [self.namer.fitted(formula)]
            yield from (self.block(broken(self.row(x, end), self.measure, self.width, lead)) for x in pieces)

    def stacked(self, blocks: list[Equations]) -> list[Equations]:
        """Neighbours become one block where both are equations that still fit when they are aligned."""
        merged: list[Equations] = []
        left = right = self.width
        for block in blocks:
            paired = all(len(line) == 2 for line in block.lines) and bool(block.lines[0][0]) and not block.small
            own = [max(self.measure.size(line[j])[0] for line in block.lines) for j in (0, 1)]
            if paired and max(left, own[0]) + max(right, own[1]) <= self.width:
                merged[-1].lines += block.lines
                merged[-1].height += block.height
                left, right = max(left, own[0]), max(right, own[1])
            else:
                merged.append(block)
                left, right = own if paired else (self.width, self.width)
        return merged

    def is_boxable(self, blocks: list[Equations]) -> bool:
        """A box cannot be broken between pages, and a very tall one would leave much of a page empty."""
        return all(x.height <= min(self.measure.height + 0.5, TALLEST_BOX if len(x.lines) > 1 else 99) for x in blocks)


def _one_by_one(formula: Node) -> list[Node]:
    """An equation in cases, as one equation a case."""
    match formula:
        case tree.Relation((*head, tree.Branches(rows)), operators):
            cases = [(tree.Relation((*head, value), operators), when) for value, when in rows]
        case tree.Branches(rows):
            cases = list(rows)  # type: ignore[arg-type]
        case _:
            return []
    return [
        tree.Product((x, when)) if isinstance(when, tree.Text) else tree.Infix("if", (x, when)) for x, when in cases
    ]
