"""What signatures do not show: a program written from the first release's manual still runs."""

import json
import pickle
from concurrent.futures import ThreadPoolExecutor

import control
import numpy as np
import pytest
import sympy as sp

import symctrl
from symctrl import s, t
from tests.released.support import IN_PROCESS


@pytest.fixture(scope="module")
def gain():
    return symctrl.place("[0 1; -3 -4]", "[1; beta]", poles=[-3, -4])


def test_the_ways_to_give_a_value():
    for A in ("[0 1; 0 -1/2]", [[0, 1], [0, "-1/2"]], np.array([[0, 1], [0, -0.5]]), sp.Matrix([[0, 2], [0, -1]]) / 2):
        assert symctrl.expm(A).answer["expm"][1, 1] == sp.exp(-t / 2)
    b = sp.Symbol("b", positive=True)
    assert sp.simplify(symctrl.place("[0 1; -3 -4]", [1, b], [-3, -4]).answer["K"][0] - 9 / (b + 3)) == 0


def test_systems_go_in_and_come_out():
    plant = control.ss([[0, 1], [0, 0]], [[0], [1]], [[1, 0]], 0)
    assert list(symctrl.place(plant, poles=[-1, -2]).answer["K"]) == [2, 3]
    realization = symctrl.realize(control.tf([1], [2, 1]))
    assert complex(realization.to_control()(1)) == pytest.approx(1 / 3)
    assert realization.to_sympy().state_matrix == sp.Matrix([-1]) / 2


def test_cases(gain):
    (beta,) = gain.generic.when.free_symbols
    assert [case.solvable for case in gain.cases if case.when.subs(beta, -3)] == [False]
    assert list(gain.at(beta=0).answer["K"]) == list(gain.at({beta: 0}).answer["K"]) == [3, 1]
    assert pickle.loads(pickle.dumps(gain)).generic.answer["K"] == gain.generic.answer["K"]
    with pytest.raises(symctrl.SymctrlError):
        gain.answer  # noqa: B018


def test_steps_and_checks(gain):
    kinds = {(type(x), type(x.title), type(x.text), type(x.latex), type(x.steps)) for x in gain.steps}
    assert kinds == {(symctrl.Step, str, str, tuple, tuple)}
    assert {(type(x), type(x.claim), x.exact, x.holds) for x in gain.checks} == {(symctrl.Check, str, True, True)}
    assert gain.at(beta=0).plot().axes


@pytest.mark.parametrize(
    ("extension", "sign"), [("tex", "\\documentclass"), ("html", "<html"), ("md", "$$"), ("json", '"problems"')]
)
def test_the_extension_picks_the_format(gain, extension, sign, tmp_path):
    for name in (f"gain.{extension}", "gain.txt"):
        gain.save(tmp_path / name)
        assert (sign in (tmp_path / name).read_text(encoding="utf-8")) == (name != "gain.txt")


def test_what_json_holds_back(gain, tmp_path):
    def problem(**options):
        gain.save(tmp_path / "gain.json", **options)
        whole = json.loads((tmp_path / "gain.json").read_text(encoding="utf-8"))
        assert whole["format"] == 1
        return whole["problems"][0]

    assert {len(case["steps"]) for case in problem(show="answers")["cases"]} == {0}
    assert problem(show="questions")["cases"] == problem(hint=1)["cases"] == []
    assert len(problem(hint=1)["hints"]) == 1


def test_a_sheet_as_a_dict():
    problems = [
        {"id": "R", "task": "resolvent", "A": "[-2]"},
        {"task": "inverse-laplace", "F": "@R.resolvent"},
        {"task": "expm", "A": "[1 2 3]"},
    ]
    with ThreadPoolExecutor(1) as executor:
        results = symctrl.solve({"problem": problems}, executor=executor)
    assert list(results) == ["R", "2", "3"]
    assert results["R"].answer["resolvent"][0] == 1 / (s + 2)
    assert results["2"].answer["f"][0] == sp.exp(-2 * t)
    assert isinstance(results["3"], symctrl.InputError)


def test_marking(gain):
    right, wrong = gain.at(beta=0).check("[3 1]"), gain.at(beta=0).check(K="[5 7]", reveal=True)
    assert (bool(right), right.verdict, right.score) == (True, "correct", 1)
    assert (bool(wrong), wrong.verdict, wrong.score) == (False, "incorrect", 0)
    assert {type(line) for line in wrong.feedback} == {str}
    sheet = {"problem": [{"id": "e", "task": "expm", "A": "[-2]"}]}
    assert symctrl.check(sheet, {"s1001": {"e": {"expm": "exp(-2t)"}}}, **IN_PROCESS)["s1001"]["e"].verdict == "correct"


def test_fresh_exercises(tmp_path):
    sheet = symctrl.generate("expm", size=3, features=["complex"], count=2, seed=1, **IN_PROCESS)
    assert [x.answer["expm"].shape for x in symctrl.solve(sheet, **IN_PROCESS).values()] == [(3, 3), (3, 3)]
    sheets = symctrl.generate("place", roster=["s1", "s2"], count=2, folder=tmp_path, format="html", **IN_PROCESS)
    assert {student: len(sheet["problem"]) for student, sheet in sheets.items()} == {"s1": 2, "s2": 2}
    assert (tmp_path / "s1.toml").is_file() and (tmp_path / "questions" / "s1.html").is_file()
