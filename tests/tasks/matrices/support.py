"""What the tests of this topic share."""

import random

import mpmath

from symctrl.derivation.engine import solve
from symctrl.derivation.problem import pose
from symctrl.exact.field import Poly, numeric
from symctrl.exact.linear import Matrix, companion
from symctrl.notation import kinds
from symctrl.tasks import load
from tests.support import random_matrix, read, solved

DEFECTIVE = "[1 0 1; -1 2 1; 1 -1 1]"
DEROGATORY = "[2 -1 0; 0 1 0; 1 -1 1]"


def disguised(rng, J):
    """A whole matrix that is similar to J."""
    n = J.height
    lower = Matrix.build(n, n, lambda i, j: rng.randint(-1, 1) if i > j else int(i == j))
    upper = Matrix.build(n, n, lambda i, j: rng.randint(-1, 1) if i < j else int(i == j))
    return lower * upper * J * (lower * upper).inv()


def accepts(task, given, **keys):
    """Whether the claims hold for these keys alone, as a student would hand them in."""
    checks = list(load(task).verify(solved(task, **given).problem.given(), keys))
    return bool(checks) and all(check.holds for check in checks)


def matrix(text):
    return read(text, kinds.MatrixOf())


POWERS = ["cayley-hamilton", "jordan", "z-transform"]
CUBIC, QUINTIC = Poly([1, 1, 0, 1]), Poly([3, 1, 0, 0, 0, 1])
MATRICES = [
    *(Matrix(random_matrix(random.Random(seed), 1 + seed % 5)) for seed in range(10)),
    *(Matrix(random_matrix(random.Random(seed), 3 + seed % 3, size=1)) for seed in range(6)),
    *map(companion, [CUBIC, QUINTIC, CUBIC**2, QUINTIC**2, CUBIC * Poly([0, 0, 1]), Poly([2, 1]) ** 5]),
]
mp = numeric.context(50)


def numbers(M):
    return mp.matrix([[numeric.approximate(x, 30) for x in row] for row in M.rows])


def value_at(f, time):
    """A matrix signal summed mode by mode in mpmath, with mpmath's own roots."""
    total = mp.zeros(*f.shape)
    for mode, c in f.modes.items():
        if mode.kind == "impulse":
            weight = int(time == mode.delay)
        elif mode.kind == "sum":
            roots = mp.polyroots([numeric.approximate(x, 30) for x in reversed(mode.rate.atom.relation)], extraprec=80)
            weight = sum(x**mode.part * (x**time if f.discrete else mp.exp(x * time)) for x in roots)
        else:
            pole = mp.mpc(numeric.approximate(mode.rate, 30), numeric.approximate(mode.frequency, 30))
            weight = (mp.im if mode.part else mp.re)(pole**time if f.discrete else mp.exp(pole * time))
        total += numbers(c) * weight * time**mode.power
    return total


def is_near(got, want):
    return mpmath.mnorm(got - want, 1) < 1e-20 * (1 + mpmath.mnorm(want, 1))


def result(task, A, method):
    """Without the page, which the other tests write out."""
    (case,) = solve(pose(load(task), {"A": A, "method": method})).cases
    (value,) = case.answer.values()
    return value
