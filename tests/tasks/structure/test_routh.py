import random
from fractions import Fraction
from math import prod

import numpy as np
import pytest

from symctrl.errors import InputError
from symctrl.exact.cases.conditions import ALWAYS, holds
from symctrl.exact.field import Poly, parameter, scalar, substitute
from tests.support import answer, floats, rejects, same, solved

FACTORS = {
    False: [([1, 1], 0), ([-1, 1], 2), ([0, 1], 1), ([1, 0, 1], 1), ([1, 1, 1], 0), ([1, -1, 1], 2), ([2, -2, 1], 2)],
    True: [([1, 1], 1), ([-1, 1], 1), ([0, 1], 0), ([1, 1, 1], 1), ([1, 2], 0), ([2, 1], 2), ([1, 0, -2], 0)],
}


@pytest.mark.parametrize("method", ["routh", "hurwitz", "jury", "bilinear"])
def test_counts_of_products_of_known_factors(method):
    rng, discrete = random.Random(2), method in ("jury", "bilinear")
    for _ in range(40):
        picked = rng.choices(FACTORS[discrete], k=rng.randint(1, 5))
        p = prod(Poly(coefficients) for coefficients, _ in picked)
        text = " + ".join(f"({int(c)})*{'sz'[discrete]}^{j}" for j, c in enumerate(p.coefficients))
        got = answer("routh", polynomial=text, method=method, discrete=discrete)
        counts = [sum(len(coefficients) - 1 for coefficients, place in picked if place == i) for i in range(3)]
        assert [got["n_stable"], got["n_boundary"], got["n_unstable"]] == counts


def test_several_zero_pivots_agree_with_numpy():
    rng = random.Random(3)
    for _ in range(40):
        coefficients = [1, *rng.choices([0, 0, 0, 1, -1], k=rng.randint(3, 8)), 1]
        text = " + ".join(f"({c})*s^{j}" for j, c in enumerate(reversed(coefficients)))
        assert answer("routh", polynomial=text)["n_unstable"] == sum(np.roots(coefficients).real > 1e-4)


def test_the_first_column_is_never_rescaled():
    got = answer("routh", polynomial="s^5 + 2s^4 + 24s^3 + 48s^2 - 25s - 50")
    assert floats(got["first_column"]) == pytest.approx([1, 2, 8, 24, 338 / 3, -50])
    assert same(got["auxiliary"], "s^4 + 24s^2 - 25")


@pytest.mark.parametrize(
    ("given", "critical", "inside", "outside"),
    [
        ({"loop": "K/(s(s + 1)(s + 2))"}, "0, 6", [1, 5], [-1, 0, 6, 7]),
        ({"loop": "K/(s(s + 1)(s + 2))", "method": "hurwitz", "assume": "K >= 1"}, "6", [1], ["1/2", 6]),
        ({"loop": "K/(s(s + 3)(s + 6))", "margin": 1}, "10, 28", [11], [10, 28]),
        ({"loop": "K (s - 1)/(s + 1)"}, "-1, 1", [0], [-1, 1]),
        ({"polynomial": "K s^2 + s + 1"}, "0", [0, 1], [-1]),
        ({"polynomial": "s^3 + (K^2 - 2) s^2 + s + 1"}, "-sqrt(3), sqrt(3)", [-2, 2], [0]),
        ({"loop": "K/(s^2 (s + 1))"}, "", [], [-1, 0, 1]),
        ({"loop": "K/((z - 1)(z + 1/2))", "discrete": True}, "0, 3/2", [1], [0, 2]),
        ({"loop": "K/(z^5 - 1/2)", "discrete": True}, "-1/2, 3/2", [0, 1], [-1, 2]),
        ({"loop": "K/(z^3 - 1/2)", "discrete": True, "method": "bilinear"}, "-1/2, 3/2", [0], [2]),
    ],
)
def test_stable_ranges(given, critical, inside, outside):
    got = answer("routh", **given)

    def is_stable_at(K):
        return holds(got["stable_when"], lambda x: substitute(x, {parameter("K").atom: scalar(Fraction(K))}))

    assert same(got["critical"], critical)
    assert all(map(is_stable_at, inside)) and not any(map(is_stable_at, outside))


def test_frequencies():
    assert same(answer("routh", polynomial="s^3 + 6s^2 + 11s + 6 + 6K")["frequencies"], "0, sqrt(11)")


def test_wrong_answers_are_rejected():
    assert rejects("routh", {"polynomial": "s^3 + s^2 + s + 1"}, n_boundary=0)
    assert rejects("routh", {"polynomial": "s^2 + s + K"}, stable_when=ALWAYS)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"polynomial": "0"}, "zero"),
        ({"polynomial": "s + 1", "A": 1}, "exactly one"),
        ({"polynomial": "s + 1", "method": "jury"}, "discrete"),
        ({"loop": "-s/(s + 1)"}, "ill posed"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("routh", **given)


def test_the_first_column_may_divide_by_a_parameter():
    column = answer("routh", polynomial="s^3 + a s^2 + b s + c")["first_column"]
    assert same(column, "1, a, b - c/a, c")
