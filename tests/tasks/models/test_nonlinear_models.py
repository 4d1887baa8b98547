"""from-ode, linearize and lagrange."""

import random

import control
import numpy as np
import pytest
import scipy.optimize

from symctrl.errors import InputError, Unsupported
from symctrl.exact import parameter, scalar, substitute, variable
from symctrl.notation import kinds
from symctrl.tasks import load
from tests.support import answer, at, floats, random_matrix, read, rejects, same, solved

PENDULUM = {"f": "[x2; -sin(x1) - x2 + u]", "states": ["x1", "x2"]}
CIRCLE = {
    "coordinates": ["x", "y"],
    "kinetic": "(x'^2 + y'^2)/2",
    "potential": "y",
    "constraints": ["x^2 + y^2 - 1"],
}


def in_states(text):
    """A typed matrix in which every name is a variable."""
    return read(text, kinds.MatrixOf()).map(lambda x: substitute(x, {a: variable(a.name) for a in x.parameters}))


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        ({"equations": ["y'' + 3y' + 2y = u'' + 4u"]}, {"B": "[-3; 11]", "D": "1"}),
        ({"equations": ["y'' + 3y' + 2y = u' + u"], "method": "controllable"}, {"A": "[0 1; -2 -3]", "C": "[1 1]"}),
        ({"equations": ["y_ddot + 2y = u"], "method": "observable"}, {"A": "[0 -2; 1 0]", "B": "[1; 0]"}),
        ({"equations": ["y'' + y = u"], "outputs": ["y''"]}, {"C": "[-1 0]", "D": "1"}),
        ({"equations": ["y(k) = y(k - 1)/2 + u(k - 2)"], "discrete": True}, {"A": "[0 1; 0 1/2]", "B": "[0; 1]"}),
        ({"equations": ["p' + q = u", "q = 2p"], "unknowns": ["p", "q"]}, {"A": "-2", "C": "[1; 2]"}),
    ],
)
def test_linear_equations(given, wanted):
    got = answer("from-ode", **given)
    assert {key: same(got[key], value) for key, value in wanted.items()} == dict.fromkeys(wanted, True)


def test_a_nonlinear_equation():
    got = answer("from-ode", equations=["y'' = cos(y') - y^3 + u"])
    assert got["f"] == in_states("[x2; cos(x2) - x1^3 + u]") and not got["linear"]


@pytest.mark.parametrize("method", ["brunovsky", "controllable", "observable"])
@pytest.mark.parametrize("layout", range(3))
def test_equations_keep_their_transfer_function(method, layout):
    (a, b), marks = random_matrix(random.Random(layout), 2, 4), ["'''", "''", "'", ""]
    a[0] = 2
    sides = (
        " + ".join(f"({c})*{name}{mark}" for c, mark in zip(row, marks, strict=True))
        for name, row in (("y", a), ("u", b))
    )
    name = "standard" if method == "brunovsky" else ("standard", "reversed", "markov")[layout]
    got = answer("from-ode", equations=[" = ".join(sides)], method=method, layout=name)
    assert np.isclose(control.ss(*(floats(got[key]) for key in "ABCD"))(1j), control.tf(b, a)(1j))


@pytest.mark.parametrize(
    ("f", "more", "points"),
    [
        ("sin(2x)", {}, "0, pi, pi/2, -pi/2"),
        ("tan(x) - 1", {}, "pi/4, -3pi/4"),
        ("sin(x) + cos(x) - 1", {}, "0, pi/2"),
        ("4 + x*Abs(x)", {}, "-2"),
        ("sqrt(x) + x - 6", {}, "4"),
        ("exp(2x) - exp(x) - 2", {}, "log(2)"),
        ("x - x^3", {"assume": "x > 0"}, "1"),
        ("5x*(1 - x)/2", {"discrete": True}, "0, 3/5"),
    ],
)
def test_every_equilibrium_of_one_state(f, more, points):
    got = answer("linearize", f=f, states=["x"], inputs=[], **more)
    assert same([table["x_eq"][0, 0] for table in got["equilibria"]], points)


def test_an_open_variable_becomes_a_symbol():
    got = answer("linearize", **PENDULUM)
    assert same(got["u_eq"], "sin(x1_e)") and same(got["A"], "[0, 1; -cos(x1_e), -1]")
    assert answer("linearize", f="[x*(u - 1); x*y]", states=["x", "y"])["count"] == 2


def test_the_count_changes_with_a_parameter():
    pushed = solved("linearize", **PENDULUM, equilibrium={"u": "c"})
    assert [at(pushed, c=c)[1]["count"] for c in ("1/2", "-1/2", 0, 1, 2)] == [2, 2, 2, 1, 0]
    assert all(case.solvable is not None for case in pushed.cases)
    lorenz = solved("linearize", f="[y - x; x*(r - z) - y; x*y - z]", states=["x", "y", "z"], inputs=[])
    assert [at(lorenz, r=r)[1]["count"] for r in (0, 1, 2)] == [1, 1, 3]


@pytest.mark.parametrize(
    ("f", "smooth"),
    [
        ("x*Abs(x)", True),
        ("x^2*sign(x)", True),
        ("x*sqrt(x^2 + u^2)", True),
        ("Abs(x)", False),
        ("sqrt(x)", False),
        ("sign(x)", False),
    ],
)
def test_kinks(f, smooth):
    (case,) = solved("linearize", f=f, states=["x"], equilibrium={"x": 0, "u": 0}).cases
    assert case.solvable is smooth and (not smooth or same(case.answer["A"], "0"))


@pytest.mark.parametrize("seed", range(6))
def test_no_equilibrium_that_scipy_finds_is_missed(seed):
    (a, b, c), (d, e, g) = random_matrix(random.Random(seed), 2, 3)

    def f(v):
        return [v[0] ** 2 + a * v[1] ** 2 + b * v[0] * v[1] + c, v[1] ** 2 + d * v[0] + e * v[0] * v[1] + g]

    typed = f"[x^2+({a})*y^2+({b})*x*y+({c}); y^2+({d})*x+({e})*x*y+({g})]"
    tables = answer("linearize", f=typed, states=["x", "y"], inputs=[]).get("equilibria", [])
    points = [floats(table["x_eq"]).ravel() for table in tables]
    for start in np.random.default_rng(seed).normal(0, 4, (20, 2)):
        result = scipy.optimize.root(f, start)
        assert not result.success or any(np.allclose(result.x, point, atol=1e-4) for point in points)
    for point, table in zip(points, tables, strict=True):
        assert np.allclose(scipy.optimize.approx_fprime(point, f), floats(table["A"]), atol=1e-4)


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


@pytest.mark.parametrize(
    ("task", "given"),
    [
        ("from-ode", {"equations": ["y' + y = u''"]}),
        ("linearize", {**PENDULUM, "equilibrium": {"u": 2}}),
        ("lagrange", {"coordinates": ["p", "q"], "kinetic": "(p' + q')^2"}),
    ],
)
def test_no_solution(task, given):
    assert [case.solvable for case in solved(task, **given).cases] == [False]


@pytest.mark.parametrize(
    ("task", "given", "words"),
    [
        ("from-ode", {"equations": ["y' = y u'"]}, "derivative"),
        ("from-ode", {"equations": ["y' = t y"]}, "depends on t"),
        ("from-ode", {"equations": ["dy/dt = u"]}, "primes"),
        ("from-ode", {"equations": ["y'^2 = u"]}, "highest"),
        ("from-ode", {"equations": ["y'' + y = 0"], "method": "controllable"}, "with an input"),
        ("linearize", {"f": "cos(x) - x", "states": ["x"]}, "closed form"),
        ("linearize", {"f": "x^3 + a x + 1", "states": ["x"]}, "closed form"),
        ("linearize", {**PENDULUM, "states": ["x1"]}, "states"),
        ("linearize", {**PENDULUM, "equilibrium": {"v": 0}}, "fixes v"),
        ("lagrange", {**CIRCLE, "forces": ["u"]}, "forces"),
    ],
)
def test_refusals(task, given, words):
    with pytest.raises((InputError, Unsupported), match=words):
        solved(task, **given)


def test_wrong_answers_are_rejected():
    assert rejects("from-ode", {"equations": ["y'' + y = u'"]}, B="[0; 1]")
    assert rejects("linearize", {**PENDULUM, "equilibrium": {"u": 0}}, A="[0 1; 2 -1]")
    assert rejects("lagrange", {"coordinates": ["q"], "kinetic": "q'^2", "forces": [1]}, accelerations="1")


def test_a_hovering_body_is_level_at_any_heading():
    f = "[u*(sin(a)*sin(c) + sin(b)*cos(a)*cos(c)); u*(sin(b)*cos(a)*sin(c) - sin(a)*cos(c)); u*cos(a)*cos(b) - 1]"
    found = answer("linearize", f=f, states=["a", "b", "c"])["equilibria"]
    assert [point["x_eq"][2, 0] for point in found] == [parameter("c_e")] * 4


def test_an_absolute_value_is_not_taken_for_its_argument():
    assert answer("linearize", f="abs(x) - u", states=["x"], equilibrium={"u": 2})["count"] == 2
