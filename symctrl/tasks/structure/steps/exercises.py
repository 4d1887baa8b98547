"""Exercises on stability, controllability and steering, each built backwards from its answer."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from itertools import combinations_with_replacement
from math import factorial
from typing import Any

from symctrl.derivation.dice import Dice
from symctrl.derivation.recipe import Request, need
from symctrl.exact.field import Poly, z
from symctrl.exact.linear import Matrix, diag, krylov, row, zeros
from symctrl.exact.linear.definiteness import all_positive, leading_minors
from symctrl.tasks.common.exercises import spectra
from symctrl.tasks.common.exercises.plants import (
    BETA,
    disguise,
    driven,
    is_small,
    keys_of,
    nonzeros,
    plant,
    small_vector,
    structured,
    watched,
)
from symctrl.tasks.common.exercises.spectra import Eigenvalue, Pool, chain_form, eigenvalues, real_blocks


def _stable(request: Request) -> Pool:
    return spectra.SHRINKING if "discrete" in request else spectra.DECAYING


def stability(dice: Dice, request: Request) -> dict[str, Any]:
    """A mode that grows is the hidden one, if any is, so that the plant is BIBO stable but not internally."""
    pool = _stable(request)
    if not request.hidden:
        return {"A": disguise(dice, structured(dice, request, pool, BETA - dice.pick((1, 2, -2))))[0]}
    model, spectrum = plant(dice, request, pool)
    if "unstable" in request and "parameter" not in request:
        need(spectrum[-1 if "uncontrollable" in request else 0].growth(pool.discrete) > 0)
    return keys_of(model, "ABC")


def routh(dice: Dice, request: Request) -> dict[str, Any]:
    """Beta is the one coefficient in which every condition of the test is linear."""
    n, discrete = request.size, "discrete" in request
    p = _for_jury(dice, request) if discrete else _for_routh(dice, request)
    need(is_small(row(p.coefficients), 8 * n))
    if "parameter" in request:
        place = n - 2 if discrete else 0
        p = Poly((BETA if j == place else c for j, c in enumerate(p.coefficients)), p.var)
    return {"polynomial": p}


def _for_routh(dice: Dice, request: Request) -> Poly:
    """The table is run upwards from its first column. From degree 3 on, no sign of a coefficient tells the verdict."""
    first = [1, *dice.picks((1, 2, 3, 4, 6), request.size)]
    if "unstable" in request:
        first[max(1, request.size - 1 - dice.below(2))] *= -1
    lower, upper = Poly([first[-1]]), Poly([0, first[-2]])
    for lead in reversed(first[:-2]):
        lower, upper = upper, upper * Poly([0, lead]) / upper.lead + lower
        need(all(c.is_integer for c in upper.coefficients))
    p = upper + lower
    need(request.size < 3 or all(c.rational > 0 for c in p.coefficients))
    return p


def _for_jury(dice: Dice, request: Request) -> Poly:
    """The Schur-Cohn recursion is run upwards: every root is inside the circle unless some ratio exceeds 1."""
    ratios = dice.picks([Fraction(top, bottom) for top, bottom in ((1, 2), (1, 3), (2, 3), (1, 4))], request.size)
    if "unstable" in request:
        ratios[dice.below(request.size - 1)] **= -1
    p = Poly([1], z)
    for ratio in ratios:
        p = p * Poly([0, 1]) + Poly(reversed(p.coefficients), z) * (ratio * dice.pick((1, -1)))
    return p / p.value.content


def lyapunov(dice: Dice, request: Request) -> dict[str, Any]:
    """P is chosen, diagonal in the Jordan basis and negative on the modes that grow, and Q follows from it."""
    pool = _stable(request)
    spectrum = eigenvalues(dice, request, pool)
    for x, y in combinations_with_replacement(spectrum, 2):
        need(x.im or y.im or (x.re * y.re != 1 if pool.discrete else x.re + y.re))
    A, basis = disguise(dice, real_blocks(spectrum, "defective" in request or (request.double and request.size == 2)))
    weights = [dice.pick((1, 1, 2, 3)) * (1 if x.growth(pool.discrete) < 0 else -1) for x in spectrum]
    W = basis.inv()
    P = W.T * diag(*(weight for weight, x in zip(weights, spectrum, strict=True) for _ in range(x.order))) * W
    Q = P - A.T * P * A if pool.discrete else -(A.T * P + P * A)
    need(nonzeros(P) > request.size and is_small(Q, 40) and all_positive(leading_minors(Q)))
    return {"A": A, "Q": Q}


def controllability(dice: Dice, request: Request) -> dict[str, Any]:
    return keys_of(driven(dice, request)[0], "AB")


def observability(dice: Dice, request: Request) -> dict[str, Any]:
    return keys_of(watched(dice, request)[0], "AC")


def steer(dice: Dice, request: Request) -> dict[str, Any]:
    """The input is chosen among those of least energy, and the target is where it leads."""
    n, x0 = request.size, small_vector(dice, request.size)
    reached = n - request.hidden
    if "discrete" in request:
        A, B, _, _ = plant(dice, request, replace(spectra.SAMPLED, reals=(1, -1, 0, 2)))[0]
        t_final = reached + 1
        stack = krylov(A, B, t_final)
        u = stack.T * small_vector(dice, n)
        drift, pushed = A**t_final * x0, stack * u
        need(nonzeros(u) > 1 and is_small(u, 9))
    else:
        A, P = disguise(dice, chain_form([Eigenvalue(0)] * n))
        B, t_final = P[:, reached - 1], dice.pick((1, 2))
        drift, pushed = _flow(A, t_final, 0) * x0, _pushed(dice, A, B, reached, t_final)
    xf = drift + pushed
    need(is_small(xf, 6 * n) and all(x.is_integer for x in xf.entries))
    return {"A": A, "B": B, "x0": x0, "xf": xf, "t_final": t_final}


def _flow(A: Matrix, time: int, integrals: int) -> Matrix:
    """e^(A t) for a nilpotent A, integrated so many times from 0."""
    terms = (M * time ** (j + integrals) / factorial(j + integrals) for j, M in enumerate(A.powers(A.height)))
    return sum(terms, zeros(*A.shape))


def _pushed(dice: Dice, A: Matrix, B: Matrix, reached: int, time: int) -> Matrix:
    """Where a polynomial input takes a chain of integrators. Only there is the Gramian free of exponentials."""
    u = row(dice.pick((-2, -1, 0, 1, 2)) * unit for unit in (dice.pick((1, 2, 3)), 6 // time, 30 // time)[:reached])
    need(u[0, reached - 1])
    return sum((_flow(A, time, j + 1) * B * c * factorial(j) for j, c in enumerate(u.entries)), zeros(A.height, 1))
