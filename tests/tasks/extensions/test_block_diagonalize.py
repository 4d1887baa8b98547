import random

import numpy as np
import pytest

from symctrl.errors import InputError, Unsupported
from tests.support import answer, at, floats, rejects, same, solved
from tests.tasks.extensions.support import TWO, stiff


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (TWO | {"n_slow": 1, "C": "[1 0]"}, {"L": "1", "M": "-1/9", "F_fast": "-1/(9 (s + 10))"}),
        ({"A": "[0 1; -1 -10]", "n_slow": 1}, {"L": "5 - 2 sqrt(6)", "M": "-sqrt(6)/24"}),
        (TWO | {"n_slow": 1, "slow_modes": "-10", "method": "triangular"}, {"L": "10", "M": "0"}),
        ({"A": "[-10 0; 1 -1]", "n_slow": 1, "permutation": [2, 1]}, {"A_slow": "-1"}),
        ({"A": "[0 1; -10 -10]", "n_slow": 1, "method": "iteration"}, {"L": "11/10"}),
    ],
)
def test_known_answers(given, expected):
    got = answer("block-diagonalize", **given)
    assert all(same(got[key], value) for key, value in expected.items())


@pytest.mark.parametrize(
    "given",
    [
        {"A": "[-10 0; 1 -1]", "n_slow": 1},
        {"A": "[0 1; -1 0]", "n_slow": 1},
        {"A": "[-1 0; 0 -1]", "n_slow": 1},
        {"A": "[-50 0 0 0; 0 0 1 0; 0 0 0 1; 1 -1 -17 -12]", "n_slow": 1},
    ],
)
def test_no_solution(given):
    assert [case.solvable for case in solved("block-diagonalize", **given).cases] == [False]


@pytest.mark.parametrize(
    ("given", "word"),
    [
        (TWO | {"n_slow": 1, "slow_modes": "-3"}, "eigenvalues"),
        (TWO | {"n_slow": 2}, "n_slow"),
        (TWO | {"n_slow": 1, "permutation": [1, 1]}, "permutation"),
        ({"A": "[0 1; -10 -1]", "n_slow": 1, "method": "iteration", "iterations": 40}, "too long"),
    ],
)
def test_refusals(given, word):
    with pytest.raises((InputError, Unsupported), match=word):
        solved("block-diagonalize", **given)


@pytest.mark.parametrize("seed", range(4))
def test_numeric_blocks_hold_the_slow_and_the_fast_eigenvalues(seed):
    A = stiff(random.Random(seed), 2, 3)
    (case,) = solved("block-diagonalize", A=A.tolist(), n_slow=2).cases
    values = sorted(np.linalg.eigvals(A), key=abs)
    assert np.allclose(np.poly(floats(case.answer["A_slow"])), np.poly(values[:2]))
    assert np.allclose(np.poly(floats(case.answer["A_fast"])), np.poly(values[2:]))
    assert {"L", "M", "P", "A_slow"} <= case.numeric


def test_the_order_by_modulus_splits_on_a_parameter():
    derivation = solved("block-diagonalize", A="[a 1; 0 -2]", n_slow=1)
    assert same(at(derivation, a=1)[1]["A_slow"], "1") and same(at(derivation, a=3)[1]["A_slow"], "-2")
    assert not at(derivation, a=-2)[0].solvable


def test_wrong_answers_are_rejected():
    assert rejects("block-diagonalize", TWO | {"n_slow": 1}, M="1/9")


def test_long_iterates_go_on_in_decimals():
    got = answer("block-diagonalize", **TWO, n_slow=1, method="iteration", iterations=12)
    L = 10 / 11
    for _ in range(12):
        L = (10 + L * L) / 11
    assert floats(got["L"])[0, 0] == pytest.approx(L, rel=1e-14)
