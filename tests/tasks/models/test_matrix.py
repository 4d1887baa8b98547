"""The task matrix."""

import random

import numpy as np
import pytest

from symctrl.errors import InputError
from tests.support import answer, at, floats, random_matrix, rejects, same, solved


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        ({"A": "[a b; c d]", "operation": "determinant"}, {"determinant": "a d - b c"}),
        ({"A": "[s 1; 0 s]", "operation": "inverse", "method": "cofactor"}, {"adjugate": "[s -1; 0 s]"}),
        ({"A": "[0 1; 1 0]", "operation": "inverse", "method": "partitioned"}, {"determinant": "-1"}),
        ({"A": "[sin(x)^2+cos(x)^2-1, 1; 0, 2]", "operation": "rank"}, {"rank": 1, "null_space": "[1; 0]"}),
        ({"A": "[1 2; 2 4]", "B": "[1; 2]", "operation": "solve"}, {"X": "[1; 0]", "null_space": "[2; -1]"}),
    ],
)
def test_known_answers(given, wanted):
    got = answer("matrix", **given)
    assert {key: same(got[key], value) for key, value in wanted.items()} == dict.fromkeys(wanted, True)


@pytest.mark.parametrize("n", [1, 2, 4, 7])
@pytest.mark.parametrize("method", ["elimination", "cofactor", "partitioned", "woodbury"])
def test_inverses_agree_with_numpy(n, method):
    rng = random.Random(n)
    n += n == 1 and method == "partitioned"
    A, B, C = (np.array(random_matrix(rng, *shape)) for shape in ((n, n), (n, 2), (2, n)))
    A += 9 * np.eye(n, dtype=int)
    given = {"A": A.tolist(), "B": B.tolist(), "C": C.tolist(), "method": method}
    assert np.allclose(floats(answer("matrix", **given, operation="inverse")["inverse"]), np.linalg.inv(A + B @ C))
    assert np.isclose(
        floats(answer("matrix", **given, operation="determinant")["determinant"]), np.linalg.det(A + B @ C)
    )


@pytest.mark.parametrize("seed", range(4))
def test_ranks_and_solutions_agree_with_numpy(seed):
    rng = random.Random(seed)
    A = np.array(random_matrix(rng, 4, 1 + seed)) @ random_matrix(rng, 1 + seed, 5)
    assert answer("matrix", A=A.tolist(), operation="rank")["rank"] == np.linalg.matrix_rank(A)
    B = A @ random_matrix(rng, 5, 2)
    assert np.allclose(A @ floats(answer("matrix", A=A.tolist(), B=B.tolist(), operation="solve")["X"]), B)


def test_special_values():
    ranks = solved("matrix", A="[a 1 1; 1 a 1; 1 1 a]", operation="rank")
    assert len(ranks.cases) == 3 and [at(ranks, a=a)[1]["rank"] for a in (0, -2, 1)] == [3, 2, 1]
    system = solved("matrix", A="[1 1; 1 a]", B="[1; b]", operation="solve")
    assert [at(system, a=1, b=b)[0].solvable for b in (1, 2)] == [True, False]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"A": "[1 2]", "operation": "inverse"}, "square"),
        ({"A": "[1 2; 3 4]", "operation": "rank", "method": "cofactor"}, "cofactor"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("matrix", **given)


def test_wrong_answers_are_rejected():
    family = {"A": "[1 2; 2 4]", "B": "[1; 2]", "operation": "solve"}
    assert rejects("matrix", family, X="[0; 1]") and not rejects("matrix", family, X="[-1; 1]")


def test_a_matrix_may_turn_with_the_time():
    assert answer("matrix", A="[cos(t), -sin(t); sin(t), cos(t)]", operation="determinant")["determinant"] == 1
