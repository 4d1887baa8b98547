"""The task lagrange."""

import numpy as np
import pytest

from symctrl.errors import InputError, Unsupported
from symctrl.exact.field import parameter, scalar, substitute, variable
from symctrl.tasks import load
from tests.support import answer, floats, rejects, same, solved
from tests.tasks.models.support import in_states

CIRCLE = {
    "coordinates": ["x", "y"],
    "kinetic": "(x'^2 + y'^2)/2",
    "potential": "y",
    "constraints": ["x^2 + y^2 - 1"],
}


def test_the_cart_and_pole_can_be_linearized():
    bodies = [{"mass": 2, "position": "[x; 0]"}, {"mass": 1, "position": "[x + sin(a); cos(a)]"}]
    got = answer("lagrange", coordinates=["x", "a"], bodies=bodies, potential="10cos(a)", forces=["u", 0])
    assert got["M"] == in_states("[3, cos(a); cos(a), 1]")
    assert got["coriolis"] == in_states("[0, -a_dot*sin(a); 0, 0]")
    linear = answer("linearize", f=got["f"], states=got["states"], equilibrium={"x": 0, "a": 0})
    assert same(linear["A"], "[0 0 1 0; 0 0 0 1; 0 -5 0 0; 0 15 0 0]")


def test_a_free_body_obeys_eulers_equations():
    body = {
        "mass": 1,
        "position": "[0; 0; 0]",
        "inertia": "diag(1, 2, 4)",
        "angles": ["a", "b", "c"],
        "torque": "[1; 2; 3]",
    }
    got = answer("lagrange", coordinates=["a", "b", "c"], bodies=[body])
    point = {variable(name).atom: scalar(x) for name, x in zip(got["states"], (0, 0, 0, 2, 3, 5), strict=True)}
    J, (p, q, r) = np.diag([1, 2, 4]), (2, 3, 5)
    turning = np.linalg.solve(J, [1, 2, 3] - np.cross([p, q, r], J @ [p, q, r]))
    wanted = turning + np.array([q * r, -p * r, p * q])  # the rates of the angles differ from the body's
    assert np.allclose(floats(got["accelerations"].map(lambda x: substitute(x, point))).ravel(), wanted)


def test_damping_and_a_moving_support():
    body = {"mass": 1, "position": "[cos(t) + sin(a); -cos(a)]"}
    got = answer("lagrange", coordinates=["a"], bodies=[body], dissipation="b a'^2/2")
    assert got["forces"][0, 0] == -parameter("b") * variable("a_dot")
    assert got["gravity"] == in_states("-cos(a)*cos(w)").map(
        lambda x: substitute(x, {variable("w").atom: variable("t")})
    )


def test_constrained_accelerations_are_judged_on_the_constraint():
    given, task = solved("lagrange", **CIRCLE).problem.given(), load("lagrange")
    short = in_states("[x*(y - x_dot^2 - y_dot^2); y*(y - x_dot^2 - y_dot^2) - 1]")
    multipliers = in_states("(y - x_dot^2 - y_dot^2)/2")
    for scale, holds in ((1, True), (2, False)):
        checks = task.verify(given, {"accelerations": short * scale, "multipliers": multipliers})
        assert [check.holds for check in checks] == [holds]


def test_no_solution():
    given = {"coordinates": ["p", "q"], "kinetic": "(p' + q')^2"}
    assert [case.solvable for case in solved("lagrange", **given).cases] == [False]


def test_refusal():
    given = {**CIRCLE, "forces": ["u"]}
    with pytest.raises((InputError, Unsupported), match="forces"):
        solved("lagrange", **given)


def test_wrong_answers_are_rejected():
    assert rejects("lagrange", {"coordinates": ["q"], "kinetic": "q'^2", "forces": [1]}, accelerations="1")
