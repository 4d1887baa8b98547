import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from symctrl.exact.cases import Region
from symctrl.exact.cases.conditions import (
    ALWAYS,
    NEVER,
    SIGNS,
    Comparison,
    all_of,
    any_of,
    compare,
    describe,
    holds,
    mentioned,
    negation,
    restrict,
    solved,
)
from symctrl.exact.cases.facts import POSITIVE, Origin
from symctrl.exact.field import ONE, ZERO, I, exp, sqrt
from symctrl.notation.write.plain import text
from tests.exact.cases.support import PLANE, boundaries, counts
from tests.exact.support import a, b, filling, repeatable


def against_zero(x, operator):
    return Comparison(x, operator, ZERO)


simple = st.builds(against_zero, boundaries, st.sampled_from(list(SIGNS)))
conditions = st.builds(lambda join, *parts: join(parts), st.sampled_from([all_of, any_of]), simple, simple)


@repeatable(30)
@given(conditions)
@example(against_zero(a * b + I * (a - b), "="))
def test_a_condition_and_its_negation_partition_the_plane(condition):
    groups = [restrict(Region(), x) for x in (condition, negation(condition))]
    for fill in PLANE:
        true = holds(condition, fill)
        assert counts(groups, fill) == [true, not true]


@repeatable(25)
@given(conditions)
@example(all_of([against_zero(a**2 + a * b, ">"), against_zero(b - a**2, "=")]))
@example(all_of([any_of([against_zero(a**2 + b**2 - 1, "<"), against_zero(b, "<=")]), against_zero(b, "!=")]))
@example(any_of(against_zero((a - b) * (a * b - 1), operator) for operator in "><"))
def test_a_tidied_condition_holds_at_the_same_points(condition):
    tidied = solved(condition)
    assert [holds(tidied, fill) for fill in PLANE] == [holds(condition, fill) for fill in PLANE]


@pytest.mark.parametrize(
    ("x", "operator", "expected"),
    [
        (a * (6 - a), ">", "(a > 0) & (a < 6)"),
        (a**2 - 2, ">=", "(a <= -sqrt(2)) | (a >= sqrt(2))"),
        (a**2, ">", "Ne(a, 0)"),
        (a**2 * (a - 1), ">=", "Eq(a, 0) | (a >= 1)"),
        (a**2 + a + 1, ">", "True"),
        (a**2 + 1, "=", "False"),
        (1 / a, "<=", "a < 0"),
        (exp(a) - 1, "<", "a < 0"),
        (a * (a - I), "=", "Eq(a, 0)"),
        (a - I, "!=", "True"),
    ],
)
def test_a_condition_on_one_parameter_becomes_intervals_and_points(x, operator, expected):
    assert text(solved(against_zero(x, operator))) == expected


def test_what_is_assumed_is_not_said_again():
    (assumed,) = restrict(Region(), against_zero(b, ">"), Origin.ASSUMED)
    inside, outside = (restrict(assumed, against_zero(a * b - b, x)) for x in (">", "<="))
    assert text(describe(inside, outside, assumed.facts)) == "a > 1"


@pytest.mark.parametrize(
    ("f", "expected"),
    [(6 - 2 * a, "a < 3"), (a * b - 1, "a*b > 1"), (b - a, "a < b"), (a * (1 - sqrt(2)), "a < 0")],
)
def test_terms_stand_on_the_side_where_they_are_positive(f, expected):
    assert text(compare(f, POSITIVE)) == expected


def test_joining_flattens_and_absorbs():
    first, second = Comparison(a, "<", ONE), Comparison(a, "=", b)
    both = all_of([first, ALWAYS, all_of([second, first])])
    assert both.parts == (first, second)
    assert (all_of([both, NEVER]), any_of([both, ALWAYS]), any_of([both, NEVER])) == (NEVER, ALWAYS, both)
    assert negation(negation(both)) == both
    assert mentioned(both) == {a.atom, b.atom}
    assert holds(both, filling(a=0, b=0)) and not holds(both, filling(a=1, b=1))
