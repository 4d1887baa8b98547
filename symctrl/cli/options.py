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
from symctrl.errors import InputError
from symctrl.notation.read.options import nearest
from symctrl.render.document import Options
from symctrl.render.formats import FORMATS, format_of


class Word(click.Choice[str]):
    """One of some words, in any letter case, with the nearest one suggested."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        typed = "".join(str(value).split()).lower().replace("−", "-").replace("_", "-")
        for word in self.choices:
            if word.lower().replace("_", "-") == typed:
                return word
        self.fail(f"{value} is not one of {', '.join(self.choices)}{nearest(typed, list(self.choices))}", param, ctx)


class _Option(click.Option):
    """Its help leaves out the allowed range, which the error states if it is missed."""

    def get_help_extra(self, ctx: click.Context) -> click.types.OptionHelpExtra:
        extra = super().get_help_extra(ctx)
        extra.pop("range", None)
        return extra


def one_of(words: Sequence[str], default: object = None) -> str:
    return f"One of {', '.join(f'{word} (default)' if word == default else word for word in words)}."


def output_options(formats: Sequence[str] = FORMATS) -> list[click.Parameter]:
    file = click.Path(path_type=Path, readable=False)
    return [
        click.Option(["-o", "target"], type=file, metavar="FILE", help="Write to this file."),
        _word("--format", formats, None, "Without it, the extension of -o decides, or else it is text."),
        _word("--show", ("solutions", "answers", "questions"), Options.show, "What the document holds."),
        _word("--detail", ("brief", "normal", "full"), Options.detail, "How much working is shown."),
        _word("--style", ("article", "exam", "beamer"), Options.style, "The layout of LaTeX and PDF."),
        _number("--digits", click.IntRange(1, 100), Options.digits, "Significant digits of decimals."),
        click.Option(["--plot"], is_flag=True, help="Draw responses and poles."),
        _number("--hint", click.IntRange(0), None, "Show the first N steps and stop."),
        click.Option(["--fragment"], is_flag=True, help="LaTeX without a preamble, to \\input into notes."),
        click.Option(["--preamble"], type=file, metavar="FILE", help="Lines of your own for the LaTeX preamble."),
    ]


def at_option() -> click.Option:
    return click.Option(["--at"], multiple=True, metavar="NAME=VALUE", help="Fill in a parameter; may be repeated.")


def marking_options() -> list[click.Parameter]:
    return [click.Option(["--reveal"], is_flag=True, help="Show the right answer after one that is not correct.")]


def batch_options() -> list[click.Parameter]:
    seconds = click.FloatRange(0, min_open=True)
    return [
        _number("--timeout", seconds, int(DEFAULT_TIMEOUT), "Seconds that a problem may take, or inf.", "S"),
        _number("--jobs", click.IntRange(1), None, "Worker processes; one a core if left out."),
    ]


def _word(flag: str, words: Sequence[str], default: str | None, help: str) -> click.Option:
    help = f"{help} {one_of(words, default)}"
    return click.Option([flag], type=Word(words), default=default, metavar="WORD", help=help)


def _number(flag: str, range: Any, default: int | None, help: str, letter: str = "N") -> click.Option:
    return _Option([flag], type=range, default=default, show_default=True, metavar=letter, help=help)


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
        values: dict[str, Any] = {field.name: parsed[field.name] for field in fields(cls)}
        if str(values["target"]) == "-":
            values["target"] = None
        return cls(**values)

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
