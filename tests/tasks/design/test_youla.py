from random import Random

import numpy as np
import pytest

import symctrl
from symctrl.errors import InputError
from tests.support import answer, random_matrix, rejects, same, solved
from tests.tasks.design.support import POINT, gain_at, plant, value

FIRST_ORDER = {"F": "(s + 2)/(s - 1)", "poles": [-1], "observer_poles": [-3]}


def test_known_answers():
    got = answer("youla", **{**FIRST_ORDER, "Q": "1/(s + 4)", "q_prefilter": "1/2"})
    assert same(got["controller"], "5(s + 7)/(3s^2 + 22s + 34)") and same(got["closed_loop"], "(s + 2)/(2(s + 1))")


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
    ("given", "words"),
    [
        ({**FIRST_ORDER, "F": "1/(s + sqrt(-1))"}, "F must be real"),
        ({"A": "sqrt(-1)", "B": 1, "C": 1, "poles": [-1], "observer_poles": [-2]}, "A must be real"),
        ({**FIRST_ORDER, "Q": "1/s"}, "stable"),
        ({**FIRST_ORDER, "Q": "s"}, "proper"),
        ({**FIRST_ORDER, "Q": -1}, "singular at infinity"),
        ({**FIRST_ORDER, "poles": [1]}, "A - BK must be stable"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("youla", **given)


@pytest.mark.parametrize(("given", "wrong"), [(FIRST_ORDER, {"controller": "1"}), (FIRST_ORDER, {"y_left": "1"})])
def test_wrong_answers_are_rejected(given, wrong):
    assert rejects("youla", given, **wrong)


@pytest.mark.parametrize(("name", "more"), [("youla", {"observer_poles": [0, 0]}), ("return-difference", {})])
def test_a_discrete_obstacle_is_stated_in_z(name, more):
    given = {"task": name, "A": "[2 0; 0 0]", "B": "[0; 1]", "C": "[1 1]", "poles": "0, 1/2", "discrete": True, **more}
    (solution,) = symctrl.solve({"problem": [given]}).values()
    assert "Dividing $p(z)$ by the fixed polynomial $z - 2$" in solution.latex(detail="full")
