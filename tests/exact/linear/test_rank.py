from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from symctrl.exact.field import ONE, Poly, exp, s, scalar, sqrt
from symctrl.exact.linear import (
    Matrix,
    column,
    completion,
    diag,
    extension,
    eye,
    generic_kernel,
    generic_rank,
    hstack,
    independent,
    inverse,
    kernel,
    krylov,
    left_kernel,
    minimal_polynomial,
    particular,
    primitive,
    rank,
)
from tests.exact.support import a, b, cases, filling, matrices, repeatable, result_at
from tests.support import floats

entries = st.sampled_from([0, 0, 1, -1, a, b, a - 1, a + b]).map(scalar)
wide = matrices(2, 3, entries)
GRID = [{"a": x, "b": y} for x, y in product([-1, 0, 1, 2], [-1, 0, 1])]


def numpy_rank(M):
    return np.linalg.matrix_rank(floats(M)) if M else 0


def at_each_point(work, *given):
    """For each point of the grid, the result of its case and the given matrices, with the values filled in."""
    found = cases(lambda here: work(*(M.map(here) for M in given)))
    for point in GRID:
        result, fill = result_at(found, **point), filling(**point)
        yield result.map(fill) if isinstance(result, Matrix) else result, *(M.map(fill) for M in given)


@repeatable(15)
@given(wide | matrices(3, 3, entries))
def test_the_rank_of_each_case_is_numpys_at_its_points(M):
    assert all(found == numpy_rank(there) for found, there in at_each_point(rank, M))


@repeatable(15)
@given(wide)
def test_a_kernel_is_a_basis_at_every_point_of_its_case(M):
    for basis, there in at_each_point(kernel, M):
        assert not there * basis
        assert numpy_rank(basis) == basis.width == M.width - numpy_rank(there)


@repeatable(15)
@given(matrices(2, 2, entries), matrices(2, 1, entries))
def test_a_solution_is_found_exactly_where_there_is_one(A, B):
    for X, left, right in at_each_point(particular, A, B):
        assert numpy_rank(hstack(left, right)) > numpy_rank(left) if X is None else left * X == right


@repeatable(10)
@given(wide)
def test_independent_columns_and_their_completion_are_a_basis_at_every_point(M):
    def completed(M):
        kept = M[:, independent(M)]
        return hstack(kept, completion(kept))

    assert all(P.det() for P, _ in at_each_point(completed, M))


def test_a_case_is_split_only_where_the_rank_drops():
    assert len(cases(lambda here: rank(Matrix([[a, a - 1]]).map(here)))) == 1
    assert len(cases(lambda here: rank(Matrix([[a, b]]).map(here)))) == 2


def test_the_generic_rank_and_kernel_ask_nothing():
    M = Matrix([[a, b], [a * b, b**2]])
    assert (generic_rank(M), generic_kernel(M)) == (1, column([b, -a]))


def test_rank_sees_the_relation_between_exponentials():
    M = Matrix([[1, exp(scalar(-1))], [exp(scalar(-1)), exp(scalar(-2))]])
    assert rank(M) == 1
    assert not M * kernel(M)
    assert not left_kernel(M) * M
    assert inverse(M) is None


@pytest.mark.parametrize(
    ("vector", "expected"),
    [
        ([0, -ONE * 4 / 3, 2], [0, 2, -3]),
        ([a**2 / b, -a], [a, -b]),
        ([2 * sqrt(2), 4], [sqrt(2), 2]),
        ([0, 0], [0, 0]),
    ],
)
def test_a_primitive_vector_is_what_a_person_would_write(vector, expected):
    assert primitive(column(vector)) == column(expected)


def test_an_extension_takes_the_first_columns_that_are_new():
    assert extension(column([1, 1, 0]), Matrix([[2, 1, 0, 0], [2, 0, 1, 0], [0, 0, 0, 1]])) == eye(3)[:, [0, 2]]


def test_a_krylov_matrix_has_a_block_for_each_power():
    A, B = Matrix([[0, 1], [a, 0]]), column([0, 1])
    assert (krylov(A, B), krylov(A, B, 3)) == (hstack(B, A * B), hstack(B, A * B, a * B))


def test_the_minimal_polynomial_loses_a_factor_where_eigenvalues_meet():
    found = cases(lambda here: minimal_polynomial(diag(1, 1, here(a))))
    assert [result_at(found, a=x) for x in (0, 1)] == [Poly.of((s - 1) * (s - a)), Poly.of(s - 1)]
