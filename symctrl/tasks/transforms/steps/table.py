"""The steps that transform a signal term by term, from the table and its rules, in continuous or discrete time."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate

from symctrl.derivation import Answer, Check, Given, InputError, claim
from symctrl.derivation.working import Node, formula, say, step, total
from symctrl.exact.field import ONE, ZERO, Scalar, current, exp, factor, is_rational_in, lowest_terms, s, z
from symctrl.exact.signals import Coefficient, Mode, Signal, Time, by_delay, mode_transform
from symctrl.notation.write.plain import text
from symctrl.tasks.common import entries, free_letter
from symctrl.tasks.transforms.steps.inversion import at_infinity

MOST_POLES_COMBINED = 3
_RULES = {
    "power": ("A factor $t$ becomes $-dd/(dd s)$:", "A factor $k$ becomes $-z dd/(dd z)$:"),
    "rate": ("A factor $e^({a} t)$ replaces $s$ by $s - {a}$:", "A factor ${a}^k$ replaces $z$ by $z/{a}$:"),
    "delay": ("A delay by ${T}$ multiplies by $e^(-{T} s)$:", "A delay by ${m}$ multiplies by $z^(-{m})$:"),
}


def by_table(f: Signal, name: str = "f", result: str = "F") -> Coefficient:
    """The steps of the transform, for a signal and a transform that the page calls `name` and `result`."""
    time, terms = Time(f.discrete), _delayed_sequences(f) if f.discrete else f.modes
    for mode in terms:
        if -1 in (signs := current().region.signs(mode.delay)):
            advice = f"; assume {text(mode.delay)} >= 0" if len(signs) > 1 else ""
            raise InputError(f"{name} has the delay {text(mode.delay)}, which must not be negative{advice}")
    F = sum((c * _image(mode, f.discrete) for mode, c in terms.items()), f.zero)
    words = {"f": name, "F": result, "t": time.letter, "x": time.variable, "value": F}
    if not terms:
        step("Transform", "Since ${f} = 0$, also ${F}({x}) = 0$.", **words)
        return F
    stages = {stage: rule for mode in terms for stage, rule in _stages(mode, f.discrete)}
    if len(terms) > 1 or any(mode.delay for mode in terms):
        lead = "Write ${f}$ as a sum of simple terms"
        if any(mode.frequency for mode in terms):
            lead += ", with no product or phase left in its sines and cosines"
        if any(mode.delay and mode.kind != "impulse" for mode in terms):
            lead += ". A term that starts late is written in the time since its start"
        parts = total(formula("{c} {g}", c=c, g=_term(mode, f.discrete)) for mode, c in terms.items())
        step("Terms", lead + ":", "{f}({t}) = {parts}", parts=parts, **words)
    step("Table", "The table gives", *(_pair(stage, f.discrete) for stage, rule in stages.items() if not rule))
    letters = {
        "a": free_letter(["a", "p", "q"], f),
        "T": free_letter(["T", "tau", "theta"], f),
        "m": free_letter(["m", "d", "l"], f),
    }
    for rule, meanings in _RULES.items():
        if lines := [_pair(stage, f.discrete) for stage, used in stages.items() if used == rule]:
            say(meanings[f.discrete], *lines, **letters)
    parts = total(formula("{c} {G}", c=c, G=_entry(mode, f.discrete)) for mode, c in terms.items())
    words["value"] = _apart(F, time.variable) or F
    title, lead = ("Result", "So") if list(terms.values()) == [ONE] else ("Sum", "The transform is linear, so")
    step(title, lead, "{F}({x}) = {parts} = {value}", parts=parts, **words)
    return F


def boxed(given: Given, answer: Answer) -> list[Node] | None:
    F = answer["F"]
    x = z if any(entry.depends_on(z) for entry in entries(F)) else s
    return [formula("F({x}) = {terms}", x=x, terms=terms)] if (terms := _apart(F, x)) else None


def _apart(F: Coefficient, x: Scalar) -> Node | None:
    """One fraction for each factor of the denominator, where a common denominator would hide the table's entries."""
    if not isinstance(F, Scalar) or F.denominator.degree(x.atom) <= MOST_POLES_COMBINED:
        return None
    terms, front = [], z if x == z else ONE
    groups = {ZERO: F / z} if x == z else by_delay(F) or {}
    for delay, G in sorted(groups.items(), key=lambda group: bool(group[0])):
        top, bottom = lowest_terms(G, x)
        if x == z and not bottom[0]:
            return None
        powers = [f**m for f, m in factor(bottom)]
        tops = (top * (bottom // q).inverse_modulo(q) % q for q in powers)
        parts = [(top // bottom).value, *(p.value / q.value for p, q in zip(tops, powers, strict=True))]
        terms.append(formula("{G} e^(-{T} s)", G=total(part * front for part in parts), T=delay))
    return total(terms)


def _stages(mode: Mode, discrete: bool) -> Iterator[tuple[Mode, str]]:
    """The modes from a table entry up to this one, each with the field that a rule has just changed."""
    stage = mode._replace(delay=ZERO)
    if mode.kind != "impulse":
        plain = mode.kind == "wave" and not (discrete and mode.frequency)
        stage = stage._replace(power=0, rate=ONE * int(discrete) if plain else mode.rate)
    yield stage, ""
    for field in _RULES:
        if getattr(stage, field) != getattr(mode, field):
            stage = stage._replace(**{field: getattr(mode, field)})
            yield stage, field


def _delay(mode: Mode, discrete: bool) -> Scalar:
    return z ** -int(mode.delay) if discrete else exp(-mode.delay * s)


def _image(mode: Mode, discrete: bool) -> Scalar:
    return mode_transform(mode._replace(delay=ZERO), discrete) * _delay(mode, discrete)


def _term(mode: Mode, discrete: bool) -> Signal:
    return Signal([(mode, ONE)], discrete)


def _entry(mode: Mode, discrete: bool) -> Node:
    """The transform of a mode as a table prints it, with the square completed."""
    if discrete or mode.power or not mode.frequency:
        return formula("{G}", G=_image(mode, discrete))
    entry = ("{w}" if mode.part else "(s - {a})") + "/((s - {a})^2 + {square}) e^(-{T} s)"
    return formula(entry, a=mode.rate, w=mode.frequency, square=mode.frequency**2, T=mode.delay)


def _pair(mode: Mode, discrete: bool) -> Node:
    return formula("{g} -> {G}", g=_term(mode, discrete), G=_entry(mode, discrete))


def _delayed_sequences(f: Signal) -> dict[Mode, Coefficient]:
    """The modes of a sequence, with delays in place of the pulses that only serve to cancel its first samples."""
    pulses, terms = f.impulses(), dict[Mode, Coefficient]()
    for family in dict.fromkeys(mode[:3] for mode in f.modes if mode.kind != "impulse"):
        g = Signal(((mode, c) for mode, c in f.modes.items() if mode[:3] == family), True, f.zero)
        early = [
            Mode("impulse", delay=ONE * j) for j in range(1 + max((int(m.delay) for m in pulses.modes), default=-1))
        ]
        samples = [g.at(j) for j in range(len(early))]
        saved = [
            (mode in pulses.modes) - bool(pulses.modes.get(mode, f.zero) + c)
            for mode, c in zip(early, samples, strict=True)
        ]
        gains = [0, *accumulate(saved)]
        start = gains.index(max(gains))
        pulses += Signal(zip(early[:start], samples, strict=False), True, f.zero)
        terms |= {mode._replace(delay=ONE * start): c for mode, c in g.advanced(start).modes.items()}
    return terms | pulses.modes


def check_transform(given: Given, F: Coefficient) -> Check:
    """The claim that F is the transform of f, by its series in 1/s or 1/z, which needs no roots and so splits no case.

    Two rational functions agree once as many terms of their series do as their degrees add up to.
    """
    f, x = given.f, Time(given.f.discrete).variable
    holds = getattr(F, "shape", None) == f.shape
    if holds:
        rows = range(f.shape[0]) if f.shape else ()
        signals = [f[i, j] for i in rows for j in range(F.width)] or [f]
        holds = all(map(_series_agree, entries(F), signals))
    words = "Inverted term by term as a series in $1/{x}$, $F$ gives $f$ back."
    return claim(holds, words, "the inverse transform of your $F$ is not $f$", x=x)


def _series_agree(F: Scalar, f: Signal) -> bool:
    if f.discrete:
        if not is_rational_in(F, z) or F.degree(z.atom) > F.denominator.degree(z.atom):
            return False
        samples = at_infinity(F, z, F.denominator.degree(z.atom) + _order(f) + 1)
        return all(f.at(j) == c for j, c in enumerate(samples))
    groups = by_delay(F)
    if groups is None:
        return False
    for T in {*groups, *(mode.delay for mode in f.modes)}:
        g = Signal((mode._replace(delay=ZERO), c) for mode, c in f.modes.items() if mode.delay == T)
        G = groups.get(T, ZERO)
        top, bottom = lowest_terms(G)
        if Signal((Mode("impulse", power=j), c) for j, c in enumerate((top // bottom).coefficients)) != g.impulses():
            return False
        g -= g.impulses()
        for c in at_infinity(G, s, bottom.degree + _order(g) + 1)[1:]:
            if g.at(0) != c:
                return False
            g = g.derivative()
    return True


def _order(f: Signal) -> int:
    """At least the degree of the denominator of the transform."""
    orders: dict[object, int] = {}
    for mode in f.modes:
        degree = len(mode.rate.atom.relation) - 1 if mode.kind == "sum" else 2 if mode.frequency else 1
        size = int(mode.delay) + 1 if mode.kind == "impulse" else degree * (mode.power + 1)
        orders[mode[:3]] = max(size, orders.get(mode[:3], 0))
    return sum(orders.values())
