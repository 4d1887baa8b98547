"""A task's values as they are typed on the command line."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from symctrl.classroom.toml_text import read_toml
from symctrl.classroom.value_files import read_value
from symctrl.errors import InputError
from symctrl.notation.kinds import Kind, ListOf, ScalarOf, Whole, Word


def file_named(text: str) -> Path | None:
    return Path(text[1:]).expanduser() if text.startswith("@") else None


def value_of(text: str) -> Any:
    """Text in symctrl's notation, a file's content, or a list or table written as in a sheet."""
    value = read_value(path, text[1:]) if (path := file_named(text)) else text
    if isinstance(value, str) and re.match(r'\s*[\[{].*["=]', value, re.DOTALL):
        with suppress(InputError):
            return read_toml(f"value = {value.strip()}", "")["value"]
    return value


def assignments(texts: Iterable[str], flag: str) -> dict[str, str]:
    """Each text is `name=value`, or several of them with commas between."""
    found: dict[str, str] = {}
    for part in (part for text in texts for part in re.split(r"[,;](?=[^,;=]+=)", text)):
        name, _, value = (piece.strip() for piece in part.partition("="))
        if not name or not value:
            raise InputError(f"{flag} takes NAME=VALUE, as in {flag} beta=2, and got {part}")
        if name in found:
            raise InputError(f"{flag} gives {name} twice")
        found[name] = value
    return found


def typed(value: Any, kind: Kind | None = None) -> str:
    """What to type, in a shell, for a value of a sheet."""
    if isinstance(value, list | tuple) and isinstance(kind, ListOf) and isinstance(kind.item, ScalarOf | Whole | Word):
        value = ", ".join(map(str, value))
    text = value if isinstance(value, str) else _inline(value)
    if re.fullmatch(r"[\w.+/=-]+", text):
        return text
    if not re.search(r'["$`\\]|![^= ]', text):
        return f'"{text}"'
    return "'" + text.replace("'", "'\\''") + "'"


def _inline(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key} = {_inline(part)}" for key, part in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_inline, value)) + "]"
    return json.dumps(value, ensure_ascii=False)
