import numpy as np
import pytest

from symctrl.errors import InputError
from tests.support import answer, at, floats, rejects, same, solved
from tests.tasks.design.support import POINT, SQUARE, gain_at, plant


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({**SQUARE, "poles": "-1, -2"}, {"K": "[3 0 -1; 1 2 2]", "H": "[1 0; -1 2]", "zeros": "2", "stable": False}),
        ({"A": 1, "B": 1, "C": 3, "D": 1}, {"relative_degrees": [0], "K": "3", "zeros": "-2"}),
        ({"A": 2, "B": 2, "C": 1, "poles": [0], "discrete": True}, {"K": "1", "closed_loop": "1/z"}),
        ({**SQUARE, "method": "normal-form"}, {"C": "[1 0 0; 0 1 0]", "zeros": "2"}),
    ],
)
def test_known_answers(given, expected):
    got = answer("io-decoupling", **given)
    assert all(same(got[key], wanted) for key, wanted in expected.items())


@pytest.mark.parametrize(("n", "m"), [(3, 2), (4, 3), (5, 2)])
def test_decoupled_loops_are_diagonal(n, m):
    given, poles = plant(n, n, m, m), -np.arange(1, m + 1)
    got = answer("io-decoupling", **given, poles=poles.tolist())
    (A, B, C), K, H = map(np.array, given.values()), floats(got["K"]), floats(got["H"])
    assert np.allclose(gain_at(A - B @ K, B @ H, C), np.diag(-poles / (POINT - poles)))
    assert np.allclose(np.poly(A - B @ K), np.poly([*poles, *floats(got["zeros"])]))


def test_decoupling_splits_on_the_matrix_and_on_the_degrees():
    derivation = solved("io-decoupling", A="[0 0; 0 0]", B="[1 1; b 1]", C="[1 0; 0 1]", poles="-1, -2")
    assert at(derivation, b=0)[0].solvable and not at(derivation, b=1)[0].solvable
    derivation = solved("io-decoupling", A="[0 1; -1 0]", B="[b; 1]", C="[1 0]", method="normal-form")
    assert [at(derivation, b=b)[1]["relative_degrees"] for b in (1, 0)] == [[1], [2]]
    derivation = solved("io-decoupling", A="[1 a; 0 2]", B="[0; 1]", C="[1 0]", method="test", inputs=[1], outputs=[1])
    assert [at(derivation, a=a)[1]["decoupled"] for a in (1, 0)] == [False, True]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({**SQUARE, "C": "[1 1 0]", "poles": [-1]}, "square"),
        ({**SQUARE, "poles": "-1 ± j"}, "conjugate pair"),
        ({**SQUARE, "poles": "-1, 0"}, "static gain"),
        ({**SQUARE, "poles": [-1]}, "add up to 2"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("io-decoupling", **given)


@pytest.mark.parametrize(
    ("given", "wrong"),
    [
        ({**SQUARE, "poles": "-1, -2"}, {"H": "[1 0; 0 2]"}),
        ({**SQUARE, "method": "normal-form"}, {"P": "[1 0 0; 0 1 0; 0 0 1]"}),
    ],
)
def test_wrong_answers_are_rejected(given, wrong):
    assert rejects("io-decoupling", given, **wrong)
