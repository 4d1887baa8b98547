"""Exercises on designs for a plant with one input and one output, each built backwards from its answer."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from symctrl.derivation.dice import Dice
from symctrl.derivation.recipe import Request, need
from symctrl.exact.linear import hstack, vstack
from symctrl.tasks.common.exercises import spectra
from symctrl.tasks.common.exercises.plants import (
    disguise,
    driven,
    keys_of,
    nonzeros,
    open_loop_pool,
    plant,
    small_vector,
    watched,
)
from symctrl.tasks.common.exercises.spectra import Eigenvalue, chain_form, eigenvalues


def _poles(dice: Dice, request: Request, count: int, fixed: Sequence[Eigenvalue] = ()) -> list[Eigenvalue]:
    """Stable poles with the features of the plant's eigenvalues, as far as they fit, and the modes that cannot move."""
    discrete, free = "discrete" in request, count - len(fixed)
    need(all(x.growth(discrete) < 0 for x in fixed))
    pair = "complex" in request and free >= 2
    kept = ["complex"] * pair + ["repeated", "defective"] * (free - 2 * pair >= 2)
    pool = spectra.SHRINKING if discrete else spectra.DECAYING
    moved = eigenvalues(dice, request.only(free, *kept), replace(pool, reals=pool.reals[: max(count, 4 - discrete)]))
    need(request.double or not set(fixed) & set(moved))
    return sorted([*moved, *fixed], key=lambda x: (x.order, -x.re))


def _listed(poles: Sequence[Eigenvalue]) -> str:
    def pair(x: Eigenvalue, sign: str) -> str:
        imaginary = f"{x.im.numerator}j/{x.im.denominator}".removeprefix("1").removesuffix("/1")
        return f"{x.re} {sign} {imaginary}" if x.re else f"{sign.strip('+')}{imaginary}"

    return ", ".join(f"{pair(x, '+')}, {pair(x, '-')}" if x.im else str(x.re) for x in poles)


def _assigned(dice: Dice, request: Request, spectrum: list[Eigenvalue], count: int) -> str:
    fixed = [spectrum[-1 if "uncontrollable" in request else 0]] if request.hidden else []
    poles = _poles(dice, request, count, fixed)
    need(sorted(poles) != sorted(spectrum))
    return _listed(poles)


def place(dice: Dice, request: Request) -> dict[str, Any]:
    model, spectrum = driven(dice, request)
    return keys_of(model, "AB") | {"poles": _assigned(dice, request, spectrum, request.size)}


def observer(dice: Dice, request: Request) -> dict[str, Any]:
    model, spectrum = watched(dice, request)
    return keys_of(model, "AC") | {"poles": _assigned(dice, request, spectrum, request.size)}


def reduced_observer(dice: Dice, request: Request) -> dict[str, Any]:
    model, spectrum = watched(dice, request)
    return keys_of(model, "ABC") | {"poles": _assigned(dice, request, spectrum, request.size - 1)}


def compensator(dice: Dice, request: Request) -> dict[str, Any]:
    """In continuous time the observer is the faster of the two."""
    model, spectrum = plant(dice, request, open_loop_pool(request), zeros=False)
    poles, faster = _poles(dice, request, request.size), _poles(dice, request, request.size)
    if "discrete" not in request:
        faster = [Eigenvalue(x.re - 1, x.im) for x in faster]
        need(faster[0].re < poles[0].re)
    need(sorted(spectrum) not in (sorted(poles), sorted(faster)))
    return keys_of(model, "ABC") | {"poles": _listed(poles), "observer_poles": _listed(faster)}


def output_observer(dice: Dice, request: Request) -> dict[str, Any]:
    """In the coordinates T x and C x, the first rows of A are the answer, [F, L]."""
    n = request.size
    F = chain_form(eigenvalues(dice, replace(request, size=n - 1), spectra.DECAYING))
    A, P = disguise(dice, vstack(hstack(F, small_vector(dice, n - 1)), small_vector(dice, n).T))
    rows = P.inv()
    need(nonzeros(rows[:-1, :]) >= n)
    return {"A": A, "B": small_vector(dice, n), "C": rows[n - 1, :], "T": rows[:-1, :]}


def room_to_place(request: Request) -> tuple[int, str]:
    """The order that a design needs beyond its features, and what fills it."""
    if request.hidden and request.double and "unstable" in request:
        return 3, "a double eigenvalue that grows beside a hidden one that does not"
    return 0, ""


def room_to_reduce(request: Request) -> tuple[int, str]:
    return (3, "the output, the hidden mode and a pole to place") if request.hidden else (0, "")
