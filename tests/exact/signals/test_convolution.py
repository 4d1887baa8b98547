from itertools import combinations_with_replacement

import pytest

from symctrl.exact.field import ONE, exp, s, z
from symctrl.exact.signals import Signal, convolve, integral, transform
from symctrl.exact.signals.transforms import inverse_laplace, inverse_z
from tests.exact.support import a, cases, result_at

TABLE = [1 / (s**2 + 1), 1 / (s + 2) ** 2, exp(-s) / s, s + 1 / (s + 2)]
Z_TABLE = [z / (z - 1) ** 2, z / (2 * z + 1), z / (z**2 + 1), 1 / z]


@pytest.mark.parametrize(("F", "G"), [*combinations_with_replacement(TABLE, 2), (1 / (s**3 + s + 1), 1 / s)])
def test_convolution_multiplies_transforms(F, G):
    assert transform(convolve(inverse_laplace(F), inverse_laplace(G))) == F * G


@pytest.mark.parametrize(("F", "G"), list(combinations_with_replacement(Z_TABLE, 2)))
def test_the_convolution_of_sequences_is_the_sum_that_defines_it(F, G):
    f, g = inverse_z(F), inverse_z(G)
    found = convolve(f, g)
    assert all(found.at(k) == sum(f.at(k - j) * g.at(j) for j in range(k + 1)) for k in range(6))


@pytest.mark.parametrize("F", TABLE[:3])
def test_an_integral_starts_at_zero_and_has_the_signal_for_its_derivative(F):
    f = inverse_laplace(F)
    assert (integral(f).at(0), integral(f).derivative()) == (0, f)


def test_resonance_is_a_case_of_its_own():
    found = cases(lambda here: convolve(Signal.exponential(here(a)), Signal.exponential(-ONE)))
    assert result_at(found, a=-1) == Signal.exponential(-ONE, power=1)
    assert result_at(found, a=0) == (Signal.exponential(a) - Signal.exponential(-ONE)) / (a + 1)
