import random

import numpy as np
import pytest

from symctrl.errors import InputError
from symctrl.notation.write.plain import text
from tests.support import answer, floats, random_matrix, rejects, same, solved

OSCILLATOR = {"A": "[0 1; -1 0]", "B": "[0; 1]", "N": ["[0 0; 1 0]"]}
SCALAR = {"A": "1", "B": "1", "N": ["[2]"], "Q": "1", "R": "1", "T": "2"}


def test_linear_law():
    got = answer("bilinear-control", **SCALAR)
    assert same(got["P"], "2 + sqrt(6)") and text(got["region"][0, 0]) == "-8*x1**2 + 1"
    assert not solved("bilinear-control", **SCALAR | {"T": "2/3"}).cases[0].solvable
    with pytest.raises(InputError, match="positive definite"):
        solved("bilinear-control", **SCALAR | {"T": "-1"})


@pytest.mark.parametrize("seed", range(3))
def test_the_linear_law_lowers_v_in_its_region(seed):
    rng = random.Random(seed)
    A, N = np.array(random_matrix(rng, 2)), np.array(random_matrix(rng, 2))
    unit = "eye(2)"
    got = answer("bilinear-control", A=A.tolist(), B=unit, N=[N.tolist(), unit], Q=unit, R=unit, T="4*eye(2)")
    P, K = floats(got["P"]), floats(got["K"])
    for _ in range(20):
        x = np.array([rng.uniform(-0.05, 0.05) for _ in range(2)])
        steering = np.eye(2) + np.column_stack([N @ x, x])
        assert x @ P @ (A @ x - steering @ K @ x) < 0


def test_quadratic_and_optimal_laws():
    quadratic = answer("bilinear-control", **OSCILLATOR, P="eye(2)", alpha=1, method="quadratic")
    assert text(quadratic["u"][0, 0]) == "-x1*x2 - x2"
    optimal = answer("bilinear-control", **OSCILLATOR, Q="[1 0; 0 0]", R=2, method="optimal")
    assert text(optimal["costate_rate"][1, 0]) == "-p1"


@pytest.mark.parametrize(
    ("given", "wrong"),
    [
        (SCALAR, {"P": "2 - sqrt(6)", "K": "2 - sqrt(6)"}),
        (OSCILLATOR | {"P": "eye(2)", "alpha": 1, "method": "quadratic"}, {"v_dot": "0"}),
        (OSCILLATOR | {"Q": "eye(2)", "R": 1, "method": "optimal"}, {"u": "0"}),
    ],
)
def test_wrong_answers_are_rejected(given, wrong):
    assert rejects("bilinear-control", given, **wrong)
