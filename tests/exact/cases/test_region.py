"""Regions must partition: at each point of a grid that holds the special values, exactly one of them is true."""

import pickle

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from symctrl.exact.cases import Region
from symctrl.exact.cases.facts import NEGATIVE, NONZERO, NULL, POSITIVE
from symctrl.exact.field import ONE, PI, ZERO, I, all_zero, cos, exp, is_zero, log, parameter, s, sign, sin, sqrt
from tests.exact.cases.support import PLANE, boundaries, counts
from tests.exact.support import a, b, c, cases, contains, filling, repeatable, result_at

AT_LEAST_ZERO = POSITIVE | NULL
CIRCLE = a**2 + b**2 - 1


@repeatable(30)
@given(st.lists(boundaries, min_size=1, max_size=2))
@example([a * s + b - 1])
@example([a * b + I * (a - b)])
def test_the_question_for_zero_partitions_the_plane(values):
    generic, sides = Region().split_zero(values)
    for fill in PLANE:
        zero = not any(map(fill, values))
        assert counts([[generic], sides], fill) == [not zero, zero]


@repeatable(20)
@given(boundaries)
def test_the_question_for_a_sign_partitions_what_is_left(x):
    rest, zeros = Region().split_zero([x])
    side, own, others = rest.split_sign(x)
    for fill in PLANE:
        assert counts([[own], others, zeros], fill) == [sign(fill(x)) == n for n in (side, -side, 0)]


@repeatable(15)
@given(boundaries, st.sampled_from([POSITIVE, AT_LEAST_ZERO, NONZERO]), boundaries, boundaries)
@example(CIRCLE, AT_LEAST_ZERO, CIRCLE, a)
def test_each_point_of_an_assumption_is_in_one_case_which_has_its_answers(assumed, signs, x, y):
    def ask(fill):
        return sign(fill(x)), is_zero(fill(y))

    found = [case for region in Region().given(assumed, signs) for case in cases(ask, region)]
    for fill in PLANE:
        answers = [answer for region, answer in found if contains(region, fill)]
        assert answers in ([[ask(fill)], [None]] if sign(fill(assumed)) in signs else [[]])


def test_a_weak_inequality_keeps_its_boundary_as_a_case():
    (outside,) = Region().given(CIRCLE, AT_LEAST_ZERO)
    assert outside.signs(CIRCLE) == AT_LEAST_ZERO


@pytest.mark.parametrize(
    ("equation", "points"),
    [
        (a**2 + 1, []),
        (a**2 + b**2, [{"a": 0, "b": 0}]),
        ((a - 1) ** 2 + (a + b) ** 2, [{"a": 1, "b": -1}]),
        (a**3 - 2 * a, [{"a": x} for x in (0, sqrt(2), -sqrt(2))]),
        (sqrt(a**2 + 9) - 2 * a + 3, [{"a": 4}]),
        (exp(2 * a) - 9, [{"a": log(3 * ONE)}]),
        (2 * cos(a) - 1, [{"a": PI / 3}, {"a": -PI / 3}]),
        (sin(a) + cos(a) + 2, []),
    ],
)
def test_an_equation_has_a_region_for_each_real_solution_and_no_other(equation, points):
    sides = Region().split_zero([equation])[1]
    assert len(sides) == len(points)
    assert all(counts([sides], filling(**point)) == [1] for point in points)


def test_solving_for_a_parameter_sets_aside_where_its_coefficient_vanishes():
    found = cases(lambda here: all_zero([here(a * b - c * a - b)]))
    points = [(0, 0, 5), (1, 5, 0), (2, 2, 1), (0, 1, 0), (1, 1, 1)]
    assert [result_at(found, a=x, b=y, c=z) for x, y, z in points] == [True, True, True, False, False]


def test_on_a_curve_values_are_computed_modulo_its_equation():
    (curve,) = Region().split_zero([a**3 + b**3 + a * b - 3])[1]
    x, y = curve.apply(a), curve.apply(b)
    assert x**3 + y**3 + x * y == 3
    assert (x + y) * (1 / (x + y)) == 1
    assert (x * y + 1) * (x - y) == x**2 * y - x * y**2 + x - y
    assert Region.released(x + y) == a + b


def test_an_equation_that_cannot_be_solved_is_kept_as_it_is():
    (side,) = Region().split_zero([exp(a) - a - 2])[1]
    assert side.unsolved == (exp(a) - a - 2,)


def test_inequalities_that_leave_no_interior_leave_their_boundary():
    (right,) = Region().given(a - 1, AT_LEAST_ZERO)
    (point,) = right.given(-CIRCLE, AT_LEAST_ZERO)
    assert (point.apply(a), point.apply(b)) == (ONE, ZERO)
    assert right.given(CIRCLE, NEGATIVE) == []


@repeatable(20)
@given(boundaries, boundaries)
def test_the_signs_that_are_said_to_be_possible_are_never_too_few(assumed, x):
    for region in Region().given(assumed, AT_LEAST_ZERO):
        seen = {sign(fill(x)) for fill in PLANE if contains(region, fill)}
        assert seen <= region.signs(region.apply(x)) <= region.glance(region.apply(x))


def test_a_region_survives_pickling():
    (line,) = Region().given(a - 1, POSITIVE)[0].given(a + b, NULL)
    copy = pickle.loads(pickle.dumps(line))
    assert (copy.bindings, copy.facts) == (line.bindings, line.facts)


def test_a_second_equation_is_solved_over_the_square_root_of_the_first():
    x, y = parameter("x"), parameter("y")
    first = next(side for side in Region().where_zero([x**2 - 2]) if side.apply(x) == sqrt(2))
    values = [side.apply(y) for side in first.where_zero([(y**3 + y) ** 2 - 2])]
    assert [(value**3 + value - sign(value) * sqrt(2)).is_null for value in values] == [True, True]
