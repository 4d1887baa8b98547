import pytest

from symctrl.exact.field import ONE, exp, s, z
from symctrl.exact.linear import Matrix, diag, polymatrix, zeros
from tests.exact.support import a

M = Matrix([[s**2 + 1, 2, 0], [3 * s, a, 0]])


def test_degrees_and_coefficients():
    assert (polymatrix.degree(M, s), polymatrix.column_degrees(M, s)) == (2, [2, 0, -1])
    assert polymatrix.leading_matrix(M, s) == Matrix([[1, 2, 0], [0, a, 0]])
    assert sum((polymatrix.coefficient(M, j, s) * s**j for j in range(3)), zeros(2, 3)) == M
    assert polymatrix.value_at(M, -ONE, s) == Matrix([[2, 2, 0], [-3, a, 0]])


@pytest.mark.parametrize(
    ("test", "passing", "failing"),
    [
        (polymatrix.is_rational, [diag(a / s)], [diag(exp(s)), diag(z)]),
        (polymatrix.is_polynomial, [M, diag(s / a)], [diag(1 / s)]),
        (polymatrix.is_column_reduced, [Matrix([[s**2, 1], [s, 1]])], [Matrix([[s**2, s], [s, 2]]), diag(1 / s)]),
        (
            polymatrix.is_smith_mcmillan,
            [diag(1, s, 0), diag(1 / s**2, (s + 1) / s)],
            [diag(s, 1), diag(0, 1), diag(2 * s), diag(1 / s, 1 / s**2), Matrix([[1, 1]])],
        ),
        (
            polymatrix.is_row_hermite,
            [Matrix([[s, s], [0, s**2], [0, 0]]), Matrix([[0, 1, s]])],
            [Matrix([[1, s], [0, s]]), Matrix([[0, 1], [1, 0]]), Matrix([[0], [1]]), diag(2 * s)],
        ),
    ],
)
def test_a_form_is_told_from_its_near_misses(test, passing, failing):
    assert all(test(X, s) for X in passing)
    assert not any(test(X, s) for X in failing)


def test_a_unimodular_matrix_has_a_constant_determinant_and_the_right_size():
    U = Matrix([[s, s**2 + 2], [1, s]])
    assert polymatrix.is_unimodular(U, 2, s)
    assert not any(polymatrix.is_unimodular(X, 2, s) for X in (diag(s, 1), diag(s, 1 / s), diag(1, 0), diag(U, 1)))
