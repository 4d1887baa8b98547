from random import Random

import numpy as np
import pytest

from symctrl.derivation import NoSolution
from symctrl.errors import InputError
from symctrl.exact.cases.real_points import real_point
from symctrl.exact.field import variable
from symctrl.tasks import load
from tests.support import answer, at, floats, random_matrix, rejects, same, solved
from tests.tasks.design.support import SQUARE, plant

TASK = "output-feedback"
THIRD_ORDER = {"A": "[0 1 0; 0 0 1; -6 -11 -6]", "B": "[0; 0; 1]", "C": "[1 0 0; 0 1 0]"}
WITH_ZERO = {"A": "[0 1; 2 -1]", "B": "[0; 1]", "C": "[3 1]"}
DOUBLE_INTEGRATOR = {"A": "[0 1; 0 0]", "B": "[0; 1]", "C": "[1 0]"}
TWO_MASSES = {"A": "[0 1 0 0; 0 0 0 0; 0 0 0 1; 0 0 0 0]", "B": "[0 0; 1 0; 0 0; 0 1]", "C": "[1 0 0 0; 0 0 1 0]"}
POLES = [-1 + 1j, -1 - 1j, -2, -2, -3, -3, -4]


def typed(poles):
    return [f"{x.real:g} + {x.imag:g}*j" for x in map(complex, poles)]


def has_poles(M, poles):
    return np.allclose(np.polydiv(np.poly(M), np.poly(poles))[1], 0, atol=1e-5)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({**THIRD_ORDER, "poles": "-1 ± j"}, {"K": "[2 -1]", "poles": "-4, -1 ± j", "stable": True}),
        (
            {"A": "[0 1 0; 0 0 1; 1 0 -1]", "B": "[0 0; 1 0; 0 1]", "C": "[1 0 0]", "poles": "-1/2, -3"},
            {"K": "[-29/4; 9/2]", "stable": False},
        ),
        (
            {**SQUARE, "D": "[0 0; 0 1]", "poles": "-1, -2", "parameters": "[1 1; 0 1]"},
            {"K": "[37/29 -41/29; 30/29 -45/29]"},
        ),
        ({**WITH_ZERO, "method": "pid", "poles": "-1, -1 ± j"}, {"k_p": "2", "k_i": "4/5", "k_d": "1/5"}),
        ({"A": 2, "B": 1, "C": 3, "order": 2, "method": "integrators", "poles": "-1, -1, -2"}, {"K": "[2 5/3 2/3]"}),
        ({**DOUBLE_INTEGRATOR, "method": "dynamic", "poles": "-2, -1 ± j"}, {"controller": "(6s + 4)/(s + 4)"}),
        ({"A": 2, "B": 1, "C": 1, "discrete": True, "poles": [0]}, {"K": "2", "stable": True}),
    ],
)
def test_known_answers(given, expected):
    got = answer(TASK, **given)
    assert all(same(got[key], value) for key, value in expected.items())


@pytest.mark.parametrize(
    ("n", "m", "p", "count"), [(4, 2, 3, 3), (4, 3, 2, 3), (4, 2, 3, 4), (5, 3, 3, 5), (5, 2, 2, 3)]
)
@pytest.mark.parametrize("feedthrough", [False, True])
def test_static_gains_close_the_loop(n, m, p, count, feedthrough):
    given, D = plant(n + m, n, m, p), np.array(random_matrix(Random(1), p, m)) * feedthrough
    K = floats(answer(TASK, **given, D=D.tolist(), poles=typed(POLES[:count]))["K"])
    A, B, C = map(np.array, given.values())
    assert np.isrealobj(K) and has_poles(A - B @ np.linalg.solve(np.eye(m) + K @ D, K) @ C, POLES[:count])


@pytest.mark.parametrize(("n", "m", "p"), [(3, 1, 1), (3, 2, 1), (4, 1, 2), (4, 2, 2), (5, 2, 3)])
def test_the_default_order_places_every_pole(n, m, p):
    given, order = plant(n * m, n, m, p), -(-n // max(m, p)) - 1
    got = answer(TASK, **given, method="dynamic", poles=typed(POLES[: n + order]))
    (A, B, C), K = map(np.array, given.values()), floats(got["K"])
    loop = np.block([[A - B @ K[:m, :p] @ C, -B @ K[:m, p:]], [-K[m:, :p] @ C, -K[m:, p:]]])
    assert got["order"] == order and np.allclose(np.poly(loop), np.poly(POLES[: n + order]))


def test_a_plant_that_is_not_cyclic():
    assert same(answer(TASK, **TWO_MASSES, method="dynamic", poles=[-1] * 5)["poles"], "-1, -1, -1, -1, -1")


def test_dependent_inputs():
    got = answer(TASK, **THIRD_ORDER | {"B": "[0 0; 0 0; 1 2]"}, poles="-1 ± j")
    assert np.allclose([1, 2] @ floats(got["K"]), [2, -1])


def test_as_many_gains_as_poles_may_need_a_square_root_or_fail():
    given = {"A": "[0 1 0 0; 0 0 1 0; 0 0 0 1; a 0 0 0]", "B": "[0 0; 1 0; 0 0; 0 1]", "C": "[1 0 0 1; 0 1 1 0]"}
    K = answer(TASK, **given, at={"a": 0}, poles="-1 ± j, -2, -3")["K"]
    assert not K[0, 0].is_rational and np.isrealobj(floats(K))
    assert isinstance(answer(TASK, **given, at={"a": "3/4"}, poles="-1 ± j, -2, -3"), NoSolution)


@pytest.mark.parametrize(
    "given",
    [
        {**DOUBLE_INTEGRATOR, "poles": "-1, -2"},
        {**TWO_MASSES, "poles": "-1, -2, -3, -4"},
        {**WITH_ZERO, "method": "pid", "poles": "-1, -2, -3"},
        {"A": 0, "B": 1, "C": 1, "D": 1, "poles": [-1]},
    ],
)
def test_no_solution(given):
    assert isinstance(answer(TASK, **given), NoSolution)


def test_fewer_gains_than_poles_serve_at_a_special_value():
    derivation = solved(TASK, A="[0 1; -1 -a]", B="[0; 1]", C="[1 0]", poles="-1, -2")
    assert same(at(derivation, a=3)[1]["K"], "1") and not at(derivation, a=2)[0].solvable


def test_uniqueness_is_known():
    task = load(TASK)
    assert task.is_unique("K", answer(TASK, **THIRD_ORDER, poles="-1 ± j"))
    assert not task.is_unique("K", answer(TASK, **THIRD_ORDER, poles=[-5]))


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({**DOUBLE_INTEGRATOR, "poles": "-1, -2, -3"}, "poles lists 3"),
        ({**DOUBLE_INTEGRATOR, "poles": ["-1 + j"]}, "conjugate"),
        ({**DOUBLE_INTEGRATOR, "poles": [-1], "method": "pid", "discrete": True}, "continuous"),
        ({**DOUBLE_INTEGRATOR, "poles": [-1], "method": "dynamic", "D": 1}, "no D"),
        ({**DOUBLE_INTEGRATOR, "poles": [-1], "method": "integrators", "output": 2}, "no such row"),
        ({**SQUARE, "poles": "-1 ± j", "parameters": "[1 1; 0 1]"}, "conjugate"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved(TASK, **given)


def test_wrong_answers_are_rejected():
    assert rejects(TASK, {**THIRD_ORDER, "poles": "-1 ± j"}, K="[2 1]")
    assert rejects(TASK, {**THIRD_ORDER, "poles": "-1 ± j"}, poles="-1 ± j, -5")
    assert rejects(TASK, {**WITH_ZERO, "method": "pid", "poles": "-1, -1 ± j"}, k_d="1/6")
    assert rejects(TASK, {**DOUBLE_INTEGRATOR, "method": "dynamic", "poles": "-2, -1 ± j"}, controller="6/(s + 4)")


x, y, w = map(variable, "xyw")


@pytest.mark.parametrize(
    ("equations", "exists"),
    [
        ([x**2 + y**2 + 1], False),
        ([(x - 7) ** 2 + (y - 9) ** 2], True),
        ([(x - 7) ** 2 + (y - 9) ** 2 - 1], True),
        ([x * y - 1, x**2 + y**2 - 1], False),
        ([x * y - 1, x**2 + y**2 - 4, w * x - y], True),
    ],
)
def test_real_points(equations, exists):
    point = real_point(equations, [x, y, w])
    assert (point is not None) == exists
    if exists:
        assert not any(f.replace(dict(zip((x.atom, y.atom, w.atom), point, strict=True))) for f in equations)


@pytest.mark.parametrize(
    ("given", "possible"),
    [
        ({"A": "[0 1; 0 -3]", "B": "[0; 1]", "C": "[1 0]", "poles": "-1, -3"}, {"poles": "-1, -2"}),
        ({"A": "[1 0; 0 -3]", "B": "[1; 0]", "C": "[1 1]", "poles": "-1, -2"}, {"poles": "-1, -3"}),
        ({"A": "[1]", "B": "[1]", "C": "[1]", "D": "[1]", "poles": "0"}, {"poles": "-1"}),
    ],
)
def test_no_solution_is_confirmed_only_where_it_is_true(given, possible):
    (case,) = solved("output-feedback", **given).cases
    assert not case.solvable and case.checks
    easy = solved("output-feedback", **given | possible).problem.given()
    assert [check.holds for check in load("output-feedback").verify(easy, NoSolution())] == [False]
