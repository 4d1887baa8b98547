"""Templates: sheets with `vary` and `require`. Problems that share a name or an answer are drawn together."""

from __future__ import annotations

import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from math import prod
from pathlib import Path
from typing import Any

from symctrl.classroom.failures import about
from symctrl.classroom.generation.slots import drawn, names_of, with_slots
from symctrl.classroom.generation.statements import filled_statement, names_in_statement
from symctrl.classroom.generation.structure import structure
from symctrl.classroom.sheets import TEMPLATE_KEYS, Entry, Sheet, sheet_of
from symctrl.derivation.result import Derivation
from symctrl.errors import InputError
from symctrl.exact.cases import ALWAYS
from symctrl.notation.read import options
from symctrl.notation.read.context import Notes, Reading
from symctrl.notation.read.limits import DividesByZero, shortened
from symctrl.notation.read.logic import evaluate_condition
from symctrl.notation.read.options import nearest
from symctrl.notation.read.parse import free_names, parse
from symctrl.notation.read.shapes import shape_of
from symctrl.notation.tree import Node
from symctrl.notation.write.typed import typed

MOST_VALUES = 10_000
_RANGE = re.compile(r"([-+]?\d{1,15})\s*(?:\.\.\.?|…)\s*([-+]?\d{1,15})")


@dataclass(frozen=True, eq=False)
class Variable:
    """One name of one `vary`."""

    name: str
    values: tuple[str, ...]
    place: str


Scope = Mapping[str, Variable]


@dataclass(frozen=True)
class Part:
    """A problem with slots, and the variables that fill them."""

    entry: Entry
    scope: Scope


@dataclass(frozen=True)
class Rule:
    condition: Node
    scope: Scope


@dataclass(frozen=True)
class Varied:
    """The deck of some problems. A card, read digit by digit, gives each variable a value."""

    parts: tuple[Part, ...]
    rules: tuple[Rule, ...]
    variables: tuple[Variable, ...]

    @property
    def size(self) -> int:
        return prod(len(variable.values) for variable in self.variables)

    @property
    def label(self) -> str:
        return f"problem {self.parts[0].entry.id}"

    def _values(self, card: int) -> dict[Variable, str]:
        values = {}
        for variable in self.variables:
            card, digit = divmod(card, len(variable.values))
            values[variable] = variable.values[digit]
        return values

    def _numbers(self, card: int, scope: Scope) -> dict[str, Node]:
        values = self._values(card)
        return {name: parse(values[variable]) for name, variable in scope.items()}

    def admits(self, card: int) -> bool:
        try:
            return all(evaluate_condition(x.condition, self._numbers(card, x.scope)) == ALWAYS for x in self.rules)
        except DividesByZero:
            return False

    def draw(self, card: int) -> tuple[Entry, ...]:
        return tuple(_drawn(part.entry, self._numbers(card, part.scope)) for part in self.parts)

    def describe(self, card: int) -> str:
        values = ", ".join(f"{variable.name} = {value}" for variable, value in self._values(card).items())
        return f"the draw {values}" if values else self.label

    def kind(self, derivations: Sequence[Derivation]) -> Hashable:
        return tuple(map(structure, derivations))


def _drawn(entry: Entry, numbers: Mapping[str, Node]) -> Entry:
    with about(f"problem {entry.id}: "):
        return replace(entry, values=drawn(entry.values, numbers), statement=filled_statement(entry.statement, numbers))


def read_template(table: Mapping[str, Any], path: Path | None) -> tuple[Sheet, list[Varied]]:
    """The sheet as it is before any draw, and its decks."""
    problems = table.get("problem")
    listed = isinstance(problems, list | tuple) and all(isinstance(problem, Mapping) for problem in problems)
    sheet = sheet_of(_plain(table) | ({"problem": [_plain(x) for x in table["problem"]]} if listed else {}), path)
    with about(f"{path}: " if path else ""):
        return sheet, _decks(table, sheet.entries)


def _plain(table: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in table.items() if key not in TEMPLATE_KEYS}


def _decks(table: Mapping[str, Any], entries: Sequence[Entry]) -> list[Varied]:
    shared = _variables(table.get("vary", {}), "")
    rules, variables, parts = _rules(table.get("require", []), shared), list(shared.values()), list[Part]()
    scopes: dict[str, Scope] = {}
    for entry, problem in zip(entries, table["problem"], strict=True):
        with about(place := f"problem {entry.id}: "):
            if entry.error:
                raise entry.error
            own = _variables(problem.get("vary", {}), place)
            earlier = {name: x for id in entry.needs for name, x in scopes[id].items()}
            scopes[entry.id] = scope = shared | earlier | own
            rules += _rules(problem.get("require", []), scope)
            variables += own.values()
            parts.append(_part(entry, scope))
    if not variables:
        raise InputError('nothing varies, so this is no template; add a line such as vary = { a = "1..5" }')
    used = set[Variable]().union(*map(_scope, parts), *map(_scope, rules))
    if idle := [x for x in variables if x not in used]:
        hint = "" if not idle[0].place else "; a vary for the whole sheet goes before the first [[problem]]"
        raise InputError(f"{idle[0].place}vary gives values to {idle[0].name}, which is not used{hint}")
    return _grouped(parts, rules, variables)


def _scope(user: Part | Rule) -> set[Variable]:
    return set(user.scope.values())


def _part(entry: Entry, scope: Scope) -> Part:
    entry = with_slots(entry, scope)
    names = names_of(entry.values) | names_in_statement(entry.statement, list(scope))
    return Part(entry, {name: variable for name, variable in scope.items() if name in names})


def _grouped(parts: Sequence[Part], rules: Sequence[Rule], variables: Sequence[Variable]) -> list[Varied]:
    ties: list[set[object]] = [set(_scope(rule)) for rule in rules]
    ties += [{x.entry.id, *_scope(x), *x.entry.needs} for x in parts]
    groups: list[set[object]] = []
    for tie in ties:
        groups = [x for x in groups if not x & tie] + [tie.union(*(x for x in groups if x & tie))]
    decks = [
        Varied(
            tuple(x for x in parts if x.entry.id in group),
            tuple(x for x in rules if _scope(x) <= group),
            tuple(x for x in variables if x in group),
        )
        for group in groups
    ]
    return [deck for part in parts for deck in decks if deck.parts and deck.parts[0] is part]


def _variables(raw: object, place: str) -> dict[str, Variable]:
    found: dict[str, Variable] = {}
    for spelling, values in options.table("vary", raw).items():
        if (name := options.word("vary", spelling)) in found:
            raise InputError(f"vary gives {name} twice")
        found[name] = Variable(name, _values(f"vary.{name}", values), place)
    return found


def _values(key: str, raw: object) -> tuple[str, ...]:
    items = options.pieces(key, options.inside(raw, "[") or raw, ",;") if isinstance(raw, str) else raw
    values: list[str] = []
    for item in items if isinstance(items, list | tuple | range) else [items]:
        ends = _RANGE.fullmatch(item.replace("−", "-").strip()) if isinstance(item, str) else None
        if ends and int(ends[1]) > int(ends[2]):
            raise InputError(f"{key}: the range {item} is empty; write {ends[2]}..{ends[1]}")
        if len(values) + (int(ends[2]) - int(ends[1]) if ends else 0) >= MOST_VALUES:
            raise InputError(f"{key} has more values than the limit of {MOST_VALUES:,}")
        values += map(str, range(int(ends[1]), int(ends[2]) + 1)) if ends else [_number(key, item)]
    if not values:
        raise InputError(f"{key} has no values")
    return tuple(dict.fromkeys(values))


def _number(key: str, item: object) -> str:
    advice = f'{key} takes numbers, as in [2, "1/2"], or ranges of whole numbers, as in "1..5"'
    node = None if isinstance(item, str) and ".." in item else parse(item, Reading(notes=Notes(key)))
    if node is None or free_names(node) or shape_of(node):
        raise InputError(f"{advice}, but not {shortened(str(item))}")
    return typed(node)


def _rules(raw: object, scope: Scope) -> list[Rule]:
    rules, known = [], frozenset(scope)
    for text in raw if isinstance(raw, list | tuple) else [raw]:
        notes = Notes("require")
        condition = parse(text, Reading("condition", names=known, declared=known, notes=notes))
        names = free_names(condition)
        if unknown := sorted(names - known):
            hint = nearest(unknown[0], scope) or "; a condition on a parameter goes in assume"
            raise InputError(f"require mentions {unknown[0]}, to which vary gives no values{hint}")
        with notes.about():
            evaluate_condition(condition)
        rules.append(Rule(condition, {name: variable for name, variable in scope.items() if name in names}))
    return rules
