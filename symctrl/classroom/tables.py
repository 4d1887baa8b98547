"""CSV as spreadsheets save it, whatever their separator and decimal mark."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from dataclasses import dataclass

from symctrl.errors import InputError

_QUOTED = re.compile(r'"[^"]*"')
_WITH_COMMA = re.compile(r"[-+−]?\d+,\d+([eE][-+]?\d+)?")
_GROUPED = re.compile(r"[-+−]?[1-9]\d{0,2}([.,])\d{3}")


@dataclass(frozen=True)
class Table:
    """Trimmed cells, without the rows and the outer columns that are empty."""

    rows: list[list[str]]
    lines: list[int]  # where each row ends in the file
    separator: str


def read_table(text: str, name: str) -> Table:
    declared = re.match(r'"?sep=(.)"?\n', text)
    if declared:
        text = text[declared.end() - 1 :]
    separator = declared[1] if declared else _separator(text)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        found = [(reader.line_num, [cell.strip() for cell in row]) for row in reader if "".join(row).strip()]
    except csv.Error as error:
        raise InputError(f"{name}, line {reader.line_num}: this is not CSV ({error})") from None
    used = {column for _, row in found for column, cell in enumerate(row) if cell}
    columns = slice(min(used, default=0), max(used, default=0) + 1)
    return Table([row[columns] for _, row in found], [line for line, _ in found], separator)


def _separator(text: str) -> str:
    """The first that most lines hold. The comma comes last, since beside another it is a decimal mark or text."""
    lines = [line for line in _QUOTED.sub("x", text).split("\n") if line.strip()]
    counts = Counter(mark for line in lines for mark in ";\t|," if mark in line.strip(" \t") or line == mark)
    return next((mark for mark in ";\t|" if counts[mark] and 2 * counts[mark] >= counts[","]), ",")


def with_decimal_points(table: Table, name: str) -> list[list[str]]:
    """The cells with decimal commas as points. A mark that may as well group thousands is refused."""
    commas = any(_WITH_COMMA.fullmatch(cell) for row in table.rows for cell in row)
    doubtful = "," if table.separator == "," else "." if commas else ""
    for line, row in zip(table.lines, table.rows, strict=True):
        for cell in row:
            if (grouped := _GROUPED.fullmatch(cell)) and grouped[1] == doubtful:
                raise InputError(
                    f"{name}, line {line}: {cell} may be {cell.replace(doubtful, '')} or a decimal; "
                    "save the file with one decimal mark and no thousands separators"
                )
    return [[cell.replace(",", ".") if _WITH_COMMA.fullmatch(cell) else cell for cell in row] for row in table.rows]
