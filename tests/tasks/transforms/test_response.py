import random

import numpy as np
import pytest
from scipy import linalg

from symctrl.errors import InputError
from tests.support import answer, at, floats, random_matrix, rejects, same, solved
from tests.tasks.transforms.support import PLANT, random_system

METHODS = ["transform", "convolution"]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("given", "y"),
    [
        (PLANT, "[0]"),
        ({**PLANT, "x0": "[p; 0]"}, "[2*p*exp(-t) - p*exp(-2t)]"),
        ({**PLANT, "u": "exp(-t)"}, "[t*exp(-t) - exp(-t) + exp(-2t)]"),
        ({**PLANT, "D": 3, "u": "impulse"}, "[3*DiracDelta(t) + exp(-t) - exp(-2t)]"),
        ({**PLANT, "u": "DiracDelta(t - 1, 1)"}, "[(2*exp(2 - 2t) - exp(1 - t))*Heaviside(t - 1)]"),
        ({**PLANT, "A": "[0 1; 0 0]", "u": "step"}, "[t^2/2]"),
        ({**PLANT, "A": "[0 1; 0 0]", "u": "impulse", "discrete": True}, "[KroneckerDelta(k, 2)]"),
        ({"A": 0, "B": "[1 2]", "C": 1, "u": "step"}, "[t, 2t]"),
        ({"A": 0, "B": "[1 2]", "C": 1, "u": "[1; t]", "x0": 5}, "[5 + t + t^2]"),
        ({"F": "(2s + 1)/(2s + 2)", "u": "step"}, "[(1 + exp(-t))/2]"),
        ({"F": "exp(-2s)/s", "u": "1"}, "[(t - 2)*Heaviside(t - 2)]"),
        ({"F": "1/(z - 1)", "u": "step", "discrete": True}, "[k]"),
    ],
)
def test_known_responses(given, y, method):
    assert same(answer("response", **given, method=method)["y"], y)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(4))
def test_responses_agree_with_numpy(seed, method):
    rng = random.Random(seed)
    system, x0 = random_system(rng, 1 + seed % 4, 2, 2), random_matrix(rng, 1 + seed % 4, 1)
    A, B, C, D = map(np.array, system.values())
    got = answer("response", **system, x0=x0, u="[cos(t); sin(t)]", method=method)
    joint = np.block([[A, B], [np.zeros((2, len(A))), np.array([[0, -1], [1, 0]])]])
    state = linalg.expm(joint) @ np.vstack([x0, [[1], [0]]])
    assert np.allclose(floats(got["y"].at(1)), np.hstack([C, D]) @ state)
    assert np.allclose(floats(got["y_free"].at(1)), C @ linalg.expm(A) @ x0)

    got, x = answer("response", **system, x0=x0, u="[k; Heaviside(k - 2)]", discrete=True, method=method), np.array(x0)
    for k in range(6):
        u = np.array([[k], [int(k >= 2)]])
        assert np.allclose(floats(got["y"].at(k)), C @ x + D @ u)
        x = A @ x + B @ u


@pytest.mark.parametrize("method", METHODS)
def test_resonance_is_a_case_of_its_own(method):
    derivation = solved("response", **{**PLANT, "A": "[0 1; -4 0]"}, u="sin(w t)", method=method)
    assert same(at(derivation, w=-2)[1]["y"], "[t*cos(2t)/4 - sin(2t)/8]")
    assert same(at(derivation, w=1)[1]["y"], "[sin(t)/3 - sin(2t)/6]")
    assert not at(derivation, w=0)[1]["y"]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"u": "step"}, "A or F"),
        ({"F": "1/s", "x0": "[1]"}, "not F with x0"),
        ({"A": "[1]", "u": "step"}, "needs B"),
        ({"A": "[1]", "B": "[1]", "D": "[1]"}, "needs C"),
        ({"A": "[1]", "B": "[1 1]", "x0": "[1]", "u": "step"}, "x0 cannot be given"),
        ({"F": "z^2/(z - 1)", "u": "impulse", "discrete": True}, "causal"),
    ],
)
def test_refusals_name_the_cause(given, words):
    with pytest.raises(InputError, match=words):
        solved("response", **given)


@pytest.mark.parametrize(
    "wrong",
    [{"x": "[1 + exp(-t)/2]"}, {"x": "[2 - 3*exp(-t)]"}, {"x_free": "[1]"}, {"y": "[1 + exp(-t)]"}],
)
def test_a_wrong_response_is_rejected(wrong):
    assert rejects("response", {"A": -1, "B": 1, "C": 1, "D": 1, "x0": 2, "u": "step"}, **wrong)
