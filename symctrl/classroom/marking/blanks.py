"""An answer file to fill in, with every key that can be marked."""

from __future__ import annotations

from collections.abc import Iterator

from symctrl.classroom.marking.attempts import steps_of
from symctrl.classroom.marking.course import Paper
from symctrl.classroom.marking.following import Working
from symctrl.classroom.marking.scheme import Scheme
from symctrl.classroom.sheet_writing import toml_key
from symctrl.derivation.explore import explore

_INSTRUCTIONS = """\
# Write each answer between its quotes, as in K = '[9 3]/2'. A key that is left empty is not given.
# If a problem has no solution, write solvable = false under its heading.
# If the answer depends on a parameter, give each case like this, after the problem's other keys:
#   [[ID.case]]
#   when = 'beta != -3'
#   K = '[9 3]/(beta + 3)'
format = 1
"""


def template(paper: Paper) -> str:
    parts = [_INSTRUCTIONS]
    for question in paper.questions:
        lines = _lines(question.scheme) if isinstance(question.scheme, Scheme) else ()
        parts.append("\n".join([f"[{toml_key(question.entry.id)}]", *lines, ""]))
    return "\n".join(parts)


def _lines(scheme: Scheme) -> Iterator[str]:
    """Where there is no solution, all that a solution might hold is listed, so that the list tells nothing."""
    keys, solved = scheme.task.keys, [x.case for x in scheme.cases if x.case.solvable]
    asked = [name for case in solved for name in scheme.asked(case)]
    asked = [*(scheme.ask or ()), *asked] or [name for name, key in keys.items() if key.main is True]
    others = [*_steps(scheme), *(name for name in keys if not solved or any(name in case.answer for case in solved))]

    def line(name: str) -> str:
        return f"{name} = ''" + "".join(f"  # {x.meaning}" for x in scheme.task.traits(name)[:1])

    yield from map(line, dict.fromkeys(asked))
    if others := [name for name in dict.fromkeys(others) if name not in asked]:
        yield "# Optional: these earn no points, but show where a mistake began."
        yield from map(line, others)


def _steps(scheme: Scheme) -> list[str]:
    """The intermediate results that exist in this problem."""
    first = scheme.cases[0]

    def existing() -> list[str]:
        known = {name: values[0] for name, values in first.found.items()} | first.case.answer
        working = Working(scheme.task, scheme.problem.given(), known.get)
        return [name for name in steps_of(scheme) if working.right(name) is not None]

    names = next(explore(existing, first.case.regions)).result or []
    return [name for name in steps_of(scheme) if name in names or any(name in x.found for x in scheme.cases)]
