"""Exercises on transforms, each built from the modes or the partial fractions of its answer."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from symctrl.classroom.generation import spectra
from symctrl.classroom.generation.dice import Dice
from symctrl.classroom.generation.features import Request
from symctrl.classroom.generation.plants import BETA, is_small
from symctrl.classroom.generation.spectra import Eigenvalue, Pool, eigenvalues, need, polynomial
from symctrl.classroom.generation.writing import typed
from symctrl.exact import Poly, Scalar, Signal, row, s, scalar, z
from symctrl.exact.signals.signal import Mode

WEIGHTS = (1, -1, 2, -2, 3, -3, 4)


def _signal(dice: Dice, request: Request, pool: Pool) -> dict[str, Any]:
    modes = [
        (Mode("wave", scalar(x.re), scalar(x.im), power, part), scalar(dice.pick(WEIGHTS)))
        for x, count in Counter(eigenvalues(dice, request, pool)).items()
        for power in range(count)
        for part in range(x.order)
    ]
    return {"f": Signal(modes, pool.discrete)}


def laplace(dice: Dice, request: Request) -> dict[str, Any]:
    return _signal(dice, request, spectra.BOUNDED)


def z_transform(dice: Dice, request: Request) -> dict[str, Any]:
    return _signal(dice, request, spectra.SEQUENCES)


def _numerator(dice: Dice, poles: Sequence[Eigenvalue], var: Scalar) -> Poly:
    """That of a sum of partial fractions whose coefficients, and those of its sines and cosines, are small."""
    bottom, top = polynomial(poles, var), Poly([], var)
    for x, count in Counter(poles).items():
        for power in range(1, count + 1):
            weight = Poly([dice.pick(WEIGHTS)], var)
            if x.im:
                weight = weight * Poly([-x.re, 1]) + dice.pick((0, *WEIGHTS)) * x.im
            top += weight * (bottom // x.factor(var) ** power)
    return top


def _fraction(dice: Dice, request: Request, times_z: bool = False) -> dict[str, Any]:
    """The denominator is factored from degree 3 on. A pole at beta gets one whole zero that it may meet."""
    discrete, parameter = times_z or "discrete" in request, "parameter" in request
    var, pool = (z, spectra.SEQUENCES) if discrete else (s, spectra.BOUNDED)
    poles = eigenvalues(dice, replace(request, size=request.size - parameter), pool)
    if parameter:
        zero = Eigenvalue(dice.pick(WEIGHTS))
        need(zero not in poles)
        top = zero.factor(var) * dice.pick((1, 2, 3))
    else:
        top = _numerator(dice, poles, var)
    need(top.lead.rational > 0 and is_small(row(top.coefficients), 3 * 2**request.size))
    need(all(c.is_integer for c in top.coefficients))
    if request.size < 3 and not parameter:
        bottom = typed(polynomial(poles, var))
    else:
        counts = sorted(Counter(poles).items(), key=lambda item: (item[0].order, abs(item[0].re), item[0].re))
        factors = [_factor(x.factor(var)) + (f"^{count}" if count > 1 else "") for x, count in counts]
        bottom = "*".join(factors + [_factor(Poly([-BETA if discrete else BETA, 1], var))] * parameter)
    return {"F": f"{_factor(top * Poly([0, 1]) if times_z else top)}/({bottom})"}


def _factor(p: Poly) -> str:
    return f"({text})" if " " in (text := typed(p)) else text


def rational_function(dice: Dice, request: Request) -> dict[str, Any]:
    return _fraction(dice, request)


def inverse_z(dice: Dice, request: Request) -> dict[str, Any]:
    return _fraction(dice, request, times_z=True)


def realize(dice: Dice, request: Request) -> dict[str, Any]:
    """The modal form, since a companion form can be read off the coefficients."""
    return _fraction(dice, request) | {"method": "modal"}
