"""Marks as a table for a spreadsheet, as JSON, and as pages of feedback in any format."""

from __future__ import annotations

import csv
import io
import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from symctrl.classroom.marking.course import Report
from symctrl.classroom.marking.marks import headline
from symctrl.classroom.printing import Printed, Printer
from symctrl.render.document import Exercise, Heading, Paragraph, Typed

FORMAT = 1
#: A spreadsheet takes a cell that starts so for a formula, also after a separator that is not the file's own.
_FORMULA = re.compile(r"(^|[;\t])(?=[\s\"]*[-+=@＋－＝＠])")


def as_json(reports: Sequence[Report]) -> str:
    records = []
    for report in reports:
        rows: list[tuple[object, ...]] = [(id, x.verdict, x.score, x.feedback) for id, x in report.marks.items()]
        for id, verdict, score, feedback in rows or [(None, "undecided", 0.0, report.remarks)]:
            record = {"student": report.student, "id": id, "verdict": verdict, "score": score, "feedback": feedback}
            records.append(json.dumps(record))
    return f'{{"format": {FORMAT}, "results": [\n' + ",\n".join(records) + "\n]}\n"


def _points(report: Report) -> dict[str, float]:
    """A problem without `points` is worth one."""
    entries = report.paper.sheet.entries if report.paper else ()
    return {entry.id: 1 if entry.points is None else entry.points for entry in entries}


def _total(report: Report) -> tuple[str, str]:
    points = _points(report)
    return _amount(sum(report.marks[id].score * worth for id, worth in points.items())), _amount(sum(points.values()))


def _amount(points: float) -> str:
    return f"{points:.2f}".rstrip("0").rstrip(".")


def as_csv(reports: Sequence[Report]) -> str:
    """A row for each student. The byte-order mark tells a spreadsheet that the names are in UTF-8."""
    ids = list(dict.fromkeys(id for report in reports for id in report.marks))
    rows = [
        ["student", "total", "out of", *(f"{id} {what}" for id in ids for what in ("points", "verdict")), "remarks"]
    ]
    for report in reports:
        points = _points(report)
        cells = {id: (_amount(x.score * points[id]), x.verdict) for id, x in report.marks.items()}
        marks = (cell for id in ids for cell in cells.get(id, ("", "")))
        rows.append([report.student, *(_total(report) if points else ("", "")), *marks, "; ".join(report.remarks)])
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([_inert(cell) for cell in row] for row in rows)
    return "\ufeff" * (not text.getvalue().isascii()) + text.getvalue()


def _inert(cell: str) -> str:
    return _FORMULA.sub(r"\1'", "".join(x if x.isprintable() else " " for x in cell))


def exercises(report: Report, named: bool = False) -> Iterator[Exercise]:
    """`named` puts the student in every title, for a document that holds several."""
    who = f"{report.student}: " * named
    if report.remarks:
        yield Exercise(f"{who}Remarks", tuple(Paragraph((x,), "warning") for x in report.remarks))
    for question in report.paper.questions if report.paper else ():
        entry, mark = question.entry, report.marks[question.entry.id]
        title = (
            entry.title if entry.title.endswith(f" {entry.id}") or not entry.title else f"{entry.title} ({entry.id})"
        )
        verdict = Heading((headline(mark, entry.points).removesuffix("."),))
        yield Exercise(who + title, (*question.text, verdict, *mark._blocks))


def summary(reports: Sequence[Report]) -> Exercise:
    if len(reports) == 1:
        earned, possible = _total(reports[0])
        return Exercise("Total", (Paragraph((f"{earned} of {possible} points.",)),))
    lines = (
        Paragraph((Typed(x.student.replace("$", " ")), ": {} of {}".format(*_total(x)) if x.paper else ": not marked"))
        for x in reports
    )
    return Exercise("Totals", tuple(lines))


def pages(printer: Printer, named: bool, report: Report) -> list[Printed]:
    """One student's feedback, ready to be put together. The notation is that of the student's own sheet."""
    if report.paper:
        printer = replace(printer, options=replace(printer.options, notation=report.paper.sheet.notation))
    return [Printed(printer.source(exercise)) for exercise in exercises(report, named)]
