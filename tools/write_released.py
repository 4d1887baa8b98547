"""Record what a release does, in its folder under tests/released. The README there says what is written by hand.

PYTHONPATH=RELEASE:. python tools/write_released.py tests/released/COMMIT
"""

import contextlib
import itertools
import json
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

import symctrl
from symctrl import tasks
from symctrl.classroom.generation.recipes import offered, recipes
from symctrl.exact.linear import Subspace
from tests.released import support

#: The files that the release writes itself, and how.
WRITTEN = {
    "generated.toml": "generate place --feature parameter --size 2 --count 2 --seed 1 -o generated.toml",
    "drawn.toml": "generate template.toml --count 2 --seed 1 -o drawn.toml",
    "variants": "generate template.toml --roster roster.csv --seed 1 -o variants/",
    "class/blank.toml": "check homework.toml --template -o class/blank.toml",
}
#: The values tried for a case's point. The first are unlikely to be special.
VALUES = ("7/3", "2/7", "-5/7", "0", "1", "-1", "2", "-2", "3", "-3", "4", "-4", "1/2", "-1/2")


def lines(value: Any, depth: int, indent: str = "") -> str:
    """JSON with a line for each entry, down to a depth."""
    if not depth:
        return json.dumps(value, ensure_ascii=False)
    entries = (f"{indent} {lines(key, 0)}: {lines(x, depth - 1, indent + ' ')}" for key, x in value.items())
    return "{\n" + ",\n".join(entries) + f"\n{indent}}}"


def flags() -> dict[str, Any]:
    """Each command's flags, with those that all tasks share under one heading."""
    found = {name: support.command(name) for name in support.commands()}
    shared: dict[str, Any] = {}
    for part in ("flags", "choices"):
        first, *others = tables = [found[name][part] for name in tasks.index()]
        shared[part] = {flag: x for flag, x in first.items() if all((flag, x) in table.items() for table in others)}
        for table, flag in itertools.product(tables, shared[part]):
            del table[flag]
    return {"every task": shared, **found}


def features(task: str) -> list[list[str]]:
    """A task's features, in groups that one exercise can have together, which is quicker to test than each alone."""
    groups: list[list[str]] = []
    for feature in offered(recipes()[task]):
        for group in groups:
            with contextlib.suppress(symctrl.SymctrlError):
                symctrl.generate(task, features=[*group, feature], **support.IN_PROCESS)
                group.append(feature)
                break
        else:
            groups.append([feature])
    return groups


def point_of(solution: symctrl.Solution, when: str) -> dict[str, str]:
    """Values of the parameters that the problem allows, and at which a case holds."""
    names = sorted({x.name for case in solution.cases for x in case.when.free_symbols})
    for values in itertools.product(VALUES, repeat=len(names)):
        point = dict(zip(names, values, strict=True))
        if support.holds(when, point):
            with contextlib.suppress(symctrl.InputError):
                solution.at(point)
                return point
    raise SystemExit(f"none of the values tried has {when}; choose another problem")


def solved(solution: symctrl.Solution, folder: Path) -> dict[str, Any]:
    """The cases. A key is `free` if it may be right without being equal entry by entry."""
    derivation, cases = solution._derivation, []
    task = derivation.problem.task
    for printed, case, inner in zip(support.json_of(solution, folder), solution.cases, derivation.cases, strict=True):
        types = support.python_types(case.answer)
        free = [
            key
            for key, value in inner.answer.items()
            if not task.is_unique(key, inner.answer)
            or task.keys[key].unordered
            or isinstance(value, Subspace)
            or types[key] == "Boolean"
        ]
        record = {key: printed[key] for key in ("when", "solvable", "answer")} | {"types": " ".join(types.values())}
        record |= {"free": free} if free else {}
        record |= {"point": point_of(solution, printed["when"])} if len(solution.cases) > 1 else {}
        cases.append(record)
    return {"cases": cases}


def problem(name: str, entry: dict[str, Any], folder: Path) -> dict[str, Any]:
    by_hand = {key: entry[key] for key in ("given", "command", "intermediate") if key in entry}
    return by_hand | solved(support.function_of(name.split()[0])(**entry["given"]), folder)


def sheet(path: Path, folder: Path) -> dict[str, Any]:
    return {id: solved(x, folder) for id, x in symctrl.solve(path, **support.IN_PROCESS).items()}


def command(line: str, entry: dict[str, Any], files: Path) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        outcome = support.outcome(line, files, Path(folder))
    fields = {path: " ".join(sorted(types)) for path, types in outcome["fields"].items()}
    found = {"prints": entry.get("prints"), "hides": entry.get("hides"), "writes": outcome["writes"], "fields": fields}
    return {"status": outcome["status"]} | {key: x for key, x in found.items() if x}


def record(release: Path, scratch: Path) -> None:
    def write(name: str, table: dict[str, Any], depth: int = 1) -> None:
        (release / name).write_text(lines(table, depth) + "\n", encoding="utf-8")

    files = release / "files"
    with contextlib.chdir(files):
        for name, line in WRITTEN.items():
            shutil.rmtree(name) if Path(name).is_dir() else Path(name).unlink(missing_ok=True)
            status, _, messages = support.run(line)
            if status:
                raise SystemExit(f"{line}\n{messages}")
    write("interface.json", {name: support.public(name) for name in symctrl.__all__})
    write("flags.json", flags())
    write("recipes.json", {name: {"sizes": x.sizes[::2], "features": features(name)} for name, x in recipes().items()})
    problems, commands = support.read(release, "problems.json"), support.read(release, "commands.json")
    write("problems.json", {name: problem(name, entry, scratch) for name, entry in problems.items()})
    write("commands.json", {line: command(line, entry, files) for line, entry in commands.items()})
    write("sheets.json", {name: sheet(files / name, scratch) for name in support.read(release, "sheets.json")}, 2)
    write("marks.json", {line: support.marks(line, files) for line in support.read(release, "marks.json")}, 2)


if __name__ == "__main__":
    print(f"Recording {Path(symctrl.__file__).parent}")
    with tempfile.TemporaryDirectory() as scratch:
        record(Path(sys.argv[1]).resolve(), Path(scratch))
