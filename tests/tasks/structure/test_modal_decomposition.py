import random

import numpy as np
from scipy import linalg

from symctrl.exact.linear import Matrix
from tests.support import answer, at, floats, random_matrix, rejects, solved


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


def test_wrong_answers_are_rejected():
    pair = {"A": "[-1 0; 1 -2]", "B": "[1; 1]"}
    system = pair | {"C": "[0 1]"}
    assert rejects("modal-decomposition", system, residues=[Matrix([[0]]), Matrix([[1]])])
    assert rejects("modal-decomposition", system, B="[1; 1]")
