import random

import numpy as np
import pytest
from scipy.linalg import null_space

from symctrl.errors import InputError
from tests.support import answer, at, floats, random_matrix, rejects, same, solved
from tests.tasks.geometric.support import EXAMPLE_5_1, SECTION_4, SECTION_7

CHAIN = {"A": "[0 1 0; 0 0 1; 1 0 0]", "B": "[0; 0; 1]"}


def random_plant(seed):
    rng = random.Random(seed)
    n, m, p = rng.randint(1, 5), rng.randint(1, 3), rng.randint(1, 2)
    plant = {"A": random_matrix(rng, n, n, 2), "B": random_matrix(rng, n, m, 1), "C": random_matrix(rng, p, n, 1)}
    return plant | {"D": random_matrix(rng, p, m, seed % 2)}


def dimension(M):
    return np.linalg.matrix_rank(M, 1e-7) if M.size else 0


def largest_nulling(A, B, C, D):
    """The states from which some inputs keep the first n + 1 outputs zero."""
    n = len(A)
    powers = [np.linalg.matrix_power(A, j) for j in range(n + 1)]
    markov = [D, *(C @ power @ B for power in powers)]
    T = np.block([[markov[i - j] if j <= i else 0 * D for j in range(n + 1)] for i in range(n + 1)])
    return null_space(np.hstack([np.vstack([C @ power for power in powers]), T]), 1e-11)[:n]


@pytest.mark.parametrize("method", ["recursion", "pencil"])
@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (SECTION_4, {"v_star": "[0 0; 1 0; 0 1]", "r_star": "[0 0; 1 0; 0 1]", "zeros": [], "left_invertible": False}),
        (EXAMPLE_5_1 | {"output": 1}, {"r_star_i": "[0; 0; 1]", "l_i": "[0 0; 1 0; 0 1]", "zeros_i": "-3"}),
        (SECTION_7, {"s_star": "[0; 0; 1; -1]", "zeros": "-21, -2 + 2*sqrt(3)*i, -2 - 2*sqrt(3)*i"}),
        (SECTION_7 | {"bound": -2}, {"good_zeros": "-21", "v_good": "[373; -472; 2478; -1865]"}),
        (CHAIN | {"C": "[-2 0 1]", "output": 1}, {"v_good": "[1; -sqrt(2); 2]", "r_star_i": "eye(3)"}),
        (CHAIN | {"C": "[-1 1.5 1]", "discrete": True}, {"good_zeros": "1/2", "v_good": "[4; 2; 1]"}),
    ],
)
def test_known_subspaces(given, expected, method):
    found = answer("output-nulling", **given, method=method)
    assert all(same(found[key], value) for key, value in expected.items())


@pytest.mark.parametrize("seed", range(20))
def test_subspaces_and_friends_of_random_plants(seed):
    plant = random_plant(seed)
    A, B, C, D = (np.array(plant[key], float) for key in "ABCD")
    found, expected = answer("output-nulling", **plant), largest_nulling(A, B, C, D)
    V = floats(found["v_star"].basis)
    assert dimension(np.hstack([V, expected])) == dimension(expected) == V.shape[1]
    kept = answer("friend", **plant, subspace="v-good")
    K, V = floats(kept["K"]), floats(kept["V"].basis)
    X = np.linalg.pinv(V) @ (A - B @ K) @ V
    assert np.allclose((A - B @ K) @ V, V @ X) and np.allclose((C - D @ K) @ V, 0)
    assert kept["V"] == found["v_good"] and all(np.linalg.eigvals(X).real < 0)


def test_good_zeros_of_a_quadratic_with_parameters():
    derivation = solved("output-nulling", **CHAIN, C="[b a 1]")
    for a, b, count in [(3, 2, 2), (3, 1, 2), (2, 1, 2), (1, 1, 2), (0, 1, 0), (1, 0, 1), (1, -1, 1), (-3, 1, 0)]:
        _, found = at(derivation, a=a, b=b)
        assert len(found["good_zeros"]) == found["v_good"].dimension == count


@pytest.mark.parametrize(
    ("given", "wrong"),
    [(SECTION_4, {"r_star": "[0; 1; 0]"}), (EXAMPLE_5_1, {"zeros": "3"}), (EXAMPLE_5_1, {"s_star": "[1; 0; 0]"})],
)
def test_wrong_answers_are_rejected(given, wrong):
    assert rejects("output-nulling", given, **wrong)


@pytest.mark.parametrize(
    ("given", "word"),
    [
        (CHAIN | {"C": "[1 2 1]", "method": "pencil"}, "Jordan"),
        (SECTION_4 | {"output": 2}, "output"),
        (SECTION_4 | {"bound": 1}, "bound"),
        (CHAIN | {"C": "[I 0 0]"}, "real"),
    ],
)
def test_refusals(given, word):
    with pytest.raises(InputError, match=word):
        solved("output-nulling", **given)
