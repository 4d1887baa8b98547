"""A state that is known only up to a subspace: the whole set, and its point of least norm."""

from __future__ import annotations

from symctrl.derivation import formula, say, total
from symctrl.exact import Matrix, Subspace
from symctrl.exact.values import scalars
from symctrl.notation.tree import Node
from symctrl.tasks.structure.horizon import note_nonzero


def free_letter(candidates: str, *values: object) -> str:
    """The first of these letters that, alone or with an index, names nothing in the values."""
    taken = {leaf.name.rstrip("0123456789").partition("_")[0] for x in scalars(values) for leaf in x.leaves}
    return next((letter for letter in candidates.split() if letter not in taken), "zeta")


def with_free_constants(x: Matrix, space: Subspace) -> Node:
    """x + c_1 v_1 + c_2 v_2 + ..."""
    letter, vectors = free_letter("c alpha gamma kappa", x, space), space.basis.columns()
    term = "{c} {v:entries}" if len(vectors) == 1 else "{c}_{i} {v:entries}"
    terms = [formula(term, c=letter, i=i, v=v) for i, v in enumerate(vectors, 1)]
    return total([formula("{x}", x=x), *terms] if x else terms)


def shortest(x: Matrix, space: Subspace, symbol: str) -> Matrix:
    """The point of x + space that is orthogonal to the space. It goes on with the last step."""
    V = space.basis
    if not V.T * x:
        say("The shortest of them is orthogonal to that subspace: ${symbol} = {x}$.", symbol=symbol, x=x)
        return x
    note_nonzero((V.T * V).det())
    along = V * (V.T * V).solve(V.T * x)
    text = "The shortest of them is left when the projection onto that subspace is taken off:"
    say(text, "{symbol} = {x} - {along} = {rest}", symbol=symbol, x=x, along=along, rest=x - along)
    return x - along
