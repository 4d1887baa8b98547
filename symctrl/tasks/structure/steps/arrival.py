"""The earliest time at which a target can be reached: when the part of the state that no input moves gets there.

That part obeys z' = A2 z, so each of its modes must arrive by itself. A mode that grows or decays fixes the time by a
logarithm, a Jordan chain by a linear equation, and an undamped oscillation by an angle.
"""

from __future__ import annotations

from math import lcm

from symctrl.derivation import Unsupported
from symctrl.derivation.working import say, step
from symctrl.exact.cases import POSITIVE
from symctrl.exact.field import (
    ONE,
    PI,
    ZERO,
    Scalar,
    absolute,
    all_zero,
    argument,
    conjugate,
    im,
    is_zero,
    log,
    re,
    sign,
    split_on_zero,
)
from symctrl.exact.linear import Matrix
from symctrl.exact.signals import Signal, Term, transition
from symctrl.exact.systems import restricted
from symctrl.exact.walk import nonrational_scalars
from symctrl.tasks.common.assumptions import note_implied

MOST_TURNS = 60


def earliest_time(A: Matrix, rows: Matrix, x0: Matrix, xf: Matrix) -> Scalar | None:
    """The least T > 0 with rows (xf - e^(AT) x0) = 0, or 1 if every T serves."""
    if not rows.height:
        step("Time", "Every time serves; take $t_f = 1$.")
        return ONE
    E = transition(restricted(A.T, rows.T).T)
    start, goal = rows * x0, rows * xf
    free = E * start
    text = (
        "No input changes $Q x$, where the rows of $Q = {Q:entries}$ annihilate $cal(R)$. So it must arrive by itself:"
    )
    step("Time", text, "Q e^(A t) x_0 = {free} = Q x_f = {goal}", Q=rows, free=free, goal=goal)
    if all_zero(free.derivative().at(0).entries):
        if all_zero((start - goal).entries):
            say("This holds at every time; take $t_f = 1$.")
            return ONE
        say("The left side is constant, so this holds at no time.")
        return None
    candidates = _candidates(free, E * goal)
    time = next((T for T in candidates if all_zero((free.at(T) - goal).entries)), None)
    if time is None:
        if len(candidates) == MOST_TURNS:
            raise Unsupported(
                f"no time was found within {MOST_TURNS} turns of the uncontrollable modes, so give t_final"
            )
        tried = "At no such time do all the modes arrive together." if candidates else ""
        say(f"{tried} So no time serves.".strip())
        return None
    say("The earliest time at which all of $Q x$ arrives is $t_f = {time}$.", time=time)
    note_implied(time, POSITIVE)
    return time


def _coefficient(f: Signal, pole: Scalar, power: int, i: int) -> Scalar:
    return sum((x.coefficient[i, 0] for x in f.terms() if x.pole == pole and x.power == power), ZERO)


def _candidates(free: Signal, goal: Signal) -> list[Scalar]:
    """Positive times, rising, among which are all T with free(t + T) = goal(t)."""
    terms = sorted((x for x in free.terms() if x.over is None), key=lambda x: (-x.power, not re(x.pole)))
    if any(mode.kind == "sum" for mode in free.modes):
        if not all(atom.relation for x in nonrational_scalars([free, goal]) for atom in x.atoms):
            raise Unsupported("the time depends on modes that have no closed form, so give t_final")
        say(
            "Three or more conjugate modes would have to change by algebraic factors, "
            "which the Gelfond–Schneider theorem forbids."
        )
        return []
    term = next(x for x in terms if x.power or not is_zero(x.pole))
    split_on_zero(*term.coefficient.entries)
    i = next(i for i, c in enumerate(term.coefficient.entries) if not is_zero(c))
    before, after = _coefficient(free, term.pole, term.power, i), _coefficient(goal, term.pole, term.power, i)
    if is_zero(after):
        say("The mode {x} would have to vanish, which takes for ever.", x=term.pole)
        return []
    if term.power:
        lower = (_coefficient(f, term.pole, term.power - 1, i) / c for f, c in ((goal, after), (free, before)))
        time = (next(lower) - next(lower)) / term.power
        say(
            "The ratio of two terms of the mode {x} grows linearly, and is right only at $t = {time}$.",
            x=term.pole,
            time=time,
        )
        return [time] if is_zero(im(time)) and sign(re(time)) > 0 else []
    if not is_zero(re(term.pole)):
        return _by_logarithm(term, after / before)
    return _by_angle(free, term, after / before)


def _by_logarithm(term: Term, ratio: Scalar) -> list[Scalar]:
    rate = re(term.pole)
    size = absolute(ratio) if im(term.pole) else ratio
    say("The mode {x} needs $e^({rate} t) = {size}$.", x=term.pole, rate=rate, size=size)
    if sign(size) <= 0 or sign(size - 1) != sign(rate):
        say("No $t > 0$ gives that.")
        return []
    return [log(size) / rate]


def _by_angle(free: Signal, term: Term, ratio: Scalar) -> list[Scalar]:
    side = sign(im(term.pole))
    omega, ratio = im(term.pole) * side, ratio if side > 0 else conjugate(ratio)
    say("The undamped mode needs $e^(jj {omega} t) = {ratio}$.", omega=omega, ratio=ratio)
    if not is_zero(ratio * conjugate(ratio) - 1):
        say("That is not of size 1.")
        return []
    angle = argument(ratio)
    angle += 0 if sign(im(ratio)) > 0 or (not im(ratio) and sign(re(ratio)) < 0) else 2 * PI
    say(
        "That holds at $t = {first}$, and again after each period {period}.", first=angle / omega, period=2 * PI / omega
    )
    ratios = [mode.frequency / omega for mode in free.modes]
    turns = lcm(*(x.rational.denominator for x in ratios)) if all(x.is_rational for x in ratios) else MOST_TURNS
    return [(angle + 2 * PI * j) / omega for j in range(min(turns, MOST_TURNS))]
