from math import factorial

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from symctrl.exact.field import ONE, I, Poly, cos, exp, lowest_terms, s, scalar, sin, sqrt, z
from symctrl.exact.linear import Matrix
from tests.exact.support import a, polynomials, repeatable, to_sympy

mixed = st.sampled_from([0, 1, -1, 2, sqrt(2), a, I, 1 + sqrt(2)]).map(scalar)


@repeatable(40)
@given(polynomials(4, mixed), polynomials(2, mixed))
def test_division_leaves_a_remainder_of_lower_degree(p, q):
    quotient, remainder = divmod(p, q)
    assert quotient * q + remainder == p
    assert remainder.degree < q.degree


@repeatable(30)
@given(polynomials(3, mixed), polynomials(2, mixed), mixed)
def test_evaluation_respects_sums_products_and_composition(p, q, x):
    assert ((p - q)(x), (p * q)(x), p(q)(x)) == (p(x) - q(x), p(x) * q(x), p(q(x)))
    assert p(Matrix([[x, 1], [0, x]])) == Matrix([[p(x), p.derivative()(x)], [0, p(x)]])


@repeatable(20)
@given(polynomials(3), polynomials(3), polynomials(2))
def test_the_gcd_is_sympys(p, q, common):
    p, q = p * common, q * common
    expected = sympy.Poly(sympy.gcd(to_sympy(p), to_sympy(q)), sympy.Symbol("s")).monic()
    assert to_sympy(p.gcd(q)) == expected.as_expr()
    assert p.gcd(q) * p.lcm(q) == (p * q).monic()


@repeatable(30)
@given(polynomials(2, mixed), polynomials(2, mixed), polynomials(1, mixed))
def test_bezouts_identity(p, q, common):
    p, q = p * common, q * common
    u, v, g = p.bezout(q)
    assert u * p + v * q == g == p.gcd(q)
    assert not (p % g or q % g or g % common)


@repeatable(30)
@given(st.lists(mixed, min_size=1, max_size=4))
def test_what_a_polynomial_knows_of_its_roots(roots):
    p = Poly.with_roots(roots) * 3
    assert p.power_sums(6) == [sum(x**n for x in roots) for n in range(6)]
    assert p.square_free() == Poly.with_roots(set(roots))
    assert bool(p.monic().resultant(Poly.of(s**2 - 1))) == {ONE, -ONE}.isdisjoint(roots)


@repeatable(20)
@given(polynomials(4, mixed), mixed)
def test_taylor_coefficients_are_derivatives(p, point):
    derived = p
    for n, c in enumerate(p.taylor(point, 6)):
        assert c * factorial(n) == derived(point)
        derived = derived.derivative()


def test_an_inverse_modulo_a_polynomial_needs_coprimeness():
    modulus = Poly.of(s**3 - 1)
    assert Poly.of(s + a).inverse_modulo(modulus) * Poly.of(s + a) % modulus == Poly([1])
    with pytest.raises(ZeroDivisionError):
        Poly.of(s - 1).inverse_modulo(modulus)


def test_the_zero_polynomial_and_the_variable():
    assert (Poly([0, 0]).degree, Poly([]).lead, list(Poly([1, 2, 0]))) == (-1, 0, [1, 2])
    assert Poly.of(s * z + 1, z).coefficients == (1, s)
    assert Poly([1, 2]).in_terms_of(z).value == 1 + 2 * z


@pytest.mark.parametrize("x", [1 / s, exp(s), sqrt(s)])
def test_other_functions_are_no_polynomials(x):
    with pytest.raises(ValueError, match="not a polynomial"):
        Poly.of(x)


@pytest.mark.parametrize("pole", [ONE, a, sqrt(2), 1 + I, cos(a) + I * sin(a), sqrt(a**2 + 1)])
def test_lowest_terms_drop_the_conjugates_that_the_normal_form_brings(pole):
    top, bottom = lowest_terms((s + 5) * (s - 7) / (2 * (s - pole) ** 2 * (s - 7)))
    assert (top, bottom) == (Poly([5, 1]) / 2, Poly.with_roots([pole, pole]))
