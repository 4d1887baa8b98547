"""What symctrl shows to a program, as plain data. `tools/write_released.py` records it, and the tests compare it."""

import contextlib
import csv
import dataclasses
import inspect
import io
import json
import re
import shlex
import shutil
from collections.abc import Mapping
from pathlib import Path

import click
import pytest
import sympy as sp

import symctrl
from symctrl import cli

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/interface.json"))
IN_PROCESS = {"jobs": 1, "timeout": None}
REQUIRED, SWITCH = "(required)", "(switch)"
_PROTOCOLS = ("__bool__", "_repr_markdown_")


def read(release, name):
    return json.loads((release / name).read_text(encoding="utf-8"))


def each(file):
    """Run a test on every entry of this file, in every release."""
    entries = [
        pytest.param(release, name, entry, id=f"{release.name}-{name}")
        for release in RELEASES
        for name, entry in read(release, file).items()
    ]
    return pytest.mark.parametrize(("release", "name", "released"), entries)


def function_of(task):
    return getattr(symctrl, task.replace("-", "_"))


def signature(function):
    """The arguments that may come in order, the default of each that may be named, and any * or **."""
    found = {"positional": [], "keywords": {}}
    for name, x in inspect.signature(function).parameters.items():
        if x.kind in (x.VAR_POSITIONAL, x.VAR_KEYWORD):
            found["*" if x.kind is x.VAR_POSITIONAL else "**"] = True
        elif name != "self":
            name = f"(unnamed {len(found['positional']) + 1})" if x.kind is x.POSITIONAL_ONLY else name
            found["positional"] += [] if x.kind is x.KEYWORD_ONLY else [name]
            found["keywords"][name] = REQUIRED if x.default is x.empty else x.default
    return json.loads(json.dumps(found, default=repr))


def members(cls):
    """Each public member: a method's signature, or the word "attribute"."""
    names = {*dir(cls), *(x.name for x in (dataclasses.fields(cls) if dataclasses.is_dataclass(cls) else ()))}
    found = {name: getattr(cls, name, None) for name in sorted(names) if name[0] != "_" or name in _PROTOCOLS}
    return {name: signature(x) if inspect.isfunction(x) else "attribute" for name, x in found.items()}


def public(name):
    """What a name of the package stands for."""
    value = getattr(symctrl, name)
    if isinstance(value, type) and issubclass(value, Exception):
        return {"bases": [base.__name__ for base in value.__mro__[1:-2]]}
    if isinstance(value, type):
        return {"members": members(value)}
    if not inspect.isfunction(value):
        return {"value": sp.srepr(value)}
    answer = re.search(r"^Answer:\n((?: .*\n)+)", value.__doc__ or "", re.MULTILINE)
    return signature(value) | ({"answer": re.findall(r"^ {4}(\w+):", answer[1], re.MULTILINE)} if answer else {})


def commands():
    return cli.commands.list_commands(click.Context(cli.commands))


def command(name):
    """A command's unnamed values in their order, each flag's default, and the words that a flag takes."""
    found = cli.commands.get_command(click.Context(cli.commands), name)
    assert found, f"the command {name} is gone"
    context = click.Context(found)
    usage = [word.strip("[].") for word in found.collect_usage_pieces(context) if word != "[OPTIONS]"]
    flags, choices = {}, {}
    for option in (x.to_info_dict() for x in found.params if isinstance(x, click.Option)):
        for flag in (*option["opts"], *option["secondary_opts"]):
            flags[flag] = REQUIRED if option["required"] else SWITCH if option["is_flag"] else option["default"]
            if "choices" in option["type"]:
                choices[flag] = list(option["type"]["choices"])
    return {"positional": usage, "flags": flags, "choices": choices}


def run(line):
    """The status, standard output and standard error of a command line. Without --jobs it runs in this process."""
    words = shlex.split(line)
    if len(words) > 1 and "--jobs" not in words:
        words += ["--jobs", "1", "--timeout", "inf"]
    out, err = (io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True) for _ in range(2))
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = cli.run(words)
    return status, out.buffer.getvalue().decode(), err.buffer.getvalue().decode()


def fields(value, path=""):
    """The JSON types found at each path. Sub-steps count as steps, and what an answer holds is left out."""
    found = {path or "the whole": {"number" if type(value) in (int, float) else type(value).__name__}}
    parts = []
    if isinstance(value, list):
        parts = [(item, f"{path}[]") for item in value]
    elif isinstance(value, dict) and not path.endswith(".answer"):
        parts = [(item, f"{path}.{key}") for key, item in value.items()]
    for item, where in parts:
        for inner, types in fields(item, re.sub(r"(steps\[\]|hints\[\])\.steps\[\]", r"\1", where)).items():
            found[inner] = found.get(inner, set()) | types
    return found


def outcome(line, files, folder):
    """What a command line does in a copy of a release's files: its status, new files, output and JSON fields."""
    shutil.copytree(files, folder, dirs_exist_ok=True)
    before = set(folder.rglob("*"))
    with contextlib.chdir(folder):
        status, out, err = run(line)
    written = sorted(path.relative_to(folder).as_posix() for path in set(folder.rglob("*")) - before if path.is_file())
    shape = fields(json.loads(out)) if out.startswith('{"') else {}
    return {"status": status, "writes": written, "fields": shape, "out": out, "err": err}


def marks(line, files):
    """By student: each problem's verdict and score in JSON, and the row of the CSV table."""
    with contextlib.chdir(files):
        results = json.loads(run(f"{line} --format json")[1])["results"]
        rows = list(csv.DictReader(io.StringIO(run(f"{line} --format csv")[1])))
    return {
        row["student"]: {
            "marks": {x["id"]: [x["verdict"], x["score"]] for x in results if x["student"] == row["student"]},
            "row": row,
        }
        for row in rows
    }


def json_of(solution, folder):
    """The cases of a solution, as its JSON has them."""
    solution.save(folder / "solution.json", show="answers")
    return read(folder, "solution.json")["problems"][0]["cases"]


def python_types(answer):
    """What a program may do with each value of an answer, in a word."""
    kinds = {
        "Matrix": sp.MatrixBase,
        "bool": bool,
        "int": int,
        "str": str,
        "list": list,
        "dict": Mapping,
        "Expr": sp.Expr,
        "Boolean": sp.logic.boolalg.Boolean,
    }
    return {
        key: next((word for word, kind in kinds.items() if isinstance(value, kind)), type(value).__name__)
        for key, value in answer.items()
    }


def parsed(text):
    """A string of the JSON, as SymPy reads it. An impulse becomes a symbol, so that it counts at every time."""
    names = set(re.findall(r"\b[A-Za-z_]\w*\b(?!\()", text)) - {"I", "pi", "oo", "True", "False"}
    value = sp.sympify(text, {name: sp.Symbol(name) for name in names})
    if isinstance(value, bool):
        return sp.sympify(value)
    return value.xreplace({x: sp.Symbol(str(x)) for x in value.atoms(sp.DiracDelta)})


def holds(when, point):
    return (
        when == "True" or parsed(when).subs({sp.Symbol(name): sp.Rational(x) for name, x in point.items()}) == sp.true
    )


def as_answer(cases):
    """Recorded cases, as an answer file would give them."""
    tables = [{"when": case["when"], "solvable": case["solvable"], **case["answer"]} for case in cases]
    return {"case": tables} if len(cases) > 1 else {key: x for key, x in tables[0].items() if key != "when"}
