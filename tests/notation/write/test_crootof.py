"""Named roots as SymPy numbers them."""

import pytest

from symctrl.errors import Unsupported
from symctrl.exact.field import Poly, sqrt
from symctrl.exact.linear import roots
from symctrl.notation.write.crootof import sympy_root


def test_a_huge_complex_root_over_another_root_is_refused_and_a_real_one_is_numbered():
    p = Poly([10**120 + sqrt(2), 10**60, 0, 0, 0, 1])
    real, other, *_ = roots(p)
    relation, number = sympy_root(real.atom)
    assert (len(relation) - 1, number in (0, 1)) == (10, True)
    with pytest.raises(Unsupported, match="too large"):
        sympy_root(other.atom)
