"""A whole class. Each problem is solved once, and each answer is marked in a worker, within its own time limit."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from symctrl.classroom.batch import solve_sheet
from symctrl.classroom.marking.answer_files import Answers, answers_of, read_answers
from symctrl.classroom.marking.attempts import is_blank
from symctrl.classroom.marking.marker import Script, mark, revealing, right_answer, unmarked
from symctrl.classroom.marking.marks import Mark
from symctrl.classroom.marking.scheme import Scheme, scheme_of
from symctrl.classroom.references import MOST_DEPTH
from symctrl.classroom.runner import Runner
from symctrl.classroom.sheets import Entry, Sheet, is_template, read_sheet
from symctrl.derivation.result import Derivation
from symctrl.errors import InputError, SymctrlError
from symctrl.render.document import Block, Options
from symctrl.render.outline import Page


@dataclass(frozen=True)
class Question:
    """A problem as it was set. One that could not be solved has its error for a scheme."""

    entry: Entry
    scheme: Scheme | SymctrlError
    text: tuple[Block, ...] = ()
    #: Empty unless it is to be revealed.
    answer: tuple[Block, ...] = ()


@dataclass(frozen=True)
class Paper:
    """A sheet, solved for marking."""

    sheet: Sheet
    questions: tuple[Question, ...]
    options: Options

    @property
    def ids(self) -> list[str]:
        return [entry.id for entry in self.sheet.entries]


@dataclass(frozen=True)
class Report:
    """One student's marks, by id. A student for whom there is no paper has only a remark."""

    student: str
    paper: Paper | None
    marks: dict[str, Mark] = field(default_factory=dict)
    remarks: tuple[str, ...] = ()
    unreadable: bool = False


def sheets_at(path: Path) -> Sheet | Path:
    """What a class is marked against: one sheet, or a folder with a sheet for each student."""
    if path.is_dir():
        return path
    if is_template(path):
        raise InputError(
            f"{path} is a template, so each student has a sheet of their own; name the folder that symctrl generate "
            "wrote in its place, as in symctrl check variants/ answers/"
        )
    return read_sheet(path)


def misdirected(sheets: Sheet | Path, scripts: Mapping[str, object]) -> list[str]:
    """A remark if one student's variant is about to be held against others, who have their own beside it."""
    if not isinstance(sheets, Sheet) or not any((folder := sheets.files[0].parent).glob("answer-key.*")):
        return []
    own = {student: folder / f"{student}.toml" for student in scripts if student != sheets.files[0].stem}
    others = [x for x, path in own.items() if path.is_file() and path != scripts[x]]
    advice = f"name the folder {folder} to mark each student against their own"
    return [f"{others[0]} is marked against {sheets.files[0]}, and not {own[others[0]]}; {advice}"] if others else []


def paper_of(sheet: Sheet, options: Options, runner: Runner, reveal: bool = False) -> Paper:
    options = replace(options, notation=sheet.notation)
    results = zip(sheet.entries, solve_sheet(sheet, partial(question_of, options, reveal), runner), strict=True)
    return Paper(
        sheet, tuple(Question(entry, x) if isinstance(x, SymctrlError) else x for entry, x in results), options
    )


def question_of(options: Options, reveal: bool, entry: Entry, derivation: Derivation) -> Question:
    text = tuple(Page(derivation, options).question(entry.statement))
    return Question(
        entry, scheme_of(entry, derivation), text, tuple(right_answer(derivation, options) if reveal else ())
    )


def papers_of(
    sheets: Sheet | Path, students: Sequence[str], options: Options, runner: Runner, reveal: bool = False
) -> dict[str, Paper | SymctrlError]:
    """Each student's paper: the one sheet, or the sheet in a folder that bears the student's name."""
    if isinstance(sheets, Sheet):
        return dict.fromkeys(students, paper_of(sheets, options, runner, reveal))
    papers: dict[str, Paper | SymctrlError] = {}
    for student in students:
        try:
            if not (path := sheets / f"{student}.toml").is_file():
                raise InputError(f"there is no sheet {path.name} in {sheets}")
            papers[student] = paper_of(read_sheet(path), options, runner, reveal)
        except InputError as error:
            papers[student] = error
    return papers


def mark_class(
    papers: Mapping[str, Paper | SymctrlError],
    scripts: Mapping[str, Path | Mapping[str, object]],
    runner: Runner,
    whole: bool = True,
) -> list[Report]:
    """`scripts` holds each student's file, or what such a file would hold."""
    reports: list[Report] = []
    waiting: list[tuple[Report, str, Script]] = []
    for student, source in scripts.items():
        if isinstance(paper := papers[student], SymctrlError):
            reports.append(Report(student, None, remarks=(str(paper),), unreadable=True))
            continue
        answers = read_answers(source, paper.ids) if isinstance(source, Path) else answers_of(source, paper.ids)
        reports.append(report := Report(student, paper, {}, answers.remarks, answers.unreadable))
        for question in paper.questions:
            id = question.entry.id
            report.marks[id] = _without_marking(question, answers)
            if isinstance(question.scheme, Scheme) and not is_blank(answers.by_id.get(id)):
                waiting.append((report, id, Script(question.scheme, answers.by_id[id], paper.options, whole)))
            else:
                runner.progress(1)
    for (report, id, _), found in zip(waiting, _marks([script for *_, script in waiting], runner), strict=True):
        report.marks[id] = found
    for report in reports:
        if report.paper:
            for id, question in zip(report.paper.ids, report.paper.questions, strict=True):
                report.marks[id] = revealing(report.marks[id], question.answer, report.paper.options)
    return reports


def _marks(scripts: Sequence[Script], runner: Runner) -> list[Mark]:
    """Many students type the very same answer, which is marked once."""
    keys = [(id(x.scheme), repr(x.answer) if _is_text(x.answer) else n) for n, x in enumerate(scripts)]
    distinct = dict(zip(keys, scripts, strict=True))
    runner.progress(len(scripts) - len(distinct))
    found = dict(zip(distinct, runner.map(mark, list(distinct.values())), strict=True))
    return [unmarked("undecided", str(x)) if isinstance(x := found[key], SymctrlError) else x for key in keys]


def _is_text(answer: object, depth: int = 0) -> bool:
    """Whether its `repr` tells all of it, which that of an array does not."""
    if isinstance(answer, dict | list):
        parts = answer.values() if isinstance(answer, dict) else answer
        return depth < MOST_DEPTH and all(_is_text(part, depth + 1) for part in parts)
    return isinstance(answer, str | int)


def _without_marking(question: Question, answers: Answers) -> Mark:
    id = question.entry.id
    if id in answers.errors:
        return unmarked("unreadable", answers.errors[id])
    if isinstance(question.scheme, SymctrlError) and not is_blank(answers.by_id.get(id)):
        return unmarked("undecided", f"the problem itself could not be solved: {question.scheme}")
    return Mark("missing", feedback=answers.remarks)
