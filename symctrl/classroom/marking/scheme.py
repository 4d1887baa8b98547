"""What marking needs of a solved problem. It travels to a worker with every answer, so it leaves the steps behind."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from symctrl.classroom.marking.rounding import Margin
from symctrl.classroom.sheets import Entry
from symctrl.derivation.problem import Problem
from symctrl.derivation.result import Case, Derivation
from symctrl.derivation.steps import Step
from symctrl.derivation.task import Answer, Task


@dataclass(frozen=True)
class Expected:
    """One of our cases."""

    case: Case
    #: The keys that hold rounded numbers.
    numeric: frozenset[str]
    #: The named results of the working in its order, each with the values that it took.
    found: dict[str, list[Any]]


@dataclass(frozen=True)
class Scheme:
    problem: Problem
    cases: tuple[Expected, ...]
    ask: tuple[str, ...] | None
    margin: Margin

    @property
    def task(self) -> Task[...]:
        return self.problem.task

    def companions(self, name: str, answer: Answer) -> list[str]:
        """The free keys without which a key cannot be judged, and theirs in turn."""
        names = [name]
        for known in names:
            names += [x for x in self.task.keys[known].needs if x not in names and self.is_free(x, answer)]
        return names[1:]

    def is_free(self, name: str, answer: Answer) -> bool:
        return name in answer and not self.task.is_unique(name, answer)

    def is_verdict(self, name: str) -> bool:
        return any(isinstance(value, bool) for value in self.elsewhere(name))

    def asked(self, case: Case) -> list[str]:
        """The keys that a whole answer holds in a case. Where there is no solution, only the evidence asked for."""
        answer = case.answer
        names = [name for name in self.ask or () if name in answer]
        if case.solvable and not names:
            names = self.task.main_keys(answer) or list(answer)
        free = [name for name in names if self.is_free(name, answer)]
        orders = (x for name in free for x in self.task.keys[name].needs if self.task.keys[x].unordered and x in answer)
        return list(dict.fromkeys([*names, *(x for name in free for x in self.companions(name, answer)), *orders]))

    def elsewhere(self, name: str) -> list[Any]:
        """The values of a key in all cases that have it."""
        return [x.case.answer[name] for x in self.cases if name in x.case.answer]


def scheme_of(entry: Entry, derivation: Derivation) -> Scheme:
    cases = []
    for case in derivation.cases:
        found: dict[str, list[Any]] = {}
        for name, value in _results((*derivation.steps, *case.steps)):
            found.setdefault(name, []).append(value)
        answer = dict(case.answer) if takes_any_form(derivation.problem) and case.solvable else case.answer
        cases.append(Expected(replace(case, answer=answer, steps=(), checks=(), warnings=()), case.numeric, found))
    return Scheme(derivation.problem, tuple(cases), entry.ask, Margin(entry.tolerance, entry.exact))


def takes_any_form(problem: Problem) -> bool:
    """Whether the task has forms and the problem asks for none, so that our default form fixes nothing."""
    return bool(problem.task.form_keys) and problem.data.shown.keys().isdisjoint(problem.task.form_keys)


def _results(steps: Iterable[Step]) -> Iterator[tuple[str, Any]]:
    for step in steps:
        yield from _results(step.steps)
        yield from step.found.items()
