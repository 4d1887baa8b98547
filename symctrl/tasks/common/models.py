"""A model as a result: how a page sets it out with the modes that it hides, and how a claim reads it back."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

from symctrl.derivation import Answer, Given
from symctrl.derivation.working import Node, formula, items, ruled, warn
from symctrl.exact.field import Poly
from symctrl.exact.linear import Matrix, NoExplicitRoots, roots
from symctrl.exact.systems import Model
from symctrl.tasks.common.keys import given_time


def in_blocks(M: Matrix, rows: Sequence[int] = (), columns: Sequence[int] = ()) -> Node:
    """A matrix ruled into blocks of these sizes."""
    if M.shape == (1, 1):
        return formula("{M}", M=M)
    return ruled(M, list(accumulate(rows)), list(accumulate(columns)))


def in_groups(model: Model, sizes: Sequence[int]) -> dict[str, Node]:
    """The matrices by name, ruled between groups of states unless each group is a single state."""
    sizes = sizes if max(sizes, default=0) > 1 else ()
    rules = {"A": (sizes, sizes), "B": (sizes, ()), "C": ((), sizes), "D": ((), ())}
    return {letter: in_blocks(M, *rules[letter]) for letter, M in model.matrices().items()}


def shown(model: Model, sizes: Sequence[int] = (), name: str = "{M}") -> Node:
    """The matrices side by side, ruled between groups of states. `name` is a template that marks each letter."""
    return items(formula(f"{name} = {{value}}", M=letter, value=M) for letter, M in in_groups(model, sizes).items())


def answered_model(given: Given, A: Matrix | None, B: Matrix | None, C: Matrix | None, D: Matrix) -> Model:
    """The model in an answer's keys, in the problem's time. It is a gain if A, B or C is left out."""
    time = given_time(given)
    return Model.gain(D, time) if A is None or B is None or C is None else Model(A, B, C, D, time)


def hidden_modes(p: Poly) -> Answer:
    """The answer key for the roots of p. The rest of an answer is worth having even where they cannot be written."""
    try:
        return {"hidden_modes": roots(p)}
    except NoExplicitRoots:
        warn("The hidden modes are the roots of {p:factored}, which have no exact form.", p=p)
        return {}
