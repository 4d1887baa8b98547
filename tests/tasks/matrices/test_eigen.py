import random

import numpy as np
import pytest

from symctrl.errors import Unsupported
from symctrl.exact.field import scalar
from tests.support import answer, at, floats, random_matrix, same, solved
from tests.tasks.matrices.support import DEFECTIVE, DEROGATORY, accepts, matrix


@pytest.mark.parametrize(
    ("A", "rows"),
    [
        ("[2 3; 0 2]", [(2, 2, 1)]),
        ("zeros(2, 2)", [(0, 2, 2)]),
        (DEFECTIVE, [(2, 1, 1), (1, 2, 1)]),
        (DEROGATORY, [(2, 1, 1), (1, 2, 2)]),
    ],
)
def test_known_multiplicities(A, rows):
    got = answer("eigen", A=A)
    assert list(zip(got["distinct"], got["algebraic"], got["geometric"], strict=True)) == rows
    assert got["diagonalizable"] == ("W" in got) == all(algebraic == geometric for _, algebraic, geometric in rows)


@pytest.mark.parametrize("seed", range(8))
def test_eigenvectors_agree_with_numpy(seed):
    A = random_matrix(random.Random(seed), 2 + seed % 4)
    got = answer("eigen", A=A)
    V, values = floats(got["V"]), np.repeat(floats(got["distinct"]), got["geometric"])
    assert np.allclose(np.poly(floats(got["eigenvalues"])), np.poly(A))
    assert np.allclose(A @ V, V * values) and np.linalg.matrix_rank(V) == len(values)
    assert not got["diagonalizable"] or np.allclose(floats(got["W"]) @ V, np.eye(len(A)))


def test_a_companion_matrix_gets_the_powers_of_its_eigenvalue():
    assert same(answer("eigen", A="[0 1 0; 0 0 1; -5 -7 -3]")["V"][:, 1], "[1; -1 + 2*I; -3 - 4*I]")


def test_a_kernel_may_grow_where_no_eigenvalues_meet():
    derivation = solved("eigen", A="[1, a^2 - 4, 0; 0 1 0; 1 0 3]")
    assert [at(derivation, a=a)[1]["diagonalizable"] for a in (-2, 0, 2)] == [True, False, True]


def test_aligned_lists_are_right_in_any_consistent_order():
    given, distinct = {"A": DEROGATORY}, [scalar(1), scalar(2)]
    V = matrix("[2 0 1; 2 0 0; 1 3 1]")
    assert accepts("eigen", given, distinct=distinct, algebraic=[2, 1], geometric=[2, 1], V=V, W=V.inv())
    assert accepts("eigen", given, V=V)
    assert not accepts("eigen", given, distinct=distinct, algebraic=[1, 2])
    assert not accepts("eigen", given, distinct=distinct, geometric=[1, 2])
    assert not accepts("eigen", given, distinct=distinct[::-1], V=V)
    assert not accepts("eigen", given, distinct=distinct[:1])
    assert not accepts("eigen", given, V=V, W=V.inv() * 2)


@pytest.mark.parametrize("V", ["[1 1; 0 1; 1 0]", "[1 1 2; 0 1 2; 1 0 0]", "[1 1 0; 0 1 0; 1 0 0]", "eye(3)", "[1; 1]"])
def test_wrong_eigenvectors_are_rejected(V):
    assert not accepts("eigen", {"A": DEROGATORY}, V=matrix(V))


def test_an_irreducible_factor_with_parameters_is_refused_by_name():
    with pytest.raises(Unsupported, match="irreducible factor"):
        solved("eigen", A="[0 1 0; 0 0 1; -a -1 0]")
