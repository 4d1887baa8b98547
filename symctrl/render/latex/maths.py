"""Boxes as LaTeX that needs only amsmath and amssymb, spaced as a person would type it."""

from __future__ import annotations

import re
from functools import cache
from itertools import pairwise

from symctrl.render.latex.text import escaped
from symctrl.render.layout.boxes import (
    COLON,
    QUAD,
    SPACE,
    THIN,
    WIDE_COMMA,
    Array,
    Atom,
    Box,
    Fence,
    Height,
    Marked,
    Radical,
    Ratio,
    Row,
    Scripts,
    height_of,
    is_a,
    nucleus,
)
from symctrl.render.typed import FUNCTIONS, SYMBOLS

_FONTS = {"word": "mathit", "upright": "mathrm", "script": "mathcal", "bold": "mathbf", "blackboard": "mathbb"}
_CHARACTERS = {
    **{char: f"\\{name}" for char, name in SYMBOLS.items()},
    **{"−": "-", "∗": "*", "mod": r"\bmod", THIN.text: r"\,", SPACE.text: "\\ ", QUAD.text: r"\quad"},
}
_LEFT = {"{": r"\{", "|": r"\lvert", "‖": r"\lVert", "[": r"\lbrack", "": "."}
_RIGHT = {"}": r"\}", "|": r"\rvert", "‖": r"\rVert", "]": r"\rbrack", "": "."}
_WIDE_MARKS = {"bar": "overline", "hat": "widehat", "tilde": "widetilde"}
_OPEN_COMMAND = re.compile(r"\\[A-Za-z]+$")
MOST_MATRIX_COLUMNS = 10  # amsmath's limit, which only a global counter lifts


def tex(row: Row, display: bool = False, tight: bool = False) -> str:
    """`display` says that the row stands in display style; `tight` leaves out the blanks round operators."""
    if len(row) == 1 and type(row[0]) is Atom and row[0].kind in ("number", "letter"):
        return _atom(row[0], tight)  # most entries and scripts
    parts: list[str] = []
    for box in row:
        part = _atom(box, tight) if isinstance(box, Atom) else _box(box, display, tight)
        if part:
            if parts and part[0].isalnum() and _OPEN_COMMAND.search(parts[-1][-20:]):
                parts.append(" ")
            parts.append(part)
    text = "".join(parts).replace(r"\quad\quad", r" \qquad ").replace("  ", " ").strip()
    text = text.replace(r"\colon -", r"\colon {-}")  # TeX would take that minus for a binary one
    return text + " " if text.endswith("\\") else text


@cache
def _atom(atom: Atom, tight: bool) -> str:
    kind, text = atom.kind, _CHARACTERS.get(atom.text, atom.text)
    if kind == "text":
        return f"\\text{{{escaped(atom.text)}}}"
    if kind in ("connective", "proviso"):
        return f" \\quad\\text{{{text} }} " if kind == "proviso" else f" \\text{{ {text} }} "
    if kind == "function":
        return text if text.startswith("\\") else f"\\{text}" if text in FUNCTIONS else f"\\operatorname{{{text}}}"
    if kind in ("letter", "word", "upright") and atom.text not in SYMBOLS and not (text.isascii() and text.isalnum()):
        return f"\\textit{{{escaped(atom.text)}}}"
    if kind in _FONTS:
        return f"\\{_FONTS[kind]}{{{text}}}"
    if atom in (COLON, WIDE_COMMA):
        return r"\colon " if atom == COLON else ",\\ "
    if tight:
        return text
    return f" {text} " if kind in ("binary", "relation") or text == r"\cdot" else ", " if kind == "comma" else text


def _box(box: Box, display: bool, tight: bool) -> str:
    match box:
        case Scripts():
            return _scripts(box, display)
        case Ratio(top, bottom, small):
            command = ("tfrac" if display else "frac") if small else "frac" if display else "dfrac"
            return f"\\{command}{{{tex(top)}}}{{{tex(bottom)}}}"
        case Fence():
            return _fence(box, display, tight)
        case Radical(body, degree):
            return f"\\sqrt{f'[{tex(degree)}]' if degree else ''}{{{tex(body, display, tight)}}}"
        case Marked(body, mark):
            single = len(body) == 1 and not is_a(body[0], "word") and isinstance(body[0], Atom | Marked)
            return f"\\{mark if single else _WIDE_MARKS.get(mark, mark)}{{{tex(body, display, tight)}}}"
    assert isinstance(box, Array)
    return _array(box)


def _scripts(box: Scripts, display: bool) -> str:
    text = tex(box.base, display)
    if text == r"\operatorname{Res}":
        text = r"\operatorname*{Res}"
    text += "'" * len(box.above) * box.primed
    for sign, script in (("_", box.below), ("^", [] if box.primed else box.above)):
        if script:
            inside = tex(script, tight=True)
            text += sign + (inside if len(inside) == 1 else f"{{{inside}}}")
    return text


def _fence(box: Fence, display: bool, tight: bool) -> str:
    left, right = _LEFT.get(box.left, box.left), _RIGHT.get(box.right, box.right)
    body = tex(box.body, display, tight)
    if box.height is Height.TALL and box.body:
        left, right = f"\\left{left}", f"\\right{right}"
    else:
        size = "" if tight else ("", "big", "Bigg")[box.height]
        left = "" if not box.left else f"\\{size}l{left}" if size else left
        right = "" if not box.right else f"\\{size}r{right}" if size else right
    return f"{left}{' ' if left[-1:].isalpha() else ''}{body}{right}"


def row_gaps(box: Array) -> list[float]:
    """The extra room after each row but the last, in ex, that keeps fractions and inner matrices from touching."""
    heights = [max(map(height_of, row), default=Height.FLAT) for row in box.rows]
    return [
        round(max(2.4, 1.5 * _inner_rows(row)), 1) if above is Height.TALL else 0.7 if above or below else 0
        for row, (above, below) in zip(box.rows, pairwise(heights), strict=False)
    ]


def _inner_rows(cells: list[Row]) -> float:
    """How many lines the tallest matrix in some cells takes."""
    boxes = [nucleus(box) for cell in cells for box in cell]
    fenced = (_inner_rows([box.body]) for box in boxes if isinstance(box, Fence))
    return max((*fenced, *(len(x.rows) + sum(row_gaps(x)) / 2.9 for x in boxes if isinstance(x, Array))), default=0)


def _strut(cells: list[Row]) -> str:
    """Keeps a row off the rule above it."""
    height = (0, 2.6, max(4, 1.45 * _inner_rows(cells) + 1.3))[max(map(height_of, cells))]
    return f"\\rule{{0pt}}{{{height:.3g}ex}}" if height else ""


def _array(box: Array) -> str:
    if box.kind == "binomial":
        return "\\binom" + "".join(f"{{{tex(cell)}}}" for (cell,) in box.rows)
    count, body = len(box.rows[0]), ""
    for i, (row, gap) in enumerate(zip(box.rows, [*row_gaps(box), None], strict=True)):
        cells = [tex(cell) for cell in row]
        if i in box.row_rules:
            body += r"\hline " + _strut(row)
        body += ("{}" if cells[0].startswith("*") else "") + " & ".join(cells)
        body += "" if gap is None else f" \\\\[{gap}ex] " if gap else " \\\\ "
    if box.kind == "cases":
        return f"\\begin{{cases}} {body} \\end{{cases}}"
    if box.kind != "table" and count <= MOST_MATRIX_COLUMNS and not box.row_rules and not box.column_rules:
        name = "bmatrix" if box.kind == "square" else "pmatrix"
        return f"\\begin{{{name}}} {body} \\end{{{name}}}"
    columns = "".join("|c" if j in box.column_rules else "c" for j in range(count))
    array = f"\\begin{{array}}{{{columns}}} {body} \\end{{array}}"
    return {"table": "{}", "square": "\\left[{}\\right]", "round": "\\left({}\\right)"}[box.kind].format(array)
