from random import Random

import numpy as np
import pytest
from scipy import linalg

from symctrl.derivation import NoSolution
from symctrl.errors import InputError
from symctrl.exact.field import numeric, sqrt
from tests.support import answer, at, floats, random_matrix, rejects, same, solved

DOUBLE_INTEGRATOR = {"A": "[0 1; 0 0]", "B": "[0; 1]"}
GENERAL = {"method": "general", "A": "[-4 -3; -1 -4]", "B": "[-1 -1; -3 -6]", "C": "[8 16; 3 9]", "D": "[1 0; 1 1]"}


@pytest.mark.parametrize(
    ("given", "X", "K"),
    [
        ({**DOUBLE_INTEGRATOR, "Q": "[1 0; 0 1]", "R": 1}, "[sqrt(3), 1; 1, sqrt(3)]", "[1, sqrt(3)]"),
        ({**DOUBLE_INTEGRATOR, "Q": "[1 0; 0 2]", "R": 1, "convention": "A+BK"}, "[2 1; 1 2]", "[-1 -2]"),
        ({**DOUBLE_INTEGRATOR, "Q": "[1 0; 0 1]", "R": 1, "discrete": True}, "[1 0; 0 2]", "[0 0]"),
        ({"A": 1, "B": 1, "Q": 1, "R": 1, "discrete": True}, "(1 + sqrt(5))/2", "(sqrt(5) - 1)/2"),
        ({"A": 1, "B": 1, "Q": 0, "R": 1}, "2", "2"),
        (
            {"A": "[0 1 0; 0 0 1; 1 -2 -1]", "B": "[0; 0; 1]", "Q": "[1 0 0; 0 2 0; 0 0 3]", "R": 1},
            "[2 + 4*sqrt(2), 5, 1 + sqrt(2); 5, 7*sqrt(2) - 3, 2; 1 + sqrt(2), 2, 2*sqrt(2) - 1]",
            "[1 + sqrt(2), 2, 2*sqrt(2) - 1]",
        ),
    ],
)
def test_exact_regulators(given, X, K):
    (case,) = solved("riccati", **given).cases
    assert same(case.answer["X"], X) and same(case.answer["K"], K) and not case.numeric


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize(("n", "m"), [(2, 1), (3, 2), (4, 2), (5, 3)])
def test_lqr_agrees_with_scipy(n, m, discrete):
    rng = Random(10 * n + discrete)
    A, B, G = (np.array(random_matrix(rng, n, width)) for width in (n, m, n))
    if n == 4:
        A[0] = 0
    Q, R = G.T @ G + np.eye(n, dtype=int), np.eye(m, dtype=int) + 1
    got = answer("riccati", A=A.tolist(), B=B.tolist(), Q=Q.tolist(), R=R.tolist(), discrete=discrete)
    X = (linalg.solve_discrete_are if discrete else linalg.solve_continuous_are)(A, B, Q, R)
    K = np.linalg.solve(R + B.T @ X @ B, B.T @ X @ A) if discrete else np.linalg.solve(R, B.T @ X)
    assert np.allclose(floats(got["X"]), X) and np.allclose(floats(got["K"]), K)
    assert np.allclose(np.poly(floats(got["poles"])), np.poly(A - B @ K))


def test_a_numeric_solution_says_so_and_has_thirty_digits():
    # For a plant in companion form, the first gain is a0 + sqrt(a0^2 + q1) whatever the rest is.
    A = "[0 1 0 0; 0 0 1 0; 0 0 0 1; 1 2 -3 1]"
    (case,) = solved("riccati", A=A, B="[0; 0; 0; 1]", Q="[1 0 0 0; 0 2 0 0; 0 0 1 0; 0 0 0 5]", R=1).cases
    assert case.numeric == {"X", "K", "poles"}
    assert abs(numeric.approximate(case.answer["K"][0, 0] - 1 - sqrt(2))) < 1e-30


def test_repeated_roots_without_a_closed_form():
    A, B = (np.kron(np.eye(2, dtype=int), M) for M in ([[0, 1, 0], [0, 0, 1], [2, -1, 3]], [[0], [0], [1]]))
    Q, R = np.eye(6, dtype=int), np.eye(2, dtype=int)
    (case,) = solved("riccati", A=A.tolist(), B=B.tolist(), Q=Q.tolist(), R=R.tolist()).cases
    assert case.numeric and np.allclose(floats(case.answer["X"]), linalg.solve_continuous_are(A, B, Q, R))


def test_lqr_with_parameters():
    derivation = solved("riccati", A="a", B="b", Q=3, R=1)
    assert same(at(derivation, a=1, b=1)[1]["X"], "3")
    assert same(at(derivation, a=-1, b=0)[1]["X"], "3/2")
    assert not at(derivation, a=1, b=0)[0].solvable and not at(derivation, a=0, b=0)[0].solvable


@pytest.mark.parametrize(
    "given",
    [
        {**DOUBLE_INTEGRATOR, "Q": "[0 0; 0 1]", "R": 1},
        {"A": "[1 0; 0 2]", "B": "[1; 0]", "Q": "[1 0; 0 1]", "R": 1},
        {"A": -1, "B": 1, "Q": 0, "R": 1, "discrete": True},
        {"method": "general", "A": 1, "B": 2, "C": 3, "D": 0, "poles": [-1]},
        {"method": "general", "A": 0, "B": 0, "C": 1, "D": 1, "all_solutions": True},
    ],
)
def test_riccati_without_a_solution(given):
    assert isinstance(answer("riccati", **given), NoSolution)


def test_general_equation():
    assert same(answer("riccati", **GENERAL)["X"], "[1 2; 0 1]")
    assert same(answer("riccati", **GENERAL, poles=[-1, 3])["X"], "[9/4 13/4; 5/2 7/2]")
    solutions = answer("riccati", method="general", A=1, B=1, C=-3, D=1, all_solutions=True)["solutions"]
    assert sorted(int(X[0, 0]) for X in solutions) == [-3, 1]


def test_all_numeric_solutions():
    A, B, C, D = [[0, -1], [-3, -2]], [[2, -1], [-3, -3]], [[-3, 3], [-1, 2]], [[1, -1], [0, 0]]
    solutions = answer("riccati", method="general", A=A, B=B, C=C, D=D, all_solutions=True)["solutions"]
    real = np.isreal(np.linalg.eigvals(np.block([[np.array(B), np.array(D)], [-np.array(C), -np.array(A)]]))).sum()
    assert len(solutions) == real * (real - 1) // 2 + (4 - real) // 2
    assert all(np.allclose(A @ X + X @ B + C + X @ D @ X, 0) for X in map(floats, solutions))


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({**DOUBLE_INTEGRATOR, "Q": "[1 0; 0 1]", "R": 0}, "R must be"),
        ({**DOUBLE_INTEGRATOR, "Q": "[1 2; 2 1]", "R": 1}, "Q must be"),
        ({**GENERAL, "poles": [-1, 7]}, "eigenvalues of H"),
        ({"method": "general", "A": -1, "B": 1, "C": 0, "D": 0, "poles": [1]}, "leaves X open"),
        ({"method": "general", "A": 2, "B": -1, "C": 0, "D": 1}, "choose them"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("riccati", **given)


def test_wrong_answers_are_rejected():
    scalar = {"A": 1, "B": 1, "Q": 3, "R": 1}
    assert rejects("riccati", scalar, X="-1", K="-1", poles="2")
    assert rejects("riccati", scalar, X="3.000000001")
    assert rejects("riccati", scalar, K="2")


@pytest.mark.parametrize(
    ("given", "possible"),
    [
        ({"C": "[2]", "D": "[1]", "all_solutions": True}, {"C": "[0]"}),
        ({"C": "[1]", "D": "[0]"}, {"C": "[0]", "D": "[1]"}),
        ({"C": "[1]", "D": "[0]", "poles": "-1"}, {"poles": "1"}),
    ],
)
def test_no_solution_of_the_general_equation_is_confirmed_only_where_it_is_true(given, possible):
    given = {"A": "[1]", "B": "[1]", "method": "general"} | given
    (case,) = solved("riccati", **given).cases
    assert not case.solvable and case.checks
    easy = solved("riccati", **given | possible).problem
    assert [check.holds for check in easy.task.verify(easy.given(), NoSolution())] == [False]
