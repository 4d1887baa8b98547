import pytest

from symctrl.derivation.plots import PolePlot, StepPlot
from symctrl.errors import InputError
from symctrl.tasks import load
from symctrl.tasks.feedback import TASKS
from tests.support import answer, at, same, solved
from tests.tasks.feedback.support import SECOND_ORDER


@pytest.mark.parametrize(
    ("task", "given", "solvable"),
    [
        ("tracking", {"poles": "-4, -5"}, {0: False, 1: True, -1: True}),
        ("tracking", {"poles": "-4, -5", "method": "prefilter"}, {0: False, -1: False, 1: True, 4: True}),
        ("tracking", {"poles": "-c, -5"}, {0: False, -1: False, 1: True}),
        ("integral-control", {"poles": "-4, -5, -6"}, {0: False, 1: True}),
        ("reduced-observer", {"poles": "-2"}, {0: True, 1: False, 2: True}),
        ("reduced-observer", {"poles": "-2", "method": "sylvester"}, {0: True, 1: False, 2: True}),
        ("compensator", {"poles": "-4, -5", "observer_poles": "-2, -7"}, {0: True, 1: False, 2: True}),
        ("eigenstructure", {"poles": "-4, -5", "pattern": "[0 1]"}, {0: False, 4: True, 5: False}),
    ],
)
def test_special_values_agree_with_a_fresh_solution(task, given, solvable):
    given = SECOND_ORDER | {"C": "[c 1]"} | given
    derivation = solved(task, **given)
    for c, expected in solvable.items():
        (case, found), fresh = at(derivation, c=c), solved(task, **given, at={"c": c})
        assert case.solvable == fresh.cases[0].solvable == expected
        if expected:
            assert all(check.holds for check in load(task).verify(fresh.problem.given(), found))
            assert found.get("prefilter") == fresh.cases[0].answer.get("prefilter")


def parts(steps):
    for step in steps:
        yield from step.body
        yield from parts(step.steps)


@pytest.mark.parametrize("task", TASKS)
def test_each_design_draws_its_poles_and_a_response(task):
    example = load(task).example
    derivation = solved(
        task, **example, **({"at": {"beta": 0}} if task == "place" else {"at": {"c": 1}} if task == "tracking" else {})
    )
    assert {PolePlot, StepPlot} <= set(map(type, parts([*derivation.steps, *derivation.cases[0].steps])))


@pytest.mark.parametrize(
    ("task", "given", "key"),
    [
        ("place", {"A": "[2j 1; -2 -3]", "poles": "-4, -5"}, "A"),
        ("place", {"A": "[2j 1; -2 -3]", "poles": "-1 + i, -1 - i", "method": "roppenecker"}, "A"),
        ("place", {"C": "[2j 0]", "poles": "-4, -5"}, "C"),
        ("observer", {"C": "[2j 0]", "poles": "-4, -5"}, "C"),
        ("eigenstructure", {"B": "[2j; 1]", "poles": "-4, -5", "pattern": "[1 1]"}, "B"),
        ("reduced-observer", {"B": "[2j; 1]", "poles": "-4"}, "B"),
        ("compensator", {"C": "[2j 0]", "poles": "-4, -5", "observer_poles": "-6, -6"}, "C"),
        ("tracking", {"B": "[2j; 1]", "poles": "-4, -5"}, "B"),
        ("integral-control", {"C": "[2j 0]", "poles": "-4, -5, -6"}, "C"),
    ],
)
def test_a_complex_plant_without_a_real_design_is_refused(task, given, key):
    with pytest.raises(InputError, match=f"{key} must be real"):
        solved(task, **SECOND_ORDER | given)


@pytest.mark.parametrize(
    ("task", "given", "key", "gain"),
    [
        ("place", {"A": "[-1 2j; 0 -2]", "B": "[1; 0]", "poles": "-3, -2"}, "K", "[2 0]"),
        ("observer", {"B": "[2j; 1]", "poles": "-4, -5"}, "L", "[6; 0]"),
        ("tracking", {"C": "[1 2j]", "poles": "-4, -5"}, "H", "[20]"),
    ],
)
def test_a_complex_plant_with_a_real_design_is_solved(task, given, key, gain):
    assert same(answer(task, **SECOND_ORDER | given)[key], gain)
