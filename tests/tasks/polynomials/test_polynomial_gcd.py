from random import Random

import pytest

from symctrl.errors import InputError
from symctrl.exact.field import Poly, s, scalar
from symctrl.exact.linear import Matrix
from symctrl.exact.linear.polymatrix import degree
from tests.support import answer, at, rejects, same, solved


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        (
            {"num": "s^3 + 6s^2 + 11s + 6", "den": "s^3 + 4s^2 + s - 6"},
            {"gcd": "s^2 + 5s + 6", "X": "-1/2", "Y": "1/2", "num": "s + 1", "coprime": False},
        ),
        ({"num": "0", "den": "2s + 2"}, {"gcd": "s + 1", "X": "1/2", "Y": "0", "num": "0"}),
        ({"num": "s^2 - 2", "den": "s - sqrt(2)", "method": "hermite"}, {"num": "s + sqrt(2)"}),
        ({"num": "[s+1, 0; 0, 1]", "den": "[1, 0; s, s+1]", "side": "left"}, {"coprime": True}),
    ],
)
def test_known_answers(given, wanted):
    found = answer("polynomial-gcd", **given)
    assert [key for key, text in wanted.items() if not same(found[key], text)] == []


@pytest.mark.parametrize("seed", range(6))
def test_a_planted_common_factor_is_found_with_least_degrees(seed):
    rng = Random(seed)
    common, top, bottom = (Poly.with_roots(map(scalar, rng.sample(range(k, k + 5), 2))) for k in (-5, 0, 5))
    found = answer("polynomial-gcd", num=(common * top).value, den=(common * bottom).value)
    assert found["gcd"] == common.value
    assert degree(Matrix([[found["X"], found["Y"]]]), s) < 2


@pytest.mark.parametrize("method", ["euclid", "hermite"])
def test_a_remainder_that_loses_its_degree_is_not_a_case(method):
    derivation = solved("polynomial-gcd", num="s^2 + a*s + 2", den="s^2 + 4s + 3", method=method)
    assert len(derivation.cases) == 3
    assert [at(derivation, a=a)[1]["gcd"] for a in (4, 3, "11/3")] == [1, s + 1, s + 3]


@pytest.mark.parametrize("given", [{"num": "0", "den": "0"}, {"num": "[s, 1]", "den": "[s^2, s]"}])
def test_no_solution(given):
    assert solved("polynomial-gcd", **given).cases[0].solvable is False


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"num": "[s, 1]", "den": "s"}, "equally many columns"),
        ({"num": "[s, 1]", "den": "[1, s]", "method": "euclid"}, "scalars"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("polynomial-gcd", **given)


def test_verify_judges_other_certificates():
    assert rejects("polynomial-gcd", {"num": "s", "den": "s + 1"}, X="1/(s + 1)", Y="0")
