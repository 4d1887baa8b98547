import control
import numpy as np
import pytest

from symctrl.errors import InputError
from symctrl.exact.signals import t
from tests.support import answer, floats, rejects, same, solved
from tests.tasks.feedback.support import DIAGONAL, SECOND_ORDER, SQUARE, THIRD_ORDER, random_plant

TRACKING = DIAGONAL | {"poles": "-1, -2"}
PREFILTER = THIRD_ORDER | {"C": "[4 1 0]", "poles": "-1/2, -3, -5", "method": "prefilter"}
FEEDFORWARD = SECOND_ORDER | {"poles": "-1, -2", "reference": "sin(t)", "method": "feedforward"}


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        (TRACKING, {"H": "[-1/8]", "closed_loop": "[(16 - 13s)/(8(s + 1)(s + 2))]"}),
        (PREFILTER, {"prefilter": "15/(2(s + 4))"}),
        (PREFILTER | {"cancel": "-1/2"}, {"closed_loop": "15/((s + 3)(s + 5))"}),
        (FEEDFORWARD, {"feedforward": "sin(t) + 3cos(t)", "x_ref": "[sin(t); cos(t)]"}),
    ],
)
def test_known_answers(given, wanted):
    found = answer("tracking", **given)
    assert [key for key, text in wanted.items() if not same(found[key], text)] == []


@pytest.mark.parametrize(
    "given",
    [
        TRACKING | {"poles": "1, -2"},
        TRACKING | {"B": "[1; 0]"},
        SECOND_ORDER | {"C": "[0 1]", "K": "[0 0]"},
        SECOND_ORDER | {"C": "[1 0; 0 1]", "K": "[0 0]"},
        PREFILTER | {"C": "[-1 1 0]"},
        FEEDFORWARD | {"C": "[0 0]"},
    ],
)
def test_no_solution_comes_with_checked_evidence(given):
    (case,) = solved("tracking", **given).cases
    assert case.solvable is False
    assert case.checks


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (PREFILTER | {"cancel": "-7"}, "poles of the loop"),
        (PREFILTER | {"cancel": "-3, -5"}, "improper"),
        (TRACKING | {"cancel": "-1"}, "only for the method prefilter"),
        (SQUARE | {"poles": "-1, -2, -3", "method": "prefilter"}, "one input"),
        (FEEDFORWARD | {"C": "[1 1]"}, "without zeros"),
        (FEEDFORWARD | {"reference": "Heaviside(t - 1)"}, "smooth"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("tracking", **given)


@pytest.mark.parametrize(
    ("given", "wrong"),
    [
        (TRACKING, {"H": "[1/8]"}),
        (TRACKING, {"closed_loop": "[2/((s + 1)(s + 2))]"}),
        (PREFILTER, {"prefilter": "15/8"}),
        (PREFILTER, {"inner_controller": "1/s"}),
        (FEEDFORWARD, {"feedforward": "2sin(t)"}),
    ],
)
def test_wrong_answers_are_rejected(given, wrong):
    assert rejects("tracking", given, **wrong)


@pytest.mark.parametrize("seed", range(6))
def test_random_loops_follow_constant_references(seed):
    plant = random_plant(seed, n=3, m=2 + seed % 3 // 2)
    A, B, C, D = plant.values()
    found = answer("tracking", **plant, poles="-1, -2, -2")
    K, H = floats(found["K"]), floats(found["H"])
    assert np.allclose(control.ss(A - B @ K, B @ H, C - D @ K, D @ H)(0), np.eye(2))


def test_a_reference_need_not_be_in_the_table_of_signals():
    found = answer("tracking", **FEEDFORWARD | {"reference": "1/(1 + t)"})
    assert found["feedforward"] == 2 / (1 + t) ** 3 - 3 / (1 + t) ** 2 + 2 / (1 + t)
