"""Results on standard output, messages on standard error, and exit statuses."""

from __future__ import annotations

import io
import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import TextIO

import click

from symctrl.classroom.files import encoded, write_file
from symctrl.errors import InputError

SOLVED, FAILED, WRONG_CALL = 0, 1, 2


def prepare_streams() -> None:
    """A character that the terminal's encoding lacks must not end the program."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def wants_colour(stream: TextIO | None) -> bool:
    return is_terminal(stream) and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def emit(result: str | bytes, utf8: bool = False) -> None:
    """Write a result: in UTF-8 if it is a file's content, else in the terminal's encoding.

    A reader that stops early, as `head` does, is no error.
    """
    try:
        click.echo(encoded(result) if utf8 else result, nl=False, color=wants_colour(sys.stdout))
    except OSError as error:
        forget_output()
        if not isinstance(error, BrokenPipeError):
            raise InputError(f"cannot write the output: {error.strerror}") from None


def deliver_text(text: str, target: Path | None) -> None:
    """Write a file's content to the target, or without one to standard output."""
    write_file(target, text) if target else emit(text, utf8=True)


def forget_output() -> None:
    """Drop what is still buffered, which Python would try to write, and complain about, on leaving."""
    with suppress(OSError, AttributeError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def complain(message: str) -> None:
    _tell("error", "red", message)


def warn(message: str) -> None:
    _tell("warning", "yellow", message)


def _tell(label: str, colour: str, message: str) -> None:
    """Messages quote what users typed, so control characters are shown and not sent to the terminal."""
    shown = "".join(x if x.isprintable() or x == "\n" else x.encode("unicode_escape").decode() for x in message)
    with suppress(OSError):
        click.echo(f"{click.style(label + ':', colour, bold=True)} {shown}", err=True, color=wants_colour(sys.stderr))
