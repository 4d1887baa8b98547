"""The successive derivatives of a signal, and how a page writes them or its shifts."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from symctrl.derivation.working import Node, formula, total
from symctrl.exact.field import Scalar, derivative
from symctrl.exact.linear import Matrix
from symctrl.exact.signals import Signal, Time, t
from symctrl.tasks.common import derivative_of


def rate(f: Any) -> Any:
    """The derivative of a signal, or of a scalar or matrix in t."""
    if isinstance(f, Signal):
        return f.derivative()
    return f.map(rate) if isinstance(f, Matrix) else derivative(f, t)


def derivatives(f: Any, order: int) -> list[Any]:
    """f, f', ..., up to the derivative of this order."""
    found = [f]
    for _ in range(order):
        found.append(rate(found[-1]))
    return found


def moved(name: str, j: int, time: Time) -> Node:
    """The symbol of the j-th derivative or shift of a signal."""
    return formula(f"{name}(k + {{j}})", j=j) if time.discrete else formula(derivative_of(name, j))


def moved_sum(weights: Sequence[Matrix | Scalar], name: str, time: Time) -> Node:
    """One side of a differential or difference equation: weight j times `moved(name, j)`, the highest first."""
    terms = [formula("{c} {v}", c=c, v=moved(name, j, time)) for j, c in enumerate(weights) if c]
    return total(terms[::-1] or [0])
