"""laplace, z-transform, partial-fractions, inverse-laplace and inverse-z."""

import random

import numpy as np
import pytest
from scipy import integrate, signal

from symctrl.errors import InputError
from symctrl.exact import Poly, is_real, s, scalar, substitute, z
from symctrl.notation import kinds
from symctrl.tasks import load
from tests.support import answer, at, floats, read, rejects, same, solved

INVERSIONS = ["residues", "partial-fractions"]
EXPANSIONS = ["residues", "matching"]
FACTORS = [[0, 1], [1, 1], [1, 2], [2, 1], [5, 2, 1], [1, 0, 1], [-2, 0, 1], [1, 1, 0, 1]]

LAPLACE_PAIRS = [
    ("0", "0"),
    ("t^2 exp(-t)", "2/(s + 1)^3"),
    ("5 t cos(2t)", "5 (s^2 - 4)/(s^2 + 4)^2"),
    ("exp(-2t) sin(3t)", "3/((s + 2)^2 + 9)"),
    ("cos(t)^2", "(s^2 + 2)/(s (s^2 + 4))"),
    ("cos(2t + pi/3)", "(s/2 - sqrt(3))/(s^2 + 4)"),
    ("sinh(sqrt(2) t)", "sqrt(2)/(s^2 - 2)"),
    ("DiracDelta(t, 1) - exp(-3t/2)", "s - 2/(2s + 3)"),
    ("t Heaviside(t - 2) - DiracDelta(t - 1)", "exp(-2s) (2s + 1)/s^2 - exp(-s)"),
    ("1 - Heaviside(t - 2)", "(1 - exp(-2s))/s"),
    ("[1, t; 0, DiracDelta(t)]", "[1/s, 1/s^2; 0, 1]"),
]
Z_PAIRS = [
    ("0", "0"),
    ("k (1/2)^k", "2z/(2z - 1)^2"),
    ("k^2", "z (z + 1)/(z - 1)^3"),
    ("cos(pi k/3)", "z (z - 1/2)/(z^2 - z + 1)"),
    ("3^k cos(2k)", "z (z - 3 cos(2))/(z^2 - 6 z cos(2) + 9)"),
    ("2^k Heaviside(k - 2) + 3 KroneckerDelta(k, 1)", "4/(z (z - 2)) + 3/z"),
    ("(k - 3) Heaviside(k - 3)", "1/(z^2 (z - 1)^2)"),
    ("1 - Heaviside(k - 2)", "1 + 1/z"),
    ("[1; KroneckerDelta(k, 2)]", "[z/(z - 1); 1/z^2]"),
]


def random_fraction(rng, var=s):
    """A strictly proper top and bottom, with repeated, complex, irrational and named poles among them."""
    bottom = Poly([1], var)
    for factor in rng.sample(FACTORS, 2):
        bottom *= Poly(factor, var) ** rng.randint(1, 2)
    return Poly([rng.randint(1, 5) for _ in range(rng.randint(1, bottom.degree))], var), bottom


def value(F, x, var=s):
    return floats(substitute(F, {var.atom: scalar(x)}))


@pytest.mark.parametrize(("f", "F"), LAPLACE_PAIRS)
def test_laplace_pairs_hold_both_ways(f, F):
    assert answer("laplace", f=f)["F"] == transform_of(F, "s")
    assert all(same(answer("inverse-laplace", F=F, method=method)["f"], f) for method in INVERSIONS)


@pytest.mark.parametrize(("f", "F"), Z_PAIRS)
def test_z_pairs_hold_both_ways(f, F):
    assert answer("z-transform", f=f)["F"] == transform_of(F, "z")
    assert all(same(answer("inverse-z", F=F, method=method)["f"], f) for method in INVERSIONS)


def transform_of(text, variable):
    return read(text, kinds.MatrixOf(variable=variable, keep_scalar=True))


@pytest.mark.parametrize("seed", range(5))
def test_transforms_agree_with_the_integral_and_the_sum(seed):
    rng = random.Random(seed)
    j, a, w, phase, T = (rng.randint(0, 3) for _ in range(5))
    F = answer("laplace", f=f"t^{j} exp(-{a}*t) cos({w}*t + {phase}) Heaviside(t - {T})")["F"]
    integral = integrate.quad(lambda t: t**j * np.exp(-(a + 2) * t) * np.cos(w * t + phase), T, 40, limit=200)[0]
    assert value(F, 2) == pytest.approx(integral, rel=1e-6)
    F = answer("z-transform", f=f"k^{j} ({a + 1})^k cos({w}*k + {phase}) Heaviside(k - {T})")["F"]
    total = sum(k**j * ((a + 1) / 9) ** k * np.cos(w * k + phase) for k in range(T, 100))
    assert value(F, 9, z) == pytest.approx(total)


def test_a_transform_splits_no_case():
    assert same(answer("laplace", f="exp(a t) + cos(w t)")["F"], "1/(s - a) + s/(s^2 + w^2)")
    assert same(answer("laplace", f="Heaviside(t - T)", assume="T > 0")["F"], "exp(-T*s)/s")
    assert same(answer("z-transform", f="a^k - b^k")["F"], "z/(z - a) - z/(z - b)")


@pytest.mark.parametrize(
    ("task", "f", "F"),
    [
        ("laplace", "t Heaviside(t - 2)", "exp(-2s)/s^2"),
        ("laplace", "exp(-t)", "1/(s + 1) + 1/s^9"),
        ("laplace", "exp(-t)", "1/(s + 1) + 1"),
        ("laplace", "sin(t)", "1/s^2"),
        ("laplace", "1", "1/sqrt(s)"),
        ("z-transform", "2^k", "1/(z - 2)"),
        ("z-transform", "2^k", "z/(z - 2) + z"),
        ("z-transform", "1 + KroneckerDelta(k, 9)", "z/(z - 1)"),
    ],
)
def test_a_wrong_transform_is_rejected(task, f, F):
    assert rejects(task, {"f": f}, F=F)


@pytest.mark.parametrize("method", INVERSIONS)
@pytest.mark.parametrize("seed", range(6))
def test_inverses_agree_with_scipy(seed, method):
    top, bottom = random_fraction(random.Random(seed))
    f = answer("inverse-laplace", F=top.value / bottom.value, method=method)["f"]
    response = signal.impulse((floats(top), floats(bottom)), T=[0, 1])[1]
    assert floats(f.at(1)) == pytest.approx(response[1])
    f = answer("inverse-z", F=top(z) / bottom(z), method=method)["f"]
    padded = np.pad(floats(top), (bottom.degree - top.degree, 0))
    assert np.allclose(floats([f.at(k) for k in range(9)]), signal.lfilter(padded, floats(bottom), np.eye(9)[0]))


@pytest.mark.parametrize("method", INVERSIONS)
@pytest.mark.parametrize("F", ["1/(s^5 + s + 3)", "1/(s^5 + s + 3)^2", "(s^2 + 0.08s)/(s (20s^3 + 5.6s^2 + s + 3))"])
def test_an_irreducible_factor_gives_a_sum_over_its_roots(F, method):
    assert {mode.kind for mode in answer("inverse-laplace", F=F, method=method)["f"].modes} == {"sum"}


@pytest.mark.parametrize("method", INVERSIONS)
def test_special_values_get_their_own_inverse(method):
    derivation = solved("inverse-laplace", F="1/(a s^2 + 2s + 1)", method=method)
    assert same(at(derivation, a=1)[1]["f"], "t exp(-t)")
    assert same(at(derivation, a=0)[1]["f"], "exp(-t/2)/2")
    assert same(at(derivation, a=2)[1]["f"], "exp(-t/2) sin(t/2)")
    derivation = solved("inverse-z", F="1/((z - a)(z - 1))", method=method)
    assert same(at(derivation, a=1)[1]["f"], "k - 1 + KroneckerDelta(k, 0)")
    assert same(at(derivation, a=0)[1]["f"], "Heaviside(k - 2)")


@pytest.mark.parametrize("F", ["1/(s^4 + 1)", "768/(s^4 + 12s^3 + 86s^2 + 300s + 625)", "1/(s^4 + 3s^2 + 1)"])
def test_real_data_give_real_signals(F):
    f = answer("inverse-laplace", F=F)["f"]
    assert all(mode.kind == "wave" and is_real(mode.rate) and is_real(c) for mode, c in f.modes.items())


@pytest.mark.parametrize(
    ("task", "given", "word"),
    [
        ("inverse-laplace", {"F": "1/sqrt(s + 1)"}, "rational"),
        ("inverse-laplace", {"F": "exp(2s)/s"}, "causal"),
        ("inverse-laplace", {"F": "exp(-T*s)/s"}, "assume T >= 0"),
        ("inverse-z", {"F": "z^2/(z - 1)"}, "causal"),
        ("inverse-z", {"F": "exp(1/z)"}, "rational"),
        ("laplace", {"f": "1 + tan(t)"}, "tan"),
    ],
)
def test_refusals_name_the_cause(task, given, word):
    with pytest.raises(InputError, match=word):
        solved(task, **given)


def test_a_wrong_inverse_is_rejected():
    assert rejects("inverse-laplace", {"F": "1/(s + 1)^2"}, f="exp(-t)")
    assert rejects("inverse-z", {"F": "1/(z - 2)"}, f="2^k/2")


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
