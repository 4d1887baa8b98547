"""Boxes as LaTeX that needs only amsmath and amssymb, spaced as a person would type it."""

from __future__ import annotations

import itertools
import re
from functools import cache

from symctrl.render.latex.text import escaped
from symctrl.render.layout.boxes import (
    QUAD,
    SPACE,
    THIN,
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
    parts: list[str] = []
    for box in row:
        part = _atom(box, tight) if isinstance(box, Atom) else _box(box, display, tight)
        if part:
            if parts and part[0].isalnum() and _OPEN_COMMAND.search(parts[-1][-20:]):
                parts.append(" ")
            parts.append(part)
    text = "".join(parts).replace(r"\quad\quad", r" \qquad ").replace("  ", " ").strip()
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
    primes = bool(box.above) and all(x == Atom("symbol", "′") for x in box.above)
    text += "'" * len(box.above) * primes
    for sign, script in (("_", box.below), ("^", [] if primes else box.above)):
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
    """The extra room after each row but the last, in ex, that keeps fractions from touching."""
    heights = [max(map(height_of, row), default=Height.FLAT) for row in box.rows]
    pairs = itertools.pairwise(heights)
    return [2.4 if above is Height.TALL else 0.7 if above or below else 0 for above, below in pairs]


def _array(box: Array) -> str:
    if box.kind == "binomial":
        return "\\binom" + "".join(f"{{{tex(cell)}}}" for (cell,) in box.rows)
    count, body = len(box.rows[0]), ""
    for i, (row, gap) in enumerate(zip(box.rows, [*row_gaps(box), None], strict=True)):
        cells = [tex(cell) for cell in row]
        if i in box.row_rules:
            strut = {Height.FLAT: "", Height.RAISED: r"\rule{0pt}{2.6ex}", Height.TALL: r"\rule{0pt}{4ex}"}
            body += r"\hline " + strut[max(map(height_of, row))]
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
