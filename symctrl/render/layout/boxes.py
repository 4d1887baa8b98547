"""A formula as it stands on the page. Every bracket and dot is decided; each format only spells it out."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from typing import Literal, NamedTuple, Protocol, TypeAlias

Kind: TypeAlias = Literal[
    "letter", "word", "upright", "script", "bold", "blackboard", "number", "symbol", "function", "text",
    "sign", "binary", "relation", "comma", "connective", "proviso", "join", "space",
]  # fmt: skip


class Height(IntEnum):
    """How far something stands out of the line, and so how large the brackets round it are."""

    FLAT = 0
    RAISED = 1
    TALL = 2


class Atom(NamedTuple):
    """Unicode text. A `sign` stands before a value, a `join` between factors, a `connective` between statements, and
    a `proviso` before the condition of a case.
    """

    kind: Kind
    text: str


@dataclass(slots=True, eq=False)
class Scripts:
    """With `limits`, the scripts of a large operator, which a display sets below and above it."""

    base: Row
    below: Row
    above: Row
    limits: bool = False

    @property
    def primed(self) -> bool:
        """Whether only primes stand above."""
        return bool(self.above) and all(x == PRIME for x in self.above)

    @property
    def stacked(self) -> bool:
        """Whether a typeset page puts the scripts under and over the sign. Those of an integral stay beside it."""
        return self.limits and self.base != [Atom("function", "∫")]


@dataclass(slots=True, eq=False)
class Ratio:
    top: Row
    bottom: Row
    small: bool


@dataclass(slots=True, eq=False)
class Fence:
    """Brackets. One that is broken over lines becomes two, each with one side and no body."""

    left: str
    body: Row
    right: str
    height: Height


@dataclass(slots=True, eq=False)
class Radical:
    body: Row
    degree: Row


@dataclass(slots=True, eq=False)
class Marked:
    body: Row
    mark: str  # hat, tilde, bar, dot or ddot


@dataclass(slots=True, eq=False)
class Array:
    rows: list[list[Row]]
    kind: Literal["square", "round", "binomial", "cases", "table"]
    row_rules: tuple[int, ...] = ()
    column_rules: tuple[int, ...] = ()


Box: TypeAlias = Atom | Scripts | Ratio | Fence | Radical | Marked | Array
Row: TypeAlias = list[Box]

THIN, SPACE, QUAD = Atom("space", "\u2009"), Atom("space", " "), Atom("space", "\u2003")
JOIN, THIN_JOIN, DOT = Atom("join", ""), Atom("join", THIN.text), Atom("join", "⋅")
COMMA, WIDE_COMMA, COLON = Atom("comma", ","), Atom("comma", ", "), Atom("relation", ": ")
PRIME = Atom("symbol", "′")
LARGE_SIGNS = {Atom("function", sign) for sign in ("∑", "∏", "∫", "⋂", "Res", "lim", "max", "min")}


class Measure(Protocol):
    """The room on a page, and what a formula takes of it, both in ems of the running text."""

    width: float
    height: float

    def size(self, row: Row) -> tuple[float, float]: ...

    def smaller(self) -> Measure | None:
        """The same page in the smallest type that may be used, if the format has one."""


def height_of(row: Row) -> Height:
    tallest = Height.FLAT
    for box in row:
        if isinstance(box, Atom):
            continue
        match box:
            case Ratio():
                height = Height.RAISED if box.small else Height.TALL
            case Array():
                height = Height.TALL if len(box.rows) > 1 else Height.RAISED
            case Fence():
                height = box.height
            case Scripts():
                large = box.base[0] in LARGE_SIGNS
                height = Height.TALL if box.limits else Height.RAISED if large else height_of(box.base)
            case _:
                height = height_of(box.body)
        tallest = max(tallest, height)
    return tallest


def is_a(box: Box, *kinds: Kind) -> bool:
    return isinstance(box, Atom) and box.kind in kinds


def nucleus(box: Box) -> Box:
    """A box without its scripts."""
    return box.base[0] if isinstance(box, Scripts) else box
