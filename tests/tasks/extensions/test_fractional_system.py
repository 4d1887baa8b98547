import random
from fractions import Fraction

import numpy as np
import pytest

from symctrl.exact.field import Poly, scalar
from symctrl.exact.systems.sector import avoids_sector, right_zeros
from tests.support import answer, at, floats, random_matrix, rejects, same, solved

SPIRAL = {"A": "[a 1; -1 a]", "B": "[0; 1]", "C": "[1 0]", "orders": "1/2, 1/2"}


def test_stability_ends_on_the_edge_of_the_sector():
    derivation = solved("fractional-system", **SPIRAL)
    assert [at(derivation, a=a)[1]["stable"] for a in (-1, 0, "9/10", 1, 2)] == [True, True, True, False, False]


@pytest.mark.parametrize("seed", range(30))
def test_both_sector_tests_agree_with_the_roots(seed):
    rng = random.Random(seed)
    q = rng.choice([Fraction(1, 3), Fraction(1, 2), Fraction(2, 3), Fraction(4, 3), Fraction(3, 2)])
    coefficients = [rng.randint(1, 9), *(rng.randint(-2, 9) for _ in range(rng.randint(1, 4))), 1]
    margins = np.abs(np.angle(np.roots(coefficients[::-1]))) - float(q) * np.pi / 2
    assert avoids_sector(Poly(coefficients), q) == (min(margins) > 1e-7)
    count = right_zeros({q * k: scalar(c) for k, c in enumerate(coefficients) if c})
    assert count == (None if min(abs(margins)) < 1e-7 else sum(margins < 0))


def test_orders_with_a_large_denominator():
    assert answer("fractional-system", A="[0 1; -2 -1]", B="[0; 1]", C="[1 0]", orders="0.3331, 0.9")["stable"]


def test_realization():
    got = answer("fractional-system", method="realize", F="(4 s^1.5 + s^0.5)/(2 s^1.5 + 6)")
    assert got["orders"] == [Fraction(1, 2), 1] and same(got["C"], "[-6, 1/2]") and same(got["D"], "2")
    assert same(answer("fractional-system", method="realize", F="1/(s^0.5 + sqrt(2))")["A"], "-sqrt(2)")
    assert not solved("fractional-system", method="realize", F="s^1.5/(s + 1)").cases[0].solvable


@pytest.mark.parametrize(("method", "orders"), [("differentiation", [0.4, 1]), ("integration", [0.4, 1.5])])
def test_approximations_follow_the_system(method, orders):
    A = np.array(random_matrix(random.Random(1), 2)) - 4 * np.eye(2, dtype=int)
    plant = {"A": A.tolist(), "B": "[0; 1]", "C": "[1 1]", "orders": [str(q) for q in orders]}
    got = answer("fractional-system", **plant, method=method, band="0.05, 20", N=4)
    a, b, c, d = (floats(got[key]) for key in "ABCD")
    exact = np.linalg.solve(np.diag([1j**q for q in orders]) - A, [0, 1]).sum()
    assert len(a) == got["n_states"]
    assert (c @ np.linalg.solve(1j * np.eye(len(a)) - a, b) + d)[0, 0] == pytest.approx(exact, rel=0.02)


@pytest.mark.parametrize(
    ("given", "wrong"),
    [
        (SPIRAL | {"at": {"a": "1/2"}}, {"stable": False}),
        (SPIRAL | {"at": {"a": "1/2"}}, {"F": "1/(s + 1)"}),
        ({"method": "realize", "F": "1/(s^0.5 + 1)"}, {"A": "1"}),
    ],
)
def test_wrong_answers_are_rejected(given, wrong):
    assert rejects("fractional-system", given, **wrong)
