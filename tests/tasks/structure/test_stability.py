import random

import control
import numpy as np
import pytest

from symctrl.errors import InputError
from tests.support import answer, at, floats, random_matrix, rejects, same, solved


@pytest.mark.parametrize("method", ["eigenvalues", "routh", "lyapunov"])
@pytest.mark.parametrize(
    ("A", "discrete", "verdict"),
    [
        ("[0 1; -2 -2]", False, "asymptotic"),
        ("[0 1 0; 0 0 1; -1 -3 -2]", False, "asymptotic"),
        ("[0 1 0 0; -1 0 0 0; 0 0 0 1; 0 0 -1 0]", False, "marginal"),
        ("[0 1 0 0; 0 0 1 0; 0 0 0 1; -1 0 -2 0]", False, "unstable"),
        ("[1 0; 0 -1]", False, "unstable"),
        ("[0 0; 0 0]", False, "marginal"),
        ("[0 1; 0 0]", True, "asymptotic"),
        ("[3/5 4/5; -4/5 3/5]", True, "marginal"),
        ("[-1 1; 0 -1]", True, "unstable"),
    ],
)
def test_verdicts(A, discrete, verdict, method):
    assert answer("stability", A=A, discrete=discrete, method=method)["verdict"] == verdict


@pytest.mark.parametrize("method", ["eigenvalues", "routh", "lyapunov"])
def test_the_regions_of_a_quadratic(method):
    derivation = solved("stability", A="[0 1; -a -b]", method=method)
    points = {(2, 3): "asymptotic", (0, 1): "marginal", (1, 0): "marginal", (0, 0): "unstable", (-1, 0): "unstable"}
    assert {(a, b): at(derivation, a=a, b=b)[1]["verdict"] for a, b in points} == points
    assert same(at(derivation, a=2, b=2)[1]["eigenvalues"], "-1 + j, -1 - j")


def test_oscillators_resonate_where_their_frequencies_meet():
    derivation = solved("stability", A="[0 1 0 0; -1 0 1 0; 0 0 0 1; 0 0 -a 0]")
    assert [at(derivation, a=a)[1]["verdict"] for a in (4, 1)] == ["marginal", "unstable"]


@pytest.mark.parametrize(
    ("F", "bibo", "poles"),
    [
        ("(s - 1)/(s^2 + s - 2)", True, "-2"),
        ("s^2/(s + 1)", False, "-1"),
        ("[1/(s + 1), 1/(s + 1); 1/(s + 1), 1/(s + 1) + 1/s]", False, "0, -1"),
        ("[1/(s + 1), 0; 0, s/(s + 1)]", True, "-1, -1"),
    ],
)
def test_bibo(F, bibo, poles):
    got = answer("stability", F=F)
    assert got["bibo"] == bibo and same(got["poles"], poles)


def test_a_parameter_cancels_a_pole():
    derivation = solved("stability", F="(s + a)/(s^2 - 1)")
    assert [at(derivation, a=a)[1]["bibo"] for a in (-1, 1, 0)] == [True, False, False]


def test_stability_agrees_with_python_control():
    rng = random.Random(1)
    for _ in range(15):
        A, B, C = (
            np.array(random_matrix(rng, 4)) - 3 * np.eye(4, dtype=int),
            random_matrix(rng, 4, 2),
            random_matrix(rng, 2, 4),
        )
        A[3, :3], B[3] = 0, [0, 0]
        got = answer("stability", A=A.tolist(), B=B, C=C)
        assert got["stable"] == (control.ss(A, B, C, 0).poles().real.max() < -1e-6)
        assert len(got["poles"]) == np.linalg.matrix_rank(control.obsv(A, C) @ control.ctrb(A, B))
        assert np.allclose(np.poly(floats(got["poles"] + got["hidden_modes"])), np.poly(A))


def test_wrong_answers_are_rejected():
    assert rejects("stability", {"A": "[0 1; 0 0]"}, verdict="marginal")
    assert rejects("stability", {"A": "[-1 1; 0 -2]"}, eigenvalues="-1, -1")
    assert rejects("stability", {"F": "1/s"}, bibo=True)


@pytest.mark.parametrize(("given", "words"), [({}, "A or F"), ({"A": 1, "F": "1/s"}, "not both")])
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("stability", **given)


def test_wrong_poles_are_rejected():
    assert rejects("stability", {"F": "(s - 1)/((s - 1)(s + 2))"}, poles="-3")


def test_a_complex_matrix_is_refused():
    with pytest.raises(InputError, match="A must be real"):
        solved("stability", A="-1 + 2j", method="lyapunov")
