"""`@id.key`: a later problem takes an earlier one's answer, along with what was assumed for it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from symctrl.derivation.problem import suggestion
from symctrl.derivation.result import Derivation
from symctrl.errors import InputError
from symctrl.exact.conditions import ALWAYS, Condition, all_of, any_of
from symctrl.notation.tree import Branches, Value

MOST_DEPTH = 50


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
    at: Mapping[str, Any]
    cases: tuple[tuple[Condition, bool | None, Mapping[str, Any]], ...]


def source_of(derivation: Derivation, given: Mapping[str, Any]) -> Source:
    cases = tuple((case.when, case.solvable, dict(case.answer)) for case in derivation.cases)
    return Source(given, all_of([derivation.assumed, derivation.defined]), derivation.problem.data.at, cases)


def replaced(value: Any, change: Callable[[Any], Any], depth: int = 0) -> Any:
    """A sheet's value with `change` applied to everything in its lists and tables."""
    if depth > MOST_DEPTH:
        raise InputError(f"brackets are nested deeper than the limit of {MOST_DEPTH}")
    if isinstance(value, list):
        return [replaced(part, change, depth + 1) for part in value]
    if isinstance(value, dict):
        return {key: replaced(part, change, depth + 1) for key, part in value.items()}
    return change(value)


def references(value: Any) -> Iterator[Reference]:
    if isinstance(value, Reference):
        yield value
    elif isinstance(value, list | dict):
        for part in value.values() if isinstance(value, dict) else value:
            yield from references(part)


def filled_in(values: dict[str, Any], sources: Mapping[str, Source]) -> dict[str, Any]:
    """A problem's keys with the earlier answers in place, and with the `assume` and `at` that come with them."""
    if not sources:
        return values
    conditions = [source.assumed for source in sources.values()]

    def fill(value: Any) -> Any:
        if not isinstance(value, Reference):
            return value
        taken, where = _taken(value, sources[value.id])
        conditions.append(where)
        return taken

    result: dict[str, Any] = replaced(values, fill)
    if (inherited := all_of(conditions)) != ALWAYS:
        own = result.get("assume", [])
        result["assume"] = [*(own if isinstance(own, list) else [own]), inherited]
    return result


def _taken(reference: Reference, source: Source) -> tuple[Any, Condition]:
    """The value, and the condition under which the earlier problem has it."""
    key = reference.key
    rows = [(answer[key], when) for when, solvable, answer in source.cases if solvable and key in answer]
    if not rows:
        if key in source.given:
            return source.given[key], ALWAYS
        if not any(solvable for _, solvable, _ in source.cases):
            raise InputError(f"{reference} has no value, because problem {reference.id} has no solution")
        known = list(dict.fromkeys(name for _, solvable, answer in source.cases if solvable for name in answer))
        known += [name for name in source.given if name not in known]
        hint = suggestion(key, known) or f"; it has {', '.join(known)}"
        raise InputError(f"{reference}: problem {reference.id} has no {key}{hint}")
    where = ALWAYS if len(rows) == len(source.cases) else any_of(when for _, when in rows)
    if all(value == rows[0][0] for value, _ in rows[1:]):
        return rows[0][0], where
    return Branches(tuple((Value(value), Value(when)) for value, when in rows)), where
