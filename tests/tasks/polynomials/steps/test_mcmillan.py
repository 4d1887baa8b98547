import pytest

from tests.support import answer

#: The quartic is (x^2 + x + 1)^2 - 2, so its root is a pole of the second entry too.
RELATED_POLES = "[1/(s - CRootOf(x^4 + 2x^3 + 3x^2 + 2x - 1, 0)), 1/(s^2 + s + 1 - sqrt(2))]"


@pytest.mark.parametrize("task", ["smith-mcmillan", "matrix-fraction"])
def test_a_pole_that_is_written_in_two_ways_counts_once(task):
    assert answer(task, F=RELATED_POLES)["degree"] == 2
