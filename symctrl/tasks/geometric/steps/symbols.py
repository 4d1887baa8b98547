"""The names of the subspaces and of the pencil, and the way that this topic writes long values."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import log10
from typing import Any

from symctrl.derivation import Given
from symctrl.derivation.working import Node, Value, formula, ruled
from symctrl.exact.linear import Matrix
from symctrl.exact.systems.orbits import Orbit, has_named_roots
from symctrl.exact.walk import nonrational_scalars
from symctrl.tasks.common import Limit, is_short

V_STAR, R_STAR, S_STAR, V_GOOD = "star(cal(V))", "star(cal(R))", "star(cal(S))", "star(cal(V)_g)"
#: The same for the plant without output i, and the span of the good eigenvectors that show in that output alone.
R_STAR_I, V_GOOD_I, L_I = "star(cal(R)_{i})", "star(cal(V)_(g, {i}))", "cal(L)_{i}"
#: Nobody would copy out a polynomial in named roots with more terms, or with a coefficient of five digits.
IN_NAMED_ROOTS = Limit(terms=3, digits=log10(9999.5))


def _stays_exact(value: Any) -> bool:
    return not has_named_roots(value) or is_short(*nonrational_scalars(value), limit=IN_NAMED_ROOTS)


def readable(value: Any) -> Node:
    """The value, in decimals if it holds long polynomials in named roots."""
    return Value(value, "" if _stays_exact(value) else "decimal")


def readably_ruled(M: Matrix, row_rules: Sequence[int] = (), column_rules: Sequence[int] = ()) -> Node:
    return ruled(M, row_rules, column_rules) if _stays_exact(M) else readable(M)


def stacked(M: Matrix, n: int) -> Node:
    """Vectors [v; w], with a rule between the state and the input."""
    return readably_ruled(M, [n])


def indexed(symbol: str) -> Callable[[Given], str]:
    """The symbol of an answer key, with the number of the problem's output for its index."""
    return lambda given: symbol.format(i=given.output or "i")


def pencil_of(output: int) -> Node:
    return formula("P_{i}" if output else "P", i=output)


def r_star_of(output: int) -> Node:
    return formula(R_STAR_I if output else R_STAR, i=output)


def space_at(letter: str, output: int, orbit: Orbit) -> Node:
    """Such as R_1(-2). With several values it stands for the sum of their spaces."""
    name = f"cal({letter})_{{i}}" if output else f"cal({letter})"
    return formula(name + "({values:roots})", i=output, values=list(orbit.values))
