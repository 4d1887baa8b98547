"""Exercises on one matrix, and on stability, each built backwards from its answer."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from itertools import combinations_with_replacement
from typing import Any

from symctrl.classroom.generation import spectra
from symctrl.classroom.generation.dice import Dice
from symctrl.classroom.generation.features import Request
from symctrl.classroom.generation.plants import BETA, disguise, filled, is_small, plant, structured
from symctrl.classroom.generation.spectra import Pool, eigenvalues, need, real_blocks
from symctrl.exact import Matrix, Poly, diag, row, z


def _hidden(dice: Dice, request: Request, pool: Pool, coupled: bool = True) -> dict[str, Any]:
    return {"A": disguise(dice, structured(dice, request, pool, coupled=coupled))[0]}


def any_matrix(dice: Dice, request: Request) -> dict[str, Any]:
    return _hidden(dice, request, spectra.ANY)


def charpoly(dice: Dice, request: Request) -> dict[str, Any]:
    """Beta is not coupled, so that the minimal polynomial loses a degree where it meets another eigenvalue."""
    if request.double and "parameter" in request:  # or else beta would stand in every entry
        request = replace(request, features=request.features | {"defective"})
    return _hidden(dice, request, spectra.ANY, coupled=False)


def jordan(dice: Dice, request: Request) -> dict[str, Any]:
    return any_matrix(dice, request) | ({"form": "real"} if "complex" in request else {})


def expm(dice: Dice, request: Request) -> dict[str, Any]:
    return _hidden(dice, request, spectra.BOUNDED)


def matrix_power(dice: Dice, request: Request) -> dict[str, Any]:
    return _hidden(dice, request, spectra.WHOLE)


def _stable(request: Request) -> Pool:
    return spectra.SHRINKING if "discrete" in request else spectra.DECAYING


def stability(dice: Dice, request: Request) -> dict[str, Any]:
    """A mode that grows is the hidden one, if any is, so that the plant is BIBO stable but not internally."""
    pool = _stable(request)
    if not request.hidden:
        return {"A": disguise(dice, structured(dice, request, pool, BETA - dice.pick((1, 2, -2))))[0]}
    found = plant(dice, request, pool)
    if "unstable" in request and "parameter" not in request:
        need(found.spectrum[-1 if "uncontrollable" in request else 0].growth(pool.discrete) > 0)
    return {"A": found.A, "B": found.B, "C": found.C}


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
    need(filled(P) > request.size and is_small(Q, 40) and _is_positive_definite(Q))
    return {"A": A, "Q": Q}


def _is_positive_definite(Q: Matrix) -> bool:
    return all(Q[:j, :j].det().rational > 0 for j in range(1, Q.height + 1))
