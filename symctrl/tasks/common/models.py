"""How a page sets out a model and the modes that it hides."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

from symctrl.derivation import Answer, Key, formula, items, ruled, warn
from symctrl.exact import Matrix, Model, Poly, roots
from symctrl.exact.linear.spectrum import NoExplicitRoots
from symctrl.notation.tree import Node

FEEDTHROUGH = Key("D", "The feedthrough matrix.", main=True)


def in_blocks(M: Matrix, rows: Sequence[int] = (), columns: Sequence[int] = ()) -> Node:
    """A matrix ruled into blocks of these sizes."""
    if M.shape == (1, 1):
        return formula("{M}", M=M)
    return ruled(M, list(accumulate(rows)), list(accumulate(columns)))


def shown(model: Model, sizes: Sequence[int] = (), name: str = "{M}") -> Node:
    """The matrices side by side, ruled between groups of states. `name` is a template that marks each letter."""
    sizes = sizes if max(sizes, default=0) > 1 else ()
    rules = {"A": (sizes, sizes), "B": (sizes, ()), "C": ((), sizes), "D": ((), ())}
    return items(
        formula(f"{name} = {{value}}", M=letter, value=in_blocks(M, *rules[letter]))
        for letter, M in model.matrices().items()
    )


def hidden_modes(p: Poly) -> Answer:
    """The answer key for the roots of p. The rest of an answer is worth having even where they cannot be written."""
    try:
        return {"hidden_modes": roots(p)}
    except NoExplicitRoots:
        warn("The hidden modes are the roots of {p:factored}, which have no exact form.", p=p)
        return {}
