"""From solved problems to the finished output. Each problem is printed by itself, so that the workers can do it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from symctrl.classroom.sheets import Entry
from symctrl.derivation.result import Derivation
from symctrl.errors import SymctrlError
from symctrl.notation.plain import text
from symctrl.render import json_output
from symctrl.render.document import Document, Exercise, Options, Paragraph
from symctrl.render.outline import outline


@dataclass(frozen=True)
class Printed:
    piece: Any
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Printer:
    format: str
    options: Options
    width: int | None = None
    colour: bool = False
    encoding: str = "utf-8"

    def solved(self, entry: Entry, derivation: Derivation) -> Printed:
        data = derivation.problem.data
        open_cases = (text(case.when, data.names) for case in derivation.cases if case.solvable is None)
        warnings = (*data.warnings, *(f"the case {when} is listed but not worked out" for when in open_cases))
        if self.format == "json":
            return Printed(json_output.solved(derivation, self.options, entry.id, entry.statement), warnings)
        return Printed(
            outline(derivation, self.options, entry.id, entry.title, entry.statement, entry.points), warnings
        )

    def failed(self, entry: Entry, error: SymctrlError) -> Printed:
        if self.format == "json":
            return Printed(json_output.failed(entry.id, entry.task, str(error)))
        notice = Paragraph((f"Not solved: {str(error).rstrip('.')}" + "." * (not str(error).endswith("?")),), "error")
        return Printed(Exercise(entry.id, entry.title, (notice,), points=entry.points))

    def whole(self, problems: Sequence[Printed], headings: Mapping[str, str]) -> str | bytes:
        if self.format == "json":
            return json_output.joined(problem.piece for problem in problems)
        from symctrl.render import formats

        document = Document(tuple(problem.piece for problem in problems), **headings)
        if self.format == "pdf":
            return formats.render_pdf(document, self.options)
        return formats.render(
            document, self.format, self.options, width=self.width, colour=self.colour, encoding=self.encoding
        )
