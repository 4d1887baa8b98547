import pytest

from symctrl.notation.kinds import ConditionOf, ListOf, ScalarOf
from symctrl.notation.write.plain import text
from tests.support import read


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("k in (0,6)", "0 < k < 6"),
        ("k ∈ ]0; sqrt(2)]", "0 < k <= sqrt(2)"),
        (r"k \in [-1, \infty)", "-1 <= k"),
        ("beta not in {-1, -3}", "beta != -1 and beta != -3"),
        ("a in {1, 2} and b > 0", "(a = 1 or a = 2) and b > 0"),
    ],
)
def test_a_set_is_read_as_its_comparisons(typed, meant):
    assert text(read(typed, ConditionOf())) == text(read(meant, ConditionOf()))


@pytest.mark.parametrize("typed", ["-0.5 ± j0.25", "-0.5 +- 0.25j", ["-0.5+-j0.25"]])
def test_a_pair_of_poles_as_engineers_write_it(typed):
    assert list(map(text, read(typed, ListOf(ScalarOf(roots=True))))) == ["-1/2 + I/4", "-1/2 - I/4"]
