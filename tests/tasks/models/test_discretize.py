"""The task discretize."""

import random

import control
import numpy as np
import pytest
import scipy.signal

from symctrl.errors import InputError
from symctrl.exact.field import numeric, parameter, scalar, substitute, z
from tests.support import answer, at, floats, rejects, same, solved
from tests.tasks.models.support import random_model

DOUBLE_INTEGRATOR = {"A": "[0 1; 0 0]", "B": "[0; 1]", "C": "[1 0]"}


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        ({**DOUBLE_INTEGRATOR, "period": "T"}, {"A": "[1 T; 0 1]", "B": "[T^2/2; T]"}),
        ({"F": "1/(s + 1)", "period": 1}, {"F": "(1 - exp(-1))/(z - exp(-1))"}),
        ({"F": "1/s", "period": "pi/2", "prewarp": 1, "method": "tustin"}, {"F": "(z + 1)/(z - 1)"}),
        ({"F": "2 + s", "period": 1, "method": "backward-euler"}, {"F": "(3z - 1)/z"}),
    ],
)
def test_known_answers(given, wanted):
    got = answer("discretize", **given)
    assert {key: same(got[key], value) for key, value in wanted.items()} == dict.fromkeys(wanted, True)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("method", "name"),
    [("zoh", "zoh"), ("euler", "euler"), ("tustin", "bilinear"), ("backward-euler", "backward_diff")],
)
def test_sampling_agrees_with_scipy(seed, method, name):
    given = random_model(random.Random(seed), 2 + seed % 2, 1 + seed // 2, 1)
    got = answer("discretize", **given, period="0.1", method=method)
    *wanted, _ = scipy.signal.cont2discrete(tuple(np.array(M, float) for M in given.values()), 0.1, name)
    assert all(np.allclose(floats(got[key]), M) for key, M in zip("ABCD", wanted, strict=True))
    value = numeric.approximate(substitute(got["F"][0, 0], {z.atom: scalar(3)}))
    assert np.isclose(complex(value), control.ss(*wanted, 0.1)(3, squeeze=False)[0, 0])


def test_a_transfer_function_that_would_fill_pages_is_called_numeric():
    (case,) = solved("discretize", F="1/(s^3 + s + 1)", period="0.1").cases
    assert case.numeric == {"F"}


def test_an_irrational_frequency_keeps_its_exact_transfer_function():
    (case,) = solved("discretize", F="s/(s^2 + 3)", period="T").cases
    assert same(case.answer["F"], "(z-1)*sin(sqrt(3)*T)/(sqrt(3)*(z^2-2*cos(sqrt(3)*T)*z+1))")


def test_warnings():
    (case,) = solved("discretize", F="1/(s + 30)", period="0.1", method="euler").cases
    assert "loses its stability" in case.warnings[0].text


def test_special_values():
    assert at(solved("discretize", F="1/(s - a)", period=1, method="tustin"), a=2)[0].solvable is False


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({**DOUBLE_INTEGRATOR, "period": 0}, "period"),
        ({**DOUBLE_INTEGRATOR, "period": 1, "prewarp": 4, "method": "tustin"}, "Nyquist"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("discretize", **given)


def test_wrong_answers_are_rejected():
    assert rejects("discretize", {**DOUBLE_INTEGRATOR, "period": 1}, B="[0; 1]")
    assert rejects("discretize", {**DOUBLE_INTEGRATOR, "period": 1, "method": "euler"}, F="1/z^2")


def test_four_oscillating_states_keep_their_exact_transfer_function():
    F = answer("discretize", F="1/(s^2 (s^2 + s + 3))", period="T")["F"][0, 0]
    value = substitute(F, {z.atom: scalar(3), parameter("T").atom: scalar(1)})
    assert np.isclose(floats(value), control.tf([1], [1, 1, 3, 0, 0]).sample(1)(3))


def test_prewarping_at_a_symbolic_frequency_has_one_case():
    F = answer("discretize", F="1/(s + 1)", period="T", prewarp="w", method="tustin")["F"]
    assert same(F, "(z + 1) tan(w T/2)/((w + tan(w T/2)) z + tan(w T/2) - w)")
