"""An exercise's blocks as a flat list of parts that fit a page: headings, prose, aligned equations and charts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby
from typing import TYPE_CHECKING, TypeAlias

from symctrl.derivation.plots import Plot
from symctrl.notation import tree
from symctrl.notation.tree import Node
from symctrl.notation.write.template import Comma, Where
from symctrl.render.document import Block, Display, Exercise, Heading, Inline, Options, Paragraph, Section, Typed
from symctrl.render.layout.boxes import Measure, Row
from symctrl.render.layout.equations import Aligner, Equations, Statement, statements
from symctrl.render.layout.letters import stem
from symctrl.render.layout.typeset import Style, Typesetter

if TYPE_CHECKING:
    from symctrl.render.plots.chart import Chart

Piece: TypeAlias = str | Typed | Row
TALLEST_INLINE = 4.0  # ems: three rows of a matrix


@dataclass
class Title:
    text: list[Piece]


@dataclass
class Prose:
    """A paragraph, or with `resumes` its continuation after a display. A step's `title` runs into it."""

    text: list[Piece]
    title: str = ""
    depth: int = 0  # 1 in a step, 2 in a sub-step
    tone: str = "plain"
    resumes: bool = False

    @property
    def heading(self) -> str:
        return self.title if self.title.endswith((".", "?", ":")) or not self.title else f"{self.title}."

    @property
    def label(self) -> str:
        """What marks a warning where there is no colour."""
        return "Note: " if self.tone == "warning" else ""


@dataclass
class Maths:
    """Displays that follow each other, and the formulas from which a narrower page would set them again."""

    blocks: list[Equations]
    source: list[list[Statement]] = field(default_factory=list)


Part: TypeAlias = "Title | Prose | Maths | Chart"


class Layout:
    """Sets one exercise on a page of a given measure."""

    def __init__(self, exercise: Exercise, options: Options, measure: Measure) -> None:
        self.exercise, self.measure = exercise, measure
        self.setter = Typesetter(options.notation)
        self.indices: Counter[str] = Counter()

    def question(self) -> list[Part]:
        return list(self.parts(self.exercise.question))

    def solution(self) -> list[Part]:
        return list(self.parts(self.exercise.solution))

    @cached_property
    def taken(self) -> set[str]:
        """The letters that the exercise uses already."""
        for formula in _formulas((*self.exercise.question, *self.exercise.solution)):
            self.setter.row(formula)
        names = (name.text for name in self.setter.names)
        return {stem(name) for name in (*names, *self.setter.notation.values())}

    def aligner(self, boxed: bool, measure: Measure | None = None) -> Aligner:
        aligner = Aligner(self.setter, measure or self.measure, lambda letter: letter not in self.taken, boxed)
        aligner.namer.indices.update(self.indices)
        return aligner

    def parts(self, blocks: Sequence[Block], title: str = "", depth: int = 0) -> Iterator[Part]:
        queue = [x for block in (_run_together(blocks) if depth else blocks) for x in self.promoted(block)]
        if title and not (queue and isinstance(queue[0], Paragraph)):
            queue[:2] = self.opening(queue[:2])
        runs = [list(run) for _, run in groupby(queue, lambda x: x.boxed if isinstance(x, Display) else object())]
        for i, run in enumerate(runs):
            block, after_maths = run[0], i > 0 and isinstance(runs[i - 1][0], Display)
            if isinstance(block, Paragraph):
                text = _without_punctuation(block.text) if after_maths else block.text
                if text or (title and not i):
                    resumes = after_maths and block.tone == "plain" and not runs[i - 1][0].boxed  # type: ignore[union-attr]
                    yield Prose(self.inline(text), "" if i else title, depth, block.tone, resumes)
            elif isinstance(block, Display):
                following = runs[i + 1][0] if i + 1 < len(runs) else None
                before = runs[i - 1][0] if i else None
                end = _punctuation(following) if isinstance(before, Paragraph) and not block.boxed else ""
                after_where = isinstance(before, Paragraph) and any(isinstance(x, Where) for x in before.text[-1:])
                yield from self.displays([x for x in run if isinstance(x, Display)], end, depth, after_where)
            elif isinstance(block, Heading):
                yield Title(self.inline(block.text))
            elif isinstance(block, Section):
                yield from self.parts(block.blocks, block.title, depth + 1)
            else:
                yield from self.plot(block, depth)

    def opening(self, first: list[Block]) -> list[Block]:
        """A step without words: a lone short formula runs into the title."""
        match first:
            case [Display(formula, _, False), *rest] if not any(isinstance(x, Display) for x in rest):
                width, height = self.measure.size(self.setter.row(formula))
                if height < 1.6 and width < 0.6 * self.measure.width and not isinstance(formula, tree.Table):
                    end = _punctuation(rest[0] if rest else None)
                    return _run_together([Paragraph((formula, end)), *rest])
        return [Paragraph(()), *first]

    def inline(self, text: Iterable[Inline]) -> list[Piece]:
        return [self.setter.row(piece, Style.TEXT) if isinstance(piece, Node) else piece for piece in text]

    def promoted(self, block: Block) -> Iterator[Block]:
        """A formula that is too large for its sentence becomes a display."""
        if not isinstance(block, Paragraph | Heading):
            yield block
            return
        words: list[Inline] = []
        for piece in block.text:
            if isinstance(piece, Node) and not self.may_run_in(piece):
                if _without_punctuation(words):
                    yield replace(block, text=tuple(words))
                yield Display(piece)
                block, words = Paragraph((), block.tone if isinstance(block, Paragraph) else "plain"), []
            else:
                words.append(piece)
        if words:
            yield replace(block, text=tuple(words))

    def may_run_in(self, formula: Node) -> bool:
        row = self.setter.row(formula, Style.TEXT)
        width, height = self.measure.size(row)
        if width > 0.9 * self.measure.width or height > TALLEST_INLINE:
            return False
        return width < 0.4 * self.measure.width or all(
            self.measure.size([x])[0] < 0.4 * self.measure.width for x in row
        )

    def displays(self, displays: list[Display], end: str, depth: int, after_where: bool) -> Iterator[Part]:
        boxed = displays[0].boxed
        aligner = self.aligner(boxed)
        between = "" if boxed else ","

        def ending(end: str) -> list[list[Statement]]:
            return [statements(x, end if x is displays[-1] else between) for x in displays]

        source = ending(end)
        blocks = aligner.run(source)
        if boxed and not aligner.is_boxable(blocks):
            aligner = self.aligner(boxed)
            displays = [_with_matrices_named(display, aligner) for display in displays]
            source = ending(end)
            blocks = aligner.run(source)
        if aligner.namer.definitions and end != between:
            aligner = self.aligner(boxed)
            source = ending(between)
            blocks = aligner.run(source)
        yield Maths(_unboxed_if_tall(blocks, aligner), source)
        words = "with" if after_where else "where"
        while definitions := aligner.namer.definitions:
            aligner.namer.definitions = []
            source = [statements(Display(tree.Items(tuple(definitions))), "" if boxed else end or ".")]
            blocks = aligner.run(source)
            yield Prose([words], depth=depth, resumes=True)
            whole = len(blocks) == 1 and aligner.is_boxable(blocks)
            yield Maths([replace(block, boxed=boxed and whole) for block in blocks], source)
            words = "Here"
        self.indices = aligner.namer.indices

    def plot(self, plot: Plot, depth: int) -> Iterator[Part]:
        from symctrl.render.plots.chart import charts
        from symctrl.render.plots.sampling import Undrawable

        try:
            yield from charts(plot, self.setter)
        except Undrawable as reason:
            yield Prose([str(reason)], depth=depth)


def _with_matrices_named(display: Display, aligner: Aligner) -> Display:
    formula = display.narrow or display.formula
    several = sum(isinstance(node, tree.Grid) for node in tree.walk(formula)) > 1
    separate = len(statements(display, "")) > 1
    return Display(aligner.namer.with_matrices_named(formula), None, True) if several and not separate else display


def _unboxed_if_tall(blocks: list[Equations], aligner: Aligner) -> list[Equations]:
    """A tall block of several equations gets a box for each; one tall equation goes without."""
    found = []
    for block in blocks:
        if not block.boxed or aligner.is_boxable([block]):
            found.append(block)
            continue
        starts = [i for i, line in enumerate(block.lines) if line[0] or not i]
        for start, stop in zip(starts, [*starts[1:], None], strict=True):
            one = block.part(start, stop)
            found.append(replace(one, boxed=aligner.is_boxable([one])))
    return found


def _run_together(blocks: Sequence[Block]) -> list[Block]:
    """Sentences that follow each other in a step make one paragraph."""
    joined: list[Block] = []
    for block in blocks:
        last = joined[-1] if joined else None
        if isinstance(last, Paragraph) and isinstance(block, Paragraph) and last.tone == block.tone:
            joined[-1] = replace(last, text=(*last.text, " ", *block.text))
        else:
            joined.append(block)
    return joined


def _punctuation(following: Block | None) -> str:
    """What ends a display, judged by the words after it."""
    first = following.text[0] if isinstance(following, Paragraph) and following.text else None
    if not isinstance(first, str):
        return "."
    if first.startswith(tuple(".,;:")):
        return first[0]
    if isinstance(first, Comma):
        return ","
    return "." if first.lstrip()[:1].isupper() else ""


def _without_punctuation(text: Sequence[Inline]) -> tuple[Inline, ...]:
    """Without the marks that went into the display before."""
    if not text or not isinstance(text[0], str):
        return tuple(text)
    first = text[0].lstrip(".,;: ")
    return (first, *text[1:]) if first else _without_punctuation(text[1:])


def _formulas(blocks: Iterable[Block]) -> Iterator[Node]:
    for block in blocks:
        if isinstance(block, Section):
            yield from _formulas(block.blocks)
        elif isinstance(block, Display):
            yield block.formula
        elif isinstance(block, Paragraph | Heading):
            yield from (piece for piece in block.text if isinstance(piece, Node))


def points_text(points: float) -> str:
    return f"{points:g} point{'' if points == 1 else 's'}"
