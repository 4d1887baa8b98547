"""The options that commands share."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import click

from symctrl.classroom.files import read_text
from symctrl.classroom.printing import Printer
from symctrl.classroom.runner import DEFAULT_TIMEOUT
from symctrl.cli.streams import is_terminal, wants_colour
from symctrl.derivation.problem import suggestion
from symctrl.errors import InputError
from symctrl.render.document import Options
from symctrl.render.formats import FORMATS, format_of


class Word(click.Choice[str]):
    """One of some words, in any letter case, with the nearest one suggested."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        typed = "".join(str(value).split()).lower().replace("−", "-").replace("_", "-")
        for word in self.choices:
            if word.lower().replace("_", "-") == typed:
                return word
        self.fail(f"{value} is not one of {', '.join(self.choices)}{suggestion(typed, list(self.choices))}", param, ctx)


def output_options() -> list[click.Parameter]:
    file = click.Path(path_type=Path, readable=False)
    return [
        click.Option(["-o", "target"], type=file, metavar="FILE", help="Write to this file."),
        click.Option(["--format"], type=Word(FORMATS), help="Default: by the extension of -o, else text."),
        _word("--show", ("solutions", "answers", "questions"), "What the document holds."),
        _word("--detail", ("brief", "normal", "full"), "How much working is shown.", default=Options.detail),
        _word("--style", ("article", "exam", "beamer"), "The layout of LaTeX and PDF."),
        click.Option(
            ["--digits"], type=click.IntRange(1, 100), default=Options.digits, metavar="N", show_default=True,
            help="Significant digits of decimals.",
        ),
        click.Option(["--plot"], is_flag=True, help="Draw responses and poles."),
        click.Option(["--hint"], type=click.IntRange(0), metavar="N", help="Show the first N steps and stop."),
        click.Option(["--fragment"], is_flag=True, help="LaTeX without a preamble, to \\input into notes."),
        click.Option(["--preamble"], type=file, metavar="FILE", help="Your own LaTeX preamble."),
    ]  # fmt: skip


def batch_options() -> list[click.Parameter]:
    return [
        click.Option(
            ["--timeout"], type=click.FloatRange(0, min_open=True), default=int(DEFAULT_TIMEOUT), metavar="S",
            show_default=True, help="Seconds that a problem may take.",
        ),
        click.Option(["--jobs"], type=click.IntRange(1), metavar="N", help="Worker processes. Default: one a core."),
    ]  # fmt: skip


def _word(flag: str, words: Sequence[str], help: str, default: str = "") -> click.Option:
    return click.Option([flag], type=Word(words), default=default or words[0], show_default=True, help=help)


@dataclass(frozen=True)
class Settings:
    """The values of `output_options` and `batch_options`."""

    target: Path | None
    format: str | None
    show: Any
    detail: Any
    style: Any
    digits: int
    plot: bool
    hint: int | None
    fragment: bool
    preamble: Path | None
    timeout: float
    jobs: int | None

    @classmethod
    def of(cls, parsed: Mapping[str, Any]) -> Settings:
        values = {field.name: parsed[field.name] for field in fields(cls)}
        return cls(**values | ({"target": None} if str(values["target"]) == "-" else {}))

    def printer(self, notation: Mapping[str, str]) -> Printer:
        format = self.format or format_of(self.target or "") or "text"
        if format == "pdf" and self.fragment:
            raise InputError("a fragment is not a whole document, so it cannot be a PDF; write it to a .tex file")
        if format == "pdf" and not self.target and is_terminal(sys.stdout):
            raise InputError("a PDF cannot be shown in the terminal; name a file with -o")
        preamble = read_text(self.preamble) if self.preamble else ""
        options = Options(
            self.show, self.detail, self.style, self.digits, self.fragment, self.plot, self.hint, notation, preamble
        )
        if self.target or format != "text":
            return Printer(format, options)
        width = shutil.get_terminal_size().columns if is_terminal(sys.stdout) else None
        return Printer(
            format, options, width, wants_colour(sys.stdout), getattr(sys.stdout, "encoding", None) or "utf-8"
        )
