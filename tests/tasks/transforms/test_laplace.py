import random

import numpy as np
import pytest
from scipy import integrate

from symctrl.exact.field import z
from tests.support import answer, rejects, same
from tests.tasks.transforms.support import INVERSIONS, transform_of, value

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


@pytest.mark.parametrize(("f", "F"), LAPLACE_PAIRS)
def test_laplace_pairs_hold_both_ways(f, F):
    assert answer("laplace", f=f)["F"] == transform_of(F, "s")
    assert all(same(answer("inverse-laplace", F=F, method=method)["f"], f) for method in INVERSIONS)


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
