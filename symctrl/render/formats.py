"""The way into every output format. Each is imported only when it is used.

A long document may be printed piece by piece, in other processes too: `render_exercise` for each exercise, and then
`assemble`, or `assemble_pdf`, for the whole.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import PurePath
from typing import Any

from symctrl.derivation.plots import Plot
from symctrl.errors import InputError
from symctrl.render.document import Document, Exercise, Options
from symctrl.render.layout.letters import check_notation

__all__ = [
    "FORMATS", "assemble", "assemble_pdf", "check_notation", "figure", "format_of", "notebook", "render",
    "render_exercise", "render_pdf",
]  # fmt: skip

FORMATS = ("text", "latex", "markdown", "html", "json", "pdf")
_EXTENSIONS = {
    **{".txt": "text", ".tex": "latex", ".md": "markdown", ".markdown": "markdown"},
    **{".html": "html", ".htm": "html", ".json": "json", ".pdf": "pdf"},
}


def format_of(path: str | PathLike[str]) -> str | None:
    return _EXTENSIONS.get(PurePath(path).suffix.lower())


def render(
    document: Document,
    format: str,
    options: Options,
    *,
    width: int | None = None,
    colour: bool = False,
    encoding: str = "utf-8",
) -> str:
    """Text, LaTeX, Markdown or HTML. Width, colour and encoding are a terminal's, and matter only for text."""
    terminal: dict[str, Any] = {"width": width, "colour": colour, "encoding": encoding}
    exercises = [render_exercise(exercise, format, options, **terminal) for exercise in document.exercises]
    return assemble(document, exercises, format, options, **terminal)


def render_exercise(
    exercise: Exercise,
    format: str,
    options: Options,
    *,
    width: int | None = None,
    colour: bool = False,
    encoding: str = "utf-8",
) -> str:
    """One exercise, ready for `assemble`. For "pdf" that is its LaTeX."""
    if format == "text":
        from symctrl.render.terminal.page import Terminal

        return Terminal(width, colour, encoding).exercise(exercise, options)
    source: str = _module(format).exercise_source(exercise, _whole(options) if format == "pdf" else options)
    return source


def assemble(
    document: Document,
    exercises: Sequence[str],
    format: str,
    options: Options,
    *,
    width: int | None = None,
    colour: bool = False,
    encoding: str = "utf-8",
) -> str:
    """Printed exercises under the document's title. Of the document's own exercises only the points are read."""
    if format == "text":
        from symctrl.render.terminal.page import Terminal

        return Terminal(width, colour, encoding).assemble(document, exercises)
    source: str = _module(format).assemble(document, exercises, _whole(options) if format == "pdf" else options)
    return source


def render_pdf(document: Document, options: Options) -> bytes:
    """Raises `NoPdf` if no engine is installed, or if it fails."""
    return assemble_pdf(document, [render_exercise(x, "pdf", options) for x in document.exercises], options)


def assemble_pdf(document: Document, exercises: Sequence[str], options: Options) -> bytes:
    from symctrl.render.latex.pdf import compiled

    return compiled(assemble(document, exercises, "pdf", options))


def notebook(document: Document, options: Options) -> str:
    """Markdown for a notebook's `_repr_markdown_`."""
    return render(document, "markdown", options)


def figure(plots: Sequence[Plot], options: Options | None = None) -> Any:
    """A matplotlib figure with a panel for each plot. `Unsupported` says why, if there can be none."""
    from symctrl.render.plots.figure import drawn

    return drawn(plots, (options or Options()).notation)


def _whole(options: Options) -> Options:
    return replace(options, fragment=False)


def _module(format: str) -> Any:
    from importlib import import_module

    names = {"latex": "latex.styles", "pdf": "latex.styles", "markdown": "web.markdown", "html": "web.html"}
    if format not in names:
        raise InputError(f"a page cannot be printed as {format}; choose text, latex, markdown, html or pdf")
    return import_module(f"symctrl.render.{names[format]}")
