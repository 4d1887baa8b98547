import mpmath
import pytest

from symctrl.exact import ONE, Signal, convolve, exp, s, transform, z
from symctrl.exact.signals.transforms import inverse_laplace, inverse_z
from tests.support import floats

TRANSFORMS = [
    (1 / (s * (s**2 + 2 * s + 5) ** 2), lambda p: 1 / (p * (p**2 + 2 * p + 5) ** 2)),
    ((s + 1) / (s**3 + s + 3) ** 2, lambda p: (p + 1) / (p**3 + p + 3) ** 2),
    (1 / (s**4 + 1), lambda p: 1 / (p**4 + 1)),
    (s / (2 * s**2 - 3), lambda p: p / (2 * p**2 - 3)),
]


@pytest.mark.parametrize(("F", "numeric"), TRANSFORMS)
def test_inverse_laplace_agrees_with_talbots_method(F, numeric):
    f = inverse_laplace(F)
    assert transform(f) == F
    assert floats(f.at(ONE / 2)) == pytest.approx(float(mpmath.invertlaplace(numeric, 0.5, method="talbot")))


def test_a_delay_and_an_impulse_transform_back():
    F = s + exp(-2 * s) / (s + 1)
    f = inverse_laplace(F)
    assert transform(f) == F
    assert (f.at(1), f.at(2), f.at(3)) == (0, 1, exp(-ONE))


def test_a_sequence_obeys_its_recursion_from_the_start():
    f = inverse_z(1 / (z * (z**2 - z - 1)))
    assert [f.at(k) for k in range(9)] == [0, 0, 0, 1, 1, 2, 3, 5, 8]


@pytest.mark.parametrize(("F", "G"), [(1 / (s**2 + 1), 1 / (s**2 + 1)), (1 / (s + 2) ** 2, exp(-s) / s)])
def test_convolution_multiplies_transforms(F, G):
    assert transform(convolve(inverse_laplace(F), inverse_laplace(G))) == F * G


def test_the_product_of_oscillations_has_one_normal_form():
    sine, cosine = inverse_laplace(1 / (s**2 + 1)), inverse_laplace(s / (s**2 + 1))
    assert sine * sine + cosine * cosine == Signal.constant(1)
    assert sine.derivative() == cosine
