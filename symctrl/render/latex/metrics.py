"""The size that TeX will give a formula in Computer Modern, estimated a little on the safe side."""

from __future__ import annotations

from functools import cache, partial
from string import ascii_lowercase, ascii_uppercase

from symctrl.render.latex.maths import MOST_MATRIX_COLUMNS, row_gaps
from symctrl.render.layout.boxes import Array, Atom, Box, Fence, Height, Marked, Radical, Ratio, Row, Scripts

#: Hundredths of an em, with the italic correction.
_SMALL = (53, 43, 44, 52, 47, 60, 52, 58, 35, 47, 56, 32, 88, 60, 49, 51, 49, 48, 47, 37, 58, 53, 75, 58, 53, 51)
_CAPITAL = (75, 81, 79, 86, 80, 79, 79, 92, 52, 66, 93, 69, 108, 92, 80, 79, 80, 77, 68, 73, 80, 81, 109, 91, 81, 76)
_WIDTHS = {
    **dict(zip(ascii_lowercase + ascii_uppercase, _SMALL + _CAPITAL, strict=True)),
    **dict.fromkeys("0123456789/∗", 50),
    **dict.fromkeys(".,;:!′⋅⋮", 28),
    **dict.fromkeys("αβγδεϵζηθϑικλμνξπρστυφϕχψωℓ∂", 62),
    **dict.fromkeys("∞→←↔\u2003", 100),
    **{"⟹": 165, "⟺": 190, "…": 135, "⋯": 135, "⋱": 130, " ": 34, "\u2009": 17, "∑": 145, "∏": 130, "⋂": 112},
}
_SPACING = {"binary": 0.445, "relation": 0.556, "comma": 0.167, "function": 0.333, "connective": 0.7, "proviso": 1.4}
SCRIPT = 0.79  # script type is 0.73 of the size, and wider for it
LINE = 1.24
FOOTNOTE = 0.85


class TexMeasure:
    """A page of so many ems. `shrinks` allows footnote size, in which the columns of a matrix also move closer."""

    def __init__(self, width: float, height: float, shrinks: bool = False, scale: float = 1.0) -> None:
        self.width, self.height, self.scale = width, height, scale
        self.column_gap = 1.0 if scale >= 1 else 0.6
        self._smaller = TexMeasure(width, height, scale=FOOTNOTE) if shrinks else None
        self._sizes = [cache(partial(self._box, script=script)) for script in (False, True)]

    def smaller(self) -> TexMeasure | None:
        return self._smaller

    def size(self, row: Row) -> tuple[float, float]:
        width, height = self._row(row, False)
        return width * self.scale, height * self.scale

    def _row(self, row: Row, script: bool) -> tuple[float, float]:
        if len(row) < 2:
            return self._sizes[script](row[0]) if row else (0.0, 1.0)
        widths, heights = zip(*map(self._sizes[script], row), strict=True)
        return sum(widths), max(heights)

    def _box(self, box: Box, script: bool) -> tuple[float, float]:
        match box:
            case Atom(kind, text):
                return _atom_width(kind, text, script), 1.0
            case Scripts(base, below, above, limits):
                width, height = self._row(base, script)
                scripts = SCRIPT * max(self._row(below, True)[0], self._row(above, True)[0])
                if box.stacked:
                    return max(width, scripts + 0.34), 3.0 if above else 2.0
                return width + scripts + 0.05, 2.6 if limits else height + 0.2
            case Ratio(top, bottom, small):
                (upper, high), (lower, low) = self._row(top, small), self._row(bottom, small)
                if small:
                    return SCRIPT * max(upper, lower) + 0.24, 0.65 * (high + low)
                return max(upper, lower) + 0.24, high + low + 0.3
            case Fence(left, body, right, size):
                width, height = self._row(body, script)
                each = (0.39, 0.46, 0.97)[size] + (0.12 if {left, right} & {"{", "}"} else 0)
                return width + each * (bool(left) + bool(right)), max(height, 3 if size is Height.TALL else 1)
            case Radical(body, degree):
                width, height = self._row(body, script)
                return width + (1.0 if height > 1.1 else 0.84) + 0.3 * len(degree), height + 0.2
            case Marked(body):
                return self._row(body, script)
        assert isinstance(box, Array)
        cells = [[self._row(cell, False) for cell in row] for row in box.rows]
        columns = [max(width for width, _ in column) for column in zip(*cells, strict=True)]
        height = sum(max(LINE, *(height for _, height in row)) for row in cells) + 0.28 * sum(
            min(gap, 3) for gap in row_gaps(box)
        )
        padded = box.kind == "table" or box.row_rules or box.column_rules or len(columns) > MOST_MATRIX_COLUMNS
        brackets = 0 if box.kind == "table" else 1.3 if len(cells) == 1 else 2.1 if box.kind == "round" else 1.67
        width = sum(columns) + self.column_gap * (len(columns) - (not padded)) + brackets
        return width, height * (1.2 if box.kind == "cases" else 1)


def _atom_width(kind: str, text: str, script: bool) -> float:
    if text.isdigit():
        return len(text) / 2
    if kind in ("text", "function", "connective", "proviso", "upright") and text.isascii():
        width = sum(0.33 if x in " fijlrt.,()-" else 0.8 if x in "mw" or x.isupper() else 0.53 for x in text)
    else:
        width = sum(_WIDTHS.get(char, 78) for char in text) / 100
    spacing = _SPACING["binary"] if text == "⋅" else _SPACING.get(kind, 0)
    return width + (0 if script and kind != "function" else spacing)
