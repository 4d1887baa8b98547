import random

import numpy as np
import pytest
from scipy.linalg import null_space

from symctrl.errors import InputError
from tests.support import answer, at, floats, random_matrix, rejects, same, solved

SECTION_4 = {"A": "[-1 0 0; 3 2 0; -1 2 0]", "B": "[0; 1; 0]", "C": "[1 0 0]"}
EXAMPLE_5_1 = {"A": "[0 0 -2; 0 -3 0; 0 0 0]", "B": "[3 2; 0 0; -1 2]", "C": "[0 0 -2; 2 0 0]"}
SECTION_7 = {
    "A": "[-6 0 0 3; 0 0 4 0; 0 -4 0 0; 0 0 3 0]",
    "B": "[0 0; 0 0; 4 0; -4 -1]",
    "C": "[-5 0 0 -1; 3 0 7 -2]",
    "D": "[0 0; 0 -1]",
}
CHAIN = {"A": "[0 1 0; 0 0 1; 1 0 0]", "B": "[0; 0; 1]"}
GREEDY_TRAP = ["[1 0; 0 1; 0 0]", "[1; 0; 0]", "[1 0; 1 1; 0 1]"]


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


def test_kernels_split_at_the_zero():
    derivation = solved("pencil-kernel", **EXAMPLE_5_1, eigenvalue="mu", output=1)
    (_, generic), (_, special) = at(derivation, mu=1), at(derivation, mu=-3)
    assert not generic["is_zero"] and same(generic["r_i"], "[0; 0; 1]") and same(generic["v"], "[0; 0; -1/2]")
    assert special["is_zero"] and same(special["R"], "[0; 1; 0]") and special["r_i"].dimension == 2


def test_a_state_as_a_hidden_eigenvector():
    found = answer("pencil-kernel", **SECTION_4, vector="[0; 1; -1]")
    assert found["eigenvalue"] == -2 and same(found["w"], "[-4]")
    assert solved("pencil-kernel", **SECTION_4, vector="[0; 1; 0]").cases[0].solvable is False


@pytest.mark.parametrize("method", ["solve", "pencil"])
def test_known_friends(method):
    assert same(answer("friend", **SECTION_4, poles=[-2, -3], convention="A+BK", method=method)["K"], "[0 -7 -3]")
    assert same(answer("friend", **SECTION_4, poles="-1 + i, -1 - i", method=method)["K"], "[0 4 1]")
    found = answer("friend", **SECTION_7, V="[0 0; 1 1; 1 -1; 0 0]", method=method)
    assert same(found["K"], "[0 0 1 0; 0 0 -7 0]") and len(found["fixed"]) == 2
    assert solved("friend", **SECTION_4, V="[0; 1; 0]", method=method).cases[0].solvable is False


def test_transversals():
    assert same(answer("transversal", sets=GREEDY_TRAP)["vectors"], "[0 1 0; 1 0 1; 0 0 1]")
    assert answer("transversal", sets=["[1; 0]", "[2; 0]", "[1; 1]"], size=2)["owners"] == [1, 3]
    failure = answer("transversal", sets=["[1; 0; 0]", "eye(3)", "[2; 0; 0]"])
    assert failure == {"subset": [1, 3], "dimension": 1, "required": 2}
    V = floats(
        answer("transversal", sets=["[1 0; 0 1; 0 I]", "[1 0; 0 1; 0 -I]", "[0; 0; I]"], conjugate=True)["vectors"]
    )
    assert np.allclose(V[:, 0].conj(), V[:, 1]) and np.allclose(V[:, 2].imag, 0) and abs(np.linalg.det(V)) > 0.5


def test_many_sets_need_no_list_of_subsets():
    sets = [[[int(i in (j, (j + 1) % 24))] for i in range(24)] for j in range(24)]
    assert answer("transversal", sets=sets)["dimension"] == 23


def test_a_transversal_with_a_parameter():
    derivation = solved("transversal", sets=["[1; a]", "[a; 1]"])
    assert [at(derivation, a=a)[0].solvable for a in (-1, 0, 1, 2)] == [False, True, False, True]


@pytest.mark.parametrize(
    ("A", "C", "counts", "decoupled"),
    [
        ("[-1 0 0; 0 -1 0; 1 1 -2]", "[1 1 0; 1 -1 0]", [1, 1], True),
        ("[-1 0; 0 -2]", "[1 0; 1 1]", [1, 2], False),
        ("[-1 0; 0 -1]", "[1 0; 0 1; 1 1]", [1, 1, 1], False),
        ("[-1 1 0; 0 -1 0; 0 0 -2]", "[1 0 0; 0 0 0]", [2, 0], True),
    ],
)
def test_output_modes(A, C, counts, decoupled):
    found = answer("output-modes", A=A, C=C)
    assert (found["counts"], found["decoupled"], "P" in found) == (counts, decoupled, decoupled)


@pytest.mark.parametrize(
    ("task", "given", "wrong"),
    [
        ("output-nulling", SECTION_4, {"r_star": "[0; 1; 0]"}),
        ("output-nulling", EXAMPLE_5_1, {"zeros": "3"}),
        ("output-nulling", EXAMPLE_5_1, {"s_star": "[1; 0; 0]"}),
        ("pencil-kernel", EXAMPLE_5_1 | {"eigenvalue": -3, "output": 1}, {"v": "[0; 0; 1]"}),
        ("pencil-kernel", EXAMPLE_5_1 | {"eigenvalue": -3, "output": 1}, {"kernel_i": "[0; 1; 0; 0; 0]"}),
        ("pencil-kernel", SECTION_4 | {"vector": "[0; 1; -1]"}, {"eigenvalue": "2"}),
        ("friend", SECTION_4 | {"poles": [-2, -3]}, {"K": "[0 7 4]"}),
        ("friend", SECTION_4 | {"subspace": "v-good"}, {"K": "[0 0 0]"}),
        ("friend", SECTION_7, {"K": "zeros(2, 4)"}),
        ("transversal", {"sets": GREEDY_TRAP}, {"vectors": "[1 1 0; 0 0 1; 0 0 1]"}),
        ("transversal", {"sets": GREEDY_TRAP}, {"vectors": "[0 1 0; 1 0 0; 0 0 1]"}),
        ("transversal", {"sets": ["[1; 0]", "[0; 1]"], "conjugate": True}, {"vectors": "[I 0; 0 1]"}),
        ("transversal", {"sets": ["[1; 0]", "[2; 0]", "[0; 1]"]}, {"subset": [1, 3]}),
        (
            "output-modes",
            {"A": "[-1 0; 0 -2]", "C": "eye(2)"},
            {"P": "[0 1; 1 0]", "A": "[-2 0; 0 -1]", "C": "[0 1; 1 0]"},
        ),
    ],
)
def test_wrong_answers_are_rejected(task, given, wrong):
    assert rejects(task, given, **wrong)


def test_other_right_answers_are_accepted():
    assert not rejects("friend", SECTION_4, K="[5 1 1]")
    assert not rejects("transversal", {"sets": GREEDY_TRAP}, vectors="[1 3 1; 1 0 2; 0 0 1]")


@pytest.mark.parametrize(
    ("task", "given", "word"),
    [
        ("output-nulling", CHAIN | {"C": "[1 2 1]", "method": "pencil"}, "Jordan"),
        ("output-nulling", SECTION_4 | {"output": 2}, "output"),
        ("output-nulling", SECTION_4 | {"bound": 1}, "bound"),
        ("output-nulling", CHAIN | {"C": "[I 0 0]"}, "real"),
        ("pencil-kernel", SECTION_4, "either"),
        ("pencil-kernel", SECTION_4 | {"vector": "[0; 0; 0]"}, "zero"),
        ("friend", SECTION_4 | {"poles": [-1]}, "poles"),
        ("friend", SECTION_4 | {"poles": [-1, -1], "method": "pencil"}, "Jordan"),
        ("transversal", {"sets": ["[1; I]"], "conjugate": True}, "conjugate"),
        ("transversal", {"sets": GREEDY_TRAP, "counts": [1]}, "counts"),
        ("output-modes", {"A": "[1]", "C": "[1]", "K": "[1]"}, "needs B"),
    ],
)
def test_refusals(task, given, word):
    with pytest.raises(InputError, match=word):
        solved(task, **given)
