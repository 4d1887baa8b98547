"""Markdown with dollar maths, in the part of LaTeX that GitHub and Jupyter both leave intact."""

from __future__ import annotations

import re
from base64 import b64encode
from collections.abc import Iterable, Iterator, Sequence
from html import escape

from symctrl.render import typed
from symctrl.render.document import Document, Exercise, Options, Typed
from symctrl.render.latex.maths import tex
from symctrl.render.latex.metrics import TexMeasure
from symctrl.render.latex.page import cells, stacked
from symctrl.render.layout.equations import Equations
from symctrl.render.layout.page import Layout, Maths, Part, Piece, Prose, Title, points_text

WIDTH, HEIGHT = 42.0, 100.0
#: Markdown reads a backslash before punctuation as its own, and GitHub bars \operatorname.
_SAFE = {
    **{r"\{": r"\lbrace ", r"\}": r"\rbrace ", r"\|": r"\Vert ", r"\,": r"\thinspace ", r"\;": "\\ ", r"\:": "\\ "},
    **{
        r"\!": "",
        "<": r"\lt ",
        ">": r"\gt ",
        "*": r"\ast ",
        "](": r"]{}(",
    },
}
_UNSAFE = re.compile(r"\\\\(?:\[[\d.]+ex\])?|\\[{}|,;:!]|[<>*]|\]\(|(?<![A-Za-z0-9\\])_")
_TEXT = re.compile(r"(\\text(?:it|rm|bf)?\s*\{[^{}<>*\]]*\})")


def exercise_source(exercise: Exercise, options: Options) -> str:
    layout = Layout(exercise, options, TexMeasure(WIDTH, HEIGHT))
    points = "" if exercise.points is None else f" ({points_text(exercise.points)})"
    chunks = [f"## {_line(exercise.title or 'Problem')}{points}"] if exercise.title or points else []
    return "\n\n".join(chunks + [x for part in (*layout.question(), *layout.solution()) for x in _chunks(part)])


def assemble(document: Document, exercises: Sequence[str], options: Options) -> str:
    heads = [f"# {_line(document.title)}"] if document.title else []
    byline = " · ".join(_line(x) for x in (document.course, document.author, document.date) if x)
    return "\n\n".join(filter(None, (*heads, _at_start(byline), *exercises))) + "\n"


def _chunks(part: Part) -> Iterator[str]:
    if isinstance(part, Title):
        yield f"### {_words(part.text)}"
    elif isinstance(part, Prose):
        mark = "**" if part.depth <= 1 else "*"
        title = f"{mark}{_line(part.heading)}{mark} " if part.title else ""
        yield (title + _at_start(part.label + _words(part.text))).strip()
    elif isinstance(part, Maths):
        yield from map(_display, part.blocks)
    else:
        from symctrl.render.plots.svg import image

        yield f"![{_escaped(part.caption)}](data:image/svg+xml;base64,{b64encode(image(part).encode()).decode()})"
        yield from [f"*{_escaped(part.caption)}.*"] if part.caption else []


def _display(block: Equations) -> str:
    if len(block.lines) == 1:
        source = _safe(tex([box for cell in block.lines[0] for box in cell], display=True))
    else:
        source = stacked(block, " \\\\\n".join(_safe(cells(line)) for line in block.lines))
    return f"$$\n\\boxed{{{source}}}\n$$" if block.boxed else f"$$\n{source}\n$$"


def _safe(source: str) -> str:
    def spelt(match: re.Match[str]) -> str:
        return r"\cr " if match[0].startswith("\\\\") else " _ " if match[0] == "_" else _SAFE[match[0]]

    source = re.sub(r"\\operatorname\*\s*\{([^{}]*)\}", r"\\mathop{\\mathrm{\1}}", source)
    source = re.sub(r"\\operatorname\s*\{([^{}]*)\}", r"\\mathop{\\mathrm{\1}}\\nolimits ", source)
    parts = _TEXT.split(source.replace(r"\kern0pt ", ""))
    source = "".join(part.replace("--", "–") if i % 2 else _UNSAFE.sub(spelt, part) for i, part in enumerate(parts))
    return " ".join(source.split()).removesuffix("\\")


def _escaped(text: str) -> str:
    """A dollar goes in an element of its own, the one way in which neither GitHub nor Jupyter takes it for maths."""
    text = re.sub(r"[\\`*_\[\]#|~]|(?<=\w):(?=//|\w+:)|(?<=www)\.|@", r"\\\g<0>", typed.printable(text))
    return escape(text, quote=False).replace("$", r"<span>\$</span>")


def _text(text: str) -> str:
    source = "".join(f"${_safe(part)}$" if maths else _escaped(part) for maths, part in typed.pieces(text))
    return typed.paragraphs(source)


def _line(text: str) -> str:
    return _text(" ".join(text.split()))


def _words(text: Iterable[Piece]) -> str:
    return "".join(
        _escaped(x) if isinstance(x, str) else _text(x.text) if isinstance(x, Typed) else f"${_safe(tex(x))}$"
        for x in text
    )


def _at_start(text: str) -> str:
    """So that no line is taken for an item of a list, or for a rule."""
    return re.sub(r"(?m)^(\d+(?=[.)](?: |$))|(?=[-+=]))", r"\1\\", text)
