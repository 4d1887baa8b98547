import random

import pytest

from symctrl.exact.linear import Matrix, diag
from tests.support import answer, at, rejects, same, solved
from tests.tasks.matrices.support import disguised, matrix


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("corner", ["[2]", "[0 1; -5 -2]", "[0 1; 2 0]", "[0 1 0; 0 0 1; -1 -1 0]"])
def test_dunford_recovers_the_parts_that_were_put_together(corner, seed):
    n = matrix(corner).height
    parts = diag(matrix(corner), matrix(corner)), Matrix.build(2 * n, 2 * n, lambda i, j: int(j == i + n))
    D, N = (disguised(random.Random(seed), part) for part in parts)
    assert answer("dunford", A=D + N) == {"D": D, "N": N, "index": 2}


def test_the_nilpotent_part_jumps_where_eigenvalues_meet():
    derivation = solved("dunford", A="[a 1; 0 b]")
    assert same(at(derivation, a=3, b=3)[1]["N"], "[0 1; 0 0]")
    assert not at(derivation, a=3, b=2)[1]["N"]


def test_wrong_parts_are_rejected():
    assert rejects("dunford", {"A": "[1 1; 0 2]"}, D="diag(1, 2)", N="[0 1; 0 0]", index=2)
    assert rejects("dunford", {"A": "[1 1; 0 1]"}, D="[1 1; 0 1]", N="zeros(2, 2)", index=1)
    assert rejects("dunford", {"A": "[1 1; 0 1]"}, index=1)
