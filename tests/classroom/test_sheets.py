import os

import pytest

from symctrl.classroom.references import Reference
from symctrl.classroom.sheets import read_sheet, sheet_of
from symctrl.errors import InputError

EXPM = '[[problem]]\ntask = "expm"\n'


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "sheet").mkdir(exist_ok=True)
        path = tmp_path / "sheet" / "homework.toml"
        path.write_text(text, encoding="utf-8")
        return read_sheet(path)

    return read


def test_a_full_sheet(read):
    sheet = read(
        'format = 1\ntitle = "Homework 3"\ndate = 2027-01-31\n[notation]\ngain = "F"\n'
        f'{EXPM}A = [[0.10, 1e400], [1_0.5, -3]]\npoints = 2.5\nask = ["expm"]\ntolerance = 0.001\n'
        f"{EXPM}id = 3.10\nA = '@1.A'\nstatement = 'For $\\beta < 0$.'\nexact = true\npoints = 4\n"
    )
    first, second = sheet.entries
    assert (sheet.headings, sheet.notation) == ({"title": "Homework 3", "date": "2027-01-31"}, {"gain": "F"})
    assert first.values == {"A": [["0.10", "1e400"], ["10.5", -3]]}
    assert (first.id, first.title, first.points, first.ask, first.tolerance) == (
        "1",
        "Problem 1",
        2.5,
        ("expm",),
        0.001,
    )
    assert (second.id, second.title, second.exact, second.points) == ("3.10", "Problem 3.10", True, 4)
    assert (second.values, second.statement) == ({"A": Reference("1", "A")}, r"For $\beta < 0$.")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{EXPM}A = [1 2; 3 4]", 'line 3: this value needs quotes; write A = "[1 2; 3 4]"'),
        (f"{EXPM}A = [[0, 1/2], [1, 0]]", 'write A = "[[0, 1/2], [1, 0]]"'),
        (f"{EXPM}A = “[1 2; 3 4]”", 'line 3: TOML needs straight quotes; write A = "[1 2; 3 4]"'),
        (f'{EXPM}A = "[\\alpha 1; 0 0]"', "write A = '[\\alpha 1; 0 0]'"),
        (f'{EXPM}A = "[1 2\n3 4]"', "line 3: the quotes of A do not pair up"),
        (f"{EXPM}A = [1 2\n3 4]", "line 3: a value of several lines"),
        (f"{EXPM}discrete = True", "write discrete = true"),
        (f"{EXPM}A: 1", "write A = "),
        (f'{EXPM}A = 1\ntask = "expm"\n', "line 4: task is given twice"),
        (f"{EXPM}A = {'[' * 3000}{']' * 3000}", "limit of 50"),
        (f"{EXPM}A = {'9' * 5000}", "limit of 1,000 digits"),
        ('[problem]\ntask = "expm"', "double brackets"),
        ('[[problems]]\ntask = "expm"', "did you mean problem?"),
        (f"titel = 1\n{EXPM}", "did you mean title?"),
        (f"format = 2\nnovelty = 1\n{EXPM}", "in format 2"),
        (f"format = 'latex'\n{EXPM}", "--format"),
        (f"[notation]\ngian = 'F'\n{EXPM}", "gain"),
        ("", "no problems"),
    ],
)
def test_a_fault_of_the_whole_sheet_says_how_to_mend_it(read, text, words):
    with pytest.raises(InputError) as caught:
        read(text)
    assert "homework.toml" in str(caught.value)
    assert words in str(caught.value)


def test_too_many_problems():
    with pytest.raises(InputError, match="limit is 10,000"):
        sheet_of({"problem": [{}] * 10_001})


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        ({"id": "first"}, "belongs to problem 1"),
        ({"id": []}, "id must be"),
        ({"task": None, "taks": "expm"}, "needs a key task, not taks"),
        ({"vary": {"a": "1..5"}}, "template; use symctrl generate"),
        ({"points": "many"}, "points must be a number"),
        ({"points": -1}, "points must be a number"),
        ({"tolerance": 5}, "below 1"),
        ({"exact": "yes"}, "true or false"),
        ({"ask": [1]}, "ask must list"),
        ({"statement": ["a"]}, "statement must be text"),
        ({"A": "@last.A"}, "later problem"),
        ({"A": [["@2.A"]]}, "depend on itself"),
        ({"A": "@frist.A"}, "did you mean first?"),
        ({"A": "@first"}, "@first.KEY"),
        ({"A": "@./absent.csv"}, "no file ./absent.csv"),
    ],
)
def test_a_fault_of_one_problem_stays_with_it(problem, words):
    good = {"task": "expm", "A": "[1]"}
    first, bad, last = sheet_of({"problem": [good | {"id": "first"}, good | problem, good | {"id": "last"}]}).entries
    assert (first.error, last.error) == (None, None)
    assert words in str(bad.error)
    assert len({first.id, bad.id, last.id}) == 3


def test_an_id_wins_over_a_file_unless_the_name_starts_with_a_dot(read, tmp_path):
    (tmp_path / "sheet").mkdir()
    (tmp_path / "sheet" / "A.csv").write_text("1;2\n3;4\n")
    sheet = read(f"{EXPM}id = 'A'\nA = '@./A.csv'\n{EXPM}A = '@A.csv'\n")
    assert [entry.values["A"] for entry in sheet.entries] == [[["1", "2"], ["3", "4"]], Reference("A", "csv")]
    assert [path.name for path in sheet.files] == ["homework.toml", "A.csv"]


@pytest.mark.skipif(os.name != "posix", reason="needs links")
@pytest.mark.parametrize("name", ["./../outside.txt", "../outside.txt", "./link.txt", "{folder}/outside.txt"])
def test_a_sheet_reads_no_file_outside_its_folder(read, tmp_path, name):
    (tmp_path / "outside.txt").write_text("[7]")
    (tmp_path / "sheet").mkdir()
    (tmp_path / "sheet" / "link.txt").symlink_to(tmp_path / "outside.txt")
    (entry,) = read(f"{EXPM}A = '@{name.format(folder=tmp_path)}'").entries
    assert "outside the sheet's folder" in str(entry.error)


def test_commands_in_double_quotes_keep_their_backslash(read):
    sheet = read(f'title = "On $\\theta$"\n{EXPM}statement = "Let $\\beta = \\frac{{1}}{{\\tau}}$.\\nThen go."')
    assert sheet.headings["title"] == r"On $\theta$"
    assert sheet.entries[0].statement == "Let $\\beta = \\frac{1}{\\tau}$.\nThen go."
    (entry,) = read(f'{EXPM}statement = "Let $2 \\nu = 1$."').entries
    assert "single quotes" in str(entry.error)
