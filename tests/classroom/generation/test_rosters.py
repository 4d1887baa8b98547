import pytest

from symctrl import InputError
from symctrl.classroom.generation.rosters import Student, read_roster

CLASS = [Student("007", "é è"), Student("s2", "x y")]


def roster(tmp_path, text, encoding="utf-8"):
    (tmp_path / "class.csv").write_bytes(text.encode(encoding))
    return read_roster(tmp_path / "class.csv")


@pytest.mark.parametrize(
    "text, encoding",
    [
        ("id,name\n007,é è\ns2,x y\n", "utf-8-sig"),
        ("Contrôle 2026;;\r\n;;\r\nNom;Prénom;Matricule\r\nè;é;007\r\n;;\r\ny;x;s2\r\nTotal;;\r\n", "cp1252"),
        ("Control, autumn\n\nStudent ID\tFull name\tEmail\n007\te\u0301 è\ta\ns2\t x  y \tb\n", "utf-16"),
        ("sep=|\nNo|Name|Username\n1|é è|007\nNo|Name|Username\n2|x y|s2", "utf-8"),
        ("Group 2\n007,é è\ns2,x y\n", "utf-8"),
        ("```\nid,name\n---,---\n007,é è\ns2,x y\n```\nPrinted on Monday\n", "utf-8"),
        ("Kod,Kto\n007,é è\ns2,x y\n", "utf-8"),
        ("Code,Name\n007,é è\ns2,x y\n", "utf-8"),
    ],
)
def test_a_roster_as_spreadsheets_save_it(tmp_path, text, encoding):
    assert roster(tmp_path, text, encoding) == CLASS


@pytest.mark.parametrize(
    "text, ids",
    [("aa\nbb\n", ["aa", "bb"]), ("Control 101\n1\n2\n", ["1", "2"]), ("Name,Group\nx y,1\né,1\n", ["x y", "é"])],
)
def test_one_column_or_names_alone_serve_as_ids(tmp_path, text, ids):
    assert [student.id for student in roster(tmp_path, text)] == ids


@pytest.mark.parametrize(
    "text, reason",
    [
        ("id\ns1\ns2\n\ns1\n", "line 5: the id s1 is repeated from line 2"),
        ("id\nS1\ns1\n", "as S1, which names the same file"),
        ("id\né\ne\u0301\n", "repeated"),
        ("id,name\ns1,x\n,y\n", "line 3: y has no id"),
        ("id\n1.23457E+11\n", "rounded an id"),
        ("id,name\n", "lists no students"),
        ("", "lists no students"),
    ],
)
def test_a_faulty_roster_is_refused(tmp_path, text, reason):
    with pytest.raises(InputError, match=reason):
        roster(tmp_path, text)


def test_every_id_gets_its_own_plain_file_name():
    ids = ["../x", "..\\x", "/x", "..", "C:x", "CON", "nul.txt", "com1", "x.", ".x", "-x", "x*", "é" * 300, "𝒜" * 300]
    stems = [Student(id).stem for id in ids]
    assert len(set(stems)) == len(ids)
    for stem in stems:
        assert stem.replace("-", "").isalnum() and len(stem.encode()) < 200 and stem.lower() not in ("con", "com1")
    assert [Student(id).stem for id in ("007", "é è", "a.b@c.org")] == ["007", "é è", "a.b@c.org"]
