import pytest

from symctrl.errors import InputError, Unsupported
from symctrl.exact.field import derivative, scalar, substitute, variable
from tests.support import answer, at, rejects, same, solved
from tests.tasks.extensions.support import TWO

FOLD = {"method": "nonlinear", "states": "x1, x2", "n_slow": 1, "epsilon": "eps", "f": "1 - x2"}
LOOP = {"method": "hierarchical", "F_slow": "1/(s + 1)", "F_fast": "20/(s + 10)", "fast_controller": "5/s"}


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (TWO | {"n_slow": 1, "C": "[0 1]"}, {"A_slow": "-10/11", "D_slow": "1/11"}),
        (LOOP | {"path": "direct", "slow_controller": 4}, {"slow_poles": "-3"}),
    ],
)
def test_known_answers(given, expected):
    got = answer("singular-perturbation", **given)
    assert all(same(got[key], value) for key, value in expected.items())


@pytest.mark.parametrize(
    "given", [{"A": "[-1 1; 1 0]", "B": "[0; 1]", "n_slow": 1}, FOLD | {"g": "1 + x1^2 + x2^2"}, LOOP]
)
def test_no_solution(given):
    assert [case.solvable for case in solved("singular-perturbation", **given).cases] == [False]


@pytest.mark.parametrize(("given", "word"), [(FOLD | {"g": "x1/eps"}, "not defined"), (LOOP | {"A": "1"}, "linear")])
def test_refusals(given, word):
    with pytest.raises((InputError, Unsupported), match=word):
        solved("singular-perturbation", **given)


@pytest.mark.parametrize(
    ("g", "branches", "hyperbolic"),
    [("x1 - x2^2", 2, False), ("1 + x1^2 - x2^2", 2, True), ("x1 - (1 + x1^2)*x2", 1, True), ("x1 - x2^3", 1, False)],
)
def test_branches_and_hyperbolicity(g, branches, hyperbolic):
    got = answer("singular-perturbation", **FOLD, g=g)
    assert (got["manifold"].width, got["hyperbolic"]) == (branches, hyperbolic)


def test_branches_may_come_in_any_order_but_not_twice():
    derivation = solved("singular-perturbation", **FOLD, g="x1 - x2^2")
    ours, given = derivation.cases[0].answer, derivation.problem.given()

    def accepted(order):
        theirs = {key: ours[key][:, order] for key in ("manifold", "reduced")}
        return all(check.holds for check in derivation.problem.task.verify(given, theirs))

    assert accepted([1, 0]) and not accepted([0, 0]) and not accepted([0])


@pytest.mark.parametrize(
    ("given", "wrong"),
    [(TWO | {"n_slow": 1}, {"B_slow": "1"}), (LOOP | {"path": "direct"}, {"F_reduced": "1/(s + 1)"})],
)
def test_wrong_answers_are_rejected(given, wrong):
    assert rejects("singular-perturbation", given, **wrong)


@pytest.mark.parametrize(("g", "hyperbolic"), [("x2 - x2^3/3 - x1", False), ("x1 - x2 - x2^3", True)])
def test_a_cubic_manifold_stays_implicit(g, hyperbolic):
    got = answer("singular-perturbation", **FOLD, g=g)
    assert "manifold" not in got and got["hyperbolic"] is hyperbolic


@pytest.mark.parametrize(("g", "slope"), [("atan(1 - x1 - x2)", 1), ("x1 - log(x2)", -1)])
def test_a_manifold_inside_a_function(g, slope):
    x1 = variable("x1")
    rate = answer("singular-perturbation", **FOLD, g=g)["reduced"][0, 0]
    assert substitute(derivative(rate, x1), {x1.atom: scalar(0)}) == slope


def test_hyperbolicity_splits_on_a_parameter():
    derivation = solved("singular-perturbation", **FOLD, g="x1 - a x2 - x2^3")
    assert [at(derivation, a=a)[1]["hyperbolic"] for a in (-1, 0, 1)] == [False, False, True]
