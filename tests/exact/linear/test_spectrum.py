import numpy as np
import pytest
import sympy
from hypothesis import given

from symctrl.exact.field import I, Poly, s, sqrt
from symctrl.exact.linear import Matrix, eigenvalues, listed, rational_function, roots, spectrum
from symctrl.exact.linear.spectrum import NoExplicitRoots, real_roots
from tests.exact.support import a, cases, filling, matrices, polynomials, repeatable, result_at, to_sympy
from tests.support import floats


@repeatable(25)
@given(polynomials(4, least=1), polynomials(1))
def test_the_roots_multiply_out_to_the_polynomial(p, twice):
    p *= twice**2
    assert np.poly(floats(roots(p))) == pytest.approx(floats(p.monic()), abs=1e-9)


@repeatable(20)
@given(polynomials(5, least=1))
def test_the_real_roots_are_sympys(p):
    expected = [float(x) for x in sympy.Poly(to_sympy(p)).sqf_part().real_roots()]
    assert list(floats(real_roots(p))) == pytest.approx(expected)


@repeatable(25)
@given(matrices(3) | matrices(4))
def test_a_sum_over_the_eigenvalues_is_a_trace_with_no_root_left(A):
    for n in (1, 2, 5):
        total = sum(root.total(root.value**n) * root.multiplicity for root in eigenvalues(A))
        assert total.is_rational and total == (A**n).trace()


def test_roots_come_by_falling_real_part_and_named_ones_last():
    found = spectrum(Poly.of((s**3 - s - 1) * (s + 1) ** 2 * (s**2 + 2 * s + 5) * (s**2 - 2)))
    assert [root.kind for root in found] == ["single", "single", "pair", "single", "named"]
    assert listed(found[:4]) == [sqrt(2), -1, -1, -1 + 2 * I, -1 - 2 * I, -sqrt(2)]


def test_beside_complex_data_no_root_stands_for_its_conjugate():
    assert [root.kind for root in spectrum(Poly.of(s**2 + 2))] == ["pair"]
    assert [root.kind for root in spectrum(Poly.of(s**2 + 2), [I])] == ["single", "single"]


@pytest.mark.parametrize("p", [s**4 + 1, s**4 - 4 * s**2 + 2, s**4 + s**2 - 1, s**2 - I])
def test_a_biquadratic_or_complex_factor_is_solved_in_radicals(p):
    found = spectrum(Poly.of(p))
    assert "named" not in {root.kind for root in found}
    assert Poly.with_roots(listed(found)) == Poly.of(p)


@pytest.mark.parametrize(
    ("x", "expected"),
    [
        (-3, [("single", 1)] * 3),
        (0, [("single", 1), ("single", 2)]),
        (1, [("single", 1), ("single", 2)]),
        (2, [("pair", 1), ("single", 1)]),
    ],
)
def test_cases_are_split_where_roots_meet_or_turn_complex(x, expected):
    p, fill = s * (s**2 + 2 * s + a), filling(a=x)
    found = result_at(cases(lambda here: spectrum(Poly.of(here(p)))), a=x)
    assert sorted((root.kind, root.multiplicity) for root in found) == expected
    assert Poly.with_roots(map(fill, listed(found))) == Poly.of(fill(p))


def test_a_cubic_with_a_parameter_is_refused_by_name():
    with pytest.raises(NoExplicitRoots) as caught:
        eigenvalues(Matrix([[0, 1, 0], [0, 0, 1], [-a, -1, 0]]))
    assert caught.value.factor == Poly.of(s**3 + s + a)


def test_a_rational_function_is_split_where_its_denominator_loses_degree():
    found = cases(lambda here: rational_function(here(1 / (a * s + 1)))[1].degree)
    assert [result_at(found, a=x) for x in (0, 1)] == [0, 1]
