"""From a task or a template to sheets: one of many variants, or one for each student."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeAlias

from symctrl import tasks
from symctrl.classroom.files import read_text
from symctrl.classroom.generation.dealing import Dealer, Hand, combined
from symctrl.classroom.generation.folders import some
from symctrl.classroom.generation.recipes import Fresh, recipes, request_for
from symctrl.classroom.generation.rosters import Student
from symctrl.classroom.generation.templates import Varied, read_template
from symctrl.classroom.references import Reference, replaced
from symctrl.classroom.runner import Runner
from symctrl.classroom.sheet_writing import problem_table, toml
from symctrl.classroom.sheets import MOST_PROBLEMS, Entry, Sheet
from symctrl.classroom.toml_text import read_toml
from symctrl.errors import InputError
from symctrl.notation.read.options import nearest

Table: TypeAlias = dict[str, Any]


@dataclass(frozen=True)
class Exercises:
    """Where variants come from: the deck of a task, or those of a template with its sheet."""

    fresh: Fresh | None = None
    varied: Sequence[Varied] = ()
    sheet: Sheet = field(default_factory=lambda: Sheet(()))

    def one_sheet(self, count: int, seed: int, runner: Runner) -> Table:
        """A sheet of so many different variants. The ids of a template's problems get the variant's number."""
        papers = self._papers(count, seed, runner)
        if self.fresh:
            return self._table(replace(paper[0], id=str(n)) for n, paper in enumerate(papers, 1))
        numbered = (_renamed(entry, f"{n}-") for n, paper in enumerate(papers, 1) for entry in paper)
        return self._table(papers[0] if count == 1 else numbered)

    def sheets(self, students: Sequence[Student] | None, count: int, seed: int, runner: Runner) -> dict[Student, Table]:
        """A sheet for each student, with `count` problems of a task. With no students, so many numbered sheets."""
        if students is None:
            papers = enumerate(self._papers(count, seed, runner), 1)
            return {Student(f"variant-{n:0{len(str(count))}}"): self._table(paper) for n, paper in papers}
        self._check(count)
        if count > 1 and not self.fresh:
            raise InputError("with a roster each student gets one variant of the template, so leave the count out")
        hands: dict[str, list[Hand]] = {student.id: [] for student in students}
        for fresh in [replace(self.fresh, id=str(n + 1)) for n in range(count)] if self.fresh else []:
            Dealer(fresh, seed, runner, wanted=True).deal(hands, repeats=False)
        for deck in self.varied:
            Dealer(deck, seed, runner).deal(hands, repeats=True)
        return {student: self._table(self._in_order(hands[student.id])) for student in students}

    def _check(self, count: int) -> None:
        most = MOST_PROBLEMS // max(len(self.sheet.entries), 1)
        if type(count) is not int or not 1 <= count <= most:
            raise InputError(f"count must be a whole number from 1 to {most:,}")

    def _papers(self, count: int, seed: int, runner: Runner) -> list[list[Entry]]:
        self._check(count)
        dealers = [Dealer(self.fresh, seed, runner, wanted=True)] if self.fresh else []
        dealers += [Dealer(deck, seed, runner) for deck in self.varied]
        series, complete = zip(*(dealer.series(count) for dealer in dealers), strict=True)
        papers = combined(series, count)
        if len(papers) < count:
            number = f"{len(papers):,} distinct variant{'s' * (len(papers) != 1)}"
            if self.fresh:
                where = f"{self.fresh.task} at size {self.fresh.request.size}"
                raise InputError(f"only {number} of {where} turned up, not {count:,}; ask for fewer or a larger size")
            has = f"the template has only {number}" if all(complete) else f"only {number} turned up"
            raise InputError(f"{has}, not {count:,}, with work of the same kind; ask for fewer, or widen vary")
        return [self._in_order(paper) for paper in papers]

    def _in_order(self, hands: Iterable[Hand]) -> list[Entry]:
        entries = {entry.id: entry for hand in hands for entry in hand}
        return [entries[x.id] for x in self.sheet.entries] or list(entries.values())

    def _table(self, entries: Iterable[Entry]) -> Table:
        notation = {"notation": dict(self.sheet.notation)} if self.sheet.notation else {}
        return {**self.sheet.headings, **notation, "problem": [problem_table(entry) for entry in entries]}


def _renamed(entry: Entry, prefix: str) -> Entry:
    values = replaced(entry.values, lambda x: Reference(prefix + x.id, x.key) if isinstance(x, Reference) else x)
    return replace(entry, id=prefix + entry.id, values=values)


def exercises_of(source: object, size: int | None, features: Iterable[str]) -> Exercises:
    """A task's name wins over a file's."""
    asked = [word for words in features for word in str(words).lower().replace(",", " ").split()]
    name = source.strip().lower().replace("_", "-") if isinstance(source, str) else ""
    if size is not None and type(size) is not int:
        raise InputError("size must be a whole number")
    if name in tasks.index():
        if recipe := tasks.load(name).recipe:
            return Exercises(Fresh(name, request_for(name, recipe, size, asked)))
        raise InputError(f"exercises of {name} come only from a template: a sheet with vary, as the help shows")
    if isinstance(source, Mapping):
        table, path = source, None
    elif not isinstance(source, str | os.PathLike):
        raise InputError("generate takes the name of a task, or a template as a path or a dict")
    elif name and not Path(source).suffix and not os.path.exists(source):
        raise InputError(f"there is no task or template {source}{nearest(name, recipes())}")
    else:
        table, path = read_toml(read_text(Path(source)), str(source)), Path(source)
    if asked or size is not None:
        raise InputError("size and features are for a task; a template's problems are as it gives them")
    sheet, decks = read_template(table, path)
    return Exercises(varied=decks, sheet=sheet)


def shared_variants(sheets: Mapping[Student, Table]) -> list[str]:
    """A remark if some students have the same sheet, which cannot be ruled out while each depends on one id alone."""
    owners: dict[str, list[str]] = {}
    for student, sheet in sheets.items():
        owners.setdefault(toml(sheet), []).append(student.id)
    shared = [some(ids) for ids in owners.values() if len(ids) > 1]
    remark = (
        f"the {len(sheets)} students have only {len(owners)} distinct variants: {shared[0] if shared else ''} share "
        f"one{', as do others' if shared[1:] else ''}; allow more variants, or try another seed"
    )
    return [remark] if shared else []
