import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from symctrl.exact.field import Poly, s
from symctrl.exact.linear import Matrix, column, diag, eigenvalues, eye, hstack, vstack, zeros
from symctrl.exact.systems.pairs import controllable_split, fixed_polynomial, pbh_rank, reachable, unobservable
from tests.exact.support import a, cases, matrices, repeatable, result_at
from tests.support import floats

sparse = st.sampled_from([0, 0, 0, 1, -1, 2])
pairs = st.tuples(matrices(4, 4, sparse), st.integers(1, 2).flatmap(lambda m: matrices(4, m, sparse)))


@repeatable(30)
@given(pairs)
def test_the_split_is_block_triangular_with_a_controllable_corner(pair):
    A, B = pair
    split = controllable_split(A, B)
    r, moved = split.rank, split.inverse * A * split.P
    assert moved[:, :r] == vstack(split.A_c, zeros(4 - r, r))
    assert split.inverse * B == vstack(split.B_c, zeros(4 - r, B.width))
    assert moved[r:, r:].charpoly() == split.uncontrollable == fixed_polynomial(A, B)
    assert not r or reachable(split.A_c, split.B_c).dimension == r


@repeatable(20)
@given(pairs)
def test_the_rank_at_an_eigenvalue_is_numpys(pair):
    A, B = pair
    for root in eigenvalues(A):
        pencil = hstack(root.each()[0] * eye(4) - A, B)
        assert pbh_rank(A, B, root.factor) == np.linalg.matrix_rank(floats(pencil), tol=1e-9)


@repeatable(15)
@given(pairs)
def test_what_is_unobservable_is_orthogonal_to_what_the_dual_reaches(pair):
    A, B = pair
    assert unobservable(A.T, B.T) == reachable(A, B).orthogonal()


def test_a_mode_is_lost_where_the_input_misses_it():
    A = Matrix([[0, 1], [-3, -4]])
    found = cases(lambda here: controllable_split(A, column([1, here(a)])).uncontrollable)
    assert [result_at(found, a=x) for x in (0, -1, -3)] == [Poly([1]), Poly.of(s + 3), Poly.of(s + 1)]
    assert fixed_polynomial(diag(1, 1, 1), column([1, 1, 1])) == Poly.of((s - 1) ** 2)
