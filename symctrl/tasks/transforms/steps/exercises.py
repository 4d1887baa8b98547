"""Exercises on signals, each built from the modes of its answer."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from typing import Any

from symctrl.derivation.dice import Dice
from symctrl.derivation.recipe import Request, need
from symctrl.exact.field import scalar
from symctrl.exact.linear import column, eye, row
from symctrl.exact.signals import Mode, Signal
from symctrl.tasks.common.exercises import spectra
from symctrl.tasks.common.exercises.fractions import WEIGHTS
from symctrl.tasks.common.exercises.plants import disguise, is_small, structured
from symctrl.tasks.common.exercises.spectra import Pool, eigenvalues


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


def response(dice: Dice, request: Request) -> dict[str, Any]:
    """B is chosen so that a step has a whole equilibrium. Beta is the rate of the input, which may meet a mode."""
    n, discrete = request.size, "discrete" in request
    fixed = replace(request, features=request.features - {"parameter"})
    J = structured(dice, fixed, spectra.WHOLE if discrete else spectra.DECAYING)
    pull = eye(n) - J if discrete else -J
    need(pull.det())
    A, P = disguise(dice, J)
    # In the Jordan basis nothing is zero, so every mode shows in the output and in each part of the response.
    rest = column(dice.picks((1, -1), n))
    start = column(x * dice.pick((-1, 2)) for x in rest.entries)
    B, C, x0 = P * pull * rest, row(dice.picks((1, -1), n)) * P.inv(), P * start
    need(is_small(B, 2 * n) and is_small(C, 3) and is_small(x0, 3) and C * P * rest)
    u = ("beta^k" if discrete else "exp(beta*t)") if "parameter" in request else "step"
    return {"A": A, "B": B, "C": C, "x0": x0, "u": u}
