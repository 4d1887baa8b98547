"""The ways out: exact values as SymPy objects, and models as systems of python-control or SymPy.

Only a caller who asks for one pays for the import of either library.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import sympy

from symctrl.errors import InputError, Unsupported
from symctrl.exact.field import Scalar
from symctrl.exact.field.numeric import approximate
from symctrl.exact.field.special import HYPERGEOMETRIC
from symctrl.exact.linear import Matrix, Subspace, zeros
from symctrl.exact.signals import Signal
from symctrl.notation import tree
from symctrl.notation.tree import Node
from symctrl.notation.write.plain import ROUNDED_DIGITS, machine_writing
from symctrl.notation.write.value import write


def _built(node: Node, symbols: Mapping[str, Any]) -> Any:
    def each(*parts: Node) -> list[Any]:
        return [_built(part, symbols) for part in parts]

    match node:
        case tree.Number(text):
            return sympy.Rational(text)
        case tree.Name("True" | "False" as word):
            return sympy.true if word == "True" else sympy.false
        case tree.Name(_, "pi" | "imaginary_unit" as role):
            return sympy.pi if role == "pi" else sympy.I
        case tree.Name(text):
            return symbols[text] if text in symbols else sympy.Symbol(text)
        case tree.Signed(body, "-"):
            return -_built(body, symbols)
        case tree.Group(body):
            return _built(body, symbols)
        case tree.Sum(terms):
            return sympy.Add(*each(*terms))
        case tree.Product(factors):
            return sympy.Mul(*each(*factors))
        case tree.Fraction(top, bottom):
            below = bottom.factors if isinstance(bottom, tree.Product) else (bottom,)
            above = top.factors if isinstance(top, tree.Product) else (top,)
            return sympy.Mul(*each(*above), *(1 / factor for factor in each(*below)))
        case tree.Power(base, exponent):
            return sympy.Pow(*each(base, exponent))
        case tree.Call("DiracDelta" | "KroneckerDelta" as name, args):
            return getattr(sympy, name)(*each(*args), evaluate=False)  # a positive t would make it vanish
        case tree.Call(name, args) if name in HYPERGEOMETRIC:
            count = HYPERGEOMETRIC[name][0]
            return sympy.hyper([*each(*args[:count])], [*each(*args[count:-1])], *each(args[-1]))
        case tree.Call(name, args):
            return getattr(sympy, "Abs" if name == "abs" else name)(*each(*args))
        case tree.Relation(parts, (operator,)):
            return sympy.Rel(*each(*parts), "==" if operator == "=" else operator)
        case tree.Infix("and" | "or" as word, parts):
            return (sympy.And if word == "and" else sympy.Or)(*each(*parts))
    raise TypeError(f"a {type(node).__name__} has no SymPy form")


def to_sympy(value: Any, symbols: Mapping[str, Any] | None = None, rounded: bool = False) -> Any:
    """An answer in SymPy's terms, in the caller's own symbols where there are some. A subspace becomes its basis.

    A `rounded` one comes in floats, so that nobody takes it for exact.
    """
    symbols = symbols or {}
    match value:
        case bool() | int() | str() | None:
            return value
        case list() | tuple():
            return [to_sympy(item, symbols, rounded) for item in value]
        case dict():
            return {key: to_sympy(item, symbols, rounded) for key, item in value.items()}
        case Subspace():
            return to_sympy(value.basis, symbols, rounded)
        case Matrix() | Signal() if value.shape is not None:
            height, width = value.shape
            entries = [to_sympy(value[i, j], symbols, rounded) for i in range(height) for j in range(width)]
            return sympy.Matrix(height, width, entries)
    built = _built(write(value, machine_writing(value, frozenset(symbols))), symbols)
    return built.evalf(ROUNDED_DIGITS) if rounded and hasattr(built, "evalf") else built


def _realization(answer: Mapping[str, Any]) -> list[Matrix]:
    missing = [key for key in "ABC" if not isinstance(answer.get(key), Matrix)]
    if missing:
        raise InputError(f"this answer is not a state-space system: it has no {' or '.join(missing)}")
    A, B, C = (answer[key] for key in "ABC")
    return [A, B, C, answer["D"] if "D" in answer else zeros(C.height, B.width)]


def to_control(answer: Mapping[str, Any], discrete: bool, period: Scalar | None) -> Any:
    """An answer's A, B, C and D as a python-control system, rounded to floats."""
    matrices = _realization(answer)
    names = sorted({leaf.name for M in matrices for x in M.entries for leaf in x.leaves})
    if names:
        raise InputError(f"python-control needs numbers: give {', '.join(names)} a value with at(...)")
    try:
        import control
        import numpy
    except ImportError:
        raise Unsupported("this conversion needs python-control: pip install control") from None
    arrays = [numpy.array([complex(approximate(x, 17)) for x in M.entries]).reshape(M.shape) for M in matrices]
    if any(array.imag.any() for array in arrays):
        raise InputError("python-control needs real matrices, and this answer is complex")
    step = float(approximate(period, 17)) if period is not None and period.is_constant else discrete or 0
    return control.ss(*(array.real for array in arrays), step)


def to_sympy_system(answer: Mapping[str, Any], symbols: Mapping[str, Any]) -> Any:
    """An answer's A, B, C and D as a SymPy system, in the caller's symbols."""
    from sympy.physics.control import StateSpace

    return StateSpace(*to_sympy(_realization(answer), symbols))
