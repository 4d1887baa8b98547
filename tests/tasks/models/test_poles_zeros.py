"""The task poles-zeros."""

import numpy as np
import pytest
import scipy.linalg

from symctrl.errors import InputError
from tests.support import answer, at, floats, rejects, same, solved
from tests.tasks.models.support import PAIR, least_order, model_of_seed


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        (PAIR, {"poles": "-1", "zeros": [], "invariant_zeros": "-2", "eigenvalues": "-1, -2"}),
        ({"F": "[(s - 1)/(s + 2), 1/(s + 2); 0, (s + 2)/(s - 1)]"}, {"poles": "1, -2", "zeros": "1, -2"}),
        ({"F": "[s + 1, 0; 1/s, s - 2]"}, {"poles": "0", "zeros": "2, 0, -1"}),
        ({"F": "[1/s, 1/s; 2/s, 2/s]", "method": "rosenbrock"}, {"poles": "0", "normal_rank": 1}),
    ],
)
def test_known_answers(given, wanted):
    got = answer("poles-zeros", **given)
    assert {key: same(got[key], value) for key, value in wanted.items()} == dict.fromkeys(wanted, True)


@pytest.mark.parametrize("seed", range(9))
def test_zeros_agree_with_scipy_and_between_the_methods(seed):
    given = model_of_seed(seed)
    got, other = (answer("poles-zeros", **given, method=method) for method in ("rosenbrock", "minors"))
    assert got["poles"] == other["poles"] and got["zeros"] == other["zeros"]
    assert len(got["poles"]) == least_order(given)
    A, B, C, D = map(np.array, given.values())
    R, E = np.block([[A, B], [C, D]]), scipy.linalg.block_diag(np.eye(len(A)), 0 * D)
    for zero in floats(got["invariant_zeros"]):
        assert np.linalg.matrix_rank(R - zero * E, tol=1e-7) < len(A) + got["normal_rank"]
    if len(D) == len(D.T) == got["normal_rank"]:
        assert sum(abs(scipy.linalg.eigvals(R, E)) < 1e6) == len(got["invariant_zeros"])


def test_special_values():
    tall = solved("poles-zeros", F="[(s + a)/(s + 1); (s + b)/(s + 2)]")
    assert at(tall, a=3, b=4)[1]["zeros"] == [] and same(at(tall, a=3, b=3)[1]["zeros"], "-3")


def test_refusal():
    given = {"A": "1", "B": "1"}
    with pytest.raises(InputError, match="either F or"):
        solved("poles-zeros", **given)


def test_wrong_answers_are_rejected():
    assert rejects("poles-zeros", PAIR, zeros="-2")
