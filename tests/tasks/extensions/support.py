"""What the tests of this topic share: plants, and values at a point."""

from fractions import Fraction

import numpy as np

from symctrl.exact.field import numeric, variable
from tests.support import random_matrix

TWO = {"A": "[0 1; -10 -11]", "B": "[0; 1]"}


def stiff(rng, slow, fast):
    n = slow + fast
    return np.array(random_matrix(rng, n)) - np.diag([0] * slow + [40] * fast)


def value(x, letter, place):
    return float(numeric.approximate(x, point={variable(letter).atom: Fraction(place)}))
