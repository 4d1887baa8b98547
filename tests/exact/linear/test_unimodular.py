from functools import reduce

import pytest
from hypothesis import given
from hypothesis import strategies as st

from symctrl.exact.field import ZERO, Poly, s, scalar
from symctrl.exact.linear import Matrix, diag, eye
from symctrl.exact.linear.minors import minors
from symctrl.exact.linear.polymatrix import is_row_hermite, is_smith_mcmillan, is_unimodular
from symctrl.exact.linear.unimodular import content, hermite, smith, smith_reductions
from tests.exact.support import a, cases, matrices, repeatable, result_at

entries = st.sampled_from([0, 0, 2, s, s, s + 1, s**2, s**2 - 1, 3 * s**2 + 3 * s]).map(scalar)
examples = st.sampled_from([(2, 2), (2, 3), (3, 2), (3, 3)]).flatmap(lambda shape: matrices(*shape, entries))


@repeatable(20)
@given(examples)
def test_every_way_ends_in_the_smith_form_that_the_minors_define(N):
    (S,) = {work.state.S for work in smith_reductions(N, s)}
    assert is_smith_mcmillan(S, s)
    for size in range(1, min(N.shape) + 1):
        assert S[:size, :size].det() == reduce(Poly.gcd, map(Poly.of, minors(N, size)), Poly([])).value


@repeatable(20)
@given(examples)
def test_the_factors_are_unimodular_and_the_history_leads_to_them(N):
    work = smith(N, s)
    V, S, W = work.state
    assert V * N * W == S == reduce(lambda M, step: step[0](M), work.history, N)
    for columns, U in enumerate((V, W)):
        assert is_unimodular(U, N.shape[columns], s)
        assert U * work.inverse(columns) == eye(U.height)
        assert U.det() == work.determinant(columns)


@repeatable(20)
@given(examples)
def test_the_hermite_form_is_the_same_for_equivalent_matrices(N):
    V, H, _ = hermite(N, s).state
    mixer = Matrix.build(N.height, N.height, lambda i, j: 2 * (i == j) + s * (i > j))
    assert V * N == H == hermite(mixer * N, s).state.S == hermite(N.T, s, columns=True).state.S.T
    assert is_row_hermite(H, s)


@pytest.mark.parametrize(("x", "expected"), [(1, diag(s + 1, s + 1)), (2, diag(1, (s + 1) * (s + a)))])
def test_settling_splits_the_case_where_the_form_changes(x, expected):
    def settled(here):
        work = smith(diag(s + 1, here(s + a)), s)
        work.settle()
        return work.state.S

    assert result_at(cases(settled), a=x) == expected


def test_the_content_of_a_row():
    assert (content([6 * s + 9, -12 * a, ZERO]), content([ZERO])) == (3, 0)
