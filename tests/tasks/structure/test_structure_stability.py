import random
from fractions import Fraction
from math import prod

import control
import numpy as np
import pytest
from scipy import linalg

from symctrl.errors import InputError
from symctrl.exact import Poly, parameter, scalar, substitute
from symctrl.exact.cases.conditions import ALWAYS, holds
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


FACTORS = {
    False: [([1, 1], 0), ([-1, 1], 2), ([0, 1], 1), ([1, 0, 1], 1), ([1, 1, 1], 0), ([1, -1, 1], 2), ([2, -2, 1], 2)],
    True: [([1, 1], 1), ([-1, 1], 1), ([0, 1], 0), ([1, 1, 1], 1), ([1, 2], 0), ([2, 1], 2), ([1, 0, -2], 0)],
}


@pytest.mark.parametrize("method", ["routh", "hurwitz", "jury", "bilinear"])
def test_counts_of_products_of_known_factors(method):
    rng, discrete = random.Random(2), method in ("jury", "bilinear")
    for _ in range(40):
        picked = rng.choices(FACTORS[discrete], k=rng.randint(1, 5))
        p = prod(Poly(coefficients) for coefficients, _ in picked)
        text = " + ".join(f"({int(c)})*{'sz'[discrete]}^{j}" for j, c in enumerate(p.coefficients))
        got = answer("routh", polynomial=text, method=method, discrete=discrete)
        counts = [sum(len(coefficients) - 1 for coefficients, place in picked if place == i) for i in range(3)]
        assert [got["n_stable"], got["n_boundary"], got["n_unstable"]] == counts


def test_several_zero_pivots_agree_with_numpy():
    rng = random.Random(3)
    for _ in range(40):
        coefficients = [1, *rng.choices([0, 0, 0, 1, -1], k=rng.randint(3, 8)), 1]
        text = " + ".join(f"({c})*s^{j}" for j, c in enumerate(reversed(coefficients)))
        assert answer("routh", polynomial=text)["n_unstable"] == sum(np.roots(coefficients).real > 1e-4)


def test_the_first_column_is_never_rescaled():
    got = answer("routh", polynomial="s^5 + 2s^4 + 24s^3 + 48s^2 - 25s - 50")
    assert floats(got["first_column"]) == pytest.approx([1, 2, 8, 24, 338 / 3, -50])
    assert same(got["auxiliary"], "s^4 + 24s^2 - 25")


@pytest.mark.parametrize(
    ("given", "critical", "inside", "outside"),
    [
        ({"loop": "K/(s(s + 1)(s + 2))"}, "0, 6", [1, 5], [-1, 0, 6, 7]),
        ({"loop": "K/(s(s + 1)(s + 2))", "method": "hurwitz", "assume": "K >= 1"}, "6", [1], ["1/2", 6]),
        ({"loop": "K/(s(s + 3)(s + 6))", "margin": 1}, "10, 28", [11], [10, 28]),
        ({"loop": "K (s - 1)/(s + 1)"}, "-1, 1", [0], [-1, 1]),
        ({"polynomial": "K s^2 + s + 1"}, "0", [0, 1], [-1]),
        ({"polynomial": "s^3 + (K^2 - 2) s^2 + s + 1"}, "-sqrt(3), sqrt(3)", [-2, 2], [0]),
        ({"loop": "K/(s^2 (s + 1))"}, "", [], [-1, 0, 1]),
        ({"loop": "K/((z - 1)(z + 1/2))", "discrete": True}, "0, 3/2", [1], [0, 2]),
        ({"loop": "K/(z^5 - 1/2)", "discrete": True}, "-1/2, 3/2", [0, 1], [-1, 2]),
        ({"loop": "K/(z^3 - 1/2)", "discrete": True, "method": "bilinear"}, "-1/2, 3/2", [0], [2]),
    ],
)
def test_stable_ranges(given, critical, inside, outside):
    got = answer("routh", **given)

    def is_stable_at(K):
        return holds(got["stable_when"], lambda x: substitute(x, {parameter("K").atom: scalar(Fraction(K))}))

    assert same(got["critical"], critical)
    assert all(map(is_stable_at, inside)) and not any(map(is_stable_at, outside))


def test_frequencies():
    assert same(answer("routh", polynomial="s^3 + 6s^2 + 11s + 6 + 6K")["frequencies"], "0, sqrt(11)")


@pytest.mark.parametrize("method", ["entries", "kronecker"])
@pytest.mark.parametrize("discrete", [False, True])
def test_lyapunov_agrees_with_scipy(method, discrete):
    rng = random.Random(4)
    for _ in range(8):
        A = np.array(random_matrix(rng, rng.randint(1, 5))) * 7 + 2
        A = A + np.eye(len(A), dtype=int) * 3
        got = answer("lyapunov", A=A.tolist(), method=method, discrete=discrete)
        unit = np.eye(len(A))
        P = linalg.solve_discrete_lyapunov(A.T, unit) if discrete else linalg.solve_continuous_lyapunov(A.T, -unit)
        signs = set(np.sign(np.linalg.eigvalsh(P)))
        assert np.allclose(floats(got["P"]), P)
        assert got["definiteness"] == (
            "indefinite" if len(signs) > 1 else "positive-definite" if 1 in signs else "negative-definite"
        )


def test_lyapunov_edges():
    assert same(
        answer("lyapunov", A="[-1 1; 0 -1]", Q="[2 1; 1 2]", transpose=True, method="integral")["P"], "[2 1; 1 1]"
    )
    assert same(answer("lyapunov", A="[1/2 1; 0 0]", discrete=True, method="integral")["P"], "[4/3 2/3; 2/3 7/3]")
    assert answer("lyapunov", A="[-2 0; 0 1]", Q="[0 0; 0 2]")["definiteness"] == "negative-semidefinite"
    assert "stable" not in answer("lyapunov", A="[-2 0; 0 1]", Q="[0 0; 0 2]")
    assert len(answer("lyapunov", A="[1 0; 0 -1]")["homogeneous"]) == 1


def test_lyapunov_splits_on_solvability_and_definiteness():
    derivation = solved("lyapunov", A="[0 1; -a -b]")
    words = [at(derivation, a=a, b=b)[1].get("definiteness") for a, b in ((1, 1), (1, -1), (-1, 1), (1, 0))]
    assert words == ["positive-definite", "negative-definite", "indefinite", None]


def test_wrong_answers_are_rejected():
    assert rejects("stability", {"A": "[0 1; 0 0]"}, verdict="marginal")
    assert rejects("stability", {"A": "[-1 1; 0 -2]"}, eigenvalues="-1, -1")
    assert rejects("stability", {"F": "1/s"}, bibo=True)
    assert rejects("routh", {"polynomial": "s^3 + s^2 + s + 1"}, n_boundary=0)
    assert rejects("routh", {"polynomial": "s^2 + s + K"}, stable_when=ALWAYS)
    assert rejects("lyapunov", {"A": "[0 1; -2 -3]"}, definiteness="positive-semidefinite")
    assert rejects("lyapunov", {"A": "[1 0; 0 -1]"}, P="[-1/2 1; 0 1/2]")
    assert rejects("lyapunov", {"A": "[1 0; 0 -1]"}, homogeneous=[])
    assert not rejects("lyapunov", {"A": "[1 0; 0 -1]"}, P="[-1/2 3; 3 1/2]")


@pytest.mark.parametrize(
    ("task", "given", "words"),
    [
        ("stability", {}, "A or F"),
        ("stability", {"A": 1, "F": "1/s"}, "not both"),
        ("routh", {"polynomial": "0"}, "zero"),
        ("routh", {"polynomial": "s + 1", "A": 1}, "exactly one"),
        ("routh", {"polynomial": "s + 1", "method": "jury"}, "discrete"),
        ("routh", {"loop": "-s/(s + 1)"}, "ill posed"),
        ("lyapunov", {"A": "[0 1; -2 -3]", "Q": "[1 2; 0 1]"}, "symmetric"),
    ],
)
def test_refusals(task, given, words):
    with pytest.raises(InputError, match=words):
        solved(task, **given)


def test_the_first_column_may_divide_by_a_parameter():
    column = answer("routh", polynomial="s^3 + a s^2 + b s + c")["first_column"]
    assert same(column, "1, a, b - c/a, c")


def test_wrong_poles_are_rejected():
    assert rejects("stability", {"F": "(s - 1)/((s - 1)(s + 2))"}, poles="-3")
