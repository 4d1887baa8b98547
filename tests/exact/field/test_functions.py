from fractions import Fraction

import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

from symctrl.errors import Unsupported
from symctrl.exact.field import (
    ONE,
    PI,
    ZERO,
    I,
    conjugate,
    cos,
    derivative,
    exp,
    im,
    is_real,
    log,
    numeric,
    re,
    s,
    sin,
    sqrt,
)
from symctrl.exact.field.decide import Undecided
from symctrl.exact.field.functions import absolute, argument, either_sqrt, looks_negative, power, substitute
from tests.exact.support import (
    CONSTANTS,
    a,
    b,
    ball,
    cases,
    expressions,
    families,
    filling,
    repeatable,
    result_at,
    to_sympy,
    value,
)

angles = expressions(["a", "b", "a*b", "pi", "pi/3", "sqrt(2)"], leaves=2)
MOVING = ["a", "exp(-a/2)", "sin(a)", "cos(2*a)", "sqrt(a**2 + 1)", "log(a**2 + 2)", "atan(a)", "exp(a*b)"]


def decimal(x):
    return pytest.approx(complex(numeric.approximate(x)), abs=1e-12)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("sqrt(2)*sqrt(3)", "sqrt(6)"),
        ("sqrt(3 + 2*sqrt(2))", "1 + sqrt(2)"),
        ("sqrt(3 - 2*sqrt(2))", "sqrt(2) - 1"),
        ("sqrt(3 - 4*I)", "2 - I"),
        ("sqrt(4*exp(a))", "2*exp(a/2)"),
        ("1/(1 + sqrt(2))", "sqrt(2) - 1"),
        ("cbrt(8)", "2"),
        ("cbrt(16/27)", "2*cbrt(2)/3"),
        ("exp(-1)**2", "exp(-2)"),
        ("exp(a/2)*exp(a/3)", "exp(5*a/6)"),
        ("exp(I*pi/3)", "(1 + I*sqrt(3))/2"),
        ("exp(2*log(3))", "9"),
        ("log(12/5)", "2*log(2) + log(3) - log(5)"),
        ("log(sqrt(2)*exp(a))", "a + log(2)/2"),
        ("sin(a)**2 + cos(a)**2", "1"),
        ("sin(2*a)", "2*sin(a)*cos(a)"),
        ("cos(a + b)", "cos(a)*cos(b) - sin(a)*sin(b)"),
        ("cos(I)", "(exp(1) + exp(-1))/2"),
        ("cos(atan(2))", "1/sqrt(5)"),
        ("atan(sqrt(3))", "pi/3"),
        ("atan(sin(2)/cos(2))", "2 - pi"),
        ("(a**2 - b**2)/(a - b)", "a + b"),
        ("r0 + r1 + r2", "0"),
    ],
)
def test_equal_values_are_recognised(left, right):
    assert ball(f"{left} - ({right})").contains(0)
    assert value(left) == value(right)
    assert value(left) != value(right) + Fraction(1, 10**40)


@repeatable(30)
@given(angles, angles)
def test_the_addition_theorems(first, second):
    x, y = value(first), value(second)
    assert exp(x + y) == exp(x) * exp(y)
    assert sin(x - y) == sin(x) * cos(y) - cos(x) * sin(y)
    assert exp(I * x) == cos(x) + I * sin(x)


@pytest.mark.parametrize("parts", [5, 7, 10, 12])
def test_the_circle_is_divided_rightly(parts):
    for n in range(-parts, 2 * parts + 1):
        assert complex(ball(f"exp(I*pi*{n}/{parts})")) == decimal(exp(I * PI * n / parts))


@repeatable(40)
@given(expressions(["sqrt(2)", "sqrt(3)", "I"], leaves=3))
def test_a_square_root_is_the_principal_one(expression):
    x = value(expression)
    root = sqrt(x)
    assert root**2 == x
    assert numeric.sign_at(re(root)) > 0 or (not re(root) and numeric.sign_at(im(root)) >= 0)


def test_the_root_of_a_square_asks_for_its_sign():
    found = cases(lambda here: sqrt(here(a - 1) ** 2))
    assert [result_at(found, a=x) for x in (3, 1, 0)] == [a - 1, 0, 1 - a]
    assert either_sqrt((a - 1) ** 2) in (a - 1, 1 - a)


def test_an_open_sign_is_not_guessed_outside_a_solution():
    with pytest.raises(Undecided):
        sqrt(a)


@pytest.mark.parametrize("work", [lambda: log(-ONE), lambda: log(ZERO), lambda: power(-ONE, Fraction(1, 3))])
def test_a_function_with_no_one_real_value_is_refused(work):
    with pytest.raises(Unsupported):
        work()


@repeatable(50)
@given(families(1, CONSTANTS))
def test_the_parts_of_a_complex_number_are_those_of_its_ball(family):
    x, true = value(*family), ball(*family)
    assert complex(true.conjugate()) == decimal(conjugate(x))
    assert (float(true.real), float(true.imag)) == (decimal(re(x)), decimal(im(x)))
    assert is_real(x) == true.imag.contains(0)


@pytest.mark.parametrize("eighths", range(-3, 5))
def test_size_and_angle_go_round_the_circle(eighths):
    x = 3 * exp(I * PI * eighths / 4)
    assert (absolute(x), argument(x)) == (3, PI * eighths / 4)


@repeatable(15)
@given(expressions(MOVING, leaves=3))
def test_derivatives_are_sympys(expression):
    x, y = sympy.symbols("a b")
    point = {x: sympy.Rational(2, 7), y: 3}
    expected = sympy.sympify(expression).diff(x).evalf(30, subs=point)
    assert complex(expected) == pytest.approx(complex(to_sympy(derivative(value(expression), a)).evalf(30, subs=point)))


@repeatable(40)
@given(expressions([*MOVING[:-2], "b"], leaves=3), st.sampled_from(["2", "-1/3", "b", "sqrt(3)"]))
def test_filling_in_afterwards_is_filling_in_before(expression, filled):
    before = expression.replace("a", f"({filled})")
    assume(ball(before).is_finite())
    assert substitute(value(expression), {a.atom: value(filled)}) == value(before)


def test_filling_in_reaches_functions_of_a_variable_and_meets_poles():
    assert substitute(sin(a) * exp(b), {a.atom: PI / 6, b.atom: ZERO}) == ONE / 2
    assert substitute(sqrt(s) + absolute(s - 6) + power(s, Fraction(3, 2)), {s.atom: 4 * ONE}) == 12
    with pytest.raises(ZeroDivisionError):
        filling(a=0)(1 / (exp(a) - 1))


@repeatable(30)
@given(expressions(["a", "b", "sqrt(2)", "pi"]).map(value).filter(bool))
def test_just_one_of_a_value_and_its_negative_looks_negative(x):
    assert looks_negative(x) != looks_negative(-x)
