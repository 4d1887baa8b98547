"""A value given as `@file`: text in symctrl's notation, or a matrix saved as CSV."""

from __future__ import annotations

import os
import re
from pathlib import Path

from symctrl.classroom.files import read_text
from symctrl.classroom.tables import read_table, with_decimal_points
from symctrl.errors import InputError

MOST_BYTES = 1_000_000


def read_value(path: Path, name: str) -> str | list[list[str]]:
    text = read_text(path, name, MOST_BYTES)
    if not text.strip():
        raise InputError(f"{name} is empty")
    # Lines such as 0,5 are one column or two: the reader of notation says which it takes.
    undecided = all(re.fullmatch(r"-?\d+,\d+", line) for line in text.split())
    if path.suffix.lower() not in (".csv", ".tsv") or text.lstrip().startswith("["):
        return text.strip()
    if undecided:
        return f"[{'; '.join(text.split())}]"
    table = read_table(text, name)
    if not table.rows:
        raise InputError(f"{name} is empty")
    width = max(map(len, table.rows))
    for line, row in zip(table.lines, table.rows, strict=True):
        if len(row) < width or "" in row:
            column = [*row, ""].index("") + 1
            raise InputError(
                f"{name}, line {line}: column {column} of {width} is empty; "
                "the file must hold the entries alone, with no title and with 0 for a zero"
            )
    return with_decimal_points(table, name)


def under(folder: Path, name: str) -> Path:
    """The file that a sheet names. Sheets are passed around, so none may reach outside its own folder."""
    root = Path(os.path.realpath(folder))
    path = Path(os.path.realpath(root / name.replace("\\", "/").replace("\0", "")))
    if not path.is_relative_to(root):
        raise InputError(f"{name} lies outside the sheet's folder, and a sheet may read only files under it")
    return path
