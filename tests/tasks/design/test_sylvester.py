from random import Random

import numpy as np
import pytest
from scipy import linalg

from symctrl.errors import InputError
from tests.support import answer, at, floats, random_matrix, rejects, same, solved


@pytest.mark.parametrize("method", ["kronecker", "sign", "integral"])
@pytest.mark.parametrize("side", [1, -1])
def test_sylvester_agrees_with_scipy(method, side):
    rng = Random(side)
    for n, m in [(1, 1), (2, 3), (3, 2)]:
        A, B = (side * (np.array(random_matrix(rng, size, size=1)) - 4 * np.eye(size, dtype=int)) for size in (n, m))
        C = random_matrix(rng, n, m)
        X = answer("sylvester", A=A.tolist(), B=B.tolist(), C=C, method=method)["X"]
        assert all(x.is_rational for x in X.entries)
        assert np.allclose(floats(X), linalg.solve_sylvester(A, B, -np.array(C)))


def test_a_shared_eigenvalue_gives_a_family_or_nothing():
    derivation = solved("sylvester", A="[1 1; 0 2]", B="[a 0; 0 3]", C="[1 0; 1 5]")
    assert same(at(derivation, a=0)[1]["X"], "[-1/2 1/4; -1/2 -1]")
    assert at(derivation, a=-1)[1]["freedom"] == 1
    assert not at(derivation, a=-2)[0].solvable


def test_refusals():
    with pytest.raises(InputError, match="stable"):
        solved("sylvester", **{"A": "[1 0; 0 -2]", "B": "-1/2", "C": "[1; 1]", "method": "sign"})


def test_wrong_answers_are_rejected():
    assert rejects("sylvester", {"A": 1, "B": 2, "C": 3}, X="1")
