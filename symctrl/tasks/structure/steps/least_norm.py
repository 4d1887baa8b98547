"""Linear problems with many solutions: the whole set, and its point of least norm."""

from __future__ import annotations

from symctrl.derivation.working import Node, formula, say, total
from symctrl.exact.linear import Matrix, Subspace
from symctrl.tasks.common import free_letter
from symctrl.tasks.structure.steps.horizon import note_nonzero


def with_free_constants(x: Matrix, space: Subspace) -> Node:
    """x + c_1 v_1 + c_2 v_2 + ..."""
    letter, vectors = free_letter(("c", "alpha", "gamma"), x, space), space.basis.columns()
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


def solve_on(W: Matrix, space: Subspace, right: Matrix) -> Matrix:
    """The solution of W w = right that lies in the image of a gramian W, on which it is definite."""
    V = space.basis
    if not V.width:
        return right * 0
    inner = V.T * W * V
    note_nonzero(inner.det())
    return V * inner.solve(V.T * right)
