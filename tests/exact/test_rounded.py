from fractions import Fraction

import pytest

from symctrl.errors import Unsupported
from symctrl.exact import rounded
from symctrl.exact.field import ONE, I, Poly, s, sqrt
from symctrl.exact.linear import Matrix, column, diag, eye, roots
from symctrl.exact.signals import Time
from symctrl.exact.systems import Model
from tests.exact.support import a

ROOT = sqrt(2)
#: Of rank 1, which its rounded copy is only up to noise.
SINGULAR = Matrix([[1, ROOT], [ROOT, 2]])


def test_rounding_keeps_symbols_and_drops_noise():
    assert rounded.near([ROOT + I / 3, s / 3], 3) == [Fraction(141, 100) + I * Fraction(333, 1000), s * 333 / 1000]
    assert rounded.near(ONE / 10**100) == 0


def test_a_rank_is_seen_through_noise():
    M = rounded.near(SINGULAR)
    assert M.det()
    assert rounded.pivots(M) == ([1], [1])
    assert rounded.near_image(M, 1)[1, 0] == 1
    with pytest.raises(Unsupported, match="badly scaled"):
        rounded.near_image(M, 2)


def test_a_rounded_system_is_solved_only_if_it_is_consistent():
    M = rounded.near(SINGULAR)
    assert rounded.cancels((M, rounded.near_solution(M, M[:, 0])), (-M[:, 0],))
    assert rounded.near_solution(M, column([1, 0])) is None


@pytest.mark.parametrize("scale", [ONE, ONE * 10**20, ONE / 10**20])
@pytest.mark.parametrize(("digits", "passes"), [(45, True), (10, False)])
def test_a_rounded_test_is_relative_and_an_exact_one_forgives_nothing(scale, digits, passes):
    X, square = rounded.near(diag(ROOT * scale), digits), diag(2 * scale**2)
    assert rounded.vanishes(False, (X, X), (-square,)) == passes
    assert rounded.same_product(X, X, [square], exact=False) == passes
    assert not rounded.vanishes(True, (X, X), (-square,))
    assert not rounded.same_product(X, X, [square])


def test_a_rounded_model_has_the_same_transfer_matrix_only_roughly():
    model = Model.of(Matrix([[0, 1], [-ROOT, -1]]), column([0, 1]), Matrix([[1, 0]]), time=Time.CONTINUOUS)
    assert rounded.same_transfer(rounded.near(model, 45), model, exact=False)
    assert not rounded.same_transfer(rounded.near(model, 45), model)
    assert not rounded.same_transfer(rounded.near(model, 10), model, exact=False)


def test_invertibility_in_decimals():
    assert rounded.is_invertible(SINGULAR + eye(2) / 10**20, exact=False)
    assert not rounded.is_invertible(SINGULAR, exact=False)


def test_decimals_are_needed_only_for_many_named_roots():
    assert not rounded.needs_decimals(diag(*roots(Poly.of(s**3 + s + 1))))
    assert rounded.needs_decimals(diag(*roots(Poly.of(s**4 + s + 1))))


@pytest.mark.parametrize("work", [rounded.pivots, rounded.approximated])
def test_numeric_work_refuses_symbols(work):
    with pytest.raises(Unsupported, match="symbols"):
        work(diag(a))
