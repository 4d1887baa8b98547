"""Exercises on a plant with one input and one output, each built backwards from its answer."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import factorial
from typing import Any

from symctrl.classroom.generation import spectra
from symctrl.classroom.generation.dice import Dice
from symctrl.classroom.generation.features import Request
from symctrl.classroom.generation.plants import SMALL, Plant, disguise, filled, is_small, plant, structured
from symctrl.classroom.generation.spectra import Eigenvalue, Pool, chain_form, eigenvalues, need
from symctrl.exact import Matrix, column, eye, hstack, krylov, row, vstack, zeros


def _open_loop(request: Request) -> Pool:
    return spectra.SAMPLED if "discrete" in request else spectra.ANY


def _driven(dice: Dice, request: Request) -> Plant:
    return plant(dice, request, _open_loop(request))


def _watched(dice: Dice, request: Request) -> Plant:
    return _driven(dice, request.dual()).dual()


def _vector(dice: Dice, n: int) -> Matrix:
    v = column(dice.picks(SMALL, n))
    need(v)
    return v


def system(dice: Dice, request: Request) -> dict[str, Any]:
    found = _driven(dice, request)
    return {"A": found.A, "B": found.B, "C": found.C}


def controllability(dice: Dice, request: Request) -> dict[str, Any]:
    found = _driven(dice, request)
    return {"A": found.A, "B": found.B}


def observability(dice: Dice, request: Request) -> dict[str, Any]:
    found = _watched(dice, request)
    return {"A": found.A, "C": found.C}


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


# ---- feedback and observers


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


def _assigned(dice: Dice, request: Request, found: Plant, count: int) -> str:
    fixed = [found.spectrum[-1 if "uncontrollable" in request else 0]] if request.hidden else []
    poles = _poles(dice, request, count, fixed)
    need(sorted(poles) != sorted(found.spectrum))
    return _listed(poles)


def place(dice: Dice, request: Request) -> dict[str, Any]:
    found = _driven(dice, request)
    return {"A": found.A, "B": found.B, "poles": _assigned(dice, request, found, request.size)}


def observer(dice: Dice, request: Request) -> dict[str, Any]:
    found = _watched(dice, request)
    return {"A": found.A, "C": found.C, "poles": _assigned(dice, request, found, request.size)}


def reduced_observer(dice: Dice, request: Request) -> dict[str, Any]:
    found = _watched(dice, request)
    return {"A": found.A, "B": found.B, "C": found.C, "poles": _assigned(dice, request, found, request.size - 1)}


def compensator(dice: Dice, request: Request) -> dict[str, Any]:
    """In continuous time the observer is the faster of the two."""
    found = plant(dice, request, _open_loop(request), zeros=False)
    poles, faster = _poles(dice, request, request.size), _poles(dice, request, request.size)
    if "discrete" not in request:
        faster = [Eigenvalue(x.re - 1, x.im) for x in faster]
        need(faster[0].re < poles[0].re)
    need(sorted(found.spectrum) not in (sorted(poles), sorted(faster)))
    return {"A": found.A, "B": found.B, "C": found.C, "poles": _listed(poles), "observer_poles": _listed(faster)}


def output_observer(dice: Dice, request: Request) -> dict[str, Any]:
    """In the coordinates T x and C x, the first rows of A are the answer, [F, L]."""
    n = request.size
    F = chain_form(eigenvalues(dice, replace(request, size=n - 1), spectra.DECAYING))
    A, P = disguise(dice, vstack(hstack(F, _vector(dice, n - 1)), _vector(dice, n).T))
    rows = P.inv()
    need(filled(rows[:-1, :]) >= n)
    return {"A": A, "B": _vector(dice, n), "C": rows[n - 1, :], "T": rows[:-1, :]}


# ---- steering


def steer(dice: Dice, request: Request) -> dict[str, Any]:
    """The input is chosen among those of least energy, and the target is where it leads."""
    n, x0 = request.size, _vector(dice, request.size)
    reached = n - request.hidden
    if "discrete" in request:
        found, t_final = plant(dice, request, replace(spectra.SAMPLED, reals=(1, -1, 0, 2))), reached + 1
        A, B, stack = found.A, found.B, krylov(found.A, found.B, t_final)
        u = stack.T * _vector(dice, n)
        drift, pushed = A**t_final * x0, stack * u
        need(filled(u) > 1 and is_small(u, 9))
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
