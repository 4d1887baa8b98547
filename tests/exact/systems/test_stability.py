import random
from itertools import product
from math import prod

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from symctrl.exact.field import I, Poly, sqrt
from symctrl.exact.systems.stability import has_unstable_root, is_stable, root_counts
from tests.exact.support import a, b, cases, filling, polynomials, repeatable, result_at
from tests.support import floats

#: Factors, from the lowest power up, with their numbers of stable, boundary and unstable roots.
CONTINUOUS = [
    *(([1, 1], (1, 0, 0)), ([-1, 1], (0, 0, 1)), ([0, 1], (0, 1, 0)), ([1, 0, 1], (0, 2, 0)), ([2, 2, 1], (2, 0, 0))),
    *(([2, -2, 1], (0, 0, 2)), ([1, 0, 0, 0, 1], (2, 0, 2)), ([1, 1, 0, 1], (1, 0, 2)), ([-sqrt(2), -1], (1, 0, 0))),
]
DISCRETE = [
    *(([1, 1], (0, 1, 0)), ([-1, 1], (0, 1, 0)), ([0, 1], (1, 0, 0)), ([1, 1, 1], (0, 2, 0)), ([1, 2], (1, 0, 0))),
    *(([2, 1], (0, 0, 1)), ([1, -3, 1], (1, 0, 1)), ([-1, 0, -4], (2, 0, 0))),
]


@pytest.mark.parametrize("discrete", [False, True])
def test_counts_of_products_of_known_factors(discrete):
    rng = random.Random(1)
    for _ in range(150):
        picked = rng.choices(DISCRETE if discrete else CONTINUOUS, k=rng.randint(1, 4))
        p = prod(Poly(coefficients) for coefficients, _ in picked)
        counts = tuple(map(sum, zip(*(counts for _, counts in picked), strict=True)))
        assert root_counts(p, discrete) == counts
        assert is_stable(p, discrete) == (counts[0] == p.degree)
        assert has_unstable_root(p, discrete) == (counts[2] > 0)


def test_constants_and_complex_coefficients():
    assert is_stable(Poly([-3])) and is_stable(Poly([-3]), discrete=True) and not is_stable(Poly([]))
    assert root_counts(Poly.with_roots([I, I - 1, 2 - I, I - 3])) == (2, 1, 1)


@repeatable(50)
@given(polynomials(6), st.booleans())
def test_counts_are_those_of_numpys_roots(p, discrete):
    p = p.square_free()
    roots = np.roots(floats(p))
    margins = abs(roots) - 1 if discrete else roots.real
    assert root_counts(p, discrete) == (sum(margins < -1e-9), sum(abs(margins) <= 1e-9), sum(margins > 1e-9))


def test_a_gain_splits_the_case():
    found = [counts for _, counts in cases(lambda here: root_counts(Poly([here(a), 2, 3, 1])))]
    assert sorted(found) == [(1, 0, 2), (1, 2, 0), (2, 0, 1), (2, 1, 0), (3, 0, 0)]


@pytest.mark.parametrize("discrete", [False, True])
def test_the_verdict_of_a_case_is_that_at_each_of_its_points(discrete):
    def verdicts(fill):
        p = Poly([fill(b / 2), fill(a / 2), 1])
        return is_stable(p, discrete), has_unstable_root(p, discrete)

    found = cases(verdicts)
    for x, y in product(range(-4, 5, 2), range(-2, 4)):
        assert result_at(found, a=x, b=y) == verdicts(filling(a=x, b=y))
