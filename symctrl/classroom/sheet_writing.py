"""Sheets as TOML."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from typing import Any

from symctrl.classroom.references import Reference, replaced
from symctrl.classroom.sheets import Entry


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


def toml_key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _value(key)


def _pair(key: str, value: Any) -> str:
    return f"{toml_key(key)} = {_value(value)}"


def _value(value: Any) -> str:
    if isinstance(value, Mapping):
        return f"{{ {', '.join(_pair(key, part) for key, part in value.items())} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, str) and "\\" in value and "'" not in value and value.isprintable():
        return f"'{value}'"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
