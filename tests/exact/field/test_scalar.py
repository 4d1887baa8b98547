import pickle
from fractions import Fraction
from math import prod

import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

from symctrl.exact.field import ONE, ZERO, exp, s, scalar, sqrt, variable
from symctrl.exact.field.atoms import Kind
from symctrl.exact.field.scalar import dot, monomial
from tests.exact.support import ATOMS, KINDS, a, b, expressions, families, repeatable, to_sympy, value

rational_functions = expressions(["a", "b", "s", "a*s + 1", "s**2 - b"], leaves=5).map(value)


def assert_field_laws(x, y, z):
    assert x + y == y + x
    assert x * y == y * x
    assert (x + y) + z == x + (y + z)
    assert (x * y) * z == x * (y * z)
    assert x * (y + z) == x * y + x * z
    assert x + 0 == x * 1 == x
    assert not x + -x
    assert not x * 0
    assert x + 1 != x
    if y:
        assert y * y.inverse() == 1
        assert x / y * y == x
        assert (x + z) / y == x / y + z / y


def test_the_atoms_of_these_tests_are_of_every_kind_but_a_curve():
    assert {atom.kind for x in ATOMS for atom in value(x).atoms} == set(Kind) - {Kind.BOUND}


@pytest.mark.parametrize("kind", KINDS)
@repeatable(20)
@given(data=st.data())
def test_the_field_laws_hold_for_each_kind_of_atom(kind, data):
    assert_field_laws(*(value(data.draw(expressions(KINDS[kind], leaves=3))) for _ in range(3)))


@repeatable(150)
@given(families(3))
def test_the_field_laws_hold_where_kinds_meet(family):
    assert_field_laws(*map(value, family))


@repeatable(40)
@given(families(1), st.integers(-2, 3), st.integers(-2, 3))
def test_whole_powers_are_repeated_products(family, m, n):
    x = value(*family)
    assume(x)
    assert x**m == prod([x if m > 0 else 1 / x] * abs(m), start=ONE)
    assert x**m * x**n == x ** (m + n)


@repeatable(80)
@given(families(2))
def test_a_detour_through_other_atoms_leaves_the_hash(family):
    x, y = map(value, family)
    assert hash(x + y - y) == hash(x)
    assert {x * y: "found"}[y * x] == "found"


@repeatable(40)
@given(rational_functions, rational_functions)
def test_equal_rational_functions_have_one_normal_form(x, y):
    assume(y)
    assert (x * y / y).fingerprint == (x + y - y).fingerprint == x.fingerprint
    assert hash(x * y / y) == hash(x)


@repeatable(80)
@given(families(2))
def test_a_value_survives_pickling(family):
    x, y = map(value, family)
    copy = pickle.loads(pickle.dumps(x))
    assert (copy, hash(copy), copy.fingerprint) == (x, hash(x), x.fingerprint)
    assert copy * y == x * y


@repeatable(40)
@given(st.fractions(), st.fractions())
def test_rationals_are_pythons(p, q):
    x = scalar(p)
    assert [(x + q).rational, (q - x).rational, (x * q).rational] == [p + q, q - p, p * q]
    assert (x == q, x.is_integer, int(x)) == (p == q, p.denominator == 1, int(p))


@repeatable(25)
@given(rational_functions)
def test_top_and_bottom_are_coprime(x):
    assert x.numerator / x.denominator == x
    assert sympy.gcd(to_sympy(x.numerator), to_sympy(x.denominator)).is_number or not x


@repeatable(60)
@given(families(1))
def test_a_value_is_rebuilt_from_its_terms_and_from_its_factors(family):
    x = value(*family)
    unit, factors = x.factors()
    assert sum(monomial(powers, c) for c, powers in x.terms()) == x.numerator
    assert prod((f**count for f, count in factors), start=unit) == x
    assert not any(atom.relation for atom in x.denominator.atoms)


@repeatable(40)
@given(families(4))
def test_a_dot_product_is_the_sum_of_products(family):
    w, x, y, z = map(value, family)
    assert dot([w, x, w], [y, z, w]) == w * y + x * z + w * w


@pytest.mark.parametrize("zero", ["0", "a - a", "sqrt(2)*sqrt(3) - sqrt(6)", "u0 + u1 + u2"])
def test_no_zero_has_an_inverse(zero):
    with pytest.raises(ZeroDivisionError):
        value(zero).inverse()


@pytest.mark.parametrize("expression", ["u0 - u1", "r1 - r2", "sqrt(2 + sqrt(2))*sqrt(2 - sqrt(2)) + sqrt(2)"])
def test_a_value_has_an_inverse_even_if_a_hidden_relation_makes_its_norm_zero(expression):
    assert value(expression) * value(expression).inverse() == 1


def test_parameters_and_variables_are_seen_inside_other_atoms():
    x = exp(a * s) + sqrt(b**2 + 1)
    assert (x.parameters, x.leaves) == ({a.atom, b.atom}, {a.atom, b.atom, s.atom})
    assert x.depends_on(s) and not x.is_constant
    assert variable("a") != a


def test_a_value_as_a_polynomial_in_one_atom():
    x = (Fraction(-4, 3) * a**2 * s + 2 * b) / (b + 1)
    assert x.coefficients(a.atom) == [2 * b / (b + 1), 0, -4 * s / (3 * b + 3)]
    assert (x.degree(a.atom), x.size, x.content) == (2, 4, Fraction(-2, 3))
    assert x.partial(b.atom) == (2 + 4 * a**2 * s / 3) / (b + 1) ** 2
    assert x.replace({a.atom: b, b.atom: 1 / a}) == (-4 * a * b**2 * s / 3 + 2) / (1 + a)


def test_divisors_and_resultants():
    assert (2 * a**2 - 2 * b**2).gcd(3 * a * s + 3 * b * s) == a + b
    assert (ZERO.gcd(2 * a), scalar(6).gcd(2 * a)) == (a, 1)
    assert (a**2 - b**2).quotient(a - b) == a + b
    assert (s**2 + a).resultant(s - b, s.atom) == a + b**2
