import control
import numpy as np
import pytest

from symctrl.errors import InputError
from tests.support import answer, floats, rejects, same, solved
from tests.tasks.feedback.support import DIAGONAL, SECOND_ORDER, random_plant, value_at

INTEGRAL = DIAGONAL | {"poles": "-1, -2, -3"}


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        (INTEGRAL, {"k_p": "[-183/8 255/16]", "k_i": "[3/8]"}),
        (
            {"A": "1/2", "B": "1", "C": "1", "D": "1", "poles": "0, 0", "discrete": True},
            {"K": "[5/6 -2/3]", "closed_loop": "[(2z + 1)/(3z^2)]"},
        ),
    ],
)
def test_known_answers(given, wanted):
    found = answer("integral-control", **given)
    assert [key for key, text in wanted.items() if not same(found[key], text)] == []


@pytest.mark.parametrize(
    "given",
    [
        SECOND_ORDER | {"C": "[0 1]", "poles": "0, -1, -2"},
        SECOND_ORDER | {"C": "[1 0; 1 1]", "poles": "-1, -2, -3, -4"},
        INTEGRAL | {"B": "[1; 0]"},
    ],
)
def test_no_solution_comes_with_checked_evidence(given):
    (case,) = solved("integral-control", **given).cases
    assert case.solvable is False
    assert case.checks


@pytest.mark.parametrize(("given", "words"), [(INTEGRAL | {"poles": "-1, -2"}, "3 poles")])
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("integral-control", **given)


@pytest.mark.parametrize(
    ("given", "wrong"),
    [
        (INTEGRAL, {"K": "[-183/8 255/16 -3/8]"}),
        (INTEGRAL, {"k_i": "[-3/8]"}),
        (INTEGRAL, {"closed_loop": "[6/((s + 1)(s + 2)(s + 3))]"}),
    ],
)
def test_wrong_answers_are_rejected(given, wrong):
    assert rejects("integral-control", given, **wrong)


@pytest.mark.parametrize("seed", range(6))
def test_random_loops_follow_constant_references(seed):
    plant = random_plant(seed, n=3, m=2 + seed % 3 // 2)
    A, B, C, D = plant.values()
    found = answer("integral-control", **plant, poles="-1, -1, -2, -2+i, -2-i")
    k_p, k_i = floats(found["k_p"]), floats(found["k_i"])
    closed = np.block([[A - B @ k_p, -B @ k_i], [D @ k_p - C, D @ k_i]])
    assert np.allclose(np.poly(closed), np.poly([-1, -1, -2, -2 + 1j, -2 - 1j]))
    assert np.allclose(control.ss(closed, np.eye(5)[:, 3:], -closed[3:], 0)(7), value_at(found["closed_loop"], 7))
