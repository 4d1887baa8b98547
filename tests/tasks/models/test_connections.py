"""interconnect, discretize and matrix."""

import random

import control
import numpy as np
import pytest
import scipy.signal

from symctrl.errors import InputError
from symctrl.exact import parameter, scalar, substitute, z
from symctrl.exact.field import numeric
from symctrl.tasks.models.steps.elimination import Tableau
from tests.support import answer, at, floats, random_matrix, rejects, same, solved

DOUBLE_INTEGRATOR = {"A": "[0 1; 0 0]", "B": "[0; 1]", "C": "[1 0]"}
KNOWN = [
    (
        "interconnect",
        {"method": "series", "systems": [{"F": "(s - 1)/(s + 2)"}, {"F": "1/(s - 1)"}, {"D": 5}]},
        {"A": "[-2 0; -3 1]", "F": "5/(s + 2)", "hidden_modes": "1"},
    ),
    ("interconnect", {"method": "feedback", "systems": [{"F": "1/s"}], "sign": 1}, {"F": "1/(s - 1)"}),
    ("interconnect", {"method": "feedback", "systems": [{"D": 2}, {"D": 3}]}, {"D": "2/7"}),
    ("discretize", {**DOUBLE_INTEGRATOR, "period": "T"}, {"A": "[1 T; 0 1]", "B": "[T^2/2; T]"}),
    ("discretize", {"F": "1/(s + 1)", "period": 1}, {"F": "(1 - exp(-1))/(z - exp(-1))"}),
    ("discretize", {"F": "1/s", "period": "pi/2", "prewarp": 1, "method": "tustin"}, {"F": "(z + 1)/(z - 1)"}),
    ("discretize", {"F": "2 + s", "period": 1, "method": "backward-euler"}, {"F": "(3z - 1)/z"}),
    ("matrix", {"A": "[a b; c d]", "operation": "determinant"}, {"determinant": "a d - b c"}),
    ("matrix", {"A": "[s 1; 0 s]", "operation": "inverse", "method": "cofactor"}, {"adjugate": "[s -1; 0 s]"}),
    ("matrix", {"A": "[0 1; 1 0]", "operation": "inverse", "method": "partitioned"}, {"determinant": "-1"}),
    ("matrix", {"A": "[sin(x)^2+cos(x)^2-1, 1; 0, 2]", "operation": "rank"}, {"rank": 1, "null_space": "[1; 0]"}),
    ("matrix", {"A": "[1 2; 2 4]", "B": "[1; 2]", "operation": "solve"}, {"X": "[1; 0]", "null_space": "[2; -1]"}),
]


@pytest.mark.parametrize(("task", "given", "wanted"), KNOWN)
def test_known_answers(task, given, wanted):
    got = answer(task, **given)
    assert {key: same(got[key], value) for key, value in wanted.items()} == dict.fromkeys(wanted, True)


def system(rng, n, m, p):
    return {
        key: random_matrix(rng, *shape) for key, shape in zip("ABCD", ((n, n), (n, m), (p, n), (p, m)), strict=True)
    }


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("method", "sign"), [("series", -1), ("parallel", -1), ("feedback", -1), ("feedback", 1)])
def test_connections_agree_with_python_control(seed, method, sign):
    rng = random.Random(seed)
    first, second = system(rng, 2, 2, 1), system(rng, 3, *((2, 1) if method == "parallel" else (1, 2)))
    got = answer("interconnect", method=method, systems=[first, second], sign=sign)
    parts = [control.ss(*part.values()) for part in (first, second)]
    wanted = control.feedback(*parts, sign) if method == "feedback" else getattr(control, method)(*parts)
    assert all(np.allclose(floats(got[key]), getattr(wanted, key)) for key in "ABCD")


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("method", "name"),
    [("zoh", "zoh"), ("euler", "euler"), ("tustin", "bilinear"), ("backward-euler", "backward_diff")],
)
def test_sampling_agrees_with_scipy(seed, method, name):
    given = system(random.Random(seed), 2 + seed % 2, 1 + seed // 2, 1)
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
    (case,) = solved("interconnect", **KNOWN[0][1]).cases
    assert "asymptotically stable" in case.warnings[0].text


@pytest.mark.parametrize("n", [1, 2, 4, 7])
@pytest.mark.parametrize("method", ["elimination", "cofactor", "partitioned", "woodbury"])
def test_inverses_agree_with_numpy(n, method):
    rng = random.Random(n)
    n += n == 1 and method == "partitioned"
    A, B, C = (np.array(random_matrix(rng, *shape)) for shape in ((n, n), (n, 2), (2, n)))
    A += 9 * np.eye(n, dtype=int)
    given = {"A": A.tolist(), "B": B.tolist(), "C": C.tolist(), "method": method}
    assert np.allclose(floats(answer("matrix", **given, operation="inverse")["inverse"]), np.linalg.inv(A + B @ C))
    assert np.isclose(
        floats(answer("matrix", **given, operation="determinant")["determinant"]), np.linalg.det(A + B @ C)
    )


@pytest.mark.parametrize("seed", range(4))
def test_ranks_and_solutions_agree_with_numpy(seed):
    rng = random.Random(seed)
    A = np.array(random_matrix(rng, 4, 1 + seed)) @ random_matrix(rng, 1 + seed, 5)
    assert answer("matrix", A=A.tolist(), operation="rank")["rank"] == np.linalg.matrix_rank(A)
    B = A @ random_matrix(rng, 5, 2)
    assert np.allclose(A @ floats(answer("matrix", A=A.tolist(), B=B.tolist(), operation="solve")["X"]), B)


def test_special_values():
    ranks = solved("matrix", A="[a 1 1; 1 a 1; 1 1 a]", operation="rank")
    assert len(ranks.cases) == 3 and [at(ranks, a=a)[1]["rank"] for a in (0, -2, 1)] == [3, 2, 1]
    system = solved("matrix", A="[1 1; 1 a]", B="[1; b]", operation="solve")
    assert [at(system, a=1, b=b)[0].solvable for b in (1, 2)] == [True, False]
    loop = solved("interconnect", method="feedback", systems=[{"F": "(2s + 3)/(s + 1)"}, {"D": "g"}])
    assert at(loop, g="-1/2")[0].solvable is False
    assert at(solved("discretize", F="1/(s - a)", period=1, method="tustin"), a=2)[0].solvable is False


@pytest.mark.parametrize(
    ("task", "given", "words"),
    [
        ("interconnect", {"method": "series", "systems": [{"F": "[1/s; 1/s]"}, {"D": 1}]}, "2 outputs .* 1 input"),
        ("interconnect", {"method": "series", "systems": [{"F": "s"}]}, "improper"),
        ("discretize", {**DOUBLE_INTEGRATOR, "period": 0}, "period"),
        ("discretize", {**DOUBLE_INTEGRATOR, "period": 1, "prewarp": 4, "method": "tustin"}, "Nyquist"),
        ("matrix", {"A": "[1 2]", "operation": "inverse"}, "square"),
        ("matrix", {"A": "[1 2; 3 4]", "operation": "rank", "method": "cofactor"}, "cofactor"),
    ],
)
def test_refusals(task, given, words):
    with pytest.raises(InputError, match=words):
        solved(task, **given)


def test_wrong_answers_are_rejected():
    assert rejects("interconnect", {"method": "feedback", "systems": [{"F": "1/s"}]}, F="1/(s - 1)")
    assert rejects("discretize", {**DOUBLE_INTEGRATOR, "period": 1}, B="[0; 1]")
    assert rejects("discretize", {**DOUBLE_INTEGRATOR, "period": 1, "method": "euler"}, F="1/z^2")
    family = {"A": "[1 2; 2 4]", "B": "[1; 2]", "operation": "solve"}
    assert rejects("matrix", family, X="[0; 1]") and not rejects("matrix", family, X="[-1; 1]")


def test_four_oscillating_states_keep_their_exact_transfer_function():
    F = answer("discretize", F="1/(s^2 (s^2 + s + 3))", period="T")["F"][0, 0]
    value = substitute(F, {z.atom: scalar(3), parameter("T").atom: scalar(1)})
    assert np.isclose(floats(value), control.tf([1], [1, 1, 3, 0, 0]).sample(1)(3))


def test_prewarping_at_a_symbolic_frequency_has_one_case():
    F = answer("discretize", F="1/(s + 1)", period="T", prewarp="w", method="tustin")["F"]
    assert same(F, "(z + 1) tan(w T/2)/((w + tan(w T/2)) z + tan(w T/2) - w)")


def test_a_matrix_may_turn_with_the_time():
    assert answer("matrix", A="[cos(t), -sin(t); sin(t), cos(t)]", operation="determinant")["determinant"] == 1


def test_no_row_is_divided_by_a_pivot_that_may_vanish():
    tableau = Tableau([list(map(parameter, row)) for row in ("abc", "dfg", "hmn")], 3)
    assert all(x.denominator == 1 for x in tableau.reduce(fully=False).entries)
