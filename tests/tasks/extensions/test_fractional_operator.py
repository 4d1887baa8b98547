import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import symctrl
from symctrl.notation import kinds
from symctrl.notation.write.plain import text
from tests.support import answer, at, floats, rejects, same, solved
from tests.tasks.extensions.support import value

FILTER = {"method": "oustaloup", "order": "1/2", "band": "4, 16384", "N": 1, "sigma": 1}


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


@pytest.mark.parametrize(
    ("given", "wrong"),
    [
        ({"f": "1", "order": "1/2"}, {"y": "0"}),
        (FILTER, {"C": "[1 1 1]"}),
        (FILTER, {"F": "(s + 8)(s + 128)(s + 2048)/(2 (s + 32)(s + 512)(s + 8192))"}),
    ],
)
def test_wrong_answers_are_rejected(given, wrong):
    assert rejects("fractional-operator", given, **wrong)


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
