import random

import control
import numpy as np
import pytest

from symctrl.errors import InputError
from tests.support import answer, at, floats, random_matrix, rejects, same, solved
from tests.tasks.structure.support import CART, integrated


@pytest.mark.parametrize(
    ("given", "W", "rank"),
    [
        (CART | {"t_final": "T"}, "[T^3/3, T^2/2; T^2/2, T]", 2),
        (CART | {"t_start": 1, "t_final": 2, "backward": True}, "[7/3 -3/2; -3/2 1]", 2),
        ({"A": "[-1 10; 0 1]", "B": "[-2; 0]"}, "[2 0; 0 0]", 1),
        ({"A": "[-1 0; 10 1]", "C": "[-2 0]", "method": "integral"}, "[2 0; 0 0]", 1),
        ({"A": 1, "B": 1, "backward": True, "t_start": "log(2)"}, "1/8", 1),
        ({"A": "[1/2 1; 0 -1/3]", "C": "[1 0]", "discrete": True, "method": "integral"}, "[4/3 4/7; 4/7 15/14]", 2),
        ({"A": "[2 1; 0 2]", "B": "[0; 1]", "discrete": True, "t_final": 1, "method": "lyapunov"}, "[0 0; 0 1]", 1),
    ],
)
def test_known_gramians(given, W, rank):
    got = answer("gramian", **given)
    assert same(got["W"], W) and got["rank"] == rank


def test_gramians_agree_with_scipy():
    rng = random.Random(1)
    for n in (1, 2, 3, 4):
        A, B = np.array(random_matrix(rng, n, size=2)) - 7 * np.eye(n, dtype=int), np.array(random_matrix(rng, n, 2))
        given = {"A": A.tolist(), "C": B.T.tolist()}
        assert np.allclose(floats(answer("gramian", **given)["W"]), control.lyap(A.T, B @ B.T))
        for method in ("integral", "lyapunov"):
            got = answer("gramian", **given, t_start="1/4", t_final=1, method=method)
            assert np.allclose(floats(got["W"]), integrated(A.T, B, 0.25, 1))


def test_a_gramian_that_is_numeric_says_so():
    (case,) = solved("gramian", A="[0 1 0 0; 0 0 1 0; 0 0 0 1; -1 -3 -5 -2]", B="[0; 0; 0; 1]", t_final=1).cases
    assert set(case.numeric) == {"W"}


def test_a_gramian_splits_where_it_diverges_or_exponents_cancel():
    assert [at(solved("gramian", A="a", B=1), a=a)[0].solvable for a in (-1, 0, 1)] == [True, False, False]
    assert same(at(solved("gramian", A="a", B=1, t_final=2), a=0)[1]["W"], "2")


def test_wrong_answers_are_rejected():
    assert rejects("gramian", CART | {"t_final": 1}, W="[1 1/2; 1/2 1]")
    assert rejects("gramian", {"A": "[-1 0; 0 0]", "B": "[1; 0]"}, W="[1/2 0; 0 1]")


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"B": 1, "C": 1}, "kind"),
        ({"B": 1, "t_final": 1, "t_start": 2}, "t_final"),
        ({"B": 1, "t_final": "3/2", "discrete": True}, "whole"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("gramian", A=-1, **given)


def test_a_complex_matrix_is_refused():
    with pytest.raises(InputError, match="A must be real"):
        solved("gramian", A="-1 + 2j", B=1)
