from random import Random

import numpy as np
import pytest

from symctrl.errors import InputError
from tests.support import answer, at, floats, random_matrix, rejects, same, solved
from tests.tasks.feedback.support import SECOND_ORDER, THIRD_ORDER, random_plant

OUTPUT_OBSERVER = SECOND_ORDER | {"T": "[-2 1]"}


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        (OUTPUT_OBSERVER, {"A": "[-5]", "L": "[-12]", "B": "[-12 1]", "M": "[0 1; 1 2]", "stable": True}),
        (SECOND_ORDER | {"T": "[4 1]"}, {"A": "[1]", "L": "[-6]", "stable": False}),
        ({"A": "[-1 1 0; 0 0 1; 0 0 0]", "C": "[0 1 0]", "T": "[1 0 0]"}, {"A": "[-1]", "L": "[1]"}),
    ],
)
def test_known_answers(given, wanted):
    found = answer("output-observer", **given)
    assert [key for key, text in wanted.items() if not same(found[key], text)] == []


@pytest.mark.parametrize("given", [THIRD_ORDER | {"T": "[0 1 0]"}])
def test_no_solution_comes_with_checked_evidence(given):
    (case,) = solved("output-observer", **given).cases
    assert case.solvable is False
    assert case.checks


@pytest.mark.parametrize(("given", "words"), [(SECOND_ORDER | {"T": "[2 0]"}, "dependent")])
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("output-observer", **given)


@pytest.mark.parametrize(("given", "wrong"), [(OUTPUT_OBSERVER, {"L": "[12]"}), (OUTPUT_OBSERVER, {"M": "[1 0; 2 1]"})])
def test_wrong_answers_are_rejected(given, wrong):
    assert rejects("output-observer", given, **wrong)


@pytest.mark.parametrize("seed", range(6))
def test_random_output_observers(seed):
    A, B, C, _ = random_plant(seed).values()
    T = np.array(random_matrix(Random(-seed - 50), 2, 4))
    found = answer("output-observer", A=A, B=B, C=C, T=T)
    both = T @ A @ np.linalg.inv(np.vstack([T, C]))
    assert np.allclose(np.hstack([floats(found["A"]), floats(found["L"])]), both)
    assert found["stable"] == (np.linalg.eigvals(both[:, :2]).real.max() < 0)


def test_the_stability_of_an_output_observer_splits():
    derivation = solved("output-observer", **SECOND_ORDER, T="[a 1]")
    assert [at(derivation, a=a)[1]["stable"] for a in (2, 3, 4)] == [True, False, False]
