"""Solve sheets, compile their solutions, and fail on any TeX error or overfull box.

python tools/typeset_check.py worked_examples
python tools/typeset_check.py homework.toml --detail full --only expm,place --keep /tmp/pages
"""

from __future__ import annotations

import argparse
import re
import shutil
import sys
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

from symctrl.classroom.batch import solve_sheet
from symctrl.classroom.runner import Runner
from symctrl.classroom.sheets import Entry, Sheet, read_sheet
from symctrl.derivation.result import Derivation
from symctrl.errors import SymctrlError
from symctrl.render import formats
from symctrl.render.document import Document, Options
from symctrl.render.latex.pdf import ENGINES, find_engine, run
from symctrl.render.outline import outline

DETAILS, STYLES = ("brief", "normal", "full"), ("article", "exam", "beamer")
TOLERANCE = 5.0  # pt
MARK = "% problem "
HOST = "\\documentclass{article}\n\\usepackage{amsmath,amssymb,pgfplots}\n\\begin{document}\n%s\\end{document}\n"
FAULT = re.compile(
    r"^(?P<what>Overfull \\[hv]box \((?P<size>[\d.]+)pt too \w+\))(?:.*? lines? (?P<line>\d+))?"
    r"|^! (?P<error>.*)(?:(?:\n.*){0,25}?\nl\.(?P<at>\d+))?|^(?P<lost>Missing character: .*)",
    re.MULTILINE,
)


@dataclass(frozen=True)
class Printer:
    """Prints a solution once for each set of options."""

    variants: tuple[Options, ...]

    def __call__(self, entry: Entry, derivation: Derivation) -> list[str]:
        pages = (outline(derivation, x, entry.title, entry.statement, entry.points) for x in self.variants)
        printed = (formats.render_exercise(page, "latex", x) for page, x in zip(pages, self.variants, strict=True))
        return [f"{MARK}{entry.id!a} ({entry.task})\n{source}" for source in printed]


def faults(source: str, log: str) -> Iterator[str]:
    """Each fault in a log, with the problem in whose lines it lies."""
    marks = [(n, line[2:]) for n, line in enumerate(source.split("\n"), 1) if line.startswith(MARK)]
    for match in FAULT.finditer(log):
        if match["size"] and float(match["size"]) <= TOLERANCE:
            continue
        line = int(match["line"] or match["at"] or 0)
        index = bisect_right(marks, line, key=lambda mark: mark[0])
        page = re.search(r"\[(\d+)", log[match.end() :])
        where = f"{marks[index - 1][1]}, line {line}" if index else f"near page {page[1] if page else 1}"
        yield f"{where}: {match['what'] or match['error'] or match['lost']}"


def sheets_in(paths: Sequence[Path]) -> Iterator[Path]:
    """Files of answers and templates of variants are passed over."""
    for path in paths:
        for file in sorted(path.rglob("*.toml")) if path.is_dir() else [path]:
            text = file.read_text(encoding="utf-8") if file.is_file() else "[[problem]]"
            if "[[problem]]" in text and not re.search(r"^\s*(vary\b|\[problem\.vary\])", text, re.MULTILINE):
                yield file


def check(path: Path, sheet: Sheet, arguments: argparse.Namespace) -> Iterator[str]:
    details = DETAILS if arguments.detail == "all" else [arguments.detail]
    styles = STYLES if arguments.style == "all" else [arguments.style]
    common = Options(plot=arguments.plot, fragment=arguments.fragment, notation=sheet.notation)
    variants = tuple(replace(common, detail=detail, style=style) for style, detail in product(styles, details))
    with Runner(jobs=arguments.jobs, timeout=arguments.timeout) as runner:
        results = solve_sheet(sheet, Printer(variants), runner)
    for entry, result in zip(sheet.entries, results, strict=True):
        if isinstance(result, SymctrlError):
            yield f"problem {entry.id!a} ({entry.task}) was not solved: {result}"
    solved = [result for result in results if not isinstance(result, SymctrlError)]
    for i, options in enumerate(variants):
        source = formats.assemble(Document((), **sheet.headings), [x[i] for x in solved], "latex", options)
        if options.fragment:
            source = HOST.replace("article", "beamer" if options.style == "beamer" else "article") % source
        with TemporaryDirectory() as name:
            log = run(arguments.engine or find_engine(source), source, Path(name), halt=False)
            for file in Path(name).glob("solution.*") if arguments.keep else ():
                if file.suffix in (".tex", ".pdf", ".log"):
                    shutil.copy(file, arguments.keep / f"{path.stem}-{options.style}-{options.detail}{file.suffix}")
        yield from (f"{options.style}, {options.detail}: {fault}" for fault in faults(source, log))


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("paths", nargs="+", type=Path, metavar="SHEET_OR_FOLDER")
    parser.add_argument("--detail", choices=(*DETAILS, "all"), default="all")
    parser.add_argument("--style", choices=(*STYLES, "all"), default="article")
    parser.add_argument("--only", metavar="NAMES", help="tasks or ids, with commas between them")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="where to leave the sources, logs and PDFs")
    parser.add_argument("--engine", choices=ENGINES)
    parser.add_argument("--plot", action="store_true")
    parser.add_argument("--fragment", action="store_true", help="set fragments inside the standard class")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--timeout", type=float, default=120)
    arguments = parser.parse_args(argv)
    if arguments.keep:
        arguments.keep.mkdir(parents=True, exist_ok=True)
    problems = failures = 0
    for path in sheets_in(arguments.paths):
        try:
            sheet = read_sheet(path)
            if arguments.only:
                wanted = set(arguments.only.split(","))
                sheet = replace(sheet, entries=tuple(x for x in sheet.entries if wanted & {x.task, x.id}))
            problems += len(sheet.entries)
            found = list(check(path, sheet, arguments)) if sheet.entries else []
        except SymctrlError as error:
            found = [str(error)]
        failures += len(found)
        for fault in found:
            print(f"{path}: {fault}", flush=True)
    print(f"{problems} problems, {failures} faults")
    return 1 if failures or not problems else 0


if __name__ == "__main__":
    sys.exit(main())
