import random

import control
import numpy as np
import pytest

from symctrl.exact.field import s, scalar, substitute
from tests.support import answer, at, floats, rejects, same, solved
from tests.tasks.structure.support import hidden_system


@pytest.mark.parametrize("method", ["elimination", "modes"])
def test_io_equations(method):
    got = answer("io-equation", A="[-1 10; 0 1]", B="[-2; 0]", C="[-2 3]", D=-2, method=method)
    assert same(got["lhs"], "s^2 - 1") and same(got["rhs"], "-2s^2 + 4s - 2")
    assert (
        answer("io-equation", A="[-1 1 0; 0 -1 0; 0 0 -1]", B="[0; 1; 1]", C="[1 0 0; 0 0 1]", method=method)["order"]
        == 2
    )
    assert answer("io-equation", A=1, B=1, C=0, method=method)["order"] == 0
    derivation = solved("io-equation", A="[-1 0; 1 -2]", B="[1; 0]", C="[1 alpha]", method=method)
    assert [at(derivation, alpha=alpha)[1]["order"] for alpha in (-1, 0, 1)] == [1, 1, 2]
    rng = random.Random(3)
    for _ in range(6):
        A, B, C = hidden_system(rng, 2, 1)
        got = answer("io-equation", A=A, B=B, C=C, method=method)
        assert got["order"] == np.linalg.matrix_rank(control.obsv(A, C))
        ratio = got["rhs"].map(lambda x: substitute(x, {s.atom: scalar(11)})) / got["lhs"](11)
        assert np.allclose(floats(ratio), control.ss(A, B, C, 0)(11))


def test_wrong_answers_are_rejected():
    pair = {"A": "[-1 0; 1 -2]", "B": "[1; 1]"}
    system = pair | {"C": "[0 1]"}
    assert rejects("io-equation", system, lhs="s + 1", rhs="1")
