"""Constructors that leave out what nobody writes: times 1, plus 0, a first power, a minus sign inside a product."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache

from symctrl.notation.tree import (
    IDENTITY,
    NOUGHT,
    UNIT,
    Call,
    Fraction,
    Grid,
    Name,
    Node,
    Number,
    Power,
    Product,
    Relation,
    Signed,
    Sum,
    Text,
)


@lru_cache(maxsize=512)
def whole(number: int) -> Node:
    """Through Decimal, since `str` refuses an int of over 4,300 digits."""
    return minus(Number(f"{Decimal(abs(int(number))):f}"), number < 0)


def unsigned(node: Node) -> tuple[bool, Node]:
    """Whether a node starts with a minus sign, and what follows it."""
    return (True, node.body) if isinstance(node, Signed) and node.sign == "-" else (False, node)


def minus(node: Node, negative: bool = True) -> Node:
    if not negative or node == NOUGHT:
        return node
    already, body = unsigned(node)
    return body if already else Signed(node)


def add(terms: Iterable[Node]) -> Node:
    flat = [x for term in terms for x in (term.terms if isinstance(term, Sum) else [term]) if x != NOUGHT]
    return Sum(tuple(flat)) if len(flat) > 1 else flat[0] if flat else NOUGHT


def multiply(*factors: Node) -> Node:
    negative, flat = False, list[Node]()
    for body in factors:
        if type(body) is Signed and body.sign == "-":
            negative, body = not negative, body.body
        if type(body) is Product:
            in_front = _is_scaled_matrix(body) and any(isinstance(x, Grid) for x in flat)
            flat = [body.factors[0], *flat, body.factors[1]] if in_front else [*flat, *body.factors]
        elif type(body) is not Number or body.text not in ("0", "1"):
            flat.append(body)
        elif body.text == "0":
            return NOUGHT
    return minus(Product(tuple(flat)) if len(flat) > 1 else flat[0] if flat else UNIT, negative)


def _is_scaled_matrix(node: Node) -> bool:
    """A fraction or number in front of a matrix, which belongs in front of the whole product."""
    match node:
        case Product((Fraction() | Number(), Grid())):
            return True
    return False


def divide(top: Node, bottom: Node) -> Node:
    (first, top), (second, bottom) = unsigned(top), unsigned(bottom)
    if isinstance(top, Fraction) and isinstance(top.bottom, Number):
        bottom, top = multiply(top.bottom, bottom), top.top
    return minus(top if bottom == UNIT or top == NOUGHT else Fraction(top, bottom), first != second)


def raise_to(base: Node, exponent: Node) -> Node:
    if exponent == NOUGHT:
        return IDENTITY if isinstance(base, Name) and base.text.isupper() else UNIT
    return base if UNIT in (exponent, base) else Power(base, exponent)


def exponential(exponent: Node) -> Node:
    return UNIT if exponent == NOUGHT else Call("exp", (exponent,))


def chain(parts: Iterable[Node], operators: Iterable[str]) -> Node:
    """A relation without the links that only repeat the one before."""
    first, *rest = parts
    kept, between = [first], []
    for operator, part in zip(operators, rest, strict=True):
        if operator not in ("=", "~=") or part != kept[-1]:
            kept.append(part)
            between.append(operator)
    return Relation(tuple(kept), tuple(between)) if between else first


def tidied(node: Node) -> Node:
    """A node whose children are tidy already."""
    match node:
        case Sum(terms):
            return add(terms)
        case Product(factors) if not any(isinstance(factor, Text) for factor in factors):
            return multiply(*factors)
        case Signed(body, "-"):
            return minus(body)
        case Fraction(top, bottom):
            return divide(top, bottom)
        case Power(base, exponent):
            return raise_to(base, exponent)
        case Call("exp", (exponent,)):
            return exponential(exponent)
    return node
