import random

import control
import numpy as np
import pytest
from scipy import linalg

from symctrl.errors import InputError
from symctrl.exact import Matrix, s, scalar, substitute
from tests.support import answer, at, floats, random_matrix, rejects, same, solved

METHODS = ["kalman", "pbh", "gilbert", "gramian", "dual"]
PATTERN = np.array([[1, 1, 1, 1], [0, 1, 0, 1], [0, 0, 1, 1], [0, 0, 0, 1]])


def hidden_system(rng, m=2, p=2):
    """A system with all four Kalman parts, or some of them, in a basis that hides them."""
    block = sorted([1, *rng.choices(range(4), k=4)])
    A = np.array(random_matrix(rng, 5, size=2)) * PATTERN[np.ix_(block, block)]
    B = np.array(random_matrix(rng, 5, m)) * np.isin(block, (0, 1))[:, None]
    C = np.array(random_matrix(rng, p, 5)) * np.isin(block, (1, 3))
    lower, upper = np.tril(random_matrix(rng, 5, size=1), -1), np.triu(random_matrix(rng, 5, size=1), 1)
    P = (np.eye(5, dtype=int) + lower) @ (np.eye(5, dtype=int) + upper)
    back = np.rint(np.linalg.inv(P)).astype(int)
    return (P @ A @ back).tolist(), (P @ B).tolist(), (C @ back).tolist()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("A", "B", "subspace", "modes", "indices"),
    [
        ("[-1 10; 0 1]", "[-2; 0]", "[1; 0]", "1", [1]),
        ("[2 1 0; 0 2 0; 0 0 2]", "[1; 1; 3]", "[1 3; 1 2; 3 6]", "2", [2]),
        ("[0 1 0; 0 0 1; 0 0 0]", "[1; 0; 0]", "[1; 0; 0]", "0, 0", [1]),
        ("[-2 -1 3; -4 -3 4; -3 -3 4]", "[1; 0; 1]", "[1; 0; 1]", "-1 + 2j, -1 - 2j", [1]),
        ("[1 0 0; 1 1 0; 0 0 1]", "[1 2 0; 0 0 0; 0 0 1]", "[1 0 0; 0 1 0; 0 0 1]", "", [2, 0, 1]),
        ("[-1 1; 0 -1]", "[0; 0]", "[0; 0]", "-1, -1", [0]),
    ],
)
def test_every_method_finds_the_same_and_so_does_the_dual(A, B, subspace, modes, indices, method):
    got = answer("controllability", A=A, B=B, method=method)
    assert same(got["subspace"], subspace) and same(got["uncontrollable_modes"], modes) and got["indices"] == indices
    dual = answer("observability", A=f"{A}'", C=f"{B}'", method=method)
    assert dual["subspace"] == got["subspace"].orthogonal()
    assert same(dual["unobservable_modes"], modes) and dual["indices"] == indices


def test_discrete_time_asks_less():
    got = answer("controllability", A="[2 1 0; 0 1/2 0; 0 1 0]", B="[1; 0; 0]", discrete=True)
    assert got["stabilizable"] and not got["controllable"] and same(got["to_origin"], "[1 0; 0 0; 0 1]")
    got = answer("controllability", A="[0 1; 0 0]", B="[1; 0]", discrete=True)
    assert got["controllable"] and not got["reachable"]
    got = answer("observability", A="[1 0; 1 0]", C="[1 0]", x0="[2; 3]", discrete=True)
    assert got["constructible"] and not got["observable"] and same(got["shortest"], "[2; 0]")


def test_special_values_hide_different_modes():
    derivation = solved("observability", A="[-1 0; 1 -2]", C="[1 alpha]")
    for alpha, modes in ((0, "-2"), (-1, "-1"), (1, "")):
        assert same(at(derivation, alpha=alpha)[1]["unobservable_modes"], modes)


def test_a_vanishing_minor_changes_the_indices_and_not_the_rank():
    derivation = solved("controllability", A="[0 1; 0 0]", B="[0 a; 1 0]")
    assert [at(derivation, a=a)[1]["indices"] for a in (0, 1)] == [[2, 0], [1, 1]]


def test_ranks_and_decompositions_agree_with_python_control():
    rng = random.Random(1)
    for _ in range(12):
        A, B, C = hidden_system(rng, rng.randint(1, 2), rng.randint(1, 2))
        ctrb, obsv = control.ctrb(A, B), control.obsv(A, C)
        reached, seen, both = map(np.linalg.matrix_rank, (ctrb, obsv, obsv @ ctrb))
        assert answer("controllability", A=A, B=B, method="pbh")["rank"] == reached
        assert answer("observability", A=A, C=C)["rank"] == seen
        assert answer("kalman-decomposition", A=A, B=B, method="row-reduction")["sizes"] == [reached, 5 - reached]
        assert answer("kalman-decomposition", A=A, C=C, method="row-reduction")["sizes"] == [seen, 5 - seen]
        got = answer("kalman-decomposition", A=A, B=B, C=C)
        assert got["sizes"] == [reached - both, both, 5 - reached - seen + both, seen - both]
        block = np.repeat(range(4), got["sizes"])
        assert not (floats(got["A"]) * (1 - PATTERN[np.ix_(block, block)])).any()
        new = control.ss(*(floats(got[key]) for key in "ABCD"))
        assert np.allclose(new(0.3 + 1j), control.ss(A, B, C, 0)(0.3 + 1j))


def test_the_modal_basis_is_real_and_block_diagonal():
    A, B, C = "[-1 -2 2 0; 2 -5 4 -1; -1 1 -3 3; -6 6 -7 6]", "[2; 2; 1; 1]", "[-2 2 -1 1]"
    got = answer("kalman-decomposition", A=A, B=B, C=C, method="modal")
    new = floats(got["A"])
    assert got["sizes"] == [1, 2, 0, 1] and np.array_equal(new, linalg.block_diag(-3, new[1:3, 1:3], 2))


def test_residues_agree_with_scipy():
    rng = random.Random(2)
    for _ in range(6):
        A, B, C = random_matrix(rng, 3, size=5), random_matrix(rng, 3, 2), random_matrix(rng, 2, 3)
        got = answer("modal-decomposition", A=A, B=B, C=C, x0=[1, 0, 2])
        values, V = linalg.eig(A)
        for mode, residue in zip(floats(got["modes"]), got["residues"], strict=True):
            i = np.argmin(abs(values - mode))
            assert np.allclose(floats(residue), np.outer(C @ V[:, i], linalg.inv(V)[i] @ B))
        assert np.allclose(floats(got["y_free"].at(1)).ravel(), C @ linalg.expm(np.array(A)) @ [1, 0, 2])


def test_a_defective_matrix_has_no_modal_form():
    derivation = solved("modal-decomposition", A="[a 1; 0 0]", B="[0; 1]", C="[1 0]")
    assert [at(derivation, a=a)[0].solvable for a in (0, 1)] == [False, True]


@pytest.mark.parametrize("method", ["elimination", "modes"])
def test_io_equations(method):
    got = answer("io-equation", A="[-1 10; 0 1]", B="[-2; 0]", C="[-2 3]", D=-2, method=method)
    assert same(got["lhs"], "s^2 - 1") and same(got["rhs"], "-2s^2 + 4s - 2")
    assert (
        answer("io-equation", A="[-1 1 0; 0 -1 0; 0 0 -1]", B="[0; 1; 1]", C="[1 0 0; 0 0 1]", method=method)["order"]
        == 2
    )
    assert answer("io-equation", A=1, B=1, C=0, method=method)["order"] == 0
    derivation = solved("io-equation", A="[-1 0; 1 -2]", B="[1; 0]", C="[1 alpha]", method=method)
    assert [at(derivation, alpha=alpha)[1]["order"] for alpha in (-1, 0, 1)] == [1, 1, 2]
    rng = random.Random(3)
    for _ in range(6):
        A, B, C = hidden_system(rng, 2, 1)
        got = answer("io-equation", A=A, B=B, C=C, method=method)
        assert got["order"] == np.linalg.matrix_rank(control.obsv(A, C))
        ratio = got["rhs"].map(lambda x: substitute(x, {s.atom: scalar(11)})) / got["lhs"](11)
        assert np.allclose(floats(ratio), control.ss(A, B, C, 0)(11))


def test_any_right_basis_passes_and_no_wrong_one():
    pair = {"A": "[-1 0; 1 -2]", "B": "[1; 1]"}
    assert not rejects("kalman-decomposition", pair, P="[2 1; 2 -1]", A="[-1 1/2; 0 -2]", B="[1/2; 0]")
    assert rejects("kalman-decomposition", pair, P="[1 0; 0 1]", A="[-1 0; 1 -2]", B="[1; 1]")
    assert rejects("kalman-decomposition", pair, P="[1 1; 1 1]", A="[-1 0; 0 -1]", B="[1; 0]")
    assert rejects("controllability", pair, subspace="[1; 0]")
    assert rejects("controllability", pair, uncontrollable_modes="-1")
    assert not rejects("controllability", pair | {"method": "pbh"}, pbh="[-2 1; -1 2]")
    assert rejects("controllability", pair | {"method": "pbh"}, pbh="[-2 2; -1 1]")
    assert not rejects("controllability", pair | {"method": "gilbert"}, P="[0 2; 1 2]", A="[-2 0; 0 -1]", B="[0; 1/2]")
    assert rejects("controllability", pair | {"method": "gilbert"}, P="[0 0; 1 0]", A="[-2 0; 0 -1]")
    assert rejects("observability", {"A": pair["A"], "C": "[1 0]"}, subspace="[1; 1]")
    system = pair | {"C": "[0 1]"}
    assert rejects("modal-decomposition", system, residues=[Matrix([[0]]), Matrix([[1]])])
    assert rejects("modal-decomposition", system, B="[1; 1]")
    assert rejects("io-equation", system, lhs="s + 1", rhs="1")


@pytest.mark.parametrize(
    ("task", "given", "words"),
    [
        ("controllability", {"B": "[0; 1]", "t_final": 1}, "gramian"),
        ("kalman-decomposition", {}, "B or C"),
        ("kalman-decomposition", {"B": "[1; 0]", "part": "full"}, "needs C"),
        ("kalman-decomposition", {"B": "[1; 0]", "method": "modal"}, "repeated eigenvalue"),
        ("kalman-decomposition", {"B": "[1; 0]", "P": "[0 1; 1 0]"}, "zero blocks"),
        ("kalman-decomposition", {"B": "[1; 0]", "C": "[1 0]", "method": "row-reduction"}, "one part"),
    ],
)
def test_refusals(task, given, words):
    with pytest.raises(InputError, match=words):
        solved(task, A="[1 1; 0 1]", **given)
