import pytest
from hypothesis import given

from symctrl.exact.field import numeric
from symctrl.exact.field.harmonics import folded
from symctrl.notation.write.plain import text
from tests.exact.support import POINT, ball, expressions, repeatable, value


@pytest.mark.parametrize(
    ("expression", "shown"),
    [
        ("cos(a)*cos(b) + sin(a)*sin(b)", "cos(a - b)"),
        ("3*sin(a)*cos(b) + 3*cos(a)*sin(b)", "3*sin(a + b)"),
        ("1 - 2*sin(a)**2", "cos(2*a)"),
        ("sin(a)*cos(b)", "sin(a)*cos(b)"),
    ],
)
def test_angles_are_added_only_where_that_is_shorter(expression, shown):
    assert text(folded(value(expression))) == shown


@repeatable(30)
@given(expressions(["sin(a + b)", "cos(a - b)", "sin(2*a - b)", "cos(2*a)", "cos(b)"], leaves=2))
def test_folding_keeps_the_value(expression):
    found = numeric.approximate(folded(value(expression)), point={value(name).atom: x for name, x in POINT.items()})
    assert complex(found) == pytest.approx(complex(ball(expression)))
