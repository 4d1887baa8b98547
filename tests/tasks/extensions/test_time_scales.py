import random

import numpy as np
import pytest

from symctrl.errors import InputError, Unsupported
from symctrl.exact import Matrix, derivative, diag, eye, jordan_block, scalar, substitute, variable
from tests.support import answer, at, floats, random_matrix, rejects, same, solved

TWO = {"A": "[0 1; -10 -11]", "B": "[0; 1]"}
FOLD = {"method": "nonlinear", "states": "x1, x2", "n_slow": 1, "epsilon": "eps", "f": "1 - x2"}
LOOP = {"method": "hierarchical", "F_slow": "1/(s + 1)", "F_fast": "20/(s + 10)", "fast_controller": "5/s"}
PENCIL = {"E": "[1 1 0; 2 1 1; 0 0 0]", "A": "[-1 -2 1; -2 -1 0; 1 0 1]", "B": "[1; 0; 2]", "C": "[0 1 0]"}
STAGES = TWO | {"slow_poles": "-2", "fast_poles": "-20"}


@pytest.mark.parametrize(
    ("task", "given", "expected"),
    [
        ("block-diagonalize", TWO | {"n_slow": 1, "C": "[1 0]"}, {"L": "1", "M": "-1/9", "F_fast": "-1/(9 (s + 10))"}),
        ("block-diagonalize", {"A": "[0 1; -1 -10]", "n_slow": 1}, {"L": "5 - 2 sqrt(6)", "M": "-sqrt(6)/24"}),
        ("block-diagonalize", TWO | {"n_slow": 1, "slow_modes": "-10", "method": "triangular"}, {"L": "10", "M": "0"}),
        ("block-diagonalize", {"A": "[-10 0; 1 -1]", "n_slow": 1, "permutation": [2, 1]}, {"A_slow": "-1"}),
        ("block-diagonalize", {"A": "[0 1; -10 -10]", "n_slow": 1, "method": "iteration"}, {"L": "11/10"}),
        ("singular-perturbation", TWO | {"n_slow": 1, "C": "[0 1]"}, {"A_slow": "-10/11", "D_slow": "1/11"}),
        ("singular-perturbation", LOOP | {"path": "direct", "slow_controller": 4}, {"slow_poles": "-3"}),
        ("two-stage-place", STAGES, {"K": "[30 11]"}),
        ("descriptor", PENCIL, {"F": "-2 s - 1", "index": 2, "poles": "-2"}),
        ("descriptor", {"E": "[0 0; 0 0]", "A": "[1 2; 3 4]"}, {"index": 1, "A_fast": "[0 0; 0 0]"}),
    ],
)
def test_known_answers(task, given, expected):
    got = answer(task, **given)
    assert all(same(got[key], value) for key, value in expected.items())


@pytest.mark.parametrize(
    ("task", "given"),
    [
        ("block-diagonalize", {"A": "[-10 0; 1 -1]", "n_slow": 1}),
        ("block-diagonalize", {"A": "[0 1; -1 0]", "n_slow": 1}),
        ("block-diagonalize", {"A": "[-1 0; 0 -1]", "n_slow": 1}),
        ("block-diagonalize", {"A": "[-50 0 0 0; 0 0 1 0; 0 0 0 1; 1 -1 -17 -12]", "n_slow": 1}),
        ("singular-perturbation", {"A": "[-1 1; 1 0]", "B": "[0; 1]", "n_slow": 1}),
        ("singular-perturbation", FOLD | {"g": "1 + x1^2 + x2^2"}),
        ("singular-perturbation", LOOP),
        ("two-stage-place", STAGES | {"fast_poles": "-1"}),
        ("descriptor", {"E": "[1 1; 0 0]", "A": "[2 2; 1 1]"}),
        ("descriptor", {"E": "1", "A": "0", "n_slow": 0}),
    ],
)
def test_no_solution(task, given):
    assert [case.solvable for case in solved(task, **given).cases] == [False]


@pytest.mark.parametrize(
    ("task", "given", "word"),
    [
        ("block-diagonalize", TWO | {"n_slow": 1, "slow_modes": "-3"}, "eigenvalues"),
        ("block-diagonalize", TWO | {"n_slow": 2}, "n_slow"),
        ("block-diagonalize", TWO | {"n_slow": 1, "permutation": [1, 1]}, "permutation"),
        ("block-diagonalize", {"A": "[0 1; -10 -1]", "n_slow": 1, "method": "iteration", "iterations": 40}, "too long"),
        ("singular-perturbation", FOLD | {"g": "x1/eps"}, "not defined"),
        ("singular-perturbation", LOOP | {"A": "1"}, "linear"),
        ("descriptor", {"E": "1", "A": "2", "shift": 2}, "pole"),
    ],
)
def test_refusals(task, given, word):
    with pytest.raises((InputError, Unsupported), match=word):
        solved(task, **given)


def stiff(rng, slow, fast):
    n = slow + fast
    return np.array(random_matrix(rng, n)) - np.diag([0] * slow + [40] * fast)


@pytest.mark.parametrize("seed", range(4))
def test_numeric_blocks_hold_the_slow_and_the_fast_eigenvalues(seed):
    A = stiff(random.Random(seed), 2, 3)
    (case,) = solved("block-diagonalize", A=A.tolist(), n_slow=2).cases
    values = sorted(np.linalg.eigvals(A), key=abs)
    assert np.allclose(np.poly(floats(case.answer["A_slow"])), np.poly(values[:2]))
    assert np.allclose(np.poly(floats(case.answer["A_fast"])), np.poly(values[2:]))
    assert {"L", "M", "P", "A_slow"} <= case.numeric


@pytest.mark.parametrize("inputs", [1, 2])
def test_two_stages_reach_the_poles(inputs):
    rng = random.Random(inputs)
    A, B = stiff(rng, 2, 2), np.array(random_matrix(rng, 4, inputs))
    got = answer("two-stage-place", A=A.tolist(), B=B.tolist(), slow_poles="-1, -2", fast_poles="-50, -60")
    assert np.allclose(np.poly(A - B @ floats(got["K"])), np.poly([-1, -2, -50, -60]))


def test_a_numeric_stage_keeps_an_uncontrollable_pole():
    plant = {"A": "[0 1 0 0; 0 0 1 0; -1 -17 -12 1; 0 0 0 -50]", "B": "[0; 0; 1; 0]", "slow_poles": "-1"}
    assert np.allclose(
        floats(answer("two-stage-place", **plant, fast_poles="-20, -30, -50")["K"])[0, :3], [599, 633, 39]
    )
    assert not solved("two-stage-place", **plant, fast_poles="-20, -30, -60").cases[0].solvable


@pytest.mark.parametrize(("method", "limit"), [("approximate", -1), ("rough", -1.5)])
def test_only_the_rough_design_misses_in_the_limit(method, limit):
    plant = {"A": "[0 1; 10^6 -10^6]", "B": "[0; 10^6]", "slow_poles": "-1", "fast_poles": "-2*10^6"}
    assert max(floats(answer("two-stage-place", **plant, method=method)["poles"])) == pytest.approx(limit, rel=1e-4)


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


def test_the_order_by_modulus_splits_on_a_parameter():
    derivation = solved("block-diagonalize", A="[a 1; 0 -2]", n_slow=1)
    assert same(at(derivation, a=1)[1]["A_slow"], "1") and same(at(derivation, a=3)[1]["A_slow"], "-2")
    assert not at(derivation, a=-2)[0].solvable


def test_the_index_jumps():
    derivation = solved("descriptor", E="[1 0; 0 0]", A="[-1 1; 1 a]")
    assert [at(derivation, a=a)[1]["index"] for a in (1, 0)] == [1, 2]


def invertible(rng, n):
    while not (M := Matrix(random_matrix(rng, n, size=2))).det():
        pass
    return M


@pytest.mark.parametrize("seed", range(12))
def test_a_planted_weierstrass_form_is_recovered(seed):
    rng = random.Random(seed)
    finite, sizes = rng.randint(1, 3), [rng.randint(1, 3) for _ in range(rng.randint(0, 2))]
    slow, N = Matrix(random_matrix(rng, finite)), diag(*(jordan_block(scalar(0), size) for size in sizes))
    left, right = (invertible(rng, finite + sum(sizes)) for _ in range(2))
    E, A = left * diag(eye(finite), N) * right, left * diag(slow, eye(sum(sizes))) * right
    got = answer("descriptor", E=E, A=A)
    assert got["index"] == max(sizes, default=0)
    assert got["A_slow"].charpoly() == slow.charpoly()
    for k in range(1, 4) if sizes else ():
        assert np.linalg.matrix_rank(floats(got["A_fast"] ** k)) == sum(max(size - k, 0) for size in sizes)


def test_another_basis_of_the_pencil_is_accepted():
    other = {"P": "[-1 -1 0; 0 1 0; 1 0 1]", "M": "[-1 0 1; -1 1 1; -1 1 2]", "A_fast": "[-1 1; -1 1]"}
    assert not rejects("descriptor", PENCIL, **other, B="[1; 1; 3]", C="[0 1 0]")


@pytest.mark.parametrize(
    ("task", "given", "wrong"),
    [
        ("block-diagonalize", TWO | {"n_slow": 1}, {"M": "1/9"}),
        ("singular-perturbation", TWO | {"n_slow": 1}, {"B_slow": "1"}),
        ("singular-perturbation", LOOP | {"path": "direct"}, {"F_reduced": "1/(s + 1)"}),
        ("two-stage-place", STAGES, {"K_slow": "1"}),
        ("two-stage-place", STAGES | {"method": "rough"}, {"K": "[30 11]"}),
        ("descriptor", PENCIL, {"P": "[1 0 0; 0 1 0; 0 0 1]"}),
        ("descriptor", PENCIL, {"F": "2 s + 1"}),
    ],
)
def test_wrong_answers_are_rejected(task, given, wrong):
    assert rejects(task, given, **wrong)


def test_long_iterates_go_on_in_decimals():
    got = answer("block-diagonalize", **TWO, n_slow=1, method="iteration", iterations=12)
    L = 10 / 11
    for _ in range(12):
        L = (10 + L * L) / 11
    assert floats(got["L"])[0, 0] == pytest.approx(L, rel=1e-14)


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
