"""The zero and sign tests against Arb, which evaluates the same expression without the kernel."""

from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import combinations

import flint
import mpmath
import pytest
from hypothesis import assume, example, given
from hypothesis import strategies as st

from symctrl.errors import Unsupported
from symctrl.exact.field import ONE, I, Poly, numeric, s, sign, sqrt
from tests.exact.support import (
    ATOMS,
    BITS,
    CONSTANTS,
    KINDS,
    POINT,
    REAL_CONSTANTS,
    a,
    ball,
    families,
    polynomials,
    repeatable,
    truncated,
    value,
)

AT_POINT = {value(name).atom: x for name, x in POINT.items()}
#: Zeros whose normal form is not zero.
HIDDEN_ZEROS = [
    "sqrt(2 + sqrt(2))*sqrt(2 - sqrt(2)) - sqrt(2)",
    "sqrt(2 + sqrt(2)) + sqrt(2 - sqrt(2)) - sqrt(4 + 2*sqrt(2))",
    "sqrt(5 + 2*sqrt(6))*cbrt(2)**2 - (sqrt(2) + sqrt(3))*cbrt(4)",
    "cbrt(2)*cbrt(3) - cbrt(6)",
    "u0 + u1 + u2",
    "u2**2 - 2 - u1",
    "r0*r1*r2 + 1",
]
hidden_zeros = st.sampled_from(HIDDEN_ZEROS)
places = st.sampled_from([5, 24, 26, 49, 60, 120, 240])


def certain_sign(expression):
    """The sign that Arb proves. A ball around zero is below 10^-270 in size, and is taken for zero."""
    x = ball(expression).real
    assert x.rad() < 1e-270
    return int(x > 0) - int(x < 0)


def as_ball(x):
    parts = map(numeric.to_fraction, (x.real, x.imag))
    return flint.acb(*(flint.fmpq(part.numerator, part.denominator) for part in parts))


@repeatable(150)
@given(families(3))
def test_a_value_is_zero_exactly_if_its_ball_holds_zero(family):
    expression = "({}) * ({}) - ({})".format(*family)
    assert bool(value(expression)) != ball(expression).contains(0)


@repeatable(100)
@given(families(2, REAL_CONSTANTS))
def test_the_sign_is_that_of_the_ball(family):
    expression = "({}) - ({})".format(*family)
    assert sign(value(expression)) == certain_sign(expression)


@repeatable(120)
@given(families(1, REAL_CONSTANTS, leaves=4), places, st.sampled_from([0, 1]))
def test_the_sign_of_what_is_left_after_many_digits(family, digits, up):
    (x,) = family
    expression = f"({x}) - {truncated(x, digits)} - {up}/10**{digits}"
    assert sign(value(expression)) == certain_sign(expression)
    assert bool(value(expression)) == bool(certain_sign(expression))


@repeatable(40)
@given(st.sampled_from(["sqrt", "cbrt", "log", "atan"]), st.sampled_from(REAL_CONSTANTS), st.sampled_from([30, 60]))
@example("sqrt", "sqrt(2)", 60)
def test_the_sign_where_the_argument_of_a_function_cancels(function, x, digits):
    inner = f"{function}({x} - {truncated(x, digits)})"
    below = f"{inner} - {truncated(inner, 100)}"
    for expression in (below, f"{below} - 1/10**100"):
        assert sign(value(expression)) == certain_sign(expression)


@pytest.mark.parametrize("zero", HIDDEN_ZEROS)
def test_a_hidden_zero_is_proved(zero):
    assert ball(zero).contains(0)
    assert not value(zero).is_null
    assert numeric.vanishes(value(zero))


@repeatable(40)
@given(hidden_zeros, st.sampled_from(["1", "sqrt(3)", "a", "s**2 + b", "1/(a + 1)", "I"]), places)
def test_a_multiple_of_a_hidden_zero_is_zero_and_its_neighbours_are_not(zero, scale, digits):
    assert not value(f"({zero}) * ({scale})")
    assert value(f"({zero} + 1/10**{digits}) * ({scale})")


@repeatable(30)
@given(st.sampled_from(HIDDEN_ZEROS[:-1]), places, st.sampled_from([-1, 0, 1]))
def test_the_sign_beside_a_hidden_zero(zero, digits, side):
    expression = f"{zero} + {side}/10**{digits}"
    assert sign(value(expression)) == certain_sign(expression) == side


def test_a_famous_near_miss_is_no_whole_number():
    expression = "exp(pi*sqrt(163)) - 262537412640768744"
    assert sign(value(expression)) == certain_sign(expression) == -1


@pytest.mark.parametrize("zero", ["4*atan(1/5) - atan(1/239) - pi/4", "log(1 + sqrt(2)) + log(sqrt(2) - 1)"])
def test_a_zero_that_cannot_be_proved_is_refused_and_not_guessed(zero):
    assert ball(zero).contains(0)
    with pytest.raises(Unsupported, match="cannot be proved"):
        bool(value(zero))


@repeatable(100)
@given(families(1, ATOMS, leaves=5), st.sampled_from([15, 30, 80]))
def test_decimals_are_right_to_the_digits_that_were_asked_for(family, digits):
    (expression,) = family
    true = ball(expression)
    assume(not true.contains(0))
    with flint.ctx.workprec(BITS):
        assert abs(as_ball(numeric.approximate(value(expression), digits, AT_POINT)) / true - 1) * 10**digits < 1


@pytest.mark.parametrize("members", KINDS.values(), ids=KINDS)
def test_atoms_of_one_kind_keep_their_values_when_a_ring_merges_them(members):
    for pair in combinations(members, 2):
        expression = "({}) * (3 + {})".format(*pair)
        found = numeric.approximate(value(expression), point=AT_POINT)
        assert complex(found) == pytest.approx(complex(ball(expression)))


@repeatable(20)
@given(st.sampled_from(CONSTANTS), places)
def test_decimals_survive_cancellation(x, digits):
    assume(not ball(x).real.is_exact())
    expression = f"{x} - {truncated(x, digits)}"
    assert complex(numeric.approximate(value(expression))) == pytest.approx(complex(ball(expression)), rel=1e-14, abs=0)


def test_the_callers_precision_is_neither_used_nor_changed():
    with mpmath.workdps(3):
        assert abs(numeric.close_fraction(sqrt(7)) ** 2 - 7) < Fraction(1, 10**44)
        assert mpmath.mp.dps == 3


@repeatable(30)
@given(polynomials(5, least=1))
def test_roots_come_real_ones_first_and_each_kind_in_order(p):
    p = p.square_free()
    found = [complex(x) for x in numeric.roots(p.coefficients)]
    assert found == sorted(found, key=lambda x: (bool(x.imag), round(x.real, 9), abs(x.imag), x.imag))
    assert len(set(found)) == p.degree
    assert all(abs(sum(float(c.rational) * x**j for j, c in enumerate(p))) < 1e-9 for x in found)


def test_a_sign_at_a_point():
    x = sqrt(a**2 + 1) - 2 * a
    assert [numeric.sign_at(x, {a.atom: Fraction(n, 100)}) for n in (57, 58)] == [1, -1]


def test_polynomials_are_plainly_coprime_only_without_a_common_root():
    def coprime(p, q):
        return numeric.plainly_coprime(Poly.of(p).coefficients, Poly.of(q).coefficients)

    root = sqrt(a**2 + 1)
    assert coprime(s**2 - root, s - ONE)
    assert not coprime(s**2 - a**2 - 1, s - root)
    assert not coprime(s**2 + I * s, s**2 + root * s)  # a column of Sylvester's matrix is zero


def test_each_thread_has_its_own_context():
    with ThreadPoolExecutor(1) as pool:
        other = pool.submit(numeric.context, 50).result()
    assert numeric.context(50) is numeric.context(50) is not other
