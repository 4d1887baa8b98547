"""The systems of python-control, SciPy and SymPy. None of these is imported until a caller asks for a conversion."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING, Any

from symctrl.errors import InputError, Unsupported
from symctrl.exact import Matrix, eye, s, z, zeros
from symctrl.exact.decide import Inquiry, asking
from symctrl.exact.numeric import approximate
from symctrl.exact.region import Region
from symctrl.notation.evaluate import evaluate
from symctrl.notation.parse import package_of, parse
from symctrl.notation.reading import Notes, Reading
from symctrl.notation.tree import NOUGHT, UNIT, Fraction, Grid, Node, Number, Power, Product, Signed, Sum
from symctrl.notation.words import named

if TYPE_CHECKING:
    from symctrl.notation.data import Data


def _polynomial(coefficients: Any, letter: str) -> Node:
    """The polynomial with these coefficients, the highest first."""
    terms: list[Node] = []
    for power, c in reversed(list(enumerate(reversed(list(coefficients))))):
        node = parse(c, Reading(notes=Notes("F")))
        size = node.body if isinstance(node, Signed) else node
        monomial = named(letter) if power == 1 else Power(named(letter), Number(str(power)))
        term = size if not power else monomial if size == UNIT else Product((size, monomial))
        terms += [] if size == NOUGHT else [Signed(term) if isinstance(node, Signed) else term]
    return Sum(tuple(terms)) if len(terms) > 1 else terms[0] if terms else NOUGHT


def _transfer(system: Any, letter: str) -> object:
    package = package_of(system)
    if "sympy" in package:
        import sympy

        system = system if hasattr(system, "num") or hasattr(system, "_expr_mat") else system.doit()
        value = system.to_expr() if hasattr(system, "to_expr") else sympy.Matrix(system._expr_mat)
        return value if system.var.name == letter else value.subs(system.var, sympy.Symbol(letter))
    if hasattr(system, "gain") and "scipy" in package:
        above, below = (
            [_polynomial([1, -root], letter) for root in roots] or [UNIT] for roots in (system.zeros, system.poles)
        )
        return Fraction(Product((_polynomial([system.gain], letter), *above)), Product((UNIT, *below)))
    if "scipy" in package:
        tops = [[row] for row in system.num] if system.num.ndim > 1 else [[system.num]]
        bottoms = [[system.den]] * len(tops)
    else:
        tops, bottoms = system.num, system.den
    rows = tuple(
        tuple(
            Fraction(_polynomial(top, letter), _polynomial(bottom, letter)) for top, bottom in zip(*pair, strict=True)
        )
        for pair in zip(tops, bottoms, strict=True)
    )
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else Grid(rows)


def _transfer_of(matrices: Mapping[str, Any], discrete: bool) -> object:
    """C (sI - A)^-1 B + D, exactly."""
    symbols: dict[str, Any] = {}
    trees = [parse(raw, Reading("matrix", notes=Notes(key, symbols=symbols))) for key, raw in matrices.items()]
    with asking(Inquiry(Region())):
        A, B, C, D = (evaluate(tree) for tree in trees)
        F = C * (eye(A.height) * (z if discrete else s) - A).solve(B) + D if A.height and A.width else D
    if not symbols:
        return F
    from symctrl.notation.symbolic import to_sympy

    return to_sympy(F, symbols)


def _is_system(value: object) -> bool:
    modules = [base.__module__ for base in type(value).__mro__]
    return any(module.startswith(("control.", "scipy.signal", "sympy.physics.control")) for module in modules)


def unpack(system: Any, keys: Collection[str]) -> dict[str, object] | None:
    """The keys of a task that a system stands for: A, B, C and D, or F; None if the value is no system."""
    if not _is_system(system):
        return None
    step = getattr(system, "dt", None) or getattr(system, "sampling_time", None)
    discrete = bool(step) or getattr(getattr(system, "var", None), "name", "") == "z"
    timing: dict[str, object] = {"discrete": True} if discrete and "discrete" in keys else {}
    names = ("A", "B", "C", "D")
    if not hasattr(system, "A") and hasattr(system, "state_matrix"):
        names = ("state_matrix", "input_matrix", "output_matrix", "feedforward_matrix")
    if hasattr(system, names[0]):
        matrices = {key: getattr(system, name) for key, name in zip("ABCD", names, strict=True)}
        if "A" in keys:
            return {key: value for key, value in matrices.items() if key in keys} | timing
        if "F" in keys:
            return {"F": _transfer_of(matrices, discrete)} | timing
    elif not any(hasattr(system, name) for name in ("num", "gain", "var")):
        raise InputError(f"a {type(system).__name__} is not a linear system with exact coefficients")
    elif "F" in keys:
        return {"F": _transfer(system, "z" if discrete else "s")} | timing
    elif "A" in keys:
        raise InputError("this task needs a state-space system, and a transfer function has many: realize it first")
    raise InputError("this task takes neither A nor F, so a system cannot stand for its keys")


def _realization(answer: Mapping[str, Any]) -> list[Matrix]:
    missing = [key for key in "ABC" if not isinstance(answer.get(key), Matrix)]
    if missing:
        raise InputError(f"this answer is not a state-space system: it has no {' or '.join(missing)}")
    A, B, C = (answer[key] for key in "ABC")
    return [A, B, C, answer["D"] if "D" in answer else zeros(C.height, B.width)]


def to_control(answer: Mapping[str, Any], data: Data) -> Any:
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
    period = data.values().get("period") if "period" in data.shown else None
    step = float(approximate(period, 17)) if period is not None and period.is_constant else data.discrete or 0
    return control.ss(*(array.real for array in arrays), step)


def to_sympy_system(answer: Mapping[str, Any], data: Data) -> Any:
    """An answer's A, B, C and D as a SymPy system, in the caller's symbols."""
    from sympy.physics.control import StateSpace

    from symctrl.notation.symbolic import to_sympy

    return StateSpace(*to_sympy(_realization(answer), data.symbols))
