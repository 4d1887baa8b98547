"""From any exact value to its formula tree."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction as Rational
from typing import Any, Literal

from symctrl.exact.cases import AllOf, AnyOf, Comparison, Condition
from symctrl.exact.field import I, Kind, Poly, Scalar, numeric, scalar
from symctrl.exact.linear import Matrix, Root, Subspace
from symctrl.exact.signals import Signal
from symctrl.notation.tree import (
    NOUGHT,
    Call,
    Group,
    Infix,
    Items,
    Name,
    Node,
    Power,
    Relation,
    Signed,
    Subscript,
    Text,
)
from symctrl.notation.write.constructors import add, unsigned, whole
from symctrl.notation.write.context import Writing
from symctrl.notation.write.matrix import write_matrix
from symctrl.notation.write.scalar import imaginary_part, of_float, write_poly, write_scalar
from symctrl.notation.write.signal import write_signal

__all__ = ["FORMS", "Writing", "explain_roots", "separately", "write"]

FORMS = {
    "": "as is shortest; a matrix may get a common factor in front",
    "expanded": "multiplied out",
    "factored": "in irreducible factors",
    "entries": "a matrix with nothing in front",
    "modes": "a matrix signal as a sum of constant matrices times modes",
    "decimal": "rounded to the document's digits",
    "roots": "a list in which conjugates are joined by a plus-minus sign",
}


def write(value: Any, w: Writing, form: str = "") -> Node:
    if not isinstance(value, Matrix | Signal):
        return _write(value, w, form)
    return w.once((id(value), form), lambda: _write(value, w, form), keep=value)


def _write(value: Any, w: Writing, form: str) -> Node:
    if form == "decimal":
        with w.using(rounding=True):
            return write(value, w)
    match value:
        case Scalar():
            return write_scalar(value, w, form)
        case Matrix():
            return write_matrix(value, w, form)
        case Poly():
            return write_poly(value, w, form)
        case Signal():
            return write_signal(value, w, form)
        case Subspace():
            return _subspace(value, w)
        case Comparison() | AllOf() | AnyOf():
            with w.using(decimal=False):
                return _condition(value, w)
        case bool():
            return Name(str(value)) if w.for_machines else Text("yes" if value else "no")
        case int():
            return whole(value)
        case Rational():
            return write_scalar(scalar(value), w)
        case str():
            return Text(value)
        case Root() | list() | tuple():
            found = separately([value] if isinstance(value, Root) else value, w, form)
            return Items(tuple(found)) if len(found) > 1 or w.for_machines else found[0] if found else Text("none")
        case dict():
            return Items(tuple(Relation((Name(key), write(part, w, form)), ("=",)) for key, part in value.items()))
    raise TypeError(f"cannot write a {type(value).__name__}")


def separately(values: Sequence[Any], w: Writing, form: str = "") -> list[Node]:
    """The items of a list. A Root stands for all the roots of its factor, each once."""
    found: list[Node] = []
    rest = list(values)
    while rest:
        value = rest.pop(0)
        if isinstance(value, Root):
            if value.kind == "named":
                found += [w.root(value.factor.coefficients, i) for i in range(value.factor.degree)]
            else:
                found.append(_pair(value.value, w) if value.kind == "pair" else write(value.value, w))
        elif form == "roots" and (mirror := _mirror(value)) is not None and mirror in rest:
            rest.remove(mirror)
            found.append(_pair(value, w))
        elif isinstance(value, list | tuple) and not value and not w.for_machines:
            found.append(Name("empty", "empty"))
        elif isinstance(value, list | tuple | dict) and not w.for_machines:
            found.append(Group(write(value, w, form), "round" if isinstance(value, dict) else "set"))
        else:
            found.append(value if isinstance(value, Node) else write(value, w, "" if form == "roots" else form))
    return found


def _mirror(value: Any) -> Scalar | None:
    if not isinstance(value, Scalar) or I.atom not in value.atoms or any(a.kind is Kind.ROOT for a in value.atoms):
        return None
    return value.replace({I.atom: -I})


def _pair(value: Scalar, w: Writing, sign: Literal["+-", "-+"] = "+-") -> Node:
    real, imaginary = value.coefficients(I.atom)
    return add([write_scalar(real, w), Signed(unsigned(imaginary_part(imaginary, w))[1], sign)])


def explain_roots(relation: tuple[Scalar, ...], w: Writing) -> Node:
    """The named roots of a polynomial, each with its decimals. From here on the reader knows their letter."""
    places = numeric.roots(relation)
    names = [w.root(relation, i) for i in range(len(places))]
    w.unexplained[:] = [other for other in w.unexplained if other != relation]
    lines: list[Node] = []
    with w.using(rounding=True):
        for i, (name, place) in enumerate(zip(names, places, strict=True)):
            noise = abs(place) * 1e-40
            value = of_float(place - place.real if abs(place.real) < noise else place)
            if place.imag > 0 and i and abs(places[i - 1].conjugate() - place) < noise:
                assert isinstance(name, Subscript)
                both = Subscript(name.base, Items((whole(i), whole(i + 1))))
                lines[-1] = Relation((both, _pair(value, w, "-+")), ("~=",))
            else:
                lines.append(Relation((name, write(value, w)), ("~=",)))
    return Items(tuple(lines))


def _subspace(space: Subspace, w: Writing) -> Node:
    if w.for_machines:
        return write_matrix(space.basis, w)
    if space.dimension in (0, space.basis.height):
        return Power(Name("R", "reals"), whole(space.dimension)) if space.dimension else Group(NOUGHT, "set")
    vectors = tuple(write_matrix(v, w, "entries") for v in space.basis.columns())
    return Call("span", (Group(Items(vectors), "set"),))


def _condition(condition: Condition, w: Writing) -> Node:
    if isinstance(condition, Comparison):
        left, right = write_scalar(condition.left, w, "expanded"), write_scalar(condition.right, w)
        return Relation((left, right), (condition.operator,))
    every = isinstance(condition, AllOf)
    if not condition.parts:
        return Name(str(every)) if w.for_machines else Text("always" if every else "never")
    parts: list[Node] = []
    for node in (_condition(part, w) for part in condition.parts):
        between = _between(parts[-1], node) if parts and every and not w.for_machines else None
        parts[len(parts) - bool(between) :] = [between or node]
    return Infix("and" if every else "or", tuple(parts)) if len(parts) > 1 else parts[0]


def _between(first: Node, second: Node) -> Node | None:
    """0 < k < 6, for k > 0 and k < 6."""
    match first, second:
        case Relation((x, low), (">" | ">=" as above,)), Relation((y, high), ("<" | "<=" as below,)) if x == y:
            return Relation((low, x, high), (above.replace(">", "<"), below))
        case Relation((low, x), ("<" | "<=" as above,)), Relation((y, high), ("<" | "<=" as below,)) if x == y:
            return Relation((low, x, high), (above, below))
    return None
