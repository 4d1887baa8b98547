"""Breaks a row of boxes into lines: between statements first, then at relations, at signs, and between factors."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TypeAlias

from symctrl.render.layout.boxes import QUAD, THIN, Atom, Fence, Height, Kind, Measure, Row, Scripts, height_of, is_a

#: Cells that are flush right and flush left in turn, so that each pair meets at a relation; or one, which is centred.
Line: TypeAlias = list[Row]
Piece: TypeAlias = tuple[Row, float]  # with its width

LEVELS: tuple[Kind, ...] = ("proviso", "connective", "comma", "relation", "binary", "join")
IN_A_LINK: tuple[Kind, ...] = ("comma", "binary", "join", "relation")
TIMES = Atom("binary", "×")
LONGEST_LEAD = 0.27  # of the width: a longer left side gets a line of its own when the right side has to be broken


def split(row: Row, kind: Kind) -> list[Row]:
    """A comma ends a piece; any other operator starts one."""
    cuts = [i + (kind == "comma") for i, box in enumerate(row) if type(box) is Atom and box.kind == kind]
    return [row[start:stop] for start, stop in pairwise([0, *cuts, len(row)]) if start < stop]


def sides(row: Row) -> Line:
    """A row cut before its first relation. One that is no equation has no left side."""
    for i, box in enumerate(row):
        if is_a(box, "relation"):
            return [row[:i], row[i:]]
        if is_a(box, "connective", "proviso"):
            break
    return [[], row]


def broken(row: Row, measure: Measure, width: float, lead: float = 0) -> list[Line]:
    """The lines of one formula, whose left side may have to share a column `lead` wide. They may still be too wide."""
    left, right = sides(row)
    own, links = measure.size(left)[0], [(link, measure.size(link)[0]) for link in split(right, "relation")]
    if own + sum(needed for _, needed in links) <= width:
        return [[left, right]]
    if not left or any(type(box) is Atom and box.kind in ("connective", "proviso") for box in right):
        lines = (
            _flowed(right, measure, width - lead) if 0 < own <= lead and any(is_a(x, "proviso") for x in right) else []
        )
        if lines and all(needed <= width - lead for _, needed in lines):
            return [[[] if i else left, part] for i, (part, _) in enumerate(lines)]
        return [[[], part] for part, _ in _flowed(row, measure, width)]
    room = width - max(own, lead)
    if own <= LONGEST_LEAD * width or all(needed <= room for _, needed in links):
        lines = _chain(links, measure, room)
        if all(own + needed <= width for _, needed in lines):
            return [[[] if i else left, part] for i, (part, _) in enumerate(lines)]
    if own + links[0][1] <= width or own <= LONGEST_LEAD * width:
        left = left + links.pop(0)[0]
    rest = ([QUAD, *part] for part, _ in _chain(links, measure, width - 1))
    return [[[], part] for part in (*(x for x, _ in _flowed(left, measure, width, IN_A_LINK)), *rest)]


def _chain(links: list[Piece], measure: Measure, room: float) -> list[Piece]:
    lines: list[Piece] = []
    used = room
    for link, needed in links:
        if used + needed <= room:
            used += needed
            lines[-1] = lines[-1][0] + link, used
        else:
            lines += [(link, needed)] if needed <= room else _flowed(link, measure, room, IN_A_LINK)
            used = needed
    return lines


def _flowed(row: Row, measure: Measure, room: float, levels: Sequence[Kind] = LEVELS) -> list[Piece]:
    """Later lines are indented. A few lines are evened out, so that none holds a lone term."""
    pieces = list(_pieces(row, measure, room - measure.size([QUAD, TIMES])[0], levels))
    lines = _filled(pieces, room, measure)
    if 1 < len(lines) < 5:
        even = _filled(pieces, min(room, 1.15 * sum(width for _, width in pieces) / len(lines) + 1), measure)
        lines = even if len(even) == len(lines) else lines
    return lines


def _filled(pieces: list[Piece], room: float, measure: Measure) -> list[Piece]:
    rows, widths = [list(pieces[0][0])], [pieces[0][1]]
    for piece, width in pieces[1:]:
        if widths[-1] + width <= room:
            rows[-1] += piece
            widths[-1] += width
        else:
            rows.append([QUAD, TIMES, *piece[1:]] if is_a(piece[0], "join") else [QUAD, *piece])
            widths.append(measure.size(rows[-1])[0])
    return list(zip(rows, widths, strict=True))


def _pieces(row: Row, measure: Measure, room: float, levels: Sequence[Kind] = LEVELS) -> Iterator[Piece]:
    """The largest parts that fit, or that cannot be cut."""
    width = measure.size(row)[0] + measure.size([THIN])[0] * is_a(row[0], "join")
    if width <= room:
        yield row, width
        return
    for i, kind in enumerate(levels):
        if len(parts := split(row, kind)) > 1:
            if kind == "join" and (inside := _inside_a_sum(row, measure, room)):
                yield from ((x, measure.size(x)[0]) for x in inside)
                return
            yield from (piece for part in parts for piece in _pieces(part, measure, room, levels[i + 1 :]))
            return
    i = max(range(len(row)), key=lambda i: measure.size(row[i : i + 1])[0])
    yield from ((x, measure.size(x)[0]) for x in _opened(row[:i], row[i : i + 1], row[i + 1 :], measure, room) or [row])


def _inside_a_sum(row: Row, measure: Measure, room: float) -> list[Row]:
    """A short factor stays with the bracketed sum after it, which is cut between its terms."""
    for i, box in enumerate(row):
        if isinstance(box, Fence) and any(is_a(x, "binary") for x in box.body):
            short = measure.size(row[:i] + row[i + 1 :])[0] < room / 4
            parts = _opened(row[:i], [box], row[i + 1 :], measure, room) if short else []
            return parts if len(parts) > 1 and all(measure.size(x)[0] <= room for x in parts) else []
    return []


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
        parts = [part for part, _ in _pieces(inner.body, measure, max(room - spare, room / 3))]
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
