import pytest

from tests.support import answer, same
from tests.tasks.transforms.support import INVERSIONS, transform_of

Z_PAIRS = [
    ("0", "0"),
    ("k (1/2)^k", "2z/(2z - 1)^2"),
    ("k^2", "z (z + 1)/(z - 1)^3"),
    ("cos(pi k/3)", "z (z - 1/2)/(z^2 - z + 1)"),
    ("3^k cos(2k)", "z (z - 3 cos(2))/(z^2 - 6 z cos(2) + 9)"),
    ("2^k Heaviside(k - 2) + 3 KroneckerDelta(k, 1)", "4/(z (z - 2)) + 3/z"),
    ("(k - 3) Heaviside(k - 3)", "1/(z^2 (z - 1)^2)"),
    ("1 - Heaviside(k - 2)", "1 + 1/z"),
    ("[1; KroneckerDelta(k, 2)]", "[z/(z - 1); 1/z^2]"),
]


@pytest.mark.parametrize(("f", "F"), Z_PAIRS)
def test_z_pairs_hold_both_ways(f, F):
    assert answer("z-transform", f=f)["F"] == transform_of(F, "z")
    assert all(same(answer("inverse-z", F=F, method=method)["f"], f) for method in INVERSIONS)
