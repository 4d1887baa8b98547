import pytest

from symctrl.exact.field import Poly, s
from symctrl.exact.linear import Matrix, zeros
from symctrl.exact.linear.minors import common_divisor, has_few_minors, minors, nonzero_minors, pole_polynomial
from tests.exact.support import a, b, cases, filling, result_at


def test_minors_are_listed_up_to_the_normal_rank():
    assert list(minors(Matrix([[1, 2, 3], [4, 5, 6]]), 2)) == [-3, -6, -3]
    assert nonzero_minors(Matrix([[1, s], [s, s**2]])) == [[1, s, s**2]]
    assert has_few_minors(zeros(4, 4)) and not has_few_minors(zeros(4, 5))


def test_a_pole_may_show_in_an_entry_and_not_in_the_determinant():
    F = Matrix([[(s + 2) / (s + 1), 0], [1, (s + 1) / (s + 2)]])
    assert F.det() == 1
    assert pole_polynomial(F, s) == Poly.of((s + 1) * (s + 2))


@pytest.mark.parametrize(("x", "y"), [(0, 0), (1, 1), (1, -1), (-1, -1), (2, 1), (2, 2)])
def test_the_common_divisor_of_a_case_is_right_at_its_points(x, y):
    values, fill = [s * (s**2 - 1), s * (s - a), s**2 * (s - b)], filling(a=x, b=y)
    found = result_at(cases(lambda here: common_divisor([Poly.of(here(p)) for p in values])), a=x, b=y)
    first, second, third = (Poly.of(fill(p)) for p in values)
    assert Poly(map(fill, found)) == first.gcd(second).gcd(third)
