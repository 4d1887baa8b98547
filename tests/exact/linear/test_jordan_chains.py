import pytest
from hypothesis import given
from hypothesis import strategies as st

from symctrl.exact.field import Poly, s, scalar
from symctrl.exact.linear import (
    Matrix,
    companion,
    diag,
    eigenvalues,
    eye,
    jordan_block,
    jordan_chains,
    minimal_polynomial,
    zeros,
)
from tests.exact.support import a, cases, repeatable, result_at


def disguised(J):
    lower = Matrix.build(*J.shape, lambda i, j: (i == j) + (i > j) * (i - 2 * j))
    P = lower * lower.T
    return P * J * P.inv()


@repeatable(25)
@given(st.lists(st.tuples(st.sampled_from([0, 2]), st.integers(1, 3)), min_size=1, max_size=3))
def test_the_blocks_of_a_disguised_jordan_form_are_found_again(blocks):
    A = disguised(diag(*(jordan_block(scalar(x), size) for x, size in blocks)))
    found = [jordan_chains(A, root) for root in eigenvalues(A)]
    assert [(x.root.value, size) for x in found for size in x.sizes] == sorted(blocks, reverse=True)
    assert all(A * x.V == x.V * x.J for x in found)
    assert sum((x.V * x.W for x in found), zeros(*A.shape)) == eye(A.height)


@pytest.mark.parametrize(("ones", "sizes"), [([0, 1], [3, 1]), ([0, 2], [2, 2])])
def test_chains_tell_apart_blocks_with_the_same_multiplicities(ones, sizes):
    A = disguised(Matrix.build(4, 4, lambda i, j: 2 * (i == j) + (j == i + 1 and i in ones)))
    (root,) = eigenvalues(A)
    chains = jordan_chains(A, root)
    assert chains.sizes == sizes
    assert A * chains.V == chains.V * chains.J
    assert minimal_polynomial(A).degree == sizes[0]


@pytest.mark.parametrize("factor", [s**2 + 1, s**3 + s + 1])
def test_one_chain_serves_for_all_roots_of_a_factor(factor):
    A = companion(Poly.of(factor**2))
    (root,) = eigenvalues(A)
    chains = jordan_chains(A, root)
    assert chains.sizes == [2]
    assert root.total(chains.V * chains.J * chains.W) == A


def test_a_chain_falls_apart_where_its_link_vanishes():
    def sizes(here):
        A = Matrix([[1, here(a - 3)], [0, 1]])
        return jordan_chains(A, *eigenvalues(A)).sizes

    assert [result_at(cases(sizes), a=x) for x in (0, 3)] == [[2], [1, 1]]
