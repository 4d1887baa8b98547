"""Values as a person would type them into a sheet."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from symctrl.exact.linear import Matrix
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
