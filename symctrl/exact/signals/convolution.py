"""Convolutions, integrals and sums of signals, term by term in closed form."""

from __future__ import annotations

from collections.abc import Iterator
from math import comb, perm

from symctrl.errors import Unsupported
from symctrl.exact.field.decide import is_zero, split_on_zero
from symctrl.exact.field.poly import Poly
from symctrl.exact.field.scalar import ZERO, Scalar
from symctrl.exact.signals.signal import Mode, Signal, Term


def convolve(f: Signal, g: Signal) -> Signal:
    """The integral of f(t - tau) g(tau) from 0 to t, or the sum of f(k - j) g(j) over j <= k. Resonance splits.

    >>> from symctrl.exact.field import ONE, parameter
    >>> from symctrl.exact.signals import Signal, convolve
    >>> from symctrl.exact.cases.conditions import describe
    >>> from symctrl.exact.cases.region import Region
    >>> from symctrl.exact.field.decide import Inquiry, asking
    >>> from symctrl.notation.write.plain import text
    >>> with asking(Inquiry(Region())) as inquiry:
    ...     text(convolve(Signal.exponential(parameter("a")), Signal.exponential(ONE)))
    '(-exp(t) + exp(a*t))/(a - 1)'
    >>> [text(describe([side])) for side in inquiry.sides]
    ['Eq(a, 1)']
    >>> text(convolve(Signal.exponential(ONE), Signal.exponential(ONE)))
    't*exp(t)'
    """
    total = f.like((x for a in f.terms() for b in g.terms() for x in _pair(a, b, f.discrete)), f.zero * g.zero)
    for mode, c in f.impulses().modes.items():
        total += c * _after_impulse(g, mode)
    for mode, c in g.impulses().modes.items():
        total += _after_impulse(f - f.impulses(), mode) * c
    return total


def integral(f: Signal) -> Signal:
    """The integral from 0 to t, or the sum over j <= k."""
    return convolve(Signal.constant(1, f.discrete), f)


def _after_impulse(f: Signal, impulse: Mode) -> Signal:
    for _ in range(impulse.power):
        f = f.derivative() + Signal.impulse(f.at(0))
    return f.delayed(impulse.delay)


def _pair(a: Term, b: Term, discrete: bool) -> Iterator[Term]:
    """Expand (t - tau)^p binomially, and take the primitive of each tau^m times the quotient of the exponentials."""
    if a.over and b.over:
        raise Unsupported("two signals with modes that have no closed form cannot be convolved exactly")
    base = Term(a.coefficient * b.coefficient, a.pole, 0, a.delay + b.delay, a.over or b.over)
    if discrete:
        split_on_zero(a.pole)
        split_on_zero(b.pole)
    for i in range(a.power + 1):
        weight, m = comb(a.power, i) * (-1) ** i, i + b.power
        Q, constant = _partial_sum(m, b.pole / a.pole) if discrete else _primitive(m, b.pole - a.pole)
        for j, q in enumerate(Q.coefficients):
            yield base._replace(coefficient=base.coefficient * (q * weight), pole=b.pole, power=a.power - i + j)
        yield base._replace(coefficient=base.coefficient * (constant * weight), power=a.power - i)


def _primitive(m: int, rate: Scalar) -> tuple[Poly, Scalar]:
    """Q and c such that the integral of tau^m e^(rate tau) from 0 to t is Q(t) e^(rate t) + c."""
    if is_zero(rate):
        return Poly([*[0] * (m + 1), 1]) / (m + 1), ZERO
    Q = Poly((-1) ** (m - j) * perm(m, m - j) / rate ** (m - j + 1) for j in range(m + 1))
    return Q, -Q[0]


def _partial_sum(m: int, ratio: Scalar) -> tuple[Poly, Scalar]:
    """Q and c such that the sum of j^m ratio^j over j <= k is Q(k) ratio^k + c."""
    rise = int(is_zero(ratio - 1))
    Q, rest = Poly([]), Poly([*[0] * m, 1])
    while rest:
        trial = Poly([*[0] * (rest.degree + rise), 1])
        difference = trial - trial(Poly([-1, 1])) / ratio
        weight = rest.lead / difference.lead
        Q, rest = Q + trial * weight, rest - difference * weight
    return Q, -Q(-1) / ratio
