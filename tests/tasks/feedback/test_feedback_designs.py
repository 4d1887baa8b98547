"""The designs that are built on pole placement."""

from random import Random

import control
import numpy as np
import pytest

from symctrl.derivation.plots import PolePlot, StepPlot
from symctrl.errors import InputError
from symctrl.exact import s, scalar, substitute, t
from symctrl.tasks import load
from symctrl.tasks.feedback import TASKS
from tests.support import answer, at, floats, random_matrix, rejects, same, solved

SECOND_ORDER = {"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[1 0]"}
THIRD_ORDER = {"A": "[0 1 0; 0 0 1; -6 -11 -6]", "B": "[0; 0; 1]", "C": "[1 0 0]"}
DIAGONAL = {"A": "[1 0; 0 2]", "B": "[1; 2]", "C": "[3 5]"}
SQUARE = {"A": "[1 0 0; 1 0 1; 0 1 1]", "B": "[0 1; 1 0; 0 1]", "C": "[1 1 -1; 1 1 0]"}
OUTPUT_OBSERVER = SECOND_ORDER | {"T": "[-2 1]"}
EIGENSTRUCTURE = SQUARE | {"poles": "-3, -3+4i, -3-4i", "pattern": "[0 1 1; 1 0 0]"}
REDUCED = THIRD_ORDER | {"poles": "-4+2i, -4-2i"}
COMPENSATOR = DIAGONAL | {"poles": "-1, -2", "observer_poles": "-10, -20"}
TRACKING = DIAGONAL | {"poles": "-1, -2"}
PREFILTER = THIRD_ORDER | {"C": "[4 1 0]", "poles": "-1/2, -3, -5", "method": "prefilter"}
FEEDFORWARD = SECOND_ORDER | {"poles": "-1, -2", "reference": "sin(t)", "method": "feedforward"}
INTEGRAL = DIAGONAL | {"poles": "-1, -2, -3"}

KNOWN = [
    (
        "output-observer",
        OUTPUT_OBSERVER,
        {"A": "[-5]", "L": "[-12]", "B": "[-12 1]", "M": "[0 1; 1 2]", "stable": True},
    ),
    ("output-observer", SECOND_ORDER | {"T": "[4 1]"}, {"A": "[1]", "L": "[-6]", "stable": False}),
    ("output-observer", {"A": "[-1 1 0; 0 0 1; 0 0 0]", "C": "[0 1 0]", "T": "[1 0 0]"}, {"A": "[-1]", "L": "[1]"}),
    ("eigenstructure", EIGENSTRUCTURE, {"K": "[-31 7 33; 36 -4 -32]"}),
    ("eigenstructure", EIGENSTRUCTURE | {"convention": "A+BK"}, {"K": "[31 -7 -33; -36 4 32]"}),
    ("eigenstructure", SECOND_ORDER | {"C": "[4 1]", "poles": "-4, -5", "pattern": "[0 1]"}, {"K": "[18 6]"}),
    ("reduced-observer", REDUCED, {"L": "[2; -3]", "A": "[-2 1; -8 -6]", "B": "[-7 0; -4 1]", "T": "[-2 1 0; 3 0 1]"}),
    (
        "reduced-observer",
        REDUCED | {"complement": "[0 1 0; 0 0 1]", "method": "sylvester"},
        {"A": "[-2 1; -8 -6]", "D": "[1 0; 2 0; -3 0]", "T": "[-2 1 0; 3 0 1]"},
    ),
    ("reduced-observer", SECOND_ORDER | {"poles": "-8", "derivative": True}, {"F": "[5s - 2, 1]/(s + 8)"}),
    (
        "reduced-observer",
        SECOND_ORDER | {"poles": "-1", "method": "sylvester"},
        {"F": "[s + 1, 0; -2s - 2, 1]/(s + 1)"},
    ),
    ("reduced-observer", SECOND_ORDER | {"C": "[1 0; 1 1]", "D": "[0; 2]"}, {"F": "[1 0 0; -1 1 -2]"}),
    ("compensator", COMPENSATOR, {"K": "[-6 6]", "L": "[-77; 264/5]", "H": "[-1/8]", "poles": "-1, -2, -10, -20"}),
    ("compensator", COMPENSATOR | {"method": "feedback"}, {"H": "[125/48632]"}),
    (
        "compensator",
        DIAGONAL | {"K": "[6 -6]", "L": "[-77; 264/5]", "convention": "A+BK"},
        {"controller": "[66(59s - 94)/(5s^2 + 180s - 48632)]", "poles": "-1, -2, -10, -20"},
    ),
    (
        "compensator",
        {"F": "(s - 1)/(s(s - 2))", "poles": "-1, -1", "observer_poles": "-2, -3", "method": "unity"},
        {"controller": "[3(31s - 2)/(s^2 + 9s - 58)]"},
    ),
    ("compensator", SECOND_ORDER | {"C": "[0 1]", "poles": "-4, -5", "observer_poles": "-6, -6"}, {"H": "[1]"}),
    ("tracking", TRACKING, {"H": "[-1/8]", "closed_loop": "[(16 - 13s)/(8(s + 1)(s + 2))]"}),
    ("tracking", PREFILTER, {"prefilter": "15/(2(s + 4))"}),
    ("tracking", PREFILTER | {"cancel": "-1/2"}, {"closed_loop": "15/((s + 3)(s + 5))"}),
    ("tracking", FEEDFORWARD, {"feedforward": "sin(t) + 3cos(t)", "x_ref": "[sin(t); cos(t)]"}),
    ("integral-control", INTEGRAL, {"k_p": "[-183/8 255/16]", "k_i": "[3/8]"}),
    (
        "integral-control",
        {"A": "1/2", "B": "1", "C": "1", "D": "1", "poles": "0, 0", "discrete": True},
        {"K": "[5/6 -2/3]", "closed_loop": "[(2z + 1)/(3z^2)]"},
    ),
]


@pytest.mark.parametrize(("task", "given", "wanted"), KNOWN)
def test_known_answers(task, given, wanted):
    found = answer(task, **given)
    assert [key for key, text in wanted.items() if not same(found[key], text)] == []


UNSOLVABLE = [
    ("output-observer", THIRD_ORDER | {"T": "[0 1 0]"}),
    ("eigenstructure", SQUARE | {"poles": "-1, -2, -3", "pattern": "[0 1 1; 0 0 0]"}),
    ("eigenstructure", SQUARE | {"poles": "-1, -2, -3", "pattern": "[0 0 0; 1 1 1]"}),
    ("eigenstructure", SECOND_ORDER | {"poles": "-1, -1", "pattern": "[1 1]"}),
    ("reduced-observer", DIAGONAL | {"C": "[1 0]", "poles": "-1"}),
    ("reduced-observer", DIAGONAL | {"C": "[1 0]", "poles": "-1", "method": "sylvester"}),
    ("compensator", COMPENSATOR | {"B": "[1; 0]"}),
    ("compensator", COMPENSATOR | {"C": "[1 0]"}),
    ("tracking", TRACKING | {"poles": "1, -2"}),
    ("tracking", TRACKING | {"B": "[1; 0]"}),
    ("tracking", SECOND_ORDER | {"C": "[0 1]", "K": "[0 0]"}),
    ("tracking", SECOND_ORDER | {"C": "[1 0; 0 1]", "K": "[0 0]"}),
    ("tracking", PREFILTER | {"C": "[-1 1 0]"}),
    ("tracking", FEEDFORWARD | {"C": "[0 0]"}),
    ("integral-control", SECOND_ORDER | {"C": "[0 1]", "poles": "0, -1, -2"}),
    ("integral-control", SECOND_ORDER | {"C": "[1 0; 1 1]", "poles": "-1, -2, -3, -4"}),
    ("integral-control", INTEGRAL | {"B": "[1; 0]"}),
]


@pytest.mark.parametrize(("task", "given"), UNSOLVABLE)
def test_no_solution_comes_with_checked_evidence(task, given):
    (case,) = solved(task, **given).cases
    assert case.solvable is False
    assert case.checks


REFUSED = [
    ("output-observer", SECOND_ORDER | {"T": "[2 0]"}, "dependent"),
    ("eigenstructure", EIGENSTRUCTURE | {"pattern": "[0 1 0; 1 0 1]"}, "conjugate"),
    ("eigenstructure", EIGENSTRUCTURE | {"pattern": "[0 2 2; 1 0 0]"}, "only 0"),
    ("eigenstructure", EIGENSTRUCTURE | {"pattern": "[0 1; 1 0]"}, "pattern"),
    ("reduced-observer", REDUCED | {"poles": "-1, -2, -3"}, "poles"),
    ("reduced-observer", REDUCED | {"complement": "[1 0 0; 0 0 1]"}, "singular"),
    ("reduced-observer", REDUCED | {"complement": "[0 0 1]"}, "rows"),
    ("reduced-observer", REDUCED | {"derivative": True, "D": "1"}, "derivative"),
    ("compensator", COMPENSATOR | {"K": "[1 1]"}, "not both"),
    ("compensator", COMPENSATOR | {"observer_poles": "-1"}, "observer_poles"),
    ("compensator", COMPENSATOR | {"C": None}, "needs the plant"),
    ("compensator", {"F": "s", "poles": "-1", "observer_poles": "-2"}, "improper"),
    ("compensator", {"F": "1/s", "K": "[1 2]", "observer_poles": "-2"}, "K is 1x2"),
    ("tracking", PREFILTER | {"cancel": "-7"}, "poles of the loop"),
    ("tracking", PREFILTER | {"cancel": "-3, -5"}, "improper"),
    ("tracking", TRACKING | {"cancel": "-1"}, "only for the method prefilter"),
    ("tracking", SQUARE | {"poles": "-1, -2, -3", "method": "prefilter"}, "one input"),
    ("tracking", FEEDFORWARD | {"C": "[1 1]"}, "without zeros"),
    ("tracking", FEEDFORWARD | {"reference": "Heaviside(t - 1)"}, "smooth"),
    ("integral-control", INTEGRAL | {"poles": "-1, -2"}, "3 poles"),
]


@pytest.mark.parametrize(("task", "given", "words"), REFUSED)
def test_refusals(task, given, words):
    with pytest.raises(InputError, match=words):
        solved(task, **given)


WRONG = [
    ("output-observer", OUTPUT_OBSERVER, {"L": "[12]"}),
    ("output-observer", OUTPUT_OBSERVER, {"M": "[1 0; 2 1]"}),
    ("eigenstructure", EIGENSTRUCTURE, {"P": "[1 0 0; 0 0 0; 1 0 0]"}),
    ("eigenstructure", EIGENSTRUCTURE, {"K": "[-31 7 33; 35 -5 -32]"}),
    ("reduced-observer", REDUCED, {"A": "[0 1; -20 -8]"}),
    ("reduced-observer", REDUCED, {"B": "[-7 1; -4 1]"}),
    ("reduced-observer", REDUCED, {"D": "[1 0; 0 0; 0 0]"}),
    ("reduced-observer", REDUCED, {"T": "[1 0; 0 1]"}),
    ("reduced-observer", REDUCED, {"L": "[2; 3]"}),
    ("reduced-observer", REDUCED, {"F": "[1 0; 0 0; 0 0]"}),
    ("compensator", COMPENSATOR, {"L": "[1; 1]"}),
    ("compensator", COMPENSATOR, {"K": "[1 1 1]"}),
    ("compensator", COMPENSATOR, {"controller": "[1/s]"}),
    ("compensator", COMPENSATOR, {"closed_loop": "[2/((s + 1)(s + 2))]"}),
    ("compensator", COMPENSATOR | {"method": "feedback"}, {"H": "[-1/8]"}),
    ("tracking", TRACKING, {"H": "[1/8]"}),
    ("tracking", TRACKING, {"closed_loop": "[2/((s + 1)(s + 2))]"}),
    ("tracking", PREFILTER, {"prefilter": "15/8"}),
    ("tracking", PREFILTER, {"inner_controller": "1/s"}),
    ("tracking", FEEDFORWARD, {"feedforward": "2sin(t)"}),
    ("integral-control", INTEGRAL, {"K": "[-183/8 255/16 -3/8]"}),
    ("integral-control", INTEGRAL, {"k_i": "[-3/8]"}),
    ("integral-control", INTEGRAL, {"closed_loop": "[6/((s + 1)(s + 2)(s + 3))]"}),
]


@pytest.mark.parametrize(("task", "given", "wrong"), WRONG)
def test_wrong_answers_are_rejected(task, given, wrong):
    assert rejects(task, given, **wrong)


def test_a_reduced_observer_in_another_basis_is_right():
    other = {"B": "[-14 0; -8 2]", "C": "[0 0; 1/2 0; 0 1/2]", "T": "[-4 2 0; 6 0 2]"}
    assert not rejects("reduced-observer", REDUCED, **other)


def test_a_pattern_is_judged_from_the_gain_alone():
    derivation = solved("eigenstructure", **SQUARE, poles="-1, -1, -2", pattern="[1 1 1; 1 1 0]")
    other = answer("place", A=SQUARE["A"], B=SQUARE["B"], poles="-1, -1, -2", parameters="[1 0 1; 0 1 1]")["K"]
    verdicts = (
        all(check.holds for check in load("eigenstructure").verify(derivation.problem.given(), {"K": K}))
        for K in (derivation.cases[0].answer["K"], other)
    )
    assert list(verdicts) == [True, False]


def random_plant(seed, n=4, m=2, p=2):
    """Dense plants like these are minimal and have no zero at rest. Every other one has a feedthrough."""
    rng = Random(seed)
    A, B, C, D = (np.array(random_matrix(rng, *shape)) for shape in ((n, n), (n, m), (p, n), (p, m)))
    return {"A": A, "B": B, "C": C, "D": D * (seed % 2)}


def value_at(F, x):
    return floats(F.map(lambda entry: substitute(entry, {s.atom: scalar(x)})))


@pytest.mark.parametrize("seed", range(6))
def test_random_output_observers(seed):
    A, B, C, _ = random_plant(seed).values()
    T = np.array(random_matrix(Random(-seed - 50), 2, 4))
    found = answer("output-observer", A=A, B=B, C=C, T=T)
    both = T @ A @ np.linalg.inv(np.vstack([T, C]))
    assert np.allclose(np.hstack([floats(found["A"]), floats(found["L"])]), both)
    assert found["stable"] == (np.linalg.eigvals(both[:, :2]).real.max() < 0)


@pytest.mark.parametrize("seed", range(6))
def test_random_patterns_are_met(seed):
    plant, poles, pattern = random_plant(seed), [-1, -2, -3 + 1j, -3 - 1j], np.array([[0, 1, 1, 1], [1, 1, 0, 0]])
    K = floats(answer("eigenstructure", **plant, poles="-1, -2, -3+i, -3-i", pattern=pattern)["K"])
    values, V = np.linalg.eig(plant["A"] - plant["B"] @ K)
    order = [np.argmin(abs(values - pole)) for pole in poles]
    assert np.allclose(values[order], poles)
    assert np.allclose(((plant["C"] - plant["D"] @ K) @ V[:, order])[pattern == 0], 0)


@pytest.mark.parametrize("method", ["partition", "sylvester"])
@pytest.mark.parametrize("seed", range(6))
def test_random_reduced_observers_pass_the_state_through(seed, method):
    """From u through the plant and the observer to the estimate is the same as from u to x."""
    plant = random_plant(seed, n=5)
    if seed > 3:
        plant["A"][:4, 4], plant["A"][4, 4], plant["C"][:, 4] = 0, -1, 0
    found = answer("reduced-observer", **plant, poles="-1, -2+i, -2-i", method=method)
    observer = control.ss(*(floats(found[key]) for key in "ABCD"))
    states = np.linalg.solve(1j * np.eye(5) - plant["A"], plant["B"])
    assert np.allclose(observer(1j) @ np.vstack([plant["C"] @ states + plant["D"], np.eye(2)]), states)
    assert np.allclose(np.poly(observer.A), [1, 5, 9, 5])


@pytest.mark.parametrize("method", ["observer", "feedback", "unity"])
@pytest.mark.parametrize("seed", range(4))
def test_random_compensators_close_the_loop(seed, method):
    plant = random_plant(seed, n=3)
    found = answer("compensator", **plant, poles="-1, -1, -2", observer_poles="-3, -4+i, -4-i", method=method)
    (A, B, C, D), K, L = plant.values(), floats(found["K"]), floats(found["L"])
    F, controller = control.ss(A, B, C, D), control.ss(A - B @ K - L @ C + L @ D @ K, L, K, 0)
    assert np.allclose(controller(7), value_at(found["controller"], 7))
    assert np.allclose(np.poly(control.feedback(F, controller).A), np.poly(floats(found["poles"])), rtol=1e-4)
    if method == "unity":
        loop = control.feedback(F * controller, np.eye(2))
    else:
        inner = control.feedback(F, controller) if method == "feedback" else control.ss(A - B @ K, B, C - D @ K, D)
        loop = inner * floats(found["H"])
        assert np.allclose(loop(0), np.eye(2), atol=1e-5)
    assert np.allclose(loop(7), value_at(found["closed_loop"], 7))


@pytest.mark.parametrize("seed", range(6))
def test_random_loops_follow_constant_references(seed):
    plant = random_plant(seed, n=3, m=2 + seed % 3 // 2)
    A, B, C, D = plant.values()
    found = answer("tracking", **plant, poles="-1, -2, -2")
    K, H = floats(found["K"]), floats(found["H"])
    assert np.allclose(control.ss(A - B @ K, B @ H, C - D @ K, D @ H)(0), np.eye(2))
    found = answer("integral-control", **plant, poles="-1, -1, -2, -2+i, -2-i")
    k_p, k_i = floats(found["k_p"]), floats(found["k_i"])
    closed = np.block([[A - B @ k_p, -B @ k_i], [D @ k_p - C, D @ k_i]])
    assert np.allclose(np.poly(closed), np.poly([-1, -1, -2, -2 + 1j, -2 - 1j]))
    assert np.allclose(control.ss(closed, np.eye(5)[:, 3:], -closed[3:], 0)(7), value_at(found["closed_loop"], 7))


@pytest.mark.parametrize(
    ("task", "given", "solvable"),
    [
        ("tracking", {"poles": "-4, -5"}, {0: False, 1: True, -1: True}),
        ("tracking", {"poles": "-4, -5", "method": "prefilter"}, {0: False, -1: False, 1: True, 4: True}),
        ("tracking", {"poles": "-c, -5"}, {0: False, -1: False, 1: True}),
        ("integral-control", {"poles": "-4, -5, -6"}, {0: False, 1: True}),
        ("reduced-observer", {"poles": "-2"}, {0: True, 1: False, 2: True}),
        ("reduced-observer", {"poles": "-2", "method": "sylvester"}, {0: True, 1: False, 2: True}),
        ("compensator", {"poles": "-4, -5", "observer_poles": "-2, -7"}, {0: True, 1: False, 2: True}),
        ("eigenstructure", {"poles": "-4, -5", "pattern": "[0 1]"}, {0: False, 4: True, 5: False}),
    ],
)
def test_special_values_agree_with_a_fresh_solution(task, given, solvable):
    given = SECOND_ORDER | {"C": "[c 1]"} | given
    derivation = solved(task, **given)
    for c, expected in solvable.items():
        (case, found), fresh = at(derivation, c=c), solved(task, **given, at={"c": c})
        assert case.solvable == fresh.cases[0].solvable == expected
        if expected:
            assert all(check.holds for check in load(task).verify(fresh.problem.given(), found))
            assert found.get("prefilter") == fresh.cases[0].answer.get("prefilter")


def test_a_reference_need_not_be_in_the_table_of_signals():
    found = answer("tracking", **FEEDFORWARD | {"reference": "1/(1 + t)"})
    assert found["feedforward"] == 2 / (1 + t) ** 3 - 3 / (1 + t) ** 2 + 2 / (1 + t)


def test_poles_without_an_exact_form_leave_the_compensator_standing():
    found = answer("compensator", **THIRD_ORDER, K="[a 0 0]", observer_poles="-4, -4, -4", method="unity")
    assert "controller" in found
    assert "poles" not in found


def test_the_stability_of_an_output_observer_splits():
    derivation = solved("output-observer", **SECOND_ORDER, T="[a 1]")
    assert [at(derivation, a=a)[1]["stable"] for a in (2, 3, 4)] == [True, False, False]


def parts(steps):
    for step in steps:
        yield from step.body
        yield from parts(step.steps)


@pytest.mark.parametrize("task", TASKS)
def test_each_design_draws_its_poles_and_a_response(task):
    example = load(task).example
    derivation = solved(
        task, **example, **({"at": {"beta": 0}} if task == "place" else {"at": {"c": 1}} if task == "tracking" else {})
    )
    assert {PolePlot, StepPlot} <= set(map(type, parts([*derivation.steps, *derivation.cases[0].steps])))
