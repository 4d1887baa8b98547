import random

import pytest

from symctrl.exact import Matrix, diag, eye
from symctrl.exact.systems.matrix_equations import solve_lyapunov, solve_sylvester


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
