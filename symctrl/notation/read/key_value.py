"""The exact value of a key in the current case, in the type that its kind promises."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from symctrl.errors import InputError
from symctrl.exact.field import Poly, Scalar, is_rational_in, is_real, variable
from symctrl.exact.linear import Matrix
from symctrl.exact.signals import Signal
from symctrl.exact.walk import map_scalars, nonrational_scalars
from symctrl.notation.kinds import ConditionOf, MatrixOf, ScalarOf, SignalOf, Typed, TypedScalar, Written
from symctrl.notation.read.evaluate import Evaluator
from symctrl.notation.read.limits import quoted
from symctrl.notation.read.logic import evaluate_condition
from symctrl.notation.read.parsed_key import Held
from symctrl.notation.read.signals import evaluate_signal
from symctrl.notation.tree import Name, Node, Value, mapped


def substituted(tree: Node, at: Mapping[str, Node]) -> Node:
    if isinstance(tree, Name) and not tree.role and tree.text in at:
        return substituted(at[tree.text], at)
    if isinstance(tree, Value) and at:
        return Value(map_scalars(tree.value, Evaluator((), at).fill), tree.form)
    return mapped(tree, lambda child: substituted(child, at)) if at else tree


def _check_form(held: Held, form: str, x: Scalar) -> None:
    if form == "any" or not held.variable or x.is_rational:
        return
    var = variable(held.variable)
    if not is_rational_in(x, var) or (form == "polynomial" and x.denominator.depends_on(var)):
        need = "a polynomial" if form == "polynomial" else "rational"
        raise InputError(f"{held.key} must be {need} in {held.variable}, but {quoted(Value(x))} is not")


def valued(held: Held, at: Mapping[str, Node]) -> Any:
    kind, content = held.kind, held.content
    if isinstance(content, list):
        return [valued(item, at) for item in content]
    if isinstance(content, dict):
        return {name: valued(item, at) for name, item in content.items()}
    if not isinstance(content, Node):
        return content
    if isinstance(kind, Written):
        return substituted(content, at)
    with held.notes.about():
        if isinstance(kind, ConditionOf):
            return evaluate_condition(content, at)
        if isinstance(kind, SignalOf):
            signal = evaluate_signal(content, held.variable == "k", at)
            return signal.map(lambda c: Matrix([[c]])) if kind.rows is not None and not signal.shape else signal
        value = Evaluator({held.variable}, at)(content)
    assert isinstance(kind, ScalarOf | MatrixOf)
    if isinstance(value, Signal) or not isinstance(value, Scalar | Matrix):
        raise InputError(f"{held.key} must be a {'scalar' if isinstance(kind, ScalarOf) else 'matrix'}")
    matrix = value if isinstance(value, Matrix) else Matrix([[value]])
    for x in matrix.entries if held.variable else ():
        _check_form(held, kind.form, x)
    if isinstance(kind, MatrixOf) and kind.real and not all(map(is_real, nonrational_scalars(matrix))):
        raise InputError(f"{held.key} must be real")
    if isinstance(kind, MatrixOf) and not (kind.keep_scalar and isinstance(value, Scalar)):
        return Typed(matrix, substituted(content, at)) if kind.with_tree else matrix
    x = matrix[0, 0]
    if isinstance(kind, ScalarOf) and kind.real and not is_real(x):
        raise InputError(f"{held.key} must be real, but it is {quoted(Value(x))}")
    if isinstance(kind, ScalarOf) and kind.form == "polynomial":
        return Poly.of(x, variable(held.variable or "s"))
    return TypedScalar(x, substituted(content, at)) if kind.with_tree else x
