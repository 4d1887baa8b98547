"""A document that belongs to no format: what `outline` and the marking write, and every format prints."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from symctrl.derivation.plots import Plot
from symctrl.notation.tree import Node

Show: TypeAlias = Literal["solutions", "answers", "questions"]
Detail: TypeAlias = Literal["brief", "normal", "full"]
PageStyle: TypeAlias = Literal["article", "exam", "beamer"]


@dataclass(frozen=True)
class Options:
    show: Show = "solutions"
    detail: Detail = "normal"
    style: PageStyle = "article"
    digits: int = 5
    fragment: bool = False
    plot: bool = False
    hint: int | None = None  # show so many steps, and stop
    #: The course's letters by `tree.Role`, and `brackets`: round or square.
    notation: Mapping[str, str] = field(default_factory=dict)
    preamble: str = ""  # the user's own LaTeX, from the command line or Python and never from a sheet
    #: Those of the terminal that shows the text.
    width: int | None = None
    colour: bool = False
    encoding: str = "utf-8"


@dataclass(frozen=True)
class Typed:
    """A user's text. It stays text in every format, except for maths between dollars."""

    text: str


#: A piece of running text: words (escaped by each format), an inline formula, or a user's text.
Inline: TypeAlias = str | Node | Typed


@dataclass(frozen=True)
class Heading:
    """Above a case, the shared working's end, or the answer."""

    text: tuple[Inline, ...]


@dataclass(frozen=True)
class Paragraph:
    text: tuple[Inline, ...]
    tone: Literal["plain", "warning", "error"] = "plain"


@dataclass(frozen=True)
class Display:
    """A formula on lines of its own. It holds no Value or Template.

    `narrow` says the same in pieces that break more easily, such as a matrix signal as a sum of modes; a format turns
    to it when `formula` is too wide, before it names long entries.
    """

    formula: Node
    narrow: Node | None = None
    boxed: bool = False


@dataclass(frozen=True)
class Section:
    """A step: its title runs into its first paragraph. A section inside another is a sub-step."""

    title: str
    blocks: tuple[Block, ...]


Block: TypeAlias = Heading | Paragraph | Display | Section | Plot


@dataclass(frozen=True)
class Exercise:
    """One problem, or the feedback on one."""

    title: str  # such as "Problem 2"; empty for a problem on its own
    question: tuple[Block, ...]
    solution: tuple[Block, ...] = ()
    points: float | None = None


@dataclass(frozen=True)
class Document:
    """`title`, `author`, `course` and `date` are a user's text."""

    exercises: tuple[Exercise, ...]
    title: str = ""
    author: str = ""
    course: str = ""
    date: str = ""
