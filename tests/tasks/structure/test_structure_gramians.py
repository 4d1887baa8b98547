import random

import control
import numpy as np
import pytest
from scipy import linalg
from scipy.integrate import quad_vec

from symctrl.errors import InputError
from symctrl.exact import column
from tests.support import answer, at, floats, random_matrix, rejects, same, solved

CART = {"A": "[0 1; 0 0]", "B": "[0; 1]"}


def integrated(A, B, start, end):
    return quad_vec(lambda t: (G := linalg.expm(np.array(A) * t) @ B) @ G.T, start, end, epsrel=1e-11)[0]


@pytest.mark.parametrize(
    ("given", "W", "rank"),
    [
        (CART | {"t_final": "T"}, "[T^3/3, T^2/2; T^2/2, T]", 2),
        (CART | {"t_start": 1, "t_final": 2, "backward": True}, "[7/3 -3/2; -3/2 1]", 2),
        ({"A": "[-1 10; 0 1]", "B": "[-2; 0]"}, "[2 0; 0 0]", 1),
        ({"A": "[-1 0; 10 1]", "C": "[-2 0]", "method": "integral"}, "[2 0; 0 0]", 1),
        ({"A": 1, "B": 1, "backward": True, "t_start": "log(2)"}, "1/8", 1),
        ({"A": "[1/2 1; 0 -1/3]", "C": "[1 0]", "discrete": True, "method": "integral"}, "[4/3 4/7; 4/7 15/14]", 2),
        ({"A": "[2 1; 0 2]", "B": "[0; 1]", "discrete": True, "t_final": 1, "method": "lyapunov"}, "[0 0; 0 1]", 1),
    ],
)
def test_known_gramians(given, W, rank):
    got = answer("gramian", **given)
    assert same(got["W"], W) and got["rank"] == rank


def test_gramians_agree_with_scipy():
    rng = random.Random(1)
    for n in (1, 2, 3, 4):
        A, B = np.array(random_matrix(rng, n, size=2)) - 7 * np.eye(n, dtype=int), np.array(random_matrix(rng, n, 2))
        given = {"A": A.tolist(), "C": B.T.tolist()}
        assert np.allclose(floats(answer("gramian", **given)["W"]), control.lyap(A.T, B @ B.T))
        for method in ("integral", "lyapunov"):
            got = answer("gramian", **given, t_start="1/4", t_final=1, method=method)
            assert np.allclose(floats(got["W"]), integrated(A.T, B, 0.25, 1))


def test_a_gramian_that_is_numeric_says_so():
    (case,) = solved("gramian", A="[0 1 0 0; 0 0 1 0; 0 0 0 1; -1 -3 -5 -2]", B="[0; 0; 0; 1]", t_final=1).cases
    assert set(case.numeric) == {"W"}


def test_a_gramian_splits_where_it_diverges_or_exponents_cancel():
    assert [at(solved("gramian", A="a", B=1), a=a)[0].solvable for a in (-1, 0, 1)] == [True, False, False]
    assert same(at(solved("gramian", A="a", B=1, t_final=2), a=0)[1]["W"], "2")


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


@pytest.mark.parametrize("method", ["gramian", "derivatives"])
def test_reconstruction_from_a_function(method):
    system = {"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[1 0]", "D": 1, "method": method}
    got = answer("reconstruct", **system, u=2, y="3 + exp(-t) - 2exp(-2t)", t_final="log(2)")
    assert same(got["x0"], "[0; 3]") and same(got["x_final"], "[1; 1/2]")
    got = answer("reconstruct", A="[-1 0; 1 -2]", C="[1 -1]", y="4exp(-2t)", method=method)
    assert same(got["x0"], "[2; -2]") and same(got["subspace"], "[1; 1]") and "x_final" not in got
    derivation = solved("reconstruct", A="[-1 0; 0 -2]", C="[1 1]", y="exp(a t)", method=method)
    assert [at(derivation, a=a)[0].solvable for a in (-2, -1, 0)] == [True, True, False]


def test_reconstruction_from_samples_agrees_with_python_control():
    rng = random.Random(4)
    for _ in range(5):
        A, B, C, D = (random_matrix(rng, *shape) for shape in ((3, 3), (3, 2), (2, 3), (2, 2)))
        u, x0 = random_matrix(rng, 2, 4), [1, -2, 3]
        run = control.forced_response(control.ss(A, B, C, D, True), np.arange(4), u, x0)
        got = answer("reconstruct", A=A, B=B, C=C, D=D, u=u, y=np.rint(run.outputs).astype(int).tolist(), discrete=True)
        assert got["subspace"].contains(got["x0"] - column(x0))
        assert not got["unique"] or np.allclose(floats(got["x_final"]).ravel(), run.states[:, -1])


def test_samples_that_are_aliased_or_numeric():
    assert same(answer("reconstruct", A="[0 1; -1 0]", C="[1 0]", times="0, pi", y="[2 -2]")["subspace"], "[0; 1]")
    A = np.array([[0, 1, 0], [0, 0, 1], [-1, -3, -2]])
    (case,) = solved("reconstruct", A=A.tolist(), C="[1 0 0]", times="0, 1, 2", y="[1 2 3]").cases
    assert "x0" in case.numeric
    assert np.allclose(
        floats(case.answer["x0"]).ravel(), linalg.solve([linalg.expm(A * t)[0] for t in range(3)], [1, 2, 3])
    )


def test_wrong_answers_are_rejected():
    assert rejects("gramian", CART | {"t_final": 1}, W="[1 1/2; 1/2 1]")
    assert rejects("gramian", {"A": "[-1 0; 0 0]", "B": "[1; 0]"}, W="[1/2 0; 0 1]")
    assert rejects("steer", {"A": 0, "B": 1, "xf": 1, "t_final": 1}, u="[2t]", x="[t^2]", energy="4/3")
    assert rejects(
        "steer", {"A": 1, "B": 1, "xf": 2, "t_final": 2, "discrete": True}, u="[2 0]", x="[0 2 2]", energy="4"
    )
    assert rejects("reconstruct", {"A": "[-1 0; 1 -2]", "C": "[1 -1]", "y": "4exp(-2t)"}, x0="[4; 0]")
    assert rejects("reconstruct", {"A": "[0 1; 0 0]", "C": "[1 0]", "y": "1 + t"}, x0="[1; 0]")


@pytest.mark.parametrize(
    ("task", "given", "words"),
    [
        ("gramian", {"B": 1, "C": 1}, "kind"),
        ("gramian", {"B": 1, "t_final": 1, "t_start": 2}, "t_final"),
        ("gramian", {"B": 1, "t_final": "3/2", "discrete": True}, "whole"),
        ("steer", {"B": 1}, "xf or t_final"),
        ("steer", {"B": 1, "xf": 1, "method": "stack"}, "stack"),
        ("reconstruct", {"C": 1, "y": "[1 2]"}, "times"),
        ("reconstruct", {"C": 1, "y": "[1 2]", "times": "0, 1, 2"}, "times"),
        ("reconstruct", {"C": 1, "y": "t", "u": 1}, "needs B"),
    ],
)
def test_refusals(task, given, words):
    with pytest.raises(InputError, match=words):
        solved(task, A=-1, **given)


@pytest.mark.parametrize(
    ("task", "given", "key", "other"),
    [
        ("gramian", {"A": "[0 1 0 0; 0 0 1 0; -1 -3 -2 0; 0 0 0 1]", "B": "[0; 0; 1; 0]"}, "W", "lyapunov"),
        ("lyapunov", {"A": "[0 1 0 0; 0 0 1 0; 0 0 0 1; -1 -3 -5 -2]"}, "P", "entries"),
        ("lyapunov", {"A": "[0 1 0 1; 0 0 1 0; -1/5 0 -1/2 0; 0 0 0 0]", "discrete": True}, "P", "entries"),
    ],
)
def test_an_infinite_integral_over_named_roots_is_rational(task, given, key, other):
    value = answer(task, method="integral", **given)[key]
    assert all(x.is_rational for x in value.entries)
    assert value == answer(task, method=other, **given)[key]


def test_too_few_numeric_samples_give_the_shortest_state():
    A = [[0, 1, 0], [0, 0, 1], [-1, -1, 0]]
    found = answer("reconstruct", A=A, C="[1 0 0]", y="[1 2]", times=[0, 1])
    M = np.array([[1, 0, 0], linalg.expm(A)[0]])
    assert not found["unique"]
    assert np.allclose(floats(found["x0"]).ravel(), np.linalg.pinv(M) @ [1, 2])
    assert np.allclose(M @ floats(found["subspace"].basis), 0)
