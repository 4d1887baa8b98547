"""Answer files, whole classes and `--check`, through the command line."""

import csv
import json
import time
import tomllib
from pathlib import Path

import pytest

from symctrl.classroom.marking import course
from symctrl.classroom.marking.marker import mark
from symctrl.cli import run

EXAMPLES = Path(__file__).parents[3] / "worked_examples"
SHEET = """
title = "Homework 3"
[notation]
gain = "F"
[[problem]]
id = "expm1"
task = "expm"
A = "[1 1; 0 0]"
points = 4
[[problem]]
id = "2.1"
task = "place"
A = "[0 1; -3 -4]"
B = "[1; beta]"
poles = [-3, -4]
"""
EXPM = '[expm1]\nexpm = "[e^t, e^t - 1; 0, 1]"\n'
GAIN = """
[[2.1.case]]
when = "\\beta != -3"
F = "[9 3]/(β + 3)"
[[2.1.case]]
when = "beta = -3"
solvable = false
"""
HERE = ["--jobs", "1", "--timeout", "inf"]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("sheet.toml").write_text(SHEET)
    Path("class").mkdir()
    return tmp_path


def hand_in(student, text, encoding="utf-8"):
    Path("class", f"{student}.toml").write_text(text, encoding)


def marked(capsys, *arguments):
    status = run(["check", *arguments, "--format", "json"])
    out, err = capsys.readouterr()
    results = json.loads(out)["results"]
    assert all(list(x) == ["student", "id", "verdict", "score", "feedback"] for x in results)
    return status, {(x["student"], x["id"]): x for x in results}, err


def verdicts(results, student):
    return [x["verdict"] for (who, _), x in results.items() if who == student]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_right_file_in_the_course_letters_passes(folder, capsys, encoding):
    hand_in("s1", f"```toml\nformat = 1\nname = 's1'\n{EXPM}{GAIN}```", encoding)
    status, results, err = marked(capsys, "sheet.toml", "class/s1.toml", *HERE)
    assert (status, verdicts(results, "s1"), err) == (0, ["correct", "correct"], "")


def test_a_broken_answer_costs_only_itself(folder, capsys):
    hand_in("quotes", f"[expm1]\nexpm = [e^t, e^t - 1; 0, 1]\n{GAIN}")
    hand_in("bracket", f'[expm1]\nexpm = "[e^t, (e^t - 1; 0, 1]"\n{GAIN}')
    hand_in("long", f'[expm1]\nexpm = "{"1+" * 60_000}1"\n{GAIN}')
    hand_in("id", EXPM.replace("expm1", "exmp1") + GAIN)
    hand_in("newer", f"format = 2\n{EXPM}")
    hand_in("empty", "")
    Path("class/binary.toml").write_bytes(b"PK\x03\x04")
    Path("class/notes.txt").write_text(EXPM)
    status, results, err = marked(capsys, "sheet.toml", "class", *HERE)
    assert status == 1
    assert {student: verdicts(results, student) for student, _ in results} == {
        **{student: ["unreadable", "correct"] for student in ("quotes", "bracket", "long")},
        **{student: ["unreadable", "unreadable"] for student in ("newer", "binary")},
        "id": ["missing", "correct"],
        "empty": ["missing", "missing"],
    }
    assert "line 2: this value needs quotes" in results["quotes", "expm1"]["feedback"][0]
    assert "column" in results["bracket", "expm1"]["feedback"][0]
    assert "did you mean expm1?" in err and "notes.txt is passed over" in err


def _stalling(script):
    if script.answer == "slow":
        time.sleep(60)
    return mark(script)


def test_a_slow_answer_is_stopped_and_undecided(folder, capsys, monkeypatch):
    monkeypatch.setattr(course, "mark", _stalling)
    hand_in("s1", f'expm1 = "slow"\n{GAIN}')
    _, results, _ = marked(capsys, "sheet.toml", "class", "--timeout", "4", "--jobs", "2")
    assert verdicts(results, "s1") == ["undecided", "correct"]
    assert "timed out" in results["s1", "expm1"]["feedback"][0]


def test_each_problem_is_solved_once(folder, capsys, monkeypatch):
    from symctrl.classroom import batch

    solve, calls = batch.solve, []
    monkeypatch.setattr(batch, "solve", lambda problem: calls.append(problem) or solve(problem))
    for student in "abc":
        hand_in(student, EXPM)
    assert len(marked(capsys, "sheet.toml", "class", *HERE)[1]) == 6
    assert len(calls) == 2


def test_the_table_is_safe_in_a_spreadsheet(folder):
    hand_in("=1+1", EXPM)
    hand_in("Zoë;@x", EXPM.replace("- 1", "+ 1") + GAIN)
    assert run(["check", "sheet.toml", "class", "-o", "marks.csv", *HERE]) == 1
    assert list(csv.reader(Path("marks.csv").read_text("utf-8-sig").splitlines())) == [
        ["student", "total", "out of", "expm1 points", "expm1 verdict", "2.1 points", "2.1 verdict", "remarks"],
        ["'=1+1", "4", "5", "4", "correct", "0", "missing", ""],
        ["Zoë;'@x", "1", "5", "0", "incorrect", "1", "correct", ""],
    ]


@pytest.mark.parametrize(
    ("format", "extension", "escaped"),
    [("text", "txt", "<b>"), ("latex", "tex", r"\%"), ("html", "html", "&lt;b&gt;"), ("markdown", "md", "b")],
)
def test_a_folder_gets_the_tables_and_a_page_for_each_student(folder, format, extension, escaped):
    hand_in("s1", EXPM + '"<b>%" = 1\n' + GAIN)
    hand_in("s2", EXPM.replace("- 1", "+ 1"))
    assert run(["check", "sheet.toml", "class", "-o", "out/", "--format", format, *HERE]) == 1
    pages = {path.name: path.read_text("utf-8") for path in Path("out").iterdir()}
    assert pages.keys() == {"marks.csv", "marks.json", f"s1.{extension}", f"s2.{extension}"}
    assert "5 of 5 points" in pages[f"s1.{extension}"] and escaped in pages[f"s1.{extension}"]
    assert "Incorrect" in pages[f"s2.{extension}"] and "right answer" not in pages[f"s2.{extension}"]


def test_each_student_is_marked_against_their_own_sheet(folder, capsys):
    Path("sheets").mkdir()
    for student, a in (("s1", 1), ("s2", 2)):
        Path("sheets", f"{student}.toml").write_text(f'[[problem]]\ntask = "expm"\nA = {a}')
    for student in ("s1", "s2", "s3"):
        hand_in(student, '[1]\nexpm = "e^t"')
    status, results, err = marked(capsys, "sheets", "class", *HERE)
    assert (status, [x["verdict"] for x in results.values()]) == (1, ["correct", "incorrect", "undecided"])
    assert "no sheet s3.toml" in err


def test_the_template_lists_every_key_and_can_be_filled_in(folder, capsys):
    assert run(["check", "sheet.toml", "--template", "-o", "class/s1.toml", *HERE]) == 0
    text = Path("class/s1.toml").read_text()
    blank = tomllib.loads(text)
    assert blank["expm1"].keys() >= {"expm", "charpoly", "eigenvalues", "D", "N"}
    assert blank["2.1"].keys() >= {"K", "ctrb"} and "H" not in blank["2.1"]
    hand_in("s1", text.replace("expm = ''", "expm = '[e^t, e^t - 1; 0, 1]'"))
    assert verdicts(marked(capsys, "sheet.toml", "class", *HERE)[1], "s1") == ["correct", "missing"]
    assert run(["check", "sheet.toml", "--template", "-o", "class/s1.toml", *HERE]) == 2


@pytest.mark.parametrize(
    "arguments", [["sheet.toml"], ["sheet.toml", "nobody.toml"], ["sheet.toml", "class"], ["sheet.toml", "sheet.toml"]]
)
def test_a_wrong_call(folder, capsys, arguments):
    assert run(["check", *arguments, *HERE]) == 2
    assert capsys.readouterr().err.startswith("error: ")


def test_no_answer_file_is_overwritten(folder):
    hand_in("s1", EXPM)
    assert run(["check", "sheet.toml", "class", "-o", "class/s1.toml", *HERE]) == 2
    assert Path("class/s1.toml").read_text() == EXPM


def test_the_example_answers(capsys):
    _, results, _ = marked(capsys, str(EXAMPLES / "demo.toml"), str(EXAMPLES / "answers"), *HERE)
    assert [x["score"] for x in results.values()] == [0.875, 0.5, 1]


PLACE = ["place", "[0 1; -3 -4]", "[1; beta]", "--poles", "-3, -4"]


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["expm", "[1 1; 0 0]", "--check", "[e^t, e^t - 1; 0, 1]"], 0, "Correct"),
        (["expm", "[1 1; 0 0]", "--check", "eigenvalues=1, 0", "--check", "expm = eye(2)"], 1, "Incorrect"),
        (["expm", "[1 1; 0 0]", "--check", "eye(2)", "--reveal"], 1, "The right answer"),
        ([*PLACE, "--check", "[9 3]/(beta + 3)"], 1, "Partly correct"),
        ([*PLACE, "--check", "[9 3]/(beta + 3)", "--at", "beta=2"], 0, "Correct"),
        ([*PLACE, "--check", "[9 3]/(beta + 3)", "--check", "when=beta=-3", "--check", "solvable=false"], 0, "Correct"),
        ([*PLACE, "--check", "K=1", "--check", "K=2"], 2, "gives K twice"),
        ([*PLACE, "--reveal"], 2, "goes with --check"),
        (["expm", "[1 1]", "--check", "1"], 1, "must be square"),
    ],
)
def test_check_on_a_task(capsys, arguments, status, words):
    assert run([*arguments, *HERE]) == status
    assert words in "".join(capsys.readouterr())
