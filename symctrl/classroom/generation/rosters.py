"""Class lists as spreadsheets save them, and the name of each student's files."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from symctrl.classroom.files import read_text
from symctrl.classroom.tables import read_table
from symctrl.derivation.dice import hashed
from symctrl.errors import InputError
from symctrl.notation.read.limits import shortened

MOST_STUDENTS, LONGEST_STEM = 10_000, 100
#: Headings, as `_folded` leaves them. Of those for the id, an earlier line wins.
_IDS = (
    r"(student|user|candidate|sis ?user)? ?(id|identifier)( ?(number|no))?",
    r"(student|candidate|roll|registration|matriculation) ?(number|no|nr)|matri(cule|cola|cula|kel ?(nummer|nr)?)",
    r"user ?name|login( ?id)?|net ?id|identifiant",
    r"e ?mail( address)?",
    r"number|no|nr",
)
_GIVEN_NAME = r"(first|given) ?names?|forename|prenom|vorname|nome|nombre"
_NAME = r"((student|full|last|family) ?)?names?|student|surname|nom|nachname|cognome|apellidos?"
_RULE = re.compile(r"[-=`]*")
_RESERVED = re.compile(r"(con|prn|aux|nul|com\w|lpt\w) *(\..*)?", re.IGNORECASE)


@dataclass(frozen=True)
class Student:
    id: str
    name: str = ""

    @property
    def label(self) -> str:
        return f"{self.name} ({self.id})" if self.name else self.id

    @property
    def stem(self) -> str:
        """The id, if every system allows it as a file name; else what is allowed of it, and a hash of the whole."""
        allowed = re.fullmatch(r"\w([\w.@+' ,-]*\w)?", self.id) and not _RESERVED.fullmatch(self.id)
        if allowed and len(self.id.encode()) <= LONGEST_STEM:
            return self.id
        return "-".join([*re.findall(r"\w+", self.id[:40]), f"{hashed(16**6, self.id):06x}"])


def _folded(heading: str) -> str:
    letters = "".join(x for x in unicodedata.normalize("NFKD", heading) if not unicodedata.combining(x))
    return " ".join(re.findall(r"[^\W_]+", letters.casefold()))


def _tidy(cell: str) -> str:
    """Accents are composed, since one system saves them apart and another does not."""
    return "".join(filter(str.isprintable, " ".join(unicodedata.normalize("NFC", cell).split())))


def read_roster(path: Path) -> list[Student]:
    table = read_table(read_text(path), str(path))
    width = max(map(len, table.rows), default=0)
    rows = [[*map(_tidy, row), *[""] * (width - len(row))] for row in table.rows]
    start, id_columns, name_columns = _layout(rows)
    found, end = [], _end(rows, start)
    for line, row in zip(table.lines[start:end], rows[start:end], strict=True):
        id, name = (" ".join(filter(None, (row[i] for i in columns))) for columns in (id_columns, name_columns))
        if (start and row == rows[start - 1]) or _RULE.fullmatch("".join(row)):
            continue
        if not id:
            raise InputError(f"{path}, line {line}: {shortened(name) or 'the row'} has no id")
        if re.fullmatch(r"\d[.,]\d+E\+\d+", id, re.IGNORECASE):
            raise InputError(f"{path}, line {line}: the spreadsheet has rounded an id to {id}; format the ids as text")
        found.append((f"line {line}", Student(id, name)))
    return _checked(found, str(path))


def students_of(ids: Iterable[object]) -> list[Student]:
    return _checked([(f"item {n}", Student(_tidy(str(id)))) for n, id in enumerate(ids, 1)], "the roster")


def _columns(row: Sequence[str], pattern: str) -> list[int]:
    return [i for i, cell in enumerate(row) if re.fullmatch(pattern, _folded(cell))]


def _layout(rows: Sequence[Sequence[str]]) -> tuple[int, list[int], list[int]]:
    """The first student's row, and the columns of the id and of the name. With no id, the name serves as one."""
    for number, row in enumerate(rows[:20]):
        ids = next((columns[:1] for pattern in _IDS if (columns := _columns(row, pattern))), [])
        names = _columns(row, _GIVEN_NAME)[:1] + _columns(row, _NAME)[:1]
        if ids or (names and row[0] and 0 not in names):
            return number + 1, ids or [0], names
        if names:
            return number + 1, names, []
    return _first_student(rows), [0], [1] if rows and len(rows[0]) > 1 else []


def _first_student(rows: Sequence[Sequence[str]]) -> int:
    """With no heading that is known, titles are the first rows that are shorter than all later ones, or hold no id."""

    def is_id(cell: str) -> bool:
        return " " not in cell and any(map(str.isdigit, cell))

    def most(marks: Sequence[bool]) -> bool:
        return 2 * sum(marks) > len(marks)

    several, ids = [sum(map(bool, row)) > 1 for row in rows], [is_id(row[0]) for row in rows]
    marks = ids if most(ids) else several if most(several) else [True]
    return marks.index(True)


def _end(rows: Sequence[Sequence[str]], start: int) -> int:
    """Where the footer starts: a total, or a sentence alone in its row under ids that are single words."""
    end = len(rows)
    while end > start + 1:
        first, *others = rows[end - 1]
        sentence = len(first.split()) > 2 and not any(others) and " " not in rows[start][0]
        if not sentence and not re.fullmatch(r"total\b.*", _folded(first)):
            break
        end -= 1
    return end


def _checked(found: Sequence[tuple[str, Student]], name: str) -> list[Student]:
    if not found:
        raise InputError(f"{name} lists no students")
    if len(found) > MOST_STUDENTS:
        raise InputError(f"{name} lists {len(found):,} students, and the limit is {MOST_STUDENTS:,}")
    seen: dict[str, tuple[str, Student]] = {}
    for place, student in found:
        if not student.id:
            raise InputError(f"{name}, {place}: the id is empty")
        first, other = seen.setdefault(unicodedata.normalize("NFKC", student.stem).casefold(), (place, student))
        if other is not student:
            spelt = "" if other.id == student.id else f" as {shortened(other.id)}, which names the same file"
            raise InputError(f"{name}, {place}: the id {shortened(student.id)} is repeated from {first}{spelt}")
    return [student for _, student in found]
