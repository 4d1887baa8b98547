"""realize, minimal, canonical-form, similarity and poles-zeros."""

import random

import control
import numpy as np
import pytest
import scipy.linalg
import scipy.signal

from symctrl.errors import InputError
from tests.support import answer, at, floats, random_matrix, rejects, same, solved

CUBIC = "(2s^2 + 3s + 1)/(s^3 + 4s^2 + 5s + 7)"
PAIR = {"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[2 1]"}
KNOWN = [
    ("realize", {"F": "(s + 1)(s + 2)/(2(s + 3)(s + 4))"}, {"A": "[0 1; -12 -7]", "C": "[-5 -2]", "D": "1/2"}),
    ("realize", {"F": CUBIC, "layout": "reversed"}, {"A": "[-4 -5 -7; 1 0 0; 0 1 0]", "C": "[2 3 1]"}),
    ("realize", {"F": CUBIC, "layout": "markov", "method": "observable"}, {"B": "[2; -5; 11]", "C": "[1 0 0]"}),
    ("realize", {"F": CUBIC, "input_factor": "s + 1"}, {"B": "[0; 1; -3]", "C": "[1 2 0]"}),
    ("realize", {"F": "(s + 2)/(s^2 + 3s + 2)", "cancel": False}, {"A": "[0 1; -2 -3]", "minimal": False}),
    ("realize", {"F": "1 + (s + 1)^-2 (s + 1)", "cancel": False}, {"A": "[0 1; -1 -2]", "D": "1"}),
    ("realize", {"F": "(s + 2)/(s^2 - 2s + 5)", "method": "modal"}, {"A": "[1 2; -2 1]", "C": "[3/2 1]"}),
    ("realize", {"F": "1/(s^2 + 1)^2", "method": "complex-modal"}, {"C": "[-1/4, -I/4, -1/4, I/4]"}),
    ("realize", {"F": "1/(s (s + a))", "method": "modal", "assume": "a < 0"}, {"A": "[-a 0; 0 0]"}),
    ("realize", {"F": "[1/s^2, 3; 1/s, 0]", "method": "columns"}, {"B": "[0 0; 1 0]", "order": 2}),
    ("realize", {"markov": [1, 1, 2, 3, 5, 8], "method": "ho-kalman"}, {"order": 2}),
    ("realize", {"markov": "1 2 4 8", "method": "ho-kalman"}, {"A": "2"}),
    ("realize", {"F": "3/2"}, {"order": 0, "D": "3/2"}),
    ("minimal", PAIR, {"order": 1, "hidden_modes": "-2", "minimal": False}),
    ("minimal", {"A": "[1 0; 0 2]", "B": "[1; 0]", "C": "[0 1]"}, {"order": 0, "hidden_modes": "1, 2"}),
    ("canonical-form", {"A": "[-1 0; 1 -2]", "B": "[1; 0]", "method": "ratio"}, {"P": "[2 1; 1 0]"}),
    ("canonical-form", {"A": "[1 2 0; 0 -1 1; 1 0 2]", "B": "[1 2 0; 0 0 1; 1 2 0]"}, {"indices": [2, 0, 1]}),
    ("canonical-form", {"A": "[0 1; -5 -2]", "form": "modal", "layout": "reversed"}, {"A": "[-1 -2; 2 -1]"}),
    ("canonical-form", {"A": "[2 3; 0 2]", "form": "modal"}, {"A": "[2 1; 0 2]"}),
    ("similarity", {**PAIR, "T": "[1 1; 0 1]", "x0": "[1; 1]"}, {"P": "[1 -1; 0 1]", "x0": "[2; 1]"}),
    ("similarity", {"A": "[1 0; 0 2]", "C": "[1 1]", "target": {"A": "[2 0; 0 1]", "C": "[3 1]"}}, {"P": "[0 1; 3 0]"}),
    ("poles-zeros", PAIR, {"poles": "-1", "zeros": [], "invariant_zeros": "-2", "eigenvalues": "-1, -2"}),
    ("poles-zeros", {"F": "[(s - 1)/(s + 2), 1/(s + 2); 0, (s + 2)/(s - 1)]"}, {"poles": "1, -2", "zeros": "1, -2"}),
    ("poles-zeros", {"F": "[s + 1, 0; 1/s, s - 2]"}, {"poles": "0", "zeros": "2, 0, -1"}),
    ("poles-zeros", {"F": "[1/s, 1/s; 2/s, 2/s]", "method": "rosenbrock"}, {"poles": "0", "normal_rank": 1}),
]


@pytest.mark.parametrize(("task", "given", "wanted"), KNOWN)
def test_known_answers(task, given, wanted):
    got = answer(task, **given)
    assert {key: same(got[key], value) for key, value in wanted.items()} == dict.fromkeys(wanted, True)


def system(seed):
    """Up to five states and two inputs and outputs; two seeds in three hide a mode."""
    rng = random.Random(seed)
    n, m, p = rng.randint(3, 5), rng.randint(1, 2), rng.randint(1, 2)
    A, B, C, D = (np.array(random_matrix(rng, *shape)) for shape in ((n, n), (n, m), (p, n), (p, m)))
    if seed % 3 == 1:
        A[-1, :-1], B[-1] = 0, 0
    elif seed % 3 == 2:
        A[1:, 0], C[:, 0] = 0, 0
    return dict(zip("ABCD", (M.tolist() for M in (A, B, C, D)), strict=True))


def response(model, point=0.3 + 1.1j):
    A, B, C, D = (np.array(model[key]) if isinstance(model[key], list) else floats(model[key]) for key in "ABCD")
    return C @ np.linalg.solve(point * np.eye(len(A)) - A, B) + D


def least_order(model):
    return np.linalg.matrix_rank(control.obsv(model["A"], model["C"]) @ control.ctrb(model["A"], model["B"]))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("method", ["kalman", "ho-kalman", "svd"])
def test_minimal_agrees_with_python_control(seed, method):
    given = system(seed)
    got = answer("minimal", **given, method=method)
    assert got["order"] == least_order(given) == len(given["A"]) - len(got["hidden_modes"])
    assert np.allclose(response(got), control.ss(*given.values())(0.3 + 1.1j))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    "method", ["controllable", "observable", "modal", "complex-modal", "columns", "entries", "gilbert", "ho-kalman"]
)
def test_every_realization_has_the_transfer_matrix(seed, method):
    given = system(seed)
    got = answer("realize", F=answer("interconnect", method="series", systems=[given])["F"], method=method)
    assert np.allclose(response(got), response(given))
    assert got["minimal"] == (got["order"] == least_order(given))


def test_the_reversed_layout_is_that_of_scipy():
    got = answer("realize", F=CUBIC, layout="reversed")
    for key, M in zip("ABCD", scipy.signal.tf2ss([2, 3, 1], [1, 4, 5, 7]), strict=True):
        assert np.allclose(floats(got[key]), M)


@pytest.mark.parametrize("seed", [0, 3, 6])
@pytest.mark.parametrize("form", ["controllable", "observable", "modal", "complex-modal"])
def test_canonical_forms_are_similar_to_the_model(seed, form):
    given = system(seed)
    got = answer("canonical-form", **given, form=form, layout="reversed" if seed else "standard")
    assert np.allclose(given["A"] @ floats(got["P"]), floats(got["P"]) @ floats(got["A"]))
    assert np.allclose(response(got), response(given))


@pytest.mark.parametrize("method", ["last-row", "ratio", "recursive"])
def test_the_reachable_form_is_that_of_python_control(method):
    given = {"A": [[1, 2, 0], [0, -1, 1], [1, 0, 2]], "B": [[1], [0], [2]], "C": [[1, 1, 0]], "D": [[0]]}
    form, T = control.canonical_form(control.ss(*given.values()), "reachable")
    got = answer("canonical-form", **given, layout="reversed", method=method)
    assert np.allclose(floats(got["A"]), form.A) and np.allclose(floats(got["P"]) @ T, np.eye(3))


@pytest.mark.parametrize("seed", range(9))
def test_zeros_agree_with_scipy_and_between_the_methods(seed):
    given = system(seed)
    got, other = (answer("poles-zeros", **given, method=method) for method in ("rosenbrock", "minors"))
    assert got["poles"] == other["poles"] and got["zeros"] == other["zeros"]
    assert len(got["poles"]) == least_order(given)
    A, B, C, D = map(np.array, given.values())
    R, E = np.block([[A, B], [C, D]]), scipy.linalg.block_diag(np.eye(len(A)), 0 * D)
    for zero in floats(got["invariant_zeros"]):
        assert np.linalg.matrix_rank(R - zero * E, tol=1e-7) < len(A) + got["normal_rank"]
    if len(D) == len(D.T) == got["normal_rank"]:
        assert sum(abs(scipy.linalg.eigvals(R, E)) < 1e6) == len(got["invariant_zeros"])


@pytest.mark.parametrize("seed", range(6))
def test_a_change_of_basis_is_found_again(seed):
    given = system(seed)
    n = len(given["A"])
    moved = answer("similarity", **given, P=(np.triu(np.ones((n, n), int)) @ np.tril(np.ones((n, n), int))).tolist())
    P = floats(answer("similarity", **given, target={key: moved[key] for key in "ABCD"})["P"])
    assert np.allclose(np.linalg.solve(P, given["A"] @ P), floats(moved["A"]))
    assert np.allclose(P @ floats(moved["B"]), given["B"])


def test_special_values():
    assert same(at(solved("realize", F="1/((s + 1)(s + a))", method="modal"), a=1)[1]["A"], "[-1 1; 0 -1]")
    assert at(solved("realize", F="[1/(s + 1), 0; 0, 1/(s + a)]"), a=1)[1]["order"] == 2
    assert at(solved("minimal", **PAIR | {"C": "[a 1]"}), a=1)[1]["order"] == 1
    assert at(solved("canonical-form", A="[-1 0; 1 -2]", B="[1; b]"), b=1)[0].solvable is False
    assert at(solved("similarity", A="[1 a; 0 1]", target={"A": "[1 1; 0 1]"}), a=0)[0].solvable is False
    tall = solved("poles-zeros", F="[(s + a)/(s + 1); (s + b)/(s + 2)]")
    assert at(tall, a=3, b=4)[1]["zeros"] == [] and same(at(tall, a=3, b=3)[1]["zeros"], "-3")


@pytest.mark.parametrize(
    ("task", "given"),
    [
        ("realize", {"F": "s^2/(s + 1)"}),
        ("realize", {"markov": [0, 0, 1], "method": "ho-kalman"}),
        ("similarity", {**PAIR, "target": {"A": "[0 -2; 1 -3]", "B": "[2; 1]", "C": "[0 1]"}}),
        ("similarity", {"A": "eye(2)", "B": "[1 0; 0 0]", "target": {"A": "eye(2)", "B": "[0 1; 0 0]"}}),
    ],
)
def test_no_solution(task, given):
    assert [case.solvable for case in solved(task, **given).cases] == [False]


@pytest.mark.parametrize(
    ("task", "given", "words"),
    [
        ("realize", {"F": CUBIC, "input_factor": "s + 2"}, "must divide"),
        ("realize", {"markov": [1, 2]}, "ho-kalman"),
        ("minimal", {**PAIR, "C": "[a 1]", "method": "svd"}, "numbers only"),
        ("canonical-form", {"A": "eye(2)", "B": "eye(2)", "method": "ratio"}, "ratio"),
        ("similarity", {"A": "eye(2)", "P": "[1 2; 2 4]"}, "singular"),
        ("poles-zeros", {"A": "1", "B": "1"}, "either F or"),
    ],
)
def test_refusals(task, given, words):
    with pytest.raises(InputError, match=words):
        solved(task, **given)


def test_verify_takes_any_right_answer_and_no_wrong_one():
    gilbert = {"F": "1/(s + 1) + 1/(s + 2)", "method": "gilbert"}
    assert not rejects("realize", gilbert, B="[2; 1]", C="[1/2, 1]")
    assert rejects("realize", gilbert, B="[2; 1]")
    assert rejects("realize", gilbert, B="[I; 1]", C="[-I, 1]")
    assert not rejects("realize", gilbert, A="[-2 0; 0 -1]")
    assert rejects("realize", gilbert, A="[0 1; -2 -3]", B="[0; 1]", C="[3 2]")
    assert rejects("realize", gilbert | {"method": "modal"}, B="[2; 1]", C="[1/2, 1]")
    assert not rejects("minimal", PAIR, A="-1", B="2", C="1/2")
    assert rejects("minimal", PAIR, A="-2")
    modal = {"A": "[1 1; 0 2]", "form": "modal"}
    assert not rejects("canonical-form", modal, P="[3 -2; 3 0]")
    assert rejects("canonical-form", modal, P="[0 0; 0 0]")
    assert rejects("canonical-form", modal, P="eye(2)", A="[1 1; 0 2]")
    assert rejects("similarity", {"A": "[1 0; 0 2]", "target": {"A": "[2 0; 0 1]"}}, P="eye(2)")
    assert rejects("poles-zeros", PAIR, zeros="-2")


def test_a_basis_that_is_singular_at_one_value_has_no_solution_there():
    case, _ = at(solved("similarity", A="[1 2; 3 4]", P="[1 a; 1 1]"), a=1)
    assert case.solvable is False
