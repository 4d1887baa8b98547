import numpy as np
import pytest

from symctrl.errors import InputError
from tests.support import answer, floats, rejects, same, solved
from tests.tasks.design.support import gain_at, plant, value

SINGLE = {"A": "[1 0; 0 2]", "B": "[1; 2]", "C": "[3 5]"}


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (
            {**SINGLE, "K": "[6 -6]", "convention": "A+BK"},
            {"return_difference": "(s + 1)(s + 2)/((s - 1)(s - 2))", "zeros": "16/13"},
        ),
        ({**SINGLE, "poles": "-1 ± j", "method": "polynomial"}, {"n_right": "13s - 16", "d_closed": "[s^2+2*s+2]"}),
    ],
)
def test_known_answers(given, expected):
    got = answer("return-difference", **given)
    assert all(same(got[key], wanted) for key, wanted in expected.items())


@pytest.mark.parametrize(("n", "m", "p"), [(3, 2, 2), (4, 2, 3), (4, 3, 1)])
def test_return_difference_gives_the_loop(n, m, p):
    given = plant(n + m, n, m, p)
    A, B, C = map(np.array, given.values())
    got = answer("return-difference", **given, poles=[-1] * n)
    loop = gain_at(A - B @ floats(got["K"]), B, C)
    assert np.allclose(gain_at(A, B, C) @ np.linalg.inv(value(got["return_difference"])), loop)
    got = answer("return-difference", **given, poles=[-1] * n, method="polynomial")
    assert np.allclose(value(got["n_right"]) @ np.linalg.inv(value(got["d_closed"])), loop)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({**SINGLE, "K": "[1 1]", "H": 0}, "singular"),
        ({**SINGLE, "B": "[1; 0]", "K": "[1 1]", "method": "polynomial"}, "controllable"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("return-difference", **given)


@pytest.mark.parametrize(
    ("given", "wrong"),
    [
        ({**SINGLE, "K": "[-6 6]"}, {"return_difference": "1"}),
        ({**SINGLE, "K": "[-6 6]", "method": "polynomial"}, {"d_right": "s^2"}),
    ],
)
def test_wrong_answers_are_rejected(given, wrong):
    assert rejects("return-difference", given, **wrong)
