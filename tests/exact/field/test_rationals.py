from fractions import Fraction
from math import gcd, prod

import sympy
from hypothesis import given
from hypothesis import strategies as st

from symctrl.exact.field.rationals import rational_gcd, small_factors
from tests.exact.support import repeatable


@repeatable(40)
@given(st.lists(st.fractions(max_denominator=60), min_size=1, max_size=4).filter(any))
def test_the_gcd_leaves_coprime_whole_numbers(values):
    multiples = [x / rational_gcd(values) for x in values]
    assert rational_gcd(values) > 0
    assert all(x.denominator == 1 for x in multiples)
    assert gcd(*map(int, multiples)) == 1


@repeatable(40)
@given(st.builds(Fraction, st.integers(1, 10**6), st.integers(1, 10**6)))
def test_up_to_a_million_the_small_factors_are_all_primes(x):
    assert small_factors(x) == sympy.factorrat(sympy.Rational(x))


def test_large_primes_stay_together():
    found = small_factors(Fraction(4 * 1009 * 1013))
    assert found == {2: 2, 1009 * 1013: 1}
    assert prod(p**n for p, n in found.items()) == 4 * 1009 * 1013
