"""The plants and the methods that the tests of several designs use."""

from random import Random

import numpy as np

from symctrl.exact.field import s, scalar, substitute
from tests.support import floats, random_matrix

SECOND_ORDER = {"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[1 0]"}
THIRD_ORDER = {"A": "[0 1 0; 0 0 1; -6 -11 -6]", "B": "[0; 0; 1]", "C": "[1 0 0]"}
DIAGONAL = {"A": "[1 0; 0 2]", "B": "[1; 2]", "C": "[3 5]"}
SQUARE = {"A": "[1 0 0; 1 0 1; 0 1 1]", "B": "[0 1; 1 0; 0 1]", "C": "[1 1 -1; 1 1 0]"}
EIGENVECTORS = ["roppenecker", "sylvester", "adjugate"]
SINGLE = ["ackermann", "canonical", "matching"]


def random_plant(seed, n=4, m=2, p=2):
    """Dense plants like these are minimal and have no zero at rest. Every other one has a feedthrough."""
    rng = Random(seed)
    A, B, C, D = (np.array(random_matrix(rng, *shape)) for shape in ((n, n), (n, m), (p, n), (p, m)))
    return {"A": A, "B": B, "C": C, "D": D * (seed % 2)}


def value_at(F, x):
    return floats(F.map(lambda entry: substitute(entry, {s.atom: scalar(x)})))
