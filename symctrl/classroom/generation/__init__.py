"""Fresh exercises: built backwards from a friendly answer, or drawn from a template.

`recipes` and `templates` make decks of variants, `dealing` solves and deals them, and `folders` prints the papers.
"""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from symctrl.classroom.generation.exercises import exercises_of, shared_variants
from symctrl.classroom.generation.folders import check_folder, write_class
from symctrl.classroom.generation.rosters import read_roster, students_of
from symctrl.classroom.printing import Printer
from symctrl.classroom.runner import DEFAULT_TIMEOUT, Runner
from symctrl.errors import InputError
from symctrl.render.document import Options
from symctrl.render.formats import FORMATS


def generate(
    source: str | os.PathLike[str] | Mapping[str, Any],
    *,
    size: int | None = None,
    features: str | Iterable[str] = (),
    count: int = 1,
    seed: int = 0,
    roster: str | os.PathLike[str] | Iterable[str] | None = None,
    folder: str | os.PathLike[str] | None = None,
    format: str = "latex",
    jobs: int | None = None,
    timeout: float | None = DEFAULT_TIMEOUT,
) -> dict[str, Any]:
    """Make solved and verified exercises, as a sheet that `solve` takes; with a roster or folder, one for each id.

    source: The name of a task, or a template as a path or a dict.
    size, features: The order of a task's exercises, and what they should teach, such as ["complex", "unstable"].
    count: The number of variants; with a roster, the number of a task's problems that each student gets.
    seed: The same seed gives the same exercises.
    roster: The path of a class list, or the students' ids.
    folder, format: Where and how to write each sheet with its question paper and solution, and the answer key.
    jobs, timeout: As for `solve`; each variant has the time limit to itself.
    """
    if type(seed) is not int:
        raise InputError("seed must be a whole number")
    if format not in tuple(FORMATS):
        raise InputError(f"format must be one of {', '.join(FORMATS)}")
    exercises = exercises_of(source, size, [features] if isinstance(features, str) else features)
    inputs, students = list(exercises.sheet.files), None
    if isinstance(roster, str | os.PathLike):
        inputs, students = [*inputs, Path(roster)], read_roster(Path(roster))
    elif roster is not None:
        students = students_of(roster)
    if folder is not None:
        check_folder(Path(folder))
    with Runner(jobs, timeout) as runner:
        if students is None and folder is None:
            return exercises.one_sheet(count, seed, runner)
        sheets = exercises.sheets(students, count, seed, runner)
        remarks = shared_variants(sheets)
        if folder is not None:
            printer = Printer(format, Options(notation=exercises.sheet.notation))
            remarks += write_class(sheets, exercises.sheet.headings, Path(folder), printer, runner, inputs)
    for remark in remarks:
        warnings.warn(remark, stacklevel=2)
    return {student.id: sheet for student, sheet in sheets.items()}
