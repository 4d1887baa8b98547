"""Rational functions that are built from friendly partial fractions."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from symctrl.derivation.dice import Dice
from symctrl.derivation.recipe import Request, need
from symctrl.exact.field import Poly, Scalar, s, z
from symctrl.exact.linear import row
from symctrl.notation.write.typed import typed
from symctrl.tasks.common.exercises import spectra
from symctrl.tasks.common.exercises.plants import BETA, is_small
from symctrl.tasks.common.exercises.spectra import Eigenvalue, eigenvalues, polynomial

WEIGHTS = (1, -1, 2, -2, 3, -3, 4)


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


def fraction(dice: Dice, request: Request, times_z: bool = False) -> dict[str, Any]:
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
