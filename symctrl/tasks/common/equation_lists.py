"""Lists of equations for the page."""

from collections.abc import Iterable

from symctrl.derivation.working import Node, formula, items
from symctrl.exact.field import Scalar
from symctrl.exact.linear import Matrix, generic_kernel


def equated(lefts: Iterable[object], rights: Iterable[object]) -> list[Node]:
    return [formula("{left} = {right}", left=left, right=right) for left, right in zip(lefts, rights, strict=True)]


def set_to_zero(values: Iterable[Scalar]) -> Node | str:
    """The equations value = 0 side by side, or the empty formula if there are none."""
    lines = [formula("{value} = 0", value=value) for value in values]
    return items(lines) if lines else ""


def contradiction(M: Matrix, right: Matrix) -> Matrix:
    """Weights that add the equations M x = right, which have no solution, up to 0 = a value that is not zero."""
    return next(weights for weights in generic_kernel(M.T).columns() if weights.T * right)


def listed_minors(minors: Iterable[Scalar]) -> Node:
    """The leading principal minors side by side, under their names."""
    return items(formula("Delta_{i} = {x:factored}", i=i, x=x) for i, x in enumerate(minors, 1))
