import json

import pytest
import sympy

from symctrl.cli import run
from symctrl.exact.field import ONE, parameter
from symctrl.exact.linear import Matrix, Subspace
from symctrl.exact.signals import Signal
from symctrl.render.json_output import value_of

PLACE = ["place", "[0 1; -3 -4]", "[1; beta]", "--poles", "-3, -4"]


@pytest.fixture
def problem(capfd):
    def problem(*words):
        run([*words, "--format", "json"])
        output = json.loads(capfd.readouterr().out)
        assert output["format"] == 1
        return output["problems"][0]

    return problem


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (Subspace.zero(2), []),
        (Subspace.whole(2), [["1", "0"], ["0", "1"]]),
        (Signal.exponential(-ONE, Matrix([[1, 0]])), [["exp(-t)", "0"]]),
        ([{"x": parameter("a") / 2}, True, 3, "node"], [{"x": "a/2"}, True, 3, "node"]),
    ],
)
def test_values(value, expected):
    assert value_of(value) == expected


def test_each_case_stands_alone(problem):
    solved = problem(*PLACE)
    assert (solved["id"], solved["task"], solved["error"]) == ("1", "place", None)
    cases, beta = solved["cases"], sympy.Symbol("beta")
    for value, solvable in ((0, True), (-1, True), (-3, False)):
        (case,) = (case for case in cases if sympy.sympify(case["when"], {"beta": beta}).subs(beta, value))
        assert case["solvable"] is solvable
        assert case["steps"][0] == cases[0]["steps"][0]
        assert all(step["text"] for step in case["steps"])
        assert {check["holds"] for check in case["checks"]} == {True}
    assert any(r"\beta" in line for step in cases[0]["steps"] for line in step["latex"])
    assert "Eq(" not in json.dumps([[case["steps"], case["checks"]] for case in cases])


def test_an_error_is_json_too(problem):
    failed = problem("expm", "[1 2]")
    assert (failed["task"], failed["cases"]) == ("expm", [])
    assert "square" in failed["error"]


def test_a_hint_or_a_question_gives_no_answer_away(problem):
    hinted = problem(*PLACE, "--hint", "1")
    assert (len(hinted["hints"]), hinted["cases"]) == (1, [])
    asked = problem(*PLACE, "--show", "questions")
    assert asked["cases"] == []
    assert asked["question"] == hinted["question"]
