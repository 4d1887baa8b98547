"""The working that the pages of the matrix, transform and feedback tasks must show."""

import pytest

import symctrl
from tests.support import at, same, solved

PLANT = {"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[1 0]"}


def page(task, **values):
    return " ".join(str(getattr(symctrl, task.replace("-", "_"))(**values)).split())


@pytest.mark.parametrize(
    ("task", "values", "shown", "absent"),
    [
        ("expm", {"A": "[0 1; 0 0]"}, "Put in λ = 0", "Their solution"),
        ("expm", {"A": "[0 1; -2 -3]"}, "Solve these linear equations", "Their solution"),
        ("expm", {"A": "[-1 1; 0 -1]", "method": "laplace"}, "Q'(s) =", "inversion"),
        ("jordan", {"A": "[0 1 0; 0 0 1; -1 -2 -3]", "form": "real"}, "Im λ₃", "λ₂ + λ₃"),
        ("charpoly", {"A": "[0 1 0; 0 0 1; 0 0 0]"}, "χ(s) = s³", "sss"),
        ("inverse-laplace", {"F": "(s + 1)/(s^2 + 3s + 2)"}, "share the factor s + 1", "Altogether"),
        ("partial-fractions", {"F": "(s + a)/((s + 1)(s + 2))"}, "share the factor s + 2", "Altogether"),
        ("response", {**PLANT, "u": "step"}, "sum of the residues", "Mellin"),
        ("place", {**PLANT, "poles": "0, 0", "discrete": True}, "p(z) = z²", "sI"),
        ("compensator", {**PLANT, "poles": "0, 0", "L": "[1; 1]", "discrete": True}, "det(zI", "sI"),
    ],
)
def test_the_page_shows_its_working(task, values, shown, absent):
    text = page(task, **values)
    assert shown in text
    assert absent not in text


def test_a_zero_eigenvalue_is_a_case_of_its_own():
    derivation = solved("matrix-power", A="[a 0; 0 1]")
    (special, power), (generic, _) = at(derivation, a=0), at(derivation, a=2)
    assert special is not generic
    assert same(power["power"], "[KroneckerDelta(k, 0), 0; 0, 1]")


def test_many_parameters_leave_only_the_special_case_open():
    generic, special = solved("charpoly", A="[a b c; d f g; h m n]").cases
    assert generic.answer["cyclic"]
    assert special.solvable is None
