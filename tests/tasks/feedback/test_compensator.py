import control
import numpy as np
import pytest

from symctrl.errors import InputError
from tests.support import answer, floats, rejects, same, solved
from tests.tasks.feedback.support import DIAGONAL, SECOND_ORDER, THIRD_ORDER, random_plant, value_at

COMPENSATOR = DIAGONAL | {"poles": "-1, -2", "observer_poles": "-10, -20"}


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        (COMPENSATOR, {"K": "[-6 6]", "L": "[-77; 264/5]", "H": "[-1/8]", "poles": "-1, -2, -10, -20"}),
        (COMPENSATOR | {"method": "feedback"}, {"H": "[125/48632]"}),
        (
            DIAGONAL | {"K": "[6 -6]", "L": "[-77; 264/5]", "convention": "A+BK"},
            {"controller": "[66(59s - 94)/(5s^2 + 180s - 48632)]", "poles": "-1, -2, -10, -20"},
        ),
        (
            {"F": "(s - 1)/(s(s - 2))", "poles": "-1, -1", "observer_poles": "-2, -3", "method": "unity"},
            {"controller": "[3(31s - 2)/(s^2 + 9s - 58)]"},
        ),
        (SECOND_ORDER | {"C": "[0 1]", "poles": "-4, -5", "observer_poles": "-6, -6"}, {"H": "[1]"}),
    ],
)
def test_known_answers(given, wanted):
    found = answer("compensator", **given)
    assert [key for key, text in wanted.items() if not same(found[key], text)] == []


@pytest.mark.parametrize("given", [COMPENSATOR | {"B": "[1; 0]"}, COMPENSATOR | {"C": "[1 0]"}])
def test_no_solution_comes_with_checked_evidence(given):
    (case,) = solved("compensator", **given).cases
    assert case.solvable is False
    assert case.checks


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (COMPENSATOR | {"K": "[1 1]"}, "not both"),
        (COMPENSATOR | {"observer_poles": "-1"}, "observer_poles"),
        (COMPENSATOR | {"C": None}, "needs the plant"),
        ({"F": "s", "poles": "-1", "observer_poles": "-2"}, "improper"),
        ({"F": "1/s", "K": "[1 2]", "observer_poles": "-2"}, "K is 1x2"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("compensator", **given)


@pytest.mark.parametrize(
    ("given", "wrong"),
    [
        (COMPENSATOR, {"L": "[1; 1]"}),
        (COMPENSATOR, {"K": "[1 1 1]"}),
        (COMPENSATOR, {"controller": "[1/s]"}),
        (COMPENSATOR, {"closed_loop": "[2/((s + 1)(s + 2))]"}),
        (COMPENSATOR | {"method": "feedback"}, {"H": "[-1/8]"}),
    ],
)
def test_wrong_answers_are_rejected(given, wrong):
    assert rejects("compensator", given, **wrong)


@pytest.mark.parametrize("method", ["observer", "feedback", "unity"])
@pytest.mark.parametrize("seed", range(4))
def test_random_compensators_close_the_loop(seed, method):
    plant = random_plant(seed, n=3)
    found = answer("compensator", **plant, poles="-1, -1, -2", observer_poles="-3, -4+i, -4-i", method=method)
    (A, B, C, D), K, L = plant.values(), floats(found["K"]), floats(found["L"])
    F, controller = control.ss(A, B, C, D), control.ss(A - B @ K - L @ C + L @ D @ K, L, K, 0)
    assert np.allclose(controller(7), value_at(found["controller"], 7))
    assert np.allclose(np.poly(control.feedback(F, controller).A), np.poly(floats(found["poles"])), rtol=1e-4)
    if method == "unity":
        loop = control.feedback(F * controller, np.eye(2))
    else:
        inner = control.feedback(F, controller) if method == "feedback" else control.ss(A - B @ K, B, C - D @ K, D)
        loop = inner * floats(found["H"])
        assert np.allclose(loop(0), np.eye(2), atol=1e-5)
    assert np.allclose(loop(7), value_at(found["closed_loop"], 7))


def test_poles_without_an_exact_form_leave_the_compensator_standing():
    found = answer("compensator", **THIRD_ORDER, K="[a 0 0]", observer_poles="-4, -4, -4", method="unity")
    assert "controller" in found
    assert "poles" not in found
