"""From solved problems to the finished output. Each problem is printed by itself, so that the workers can do it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from textwrap import shorten

from symctrl.classroom.files import encoded, write_file
from symctrl.classroom.sheets import Entry
from symctrl.derivation.result import Derivation
from symctrl.errors import NoPdf, SymctrlError
from symctrl.notation.write.plain import text
from symctrl.render import formats
from symctrl.render.document import Document, Exercise, Options, Paragraph
from symctrl.render.outline import outline


@dataclass(frozen=True)
class Printed:
    """One problem in the output's format, and what to tell the user beside it."""

    source: str
    points: float | None = None
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Printer:
    format: str
    options: Options

    def file_name(self, stem: str) -> str:
        return stem + formats.FORMATS[self.format].extensions[0]

    def solved(self, entry: Entry, derivation: Derivation) -> Printed:
        if self.format == "json":
            from symctrl.render import json_output

            source = json_output.solved(derivation, self.options, entry.id, entry.statement)
        else:
            source = self.source(outline(derivation, self.options, entry.title, entry.statement, entry.points))
        data = derivation.problem.data
        left = [text(case.when, data.names) for case in derivation.cases if case.solvable is None]
        notes = [f"the case {shorten(when, 60, placeholder=' ...')} is listed but not worked out" for when in left]
        return Printed(source, entry.points, (*data.warnings, *notes))

    def failed(self, entry: Entry, error: SymctrlError) -> Printed:
        message = str(error)
        if self.format == "json":
            from symctrl.render import json_output

            return Printed(json_output.failed(entry.id, entry.task, message))
        notice = Paragraph((message if message.endswith((".", "?")) else f"{message}.",), "error")
        return Printed(self.source(Exercise(entry.title, (notice,), points=entry.points)), entry.points)

    def source(self, exercise: Exercise) -> str:
        return formats.render_exercise(exercise, self.format, self.options)

    def whole(self, problems: Sequence[Printed], headings: Mapping[str, str]) -> str | bytes:
        document = Document(tuple(Exercise("", (), points=problem.points) for problem in problems), **headings)
        return formats.assemble(document, [problem.source for problem in problems], self.format, self.options)

    def save(self, problems: Sequence[Printed], headings: Mapping[str, str], path: Path) -> None:
        """If no PDF can be made, its LaTeX is kept beside where it would have been, and the error says so."""
        try:
            write_file(path, self.whole(problems, headings))
        except NoPdf as error:
            kept = _spare_name(path, encoded(error.source))
            write_file(kept, error.source)
            raise NoPdf(f"{error}; the LaTeX is kept in {kept}", error.source) from None


def _spare_name(pdf: Path, source: bytes) -> Path:
    """The user did not name the .tex file, so one that holds anything else is left alone."""
    paths = (pdf.with_name(f"{pdf.stem}{f'-{n}' if n > 1 else ''}.tex") for n in count(1))
    return next(path for path in paths if not path.exists() or (path.is_file() and path.read_bytes() == source))
