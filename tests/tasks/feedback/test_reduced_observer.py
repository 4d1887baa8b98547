import control
import numpy as np
import pytest

from symctrl.errors import InputError
from tests.support import answer, floats, rejects, same, solved
from tests.tasks.feedback.support import DIAGONAL, SECOND_ORDER, THIRD_ORDER, random_plant

REDUCED = THIRD_ORDER | {"poles": "-4+2i, -4-2i"}


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        (REDUCED, {"L": "[2; -3]", "A": "[-2 1; -8 -6]", "B": "[-7 0; -4 1]", "T": "[-2 1 0; 3 0 1]"}),
        (
            REDUCED | {"complement": "[0 1 0; 0 0 1]", "method": "sylvester"},
            {"A": "[-2 1; -8 -6]", "D": "[1 0; 2 0; -3 0]", "T": "[-2 1 0; 3 0 1]"},
        ),
        (SECOND_ORDER | {"poles": "-8", "derivative": True}, {"F": "[5s - 2, 1]/(s + 8)"}),
        (SECOND_ORDER | {"poles": "-1", "method": "sylvester"}, {"F": "[s + 1, 0; -2s - 2, 1]/(s + 1)"}),
        (SECOND_ORDER | {"C": "[1 0; 1 1]", "D": "[0; 2]"}, {"F": "[1 0 0; -1 1 -2]"}),
    ],
)
def test_known_answers(given, wanted):
    found = answer("reduced-observer", **given)
    assert [key for key, text in wanted.items() if not same(found[key], text)] == []


@pytest.mark.parametrize(
    "given", [DIAGONAL | {"C": "[1 0]", "poles": "-1"}, DIAGONAL | {"C": "[1 0]", "poles": "-1", "method": "sylvester"}]
)
def test_no_solution_comes_with_checked_evidence(given):
    (case,) = solved("reduced-observer", **given).cases
    assert case.solvable is False
    assert case.checks


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (REDUCED | {"poles": "-1, -2, -3"}, "poles"),
        (REDUCED | {"complement": "[1 0 0; 0 0 1]"}, "singular"),
        (REDUCED | {"complement": "[0 0 1]"}, "rows"),
        (REDUCED | {"derivative": True, "D": "1"}, "derivative"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("reduced-observer", **given)


@pytest.mark.parametrize(
    ("given", "wrong"),
    [
        (REDUCED, {"A": "[0 1; -20 -8]"}),
        (REDUCED, {"B": "[-7 1; -4 1]"}),
        (REDUCED, {"D": "[1 0; 0 0; 0 0]"}),
        (REDUCED, {"T": "[1 0; 0 1]"}),
        (REDUCED, {"L": "[2; 3]"}),
        (REDUCED, {"F": "[1 0; 0 0; 0 0]"}),
    ],
)
def test_wrong_answers_are_rejected(given, wrong):
    assert rejects("reduced-observer", given, **wrong)


def test_a_reduced_observer_in_another_basis_is_right():
    other = {"B": "[-14 0; -8 2]", "C": "[0 0; 1/2 0; 0 1/2]", "T": "[-4 2 0; 6 0 2]"}
    assert not rejects("reduced-observer", REDUCED, **other)


@pytest.mark.parametrize("method", ["partition", "sylvester"])
@pytest.mark.parametrize("seed", range(6))
def test_random_reduced_observers_pass_the_state_through(seed, method):
    """From u through the plant and the observer to the estimate is the same as from u to x."""
    plant = random_plant(seed, n=5)
    if seed > 3:
        plant["A"][:4, 4], plant["A"][4, 4], plant["C"][:, 4] = 0, -1, 0
    found = answer("reduced-observer", **plant, poles="-1, -2+i, -2-i", method=method)
    observer = control.ss(*(floats(found[key]) for key in "ABCD"))
    states = np.linalg.solve(1j * np.eye(5) - plant["A"], plant["B"])
    assert np.allclose(observer(1j) @ np.vstack([plant["C"] @ states + plant["D"], np.eye(2)]), states)
    assert np.allclose(np.poly(observer.A), [1, 5, 9, 5])
