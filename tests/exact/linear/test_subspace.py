import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from symctrl.exact.linear import Subspace, column, hstack
from tests.exact.support import a, cases, matrices, repeatable, result_at
from tests.support import floats

small = st.integers(-1, 1)
subspaces = st.integers(0, 3).flatmap(lambda width: matrices(4, width, small)).map(Subspace.image)


@repeatable(30)
@given(subspaces, subspaces)
def test_the_dimensions_of_sum_and_intersection(U, V):
    both = hstack(U.basis, V.basis)
    assert (U + V).dimension == (np.linalg.matrix_rank(floats(both)) if both else 0)
    assert (U + V).dimension + (U & V).dimension == U.dimension + V.dimension
    assert Subspace.zero(4) <= U & V <= U <= U + V <= Subspace.whole(4)


@repeatable(30)
@given(subspaces, subspaces)
def test_the_orthogonal_complement_turns_sums_into_intersections(U, V):
    assert (U + V).orthogonal() == U.orthogonal() & V.orthogonal()
    assert U.orthogonal().orthogonal() == Subspace.kernel(U.annihilator()) == U


@repeatable(30)
@given(subspaces, matrices(4, 4, small))
def test_images_and_preimages(U, A):
    assert U.preimage(A).mapped(A) == U & Subspace.image(A)
    assert U.mapped(A).preimage(A) == U + Subspace.kernel(A)


def test_equality_does_not_depend_on_the_basis_but_may_on_a_parameter():
    line = Subspace(column([2, 4]))
    assert {line: "found"}[Subspace(column([-1, -2]))] == "found"
    found = cases(lambda here: Subspace.image(column([1, here(a)])) == line)
    assert [result_at(found, a=x) for x in (1, 2)] == [False, True]
