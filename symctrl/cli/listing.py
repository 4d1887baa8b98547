"""`symctrl tasks`, and the search for the task that a user meant."""

from __future__ import annotations

import shutil
import textwrap
from itertools import groupby

import click

from symctrl import tasks
from symctrl.cli.streams import SOLVED, emit
from symctrl.notation.read.options import nearest


@click.command("tasks")
def command() -> int:
    """List the tasks by topic, each with what it does and what textbooks and MATLAB call it."""
    index, lines = tasks.index(), []
    indent, width = max(map(len, index)) + 4, min(max(shutil.get_terminal_size((120, 24)).columns, 60), 120)
    for topic, names in groupby(index, key=index.__getitem__):
        lines += ["", click.style(topic.capitalize(), bold=True)]
        for task in map(tasks.load, names):
            words = task.summary + (f" ({', '.join(task.aliases)})" if task.aliases else "")
            first, rest = f"  {task.name}".ljust(indent), " " * indent
            lines += textwrap.wrap(words, width, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False)
    emit("\n".join([*lines[1:], "", "symctrl TASK --help shows a task's keys and an example.", ""]))
    return SOLVED


def nearest_command(word: str, commands: list[str]) -> str:
    """The end of the message about an unknown command."""
    if word.endswith(".toml"):
        return f"; did you mean symctrl solve {word}?"
    called = [name for name in tasks.index() if word.lower() in map(str.lower, tasks.load(name).aliases)]
    if called:
        return f"; did you mean {' or '.join(called)}?"
    return nearest(word, commands) or "; `symctrl tasks` lists them"
