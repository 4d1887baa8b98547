"""The task realize."""

import numpy as np
import pytest
import scipy.signal

from symctrl.errors import InputError
from tests.support import answer, at, floats, rejects, same, solved
from tests.tasks.models.support import least_order, model_of_seed, response

CUBIC = "(2s^2 + 3s + 1)/(s^3 + 4s^2 + 5s + 7)"


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        ({"F": "(s + 1)(s + 2)/(2(s + 3)(s + 4))"}, {"A": "[0 1; -12 -7]", "C": "[-5 -2]", "D": "1/2"}),
        ({"F": CUBIC, "layout": "reversed"}, {"A": "[-4 -5 -7; 1 0 0; 0 1 0]", "C": "[2 3 1]"}),
        ({"F": CUBIC, "layout": "markov", "method": "observable"}, {"B": "[2; -5; 11]", "C": "[1 0 0]"}),
        ({"F": CUBIC, "input_factor": "s + 1"}, {"B": "[0; 1; -3]", "C": "[1 2 0]"}),
        ({"F": "(s + 2)/(s^2 + 3s + 2)", "cancel": False}, {"A": "[0 1; -2 -3]", "minimal": False}),
        ({"F": "1 + (s + 1)^-2 (s + 1)", "cancel": False}, {"A": "[0 1; -1 -2]", "D": "1"}),
        ({"F": "(s + 2)/(s^2 - 2s + 5)", "method": "modal"}, {"A": "[1 2; -2 1]", "C": "[3/2 1]"}),
        ({"F": "1/(s^2 + 1)^2", "method": "complex-modal"}, {"C": "[-1/4, -I/4, -1/4, I/4]"}),
        ({"F": "1/(s (s + a))", "method": "modal", "assume": "a < 0"}, {"A": "[-a 0; 0 0]"}),
        ({"F": "[1/s^2, 3; 1/s, 0]", "method": "columns"}, {"B": "[0 0; 1 0]", "order": 2}),
        ({"markov": [1, 1, 2, 3, 5, 8], "method": "ho-kalman"}, {"order": 2}),
        ({"markov": "1 2 4 8", "method": "ho-kalman"}, {"A": "2"}),
        ({"F": "3/2"}, {"order": 0, "D": "3/2"}),
    ],
)
def test_known_answers(given, wanted):
    got = answer("realize", **given)
    assert {key: same(got[key], value) for key, value in wanted.items()} == dict.fromkeys(wanted, True)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    "method", ["controllable", "observable", "modal", "complex-modal", "columns", "entries", "gilbert", "ho-kalman"]
)
def test_every_realization_has_the_transfer_matrix(seed, method):
    given = model_of_seed(seed)
    got = answer("realize", F=answer("interconnect", method="series", systems=[given])["F"], method=method)
    assert np.allclose(response(got), response(given))
    assert got["minimal"] == (got["order"] == least_order(given))


def test_the_reversed_layout_is_that_of_scipy():
    got = answer("realize", F=CUBIC, layout="reversed")
    for key, M in zip("ABCD", scipy.signal.tf2ss([2, 3, 1], [1, 4, 5, 7]), strict=True):
        assert np.allclose(floats(got[key]), M)


def test_special_values():
    assert same(at(solved("realize", F="1/((s + 1)(s + a))", method="modal"), a=1)[1]["A"], "[-1 1; 0 -1]")
    assert at(solved("realize", F="[1/(s + 1), 0; 0, 1/(s + a)]"), a=1)[1]["order"] == 2


@pytest.mark.parametrize(
    "given",
    [
        {"F": "s^2/(s + 1)"},
        {"markov": [0, 0, 1], "method": "ho-kalman"},
    ],
)
def test_no_solution(given):
    assert [case.solvable for case in solved("realize", **given).cases] == [False]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"F": CUBIC, "input_factor": "s + 2"}, "must divide"),
        ({"markov": [1, 2]}, "ho-kalman"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("realize", **given)


def test_verify_takes_any_right_answer_and_no_wrong_one():
    gilbert = {"F": "1/(s + 1) + 1/(s + 2)", "method": "gilbert"}
    assert not rejects("realize", gilbert, B="[2; 1]", C="[1/2, 1]")
    assert rejects("realize", gilbert, B="[2; 1]")
    assert rejects("realize", gilbert, B="[I; 1]", C="[-I, 1]")
    assert not rejects("realize", gilbert, A="[-2 0; 0 -1]")
    assert rejects("realize", gilbert, A="[0 1; -2 -3]", B="[0; 1]", C="[3 2]")
    assert rejects("realize", gilbert | {"method": "modal"}, B="[2; 1]", C="[1/2, 1]")
