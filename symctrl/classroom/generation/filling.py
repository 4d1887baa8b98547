"""Put numbers in place of names, and do the arithmetic that this leaves, so that s + a becomes s - 2."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from decimal import Context
from fractions import Fraction

from symctrl.exact.field import Scalar
from symctrl.notation import tree
from symctrl.notation.read.evaluate import Evaluator
from symctrl.notation.read.literals import decimal, number
from symctrl.notation.read.parse import free_names, has_decimal
from symctrl.notation.tree import Node
from symctrl.notation.write.constructors import add, minus, multiply, tidied, unsigned

_ARITHMETIC = (tree.Number, tree.Sum, tree.Product, tree.Fraction, tree.Power, tree.Call, tree.Group)


def filled(node: Node, values: Mapping[str, Node]) -> Node:
    """The parts that hold none of the names stay as they were typed."""
    if free_names(node).isdisjoint(values):
        return node
    if isinstance(node, tree.Name):
        return values[node.text]
    node = tree.mapped(node, lambda child: filled(child, values))
    if (value := _computed(node)) is not None:
        return value
    match node:
        case tree.Group(body, "round"):
            return body
        case tree.Power(base, tree.Number("0")):
            return tree.UNIT if isinstance(base, tree.Name) else node
        case tree.Sum(terms):
            return _gathered(add(terms), tree.Sum, add, first=False)
        case tree.Product(factors):
            return _product(*factors)
        case tree.Fraction(top, bottom) if _computed(bottom) and (_has_coefficient(top) or not _is_whole(bottom)):
            return _product(tree.Fraction(tree.UNIT, bottom), top)
    return tidied(node)


def _product(*factors: Node) -> Node:
    negative, body = unsigned(multiply(*factors))
    return minus(_gathered(body, tree.Product, lambda parts: multiply(*parts), first=True), negative)


def _has_coefficient(node: Node) -> bool:
    body = unsigned(node)[1]
    return isinstance(body, tree.Product) and _computed(body.factors[0]) is not None


def _is_whole(node: Node) -> bool:
    return isinstance(unsigned(node)[1], tree.Number)


def _computed(node: Node) -> Node | None:
    """The number that a tree stands for, if it is rational. It is a decimal if the tree has one, and it can be."""
    if not all(isinstance(x, _ARITHMETIC) or (isinstance(x, tree.Signed) and x.sign == "-") for x in tree.walk(node)):
        return None
    if any(isinstance(x, tree.Call) and x.name in ("Heaviside", "DiracDelta") for x in tree.walk(node)):
        return None
    value = Evaluator()(node)
    if not (isinstance(value, Scalar) and value.is_rational):
        return None
    exact = value.rational
    rounded = Context().divide(exact.numerator, exact.denominator)
    return decimal(f"{rounded:f}") if has_decimal(node) and Fraction(rounded) == exact else number(exact)


def _gathered(node: Node, kind: type[Node], join: Callable[[Sequence[Node]], Node], first: bool) -> Node:
    """A sum or product with its numbers made one, which comes first or last."""
    parts = node.terms if isinstance(node, tree.Sum) else node.factors if isinstance(node, tree.Product) else ()
    numbers = [part for part in parts if _computed(part) is not None]
    if not isinstance(node, kind) or len(numbers) < 2 - first:
        return node
    total, rest = _computed(join(numbers)) or join(numbers), [part for part in parts if part not in numbers]
    return join([total, *rest] if first else [*rest, total])
