import json
import tomllib
from pathlib import Path

import pytest

import symctrl
from symctrl.cli import run

EXAMPLES = Path(__file__).parents[3] / "worked_examples" / "templates"
HERE = ["--jobs", "1", "--timeout", "inf"]
TEMPLATE = """title = "Quiz"
[[problem]]
task = "place"
A = "[0 1; a 0]"
B = "[0; 1]"
poles = [-1, -2]
vary = { a = "1..20" }
"""


@pytest.fixture
def generate(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("quiz.toml").write_text(TEMPLATE)

    def call(*rows, options=()):
        Path("class.csv").write_text("\n".join(["Title;", "id;name", *rows]), encoding="utf-8")
        status = run(["generate", "quiz.toml", "--roster", "class.csv", "-o", "variants/", *HERE, *options])
        return status, capsys.readouterr().err

    return call


def files(folder="variants"):
    return {x.relative_to(folder).as_posix(): x.read_bytes() for x in Path(folder).rglob("*") if x.is_file()}


def test_from_roster_to_papers_to_marks(generate, capsys):
    assert generate(r"s1;é \input $x$", "s2;") == (0, "")
    written = files()
    papers = {f"{kind}/{id}.tex" for kind in ("questions", "solutions") for id in ("s1", "s2")}
    assert set(written) == {"s1.toml", "s2.toml", "answer-key.tex", *papers}
    assert b"boxed" in written["solutions/s1.tex"] and b"boxed" not in written["questions/s1.tex"]
    assert written["answer-key.tex"].count(b"boxed") == 2
    assert not any(b"\\input" in content or b"$x$" in content for content in written.values())
    a = int(tomllib.loads(written["s1.toml"].decode())["problem"][0]["A"].split()[2])
    Path("answers").mkdir()
    for student in ("s1", "s2"):
        Path(f"answers/{student}.toml").write_text(f'[1]\nK = "[{a + 2} 3]"\n')
    assert run(["check", "variants", "answers", "--format", "json", *HERE]) == 1
    verdicts = {x["student"]: x["verdict"] for x in json.loads(capsys.readouterr().out)["results"]}
    assert verdicts["s1"] == "correct" and verdicts["s2"] in ("incorrect", "partly")


def test_marking_against_the_template_or_another_variant_points_to_the_folder(generate, capsys):
    generate("s1;", "s2;")
    assert run(["check", "quiz.toml", "--template", "-o", "s2.toml", *HERE]) == 0
    assert run(["check", "variants", "--template", *HERE]) == 0
    assert capsys.readouterr().out == Path("s2.toml").read_text()
    assert run(["check", "quiz.toml", "s2.toml", *HERE]) == 2
    assert "symctrl check variants/" in capsys.readouterr().err
    assert run(["check", "variants/s1.toml", "s2.toml", *HERE]) == 1
    assert "name the folder variants" in capsys.readouterr().err


def test_a_late_enrolment_changes_only_the_key_and_the_old_one_is_kept(generate):
    generate("s1;", "s3;")
    before = files()
    assert generate("s1;", "s3;") == (0, "") and files() == before
    status, message = generate("s2;", "s3;", "s1;")
    after = files()
    assert status == 0 and "answer-key.tex changed" in message
    assert after["replaced-1/answer-key.tex"] == before.pop("answer-key.tex") != after["answer-key.tex"]
    assert before.items() <= after.items()
    assert "also holds s3.toml" in generate("s1;", "s2;")[1]


def test_a_hostile_id_stays_in_the_folder(generate, tmp_path):
    assert generate("../../x;", "answer-key;", "CON;", options=["--format", "text"])[0] == 0
    assert sorted(x.name for x in tmp_path.iterdir()) == ["class.csv", "quiz.toml", "variants"]
    assert len(files()) == 10


def test_nothing_is_written_after_an_error(generate, monkeypatch):
    assert generate("s1;", "s1;")[0] == 2 and not Path("variants").exists()
    monkeypatch.setenv("PATH", "")
    status, message = generate("s1;", options=["--format", "pdf"])
    assert status == 2 and "none is installed" in message and not Path("variants").exists()


def test_the_template_is_never_replaced(generate):
    status, message = generate("quiz;", options=["-o", "./"])
    assert status == 2 and "is an input" in message and Path("quiz.toml").read_text() == TEMPLATE


def test_numbered_ids_get_distinct_variants_until_there_are_too_few():
    template, ids = tomllib.loads(TEMPLATE), [f"s{n}" for n in range(1, 22)]
    with pytest.warns(UserWarning, match="21 students have only 20 distinct variants"):
        sheets = symctrl.generate(template, roster=ids, jobs=1, timeout=None)
    assert len({str(sheets[id]) for id in ids[:20]}) == 20
    assert symctrl.generate(template, roster=["s7"], jobs=2) == {"s7": sheets["s7"]}


def test_a_task_gives_each_student_problems_of_their_own(tmp_path):
    sheets = symctrl.generate("laplace", size=1, count=15, roster=["x"], jobs=1, timeout=None)
    assert len({problem["f"] for problem in sheets["x"]["problem"]}) == 15
    numbered = symctrl.generate("laplace", count=2, folder=tmp_path, format="markdown", jobs=1, timeout=None)
    assert list(numbered) == ["variant-1", "variant-2"] and "solutions/variant-2.md" in files(tmp_path)


def test_the_command_prints_a_sheet_or_a_document(generate, capsys):
    assert run(["generate", str(EXAMPLES / "homework.toml"), *HERE]) == 0
    assert len(tomllib.loads(capsys.readouterr().out)["problem"]) == 5
    assert run(["generate", "expm", "--show", "questions", "-o", "quiz.md", *HERE]) == 0
    assert "bmatrix" in Path("quiz.md").read_text() and not capsys.readouterr().err
    assert run(["generate", "expm", "-o", "quiz.toml", *HERE]) == 0
    assert "earlier quiz.toml was replaced" in capsys.readouterr().err
    assert run(["generate", "routh", "--help"]) == 0
    assert "2-6 (4): unstable, discrete, parameter" in capsys.readouterr().out
