import pytest

from symctrl.exact.linear import Matrix
from tests.support import answer, at, rejects, same, solved
from tests.tasks.matrices.support import MATRICES, POWERS, is_near, numbers, result, value_at


@pytest.mark.parametrize("A", MATRICES, ids=range(len(MATRICES)))
def test_powers_agree_with_mpmath_by_every_method(A):
    first, *others = (result("matrix-power", A, method) for method in POWERS)
    assert all(is_near(value_at(first, k), numbers(A) ** k) for k in (0, 1, 9))
    assert all(other == first for other in others)


@pytest.mark.parametrize("method", POWERS)
@pytest.mark.parametrize(
    ("A", "expected"),
    [
        ("[0]", "[KroneckerDelta(k, 0)]"),
        ("[0 1; 0 0]", "[KroneckerDelta(k, 0), KroneckerDelta(k, 1); 0, KroneckerDelta(k, 0)]"),
        ("[-2 1; 0 -2]", "[(-2)^k, -k*(-2)^k/2; 0, (-2)^k]"),
        ("[-1 -1; 1 -1]", "sqrt(2)^k*[cos(3*pi*k/4), -sin(3*pi*k/4); sin(3*pi*k/4), cos(3*pi*k/4)]"),
        ("[1 -1; -1 1]", "(2^k*[1 -1; -1 1] + KroneckerDelta(k, 0)*[1 1; 1 1])/2"),
    ],
)
def test_known_powers(A, expected, method):
    assert same(answer("matrix-power", A=A, method=method)["power"], expected)


@pytest.mark.parametrize("method", POWERS)
def test_powers_are_right_where_eigenvalues_meet_or_vanish(method):
    derivation = solved("matrix-power", A="[a 1; 0 b]", method=method)
    for a, b in [(0, 0), (0, 2), (2, 0), (3, 3), (2, -1)]:
        power = at(derivation, a=a, b=b)[1]["power"]
        assert all(power.at(k) == Matrix([[a, 1], [0, b]]) ** k for k in range(4))


def test_a_power_that_fails_only_at_zero_is_rejected():
    assert rejects("matrix-power", {"A": "[1 -1; -1 1]"}, power="2^k*[1 -1; -1 1]/2")
