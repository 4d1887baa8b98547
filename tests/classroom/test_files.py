import codecs
import os
from pathlib import Path

import pytest

from symctrl.classroom.files import check_target, decode, read_text, write_file
from symctrl.classroom.tables import read_table
from symctrl.classroom.value_files import read_value
from symctrl.errors import InputError

TEXT = "title = 'Été – 1'\nA = 1\n"


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (b"", "cp1252"),
    ],
)
def test_every_usual_encoding_gives_the_same_text(mark, encoding, end):
    assert decode(mark + TEXT.replace("\n", end).encode(encoding), "f") == TEXT


@pytest.mark.parametrize(
    ("raw", "words"),
    [
        (b"PK\x03\x04abc", "spreadsheet"),
        (b"{\\rtf1", "rich text"),
        (b"abcdefgh\0\x81\xff", "save it as UTF-8"),
        ("Задача".encode("cp1251"), "save it as UTF-8"),
        ("Été".encode() + b" \xe9", "save it as UTF-8"),
    ],
)
def test_what_is_not_text_is_named(raw, words):
    with pytest.raises(InputError, match=words):
        decode(raw, "f")


def test_a_file_past_the_limit_is_refused(tmp_path):
    path = tmp_path / "big.toml"
    path.write_bytes(b" " * 10_000_001)
    with pytest.raises(InputError, match="limit of 10 MB"):
        read_text(path)


def test_an_interrupted_write_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    path = tmp_path / "out.tex"
    path.write_text("old")
    monkeypatch.setattr(Path, "replace", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_file(path, "new")
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.skipif(os.name != "posix", reason="needs links and permissions")
def test_writing_keeps_a_link_and_the_permissions(tmp_path):
    real, link = tmp_path / "real.tex", tmp_path / "link.tex"
    real.write_text("old")
    real.chmod(0o600)
    link.symlink_to(real)
    write_file(link, "new")
    assert link.is_symlink()
    assert (real.read_text(), real.stat().st_mode & 0o777) == ("new", 0o600)
    with pytest.raises(InputError, match="is an input"):
        check_target(link, [real])


@pytest.mark.parametrize(
    "text",
    [
        "0.5,1\n-2,3.25\n",
        "0,5;1\n-2;3,25\n",
        "0,5\t1\n-2\t3,25",
        '"0,5",1\n-2,"3,25"\n',
        "sep=;\n0,5;1\n-2;3,25\n",
        "\n;;\n;0,5; 1;\n;;\n;-2 ;3,25;\n\n",
        "0.5, 1,\n,,\n-2, 3.25,\n",
    ],
)
def test_a_matrix_reads_the_same_from_any_csv(tmp_path, text):
    path = tmp_path / "A.csv"
    path.write_text(text)
    assert read_value(path, "A.csv") == [["0.5", "1"], ["-2", "3.25"]]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1,2\n\n3\n", "line 3: column 2 of 2 is empty"),
        ("Matrix A\n1;2\n3;4\n", "line 1: .* no title"),
        ("1,,2\n1,2,3\n", "line 1: column 2"),
        ('"1,234",1\n2,3\n', "1,234 may be 1234"),
        ("1.234;0,5\n2;3\n", "1.234 may be 1234"),
        (";;\n", "is empty"),
        ("1,(2)\n3,4\n", "negative"),
        ("1,n/a\n3,4\n", "n/a marks a missing value"),
        ("1;2\n3;#DIV/0!\n", "line 2: #DIV/0!"),
        ('"1,2\n3,4\n', "not CSV"),
    ],
)
def test_a_doubtful_csv_is_refused(tmp_path, text, words):
    path = tmp_path / "A.csv"
    path.write_text(text)
    with pytest.raises(InputError, match=words):
        read_value(path, "A.csv")


def test_commas_in_names_do_not_decide_the_separator():
    table = read_table("Class of 2027\nid;name\n\n1;Curie, M., Jr.\n", "class.csv")
    assert table.rows == [["Class of 2027"], ["id", "name"], ["1", "Curie, M., Jr."]]
    assert table.lines == [1, 2, 4]
