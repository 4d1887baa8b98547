from math import prod

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from symctrl.exact.field import I, Poly, factor, s, sqrt
from symctrl.exact.field.factoring import multiplicity
from tests.exact.support import a, polynomials, repeatable, to_sympy, value

#: Some that split over one of the fields below, and any others.
pieces = st.sampled_from([s**2 - 2, s**2 + 1, s**2 + 2, s**4 + 1, s**2 - 2 * s - 1]).map(Poly.of) | polynomials(2)


@repeatable(20)
@given(st.lists(pieces, min_size=1, max_size=2), st.sampled_from([sqrt(2), I, sqrt(9)]))
def test_factors_have_the_degrees_and_multiplicities_of_sympys(parts, generator):
    p = prod(parts)
    field = {} if generator.is_rational else {"extension": to_sympy(generator)}
    expected = sympy.Poly(to_sympy(p), sympy.Symbol("s"), **field).factor_list()[1]
    found = factor(p, [generator])
    assert sorted((f.degree, count) for f, count in found) == sorted((f.degree(), count) for f, count in expected)
    assert prod((f**count for f, count in found), start=Poly([1])) == p.monic()


@pytest.mark.parametrize(
    ("polynomial", "over", "degrees"),
    [
        ("s**4 + 1", [], [4]),
        ("s**4 + 1", ["sqrt(2)"], [2, 2]),
        ("s**4 + 1", ["sqrt(2)", "I"], [1, 1, 1, 1]),
        ("s**4 + 1", ["sqrt(3)"], [4]),
        ("s**4 - 10*s**2 + 1", ["sqrt(6)"], [2, 2]),
        ("s**3 - 2", ["cbrt(2)"], [1, 2]),
        ("s**3 + s + 1", ["r0"], [1, 2]),
        ("s**3 - 3*s + 1", ["u0"], [1, 1, 1]),
        ("s**2 - a**2 - 1", ["sqrt(a**2 + 1)"], [1, 1]),
        ("s**2 - 2*cos(a)*s + 1", ["I"], [1, 1]),
    ],
)
def test_factors_over_the_field_of_the_data(polynomial, over, degrees):
    p = Poly.of(value(polynomial))
    found = [f for f, _ in factor(p, map(value, over))]
    assert [f.degree for f in found] == degrees
    assert prod(found) == p


def test_a_factor_that_comes_from_two_rational_ones_is_counted_once():
    p = Poly.of((s - sqrt(2)) * (s**2 - 2) * (s + a) ** 2)
    assert dict(factor(p)) == {Poly.of(s - sqrt(2)): 2, Poly.of(s + sqrt(2)): 1, Poly.of(s + a): 2}
    assert multiplicity(Poly.of(s - sqrt(2)), p) == 2
