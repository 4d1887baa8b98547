"""The floating-point search for eigenvectors that are as well conditioned as their subspaces allow."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import inf, log, sqrt
from operator import mul
from random import Random
from typing import TypeAlias

Vector: TypeAlias = list[complex]
MOST_STEPS, MEMORY = 150, 12
#: How many starts a search gets; it gets fewer above so many eigenvectors, where each takes seconds.
STARTS, FEWER_STARTS, MANY_VECTORS = 8, 2, 12


@dataclass(frozen=True)
class Space:
    """Where one eigenvector may lie. A `paired` one is complex, and brings its conjugate along."""

    basis: list[Vector]
    paired: bool

    def vector(self, weights: Sequence[complex]) -> Vector:
        return [_dot(weights, line) for line in zip(*self.basis, strict=True)]


def total_condition(spaces: Sequence[Space], weights: Sequence[Vector]) -> float:
    """The sum over the poles of |v| |w| / |w^T v|, for right and left eigenvectors v and w."""
    return _sum_and_slopes(spaces, weights)[0]


def best_weights(spaces: Sequence[Space]) -> list[Vector]:
    """The weights of each space's basis at the least sum that descent finds from several seeded starts."""
    frames = [_orthonormal(space.basis) for space in spaces]
    upright = [Space(basis, space.paired) for (basis, _), space in zip(frames, spaces, strict=True)]

    def weights(x: Sequence[float]) -> list[Vector]:
        rest = iter(x)
        return [[complex(next(rest), next(rest) if space.paired else 0) for _ in space.basis] for space in spaces]

    def objective(x: list[float]) -> tuple[float, list[float]]:
        total, slopes = _sum_and_slopes(upright, weights(x))
        parts = ((c.real, -c.imag)[: 1 + space.paired] for space, own in zip(spaces, slopes, strict=False) for c in own)
        return log(total), [part / total for pair in parts for part in pair]

    rng, size = Random(0), sum(len(space.basis) * (1 + space.paired) for space in spaces)
    starts = STARTS if len(spaces[0].basis[0]) <= MANY_VECTORS else FEWER_STARTS
    _, x = min(_descend(objective, [rng.gauss(0, 1) for _ in range(size)]) for _ in range(starts))
    return [Space(change, False).vector(own) for (_, change), own in zip(frames, weights(x), strict=True)]


def _dot(left: Sequence[complex], right: Sequence[complex]) -> complex:
    return complex(sum(map(mul, left, right)))


def _mirrored(v: Vector) -> Vector:
    return [x.conjugate() for x in v]


def _norm(v: Vector) -> float:
    return sqrt(_dot(v, _mirrored(v)).real)


def _orthonormal(basis: list[Vector]) -> tuple[list[Vector], list[Vector]]:
    """Gram-Schmidt: orthonormal vectors, and the weights that give each from the old ones."""
    n, done = len(basis[0]), list[Vector]()
    for i, v in enumerate(basis):
        v = [*v, *(complex(i == j) for j in range(len(basis)))]
        for u in done:
            along = _dot(_mirrored(u[:n]), v)
            v = [x - along * y for x, y in zip(v, u, strict=True)]
        size = _norm(v[:n])
        done.append([x / size for x in v])
    return [v[:n] for v in done], [v[n:] for v in done]


def _dual_basis(vectors: list[Vector]) -> list[Vector]:
    """The rows of the inverse of the matrix with these columns."""
    n = len(vectors)
    rows = [[*line, *(complex(i == j) for j in range(n))] for i, line in enumerate(zip(*vectors, strict=True))]
    for j in range(n):
        best = max((abs(rows[i][j]), i) for i in range(j, n))[1]
        rows[j], rows[best] = rows[best], rows[j]
        top = [x / rows[j][j] for x in rows[j]]
        rows = [
            top if i == j else [x - line[j] * y for x, y in zip(line, top, strict=True)] for i, line in enumerate(rows)
        ]
    return [line[n:] for line in rows]


def _sum_and_slopes(spaces: Sequence[Space], weights: Sequence[Vector]) -> tuple[float, list[Vector]]:
    """The sum, and for each weight the c with d(sum) = Re(c d(weight)). It follows from d(V^-1) = -V^-1 dV V^-1."""
    right = [space.vector(own) for space, own in zip(spaces, weights, strict=True)]
    right += [_mirrored(v) for space, v in zip(spaces, right, strict=True) if space.paired]
    try:
        left = _dual_basis(right)
        sizes = [(_norm(v), _norm(w)) for v, w in zip(right, left, strict=True)]
        scaled = [[x * a / b for x in _mirrored(w)] for w, (a, b) in zip(left, sizes, strict=True)]
    except ZeroDivisionError:
        return inf, []
    slopes = []
    for space, v, w, (a, b) in zip(spaces, right, left, sizes, strict=False):
        pull = Space(left, False).vector([_dot(w, u) for u in scaled])
        slope = [x * b / a - y for x, y in zip(_mirrored(v), pull, strict=True)]
        slopes.append([_dot(slope, u) * (1 + space.paired) for u in space.basis])
    return sum(a * b for a, b in sizes), slopes


def _descend(
    objective: Callable[[list[float]], tuple[float, list[float]]], x: list[float]
) -> tuple[float, list[float]]:
    """A local minimum and its place, by limited-memory BFGS with backtracking."""
    (value, slope), history = objective(x), list[tuple[list[float], list[float]]]()
    for _ in range(MOST_STEPS if value < inf else 0):
        direction, length = _newton_like(slope, history), 1.0
        while True:
            moved = _plus(x, -length, direction)
            lower, new_slope = objective(moved)
            if lower <= value - 1e-4 * length * _real_dot(slope, direction):
                break
            if (length := length / 3) < 1e-10:
                return value, x
        change = _plus(moved, -1, x), _plus(new_slope, -1, slope)
        if _real_dot(*change) > 1e-14:
            history = [*history[-MEMORY:], change]
        gain, value, x, slope = value - lower, lower, moved, new_slope
        if gain < 1e-8:
            break
    return value, x


def _newton_like(slope: list[float], history: list[tuple[list[float], list[float]]]) -> list[float]:
    """The slope times the inverse Hessian that the past steps and changes of slope suggest."""
    if not history:
        return slope
    *earlier, (step, change) = history
    curvature = _real_dot(step, change)
    along = _real_dot(step, slope) / curvature
    inner = _newton_like(_plus(slope, -along, change), earlier)
    return _plus(inner, along - _real_dot(change, inner) / curvature, step)


def _real_dot(left: list[float], right: list[float]) -> float:
    return float(sum(map(mul, left, right)))


def _plus(x: list[float], factor: float, y: list[float]) -> list[float]:
    return [a + factor * b for a, b in zip(x, y, strict=True)]
