"""Fresh exercises: a class's papers, and how varied and how friendly 200 exercises of one task are."""

from __future__ import annotations

import json
import re
import subprocess
import sys
import tempfile
import time
import tomllib
from collections.abc import Iterator
from pathlib import Path

from benchmarks.timing import command, table

SYMCTRL = str(Path(sys.executable).with_name("symctrl"))
TEMPLATE = Path(__file__).parent.parent / "worked_examples" / "templates" / "homework.toml"
TASKS = ("expm", "resolvent", "inverse-laplace", "place", "observer", "controllability")
STUDENTS, VARIANTS = 300, 200


def _papers(folder: Path) -> Iterator[list[object]]:
    roster = folder / "class.csv"
    roster.write_text("id\n" + "".join(f"s{n:04}\n" for n in range(1, STUDENTS + 1)), encoding="utf-8")
    sources = {"The template homework.toml": [str(TEMPLATE)], "expm, size 3": ["expm", "--size", "3", "--count", "5"]}
    for number, (name, source) in enumerate(sources.items()):
        target = folder / str(number)
        options = ["--roster", str(roster), "--seed", "1", "--format", "latex", "--jobs", "2", "-o", str(target)]
        seconds = command([SYMCTRL, "generate", *source, *options])
        distinct = len({path.read_bytes() for path in target.glob("*.toml")})
        yield [name, len(list(target.glob("solutions/*.tex"))), distinct, f"{seconds:.1f} s"]


def _variants(task: str, folder: Path) -> list[object]:
    sheet, start = folder / f"{task}.toml", time.perf_counter()
    command([SYMCTRL, "generate", task, "--size", "3", "--count", str(VARIANTS), "--seed", "1", "-o", str(sheet)])
    seconds = time.perf_counter() - start
    problems = tomllib.loads(sheet.read_text(encoding="utf-8"))["problem"]
    solving = [SYMCTRL, "solve", str(sheet), "--format", "json", "--show", "answers"]
    solved = json.loads(subprocess.run(solving, check=True, capture_output=True).stdout)["problems"]
    answers = json.dumps([case["answer"] for problem in solved for case in problem["cases"]])
    distinct = len({json.dumps(problem | {"id": ""}) for problem in problems})
    return [task, distinct, max(map(int, re.findall(r"\d+", answers))), f"{seconds:.1f} s"]


def section() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as name:
        header = ["Five-problem papers from", "With LaTeX solutions", "Distinct", "Time"]
        yield table(header, list(_papers(Path(name))))
        header = [f"{VARIANTS} variants at size 3", "Distinct", "Largest number in an answer", "Time"]
        yield table(header, [_variants(task, Path(name)) for task in TASKS])
