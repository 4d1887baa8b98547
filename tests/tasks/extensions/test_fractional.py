import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import symctrl
from symctrl.errors import InputError
from symctrl.exact import Poly, scalar, variable
from symctrl.exact.field import numeric
from symctrl.exact.systems.sector import avoids_sector, right_zeros
from symctrl.notation import kinds
from symctrl.notation.write.plain import text
from tests.support import answer, at, floats, random_matrix, rejects, same, solved

PD = {"F": "1/(s (s - 2))", "controller": "Kp + Kd s", "unknowns": "Kp, Kd", "target": "s^2 + 5 s + 2"}
SPIRAL = {"A": "[a 1; -1 a]", "B": "[0; 1]", "C": "[1 0]", "orders": "1/2, 1/2"}
FILTER = {"method": "oustaloup", "order": "1/2", "band": "4, 16384", "N": 1, "sigma": 1}


def value(x, letter, place):
    return float(numeric.approximate(x, point={variable(letter).atom: Fraction(place)}))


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


@pytest.mark.parametrize(
    ("f", "order", "method", "expected"),
    [
        ("t", "1/2", "riemann-liouville", "2*sqrt(t)/sqrt(pi)"),
        ("1/sqrt(t)", "1/2", "riemann-liouville", "0"),
        ("5", "1/2", "caputo", "0"),
        ("exp(t)", "1/2", "integral", "exp(t)*erf(sqrt(t))"),
        ("1/t", 2, "riemann-liouville", "2/t**3"),
        ("sqrt(t)*exp(t)", "3/2", "riemann-liouville", "3*sqrt(pi)*hyper([5/2], [2], t)/4"),
    ],
)
def test_known_operators(f, order, method, expected):
    assert text(answer("fractional-operator", f=f, order=order, method=method)["y"]) == expected


@pytest.mark.parametrize(("f", "order", "method"), [("1/t", "1/2", "integral"), ("sqrt(t)", "3/2", "caputo")])
def test_a_divergent_integral_has_no_solution(f, order, method):
    assert not solved("fractional-operator", f=f, order=order, method=method).cases[0].solvable


@pytest.mark.parametrize("seed", range(4))
def test_integrals_against_quadrature(seed):
    rng = random.Random(seed)
    q, p, a, w = Fraction(rng.randint(6, 14), 5), Fraction(rng.randint(0, 4), 2), -(seed % 2), rng.randint(1, 3)
    y = answer("fractional-operator", f=f"t^({p})*exp({a}*t)*(1 + sin({w}*t))", order=str(q), method="integral")["y"]
    q, p = float(q), float(p)
    wanted = mpmath.quad(lambda x: (2 - x) ** (q - 1) * x**p * mpmath.exp(a * x) * (1 + mpmath.sin(w * x)), [0, 2])
    assert value(y, "t", 2) == pytest.approx(float(wanted / mpmath.gamma(q)))


def test_a_symbolic_order():
    derivation = solved("fractional-operator", f="t", order="q", assume="0 < q < 1")
    assert len(derivation.cases) == 1
    assert text(at(derivation, q="1/2")[1]["y"]) == "2*sqrt(t)/sqrt(pi)"


@pytest.mark.parametrize(("f", "order"), [("sin(t)", "1/3"), ("exp(t)", "1/2")])
def test_a_special_function_reads_back(f, order):
    derivation = solved("fractional-operator", f=f, order=order, method="integral")
    y = derivation.cases[0].answer["y"]
    assert derivation.problem.data.answer("y", kinds.ScalarOf("t"), text(y)).values()["y"] == y


def test_a_band_that_is_not_centred_on_one():
    got = answer("fractional-operator", **FILTER)
    assert same(got["F"], "128 (s + 8)(s + 128)(s + 2048)/((s + 32)(s + 512)(s + 8192))")


@pytest.mark.parametrize("order", ["0.77", "-0.3", "-3/2"])
def test_the_filter_follows_the_power(order):
    (case,) = solved("fractional-operator", method="oustaloup", order=order, band="0.1, 30", N=4).cases
    A, B, C, D = (floats(case.answer[key]) for key in "ABCD")
    response = (C @ np.linalg.solve(2j * np.eye(len(A)) - A, B) + D)[0, 0]
    assert response == pytest.approx(2j ** float(Fraction(order)), rel=0.02)
    assert "C" in case.numeric and "F" not in case.numeric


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
    ("task", "given", "wrong"),
    [
        ("prefilter", PD, {"prefilter": "1", "overall": "(7 s + 2)/(s^2 + 5 s + 2)"}),
        ("fractional-operator", {"f": "1", "order": "1/2"}, {"y": "0"}),
        ("fractional-operator", FILTER, {"C": "[1 1 1]"}),
        ("fractional-operator", FILTER, {"F": "(s + 8)(s + 128)(s + 2048)/(2 (s + 32)(s + 512)(s + 8192))"}),
        ("fractional-system", SPIRAL | {"at": {"a": "1/2"}}, {"stable": False}),
        ("fractional-system", SPIRAL | {"at": {"a": "1/2"}}, {"F": "1/(s + 1)"}),
        ("fractional-system", {"method": "realize", "F": "1/(s^0.5 + 1)"}, {"A": "1"}),
    ],
)
def test_wrong_answers_are_rejected(task, given, wrong):
    assert rejects(task, given, **wrong)


@pytest.mark.parametrize(
    ("F", "verdict"),
    [
        ("10 (s + 10^(-5/3)) (s + 10^(-1/3)) (s + 10)/((s + 1/10) (s + 10^(1/3)) (s + 10^(5/3)))", "correct"),
        ("10 (s + 0.0215) (s + 0.464) (s + 10)/((s + 0.1) (s + 2.15) (s + 46.4))", "correct"),
        ("10 (s + 0.0315) (s + 0.464) (s + 10)/((s + 0.1) (s + 2.15) (s + 46.4))", "incorrect"),
    ],
)
def test_an_irrational_filter_can_be_marked(F, verdict):
    solution = symctrl.fractional_operator(method="oustaloup", order="1/2", band="0.1, 10", N=1)
    assert solution.check(F=F).verdict == verdict
