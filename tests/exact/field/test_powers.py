import pytest

from symctrl.exact import ONE, parameter, sqrt, variable
from symctrl.exact.field.functions import power
from symctrl.exact.field.powers import held, in_decimals, powers_cancel, real_power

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
