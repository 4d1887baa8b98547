"""Values for a formula, in decimals where they are rounded or their fractions are long."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from symctrl.derivation import Answer
from symctrl.derivation.working import Node, Value, formula, items
from symctrl.exact.field import I, Scalar, conjugate, im, re, with_plus_sign
from symctrl.exact.linear import Matrix
from symctrl.exact.walk import nonrational_scalars
from symctrl.tasks.common.sizes import Limit, is_short

#: Longer fractions say less than their decimals.
PLAIN_FRACTIONS = Limit(digits=14)


def shown(value: Any, exact: bool = True, form: str = "") -> Node:
    """A value for a formula: in decimals if it is rounded or long. A 1x1 matrix loses its brackets."""
    if isinstance(value, Matrix) and value.shape == (1, 1):
        value = value[0, 0]
    if not exact or not is_short(value, limit=PLAIN_FRACTIONS):
        return items(_in_pairs(value)) if isinstance(value, list) else Value(value, "decimal")
    return Value(value, form or ("roots" if isinstance(value, list) else ""))


def _in_pairs(values: list[Scalar]) -> Iterator[Node]:
    """In decimals, with conjugates joined by a plus-minus sign."""
    rest = list(values)
    while rest:
        x = rest.pop(0)
        if x.is_constant and I.atom in x.atoms and conjugate(x) in rest:
            rest.remove(conjugate(x))
            yield formula("{a:decimal} +- {b:decimal} jj", a=re(x), b=with_plus_sign(im(x)))
        else:
            yield Value(x, "decimal")


def each_shown(exact: bool = True, /, **values: Any) -> dict[str, Node]:
    return {name: shown(value, exact) for name, value in values.items()}


def boxed_if_long(answer: Answer, symbols: Mapping[str, str]) -> list[Node] | None:
    """The box of these keys under their symbols, in decimals. None if their fractions are short enough to read."""
    if is_short([answer[key] for key in symbols], limit=PLAIN_FRACTIONS):
        return None
    return [formula(f"{symbol} = {{value}}", value=shown(answer[key])) for key, symbol in symbols.items()]


def has_symbols(*values: Any) -> bool:
    return any(x.parameters for x in nonrational_scalars(values))
