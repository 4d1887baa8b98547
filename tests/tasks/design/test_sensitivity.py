import pickle
from fractions import Fraction
from random import Random

import numpy as np
import pytest
from scipy import linalg

from symctrl.derivation import NoSolution
from symctrl.errors import InputError
from symctrl.exact.rounded import Rounded, near
from tests.support import answer, at, floats, random_matrix, rejects, same, solved
from tests.tasks.design.support import plant


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (
            {"A": "[-1 10; 0 -2]", "perturbation": "[0 0; 1/100 0]", "method": "bauer-fike"},
            {"conditions": "sqrt(101), sqrt(101)", "bound": "(10 + sqrt(101))/100"},
        ),
        ({"A": "[0 1; -5 -2]", "method": "bauer-fike"}, {"condition": "(3 + sqrt(5))/2"}),
        ({"A": "[-1 0 1; 0 -1 2; 0 0 -3]", "method": "bauer-fike"}, {"conditions": "3/2, 3/2, 3/2"}),
        ({"A": "[0 1; -2 -3]", "method": "lyapunov"}, {"margin": "(3 - sqrt(5))/2"}),
    ],
)
def test_known_answers(given, expected):
    got = answer("sensitivity", **given)
    assert all(same(got[key], wanted) for key, wanted in expected.items())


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


@pytest.mark.parametrize(
    ("given", "words"),
    [({"A": -1, "Q": -1, "method": "lyapunov"}, "positive definite"), ({"A": -1, "K": 1}, "together")],
)
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("sensitivity", **given)


@pytest.mark.parametrize(
    ("given", "wrong"),
    [
        ({"A": "[0 1; -2 -3]", "perturbation": "[0 0; 1 2]"}, {"shifts": "3, -1"}),
        ({"A": "[0 1; -2 -3]", "method": "lyapunov"}, {"margin": "(3 + sqrt(5))/2"}),
        ({"A": "[0 1; -5 -2]", "method": "bauer-fike"}, {"condition": "1"}),
    ],
)
def test_wrong_answers_are_rejected(given, wrong):
    assert rejects("sensitivity", given, **wrong)


def test_the_margin_of_four_states_is_exact():
    A = [[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [-24, -50, -35, -10]]
    (case,) = solved("sensitivity", A=A, method="lyapunov").cases
    X = linalg.solve_continuous_lyapunov(np.transpose(A), -2 * np.eye(4))
    assert not case.numeric
    assert np.isclose(floats(case.answer["margin"]), 1 / np.linalg.norm(X, 2))


def test_a_long_fraction_is_not_taken_for_a_rounded_number():
    (case,) = solved("sensitivity", A="[-1/3^60]", method="lyapunov").cases
    assert case.answer["margin"] == Fraction(1, 3**60) and not case.numeric


def test_a_rounded_norm_says_so_in_another_process_too():
    (case,) = solved("sensitivity", A="[0 1 0; 0 0 1; 1 1 0]", method="bauer-fike").cases
    copy = pickle.loads(pickle.dumps(case.answer["condition"]))
    assert "condition" in case.numeric
    assert isinstance(copy, Rounded) and copy == case.answer["condition"]


@pytest.mark.parametrize(("digits", "rejected"), [(35, False), (10, True)])
def test_the_claims_take_typed_decimals_that_are_long_enough(digits, rejected):
    given = {"A": "[0 1 0; 0 0 1; 1 1 0]", "method": "bauer-fike"}
    typed = str(near(answer("sensitivity", **given)["condition"], digits).rational)
    assert rejects("sensitivity", given, condition=typed) == rejected
