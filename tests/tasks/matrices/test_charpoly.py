import random

import numpy as np
import pytest

from tests.support import answer, at, floats, random_matrix, rejects, same, solved
from tests.tasks.matrices.support import DEFECTIVE, DEROGATORY

RECURSIONS = ["determinant", "faddeev-leverrier"]


@pytest.mark.parametrize("method", RECURSIONS)
@pytest.mark.parametrize(
    ("A", "chi", "mu"),
    [
        ("[3]", "s - 3", "s - 3"),
        ("zeros(3, 3)", "s^3", "s"),
        (DEFECTIVE, "(s - 2)(s - 1)^2", "(s - 2)(s - 1)^2"),
        (DEROGATORY, "(s - 2)(s - 1)^2", "(s - 2)(s - 1)"),
        ("[1 2 0; 3 -4 0; 5 5 2]", "(s - 2)^2 (s + 5)", "(s - 2)^2 (s + 5)"),
        (
            "[sqrt(2) 0 0 0; 0 sqrt(2) 0 0; 0 0 -sqrt(2) 1; 0 0 0 -sqrt(2)]",
            "(s^2 - 2)^2",
            "(s^2 - 2)(s + sqrt(2))",
        ),
        ("[0 1 0; 0 0 1; -a -b -c]", "s^3 + c s^2 + b s + a", "s^3 + c s^2 + b s + a"),
    ],
)
def test_known_polynomials(A, chi, mu, method):
    got = answer("charpoly", A=A, method=method)
    assert same(got["charpoly"], chi) and same(got["minpoly"], mu)
    assert got["cyclic"] == (chi == mu)


@pytest.mark.parametrize("method", RECURSIONS)
@pytest.mark.parametrize("n", range(1, 9))
def test_charpoly_agrees_with_numpy(n, method):
    A = random_matrix(random.Random(n), n)
    assert np.allclose(floats(answer("charpoly", A=A, method=method)["charpoly"]), np.poly(A), atol=1e-6)


def test_the_minimal_polynomial_drops_only_where_a_chain_breaks():
    derivation = solved("charpoly", A="[1 0 0; 0 a 1; 0 0 2]")
    assert [at(derivation, a=a)[1]["minpoly"].degree for a in (1, 2, 3)] == [2, 3, 3]


@pytest.mark.parametrize(
    "wrong",
    [{"minpoly": "(s - 2)(s - 1)^2"}, {"minpoly": "s - 1"}, {"charpoly": "(2 - s)(s - 1)^2"}],
)
def test_wrong_polynomials_are_rejected(wrong):
    assert rejects("charpoly", {"A": DEROGATORY}, **wrong)
