import random

import numpy as np
import pytest

from symctrl.notation import kinds
from symctrl.tasks import load
from tests.support import answer, at, floats, read, rejects, same, solved
from tests.tasks.transforms.support import random_fraction, value

EXPANSIONS = ["residues", "matching"]


@pytest.mark.parametrize("method", EXPANSIONS)
@pytest.mark.parametrize(
    ("F", "form", "polynomial", "terms"),
    [
        ("1/((s - 1)^2 (s - 2))", "real", "0", "1/(s - 2), -1/(s - 1), -1/(s - 1)^2"),
        ("(s + 1)/((s + 1)(s + 2)^2)", "real", "0", "1/(s + 2)^2"),
        ("(4s^2 + 1)/(2s + 1)", "real", "2s - 1", "1/(s + 1/2)"),
        ("1/((2s + 1)(3s + 1))", "real", "0", "1/(s + 1/3), -1/(s + 1/2)"),
        ("z^2/(z - 0.9)^3", "real", "0", "1/(z - 0.9), 1.8/(z - 0.9)^2, 0.81/(z - 0.9)^3"),
        ("2s/(s^2 - 2)", "real", "0", "1/(s - sqrt(2)), 1/(s + sqrt(2))"),
        ("1/(s (s^2 + 1)^2)", "real", "0", "1/s, -s/(s^2 + 1), -s/(s^2 + 1)^2"),
        ("2s/(s^2 + 1)", "complex", "0", "1/(s - I), 1/(s + I)"),
    ],
)
def test_known_fractions(F, form, polynomial, terms, method):
    got = answer("partial-fractions", F=F, form=form, method=method)
    assert same(got["polynomial"], polynomial) and same(got["terms"], terms)


def test_decimals_do_not_split_a_repeated_pole():
    assert same(answer("partial-fractions", F="1/(z^3 - 2.7z^2 + 2.43z - 0.729)")["poles"], "0.9, 0.9, 0.9")


@pytest.mark.parametrize("method", EXPANSIONS)
@pytest.mark.parametrize("form", ["real", "complex"])
@pytest.mark.parametrize("seed", range(5))
def test_fractions_add_up_in_floating_point(seed, form, method):
    top, bottom = random_fraction(random.Random(seed))
    values = [
        value(x, 3) for x in answer("partial-fractions", F=top.value / bottom.value, form=form, method=method)["terms"]
    ]
    assert sum(values) == pytest.approx(np.polyval(floats(top), 3) / np.polyval(floats(bottom), 3))
    assert form == "complex" or np.isrealobj(values)


def test_a_quartic_that_does_not_factor_gives_two_real_quadratics():
    values = [value(x, 1) for x in answer("partial-fractions", F="1/(s^4 + s + 1)")["terms"]]
    assert len(values) == 2 and np.isrealobj(values) and sum(values) == pytest.approx(1 / 3)


def test_fractions_split_where_poles_meet_or_cancel():
    derivation = solved("partial-fractions", F="(s + 3)/((s + a)(s + 1))")
    assert same(at(derivation, a=1)[1]["terms"], "1/(s + 1), 2/(s + 1)^2")
    assert same(at(derivation, a=3)[1]["poles"], "-1")
    assert same(at(derivation, a=2)[1]["terms"], "2/(s + 1), -1/(s + 2)")


@pytest.mark.parametrize(
    ("given", "terms"),
    [
        ({"F": "1/(s (s + 1))"}, "1/(s (s + 1))"),
        ({"F": "s/(s + 1)^2"}, "s/(s + 1)^2"),
        ({"F": "1/(s^2 - 2)"}, "1/(s^2 - 2)"),
        ({"F": "2/s"}, "1/s, 1/s"),
        ({"F": "1/s"}, "1/s, 0"),
        ({"F": "2s/(s^2 + 1)"}, "1/(s - I), 1/(s + I)"),
        ({"F": "2s/(s^2 + 1)", "form": "complex"}, "2s/(s^2 + 1)"),
    ],
)
def test_a_right_sum_in_the_wrong_form_fails_only_the_claim_about_form(given, terms):
    problem = solved("partial-fractions", **given).problem.given()
    handed_in = {"terms": read(terms, kinds.ListOf(kinds.ScalarOf("s")))}
    assert [check.holds for check in load("partial-fractions").verify(problem, handed_in)] == [True, False]


def test_wrong_fractions_are_rejected():
    assert rejects("partial-fractions", {"F": "1/(s (s + 1))"}, terms="1/s, 1/(s + 1)")
