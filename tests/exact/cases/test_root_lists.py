import pytest

from symctrl.exact.cases.root_lists import are_roots, root_list
from symctrl.exact.field import ONE, I, Poly, s
from tests.exact.support import a, b, filling


@pytest.mark.parametrize("p", [(s - a) ** 2 * (s - b), s**2 + a * s + b, s**2 + a**2, (s**3 + s + 1) * (s**2 - a)])
def test_a_list_of_roots_asks_nothing_and_passes_its_test(p):
    found = root_list(Poly.of(p))
    assert are_roots(found, Poly.of(p))
    assert not are_roots(found[1:], Poly.of(p))
    assert not are_roots([found[0] + 1, *found[1:]], Poly.of(p))


@pytest.mark.parametrize(("x", "expected"), [(-3, [1, -3]), (1, [-1, -1]), (2, [-1 + I, -1 - I])])
def test_one_formula_serves_for_real_and_complex_roots(x, expected):
    assert list(map(filling(a=x), root_list(Poly.of(s**2 + 2 * s + a)))) == expected


def test_repeats_must_be_right():
    assert not are_roots([a, ONE, ONE], Poly.of((s - a) ** 2 * (s - 1)))


def test_a_cubic_with_a_parameter_has_no_list():
    assert root_list(Poly.of(s**3 + s + a)) is None
