import pytest

from symctrl.exact.field import scalar
from symctrl.tasks.feedback.steps.modes import as_roots, possible_chains


@pytest.mark.parametrize(
    ("poles", "indices", "lengths"),
    [
        ([-1, -1, -2, -2], [2, 2], [1, 1, 1, 1]),
        ([-1, -1, -2, -2], [3, 1], [2, 1, 1]),
        ([0, 0, 0, 0], [2, 2], [2, 2]),
        ([0, 0, 0, 0], [1, 3], [3, 1]),
        ([0, 0, 0], [3], [3]),
    ],
)
def test_chains_are_no_longer_than_the_indices_demand(poles, indices, lengths):
    assert [chain.length for chain in possible_chains(as_roots(list(map(scalar, poles))), indices)] == lengths
