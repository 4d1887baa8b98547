from itertools import product

import pytest

from symctrl.exact.cases.facts import (
    ANY,
    NEGATIVE,
    NONZERO,
    NULL,
    POSITIVE,
    Fact,
    by_lookup,
    by_terms,
    plus,
    real_parts,
)
from symctrl.exact.field import I, exp, s, sqrt
from tests.exact.support import a, b

FACTS = [Fact((a,), POSITIVE), Fact((a * b - 2,), NEGATIVE), Fact((b, a - 1), NONZERO)]


def test_the_signs_of_a_sum_are_those_that_occur():
    for first, second in product([POSITIVE, NEGATIVE, NULL, NONZERO, POSITIVE | NULL, ANY], repeat=2):
        sums = {m * x + n * y for x, y in product(first, second) for m, n in product([1, 2], repeat=2)}
        assert plus(first, second) == {(x > 0) - (x < 0) for x in sums}


@pytest.mark.parametrize(
    ("f", "signs"), [(a + 1, POSITIVE), (a - 1, ANY), (a * b - 3, NEGATIVE), (5 - 2 * a * b, POSITIVE), (b, ANY)]
)
def test_a_fact_also_speaks_of_its_value_plus_a_constant(f, signs):
    assert by_lookup(f, FACTS) == signs


@pytest.mark.parametrize(
    ("f", "signs"),
    [
        (a**3 + b**2, POSITIVE),
        (-a * b**2, NEGATIVE | NULL),
        (exp(b) + sqrt(b**2 + 1), POSITIVE),
        (a + b, ANY),
        (a + I, ANY),
    ],
)
def test_terms_of_one_sign_decide(f, signs):
    assert by_terms(f, FACTS) == signs


def test_a_value_vanishes_where_its_real_coefficients_do():
    assert set(real_parts((a * exp(s) + I * b * s + a - 1) / (s + a))) == {a, b, a - 1}
