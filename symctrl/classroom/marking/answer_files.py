"""Students' answer files: one table for each problem. A fault in one table costs only that answer."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from symctrl.classroom.files import read_text
from symctrl.classroom.marking.words import spelt
from symctrl.classroom.toml_text import read_toml
from symctrl.errors import InputError
from symctrl.notation.read.options import nearest

FORMAT = 1
#: What students put at the top of their work, and marking has no use for.
_HEADINGS = ("format", "name", "student", "author", "title", "course", "date")
_HEADER = re.compile(r"""\s*\[\[?\s*(["']?)(.+?)\1(?:\.[A-Za-z_]\w*)*\s*\]\]?\s*(?:#.*)?""")
#: Left by copying from a web page or a forum.
_FENCE = re.compile(r"^```\w*[ \t]*$", re.MULTILINE)
MOST_REMARKS = 10


@dataclass(frozen=True)
class Answers:
    """By id: what was typed, or the error that keeps it from being read."""

    by_id: Mapping[str, object]
    remarks: tuple[str, ...] = ()
    #: Whether nothing at all could be read.
    unreadable: bool = False
    errors: Mapping[str, str] = field(default_factory=dict)


def answer_paths(named: Iterable[Path], inputs: Sequence[Path] = ()) -> tuple[dict[str, Path], list[str]]:
    """Each student's file, and a remark on each file of a folder that is passed over. `inputs` are no answers."""
    found: dict[str, Path] = {}
    remarks, others = [], {os.path.realpath(path) for path in inputs}
    for path in named:
        if not os.path.exists(path):
            raise InputError(f"cannot read {path}: there is no such file or folder")
        inside = _files_in(path) if path.is_dir() else [path]
        files = [x for x in inside if x is path or (x.suffix.lower() == ".toml" and os.path.realpath(x) not in others)]
        if not files:
            raise InputError(f"{path} holds no answer files; their names end in .toml")
        remarks += [
            f"{x} is passed over, because its name does not end in .toml"
            for x in inside
            if x is not path and x.suffix.lower() != ".toml"
        ]
        for file in files:
            if not os.path.samefile(found.setdefault(file.stem, file), file):
                raise InputError(f"{found[file.stem]} and {file} would both be the student {file.stem}; rename one")
    return found, remarks[:MOST_REMARKS]


def _files_in(folder: Path) -> list[Path]:
    try:
        return sorted(x for x in folder.iterdir() if not x.name.startswith((".", "~$")) and x.is_file())
    except OSError as error:
        raise InputError(f"cannot read {folder}: {error.strerror}") from None


def read_answers(path: Path, ids: Sequence[str]) -> Answers:
    try:
        text = _FENCE.sub("", read_text(path, path.name))
    except InputError as error:
        return _lost(str(error), ids)
    try:
        return answers_of(read_toml(text, path.name), ids)
    except InputError as error:
        return _salvaged(text, path.name, ids, str(error))


def _lost(reason: str, ids: Sequence[str]) -> Answers:
    return Answers({}, (reason,), True, dict.fromkeys(ids, reason))


def answers_of(table: Mapping[Any, Any], ids: Sequence[str]) -> Answers:
    version = FORMAT if "format" in ids else table.get("format", FORMAT)
    if spelt(version) != str(FORMAT):
        newer = "; upgrade symctrl" if type(version) is int and version > FORMAT else ""
        return _lost(f"the answers say format = {spelt(version)}, and this symctrl reads format {FORMAT}{newer}", ids)
    if "problem" not in ids and isinstance(table.get("problem"), list):
        return _lost(f"this is a sheet of problems; an answer file has a table for each id, such as [{ids[0]}]", ids)
    found = _by_id(table, ids)
    if not any(id[:1].isdigit() for id in ids):  # the page numbers the problems, whatever their ids are
        numbers = {str(n): id for n, id in enumerate(ids, 1) if id not in found}
        found = {numbers.get(key, key): value for key, value in found.items()}
    free = [id for id in ids if id not in found]
    remarks = [
        f"the sheet has no problem {spelt(id)}"
        + (
            nearest(id[:100], free)
            or (f"; an answer's keys come after a line such as [{ids[0]}]" if not isinstance(value, Mapping) else "")
        )
        for id, value in found.items()
        if id not in ids and id not in _HEADINGS
    ]
    return Answers({id: found[id] for id in ids if id in found}, tuple(remarks[:MOST_REMARKS]))


def _by_id(table: Mapping[Any, Any], ids: Sequence[str], prefix: str = "") -> dict[str, Any]:
    """TOML takes the heading [2.1] for a table inside a table, and [[a]] for a list of tables."""
    found: dict[str, Any] = {}
    for key, value in table.items():
        id = prefix + str(key).strip()
        parts = [x for x in ids if x.startswith(f"{id}.")] if isinstance(value, Mapping) else []
        if parts and id not in ids:
            found |= _by_id(value, ids, f"{id}.")
        elif parts:
            inner = {x: part for x, part in value.items() if any(f"{y}.".startswith(f"{id}.{x}.") for y in parts)}
            found |= {id: {x: part for x, part in value.items() if x not in inner}} | _by_id(inner, ids, f"{id}.")
        elif isinstance(value, list) and value and all(isinstance(x, Mapping) and "when" in x for x in value[1:]):
            found[id] = {"case": value} if isinstance(value[0], Mapping) else value
        else:
            found[id] = value
    return found


def _salvaged(text: str, name: str, ids: Sequence[str], reason: str) -> Answers:
    """Each problem's lines are read by themselves, in their places so that an error names the right line."""
    lines, owner = text.split("\n"), ""
    owned: dict[str, dict[int, str]] = {}
    for number, line in enumerate(lines):
        header = _HEADER.fullmatch(line) if len(line) < 300 else None
        if header and (header[2] in ids or re.fullmatch(r"[A-Za-z][\w-]+", header[2])):
            owner = header[2]
        owned.setdefault(owner, {})[number] = line
    found: dict[str, object] = {}
    errors: dict[str, str] = {}
    for id in (id for id in ids if id in owned):
        try:
            table = read_toml("\n".join(owned[id].get(i, "") for i in range(max(owned[id]) + 1)), name)
            found |= answers_of(table, [id]).by_id
        except InputError as error:
            errors[id] = str(error)
    stray = not errors or any(
        line.strip()[:1] not in "#" for x in owned.keys() - set(ids) for line in owned[x].values()
    )
    errors |= {id: reason for id in ids if id not in owned and stray}
    return Answers(found, (reason,), not found, errors)
