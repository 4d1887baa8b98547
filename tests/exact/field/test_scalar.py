import pickle
import random
from fractions import Fraction

import mpmath
import pytest

from symctrl.exact import ONE, PI, I, Poly, cos, derivative, exp, log, parameter, roots, s, sin, sqrt, substitute
from symctrl.exact.field import numeric
from symctrl.exact.field.decide import Undecided
from symctrl.exact.field.functions import argument, atan, power

a, b = parameter("a"), parameter("b")


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (lambda: sqrt(2) * sqrt(3), lambda: sqrt(6)),
        (lambda: sqrt(3 + 2 * sqrt(2)), lambda: 1 + sqrt(2)),
        (lambda: 1 / (1 + sqrt(2)), lambda: sqrt(2) - 1),
        (lambda: exp(-ONE) ** 2, lambda: exp(-2 * ONE)),
        (lambda: exp(a / 2) * exp(a / 3), lambda: exp(5 * a / 6)),
        (lambda: sin(a) ** 2 + cos(a) ** 2, lambda: ONE),
        (lambda: sin(2 * a), lambda: 2 * sin(a) * cos(a)),
        (lambda: cos(a + b), lambda: cos(a) * cos(b) - sin(a) * sin(b)),
        (lambda: exp(I * PI / 3), lambda: (1 + I * sqrt(3)) / 2),
        (lambda: exp(2 * log(ONE * 3)), lambda: ONE * 9),
        (lambda: power(ONE * 8, Fraction(1, 3)), lambda: ONE * 2),
        (lambda: atan(sqrt(3)), lambda: PI / 3),
        (lambda: argument(-1 - I), lambda: -3 * PI / 4),
        (lambda: (a**2 - b**2) / (a - b), lambda: a + b),
        (lambda: derivative(exp(a * b) * sin(a), a), lambda: exp(a * b) * (b * sin(a) + cos(a))),
        (lambda: substitute(sin(a) * exp(b), {a.atom: PI / 6, b.atom: ONE * 0}), lambda: ONE / 2),
        (lambda: sum(roots(Poly.of(s**3 + s**2 + 2 * s + 5))), lambda: -ONE),
    ],
)
def test_equal_values_are_recognised(left, right):
    assert left() == right()
    assert left() != right() + Fraction(1, 10**40)


def test_arithmetic_agrees_with_mpmath():
    rng = random.Random(1)
    with mpmath.workdps(40):
        seeds = [(sqrt(2), mpmath.sqrt(2)), (sqrt(6), mpmath.sqrt(6)), (I, mpmath.mpc(0, 1)), (PI, +mpmath.pi)]
        seeds += [(exp(ONE / 2), mpmath.exp(0.5)), (cos(ONE), mpmath.cos(1)), (sin(ONE * 2), mpmath.sin(2))]
        for _ in range(30):
            (x, u), (y, v), (z, w) = rng.sample(seeds, 3)
            n = rng.randint(1, 4)
            assert abs(numeric.approximate((x * y - n) / (z + n) ** 2, 30) - (u * v - n) / (w + n) ** 2) < 1e-25


def test_a_value_survives_pickling():
    value = (sqrt(2) * a + exp(-b)) / (s**2 + cos(a))
    assert pickle.loads(pickle.dumps(value)) == value


def test_an_open_sign_is_not_guessed_outside_a_solution():
    with pytest.raises(Undecided):
        sqrt(a)
