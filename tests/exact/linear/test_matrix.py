import pickle

import numpy as np
import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

from symctrl.exact.field import I, Poly, exp, s, scalar, sqrt
from symctrl.exact.linear import Matrix, block, combination, companion, diag, eye, kron, zeros
from symctrl.exact.linear.matrix import common_denominator
from tests.exact.support import a, b, filling, matrices, repeatable, to_sympy
from tests.support import floats

numbers = st.sampled_from([0, 1, -2, sqrt(2), 1 - sqrt(3), I, exp(-1), 1 / (1 + exp(1))]).map(scalar)
symbols = st.sampled_from([0, 0, 1, -1, 2, a, b, a - b, 1 / a, a / (b + 1)]).map(scalar)
sizes = st.integers(1, 4)


@repeatable(25)
@given(sizes.flatmap(lambda n: matrices(n, n, numbers)))
def test_the_general_algorithms_agree_with_numpy(A):
    assert floats(A.det()) == pytest.approx(np.linalg.det(floats(A)), abs=1e-9)
    assert floats(A.charpoly()) == pytest.approx(np.poly(floats(A)), abs=1e-9)
    assert floats(A * A.T) == pytest.approx(floats(A) @ floats(A).T)


@repeatable(25)
@given(sizes.flatmap(lambda n: matrices(n, n, symbols)))
def test_the_general_algorithms_agree_with_the_rational_ones_once_values_are_filled_in(A):
    fill = filling(a=3, b=-5)
    assert fill(A.det()) == A.map(fill).det()
    assert Poly(map(fill, A.charpoly())) == A.map(fill).charpoly()
    assert not A.charpoly()(A)


@repeatable(25)
@given(matrices(3, 3, symbols) | matrices(2, 2, numbers) | matrices(4))
def test_an_inverse_exists_exactly_if_the_determinant_is_not_zero(A):
    if A.det():
        assert A * A.inv() == eye(A.height)
        assert A**-2 * A**3 == A
    else:
        with pytest.raises(ZeroDivisionError):
            A.inv()


@repeatable(20)
@given(matrices(3, 4, st.integers(-1, 1)))
def test_the_echelon_form_is_sympys_and_a_scale_does_not_change_it(A):
    expected, pivots = to_sympy(A).rref()
    for M in (A, A * sqrt(2), A * a):
        assert (to_sympy(M.rref()[0]), M.rref()[1]) == (expected, list(pivots))


@repeatable(25)
@given(st.lists(st.tuples(symbols | numbers, matrices(2, 3)), min_size=1, max_size=4))
def test_a_combination_is_the_sum_of_multiples(parts):
    assert combination(*zip(*parts, strict=True)) == sum((M * weight for weight, M in parts), zeros(2, 3))


@repeatable(15)
@given(matrices(2, 3), matrices(2, 2))
def test_matrices_are_put_together_as_numpy_does(A, B):
    assume(A and B)
    assert (floats(kron(A, B)) == np.kron(floats(A), floats(B))).all()
    assert diag(A, B) == block([[A, zeros(2, 2)], [zeros(2, 3), B]])
    assert diag(A, B)[2:, 3:] == B


def test_a_companion_matrix_has_its_polynomial():
    p = Poly.of(s**3 + a * s + b)
    assert companion(p).charpoly() == p
    assert sympy.Matrix.companion(sympy.Poly(to_sympy(p), sympy.Symbol("s"))) == to_sympy(companion(p)).T


def test_matrices_without_entries_keep_their_shapes():
    assert zeros(2, 0) * zeros(0, 3) == zeros(2, 3)
    assert zeros(0, 3).T.shape == (3, 0)
    assert zeros(0, 3) != zeros(0, 2)
    assert (zeros(0, 0).det(), zeros(0, 0).charpoly()) == (1, Poly([1]))


@pytest.mark.parametrize("work", [lambda: eye(2) + eye(3), lambda: zeros(2, 3) * zeros(2, 3)])
def test_shapes_must_agree(work):
    with pytest.raises(ValueError, match="shapes"):
        work()


@pytest.mark.parametrize("A", [eye(2) * eye(2), Matrix([[a, sqrt(2)]]), zeros(0, 2)])
def test_a_matrix_survives_pickling(A):
    copy = pickle.loads(pickle.dumps(A))
    assert (copy, hash(copy)) == (A, hash(A))


def test_the_common_denominator_is_the_least():
    assert common_denominator([1 / (2 * a * b), 1 / a**2, scalar(1) / 3]) == a**2 * b
