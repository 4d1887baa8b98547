"""The cases of a problem partition its parameters: at each point exactly one holds, and it has that point's answer."""

from fractions import Fraction
from itertools import product

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from symctrl.derivation.engine import solve
from symctrl.derivation.problem import pose
from symctrl.exact.cases.conditions import comparisons, holds
from symctrl.exact.field import ONE, Poly, parameter, scalar
from symctrl.exact.linear.spectrum import real_roots
from symctrl.notation.write.plain import text
from symctrl.tasks import load
from tests.exact.support import filling, repeatable

GRID = [scalar(x) for x in (-3, -1, 0, Fraction(1, 2), 1, 2)]
NUDGE = ONE / 10**6
#: Tasks, with data in a or in a and b.
PROBLEMS = [
    ("place", {"A": "[0 1; -3 -4]", "B": "[1; a]", "poles": "-3, -4"}),
    ("place", {"A": "[a 1; 0 b]", "B": "[1; 1]", "poles": "-1, -2"}),
    ("observer", {"A": "[0 1; -2 a]", "C": "[1 1]", "poles": "-1, -5"}),
    ("expm", {"A": "[0 1; -a -2]"}),
    ("expm", {"A": "[a 1; 0 b]"}),
    ("jordan", {"A": "[1 a 0; 0 1 0; 0 0 b]"}),
    ("eigen", {"A": "[0 a; b 0]"}),
    ("stability", {"A": "[0 1 0; 0 0 1; -a -2 -3]"}),
    ("stability", {"A": "[0 1; -b -a]"}),
    ("stability", {"A": "[0 1; -b -a]", "discrete": True}),
    ("stability", {"A": "[a^2 - 2, 1; 0, -1/a]"}),
    ("stability", {"A": "[-a^2 - a*b, 1; 0, -(b - a^2)^2]"}),
    ("controllability", {"A": "[a 1; 1 b]", "B": "[1; a]"}),
    ("controllability", {"A": "[0 0; a^2 + b^2 - 1, 0]", "B": "[1; 0]", "assume": "a^2 + b^2 >= 1"}),
    ("observability", {"A": "[0 1; -2 -3]", "C": "[a b]"}),
    ("observability", {"A": "[-1 0; 1 -2]", "C": "[2j a]"}),
    ("inverse-laplace", {"F": "(s + b)/((s + 1)*(s + a))", "assume": "a > 0"}),
]


def samples(derivation, names):
    """A grid, and on each of its lines the points where a condition changes, with their neighbours on both sides."""
    gaps = {x.left - x.right for case in derivation.cases for x in comparisons(case.when)}
    for name in names:
        for rest in product(GRID, repeat=len(names) - 1):
            line = dict(zip((other for other in names if other != name), rest, strict=True))
            crossed = (Poly(filling(**line)(gap.numerator).coefficients(parameter(name).atom)) for gap in gaps)
            ends = {root for p in crossed if p.degree > 0 for root in real_roots(p)}
            yield from (line | {name: x} for x in {*GRID, *(end + n * NUDGE for end in ends for n in (-1, 0, 1))})


def located(derivation):
    """Each sample that the problem allows, with the only case that holds there."""
    for point in samples(derivation, sorted(derivation.problem.data.names)):
        fill = filling(**point)
        if holds(derivation.assumed, fill) and holds(derivation.defined, fill):
            found = [case for case in derivation.cases if holds(case.when, fill)]
            assert len(found) == 1, ({name: text(x) for name, x in point.items()}, [text(x.when) for x in found])
            yield point, found[0]


def verdicts(case):
    return case.solvable, {key: x for key, x in case.answer.items() if isinstance(x, int | str)}


@pytest.mark.parametrize(("task", "data"), PROBLEMS)
def test_exactly_one_case_holds_at_each_point_and_agrees_with_a_fresh_solution(task, data):
    derivation = solve(pose(load(task), data))
    found = list(located(derivation))
    assert len(derivation.cases) > 1
    for case in derivation.cases:
        points = [point for point, own in found if own is case]
        assert points, f"no sample has {text(case.when)}"
        for point in (points[0], points[-1]):
            (fresh,) = solve(pose(load(task), data | {"at": {name: text(x) for name, x in point.items()}})).cases
            assert verdicts(fresh) == verdicts(case)


entries = st.sampled_from(["0", "1", "-1", "a", "b", "a - 1", "a + b", "a*b"])


@repeatable(12)
@given(st.tuples(*[entries] * 6))
def test_the_cases_of_a_random_pair_agree_with_sympys_determinant(drawn):
    A, B = sympy.Matrix(2, 2, drawn[:4]), sympy.Matrix(drawn[4:])
    determinant = B.row_join(A * B).det()
    derivation = solve(pose(load("controllability"), {"A": [drawn[:2], drawn[2:4]], "B": [[x] for x in drawn[4:]]}))
    for point, case in located(derivation):
        if case.solvable is not None and all(x.is_rational for x in point.values()):
            there = determinant.xreplace({sympy.Symbol(name): sympy.Rational(x.rational) for name, x in point.items()})
            assert case.answer["controllable"] == (there != 0)
