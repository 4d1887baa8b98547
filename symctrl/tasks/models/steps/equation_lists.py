"""Lists of equations for the page."""

from collections.abc import Iterable

from symctrl.derivation import formula, items
from symctrl.exact import Scalar
from symctrl.notation.tree import Node


def equated(lefts: Iterable[object], rights: Iterable[object]) -> list[Node]:
    return [formula("{left} = {right}", left=left, right=right) for left, right in zip(lefts, rights, strict=True)]


def set_to_zero(values: Iterable[Scalar]) -> Node | str:
    """The equations value = 0 side by side, or the empty formula if there are none."""
    lines = [formula("{value} = 0", value=value) for value in values]
    return items(lines) if lines else ""
