import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm

from symctrl.exact.field import ONE, Poly, exp, s, sqrt, z
from symctrl.exact.linear import Matrix, eye
from symctrl.exact.signals import transfer_matrix, transform, transition
from symctrl.exact.signals.transforms import by_delay, common_fraction, inverse_laplace, inverse_z, resolvent
from tests.exact.support import a, cases, matrices, polynomials, repeatable, result_at
from tests.support import floats

TRANSFORMS = [
    (1 / (s * (s**2 + 2 * s + 5) ** 2), lambda p: 1 / (p * (p**2 + 2 * p + 5) ** 2)),
    ((s + 1) / (s**3 + s + 3) ** 2, lambda p: (p + 1) / (p**3 + p + 3) ** 2),
    (1 / (s**4 + 1), lambda p: 1 / (p**4 + 1)),
    (s / (2 * s**2 - 3), lambda p: p / (2 * p**2 - 3)),
]
denominators = st.builds(lambda p, q: p * q**2, polynomials(3), polynomials(1))
squares = st.integers(1, 3).flatmap(matrices)


@pytest.mark.parametrize(("F", "numeric"), TRANSFORMS)
def test_inverse_laplace_agrees_with_talbots_method(F, numeric):
    f = inverse_laplace(F)
    assert transform(f) == F
    assert floats(f.at(ONE / 2)) == pytest.approx(float(mpmath.invertlaplace(numeric, 0.5, method="talbot")))


@repeatable(25)
@given(polynomials(3), denominators)
def test_any_rational_function_transforms_back(top, bottom):
    F = top.value / bottom.value
    assert transform(inverse_laplace(F)) == F


@repeatable(25)
@given(polynomials(3), denominators)
def test_a_sequence_is_the_long_division_of_its_transform(top, bottom):
    top %= bottom
    f = inverse_z(top(z) / bottom(z))
    quotient = top * Poly([0, 1]) ** 6 // bottom
    assert [f.at(k) for k in range(7)] == [quotient[6 - k] for k in range(7)]
    assert transform(f) == top(z) / bottom(z)


def test_a_delay_and_an_impulse_transform_back():
    F = s + exp(-2 * s) / (s + 1)
    f = inverse_laplace(F)
    assert transform(f) == F
    assert (f.at(1), f.at(2), f.at(3)) == (0, 1, exp(-ONE))


def test_a_sequence_obeys_its_recursion_from_the_start():
    f = inverse_z(1 / (z * (z**2 - z - 1)))
    assert [f.at(k) for k in range(9)] == [0, 0, 0, 1, 1, 2, 3, 5, 8]


@pytest.mark.parametrize("F", [1 / (1 - exp(-s)), exp(-(s**2)), sqrt(s)])
def test_other_functions_are_refused(F):
    assert by_delay(F) is None
    with pytest.raises(ValueError, match="not rational"):
        inverse_laplace(F)


@repeatable(20)
@given(squares)
def test_the_transition_matrix_is_scipys_exponential_or_the_power(A):
    f, g = transition(A), transition(A, discrete=True)
    assert f.derivative() == A * f
    assert floats(f.at(ONE / 2)) == pytest.approx(expm(floats(A) / 2), abs=1e-9)
    assert [g.at(k) for k in range(5)] == A.powers(5)


@repeatable(20)
@given(matrices(3), matrices(3, 2), matrices(1, 3))
def test_the_resolvent_and_the_transfer_matrix_are_what_an_inverse_gives(A, B, C):
    assert resolvent(A) == (s * eye(3) - A).inv()
    assert transfer_matrix(A, B, C, C * B, z) == C * (z * eye(3) - A).inv() * B + C * B


def test_a_matrix_is_brought_over_its_least_common_denominator():
    top, bottom = common_fraction(Matrix([[1 / (2 * s + 2), s / (s**2 - 1)]]))
    assert bottom == Poly.of(s**2 - 1)
    assert np.array_equal([floats(M) for M in top], [[[-0.5, 0]], [[0.5, 1]]])


def test_an_oscillator_has_a_case_for_each_sign_of_its_stiffness():
    found = cases(lambda here: [mode.part + 2 * mode.power for mode in inverse_laplace(here(1 / (s**2 + a))).modes])
    assert [result_at(found, a=x) for x in (-1, 0, 1)] == [[0, 0], [2], [1]]
