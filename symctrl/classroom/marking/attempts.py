"""A student's answer to one problem, as its cases. The values stay text until it is known what each should be."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from math import prod

from symctrl.classroom.marking import words
from symctrl.classroom.marking.forms import sum_keys, with_sums_split
from symctrl.classroom.marking.scheme import Scheme
from symctrl.errors import InputError, SymctrlError
from symctrl.exact.linear import Matrix
from symctrl.exact.signals import Signal
from symctrl.notation.read.options import nearest
from symctrl.notation.read.parse import parse
from symctrl.notation.read.shapes import shape_of

MOST_CASES = 50
_OTHERWISE = ("otherwise", "else")
#: The letters that a course may rename, by their roles.
_LETTERS = {"gain": "K", "observer_gain": "L"}


@dataclass(frozen=True)
class Branch:
    #: None for all the values that no other case has.
    when: object = None
    solvable: bool | None = None
    values: dict[str, object] = field(default_factory=dict)


@dataclass(frozen=True)
class Attempt:
    branches: tuple[Branch, ...]
    #: A sentence on each key that the problem does not have.
    unknown: tuple[str, ...]


@dataclass(frozen=True)
class Unnamed:
    """Values without keys, which stand for the main keys in their order, and others by name."""

    values: tuple[object, ...]
    named: Mapping[str, object] = field(default_factory=dict)


def is_blank(raw: object) -> bool:
    """Whether nothing was filled in."""
    if isinstance(raw, Mapping):
        return all(map(is_blank, raw.values()))
    return raw is None or (isinstance(raw, str) and not raw.strip())


def steps_of(scheme: Scheme) -> list[str]:
    """The names of the intermediate results, in the order of working."""
    names = list(scheme.task.follows)
    for expected in scheme.cases:
        place = 0
        for name in expected.found:
            if name not in names:
                names.insert(place, name)
            place = names.index(name) + 1
    return names


def markable(scheme: Scheme) -> list[str]:
    return list(dict.fromkeys([*steps_of(scheme), *scheme.task.keys]))


def attempt_of(raw: object, scheme: Scheme, notation: Mapping[str, str]) -> Attempt:
    """Keys outside the cases count in each one that has a solution, and for the values that the cases leave out."""
    raw = raw if isinstance(raw, Mapping | Unnamed) else Unnamed((raw,))
    table = _named(raw, scheme) if isinstance(raw, Unnamed) else dict(raw)
    cases = table.pop("case", None) or table.pop("cases", None) or _as_cases(table, scheme)
    cases = [cases] if isinstance(cases, Mapping) else cases
    if not isinstance(cases, list | tuple) or not all(isinstance(case, Mapping) for case in cases):
        raise InputError("each case is a table of its own, which starts with a line [[ID.case]]")
    if len(cases) > MOST_CASES:
        raise InputError(f"the answer has {len(cases)} cases, and the limit is {MOST_CASES}")
    known = markable(scheme)
    aliases = {alias: name for name, result in scheme.task.results.items() for alias in result.aliases}
    aliases |= {notation[role]: key for role, key in _LETTERS.items() if role in notation}
    aliases = {alias: key for alias, key in aliases.items() if key in known and alias not in known}
    worded = [key for key in known if any(isinstance(value, str) for value in scheme.elsewhere(key))]
    branches, unknown = [], []
    shared, *own = (
        {aliases.get(key, str(key)): x for key, x in part.items() if not is_blank(x)} for part in (table, *cases)
    )
    if all("when" in case and words.folded(case["when"]) not in _OTHERWISE for case in own) and any(
        key in shared and x.main for key, x in scheme.task.keys.items()
    ):
        own.append({})
    for case in own:
        refuses = "solvable" in case and not words.flag("solvable", case["solvable"])
        given = {key: x for key, x in shared.items() if not (refuses and key in scheme.task.keys)} | case
        when, solvable = given.pop("when", None), given.pop("solvable", None)
        unknown += [_unknown(key, known, scheme) for key in given if key not in known]
        values = {key: given[key] for key in known if key in given}
        if refused := [key for key, value in values.items() if words.says_no_solution(value) and key not in worded]:
            values, solvable = {key: value for key, value in values.items() if key not in refused}, False
        branches.append(
            Branch(
                None if words.folded(when) in _OTHERWISE else when,
                None if solvable is None else words.flag("solvable", solvable),
                with_sums_split(scheme, values, alone=isinstance(raw, Unnamed) and bool(raw.values)),
            )
        )
    if sum(branch.when is None for branch in branches) > 1:
        raise InputError('every case but one needs a condition, as in when = "beta != 1"')
    return Attempt(tuple(branches), tuple(dict.fromkeys(unknown)))


def _unknown(key: str, known: Collection[str], scheme: Scheme) -> str:
    hint = nearest(key[:100], [*known, "when", "solvable"]) or f"; it has {', '.join(scheme.task.keys)}"
    return f"the answer of {scheme.task.name} has no key {words.spelt(key)}{hint}"


def _named(raw: Unnamed, scheme: Scheme) -> dict[str, object]:
    """Each value goes to the first main key that it suits."""
    task, known, parameters = scheme.task, markable(scheme), scheme.problem.data.names
    conditions = [name for name in raw.named if name in parameters and name not in known]
    table = {name: value for name, value in raw.named.items() if name not in conditions}
    solved = [x.case for x in scheme.cases if x.case.solvable]
    main = [name for case in solved for name in scheme.asked(case)] or [x for x, key in task.keys.items() if key.main]
    if (fractions := sum_keys(task)[0]) and len(raw.values) == 1:
        main.insert(0, fractions)
    for value in (*raw.values, *(f"{name} = {raw.named[name]}" for name in conditions)):
        if words.says_no_solution(value):
            table["solvable"] = False
            continue
        free = [name for name in main if name not in table]
        if not free:
            raise InputError(f"{words.spelt(value)} is one value too many; give each with its key, as KEY=VALUE")
        table[next((name for name in free if _suits(value, name, scheme)), free[0])] = value
    return table


def _suits(value: object, name: str, scheme: Scheme) -> bool:
    """A yes or a no suits a key that is one, and a formula a key with as many entries."""
    ours = next(iter(scheme.elsewhere(name)), None)
    if isinstance(ours, bool):
        said = words.as_worded(value, scheme.task.keys[name].verdicts)
        return words.is_flag(said, name) or _is_open_verdict(name, value, scheme)
    if isinstance(ours, str):
        return not words.is_flag(value)
    if any(words.is_flag(value, key) for key in scheme.task.keys if scheme.is_verdict(key)):
        return False
    if isinstance(ours, Matrix | Signal):
        with suppress(SymctrlError):
            return prod(shape_of(parse(value)) or ()) == prod(ours.shape or ())
    return True


def _is_open_verdict(name: str, value: object, scheme: Scheme) -> bool:
    return bool(scheme.problem.data.names) and scheme.is_verdict(name) and words.is_condition(value)


def _as_cases(table: dict[str, object], scheme: Scheme) -> list[dict[str, object]]:
    """A condition in place of a yes or a no, as in controllable = "beta != 1", says where the answer is yes."""
    for name, value in table.items():
        if "when" not in table and _is_open_verdict(name, value, scheme):
            return [{"when": value, name: True}, {name: False}]
    return [{}]
