from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from symctrl.exact.cases import cad
from symctrl.exact.cases.facts import NEGATIVE, POSITIVE
from symctrl.exact.field import exp, parameter, sign, sqrt
from tests.exact.cases.support import PLANE, boundaries
from tests.exact.support import a, b, c, repeatable


@repeatable(25)
@given(st.lists(boundaries, min_size=1, max_size=2))
def test_every_pattern_of_signs_on_the_grid_has_a_sample(values):
    sampled = {tuple(cad.sign_at(x, point) for x in values) for point in cad.samples([], values)}
    seen = {tuple(sign(fill(x)) for x in values) for fill in PLANE}
    assert {signs for signs in seen if all(signs)} <= sampled
    assert all(map(all, sampled))


@pytest.mark.parametrize(("radius", "meet"), [(Fraction(99, 100), False), (1, False), (1 + Fraction(1, 10**9), True)])
def test_a_sliver_between_two_discs_is_found(radius, meet):
    discs = [(a**2 + b**2 - 1, NEGATIVE), ((a - Fraction(6, 5)) ** 2 + (b - Fraction(8, 5)) ** 2 - radius, NEGATIVE)]
    points = list(cad.samples(discs))
    assert bool(points) == meet
    assert all(cad.sign_at(f, point) < 0 for f, _ in discs for point in points)


def test_a_radical_is_eliminated():
    assert not list(cad.samples([(sqrt(a**2 + 1) - a, NEGATIVE)]))
    assert all(point[a.atom] ** 2 > 3 for point in cad.samples([(sqrt(a**2 + 1) - 2, POSITIVE)]))


@pytest.mark.parametrize("x", [exp(a) - a, sum(map(parameter, "abcdef"))])
def test_what_is_transcendental_or_too_large_is_out_of_reach(x):
    with pytest.raises(cad.OutOfReach):
        next(cad.samples([(x, POSITIVE)]))


@repeatable(30)
@given(st.sets(st.fractions(-9, 9, max_denominator=1000), max_size=4))
def test_there_is_one_point_in_each_gap(ends):
    points = cad.between(list(ends))
    assert sorted([*points, *ends])[::2] == points
    assert ends.isdisjoint(points)


def test_inequalities_are_tied_through_shared_parameters():
    chain = [(x, POSITIVE) for x in (c, b - c, parameter("d"), a - b)]
    assert [x for x, _ in cad.connected([a], chain)] == [c, b - c, a - b]
