"""A progress bar on standard error. It appears only on a terminal, and only once the work has taken a while."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from symctrl.cli.streams import is_terminal

QUIET_SECONDS, REFRESH_SECONDS = 0.7, 0.1


@contextmanager
def progress_bar(label: str, total: int) -> Iterator[Callable[[int], None]]:
    """Gives the function to call with the number of items that have just finished."""
    done, due = 0, time.monotonic() + QUIET_SECONDS
    show: Callable[[int], None] | None = None

    def advance(finished: int) -> None:
        nonlocal done, due, show
        done += finished
        if time.monotonic() >= due and is_terminal(sys.stderr):
            show = show or stack.enter_context(_bar(label, total))
            show(done)
            due = time.monotonic() + REFRESH_SECONDS

    with ExitStack() as stack:
        yield advance


@contextmanager
def _bar(label: str, total: int) -> Iterator[Callable[[int], None]]:
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = (label, BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    # No thread of rich's may hold the terminal while a worker is forked.
    settings = {"auto_refresh": False, "transient": True, "redirect_stdout": False, "redirect_stderr": False}
    with Progress(*columns, console=Console(stderr=True), **settings) as bar:  # type: ignore[arg-type]
        task = bar.add_task(label, total=total)
        yield lambda done: bar.update(task, completed=done, refresh=True)
