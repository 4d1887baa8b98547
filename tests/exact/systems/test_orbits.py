import numpy as np
import pytest

from symctrl.errors import Unsupported
from symctrl.exact.field import Poly, is_real
from symctrl.exact.systems.orbits import has_roots, polynomial_of, root_orbits, values_of
from tests.support import floats


def left_roots(f):
    return {orbit: times for orbit, times in root_orbits(f).items() if floats(orbit.values[0]).real < 0}


@pytest.mark.parametrize(
    "rising",
    [[-2, 0, 1], [1, -1, 3, 1], [-1, 2, 3, 1], [1, 1, 1, 1, 1], [1, 0, 0, 0, 1], [3, 1, 0, 2, 5], [3, 1, -2, 1, 1, 1]],
)
def test_some_roots_of_an_irreducible_polynomial_give_an_exact_real_factor(rising):
    f = Poly(rising).monic()
    kept = left_roots(f)
    g = polynomial_of(kept)
    assert 0 < g.degree < f.degree and not f % g and all(map(is_real, g.coefficients))
    assert np.allclose(floats(g), np.poly([x for x in np.roots(rising[::-1]) if x.real < 0]))
    assert has_roots(g, values_of(kept)) and not has_roots(f // g, values_of(kept))


def test_a_field_that_is_too_large_is_refused():
    with pytest.raises(Unsupported, match="number field"):
        polynomial_of(left_roots(Poly([2, 2, *[0] * 8, 1])))
