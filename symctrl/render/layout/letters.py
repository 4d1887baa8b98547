"""How names are written: Greek letters, indices, accents, and the letters that a course chooses for itself."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from symctrl.errors import InputError
from symctrl.notation.read.options import nearest
from symctrl.render.layout.boxes import COMMA, Atom, Box, Marked, Row, Scripts

_SMALL = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon"
_CAPITAL = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
#: By their names in TeX, which are also those in a formula tree.
GREEK = {
    **dict(zip(_SMALL.split(), "αβγδεζηθικλμνξπρστυ", strict=True)),
    **dict(zip(_CAPITAL.split(), "ΓΔΘΛΞΠΣΥΦΨΩ", strict=True)),
    **{"epsilon": "ϵ", "varphi": "φ", "phi": "ϕ", "chi": "χ", "psi": "ψ", "omega": "ω", "vartheta": "ϑ", "ell": "ℓ"},
}
ROLES = {
    "controllability": Atom("script", "C"),
    "observability": Atom("script", "O"),
    "infinity": Atom("symbol", "∞"),
    "dots": Atom("symbol", "…"),
    "transpose": Atom("upright", "T"),
    "partial": Atom("symbol", "∂"),
    "empty": Atom("symbol", "∅"),
    "reals": Atom("blackboard", "R"),
    "complexes": Atom("blackboard", "C"),
}
RENAMED = ("gain", "observer_gain", "controllability", "observability", "identity", "imaginary_unit", "variable")
_ACCENTS = ("dot", "ddot", "hat", "bar", "tilde")


def check_notation(table: Mapping[str, Any]) -> Mapping[str, str]:
    """A sheet's `[notation]`, with Greek letters spelt out. Anything but a name is refused."""
    if not isinstance(table, Mapping):
        raise InputError('notation must be a table, with lines such as gain = "F"')
    known, spelt = (*RENAMED, "brackets"), {ord(letter): name for name, letter in GREEK.items()}
    checked: dict[str, str] = {}
    for key, value in table.items():
        if key not in known:
            raise InputError(f"notation has no key {key}" + (nearest(key, known) or f"; it takes {', '.join(known)}"))
        name = value.strip().translate(spelt) if isinstance(value, str) else ""
        if name.startswith("\\") and re.split(r"[_\d]", name[1:])[0] in GREEK:
            name = name[1:]
        if key == "brackets" and name not in ("round", "square"):
            raise InputError(f'notation: brackets must be "round" or "square", not {value!r}')
        if not re.fullmatch(r"[A-Za-z]{1,10}[0-9]{0,3}(_[A-Za-z0-9]{1,10}){0,2}", name):
            raise InputError(f"notation: {key} must be a letter or a name such as F, W_c or lambda, not {value!r}")
        if twin := next((other for other in checked if checked[other] == name), None):
            raise InputError(f"notation: {twin} and {key} cannot both be {name}")
        checked[key] = name
    return checked


def stem(name: str) -> str:
    """A name without its index."""
    return re.split(r"[_\d]", name)[0] or name


def name_box(name: str) -> Box:
    letters = stem(name)
    base: Box = Atom("letter" if letters in GREEK or len(letters) == 1 else "word", GREEK.get(letters, letters))
    index: Row = []
    for part in filter(None, name[len(letters) :].split("_")):
        if part in _ACCENTS:
            base = Marked([base], part)
        else:
            index += [COMMA, *index_row(part)] if index else index_row(part)
    return Scripts([base], index, []) if index else base


def index_row(text: str) -> Row:
    """Running indices such as ij are italic; words such as ref are upright."""
    row: Row = []
    for part in re.findall(r"\d+|\D+", text):
        if part.isdigit():
            row.append(Atom("number", part))
        elif part in GREEK or len(part) == 1:
            row.append(Atom("letter", GREEK.get(part, part)))
        else:
            running = (len(part) == 2 and set(part) <= set("ijkl")) or part == "nn"
            row += [Atom("letter", letter) for letter in part] if running else [Atom("upright", part)]
    return row
