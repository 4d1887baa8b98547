from random import Random

import pytest

from symctrl.errors import InputError
from symctrl.exact.field import s, scalar
from symctrl.exact.linear import Matrix, diag, eye
from symctrl.exact.linear.polymatrix import degree, quasi_diagonal
from symctrl.exact.linear.unimodular import Operation, hermite, smith, smith_reductions
from tests.support import answer, at, rejects, same, solved

SQUARE = "[(s + 1)^2*(s + 2)^2, -(s + 1)^2*(s + 2); 0, s + 2]"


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
    ("given", "wanted"),
    [
        ({"N": "[s, 0; 0, s + 1]"}, {"S": "[1, 0; 0, s^2 + s]", "unimodular": False}),
        ({"N": "[s, 1; 2s - 3, 2]"}, {"inverse": "[2, -1; 3 - 2s, s]/3"}),
        ({"N": "[0 0; 0 0]", "method": "smith-minors"}, {"normal_rank": 0}),
        ({"N": SQUARE, "method": "column-hermite"}, {"S": "[s^3 + 4s^2 + 5s + 2, 0; -s - 2, s^2 + 4s + 4]"}),
        ({"N": SQUARE, "method": "column-reduced"}, {"degrees": [2, 3], "leading": "[1 -1; 0 0]"}),
        ({"N": SQUARE, "method": "row-reduced"}, {"degrees": [4, 1], "was_reduced": True}),
    ],
)
def test_known_answers(given, wanted):
    found = answer("polynomial-form", **given)
    assert [key for key, text in wanted.items() if not same(found[key], text)] == []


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


@pytest.mark.parametrize("given", [{"N": "[s, s^2; 1, s]", "method": "row-reduced"}])
def test_no_solution(given):
    assert solved("polynomial-form", **given).cases[0].solvable is False


@pytest.mark.parametrize(("given", "words"), [({"N": "s*eye(8)", "method": "smith-minors"}, "too many")])
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("polynomial-form", **given)


def test_verify_judges_other_certificates():
    given = {"N": "[s, 0; 0, s]"}
    assert not rejects("polynomial-form", given, V="[1, s; 0, 1]", W="[1, -s; 0, 1]")
    assert rejects("polynomial-form", given, V="[s, 0; 0, 1]", W="[1/s, 0; 0, 1]")
    assert rejects("polynomial-form", given, V="[1, s; 0, 1]")
    assert rejects("polynomial-form", {"N": SQUARE, "method": "column-reduced"}, S=SQUARE, W="[1 0; 0 1]")
