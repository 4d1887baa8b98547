"""Boxes as MathML Core, which browsers show without a script or a font of ours."""

from __future__ import annotations

import unicodedata
from functools import cache
from html import escape, unescape
from typing import Any

from symctrl.render.layout.boxes import (
    COLON,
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
    is_a,
    nucleus,
)

_MARKS = {"hat": "ˆ", "tilde": "˜", "bar": "¯", "dot": "˙", "ddot": "¨"}
_SPACES = {"\u2009": 0.17, " ": 0.33, "\u2003": 1}
_ALPHABETS = {"script": "SCRIPT CAPITAL", "blackboard": "DOUBLE-STRUCK CAPITAL"}
_THIN, _BLANK = '<mspace width="0.17em"/>', '<mspace width="0.33em"/>'
#: What may remain of a user's formula. The rest of MathML can link, or style the page.
_TAGS = {
    *("mrow", "mi", "mn", "mo", "mtext", "mspace", "mfrac", "msqrt", "mroot", "msub", "msup", "msubsup"),
    *("mover", "munder", "munderover", "mtable", "mtr", "mtd"),
}
_ATTRIBUTES = ("mathvariant", "stretchy", "fence", "form", "accent", "linethickness", "width", "lspace", "rspace")


def math_element(row: Row, display: bool = False) -> str:
    style = ' displaystyle="true"' if display else ""
    return f"<math{style}>{_row(row)}</math>"


def _row(row: Row, script: bool = False) -> str:
    parts = []
    for i, box in enumerate(row):
        function = is_a(nucleus(box), "function")
        if function and i and is_a(row[i - 1], "join"):
            parts.append(_THIN)
        parts.append(_atom(box, script) if isinstance(box, Atom) else _box(box, script))
        if function and i + 1 < len(row) and not isinstance(row[i + 1], Fence):
            parts.append(_THIN)
    return "".join(parts)


def _one(row: Row, script: bool = False) -> str:
    """As a single element."""
    return _row(row, script) if len(row) == 1 and not is_a(row[0], "text") else f"<mrow>{_row(row, script)}</mrow>"


@cache
def _atom(atom: Atom, script: bool) -> str:
    kind, text = atom.kind, escape(atom.text)
    if atom.text in _SPACES and kind != "text":
        return f'<mspace width="{_SPACES[atom.text]}em"/>'
    if kind in _ALPHABETS and len(text) == 1:
        return f"<mi>{_styled(text, _ALPHABETS[kind])}</mi>"
    if kind in ("text", "connective", "proviso"):
        words = text if kind == "text" else f"\u2003{text} " if kind == "proviso" else f" {text} "
        return f"{_BLANK * words.startswith(' ')}<mtext>{words.strip(' ')}</mtext>{_BLANK * words.endswith(' ')}"
    if kind in ("number", "bold", "word"):
        tag, look = ("mi" if kind == "word" else "mn"), "" if kind == "number" else f' class="{kind}"'
        return f"<{tag}{look}>{text}</{tag}>"
    if kind == "letter" and not "Α" <= text <= "Ω":
        return f"<mi>{text}</mi>"
    if kind in ("letter", "upright") or (kind == "function" and text.isalnum()):
        return f'<mi mathvariant="normal">{text}</mi>'
    if not text:
        return ""
    if atom in (COLON, WIDE_COMMA):
        return f'<mo lspace="0" rspace="0.45em">{text.strip()}</mo>'
    if script or kind in ("sign", "symbol", "function"):
        return f'<mo lspace="0" rspace="0">{text}</mo>'
    return f"<mo>{text}</mo>" if kind == "comma" else f'<mo form="infix" stretchy="false">{text}</mo>'


def _styled(capital: str, alphabet: str) -> str:
    """Unicode had some of these letters before it got the mathematical alphabets."""
    try:
        return unicodedata.lookup(f"MATHEMATICAL {alphabet} {capital}")
    except KeyError:
        return unicodedata.lookup(f"{alphabet} {capital}")


def _box(box: Box, script: bool) -> str:
    match box:
        case Scripts(base, below, above) if box.primed:
            return f"<mrow>{_box(Scripts(base, below, []), script)}{_row(above)}</mrow>"  # a prime is raised already
        case Scripts(base, below, above):
            names = ("munder", "mover", "munderover") if box.stacked else ("msub", "msup", "msubsup")
            scripts = "".join(_one(x, True) for x in (below, above) if x)
            tag = names[bool(below) + 2 * bool(above) - 1] if scripts else "mrow"
            return f"<{tag}>{_one(base, script)}{scripts}</{tag}>"
        case Ratio(top, bottom, small):
            return f'<mfrac displaystyle="{str(not small).lower()}">{_one(top, small)}{_one(bottom, small)}</mfrac>'
        case Fence(left, body, right, height):
            stretchy = str(height is Height.TALL).lower()
            ends = [f'<mo stretchy="{stretchy}" lspace="0" rspace="0">{x}</mo>' if x else "" for x in (left, right)]
            return f"<mrow>{ends[0]}{_row(body, script)}{ends[1]}</mrow>"
        case Radical(body, degree):
            return f"<mroot>{_one(body)}{_one(degree)}</mroot>" if degree else f"<msqrt>{_row(body, script)}</msqrt>"
        case Marked(body, mark):
            if mark == "bar" and not (len(body) == 1 and isinstance(body[0], Atom)):
                return f'<mrow class="overline">{_row(body, script)}</mrow>'
            return f'<mover accent="true">{_one(body, script)}<mo stretchy="false">{_MARKS[mark]}</mo></mover>'
    assert isinstance(box, Array)
    return _array(box)


def _array(box: Array) -> str:
    """The style sheet draws brackets and rules, since a phone may have no font whose brackets stretch."""

    def cell(i: int, j: int, row: Row) -> str:
        rules = " ".join(["below-rule"] * (i in box.row_rules) + ["after-rule"] * (j in box.column_rules))
        return (f'<mtd class="{rules}">' if rules else "<mtd>") + f"{_row(row)}</mtd>"

    rows = ("".join(cell(i, j, x) for j, x in enumerate(row)) for i, row in enumerate(box.rows))
    table = f"<mtable><mtr>{'</mtr><mtr>'.join(rows)}</mtr></mtable>"
    return f'<mrow class="{box.kind}">{"<mo>{</mo>" * (box.kind == "cases")}{table}</mrow>'


def of_latex(source: str) -> str:
    """A user's formula, which `typed.pieces` has let through. If it cannot be converted, it stays as it was typed."""
    from latex2mathml.converter import convert_to_element

    try:
        root = convert_to_element(source.replace("{aligned}", "{matrix}"))
    except Exception:  # its errors share no base class
        return escape(f"${source}$")
    return f"<math>{''.join(map(_cleaned, root))}</math>"


def _cleaned(element: Any) -> str:
    tag = element.tag if element.tag in _TAGS else "mrow"
    attributes = "".join(f' {name}="{escape(element.get(name))}"' for name in _ATTRIBUTES if element.get(name))
    return f"<{tag}{attributes}>{escape(unescape(element.text or ''))}{''.join(map(_cleaned, element))}</{tag}>"
