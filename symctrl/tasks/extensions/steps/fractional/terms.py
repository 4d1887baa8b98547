"""Fractional integrals and derivatives of sums of c t^p e^(a t), term by term. A negative order differentiates."""

from __future__ import annotations

from fractions import Fraction
from itertools import count
from math import factorial
from typing import Any

from symctrl.derivation import Unsupported
from symctrl.exact.field import (
    HALF,
    ONE,
    ZERO,
    Scalar,
    exp,
    im,
    known_signs,
    looks_negative,
    numeric,
    re,
    sign,
    sqrt,
    variable,
)
from symctrl.exact.field.powers import Terms, collected, real_power, sum_of
from symctrl.exact.field.special import erf, gamma, hyper, is_gamma_pole
from symctrl.exact.rounded import DIGITS
from symctrl.exact.signals import Signal, integral

t = variable("t")


def signal_terms(f: Signal) -> Terms:
    if f.impulses() or any(term.delay or term.over for term in f.terms()):
        raise Unsupported("f must be a sum of powers of t times exponentials and sinusoids, without impulses or delays")
    return collected(((ONE * term.power, term.pole), term.coefficient) for term in f.terms())


def real_groups(terms: Terms) -> list[Terms]:
    """Each real term, and each pair of conjugate ones."""
    groups: dict[tuple[Scalar, Scalar], Terms] = {}
    for (p, a), c in terms.items():
        key = p, (a if not looks_negative(im(a)) else 2 * re(a) - a)
        groups.setdefault(key, {})[p, a] = c
    return list(groups.values())


def differentiated(terms: Terms, times: int) -> Terms:
    for _ in range(times):
        terms = collected(x for (p, a), c in terms.items() for x in (((p - 1, a), c * p), ((p, a), c * a)))
    return terms


def series(terms: Terms, below: Scalar | int) -> dict[Scalar, Scalar]:
    """The coefficients of the powers of t up to `below`. A symbolic exponent gives only its first term."""
    found = []
    for (p, a), c in terms.items():
        for k in count() if p.is_constant and a else range(1):
            if sign(p + k - below) > 0:
                break
            found.append(((p + k, ZERO), c * a**k / factorial(k) if k else c))
    return {p: c for (p, _), c in collected(found).items()}


def power_rule(p: Scalar, order: Scalar) -> Scalar:
    """The factor by which t^p becomes t^(p + order)."""
    if is_gamma_pole(p + 1):
        raise Unsupported("the poles of f at t = 0 cancel, and its fractional integral has no closed form here")
    if order.is_integer:
        n, ratio = int(order), ONE
        for j in range(1, abs(n) + 1):
            ratio *= 1 / (p + j) if n > 0 else p + 1 - j
        return ratio
    return ZERO if is_gamma_pole(p + order + 1) else gamma(p + 1) / gamma(p + order + 1)


def integrated(group: Terms, order: Scalar) -> Scalar:
    """The integral of one of `real_groups`."""
    (p, a), c = next(iter(group.items()))
    if not a:
        return c * power_rule(p, order) * real_power(t, p + order)
    if order.is_integer and int(order) <= 0:
        return sum_of(differentiated(group, -int(order)), t)
    if order.is_integer and p.is_integer and int(p) >= 0:
        f = Signal.sum(Signal.exponential(a, c, int(p)) for (p, a), c in group.items())
        for _ in range(int(order)):
            f = integral(f)
        return sum_of(signal_terms(f), t)
    if len(group) == 2 and not re(a):
        w = im(a)
        return 2 * re(c) * _summed(p, order, w, 0, wave=True) - 2 * im(c) * _summed(p, order, w, 1, wave=True)
    if len(group) == 1 and not p and (order + HALF).is_integer and known_signs(a) == {1}:
        return c * _by_erf(a, order)
    return sum((c * _summed(p, order, a, 0, wave=False) for (p, a), c in group.items()), ZERO)


def _by_erf(a: Scalar, order: Scalar) -> Scalar:
    """The integrals E of e^(a t) obey E(q) = t^q/Gamma(q + 1) + a E(q + 1)."""
    if order == HALF:
        return exp(a * t) * erf(sqrt(a * t)) / sqrt(a)
    if order.rational < 0:
        return real_power(t, order) / gamma(order + 1) + a * _by_erf(a, order + 1)
    return (_by_erf(a, order - 1) - real_power(t, order - 1) / gamma(order)) / a


def _summed(p: Scalar, order: Scalar, a: Scalar, k: int, wave: bool) -> Scalar:
    """For t^p e^(a t), or if `wave` for t^p cos(a t) from k = 0 and t^p sin(a t) from k = 1."""
    h = 2 if wave else 1
    while is_gamma_pole(p + k + order + 1):
        k += h
    first: Scalar = (
        a**k / factorial(k) * (-1) ** (k // 2 * wave) * power_rule(p + k, order) * real_power(t, p + k + order)
    )
    upper = [*((p + k + 1 + i) / h for i in range(h)), ONE]
    lower = [(x + k + 1 + i) / h for x in (ZERO, p + order) for i in range(h)]
    return first * hyper(upper, lower, -((a * t / 2) ** 2) if wave else a * t)


def agrees_with_transform(y: Scalar, terms: Terms, order: Scalar, initial: dict[Scalar, Scalar]) -> bool:
    """Whether y is the inverse transform of s^-order (F(s) - the transform of `initial`), by Talbot's contour."""
    values = [y, order, *(x for key, c in terms.items() for x in (*key, c))]
    point = {leaf: x for value in values for leaf, x in numeric.sample_point(value).items()}
    mp = numeric.context(4 * DIGITS).clone()

    def number(x: Scalar) -> Any:
        return mp.convert(numeric.approximate(x, 3 * DIGITS, point))

    every = [*terms.items(), *(((p, ZERO), -c) for p, c in initial.items())]
    parts = [(number(c) * mp.gamma(number(p) + 1), number(p) + 1, number(a)) for (p, a), c in every]
    point[t.atom] = Fraction(7, 10) / int(1 + max((abs(a) for *_, a in parts), default=0))
    q, time = number(order), number(t)
    size = mp.fsum(abs(c) * time ** (e + q - 1) * abs(mp.rgamma(e + q)) for c, e, _ in parts)
    steps = 4 * DIGITS + 4 * int(max((abs(e + q) for _, e, _ in parts), default=0))
    wanted = mp.invertlaplace(
        lambda x: mp.fsum(c * (x - a) ** -e for c, e, a in parts) * x**-q, time, method="talbot", degree=steps
    )
    return bool(abs(number(y) - wanted) <= (abs(wanted) + size or 1) * mp.mpf(10) ** -DIGITS + (not y) * 1e-40)
