from random import Random

import numpy as np
import pytest

from symctrl.errors import InputError
from symctrl.exact import Matrix, Poly, diag, eye, s, scalar
from symctrl.exact.linear.polymatrix import degree, quasi_diagonal
from symctrl.exact.linear.unimodular import Operation, hermite, smith, smith_reductions
from tests.support import answer, at, floats, random_matrix, rejects, same, solved

SQUARE = "[(s + 1)^2*(s + 2)^2, -(s + 1)^2*(s + 2); 0, s + 2]"
PLANT = "[2/(s + 2), (s + 1)/(s + 3); 1/(s + 2), 5/(s + 2)]"


def disguised(rng, M, sides=(False, True)):
    for _ in range(12):
        columns = rng.choice(sides)
        i, j = rng.sample(range(M.shape[columns]), 2)
        mixed = Operation("add", columns, i, j, rng.choice([-2, -1, 1, 2]) * s ** rng.randint(0, 1))(M)
        M = mixed if degree(mixed, s) <= 4 else M
    return M


def planted(rng):
    height, width = rng.randint(2, 4), rng.randint(2, 4)
    factors = [scalar(1)]
    for _ in range(rng.randint(1, min(height, width))):
        factors.append(factors[-1] * rng.choice([1, s, s + 1, s - 2]))
    return quasi_diagonal(factors[1:], height, width)


@pytest.mark.parametrize("seed", range(16))
def test_a_planted_smith_form_is_recovered(seed):
    rng = Random(seed)
    S = planted(rng)
    N = disguised(rng, S)
    assert answer("polynomial-form", N=N, method="smith-minors" if seed % 4 == 0 else "smith")["S"] == S


@pytest.mark.parametrize("seed", range(5))
def test_every_order_of_operations_reaches_the_form_and_can_be_undone(seed):
    rng = Random(seed)
    S = planted(rng)
    N = disguised(rng, S)
    works = list(smith_reductions(N, s))
    assert [work.state.S for work in works] == [S] * 4
    assert all(work.inverse(False) * S * work.inverse(True) == N for work in works)


@pytest.mark.parametrize("seed", range(5))
def test_row_operations_do_not_change_the_hermite_form(seed):
    rng = Random(seed)
    N = disguised(rng, planted(rng))
    assert answer("polynomial-form", N=N, method="row-hermite")["S"] == hermite(disguised(rng, N, [False]), s).state.S


def test_the_factors_of_a_disguised_4x4_matrix_stay_small():
    V, _, W = smith(disguised(Random(1), diag(1, 1, s + 1, s * (s + 1) * (s + 2))), s).state
    assert max(abs(c.numerator) * c.denominator for x in V.entries + W.entries for c, _ in x.terms()) < 100


@pytest.mark.parametrize(
    ("task", "given", "wanted"),
    [
        (
            "polynomial-gcd",
            {"num": "s^3 + 6s^2 + 11s + 6", "den": "s^3 + 4s^2 + s - 6"},
            {"gcd": "s^2 + 5s + 6", "X": "-1/2", "Y": "1/2", "num": "s + 1", "coprime": False},
        ),
        ("polynomial-gcd", {"num": "0", "den": "2s + 2"}, {"gcd": "s + 1", "X": "1/2", "Y": "0", "num": "0"}),
        ("polynomial-gcd", {"num": "s^2 - 2", "den": "s - sqrt(2)", "method": "hermite"}, {"num": "s + sqrt(2)"}),
        ("polynomial-gcd", {"num": "[s+1, 0; 0, 1]", "den": "[1, 0; s, s+1]", "side": "left"}, {"coprime": True}),
        ("polynomial-form", {"N": "[s, 0; 0, s + 1]"}, {"S": "[1, 0; 0, s^2 + s]", "unimodular": False}),
        ("polynomial-form", {"N": "[s, 1; 2s - 3, 2]"}, {"inverse": "[2, -1; 3 - 2s, s]/3"}),
        ("polynomial-form", {"N": "[0 0; 0 0]", "method": "smith-minors"}, {"normal_rank": 0}),
        (
            "polynomial-form",
            {"N": SQUARE, "method": "column-hermite"},
            {"S": "[s^3 + 4s^2 + 5s + 2, 0; -s - 2, s^2 + 4s + 4]"},
        ),
        ("polynomial-form", {"N": SQUARE, "method": "column-reduced"}, {"degrees": [2, 3], "leading": "[1 -1; 0 0]"}),
        ("polynomial-form", {"N": SQUARE, "method": "row-reduced"}, {"degrees": [4, 1], "was_reduced": True}),
        ("smith-mcmillan", {"F": PLANT}, {"poles": "[-3, -2, -2]", "infinite_zeros": [1], "degree": 3}),
        ("smith-mcmillan", {"F": "[1, 1/(s - 3); 0, 1]", "method": "minors"}, {"poles": "[3]", "zeros": "[3]"}),
        (
            "smith-mcmillan",
            {"F": "[s, 1/(s^2 + 1); 0, 1/s^2]"},
            {"infinite_poles": [1], "infinite_zeros": [2], "degree": 5},
        ),
        ("smith-mcmillan", {"F": "[1/z, 1/z^2]", "discrete": True}, {"S": "[1/z^2, 0]", "charpoly": "s^2"}),
        ("smith-mcmillan", {"A": "[-1 0; 0 5]", "B": "[1; 0]", "C": "[1 1]"}, {"poles": "[-1]"}),
    ],
)
def test_known_answers(task, given, wanted):
    found = answer(task, **given)
    assert [key for key, text in wanted.items() if not same(found[key], text)] == []


@pytest.mark.parametrize("seed", range(4))
def test_poles_and_zeros_of_a_random_model_are_the_numeric_ones(seed):
    rng = Random(seed)
    A, B, C = (np.array(random_matrix(rng, *shape)) for shape in ((3, 3), (3, 2), (2, 3)))
    found = answer("smith-mcmillan", A=A, B=B, C=C, D=np.eye(2, dtype=int))
    assert np.allclose(floats(found["charpoly"]), np.poly(A))
    assert np.allclose(np.poly(floats(found["zeros"])), np.poly(A - B @ C))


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


@pytest.mark.parametrize("method", ["smith", "smith-minors"])
def test_the_smith_form_at_special_values(method):
    derivation = solved("polynomial-form", N="[s - 1, a; 0, s - b]", method=method)
    assert at(derivation, a=0, b=1)[1]["S"] == eye(2) * (s - 1)
    assert at(derivation, a=0, b=2)[1]["S"] == diag(1, (s - 1) * (s - 2))
    assert at(derivation, a=1, b=1)[1]["S"] == diag(1, (s - 1) ** 2)


def test_degrees_at_special_values():
    derivation = solved("polynomial-form", N="[a*s^2 + 1, s; s, b]", method="column-reduced")
    assert at(derivation, a=0, b=1)[1]["leading"] == Matrix([[0, 1], [1, 0]])
    assert [sum(at(derivation, a=a, b=b)[1]["degrees"]) for a, b in ((1, 2), (1, 1))] == [2, 0]
    derivation = solved("smith-mcmillan", F="(a*s + 1)/(s + 2)")
    assert [at(derivation, a=a)[1]["degree"] for a in (1, "1/2")] == [1, 0]
    assert at(derivation, a=0)[1]["infinite_zeros"] == [1]


@pytest.mark.parametrize(
    ("task", "given"),
    [
        ("polynomial-gcd", {"num": "0", "den": "0"}),
        ("polynomial-gcd", {"num": "[s, 1]", "den": "[s^2, s]"}),
        ("polynomial-form", {"N": "[s, s^2; 1, s]", "method": "row-reduced"}),
    ],
)
def test_no_solution(task, given):
    assert solved(task, **given).cases[0].solvable is False


@pytest.mark.parametrize(
    ("task", "given", "words"),
    [
        ("polynomial-gcd", {"num": "[s, 1]", "den": "s"}, "equally many columns"),
        ("polynomial-gcd", {"num": "[s, 1]", "den": "[1, s]", "method": "euclid"}, "scalars"),
        ("polynomial-form", {"N": "s*eye(8)", "method": "smith-minors"}, "too many"),
        ("smith-mcmillan", {"A": "1"}, "either F or A, B and C"),
    ],
)
def test_refusals(task, given, words):
    with pytest.raises(InputError, match=words):
        solved(task, **given)


def test_verify_judges_other_certificates():
    given = {"N": "[s, 0; 0, s]"}
    assert not rejects("polynomial-form", given, V="[1, s; 0, 1]", W="[1, -s; 0, 1]")
    assert rejects("polynomial-form", given, V="[s, 0; 0, 1]", W="[1/s, 0; 0, 1]")
    assert rejects("polynomial-form", given, V="[1, s; 0, 1]")
    assert rejects("polynomial-form", {"N": SQUARE, "method": "column-reduced"}, S=SQUARE, W="[1 0; 0 1]")
    assert rejects("polynomial-gcd", {"num": "s", "den": "s + 1"}, X="1/(s + 1)", Y="0")
    assert rejects("smith-mcmillan", {"F": PLANT}, V="[1 0; 0 1]")
    assert rejects("smith-mcmillan", {"F": PLANT}, infinite_zeros=[2])
