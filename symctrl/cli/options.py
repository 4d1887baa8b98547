"""The options that commands share."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any, get_args

import click

from symctrl.classroom.files import read_text
from symctrl.classroom.printing import Printer
from symctrl.classroom.runner import DEFAULT_TIMEOUT
from symctrl.cli.streams import is_terminal, wants_colour
from symctrl.errors import InputError
from symctrl.notation.read.options import nearest
from symctrl.render.document import Detail, Options, PageStyle, Show
from symctrl.render.formats import FORMATS, format_of

FILE = click.Path(path_type=Path, readable=False)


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


def output_options(formats: Sequence[str] = tuple(FORMATS), usual: str = "text") -> list[click.Parameter]:
    """`usual` says what is written if nothing names a format."""
    return [
        click.Option(["-o", "target"], type=FILE, metavar="FILE", help="Write to this file."),
        _word("--format", formats, None, f"Without it, the extension of -o decides, or else it is {usual}."),
        _word("--show", get_args(Show), Options.show, "What the document holds."),
        _word("--detail", get_args(Detail), Options.detail, "How much working is shown."),
        _word("--style", get_args(PageStyle), Options.style, "The layout of LaTeX and PDF."),
        _number("--digits", click.IntRange(1, 100), Options.digits, "Significant digits of decimals."),
        click.Option(["--plot"], is_flag=True, help="Draw responses and poles."),
        _number("--hint", click.IntRange(0), None, "Show the first N steps and stop."),
        click.Option(["--fragment"], is_flag=True, help="LaTeX without a preamble, to \\input into notes."),
        click.Option(["--preamble"], type=FILE, metavar="FILE", help="Lines of your own for the LaTeX preamble."),
    ]


def target_option(help: str) -> click.Option:
    """The -o of a command that may fill a folder. Its value stays as it was typed, for `names_folder`."""
    return click.Option(["-o", "target"], type=click.Path(readable=False), metavar="PATH", help=help)


def names_folder(target: str) -> bool:
    return target.endswith(("/", os.sep)) or Path(target).is_dir()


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
    options: Options
    preamble: Path | None
    timeout: float
    jobs: int | None

    @classmethod
    def of(cls, parsed: Mapping[str, Any]) -> Settings:
        """An option of the page that the command lacks keeps its default."""
        page = {x.name: parsed[x.name] for x in fields(Options) if x.name in parsed and x.name != "preamble"}
        target = Path(parsed["target"]) if parsed["target"] and Path(parsed["target"]) != Path("-") else None
        return cls(target, parsed["format"], Options(**page), parsed["preamble"], parsed["timeout"], parsed["jobs"])

    def printer(self, notation: Mapping[str, str]) -> Printer:
        format = self.format or format_of(self.target or "") or "text"
        if format == "pdf" and self.options.fragment:
            raise InputError("a fragment is not a whole document, so it cannot be a PDF; write it to a .tex file")
        if format == "pdf" and not self.target and is_terminal(sys.stdout):
            raise InputError("a PDF cannot be shown in the terminal; name a file with -o")
        options = replace(self.options, notation=notation, preamble=read_text(self.preamble) if self.preamble else "")
        if format == "text" and not self.target:
            width = shutil.get_terminal_size().columns if is_terminal(sys.stdout) else None
            encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
            options = replace(options, width=width, colour=wants_colour(sys.stdout), encoding=encoding)
        return Printer(format, options)
