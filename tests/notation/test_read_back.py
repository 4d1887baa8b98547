"""Printing a value and reading it gives it back."""

import random

import pytest

from symctrl.exact.cases.conditions import SIGNS, Comparison, all_of, any_of
from symctrl.exact.cases.region import Region
from symctrl.exact.field import PI, I, Poly, cos, exp, parameter, s, scalar, sqrt
from symctrl.exact.field.decide import Inquiry, asking
from symctrl.exact.field.functions import atan, log, power
from symctrl.exact.linear import Matrix, roots, spectrum
from symctrl.exact.signals import Signal
from symctrl.notation.kinds import ConditionOf, MatrixOf, ScalarOf, SignalOf
from symctrl.notation.read.data import read_data
from symctrl.notation.write.plain import text

NAMES = ("a", "lambda", "k1", "E", "I", "e", "j", "x", "omega_n")
CUBIC = Poly([1, 1, 0, 1])
PROBLEM = read_data({"A": MatrixOf()}, {"A": [list(NAMES)], "assume": "I != 0"})


def rational(chance):
    return scalar(chance.choice([-7, -3, -2, -1, 1, 2, 5])) / chance.randint(1, 4)


def number(chance, constants=None):
    constants = constants or [sqrt(2), sqrt(6), I, PI, exp(1), exp(-2), cos(1), log(scalar(3)), atan(scalar(2))]
    letters = [parameter(name) for name in chance.sample(NAMES, 2)]
    pool = [scalar(1), *letters, *chance.sample(constants, min(2, len(constants)))]
    top = sum(rational(chance) * chance.choice(pool) * chance.choice(pool) for _ in range(3))
    return top / (letters[0] + 1) if chance.random() < 0.3 else top


def signal(chance, discrete):
    parts = [Signal.exponential(rational(chance), number(chance, [sqrt(2)]), chance.randint(0, 2), discrete)]
    for p in chance.sample([Poly([5, 2, 1]), Poly([1, -1, 1]), Poly([-1, -1, 1]), Poly([4, 0, 1]), CUBIC], 2):
        root = spectrum(p)[0]
        parts.append(Signal.of_root(root, root.value * rational(chance) + 1, chance.randint(0, 1), discrete))
    parts.append(
        Signal.impulse(rational(chance), 0 if discrete else chance.randint(0, 2), chance.randint(0, 2), discrete)
    )
    parts.append(Signal.exponential(rational(chance), rational(chance), 1, discrete).delayed(chance.randint(1, 2)))
    return Signal.sum(chance.sample(parts, 3))


def condition(chance):
    def comparison():
        return Comparison(parameter(chance.choice(NAMES)), chance.choice(list(SIGNS)), rational(chance) * sqrt(2))

    return any_of(all_of(comparison() for _ in range(chance.randint(1, 2))) for _ in range(chance.randint(1, 2)))


@pytest.mark.parametrize(
    ("kind", "make"),
    [
        (ScalarOf(), number),
        (ScalarOf(), lambda chance: number(chance, [chance.choice(roots(CUBIC))])),
        (ScalarOf(), lambda chance: number(chance, [power(scalar(2), scalar(1) / 3), sqrt(1 + sqrt(2))])),
        (ScalarOf("s"), lambda chance: number(chance, [s, exp(-s)]) / (s**2 + rational(chance))),
        (MatrixOf(), lambda chance: Matrix.build(2, 3, lambda i, j: number(chance))),
        (SignalOf(), lambda chance: signal(chance, False)),
        (SignalOf(), lambda chance: Signal.from_entries([[signal(chance, False)] for _ in range(2)])),
        (SignalOf(discrete=True), lambda chance: signal(chance, True)),
        (ConditionOf(), condition),
    ],
)
def test_printed_values_read_back(kind, make):
    chance = random.Random(1)
    for _ in range(12):
        with asking(Inquiry(Region())):
            value = make(chance)
            printed = text(value, PROBLEM.names)
            assert PROBLEM.answer("X", kind, printed).values()["X"] == value, printed
