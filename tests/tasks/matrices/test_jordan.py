import random

import numpy as np
import pytest

from symctrl.errors import InputError
from symctrl.exact.field import is_real, scalar
from symctrl.exact.linear import diag, jordan_block
from tests.support import answer, at, floats, random_matrix, same, solved
from tests.tasks.matrices.support import DEFECTIVE, accepts, disguised, matrix

DOUBLE_PAIR = "[0 1 0 0; 0 0 1 0; 0 0 0 1; -4 -8 -8 -4]"


@pytest.mark.parametrize("sizes", [(3, 1), (2, 2), (2, 1, 1), (4,), (3, 2)])
def test_jordan_finds_the_blocks_of_one_eigenvalue(sizes):
    J = diag(*(jordan_block(scalar(2), size) for size in sizes), -1)
    assert answer("jordan", A=disguised(random.Random(0), J))["J"] == J


@pytest.mark.parametrize("form", ["complex", "real"])
@pytest.mark.parametrize("seed", range(4))
def test_jordan_bases_agree_with_numpy(seed, form):
    A = random_matrix(random.Random(seed), 2 + seed % 4)
    got = answer("jordan", A=A, form=form)
    P, J = floats(got["P"]), floats(got["J"])
    assert np.allclose(P @ J @ np.linalg.inv(P), A)
    assert form == "complex" or (np.isrealobj(P) and np.isrealobj(J))


def test_a_repeated_pair_in_real_form():
    got = answer("jordan", A=DOUBLE_PAIR, form="real")
    assert same(got["J"], "[-1 1 1 0; -1 -1 0 1; 0 0 -1 1; 0 0 -1 -1]")
    assert all(map(is_real, got["P"].entries))


def test_the_real_basis_is_invertible_in_every_case():
    derivation = solved("jordan", A="[0 1; -w^2 -2*m*w]", form="real")
    for w, m in [(2, 0), (-2, 0), (2, 1), (2, -1), (0, 1), (4, 1.25), (-4, 0.5)]:
        got = at(derivation, w=w, m=m)[1]
        P, J = floats(got["P"]), floats(got["J"])
        assert np.allclose(P @ J @ np.linalg.inv(P), [[0, 1], [-(w**2), -2 * m * w]]) and J[0, 1] >= 0


def test_jordan_accepts_any_order_and_basis():
    J, P = matrix("[1 1 0; 0 1 0; 0 0 2]"), matrix("[-1 0 -1; -1 0 0; 0 -1 -1]")
    assert accepts("jordan", {"A": DEFECTIVE}, J=J, P=P)
    assert not accepts("jordan", {"A": DEFECTIVE}, J=J, P=P * diag(1, 1, 0))


@pytest.mark.parametrize(
    ("given", "J"),
    [
        ({"A": DEFECTIVE}, "diag(1, 1, 2)"),
        ({"A": DEFECTIVE}, "[1 0 0; 1 1 0; 0 0 2]"),
        ({"A": DEFECTIVE}, "[1 2 0; 0 1 0; 0 0 2]"),
        ({"A": DEFECTIVE}, DEFECTIVE),
        ({"A": DEFECTIVE}, "[1 1; 0 1]"),
        ({"A": "[0 1; -1 0]"}, "[0 1; -1 0]"),
        ({"A": "[0 1; -1 0]", "form": "real"}, "diag(I, -I)"),
        ({"A": "[0 1; -1 0]", "form": "real"}, "[0 -1; 1 0]"),
    ],
)
def test_a_wrong_jordan_form_is_rejected(given, J):
    assert not accepts("jordan", given, J=matrix(J))


def test_a_complex_matrix_has_no_real_form():
    with pytest.raises(InputError, match="complex"):
        solved("jordan", A="[I 1; 0 2]", form="real")
