"""Follow-through: what a later result would be, given a student's own earlier ones, by the task's rules."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from itertools import islice, product
from typing import Any

from symctrl.classroom.failures import forgiving
from symctrl.classroom.marking.comparing import is_same_size
from symctrl.derivation.results import Given, Rule
from symctrl.derivation.steps import recording
from symctrl.derivation.task import Task, named_by

MOST_WAYS = 12


def _applied(rule: Rule, given: Given, values: tuple[Any, ...], unchecked: bool = False) -> Any:
    """The rule's value, or None where it has no meaning, as for a singular matrix or a list of the wrong length."""
    with forgiving(unchecked), recording():
        return rule(given, *values)
    return None


class Working:
    """The results of one task in the current case. `known` gives one of our own, or None."""

    def __init__(self, task: Task[...], given: Given, known: Callable[[str], Any]) -> None:
        self.rules, self.given, self.known = task.follows, given, known

    def right(self, name: str) -> Any:
        """The right value, or None if the problem has no such result."""
        value = self.known(name)
        for rule in self.rules.get(name, ()) if value is None else ():
            if name not in named_by(rule):
                values = tuple(map(self.right, named_by(rule)))
                if all(x is not None for x in values) and (value := _applied(rule, self.given, values)) is not None:
                    break
        return value

    def consequences(self, name: str, theirs: Mapping[str, Any], wrong: set[str]) -> Iterator[tuple[Any, set[str]]]:
        """The values that follow from some wrong ones of the student's, each with the names of those."""
        for rule in self.rules.get(name, ()) if wrong else ():
            if name in named_by(rule) and name not in theirs:
                continue
            choices = [
                [(theirs[x], set[str]())] if x == name else self._choices(x, theirs, wrong) for x in named_by(rule)
            ]
            right = cache(self.right)
            for choice in islice(product(*choices), MOST_WAYS):
                if sources := {source for _, sources in choice for source in sources}:
                    values = tuple(x for x, _ in choice)
                    unchecked = not all(map(is_same_size, map(right, named_by(rule)), values))
                    value = _applied(rule, self.given, values, unchecked)
                    yield from [] if value is None else [(value, sources)]

    def _choices(self, name: str, theirs: Mapping[str, Any], wrong: set[str]) -> list[tuple[Any, set[str]]]:
        if name in theirs:
            return [(theirs[name], {name} & wrong)]
        right = self.right(name)
        return [*([] if right is None else [(right, set())]), *self.consequences(name, theirs, wrong)]
