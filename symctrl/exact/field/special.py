"""The Gamma, error and hypergeometric functions, as atoms that bear mpmath's names."""

from __future__ import annotations

from collections.abc import Sequence
from math import floor, prod

from symctrl.errors import Unsupported
from symctrl.exact.field.functions import HALF, PI, call_atom, exp, sqrt
from symctrl.exact.field.scalar import ONE, ZERO, Scalar

MOST_SHIFT = 1000
#: The hypergeometric functions that occur, each with the number of its upper parameters and of all its arguments.
HYPERGEOMETRIC = {f"hyp{p}f{q}": (p, p + q + 1) for p, q in ((0, 1), (1, 1), (1, 2), (2, 3))}


def is_gamma_pole(x: Scalar) -> bool:
    return x.is_integer and int(x) <= 0


def gamma(x: Scalar) -> Scalar:
    """A rational argument is brought between 0 and 1, so that equal values look alike. A pole divides by zero.

    >>> from symctrl.exact.field import ONE, scalar
    >>> from symctrl.exact.field.special import gamma
    >>> from symctrl.notation.write.plain import text
    >>> text([gamma(scalar(5)), gamma(ONE * 5 / 2), gamma(ONE * 4 / 3)])
    '24, 3*sqrt(pi)/4, gamma(1/3)/3'
    """
    if not x.is_rational:
        return call_atom("gamma", x)
    shift = -floor(-x.rational) - 1
    if abs(shift) > MOST_SHIFT:
        raise Unsupported(f"the argument of a Gamma function is past the limit of {MOST_SHIFT}")
    base = x - shift
    value = ONE if base == 1 else sqrt(PI) if base == HALF else call_atom("gamma", base)
    return value * prod((base + j for j in range(shift)), start=ONE) / prod((x + j for j in range(-shift)), start=ONE)


def erf(x: Scalar) -> Scalar:
    return call_atom("erf", x) if x else ZERO


def hyper(upper: Sequence[Scalar], lower: Sequence[Scalar], x: Scalar) -> Scalar:
    """The atom `hyp1f2(a, b1, b2, x)` and its like, without the parameters that cancel."""
    top, bottom = [], list(lower)
    for a in upper:
        if a in bottom:
            bottom.remove(a)
        else:
            top.append(a)
    if not top and not bottom:
        return exp(x)
    return call_atom(f"hyp{len(top)}f{len(bottom)}", *top, *bottom, x) if x else ONE


def special(name: str, args: Sequence[Scalar]) -> Scalar:
    """Any of these functions by the name of its atom."""
    if name in HYPERGEOMETRIC:
        count = HYPERGEOMETRIC[name][0]
        return hyper(args[:count], args[count:-1], args[-1])
    return {"gamma": gamma, "erf": erf}[name](*args)
