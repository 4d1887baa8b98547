from random import Random

import numpy as np
import pytest

from symctrl.derivation import Determined, NoSolution
from symctrl.errors import InputError
from symctrl.exact.field import is_real, s
from symctrl.exact.linear import Matrix, diag, eye
from symctrl.tasks import load
from tests.support import answer, at, floats, random_matrix, rejects, same, solved

QUADRATIC = "[s^2 + 4s + 3, -s - 3; -s - 1, s^2 + 6s + 9]"
DEFECTIVE = "[s^2 + 2s - 1, -2s - 2; s + 2, s^2 + 2s]"


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        ({"den": DEFECTIVE, "method": "latent"}, {"vector_roots": "[-2, i, -i]"}),
        (
            {"den": DEFECTIVE, "roots": ["i", "-i", -2, -2]},
            {"vandermonde": "[1 0 1 0; 0 1 0 1; 0 1 -7/3 2/3; -1 0 -1/6 -5/3]"},
        ),
        (
            {"den": QUADRATIC, "num": "[1; s]", "roots": [-1, -2, -3, -4], "side": "left", "method": "modal"},
            {"A": "[0 1 0 0; -2 -3 0 0; 0 0 -3 0; 0 0 1 -4]"},
        ),
        ({"den": "[s, -1, 0; 0, s, -1; 1, 1, s]"}, {"vandermonde": "eye(3)"}),
    ],
)
def test_known_answers(given, wanted):
    found = answer("solvents", **given)
    assert [key for key, text in wanted.items() if not same(found[key], text)] == []


@pytest.mark.parametrize("seed", range(4))
def test_solvents_of_a_random_quadratic_solve_it(seed):
    rng = Random(seed)
    first, last = random_matrix(rng, 2), random_matrix(rng, 2)
    (case,) = solved("solvents", den=eye(2) * s**2 + Matrix(first) * s + Matrix(last)).cases
    for R in map(floats, case.answer["solvents"]):
        assert np.allclose(R @ R + np.array(first) @ R + np.array(last), 0)


def test_solvents_that_part_an_irreducible_factor_are_called_numeric():
    (case,) = solved("solvents", den="[s^2 + s + 1, 2; 1, s^2 + 3]").cases
    assert "solvents" in case.numeric
    assert all(is_real(x) for R in case.answer["solvents"] for x in R.entries)


def test_a_repeated_complex_pair_gets_real_solvents():
    found = answer("solvents", den="(s^2 + 1)*eye(2)")
    assert all(-eye(2) == R * R and all(x.is_rational for x in R.entries) for R in found["solvents"])


def test_a_repeated_root_leaves_a_choice_even_with_given_groups():
    given = {"den": "(s^2 - 1)*eye(2)"}
    assert not isinstance(answer("solvents", **given, roots=[1, -1, 1, -1]), Determined)
    assert answer("solvents", **given, roots=[1, 1, -1, -1])["solvents"] == [eye(2), -eye(2)]


def test_special_values():
    derivation = solved("solvents", den="[s^2 + a, 0; 0, s^2 - 1]")
    assert [at(derivation, a=a)[0].solvable for a in (4, 0, -1)] == [True, False, True]


@pytest.mark.parametrize(
    "given",
    [
        {"den": "[s^2, -1; 0, s^2]"},
        {"den": "(s + 1)^2"},
        {"den": "diag(s^2 + 1, s^2 + 1, s^2 + 4)", "roots": "i, i, -i, -i, 2i, -2i"},
        {"den": "[s^2 + 3s + 2, 0; 0, s^2 + 7s + 12]", "roots": [-1, -2, -3, -4]},
    ],
)
def test_no_solution(given):
    (case,) = solved("solvents", **given).cases
    assert case.solvable is False and case.checks


@pytest.mark.parametrize("given", [{"den": DEFECTIVE}, {"den": "[s^2 - s, 0; 0, s^2 - 2s]", "roots": [0, 1, 0, 2]}])
def test_a_solvable_problem_cannot_be_refuted(given):
    derivation = solved("solvents", **given)
    checks = list(load("solvents").verify(derivation.problem.given(), NoSolution(derivation.cases[0].answer)))
    assert checks and not any(check.holds for check in checks)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"den": "[s^2, 0; 0, s]"}, "monic"),
        ({"den": QUADRATIC, "roots": [-1, -2, -3, -5]}, "roots"),
        ({"den": QUADRATIC, "num": "[s^2, 1]", "method": "modal"}, "lower degree"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("solvents", **given)


def test_verify_judges_other_answers():
    assert rejects("solvents", {"den": QUADRATIC}, solvents=[diag(-1, -2), diag(-3, -4)])
    assert rejects("solvents", {"den": QUADRATIC, "method": "latent"}, vectors="[0 0 0 0; 0 0 0 0]")
    assert rejects("solvents", {"den": "s + 1", "method": "latent"}, vectors="s")
