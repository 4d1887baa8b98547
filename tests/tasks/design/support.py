"""What the tests of this topic share: plants, and values at a point."""

from random import Random

import numpy as np

from symctrl.exact.field import s, scalar, substitute
from tests.support import floats, random_matrix

SQUARE = {"A": "[1 0 0; 1 0 1; 0 1 1]", "B": "[0 1; 1 0; 0 1]", "C": "[1 1 -1; 1 1 0]"}
POINT = 7


def plant(seed, n, m, p):
    rng = Random(seed)
    return {name: random_matrix(rng, *shape) for name, shape in {"A": (n, n), "B": (n, m), "C": (p, n)}.items()}


def gain_at(A, B, C):
    return C @ np.linalg.solve(POINT * np.eye(len(A)) - A, B)


def value(F):
    return floats(F.map(lambda entry: substitute(entry, {s.atom: scalar(POINT)})))
