import random

import numpy as np
import pytest

from symctrl.errors import InputError, Unsupported
from symctrl.exact.field import scalar
from symctrl.exact.linear import Matrix, diag, eye, jordan_block
from tests.support import answer, at, floats, random_matrix, rejects, same, solved

PENCIL = {"E": "[1 1 0; 2 1 1; 0 0 0]", "A": "[-1 -2 1; -2 -1 0; 1 0 1]", "B": "[1; 0; 2]", "C": "[0 1 0]"}


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (PENCIL, {"F": "-2 s - 1", "index": 2, "poles": "-2"}),
        ({"E": "[0 0; 0 0]", "A": "[1 2; 3 4]"}, {"index": 1, "A_fast": "[0 0; 0 0]"}),
    ],
)
def test_known_answers(given, expected):
    got = answer("descriptor", **given)
    assert all(same(got[key], value) for key, value in expected.items())


@pytest.mark.parametrize("given", [{"E": "[1 1; 0 0]", "A": "[2 2; 1 1]"}, {"E": "1", "A": "0", "n_slow": 0}])
def test_no_solution(given):
    assert [case.solvable for case in solved("descriptor", **given).cases] == [False]


def test_refusals():
    with pytest.raises((InputError, Unsupported), match="pole"):
        solved("descriptor", **{"E": "1", "A": "2", "shift": 2})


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


@pytest.mark.parametrize(("given", "wrong"), [(PENCIL, {"P": "[1 0 0; 0 1 0; 0 0 1]"}), (PENCIL, {"F": "2 s + 1"})])
def test_wrong_answers_are_rejected(given, wrong):
    assert rejects("descriptor", given, **wrong)
