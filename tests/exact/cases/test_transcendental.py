import pytest

from symctrl.exact.cases.transcendental import circle_signs, circle_zeros, logarithmic
from symctrl.exact.field import ONE, cos, exp, log, sin
from tests.exact.support import a, b


@pytest.mark.parametrize(
    ("f", "plainer"),
    [
        (exp(a) - 1, a),
        (3 - exp(2 * a), log(3 * ONE) - 2 * a),
        (exp(a) - exp(b + 1), a - b - 1),
        (exp(a) + 1, None),
        (exp(a) - a, None),
        (exp(1) - 2, None),
    ],
)
def test_a_difference_of_exponentials_has_the_sign_of_that_of_their_logarithms(f, plainer):
    assert logarithmic(f) == plainer


@pytest.mark.parametrize(
    ("f", "signs", "count"),
    [
        (sin(a), {-1, 0, 1}, 2),
        (1 + cos(a), {0, 1}, 1),
        (sin(a) - 1, {-1, 0}, 1),
        (sin(a) + cos(a) - ONE * 3 / 2, {-1}, 0),
        (4 * sin(a) * cos(a) - 1, {-1, 0, 1}, 4),
    ],
)
def test_signs_and_zeros_round_the_circle(f, signs, count):
    zeros = circle_zeros(f)
    assert (circle_signs(f), len(zeros)) == (signs, count)
    assert all(not f.replace(point) and sum(x**2 for x in point.values()) == 1 for point in zeros)


@pytest.mark.parametrize("f", [sin(a) + a, sin(a) + sin(b) + 3])
def test_of_more_than_one_angle_nothing_is_claimed(f):
    assert (circle_zeros(f), circle_signs(f)) == (None, {-1, 0, 1})
