"""A folder for a class: each student's sheet, question paper and solution, and one answer key."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

from symctrl.classroom.batch import solve_here
from symctrl.classroom.files import check_target, encoded
from symctrl.classroom.generation.rosters import Student
from symctrl.classroom.printing import Printed, Printer
from symctrl.classroom.runner import Runner
from symctrl.classroom.sheet_writing import toml
from symctrl.classroom.sheets import Entry, sheet_of
from symctrl.classroom.toml_text import read_toml
from symctrl.derivation.result import Derivation
from symctrl.errors import InputError, SymctrlError

PAPERS = ("questions", "solutions")


@dataclass(frozen=True)
class Papers:
    """One student's files by their paths in the folder, and their part of the answer key."""

    files: dict[str, bytes]
    answers: list[Printed]
    warnings: list[str]


def _showing(printer: Printer, **options: Any) -> Printer:
    return replace(printer, options=replace(printer.options, **options))


def _key_printer(printer: Printer) -> Printer:
    return _showing(printer, show="answers", style="article", hint=None)


def _printed(printer: Printer, student: Student, entry: Entry, derivation: Derivation) -> list[Printed]:
    named = replace(entry, id=f"{student.id}: {entry.id}", title=f"{_as_text(student.label)}: {entry.title}")
    papers = [_showing(printer, show=show).solved(entry, derivation) for show in PAPERS]
    return [*papers, _key_printer(printer).solved(named, derivation)]


def _as_text(name: str) -> str:
    return name.replace("$", r"\$")


def _papers(printer: Printer, item: tuple[Student, Mapping[str, Any]]) -> Papers:
    """The sheet is read back from its text, so that the solution is that of the very file which will be marked."""
    student, table = item
    text = toml(table)
    sheet = sheet_of(read_toml(text, student.stem))
    columns = solve_here(sheet, partial(_printed, printer, student))
    *papers, answers = (list(column) for column in zip(*columns, strict=True))
    headings = {**sheet.headings, "title": ": ".join(filter(None, [table.get("title"), _as_text(student.label)]))}
    files = {f"{student.stem}.toml": encoded(text)}
    for show, problems in zip(PAPERS, papers, strict=True):
        whole = _showing(printer, show=show).whole(problems, headings)
        files[printer.file_name(f"{show}/{student.stem}")] = encoded(whole)
    notes = [
        f"problem {x.id}: {note}" for x, done in zip(sheet.entries, answers, strict=True) for note in done.warnings
    ]
    return Papers(files, answers, notes)


def check_folder(folder: Path) -> None:
    """Refuse, before any work is done, what is in the way of the folders."""
    for path in (*folder.parents, folder, *(folder / show for show in PAPERS)):
        if os.path.lexists(path) and not os.path.isdir(path):
            raise InputError(f"cannot make the folder {path}: a file has that name")


def write_class(
    sheets: Mapping[Student, Mapping[str, Any]],
    headings: Mapping[str, str],
    folder: Path,
    printer: Printer,
    runner: Runner,
    inputs: Iterable[Path],
) -> list[str]:
    """Nothing is written until all is printed. Gives what the user should be told."""
    files, answers, remarks = dict[str, bytes](), list[Printed](), list[str]()
    if runner.timeout:  # the limit is for one problem, and a worker gets a whole paper
        runner.timeout *= max(len(sheet["problem"]) for sheet in sheets.values())
    for student, papers in zip(sheets, runner.map(partial(_papers, printer), list(sheets.items())), strict=True):
        if isinstance(papers, SymctrlError):
            raise type(papers)(f"{student.id}: {papers}; nothing was written")
        files |= papers.files
        answers += papers.answers
        remarks += papers.warnings
    title = ": ".join(filter(None, [headings.get("title"), "Answer key"]))
    key = _key_printer(printer).whole(answers, {**headings, "title": title})
    files[printer.file_name("answer-key")] = encoded(key)
    try:
        return [*dict.fromkeys(remarks), *_stored(files, folder, list(inputs))]
    except OSError as error:
        raise InputError(f"cannot write in {folder}: {(error.strerror or str(error)).lower()}") from None


def _stored(files: Mapping[str, bytes], folder: Path, inputs: list[Path]) -> list[str]:
    """Files are drafted first and then renamed. An earlier file that differs is moved aside, and never lost."""
    earlier = [name for name in files if os.path.lexists(folder / name)]
    for name in earlier:
        check_target(folder / name, inputs)
    same = {name for name in earlier if (folder / name).is_file() and (folder / name).read_bytes() == files[name]}
    changed, new = [name for name in earlier if name not in same], [name for name in files if name not in same]
    aside = next(path for n in count(1) if not os.path.lexists(path := folder / f"replaced-{n}"))
    folder.mkdir(parents=True, exist_ok=True)
    drafts = Path(mkdtemp(prefix=".symctrl-", dir=folder))
    try:
        for name in new:
            _made(drafts / name).write_bytes(files[name])
        for name in changed:
            (folder / name).rename(_made(aside / name))
        for name in new:
            (drafts / name).replace(_made(folder / name))
    finally:
        shutil.rmtree(drafts, ignore_errors=True)
    given = {os.path.realpath(path) for path in inputs}
    left = [x.name for x in sorted(folder.glob("*.toml")) if x.name not in files and os.path.realpath(x) not in given]
    return [
        *([f"{some(changed)} changed; what was there before is now in {aside}"] if changed else []),
        *([f"{folder} also holds {some(left)}, for no student of this call"] if left else []),
    ]


def _made(path: Path) -> Path:
    """The path, once its folder exists."""
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def some(names: list[str], most: int = 3) -> str:
    """A list for a message."""
    shown = names if len(names) <= most + 1 else [*names[:most], f"{len(names) - most} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), shown[-1]]))
