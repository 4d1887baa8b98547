import random
from math import prod

import pytest

from symctrl.exact import I, Poly, parameter, sqrt
from symctrl.exact.cases.region import Region
from symctrl.exact.field.decide import Inquiry, asking
from symctrl.exact.systems.stability import is_stable, root_counts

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


def test_constants_and_complex_coefficients():
    assert is_stable(Poly([-3])) and is_stable(Poly([-3]), discrete=True) and not is_stable(Poly([]))
    assert root_counts(Poly.with_roots([I, I - 1, 2 - I, I - 3])) == (2, 1, 1)


def test_a_gain_splits_the_case():
    waiting, found = [Region()], []
    while waiting:
        with asking(Inquiry(waiting.pop())) as inquiry:
            found.append(root_counts(Poly([inquiry.region.apply(parameter("k")), 2, 3, 1])))
        waiting += inquiry.sides
    assert sorted(found) == [(1, 0, 2), (1, 2, 0), (2, 0, 1), (2, 1, 0), (3, 0, 0)]
