"""One HTML file that needs nothing else. Without its script, or in print, every step is shown."""

from __future__ import annotations

import re
from base64 import b64encode
from collections.abc import Iterable, Iterator, Sequence
from hashlib import sha256
from html import escape
from pathlib import Path

from symctrl.render import typed
from symctrl.render.document import Document, Exercise, Options, Typed
from symctrl.render.latex.metrics import TexMeasure
from symctrl.render.layout.boxes import Row
from symctrl.render.layout.breaking import split
from symctrl.render.layout.equations import FRAME, Equations
from symctrl.render.layout.page import Layout, Maths, Part, Piece, Prose, Title, points_text
from symctrl.render.web.mathml import math_element, of_latex

#: In ems. A display that is too wide for a phone is set twice, and the style sheet shows the one that suits.
DESK, PHONE, HEIGHT = 40.0, 20.5, 100.0
MOST_LINES_SET_TWICE = 100
UNBROKEN = 12.0  # a longer formula in a sentence may wrap


def exercise_source(exercise: Exercise, options: Options) -> str:
    layout = Layout(exercise, options, TexMeasure(DESK, HEIGHT))
    points = "" if exercise.points is None else f' <span class="points">{points_text(exercise.points)}</span>'
    lines = [f"<h2>{_text(exercise.title or 'Problem')}{points}</h2>"] if exercise.title or points else []
    lines += [_part(part, layout) for part in layout.question()]
    for step in _steps(layout.solution()):
        lines += ['<div class="step">', *(_part(part, layout) for part in step), "</div>"]
    return "\n".join(('<section class="problem">', *lines, "</section>"))


def assemble(document: Document, exercises: Sequence[str], options: Options) -> str:
    style, script = ((Path(__file__).parent / name).read_text(encoding="utf-8") for name in ("page.css", "page.js"))
    digest = b64encode(sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-{digest}'"
    heads = [f"<h1>{_text(document.title)}</h1>"] if document.title else []
    heads += [f"<p>{_text(x)}</p>" for x in (document.course, document.author, document.date) if x]
    return "\n".join(
        (
            '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">\n<link rel="icon" href="data:,">',
            f"<title>{escape(typed.printable(document.title) or options.show.capitalize())}</title>",
            f"<style>\n{style}</style>\n</head>\n<body>",
            *(["<header>", *heads, "</header>"] if heads else []),
            "<main>",
            *exercises,
            f"</main>\n<script>{script}</script>\n</body>\n</html>\n",
        )
    )


def _steps(parts: list[Part]) -> Iterator[list[Part]]:
    """What one click reveals: a titled step, with the heading above it."""
    step: list[Part] = []
    for part in parts:
        starts = isinstance(part, Title) or (isinstance(part, Prose) and part.title and part.depth == 1)
        if starts and step and not isinstance(step[-1], Title):
            yield step
            step = []
        step.append(part)
    if step:
        yield step


def _part(part: Part, layout: Layout) -> str:
    if isinstance(part, Title):
        return f"<h3>{_words(part.text)}</h3>"
    if isinstance(part, Prose):
        tag, look = "strong" if part.depth <= 1 else "em", "" if part.tone == "plain" else f' class="{part.tone}"'
        title = f"<{tag}>{_text(part.heading)}</{tag}> " if part.title else ""
        return f"<p{look}>{title}{part.label}{_words(part.text)}</p>"
    if isinstance(part, Maths):
        return _maths(part, layout)
    from symctrl.render.plots.svg import figure

    return figure(part)


def _text(text: str) -> str:
    return "".join(
        of_latex(part) if maths else re.sub(r"\n\s*\n", "<br><br>", escape(part)) for maths, part in typed.pieces(text)
    )


def _words(text: Iterable[Piece]) -> str:
    source = "".join(
        escape(typed.printable(x)) if isinstance(x, str) else _text(x.text) if isinstance(x, Typed) else _inline(x)
        for x in text
    )
    return re.sub(r"</math>([.,;:)]+)", r"<mtext>\1</mtext></math>", source)  # no line starts with a full stop


def _inline(row: Row) -> str:
    """A browser breaks no formula, so a long one is handed over in pieces."""
    measure, rows = TexMeasure(DESK, HEIGHT), [row]
    for kind in ("connective", "comma", "relation", "binary"):
        rows = [x for part in rows for x in (split(part, kind) if measure.size(part)[0] > UNBROKEN else [part])]
    return "<wbr>".join(map(math_element, rows))


def _maths(maths: Maths, layout: Layout) -> str:
    wide = "\n".join(map(_block, maths.blocks))
    if sum(len(block.lines) for block in maths.blocks) > MOST_LINES_SET_TWICE:
        return wide
    if all(block.width + FRAME * block.boxed <= PHONE for block in maths.blocks):
        return wide
    blocks = layout.aligner(maths.blocks[0].boxed, TexMeasure(PHONE, HEIGHT)).run(maths.source, rewrite=False)
    narrow = "\n".join(map(_block, blocks))
    return wide if narrow == wide else f'<div class="wide">{wide}</div>\n<div class="narrow">{narrow}</div>'


def _block(block: Equations) -> str:
    frame = " boxed" if block.boxed else ""
    if len(block.lines) == 1:
        inside = math_element([box for cell in block.lines[0] for box in cell], True)
        return f'<div class="display"><div class="line{frame}">{inside}</div></div>'
    cells = ("".join(f"<td>{math_element(cell, True) if cell else ''}</td>" for cell in line) for line in block.lines)
    rows = "".join(f"\n<tr>{row}</tr>" for row in cells)
    return f'<div class="display"><table class="lines{frame}" role="presentation">{rows}</table></div>'
