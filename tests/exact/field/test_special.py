from fractions import Fraction

import mpmath
import pytest

from symctrl.errors import Unsupported
from symctrl.exact.field import ONE, PI, ZERO, exp, scalar, sqrt
from symctrl.exact.field.special import erf, gamma, hyper
from tests.exact.support import a, filling
from tests.support import floats


@pytest.mark.parametrize("x", [Fraction(n, 6) for n in (-15, -8, 1, 3, 6, 20, 30)])
def test_gamma_is_mpmaths_and_obeys_its_recursion_exactly(x):
    assert floats(gamma(scalar(x))) == pytest.approx(float(mpmath.gamma(float(x))))
    assert gamma(scalar(x) + 1) == x * gamma(scalar(x))


def test_gamma_at_a_pole_and_far_out():
    with pytest.raises(ZeroDivisionError):
        gamma(scalar(-2))
    with pytest.raises(Unsupported, match="limit"):
        gamma(scalar(5000))


def test_filling_in_evaluates_special_functions():
    assert filling(a=Fraction(1, 2))(gamma(a)) == sqrt(PI)
    assert filling(a=0)(erf(a) + hyper([ONE], [3 * ONE], a)) == 1
    assert filling(a=3)(hyper([a], [3 * ONE], ONE)) == exp(1)


def test_a_hypergeometric_function_loses_the_parameters_that_cancel():
    x = hyper([ONE, ONE / 3], [ONE / 3, ONE / 2, 2 * ONE], -ONE)
    assert x.atom.name == "hyp1f2"
    assert floats(x) == pytest.approx(float(mpmath.hyper([1], [0.5, 2], -1)))
    assert erf(ZERO) == 0
