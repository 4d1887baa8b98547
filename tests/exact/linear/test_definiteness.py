import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from symctrl.exact.linear import Matrix, diag
from symctrl.exact.linear.definiteness import WORDS, all_positive, definiteness, has_definiteness
from tests.exact.support import a, cases, matrices, repeatable, result_at
from tests.support import floats

BY_SIGNS = {
    (1,): "positive-definite",
    (0, 1): "positive-semidefinite",
    (-1,): "negative-definite",
    (-1, 0): "negative-semidefinite",
    (0,): "zero",
}


@repeatable(60)
@given(matrices(3), st.tuples(*[st.integers(-1, 1)] * 3))
def test_both_tests_agree_with_numpys_eigenvalues(T, signs):
    P = T.T * diag(*signs) * T
    found = np.sign(np.linalg.eigvalsh(floats(P)).round(9))
    expected = BY_SIGNS.get(tuple(sorted(set(found))), "indefinite")
    assert definiteness(P) == expected
    assert [word for word in WORDS if has_definiteness(P, word)] == [expected]


def test_a_parameter_moves_a_matrix_through_the_kinds():
    found = cases(lambda here: definiteness(Matrix([[a, 1], [1, a]]).map(here)))
    assert [result_at(found, a=x) for x in range(-2, 3)] == [
        "negative-definite",
        "negative-semidefinite",
        "indefinite",
        "positive-semidefinite",
        "positive-definite",
    ]


def test_nothing_is_asked_once_a_value_is_plainly_not_positive():
    assert not all_positive([a, -(a**2)])
