"""Solve several sheets into one booklet, in the order of the course's topics."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

from symctrl import tasks
from symctrl.classroom.batch import solve_sheet
from symctrl.classroom.printing import Printed, Printer
from symctrl.classroom.runner import Runner
from symctrl.classroom.sheets import Sheet, read_sheet
from symctrl.errors import SymctrlError
from symctrl.render.document import Options
from symctrl.render.formats import format_of


def place_in_course(sheet: Sheet) -> tuple[int, int]:
    """A sheet belongs to the topic of most of its problems; one that mixes topics comes after those that do not."""
    topics = [tasks.TOPICS.index(tasks.index().get(entry.task, tasks.TOPICS[-1])) for entry in sheet.entries]
    return max(sorted(topics), key=topics.count), len(set(topics))


def chapter(sheet: Sheet, number: int, format: str, runner: Runner) -> list[Printed]:
    name = sheet.headings.get("title") or sheet.files[0].stem
    titles = (f"{number}.{n} {entry.task}" for n, entry in enumerate(sheet.entries, 1))
    entries = tuple(replace(entry, title=title) for entry, title in zip(sheet.entries, titles, strict=True))
    entries = (replace(entries[0], title=f"{number}. {name}: {entries[0].task}"), *entries[1:])
    printer = Printer(format, Options(plot=True, notation=sheet.notation))
    problems = []
    for entry, result in zip(
        entries, solve_sheet(replace(sheet, entries=entries), printer.solved, runner), strict=True
    ):
        if isinstance(result, SymctrlError):
            raise SymctrlError(f"{sheet.files[0]}, problem {entry.id}: {result}")
        problems.append(result)
    return problems


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sheets", nargs="+", type=Path)
    parser.add_argument("-o", dest="target", type=Path, required=True)
    arguments = parser.parse_args()
    format = format_of(arguments.target) or "text"
    sheets = sorted(map(read_sheet, arguments.sheets), key=place_in_course)
    with Runner() as runner:
        problems = [x for number, sheet in enumerate(sheets, 1) for x in chapter(sheet, number, format, runner)]
    Printer(format, Options(plot=True)).save(problems, {"title": "Worked examples"}, arguments.target)
    print(f"{len(problems)} problems in {arguments.target}")


if __name__ == "__main__":
    try:
        main()
    except SymctrlError as error:
        sys.exit(f"error: {error}")
