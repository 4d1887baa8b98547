from fractions import Fraction

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from symctrl.exact.field import ONE, Poly, s
from symctrl.exact.systems.sector import avoids_sector, right_zeros
from tests.exact.support import a, cases, polynomials, repeatable, result_at
from tests.support import floats

orders = st.sampled_from([Fraction(1, 3), Fraction(1, 2), Fraction(2, 3), Fraction(1), Fraction(4, 3), Fraction(3, 2)])
nonnegative = st.sampled_from([1, 2, 3, 5, 0, -1])


def margins(p, q):
    """By how much the argument of each root exceeds the sector's."""
    return abs(np.angle(np.roots(floats(p.square_free())))) - float(q) * np.pi / 2


@repeatable(60)
@given(polynomials(5, nonnegative, least=1), orders)
def test_the_verdict_is_that_of_numpys_roots(p, q):
    assert avoids_sector(p.monic(), q) == all(margins(p, q) > 1e-9)


@repeatable(30)
@given(polynomials(4, least=1), orders.filter(lambda q: q <= 1))
def test_the_argument_principle_counts_the_roots_in_the_sector(p, q):
    assume(p[0] and p.square_free().degree == p.degree and min(abs(margins(p, q))) > 1e-3)
    assert right_zeros({q * j: c for j, c in enumerate(p) if c}) == sum(margins(p, q) < 0)


@pytest.mark.parametrize(("p", "q"), [(s**4 + 1, Fraction(1, 2)), (s**2 + s + 1, Fraction(4, 3)), (s, Fraction(1, 2))])
def test_a_root_on_the_edge_does_not_avoid_the_sector(p, q):
    assert not avoids_sector(Poly.of(p), q)


def test_a_zero_on_the_axis_cannot_be_counted():
    assert right_zeros({Fraction(0): ONE, Fraction(2): ONE}) is None


def test_a_damping_may_be_negative_up_to_a_limit():
    found = cases(lambda here: avoids_sector(Poly.of(here(s**2 + a * s + 2)), Fraction(1, 2)))
    assert [result_at(found, a=x) for x in (-3, -2, -1, 0, 1)] == [False, False, True, True, True]
