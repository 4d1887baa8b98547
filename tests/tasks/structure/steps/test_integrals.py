import pytest

from tests.support import answer


@pytest.mark.parametrize(
    ("task", "given", "key", "other"),
    [
        ("gramian", {"A": "[0 1 0 0; 0 0 1 0; -1 -3 -2 0; 0 0 0 1]", "B": "[0; 0; 1; 0]"}, "W", "lyapunov"),
        ("lyapunov", {"A": "[0 1 0 0; 0 0 1 0; 0 0 0 1; -1 -3 -5 -2]"}, "P", "entries"),
        ("lyapunov", {"A": "[0 1 0 1; 0 0 1 0; -1/5 0 -1/2 0; 0 0 0 0]", "discrete": True}, "P", "entries"),
    ],
)
def test_an_infinite_integral_over_named_roots_is_rational(task, given, key, other):
    value = answer(task, method="integral", **given)[key]
    assert all(x.is_rational for x in value.entries)
    assert value == answer(task, method=other, **given)[key]
