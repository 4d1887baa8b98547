"""The output formats. To add one, write a module with the functions of `Printing`, and list it in `FORMATS`.

A long document may be printed piece by piece, in other processes too: `render_exercise` for each exercise, and then
`assemble` for the whole. JSON has no pages, so `json_output` makes its pieces from the solutions themselves.
"""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from os import PathLike
from pathlib import PurePath
from typing import NamedTuple, Protocol

from symctrl.render.document import Document, Exercise, Options


class Printing(Protocol):
    """What the module of a format offers."""

    def exercise_source(self, exercise: Exercise, options: Options, /) -> str: ...

    def assemble(self, document: Document, sources: Sequence[str], options: Options, /) -> str | bytes: ...


class Format(NamedTuple):
    """Its module is imported only when it is used. The files that symctrl names get the first extension."""

    module: str
    extensions: tuple[str, ...]

    def load(self) -> Printing:
        return import_module(f"symctrl.render.{self.module}")


FORMATS = {
    "text": Format("terminal.page", (".txt",)),
    "latex": Format("latex.styles", (".tex",)),
    "markdown": Format("web.markdown", (".md", ".markdown")),
    "html": Format("web.html", (".html", ".htm")),
    "json": Format("json_output", (".json",)),
    "pdf": Format("latex.pdf", (".pdf",)),
}


def format_of(path: str | PathLike[str]) -> str | None:
    extension = PurePath(path).suffix.lower()
    return next((name for name, format in FORMATS.items() if extension in format.extensions), None)


def render(document: Document, format: str, options: Options) -> str | bytes:
    return assemble(document, [render_exercise(x, format, options) for x in document.exercises], format, options)


def render_exercise(exercise: Exercise, format: str, options: Options) -> str:
    """One exercise, ready for `assemble`. For "pdf" that is its LaTeX."""
    return FORMATS[format].load().exercise_source(exercise, options)


def assemble(document: Document, sources: Sequence[str], format: str, options: Options) -> str | bytes:
    """Printed exercises under the document's title. Of the document's own exercises only the points are read."""
    return FORMATS[format].load().assemble(document, sources, options)
