"""Values as a person would type them, and sheets as TOML."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping, Sequence
from typing import Any

from symctrl.classroom.references import Reference, replaced
from symctrl.classroom.sheets import Entry
from symctrl.exact import Matrix
from symctrl.notation import tree
from symctrl.notation.tree import Node
from symctrl.notation.write.plain import plain, text


def typed(value: Any) -> str:
    """An exact value, or a formula tree."""
    match value:
        case Matrix():
            return _grid([[typed(x) for x in row] for row in value.rows])
        case tree.Grid(rows):
            return _grid([[typed(x) for x in row] for row in rows])
        case tree.Relation((first, *rest), operators):
            return typed(first) + "".join(f" {sign} {typed(x)}" for sign, x in zip(operators, rest, strict=True))
        case tree.Infix("and" | "or" as word, parts):
            return f" {word} ".join(f"({typed(x)})" if isinstance(x, tree.Infix) else typed(x) for x in parts)
    formula = plain(value, "1j") if isinstance(value, Node) else text(value)
    formula = formula.replace("**", "^").replace("+-", "±").replace("-+", "∓")
    return re.sub(r"(?<![\w./^])([\d.]+)\*1j", r"\1j", formula)


def _grid(rows: Sequence[Sequence[str]]) -> str:
    gap = " " if all(re.fullmatch(r"-?[\w./]+", entry) for row in rows for entry in row) else ", "
    return f"[{'; '.join(gap.join(row) for row in rows)}]"


def problem_table(entry: Entry) -> dict[str, Any]:
    """What a sheet holds for a problem."""
    values = replaced(entry.values, lambda x: str(x) if isinstance(x, Reference) else x)
    marking = {
        "statement": entry.statement or None,
        "points": entry.points,
        "ask": entry.ask and list(entry.ask),
        "tolerance": entry.tolerance,
        "exact": entry.exact or None,
    }
    return {"id": entry.id, "task": entry.task, **values} | {key: x for key, x in marking.items() if x is not None}


def toml(sheet: Mapping[str, Any]) -> str:
    sections = [_lines({key: value for key, value in sheet.items() if isinstance(value, str)})]
    sections += [f"[notation]\n{_lines(sheet['notation'])}"] if "notation" in sheet else []
    sections += [f"[[problem]]\n{_lines(problem)}" for problem in sheet["problem"]]
    return "\n".join(filter(None, sections))


def _lines(table: Mapping[str, Any]) -> str:
    return "".join(f"{_pair(key, value)}\n" for key, value in table.items())


def _pair(key: str, value: Any) -> str:
    return f"{key if re.fullmatch(r'[A-Za-z0-9_-]+', key) else _value(key)} = {_value(value)}"


def _value(value: Any) -> str:
    if isinstance(value, Mapping):
        return f"{{ {', '.join(_pair(key, part) for key, part in value.items())} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, str) and "\\" in value and "'" not in value and value.isprintable():
        return f"'{value}'"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
