"""The task linearize."""

import random

import numpy as np
import pytest
import scipy.optimize

from symctrl.errors import InputError, Unsupported
from symctrl.exact.field import parameter
from tests.support import answer, at, floats, random_matrix, rejects, same, solved

PENDULUM = {"f": "[x2; -sin(x1) - x2 + u]", "states": ["x1", "x2"]}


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


def test_no_solution():
    given = {**PENDULUM, "equilibrium": {"u": 2}}
    assert [case.solvable for case in solved("linearize", **given).cases] == [False]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"f": "cos(x) - x", "states": ["x"]}, "closed form"),
        ({"f": "x^3 + a x + 1", "states": ["x"]}, "closed form"),
        ({**PENDULUM, "states": ["x1"]}, "states"),
        ({**PENDULUM, "equilibrium": {"v": 0}}, "fixes v"),
    ],
)
def test_refusals(given, words):
    with pytest.raises((InputError, Unsupported), match=words):
        solved("linearize", **given)


def test_wrong_answers_are_rejected():
    assert rejects("linearize", {**PENDULUM, "equilibrium": {"u": 0}}, A="[0 1; 2 -1]")


def test_a_hovering_body_is_level_at_any_heading():
    f = "[u*(sin(a)*sin(c) + sin(b)*cos(a)*cos(c)); u*(sin(b)*cos(a)*sin(c) - sin(a)*cos(c)); u*cos(a)*cos(b) - 1]"
    found = answer("linearize", f=f, states=["a", "b", "c"])["equilibria"]
    assert [point["x_eq"][2, 0] for point in found] == [parameter("c_e")] * 4


def test_an_absolute_value_is_not_taken_for_its_argument():
    assert answer("linearize", f="abs(x) - u", states=["x"], equilibrium={"u": 2})["count"] == 2
