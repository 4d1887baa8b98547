"""The task similarity."""

import numpy as np
import pytest

from symctrl.errors import InputError
from tests.support import answer, at, floats, rejects, same, solved
from tests.tasks.models.support import PAIR, model_of_seed


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        ({**PAIR, "T": "[1 1; 0 1]", "x0": "[1; 1]"}, {"P": "[1 -1; 0 1]", "x0": "[2; 1]"}),
        ({"A": "[1 0; 0 2]", "C": "[1 1]", "target": {"A": "[2 0; 0 1]", "C": "[3 1]"}}, {"P": "[0 1; 3 0]"}),
    ],
)
def test_known_answers(given, wanted):
    got = answer("similarity", **given)
    assert {key: same(got[key], value) for key, value in wanted.items()} == dict.fromkeys(wanted, True)


@pytest.mark.parametrize("seed", range(6))
def test_a_change_of_basis_is_found_again(seed):
    given = model_of_seed(seed)
    n = len(given["A"])
    moved = answer("similarity", **given, P=(np.triu(np.ones((n, n), int)) @ np.tril(np.ones((n, n), int))).tolist())
    P = floats(answer("similarity", **given, target={key: moved[key] for key in "ABCD"})["P"])
    assert np.allclose(np.linalg.solve(P, given["A"] @ P), floats(moved["A"]))
    assert np.allclose(P @ floats(moved["B"]), given["B"])


def test_special_values():
    assert at(solved("similarity", A="[1 a; 0 1]", target={"A": "[1 1; 0 1]"}), a=0)[0].solvable is False


@pytest.mark.parametrize(
    "given",
    [
        {**PAIR, "target": {"A": "[0 -2; 1 -3]", "B": "[2; 1]", "C": "[0 1]"}},
        {"A": "eye(2)", "B": "[1 0; 0 0]", "target": {"A": "eye(2)", "B": "[0 1; 0 0]"}},
    ],
)
def test_no_solution(given):
    assert [case.solvable for case in solved("similarity", **given).cases] == [False]


def test_refusal():
    given = {"A": "eye(2)", "P": "[1 2; 2 4]"}
    with pytest.raises(InputError, match="singular"):
        solved("similarity", **given)


def test_wrong_answers_are_rejected():
    assert rejects("similarity", {"A": "[1 0; 0 2]", "target": {"A": "[2 0; 0 1]"}}, P="eye(2)")


def test_a_basis_that_is_singular_at_one_value_has_no_solution_there():
    case, _ = at(solved("similarity", A="[1 2; 3 4]", P="[1 a; 1 1]"), a=1)
    assert case.solvable is False
