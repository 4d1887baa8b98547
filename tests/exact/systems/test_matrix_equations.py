import random

import pytest
from scipy.linalg import solve_continuous_lyapunov, solve_discrete_lyapunov

from symctrl.exact.linear import Matrix, diag, eye
from symctrl.exact.signals import transition
from symctrl.exact.systems.matrix_equations import mode_by_mode, solve_lyapunov, solve_sylvester
from tests.exact.support import a, cases, result_at
from tests.support import floats


def small(rng, height, width):
    return Matrix.build(height, width, lambda i, j: rng.randint(-1, 1))


def test_a_solvable_sylvester_equation_is_solved():
    rng = random.Random(2)
    for _ in range(60):
        n, m = rng.randint(1, 4), rng.randint(1, 3)
        A, B, X = small(rng, n, n), small(rng, m, m), small(rng, n, m)
        found = solve_sylvester(A, B, A * X + X * B)
        assert A * found + found * B == A * X + X * B


@pytest.mark.parametrize("discrete", [False, True])
def test_a_solvable_lyapunov_equation_has_a_symmetric_solution(discrete):
    def left(A, P):
        return A.T * P * A - P if discrete else A.T * P + P * A

    rng = random.Random(3)
    for _ in range(60):
        n = rng.randint(1, 4)
        A, X = small(rng, n, n), small(rng, n, n)
        P = solve_lyapunov(A, -left(A, X + X.T), discrete)
        assert P == P.T and left(A, P) == left(A, X + X.T)


def test_equations_without_a_solution():
    assert solve_sylvester(diag(1), diag(-1), diag(1)) is None
    assert solve_lyapunov(Matrix([[0, 1], [-1, 0]]), eye(2)) is None
    assert solve_lyapunov(diag(1, 2), eye(2), discrete=True) is None


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("rows", [[[-1, 1], [0, -1]], [[0, 1], [-2, -2]], [[0, 1, 0], [0, 0, 1], [-1, -2, -3]]])
def test_a_gramian_by_modes_and_by_its_equation_is_scipys(rows, discrete):
    A, Q = Matrix(rows) / 4, diag(*range(len(rows)))
    W = mode_by_mode(A, Q * transition(A.T, discrete))
    oracle, side = (solve_discrete_lyapunov, 1) if discrete else (solve_continuous_lyapunov, -1)
    assert solve_lyapunov(A.T, Q, discrete) == W
    assert floats(W) == pytest.approx(oracle(floats(A), side * floats(Q)))


def test_the_case_is_split_where_eigenvalues_clash():
    found = cases(lambda here: solve_sylvester(diag(here(a)), diag(2), diag(1)))
    assert [result_at(found, a=x) for x in (0, -2)] == [diag(1 / (a + 2)), None]
