from math import prod

import numpy as np
import pytest

from symctrl.exact.field import Poly, s, sqrt
from symctrl.exact.linear.spectrum import NoExplicitRoots
from symctrl.exact.systems.stable_factor import stable_factors
from tests.exact.support import a, cases, result_at
from tests.support import floats


def stable_part(p, discrete=False):
    return prod((f**count for f, count in stable_factors(Poly.of(p), discrete)), start=Poly([1]))


@pytest.mark.parametrize(
    ("p", "discrete"),
    [
        ((s + 1) ** 2 * (s - 2) * (s**2 + 1), False),
        (s**2 + s - 1, False),
        (s**4 - 4 * s**2 + 2, False),
        (s**4 + s**2 - 1, False),
        (s**4 + 3 * s**2 + 1, False),
        (s**6 + 8 * s**2 - 2, False),
        ((s**3 + 2 * s**2 + 3 * s + 1) * (s**3 - 2 * s**2 + 3 * s - 1), False),
        (s**2 - 3 * s + 1, True),
        (s * (s - 1) * (s**4 - s**3 + 3 * s**2 - s + 1), True),
    ],
)
def test_the_factor_has_the_stable_roots_that_numpy_finds(p, discrete):
    stable = [x for x in np.roots(floats(Poly.of(p))) if (abs(x) - 1 if discrete else x.real) < -1e-6]
    assert floats(stable_part(p, discrete)) == pytest.approx(np.poly(stable), abs=1e-6)
    assert not Poly.of(p) % stable_part(p, discrete)


def test_a_weight_stays_a_symbol():
    found = cases(lambda here: stable_part(here(s**2 - a)))
    assert [result_at(found, a=x) for x in (-1, 0)] == [Poly([1]), Poly([1])]
    assert result_at(found, a=1)[0] ** 2 == a
    assert stable_part(s**2 - a**2 - 1) == Poly([sqrt(a**2 + 1), 1])


def test_roots_on_both_sides_that_no_square_root_parts_are_refused():
    with pytest.raises(NoExplicitRoots):
        stable_part(s**3 + s + 1)
