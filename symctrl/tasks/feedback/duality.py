"""An observer is a controller on transposes. Methods compute for the pair (A, B), and a `Side` words them either way."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from symctrl.derivation import formula, grid, say, step
from symctrl.exact import Matrix
from symctrl.notation.tree import Node

#: A formula that serves both sides, or the controller's and the observer's.
Either: TypeAlias = str | Node | tuple[str, str]


@dataclass(frozen=True)
class Side:
    """Records steps like `step` and `say`, with its own words as further values. An observer's matrices are transposed."""

    dual: bool
    words: Mapping[str, Any]
    sign: int = 1  # -1 under the convention A + BK

    def own(self, value: Any) -> Any:
        return value.T if self.dual and isinstance(value, Matrix) else value

    def pick(self, either: Any) -> Any:
        return either[self.dual] if isinstance(either, tuple) else either

    def values(self, **values: Any) -> dict[str, Any]:
        return {**self.words, "sign": self.sign} | {name: self.own(value) for name, value in values.items()}

    def formula(self, text: str | tuple[str, str], /, **values: Any) -> Node:
        return formula(self.pick(text), **self.values(**values))

    def grid(self, rows: Sequence[Sequence[Any]], rules: Sequence[int] = ()) -> Node:
        """A matrix of formulas or scalars, ruled after so many rows and columns."""
        return grid(zip(*rows, strict=True) if self.dual else rows, rules, rules)

    def step(
        self, title: str | tuple[str, str], text: str | tuple[str, str], /, *formulas: Either, **values: Any
    ) -> None:
        step(self.pick(title), self.pick(text), *map(self.pick, formulas), **self.values(**values))

    def say(self, text: str | tuple[str, str], /, *formulas: Either, **values: Any) -> None:
        say(self.pick(text), *map(self.pick, formulas), **self.values(**values))

    def naming(self, **words: str) -> Side:
        return replace(self, words={**self.words, **words})


def controller(convention: str = "A-BK") -> Side:
    words = {"A": "A", "B": "B", "K": "K", "p": "p", "Ctrb": "Ctrb", "loop": "{A} - {sign} {B} {K}", "entry": "k"}
    prose = {"controllable": "controllable", "controllability": "controllability", "column": "column", "row": "row"}
    return Side(
        False, words | prose | {"pair": "group({A}, {B})", "feedback": "feedback"}, 1 if convention == "A-BK" else -1
    )


OBSERVER = Side(
    True,
    {"A": "A", "B": "C", "K": "L", "p": "p", "Ctrb": "Obsv", "loop": "{A} - {K} {B}", "entry": "l"}
    | {"controllable": "observable", "controllability": "observability", "column": "row", "row": "column"}
    | {"pair": "group({A}, {B})", "feedback": "observer gain"},
)
