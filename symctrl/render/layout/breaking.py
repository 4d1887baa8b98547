"""Breaks a row of boxes into lines: between statements first, then at relations, at signs, and between factors."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeAlias

from symctrl.render.layout.boxes import (
    QUAD,
    THIN,
    Atom,
    Fence,
    Height,
    Kind,
    Measure,
    Row,
    Scripts,
    height_of,
    is_a,
)

#: Cells that are set flush right and flush left in turn, so that each pair meets at a relation.
Line: TypeAlias = list[Row]

LEVELS: tuple[Kind, ...] = ("connective", "comma", "relation", "binary", "join")
TIMES = Atom("binary", "×")
LONGEST_LEAD = 0.27  # of the width: a longer left side gets a line of its own when the right side has to be broken
COLUMN_GAP = 2.0


def split(row: Row, kind: Kind) -> list[Row]:
    """A comma ends a piece; any other operator starts one."""
    pieces: list[Row] = [[]]
    for box in row:
        here = isinstance(box, Atom) and box.kind == kind
        if here and kind != "comma" and pieces[-1]:
            pieces.append([])
        pieces[-1].append(box)
        if here and kind == "comma":
            pieces.append([])
    return [piece for piece in pieces if piece]


def sides(row: Row) -> Line:
    """A row cut before its first relation. One that is no equation has no left side."""
    for i, box in enumerate(row):
        if is_a(box, "relation"):
            return [row[:i], row[i:]]
        if is_a(box, "connective"):
            break
    return [[], row]


def width_of(lines: list[Line], measure: Measure) -> float:
    count = max(map(len, lines))
    columns = (max(measure.size(line[j])[0] for line in lines if j < len(line)) for j in range(count))
    return sum(columns) + COLUMN_GAP * ((count - 1) // 2)


def line_height(line: Line, measure: Measure) -> float:
    return max(measure.size(cell)[1] for cell in line) + 0.4


def broken(row: Row, measure: Measure, width: float, lead: float = 0) -> list[Line]:
    """The lines of one formula, whose left side may have to share a column `lead` wide. They may still be too wide."""
    left, right = sides(row)
    own = measure.size(left)[0]
    if own + measure.size(right)[0] <= width:
        return [[left, right]]
    if not left or any(is_a(box, "connective") for box in right):
        return [[[], part] for part in _flowed(row, measure, width)]
    links, room = split(right, "relation"), width - max(own, lead)
    if own <= LONGEST_LEAD * width or all(measure.size(link)[0] <= room for link in links):
        lines = [[[] if i else left, part] for i, part in enumerate(_chain(links, measure, room))]
        if width_of(lines, measure) <= width:
            return lines
    if own + measure.size(links[0])[0] <= width:
        left = left + links.pop(0)
    rest = ([QUAD, *part] for part in _chain(links, measure, width - 1))
    return [[[], part] for part in (*_flowed(left, measure, width), *rest)]


def _chain(links: list[Row], measure: Measure, room: float) -> list[Row]:
    lines: list[Row] = []
    used = room
    for link in links:
        needed = measure.size(link)[0]
        if used + needed <= room:
            lines[-1] = lines[-1] + link
            used += needed
        else:
            lines += _flowed(link, measure, room)
            used = needed
    return lines


def _flowed(row: Row, measure: Measure, room: float) -> list[Row]:
    """Later lines are indented. A few lines are evened out, so that none holds a lone term."""
    if measure.size(row)[0] <= room:
        return [row]
    indent = measure.size([QUAD, TIMES])[0]
    pieces = [(piece, measure.size(piece)[0]) for piece in _pieces(row, measure, room - indent)]
    lines = _filled(pieces, room, measure)
    if len(lines) < 5:
        even = _filled(pieces, min(room, 1.15 * sum(width for _, width in pieces) / len(lines) + 1), measure)
        lines = even if len(even) == len(lines) else lines
    return lines


def _filled(pieces: list[tuple[Row, float]], room: float, measure: Measure) -> list[Row]:
    lines, used = [list(pieces[0][0])], pieces[0][1]
    for piece, width in pieces[1:]:
        if used + width <= room:
            lines[-1] += piece
            used += width
        else:
            lines.append([QUAD, TIMES, *piece[1:]] if is_a(piece[0], "join") else [QUAD, *piece])
            used = measure.size(lines[-1])[0]
    return lines


def _pieces(row: Row, measure: Measure, room: float, level: int = 0) -> Iterator[Row]:
    """The largest parts that fit, or that cannot be cut."""
    if measure.size(row)[0] <= room:
        yield row
    elif level < len(LEVELS):
        for part in split(row, LEVELS[level]):
            yield from _pieces(part, measure, room, level + 1)
    else:
        i = max(range(len(row)), key=lambda i: measure.size(row[i : i + 1])[0])
        parts = _opened(row[:i], row[i : i + 1], row[i + 1 :], measure, room)
        yield from parts if parts else [row]


def _opened(before: Row, widest: Row, after: Row, measure: Measure, room: float) -> list[Row]:
    """Cuts inside brackets, words or a long number."""
    (box,) = widest
    scripts, inner = (box, box.base[0]) if isinstance(box, Scripts) else (None, box)
    if isinstance(inner, Fence) and inner.body:
        height = max(height_of(inner.body), Height.RAISED)
        close: Row = [Fence("", [], inner.right, height)]
        before = [*before, Fence(inner.left, [], "", height)] if inner.left else before
        after = [Scripts(close, scripts.below, scripts.above), *after] if scripts else close + after
        spare = max(measure.size(before)[0], measure.size(after)[0])
        parts = list(_pieces(inner.body, measure, max(room - spare, room / 3)))
    elif isinstance(box, Atom) and box.kind == "text" and " " in box.text.strip():
        *words, last = box.text.split(" ")
        parts = [[Atom("text", word)] for word in (*(f"{word} " for word in words), last) if word]
    elif isinstance(inner, Atom) and inner.kind == "number" and len(inner.text) > 10:
        digits, first = inner.text, (len(inner.text.partition(".")[0]) - 1) % 5 + 1
        groups = [digits[:first], *(digits[i : i + 5] for i in range(first, len(digits), 5))]
        parts = [[Atom("number", group), THIN] for group in groups]
        parts[-1] = [Scripts(parts[-1][:1], scripts.below, scripts.above)] if scripts else parts[-1][:1]
    else:
        return []
    if len(parts) > 1 or measure.size(before + parts[0] + after)[0] <= room:
        parts[0] = before + parts[0]
        parts[-1] = parts[-1] + after
        return parts
    return []
