import numpy as np
import pytest

from symctrl.errors import InputError
from symctrl.tasks import load
from tests.support import answer, floats, rejects, same, solved
from tests.tasks.feedback.support import SECOND_ORDER, SQUARE, random_plant

EIGENSTRUCTURE = SQUARE | {"poles": "-3, -3+4i, -3-4i", "pattern": "[0 1 1; 1 0 0]"}


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        (EIGENSTRUCTURE, {"K": "[-31 7 33; 36 -4 -32]"}),
        (EIGENSTRUCTURE | {"convention": "A+BK"}, {"K": "[31 -7 -33; -36 4 32]"}),
        (SECOND_ORDER | {"C": "[4 1]", "poles": "-4, -5", "pattern": "[0 1]"}, {"K": "[18 6]"}),
    ],
)
def test_known_answers(given, wanted):
    found = answer("eigenstructure", **given)
    assert [key for key, text in wanted.items() if not same(found[key], text)] == []


@pytest.mark.parametrize(
    "given",
    [
        SQUARE | {"poles": "-1, -2, -3", "pattern": "[0 1 1; 0 0 0]"},
        SQUARE | {"poles": "-1, -2, -3", "pattern": "[0 0 0; 1 1 1]"},
        SECOND_ORDER | {"poles": "-1, -1", "pattern": "[1 1]"},
    ],
)
def test_no_solution_comes_with_checked_evidence(given):
    (case,) = solved("eigenstructure", **given).cases
    assert case.solvable is False
    assert case.checks


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (EIGENSTRUCTURE | {"pattern": "[0 1 0; 1 0 1]"}, "conjugate"),
        (EIGENSTRUCTURE | {"pattern": "[0 2 2; 1 0 0]"}, "only 0"),
        (EIGENSTRUCTURE | {"pattern": "[0 1; 1 0]"}, "pattern"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("eigenstructure", **given)


@pytest.mark.parametrize(
    ("given", "wrong"),
    [(EIGENSTRUCTURE, {"P": "[1 0 0; 0 0 0; 1 0 0]"}), (EIGENSTRUCTURE, {"K": "[-31 7 33; 35 -5 -32]"})],
)
def test_wrong_answers_are_rejected(given, wrong):
    assert rejects("eigenstructure", given, **wrong)


def test_a_pattern_is_judged_from_the_gain_alone():
    derivation = solved("eigenstructure", **SQUARE, poles="-1, -1, -2", pattern="[1 1 1; 1 1 0]")
    other = answer("place", A=SQUARE["A"], B=SQUARE["B"], poles="-1, -1, -2", parameters="[1 0 1; 0 1 1]")["K"]
    verdicts = (
        all(check.holds for check in load("eigenstructure").verify(derivation.problem.given(), {"K": K}))
        for K in (derivation.cases[0].answer["K"], other)
    )
    assert list(verdicts) == [True, False]


@pytest.mark.parametrize("seed", range(6))
def test_random_patterns_are_met(seed):
    plant, poles, pattern = random_plant(seed), [-1, -2, -3 + 1j, -3 - 1j], np.array([[0, 1, 1, 1], [1, 1, 0, 0]])
    K = floats(answer("eigenstructure", **plant, poles="-1, -2, -3+i, -3-i", pattern=pattern)["K"])
    values, V = np.linalg.eig(plant["A"] - plant["B"] @ K)
    order = [np.argmin(abs(values - pole)) for pole in poles]
    assert np.allclose(values[order], poles)
    assert np.allclose(((plant["C"] - plant["D"] @ K) @ V[:, order])[pattern == 0], 0)
