from fractions import Fraction

import pytest

from symctrl.exact.field import ONE, PI, cos, exp, parameter, sin, sqrt, variable
from symctrl.exact.field.functions import power
from symctrl.exact.field.powers import (
    Magnitude,
    held,
    in_decimals,
    merged_roots,
    powers_cancel,
    real_power,
    sum_of,
    terms_in,
)
from tests.support import floats

t, q = variable("t"), parameter("q")
ROOT = power(ONE * 10, ONE / 3)


@pytest.mark.parametrize(
    ("first", "second", "equal"),
    [
        (sqrt(t) ** 3, t * sqrt(t), True),
        (sqrt(2 * t), sqrt(2) * power(t, ONE / 4) ** 2, True),
        (real_power(t, 1 - q), t / power(t, q), True),
        (held(1 / held(t + ROOT) + 1) * (t + ROOT), t + ROOT + 1, True),
        (sqrt(t**2), t, False),
        (sqrt(-t), sqrt(t), False),
        (held(t + ROOT), t + ROOT**2, False),
    ],
)
def test_the_laws_of_exponents(first, second, equal):
    assert powers_cancel((first - second).numerator) == equal


def test_decimals_have_one_form():
    assert not any((in_decimals(t**2 / sqrt(t)) - in_decimals(power(t, ONE * 3 / 2))).terms())
    assert in_decimals(1 / held(t + ROOT)).atoms == t.atoms


@pytest.mark.parametrize("x", [ONE * 12 / 35, sqrt(2) * ROOT, PI**2 / 8, sqrt(2) - 1, ONE * 1009 * 4])
@pytest.mark.parametrize("exponent", [Fraction(1), Fraction(-2, 3), Fraction(5, 121)])
def test_a_magnitude_has_the_value_of_its_power(x, exponent):
    assert floats((Magnitude.of(x) ** exponent).value) == pytest.approx(floats(x) ** float(exponent))


def test_roots_of_numbers_are_merged_into_one():
    assert merged_roots(sqrt(10) * ROOT).fingerprint == (Magnitude.of(ONE * 10) ** Fraction(5, 6)).value.fingerprint
    assert merged_roots(power(ONE * 2, ONE / 3) * power(ONE * 4, ONE / 3)).is_rational


@pytest.mark.parametrize("x", [t**2 * exp(-t) + 3, sin(2 * t) / t, sqrt(t) * cos(t) ** 2, real_power(t, q) * t])
def test_a_function_is_the_sum_of_its_terms(x):
    assert sum_of(terms_in(x, t), t) == x


@pytest.mark.parametrize("x", [1 / (t + 1), sqrt(t + 1), exp(t**2)])
def test_other_functions_have_no_such_terms(x):
    with pytest.raises(ValueError, match="power"):
        terms_in(x, t)
