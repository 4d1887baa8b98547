"""Row operations on a tableau."""

from symctrl.exact.field import parameter
from symctrl.tasks.models.steps.elimination import Tableau


def test_no_row_is_divided_by_a_pivot_that_may_vanish():
    tableau = Tableau([list(map(parameter, row)) for row in ("abc", "dfg", "hmn")], 3)
    assert all(x.denominator == 1 for x in tableau.reduce(fully=False).entries)
