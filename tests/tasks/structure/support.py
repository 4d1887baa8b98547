"""The systems and the oracle that the tests of several tasks use."""

import numpy as np
from scipy import linalg
from scipy.integrate import quad_vec

from tests.support import random_matrix

PATTERN = np.array([[1, 1, 1, 1], [0, 1, 0, 1], [0, 0, 1, 1], [0, 0, 0, 1]])


def hidden_system(rng, m=2, p=2):
    """A system with all four Kalman parts, or some of them, in a basis that hides them."""
    block = sorted([1, *rng.choices(range(4), k=4)])
    A = np.array(random_matrix(rng, 5, size=2)) * PATTERN[np.ix_(block, block)]
    B = np.array(random_matrix(rng, 5, m)) * np.isin(block, (0, 1))[:, None]
    C = np.array(random_matrix(rng, p, 5)) * np.isin(block, (1, 3))
    lower, upper = np.tril(random_matrix(rng, 5, size=1), -1), np.triu(random_matrix(rng, 5, size=1), 1)
    P = (np.eye(5, dtype=int) + lower) @ (np.eye(5, dtype=int) + upper)
    back = np.rint(np.linalg.inv(P)).astype(int)
    return (P @ A @ back).tolist(), (P @ B).tolist(), (C @ back).tolist()


CART = {"A": "[0 1; 0 0]", "B": "[0; 1]"}


def integrated(A, B, start, end):
    return quad_vec(lambda t: (G := linalg.expm(np.array(A) * t) @ B) @ G.T, start, end, epsrel=1e-11)[0]
