import random

import numpy as np
import pytest

from symctrl.exact import (
    Matrix,
    Poly,
    eigenvalues,
    exp,
    eye,
    factor,
    jordan_chains,
    kernel,
    minimal_polynomial,
    parameter,
    rank,
    s,
    scalar,
    sqrt,
)
from tests.support import floats, random_matrix


@pytest.mark.parametrize("seed", range(6))
def test_the_general_algorithms_agree_with_numpy(seed):
    rng = random.Random(seed)
    A = Matrix(random_matrix(rng, 4)) + sqrt(2) * Matrix(random_matrix(rng, 4, size=1))
    assert floats(A.det()) == pytest.approx(np.linalg.det(floats(A)))
    assert floats(A.charpoly()) == pytest.approx(np.poly(floats(A)), abs=1e-9)
    assert A * A.inv() == eye(4)


def test_rank_sees_the_relation_between_exponentials():
    M = Matrix([[1, exp(scalar(-1))], [exp(scalar(-1)), exp(scalar(-2))]])
    assert rank(M) == 1
    assert not M * kernel(M)


def test_cayley_hamilton_holds_with_parameters():
    a, b = parameter("a"), parameter("b")
    A = Matrix([[a, 1, 0], [1 / b, 0, 2], [0, a * b, -1]])
    assert not A.charpoly()(A)


@pytest.mark.parametrize(("ones", "sizes"), [([0, 1], [3, 1]), ([0, 2], [2, 2])])
def test_chains_tell_apart_blocks_with_the_same_multiplicities(ones, sizes):
    J = Matrix.build(4, 4, lambda i, j: 2 * (i == j) + (j == i + 1 and i in ones))
    P = Matrix([[1, 2, 0, 1], [0, 1, 1, 0], [1, 2, 1, 1], [0, 0, 3, 1]])
    A = P * J * P.inv()
    (root,) = eigenvalues(A)
    chains = jordan_chains(A, root)
    assert chains.sizes == sizes
    assert A * chains.V == chains.V * chains.J
    assert minimal_polynomial(A).degree == sizes[0]


def test_factors_over_the_field_of_the_data():
    assert [f.degree for f, _ in factor(Poly.of(s**4 + 1))] == [4]
    assert [f.degree for f, _ in factor(Poly.of(s**4 + 1), over=[sqrt(2)])] == [2, 2]
