import random

import control
import numpy as np
import pytest
from scipy import linalg

from symctrl.errors import InputError
from tests.support import answer, floats, random_matrix, rejects, same, solved
from tests.tasks.structure.support import CART, integrated


@pytest.mark.parametrize("method", ["gramian", "backward"])
def test_steering_agrees_with_scipy(method):
    rng = random.Random(2)
    for n in (1, 2, 3)[: 2 if method == "backward" else 3]:
        A, B = random_matrix(rng, n, size=2), np.array(random_matrix(rng, n, 2)) + 4 * np.eye(n, 2, dtype=int)
        x0, xf = random_matrix(rng, n, 1), random_matrix(rng, n, 1)
        got = answer("steer", A=A, B=B.tolist(), x0=x0, xf=xf, t_start=1, t_final=2, method=method)
        gap = xf - linalg.expm(np.array(A)) @ x0
        w = linalg.solve(integrated(A, B, 0, 1), gap)
        assert np.allclose(floats(got["u"].at(2)), B.T @ w) and np.allclose(floats(got["energy"]), w.T @ gap)


@pytest.mark.parametrize("method", ["stack", "gramian"])
def test_discrete_steering_agrees_with_the_pseudoinverse(method):
    rng = random.Random(3)
    for _ in range(6):
        A, B, x0, xf = (
            random_matrix(rng, 3),
            random_matrix(rng, 3, 2),
            random_matrix(rng, 3, 1),
            random_matrix(rng, 3, 1),
        )
        got = answer("steer", A=A, B=B, x0=x0, xf=xf, t_final=3, discrete=True, method=method)
        stacked = linalg.pinv(control.ctrb(A, B)) @ (xf - np.linalg.matrix_power(A, 3) @ x0)
        assert np.allclose(floats(got["u"]), stacked.reshape(3, 2)[::-1].T)


@pytest.mark.parametrize(
    ("A", "x0", "xf", "time"),
    [
        ("[-1 0 0; 0 -2 0; 0 0 0]", "[3; 9; 0]", "[1; 1; 5]", "log(3)"),
        ("[-1 0 0; 0 -2 0; 0 0 0]", "[3; 8; 0]", "[1; 1; 5]", None),
        ("[-1 0 0; 0 -2 0; 0 0 0]", "[1; 0; 0]", "[2; 0; 5]", None),
        ("[0 1 0; -1 0 0; 0 0 0]", "[1; 0; 0]", "[0; 1; 5]", "3pi/2"),
        ("[0 1 0; -1 0 0; 0 0 0]", "[1; 0; 0]", "[1; 0; 5]", "2pi"),
        ("[0 1 0; 0 0 0; 0 0 0]", "[1; 2; 0]", "[7; 2; 5]", "3"),
        ("[0 0 0; 0 0 0; 0 0 0]", "[1; 2; 0]", "[1; 2; 5]", "1"),
    ],
)
def test_the_earliest_time(A, x0, xf, time):
    (case,) = solved("steer", A=A, B="[0; 0; 1]", x0=x0, xf=xf).cases
    assert same(case.answer["t_final"], time) if time else case.solvable is False


def test_the_fewest_steps_may_exceed_the_states():
    assert answer("steer", A="[1 0; 0 1/2]", B="[1; 0]", x0="[0; 16]", xf="[2; 1]", discrete=True)["t_final"] == 4


def test_a_symbolic_time_needs_no_cases():
    assert same(answer("steer", **CART, xf="[1; 0]", t_final="T")["energy"], "12/T^3")
    assert "u" in answer("steer", A="[0 1; -5 -2]", B="[0; 1]", xf="[1; 0]", t_final="T")


def test_a_symbolic_time_splits_where_an_oscillation_arrives():
    derivation = solved("steer", A="[0 1 0; -1 0 0; 0 0 0]", B="[0; 0; 1]", x0="[1; 0; 0]", xf="[0; 1; 5]", t_final="T")
    assert [case.solvable for case in derivation.cases] == [False, True]


def test_wrong_answers_are_rejected():
    assert rejects("steer", {"A": 0, "B": 1, "xf": 1, "t_final": 1}, u="[2t]", x="[t^2]", energy="4/3")
    assert rejects(
        "steer", {"A": 1, "B": 1, "xf": 2, "t_final": 2, "discrete": True}, u="[2 0]", x="[0 2 2]", energy="4"
    )


@pytest.mark.parametrize(
    ("given", "words"), [({"B": 1}, "xf or t_final"), ({"B": 1, "xf": 1, "method": "stack"}, "stack")]
)
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("steer", A=-1, **given)


def test_a_complex_matrix_is_refused():
    with pytest.raises(InputError, match="A must be real"):
        solved("steer", A="-1 + 2j", B=1, xf=1)
