import random

import control
import numpy as np
import pytest
from scipy import linalg

from symctrl.errors import InputError
from tests.support import answer, floats, rejects, solved
from tests.tasks.structure.support import PATTERN, hidden_system


def test_ranks_and_decompositions_agree_with_python_control():
    rng = random.Random(1)
    for _ in range(12):
        A, B, C = hidden_system(rng, rng.randint(1, 2), rng.randint(1, 2))
        ctrb, obsv = control.ctrb(A, B), control.obsv(A, C)
        reached, seen, both = map(np.linalg.matrix_rank, (ctrb, obsv, obsv @ ctrb))
        assert answer("controllability", A=A, B=B, method="pbh")["rank"] == reached
        assert answer("observability", A=A, C=C)["rank"] == seen
        assert answer("kalman-decomposition", A=A, B=B, method="row-reduction")["sizes"] == [reached, 5 - reached]
        assert answer("kalman-decomposition", A=A, C=C, method="row-reduction")["sizes"] == [seen, 5 - seen]
        got = answer("kalman-decomposition", A=A, B=B, C=C)
        assert got["sizes"] == [reached - both, both, 5 - reached - seen + both, seen - both]
        block = np.repeat(range(4), got["sizes"])
        assert not (floats(got["A"]) * (1 - PATTERN[np.ix_(block, block)])).any()
        new = control.ss(*(floats(got[key]) for key in "ABCD"))
        assert np.allclose(new(0.3 + 1j), control.ss(A, B, C, 0)(0.3 + 1j))


def test_the_modal_basis_is_real_and_block_diagonal():
    A, B, C = "[-1 -2 2 0; 2 -5 4 -1; -1 1 -3 3; -6 6 -7 6]", "[2; 2; 1; 1]", "[-2 2 -1 1]"
    got = answer("kalman-decomposition", A=A, B=B, C=C, method="modal")
    new = floats(got["A"])
    assert got["sizes"] == [1, 2, 0, 1] and np.array_equal(new, linalg.block_diag(-3, new[1:3, 1:3], 2))


def test_any_right_basis_passes_and_no_wrong_one():
    pair = {"A": "[-1 0; 1 -2]", "B": "[1; 1]"}
    assert not rejects("kalman-decomposition", pair, P="[2 1; 2 -1]", A="[-1 1/2; 0 -2]", B="[1/2; 0]")
    assert rejects("kalman-decomposition", pair, P="[1 0; 0 1]", A="[-1 0; 1 -2]", B="[1; 1]")
    assert rejects("kalman-decomposition", pair, P="[1 1; 1 1]", A="[-1 0; 0 -1]", B="[1; 0]")


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({}, "B or C"),
        ({"B": "[1; 0]", "part": "full"}, "needs C"),
        ({"B": "[1; 0]", "method": "modal"}, "repeated eigenvalue"),
        ({"B": "[1; 0]", "P": "[0 1; 1 0]"}, "zero blocks"),
        ({"B": "[1; 0]", "C": "[1 0]", "method": "row-reduction"}, "one part"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("kalman-decomposition", A="[1 1; 0 1]", **given)


def test_a_complex_matrix_is_refused():
    with pytest.raises(InputError, match="A must be real"):
        solved("kalman-decomposition", A="-1 + 2j", B=1)
