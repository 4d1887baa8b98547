from fractions import Fraction

import pytest

from symctrl.errors import InputError
from tests.support import answer, at, rejects, same, solved
from tests.tasks.extensions.support import value

PD = {"F": "1/(s (s - 2))", "controller": "Kp + Kd s", "unknowns": "Kp, Kd", "target": "s^2 + 5 s + 2"}


def test_prefilter_after_a_design():
    got = answer("prefilter", **PD)
    assert got["gains"] == [2, 7] and same(got["prefilter"], "2/(7 s + 2)")
    lead = answer("prefilter", F="1/(s (s + 1))", controller="K (s + a)/(s + b)", unknowns="K, a, b", target="(s+2)^3")
    assert lead["gains"] == [7, Fraction(8, 7), 5]
    assert not solved("prefilter", **PD | {"controller": "Kp", "unknowns": "Kp"}).cases[0].solvable


def test_the_side_of_a_zero_decides_the_prefilter():
    cancel, fractional = (solved("prefilter", G="(s + a)/(s + 2)^2", method=x) for x in ("cancel", "fractional"))
    assert [at(cancel, a=a)[0].solvable for a in (1, 0, -1)] == [True, False, False]
    assert not at(fractional, a=0)[0].solvable
    assert value(at(fractional, a=-1)[1]["overall"], "s", 16) == pytest.approx(4 * (1 - 2) / 18**2)
    with pytest.raises(InputError, match="power"):
        solved("prefilter", G="1/(s + 1)", M=6)


def test_wrong_answers_are_rejected():
    assert rejects("prefilter", PD, prefilter="1", overall="(7 s + 2)/(s^2 + 5 s + 2)")
