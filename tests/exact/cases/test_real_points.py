import pytest

from symctrl.errors import Unsupported
from symctrl.exact.cases.real_points import is_ruled_out, linear_system, real_point
from symctrl.exact.field import ONE, is_real, variable
from symctrl.exact.linear import Matrix, column
from tests.exact.support import a, cases, result_at

x, y, w = UNKNOWNS = [variable(name) for name in ("x", "y", "w")]


@pytest.mark.parametrize(
    ("equations", "nonzero"),
    [
        ([x + y - 1, x - y], ONE),
        ([x * y], x + y),
        ([x**2 + y**2 - 3], ONE),
        ([x**2 + y**2 - 4, x * y - 1], ONE),
        ([(x - 7) ** 2 + (x * y - 3) ** 2], ONE),
        ([(x - 9) ** 2 + (y - 9) ** 2 - 1], ONE),
        ([x + y + w - 1, x * y - w, x**3 - 2], ONE),
    ],
)
def test_a_point_is_real_and_solves_the_equations(equations, nonzero):
    found = real_point(equations, UNKNOWNS, nonzero)
    point = {unknown.atom: value for unknown, value in zip(UNKNOWNS, found, strict=True)}
    assert all(map(is_real, found))
    assert nonzero.replace(point) and not any(f.replace(point) for f in equations)


@pytest.mark.parametrize(
    ("equations", "nonzero"),
    [
        ([x + y - 1, x + y - 2], ONE),
        ([x**2 + y**2 + 1], ONE),
        ([x**2 + y**2], x),
        ([x**2 + y**2 - 1, x * y - 1], ONE),
        ([(x * y - 1) ** 2 + x**2], ONE),
    ],
)
def test_that_there_is_no_real_point_is_proved(equations, nonzero):
    assert is_ruled_out(equations, UNKNOWNS, nonzero) is True


def test_a_search_that_was_cut_short_proves_nothing():
    with pytest.raises(Unsupported, match="none could be ruled out"):
        real_point([x**7 - x - 1], [x])
    assert is_ruled_out([x**7 - x - 1], [x]) is None


def test_a_parameter_decides_whether_there_is_a_point():
    found = cases(lambda here: real_point([x * y - 1, here(x + y - a)], [x, y]) is not None)
    assert [result_at(found, a=value) for value in (-3, -2, 0, 2, 3)] == [True, True, False, True, True]


def test_linear_equations_as_a_matrix():
    assert linear_system([a * x - 1, x + 2 * y + a], [x, y]) == (Matrix([[a, 0], [1, 2]]), column([1, -a]))
