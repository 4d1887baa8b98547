"""What the tests of tasks share: solving, comparing with typed values, floats for oracles, spoilt answers."""

from fractions import Fraction

import numpy as np

from symctrl.derivation import NoSolution
from symctrl.derivation.engine import solve
from symctrl.derivation.problem import pose
from symctrl.exact.cases.conditions import holds
from symctrl.exact.field import Poly, Scalar, numeric, parameter, scalar, substitute
from symctrl.exact.linear import Matrix, Subspace
from symctrl.exact.signals import Signal
from symctrl.exact.walk import map_scalars, same_multiset
from symctrl.notation import kinds
from symctrl.notation.read.data import read_data
from symctrl.render.document import Options
from symctrl.render.outline import outline
from symctrl.tasks import load


def solved(task, **values):
    """The derivation. Its page is also written out in full detail, so that a broken template fails the test."""
    derivation = solve(pose(load(task), values))
    outline(derivation, Options(detail="full"))
    return derivation


def answer(task, **values):
    """The answer to a problem that has one case."""
    (case,) = solved(task, **values).cases
    return case.answer


def at(derivation, **point):
    """The one case that holds at a point, and its answer there."""
    values = {parameter(name).atom: scalar(Fraction(x)) for name, x in point.items()}

    def fill(x):
        return substitute(x, values)

    (case,) = (case for case in derivation.cases if holds(case.when, fill))
    return case, map_scalars(dict(case.answer), fill)


def read(text, kind):
    return read_data({"value": kind}, {"value": text}).values()["value"]


def like(value, text):
    """Typed text as a value of the same type as another."""
    match value:
        case Signal():
            return read(text, kinds.SignalOf(discrete=value.discrete))
        case Poly():
            return read(text, kinds.ScalarOf("s or z", "polynomial"))
        case Scalar():
            return read(text, kinds.ScalarOf("s or z"))
        case Matrix():
            return read(text, kinds.MatrixOf(value.height, None, "s or z"))
        case Subspace():
            return Subspace.image(read(text, kinds.MatrixOf(value.basis.height)))
        case list() if isinstance(text, str):
            return read(text, kinds.ListOf(kinds.ScalarOf("s or z", roots=True)))
    return text


def same(value, text):
    """Whether an exact value is what the text says. A list given as text is compared in any order."""
    other = like(value, text)
    return same_multiset(value, other) if isinstance(value, list) and isinstance(text, str) else value == other


def rejects(task, given, **wrong):
    """Whether `verify` finds fault with our answer once some of its keys are replaced by typed values."""
    derivation = solved(task, **given)
    (case,) = derivation.cases
    spoilt = {**case.answer, **{key: like(case.answer[key], text) for key, text in wrong.items()}}
    checks = load(task).verify(derivation.problem.given(), spoilt if case.solvable else NoSolution(spoilt))
    return not all(check.holds for check in checks)


def floats(value):
    """A constant scalar, matrix or list as NumPy numbers; a polynomial as its coefficients, falling."""
    if isinstance(value, Scalar):
        return np.real_if_close(complex(numeric.approximate(value)))[()]
    if isinstance(value, Matrix):
        return np.array([floats(x) for x in value.entries]).reshape(value.shape)
    return np.array([floats(x) for x in (reversed(value.coefficients) if isinstance(value, Poly) else value)])


def random_matrix(rng, height, width=None, size=3):
    """Small whole entries from a seeded `random.Random`, as nested lists."""
    return [[rng.randint(-size, size) for _ in range(width or height)] for _ in range(height)]
