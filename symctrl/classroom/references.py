"""`@id.key`: a later problem takes an earlier one's answer, along with what was assumed for it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from symctrl.derivation.problem import Problem, pose
from symctrl.derivation.result import Derivation
from symctrl.derivation.task import Task
from symctrl.errors import InputError
from symctrl.exact.cases import ALWAYS, Comparison, Condition, all_of, any_of, negation
from symctrl.exact.field import parameter
from symctrl.notation.read import options
from symctrl.notation.read.data import Data
from symctrl.notation.read.options import nearest
from symctrl.notation.read.parse import free_names
from symctrl.notation.tree import Branches, Node, Value

MOST_DEPTH = 50
Part = TypeVar("Part")


@dataclass(frozen=True)
class Reference:
    id: str
    key: str

    def __str__(self) -> str:
        return f"@{self.id}.{self.key}"


@dataclass(frozen=True)
class Source:
    """What later problems may take from a solved one."""

    given: Mapping[str, Any]  # as the sheet gives them, with its own references filled in
    assumed: Condition
    symbols: Mapping[str, Any]
    keys: tuple[str, ...]  # those that its task's answers may hold
    #: Each case with its answer, or with None if it has no solution or is not worked out.
    cases: tuple[tuple[Condition, Mapping[str, Any] | None], ...]


def source_of(derivation: Derivation, given: Mapping[str, Any]) -> Source:
    problem, assumed = derivation.problem, all_of([derivation.assumed, derivation.defined])
    cases = tuple((case.when, dict(case.answer) if case.solvable else None) for case in derivation.cases)
    return Source(given, assumed, problem.data.symbols, tuple(problem.task.keys), cases)


def replaced(value: Any, change: Callable[[Any], Any], depth: int = 0) -> Any:
    """A sheet's value with `change` applied to everything in its lists and tables."""
    if depth > MOST_DEPTH:
        raise InputError(f"brackets are nested deeper than the limit of {MOST_DEPTH}")
    if isinstance(value, list):
        return [replaced(part, change, depth + 1) for part in value]
    if isinstance(value, dict):
        return {key: replaced(part, change, depth + 1) for key, part in value.items()}
    return change(value)


def found_in(value: Any, kind: type[Part]) -> Iterator[Part]:
    """Everything of one type in a sheet's value, such as its references."""
    if isinstance(value, kind):
        yield value
    elif isinstance(value, list | dict):
        for part in value.values() if isinstance(value, dict) else value:
            yield from found_in(part, kind)


def posed(task: Task[...], values: dict[str, Any], sources: Mapping[str, Source]) -> tuple[Problem, dict[str, Any]]:
    """The problem with the earlier answers in place, and its keys with the `at` that it inherits."""
    if not sources:
        return pose(task, values), values
    conditions = [source.assumed for source in sources.values()]

    def fill(value: Any) -> Any:
        if not isinstance(value, Reference):
            return value
        taken, where = _taken(value, sources[value.id])
        conditions.append(where)
        return taken

    given: dict[str, Any] = replaced(values, fill)
    own = at_of(given)
    given["at"] = at = _merged_at(own, sources)
    # `at` may only name a parameter that the problem has, and x = x gives it one without assuming anything.
    conditions += [Comparison(parameter(name), "=", parameter(name)) for name in at if name not in own]
    inherited, stated = all_of(conditions), given.get("assume", [])
    assume = [*(stated if isinstance(stated, list) else [stated]), *([] if inherited == ALWAYS else [inherited])]
    problem = pose(task, given | {"assume": assume or None})
    data = problem.data
    if unused := set(free_names(Value(inherited))) - set(own) - _names_in(data):
        # An inherited parameter that this problem lacks is no slip to warn of, and its value is not worth stating.
        alone = pose(task, given | {"at": {name: x for name, x in at.items() if name not in unused}})
        data = replace(data, at=alone.data.at, warnings=alone.data.warnings)
    symbols = {name: symbol for source in sources.values() for name, symbol in source.symbols.items()}
    borrowed = (key for key, value in values.items() if _holds_an_answer(value, sources))
    shown = tuple(key for key in borrowed if isinstance(data.shown.get(key), Node))
    return Problem(task, replace(data, symbols=symbols | data.symbols), shown), given


def _holds_an_answer(value: Any, sources: Mapping[str, Source]) -> bool:
    return any(answer and x.key in answer for x in found_in(value, Reference) for _, answer in sources[x.id].cases)


def at_of(values: Mapping[str, Any]) -> dict[str, Any]:
    return {options.word("at", name): value for name, value in options.table("at", values.get("at", {})).items()}


def _merged_at(own: dict[str, Any], sources: Mapping[str, Source]) -> dict[str, Any]:
    at = dict(own)
    for id, source in sources.items():
        for name, value in at_of(source.given).items():
            if str(at.setdefault(name, value)).split() != str(value).split():
                raise InputError(f"{name} = {at[name]} here, but problem {id} was solved at {name} = {value}")
    return at


def _names_in(data: Data) -> set[str]:
    trees = [value for value in (*data.shown.values(), *data.at.values()) if isinstance(value, Node)]
    return {name for tree in trees for name in free_names(tree)}


def _taken(reference: Reference, source: Source) -> tuple[Any, Condition]:
    """The value, and the condition under which the earlier problem has it."""
    key, answers = reference.key, [answer for _, answer in source.cases if answer is not None]
    if not answers and key in source.keys:
        raise InputError(f"{reference} has no value, because problem {reference.id} has no solution")
    rows = [(answer[key], when) for when, answer in source.cases if answer and key in answer]
    if not rows:
        if key in source.given:
            return source.given[key], ALWAYS
        known = list(dict.fromkeys(name for keys in (*answers, source.given) for name in keys))
        hint = nearest(key, known) or f"; it has {', '.join(known)}"
        raise InputError(f"{reference}: problem {reference.id} has no {key}{hint}")
    lacking = [when for when, answer in source.cases if not (answer and key in answer)]
    where = all_of(map(negation, lacking)) if len(lacking) < len(rows) else any_of(when for _, when in rows)
    if all(value == rows[0][0] for value, _ in rows[1:]):
        return rows[0][0], where
    return Branches(tuple((Value(value), Value(when)) for value, when in rows)), where
