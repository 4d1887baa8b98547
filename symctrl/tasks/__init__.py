"""The tasks, one sub-package a topic. Each lists its tasks in `TASKS`, and a task's module bears its name.

A module is imported only when its task is asked for, so that no command pays for the tasks that it does not use.
"""

from __future__ import annotations

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

from symctrl.errors import InputError

if TYPE_CHECKING:
    from symctrl.derivation.task import Task

TOPICS = (
    "matrices",
    "transforms",
    "models",
    "structure",
    "feedback",
    "design",
    "geometric",
    "polynomials",
    "extensions",
)


@cache
def index() -> dict[str, str]:
    """The topic of each task, by the task's name."""
    return {name: topic for topic in TOPICS for name in import_module(f"{__name__}.{topic}").TASKS}


def load(name: str) -> Task[...]:
    if name not in index():
        from symctrl.notation.read.options import nearest

        raise InputError(f"there is no task {name}" + (nearest(name, index()) or "; `symctrl tasks` lists them"))
    function = name.replace("-", "_")
    declared: Task[...] = getattr(import_module(f"{__name__}.{index()[name]}.{function}"), function)
    return declared
