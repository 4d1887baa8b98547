"""Models and oracles that the tests of this topic share."""

import random

import control
import numpy as np

from symctrl.exact.field import substitute, variable
from symctrl.notation import kinds
from tests.support import floats, random_matrix, read

PAIR = {"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[2 1]"}


def model_of_seed(seed):
    """Up to five states and two inputs and outputs; two seeds in three hide a mode."""
    rng = random.Random(seed)
    n, m, p = rng.randint(3, 5), rng.randint(1, 2), rng.randint(1, 2)
    A, B, C, D = (np.array(random_matrix(rng, *shape)) for shape in ((n, n), (n, m), (p, n), (p, m)))
    if seed % 3 == 1:
        A[-1, :-1], B[-1] = 0, 0
    elif seed % 3 == 2:
        A[1:, 0], C[:, 0] = 0, 0
    return dict(zip("ABCD", (M.tolist() for M in (A, B, C, D)), strict=True))


def response(model, point=0.3 + 1.1j):
    A, B, C, D = (np.array(model[key]) if isinstance(model[key], list) else floats(model[key]) for key in "ABCD")
    return C @ np.linalg.solve(point * np.eye(len(A)) - A, B) + D


def least_order(model):
    return np.linalg.matrix_rank(control.obsv(model["A"], model["C"]) @ control.ctrb(model["A"], model["B"]))


def random_model(rng, n, m, p):
    return {
        key: random_matrix(rng, *shape) for key, shape in zip("ABCD", ((n, n), (n, m), (p, n), (p, m)), strict=True)
    }


def in_states(text):
    """A typed matrix in which every name is a variable."""
    return read(text, kinds.MatrixOf()).map(lambda x: substitute(x, {a: variable(a.name) for a in x.parameters}))
