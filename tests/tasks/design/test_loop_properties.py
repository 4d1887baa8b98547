"""The tasks io-decoupling, sensitivity, return-difference and youla."""

from random import Random

import numpy as np
import pytest
from scipy import linalg

from symctrl.derivation import NoSolution
from symctrl.errors import InputError
from symctrl.exact import s, scalar, substitute
from tests.support import answer, at, floats, random_matrix, rejects, same, solved

SQUARE = {"A": "[1 0 0; 1 0 1; 0 1 1]", "B": "[0 1; 1 0; 0 1]", "C": "[1 1 -1; 1 1 0]"}
SINGLE = {"A": "[1 0; 0 2]", "B": "[1; 2]", "C": "[3 5]"}
FIRST_ORDER = {"F": "(s + 2)/(s - 1)", "poles": [-1], "observer_poles": [-3]}
POINT = 7


def plant(seed, n, m, p):
    rng = Random(seed)
    return {name: random_matrix(rng, *shape) for name, shape in {"A": (n, n), "B": (n, m), "C": (p, n)}.items()}


def gain_at(A, B, C):
    return C @ np.linalg.solve(POINT * np.eye(len(A)) - A, B)


def value(F):
    return floats(F.map(lambda entry: substitute(entry, {s.atom: scalar(POINT)})))


@pytest.mark.parametrize(
    ("task", "given", "expected"),
    [
        (
            "io-decoupling",
            {**SQUARE, "poles": "-1, -2"},
            {"K": "[3 0 -1; 1 2 2]", "H": "[1 0; -1 2]", "zeros": "2", "stable": False},
        ),
        ("io-decoupling", {"A": 1, "B": 1, "C": 3, "D": 1}, {"relative_degrees": [0], "K": "3", "zeros": "-2"}),
        ("io-decoupling", {"A": 2, "B": 2, "C": 1, "poles": [0], "discrete": True}, {"K": "1", "closed_loop": "1/z"}),
        ("io-decoupling", {**SQUARE, "method": "normal-form"}, {"C": "[1 0 0; 0 1 0]", "zeros": "2"}),
        (
            "sensitivity",
            {"A": "[-1 10; 0 -2]", "perturbation": "[0 0; 1/100 0]", "method": "bauer-fike"},
            {"conditions": "sqrt(101), sqrt(101)", "bound": "(10 + sqrt(101))/100"},
        ),
        ("sensitivity", {"A": "[0 1; -5 -2]", "method": "bauer-fike"}, {"condition": "(3 + sqrt(5))/2"}),
        ("sensitivity", {"A": "[-1 0 1; 0 -1 2; 0 0 -3]", "method": "bauer-fike"}, {"conditions": "3/2, 3/2, 3/2"}),
        ("sensitivity", {"A": "[0 1; -2 -3]", "method": "lyapunov"}, {"margin": "(3 - sqrt(5))/2"}),
        (
            "return-difference",
            {**SINGLE, "K": "[6 -6]", "convention": "A+BK"},
            {"return_difference": "(s + 1)(s + 2)/((s - 1)(s - 2))", "zeros": "16/13"},
        ),
        (
            "return-difference",
            {**SINGLE, "poles": "-1 ± j", "method": "polynomial"},
            {"n_right": "13s - 16", "d_closed": "[s^2+2*s+2]"},
        ),
        (
            "youla",
            {**FIRST_ORDER, "Q": "1/(s + 4)", "q_prefilter": "1/2"},
            {"controller": "5(s + 7)/(3s^2 + 22s + 34)", "closed_loop": "(s + 2)/(2(s + 1))"},
        ),
    ],
)
def test_known_answers(task, given, expected):
    got = answer(task, **given)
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


@pytest.mark.parametrize("n", [2, 3, 4])
def test_gradients_and_shifts_predict_small_changes(n):
    given, rng = plant(n, n, 2, 2), Random(n)
    K, change, perturbation = random_matrix(rng, 2), np.array(random_matrix(rng, 2)), random_matrix(rng, n)
    got = answer("sensitivity", **given, K=K, perturbation=perturbation)
    (A, B, C), h = map(np.array, given.values()), 1e-8
    moved = np.linalg.eigvals(A - B @ (K + h * change) @ C + h * np.array(perturbation))
    for pole, gradient, shift in zip(*(map(floats, got[key]) for key in ("poles", "gradients", "shifts")), strict=True):
        nearest = moved[np.argmin(abs(moved - pole))]
        assert np.isclose((nearest - pole) / h, (gradient * change).sum() + shift, rtol=1e-4, atol=1e-4)


@pytest.mark.parametrize("n", [2, 3, 4])
def test_norms_agree_with_scipy(n):
    rng = Random(n)
    A, E = np.array(random_matrix(rng, n, size=2)) - 7 * np.eye(n, dtype=int), np.array(random_matrix(rng, n))
    got = answer("sensitivity", A=A.tolist(), perturbation=E.tolist(), method="bauer-fike")
    _, W, V = linalg.eig(A, left=True)
    assert np.allclose(sorted(floats(got["conditions"])), sorted(1 / abs((W.conj() * V).sum(axis=0))))
    assert np.isclose(floats(got["bound"]), np.linalg.cond(V) * np.linalg.norm(E, 2))
    Q = E.T @ E + np.eye(n, dtype=int)
    X, root = linalg.solve_continuous_lyapunov(A.T, -2 * Q), linalg.sqrtm(Q)
    margin = answer("sensitivity", A=A.tolist(), Q=Q.tolist(), method="lyapunov")["margin"]
    assert np.isclose(floats(margin), linalg.svdvals(root)[-1] / linalg.svdvals(np.linalg.solve(root, X))[0])


def test_sensitivity_has_no_answer_where_poles_meet_or_leave():
    for method, special in [("derivatives", 1), ("lyapunov", 0)]:
        derivation = solved("sensitivity", A="[0 1; -k -2]", method=method)
        assert at(derivation, k=2)[0].solvable and not at(derivation, k=special)[0].solvable
    assert isinstance(answer("sensitivity", A="[0 1; -1 -2]", method="bauer-fike"), NoSolution)


@pytest.mark.parametrize(("n", "m", "p"), [(3, 2, 2), (4, 2, 3), (4, 3, 1)])
def test_return_difference_gives_the_loop(n, m, p):
    given = plant(n + m, n, m, p)
    A, B, C = map(np.array, given.values())
    got = answer("return-difference", **given, poles=[-1] * n)
    loop = gain_at(A - B @ floats(got["K"]), B, C)
    assert np.allclose(gain_at(A, B, C) @ np.linalg.inv(value(got["return_difference"])), loop)
    got = answer("return-difference", **given, poles=[-1] * n, method="polynomial")
    assert np.allclose(value(got["n_right"]) @ np.linalg.inv(value(got["d_closed"])), loop)


@pytest.mark.parametrize(("n", "m", "p"), [(2, 1, 2), (3, 2, 2), (3, 2, 1)])
def test_youla_makes_the_loop_affine_in_its_parameter(n, m, p):
    given, Q = plant(n + p + 1, n, m, p), [[f"{x}/(s + 5)" for x in row] for row in random_matrix(Random(n), m, p)]
    got = answer("youla", **given, poles=[-1] * n, observer_poles=[-2] * n, Q=Q)
    F, C = gain_at(*map(np.array, given.values())), value(got["controller"])
    weight = value(got["y_right"]) + np.array(random_matrix(Random(n), m, p)) / (POINT + 5) @ value(got["n_left"])
    assert np.allclose(np.linalg.inv(np.eye(m) + C @ F), value(got["d_right"]) @ weight)


def test_youla_contains_the_compensator():
    assert answer("youla", **FIRST_ORDER)["controller"] == answer("compensator", **FIRST_ORDER)["controller"]


@pytest.mark.parametrize(
    ("task", "given", "words"),
    [
        ("io-decoupling", {**SQUARE, "C": "[1 1 0]", "poles": [-1]}, "square"),
        ("io-decoupling", {**SQUARE, "poles": "-1 ± j"}, "conjugate pair"),
        ("io-decoupling", {**SQUARE, "poles": "-1, 0"}, "static gain"),
        ("io-decoupling", {**SQUARE, "poles": [-1]}, "add up to 2"),
        ("sensitivity", {"A": -1, "Q": -1, "method": "lyapunov"}, "positive definite"),
        ("sensitivity", {"A": -1, "K": 1}, "together"),
        ("return-difference", {**SINGLE, "K": "[1 1]", "H": 0}, "singular"),
        ("return-difference", {**SINGLE, "B": "[1; 0]", "K": "[1 1]", "method": "polynomial"}, "controllable"),
        ("youla", {**FIRST_ORDER, "Q": "1/s"}, "stable"),
        ("youla", {**FIRST_ORDER, "Q": "s"}, "proper"),
        ("youla", {**FIRST_ORDER, "Q": -1}, "singular at infinity"),
        ("youla", {**FIRST_ORDER, "poles": [1]}, "A - BK must be stable"),
    ],
)
def test_refusals(task, given, words):
    with pytest.raises(InputError, match=words):
        solved(task, **given)


@pytest.mark.parametrize(
    ("task", "given", "wrong"),
    [
        ("io-decoupling", {**SQUARE, "poles": "-1, -2"}, {"H": "[1 0; 0 2]"}),
        ("io-decoupling", {**SQUARE, "method": "normal-form"}, {"P": "[1 0 0; 0 1 0; 0 0 1]"}),
        ("sensitivity", {"A": "[0 1; -2 -3]", "perturbation": "[0 0; 1 2]"}, {"shifts": "3, -1"}),
        ("sensitivity", {"A": "[0 1; -2 -3]", "method": "lyapunov"}, {"margin": "(3 + sqrt(5))/2"}),
        ("sensitivity", {"A": "[0 1; -5 -2]", "method": "bauer-fike"}, {"condition": "1"}),
        ("return-difference", {**SINGLE, "K": "[-6 6]"}, {"return_difference": "1"}),
        ("return-difference", {**SINGLE, "K": "[-6 6]", "method": "polynomial"}, {"d_right": "s^2"}),
        ("youla", FIRST_ORDER, {"controller": "1"}),
        ("youla", FIRST_ORDER, {"y_left": "1"}),
    ],
)
def test_wrong_answers_are_rejected(task, given, wrong):
    assert rejects(task, given, **wrong)


def test_the_margin_of_four_states_is_exact():
    A = [[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [-24, -50, -35, -10]]
    (case,) = solved("sensitivity", A=A, method="lyapunov").cases
    X = linalg.solve_continuous_lyapunov(np.transpose(A), -2 * np.eye(4))
    assert not case.numeric
    assert np.isclose(floats(case.answer["margin"]), 1 / np.linalg.norm(X, 2))
