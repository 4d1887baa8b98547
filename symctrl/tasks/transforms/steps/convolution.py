"""The steps of a convolution, one pair of modes at a time."""

from __future__ import annotations

from symctrl.derivation.working import Node, formula, say, say_or_aside
from symctrl.exact.field import ONE, I
from symctrl.exact.signals import Mode, Signal, Time, convolve
from symctrl.tasks.common import free_letter

MOST_PAIRS_SHOWN = 8


def show_convolution(h: Signal, u: Signal, result: str, lag: int = 0) -> Signal:
    """Go on with the step that named h: the integral of h(t - tau) u(tau), or the sum of h(k - lag - m) u(m)."""
    discrete = u.discrete
    early = free_letter(["m", "l", "n"] if discrete else ["tau", "theta", "xi"], h, u)
    late, body = ("k - {lag} - " if discrete else "t - ") + early, "{first} {second}"
    operator = f"sum({early} = 0, k - {{lag}}, {body})" if discrete else f"int(0, t, {body} dd {early})"
    parts, lines = [Signal((), discrete, h.zero * u.zero)], []
    for a, c in h.modes.items():
        for b, d in u.modes.items():
            if weight := c * d:
                value = convolve(Signal([(a, ONE)], discrete), Signal([(b, ONE)], discrete)).delayed(lag)
                parts.append(value.map(weight.__mul__))
                first, second = _mode_at(a, formula(late, lag=lag), discrete), _mode_at(b, formula(early), discrete)
                lines.append(formula(operator + " = {value}", lag=lag, first=first, second=second, value=value))
    text = "Take each mode of $h$ with each term of $u$:"
    if lines:
        say_or_aside(len(lines) <= MOST_PAIRS_SHOWN, "Sums" if discrete else "Integrals", text, *lines)
    forced = Signal.sum(parts)
    whole = formula(operator, lag=lag, first=formula(f"h({late})", lag=lag), second=formula(f"u({early})"))
    chain = "{name}({t}) = {whole} = {forced}"
    say(
        "Weighted by their coefficients, the terms give",
        chain,
        name=result,
        t=Time(discrete).letter,
        whole=whole,
        forced=forced,
    )
    return forced


def _mode_at(mode: Mode, time: Node, discrete: bool) -> Node:
    """A mode as a function of something other than plain time."""
    since = formula("{time} - {T}", time=time, T=mode.delay)
    if mode.kind == "impulse" and discrete:
        return formula("KroneckerDelta({time}, {T})", time=time, T=mode.delay)
    if mode.kind == "impulse":
        return formula("DiracDelta({t}, {j})" if mode.power else "DiracDelta({t})", t=since, j=mode.power)
    wave = "{a}^{t}" if discrete else "e^({a} {t})"
    if mode.kind == "sum":
        wave = f"group(sum({{a}}, {{a}}^{{part}} {wave}))"
    elif mode.frequency and discrete:
        wave = ("Im" if mode.part else "Re") + "({pole}^{t})"
    elif mode.frequency:
        wave += (" sin" if mode.part else " cos") + "({b} {t})"
    values = {"a": mode.rate, "b": mode.frequency, "pole": mode.rate + I * mode.frequency, "part": mode.part}
    return formula("{t}^{j} " + wave + (" Heaviside({t})" if mode.delay else ""), t=since, j=mode.power, **values)
