"""The task minimal."""

import control
import numpy as np
import pytest

from symctrl.errors import InputError
from tests.support import answer, at, rejects, same, solved
from tests.tasks.models.support import PAIR, least_order, model_of_seed, response


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        (PAIR, {"order": 1, "hidden_modes": "-2", "minimal": False}),
        ({"A": "[1 0; 0 2]", "B": "[1; 0]", "C": "[0 1]"}, {"order": 0, "hidden_modes": "1, 2"}),
    ],
)
def test_known_answers(given, wanted):
    got = answer("minimal", **given)
    assert {key: same(got[key], value) for key, value in wanted.items()} == dict.fromkeys(wanted, True)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("method", ["kalman", "ho-kalman", "svd"])
def test_minimal_agrees_with_python_control(seed, method):
    given = model_of_seed(seed)
    got = answer("minimal", **given, method=method)
    assert got["order"] == least_order(given) == len(given["A"]) - len(got["hidden_modes"])
    assert np.allclose(response(got), control.ss(*given.values())(0.3 + 1.1j))


def test_special_values():
    assert at(solved("minimal", **PAIR | {"C": "[a 1]"}), a=1)[1]["order"] == 1


def test_refusal():
    given = {**PAIR, "C": "[a 1]", "method": "svd"}
    with pytest.raises(InputError, match="numbers only"):
        solved("minimal", **given)


def test_verify_takes_any_right_answer_and_no_wrong_one():
    assert not rejects("minimal", PAIR, A="-1", B="2", C="1/2")
    assert rejects("minimal", PAIR, A="-2")
