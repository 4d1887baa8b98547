"""The usual slips are named, and a result that follows from an earlier mistake earns credit."""

import pytest

import symctrl

PLANT = {"A": "[0 1; -2 -3]", "B": "[0; 1]"}
SHEAR = "[2 1; 0 2]"
SLIPS = [
    ("place", PLANT | {"poles": "-3, -4"}, "K", "[10 4]", "[-10 -4]", "other sign convention: it suits A + BK"),
    ("place", PLANT | {"poles": "-3, -4", "convention": "A+BK"}, "K", "[-10 -4]", "[10 4]", "it suits A - BK"),
    ("observer", {"A": PLANT["A"], "C": "[1 0]", "poles": "-3, -4"}, "L", "[4; -2]", "[-4; 2]", "it suits A + LC"),
    ("place", PLANT | {"poles": "-3, -4"}, "K", "[10 4]", "[10; 4]", "transposed"),
    ("place", PLANT | {"poles": "-3, -4"}, "K", "[10 4]", "[4 10]", "reversed order"),
    ("expm", {"A": SHEAR}, "expm", "e^2t [1 t; 0 1]", "e^2t [1 0; t 1]", "transposed"),
    ("expm", {"A": SHEAR}, "expm", "e^2t [1 t; 0 1]", "e^2t [1 1; 0 1]", "is missing: a repeated root"),
    ("expm", {"A": SHEAR}, "expm", "e^2t [1 t; 0 1]", "[e^2t, e^t; 1, e^2t]", "entrywise exponential"),
    ("expm", {"A": SHEAR}, "expm", "e^2t [1 t; 0 1]", "[e^2t, e^t; 0, e^2t]", "entrywise exponential"),
    ("matrix_power", {"A": SHEAR}, "power", "2^k [1 k/2; 0 1]", "[2^k 1; 0 2^k]", "entrywise power"),
    ("resolvent", {"A": SHEAR}, "resolvent", "[s-2, 1; 0, s-2]/(s-2)^2", "[1/(s-2), -1; 0, 1/(s-2)]", "entrywise"),
    ("resolvent", {"A": SHEAR}, "resolvent", "[s-2, 1; 0, s-2]/(s-2)^2", "-[s-2, 1; 0, s-2]/(s-2)^2", "A - sI"),
    ("charpoly", {"A": "diag(1, 2, 4)"}, "charpoly", "(s-1)(s-2)(s-4)", "(1-s)(2-s)(4-s)", "det(A - sI)"),
    ("charpoly", {"A": "diag(1, 2, 4)"}, "charpoly", "(s-1)(s-2)(s-4)", "(s+1)(s+2)(s+4)", "wrong sign"),
    ("charpoly", {"A": PLANT["A"]}, "charpoly", "s^2 + 3s + 2", "2s^2 + 3s + 1", "reversed order"),
    ("eigen", {"A": PLANT["A"]}, "eigenvalues", "-1, -2", "1, 2", "wrong sign"),
    ("transfer_function", {"A": -1, "B": 1, "C": 1, "D": 2}, "F", "2 + 1/(s + 1)", "1/(s + 1)", "D is dropped"),
    ("response", {"A": -1, "B": 1, "C": 1, "D": 2, "u": "step"}, "y", "3 - e^-t", "1 - e^-t", "is dropped"),
    ("place", PLANT | {"poles": "-3, -4"}, "charpoly", "(s + 3)(s + 4)", "s^2 + 3s + 2", "the closed loop"),
    ("realize", {"F": "(s + 2)/(s + 1)"}, "D", "1", "0", "D is dropped"),
    ("inverse_laplace", {"F": "1/(s + 1)"}, "f", "e^-t", "-e^-t", "opposite sign"),
    ("block_diagonalize", {"A": "[0 1; -10 -11]", "n_slow": 1}, "L", "1", "-1", "opposite sign"),
    ("compensator", {"F": "1/s^2", "poles": "-1, -2", "L": "[5; 5]"}, "K", "[2 3]", "[12 7]", "puts the poles at -3"),
    ("riccati", {"A": 0, "B": 1, "Q": 4, "R": 1}, "K", "2", "-2", "other sign convention"),
    ("io_equation", PLANT | {"C": "[1 0]"}, "lhs", "s^2 + 3s + 2", "2s^2 + 6s + 4", "is not monic"),
]


@pytest.mark.parametrize(("task", "given", "key", "right", "wrong", "words"), SLIPS)
def test_a_slip_is_named_and_a_right_answer_is_not_accused(task, given, key, right, wrong, words):
    solution = getattr(symctrl, task)(**given)
    slipped = solution.check(**{key: wrong})
    assert not slipped and words in str(slipped)
    assert solution.check(**{key: right}).feedback[1:] == (f"Your answer for {key} is right.",)


def test_a_right_answer_that_a_slip_would_give_too_is_not_accused():
    assert symctrl.expm("diag(1, 2)").check("diag(e^t, e^2t)").feedback[1:] == ("Your answer for expm is right.",)


FOLLOWING = [
    ("resolvent", {"A": PLANT["A"]}, {"charpoly": "s^2 + 3s - 2", "resolvent": "[s + 3, 1; -2, s]/(s^2 + 3s - 2)"}),
    (
        "resolvent",
        {"A": PLANT["A"]},
        {"adjugate": "[s, 1; -2, s + 3]", "resolvent": "[s, 1; -2, s + 3]/(s^2 + 3s + 2)"},
    ),
    ("resolvent", {"A": PLANT["A"]}, {"F1": "[3 1; 2 0]", "resolvent": "[s + 3, 1; 2, s]/(s^2 + 3s + 2)"}),
    ("expm", {"A": "[1 1; 0 0]"}, {"eigenvalues": "0, 2", "expm": "[(1 + e^2t)/2, (e^2t - 1)/2; 0, 1]"}),
    ("expm", {"A": SHEAR}, {"D": "[2 0; 0 2]", "N": "[0 3; 0 0]", "expm": "e^2t [1 3t; 0 1]"}),
    ("expm", {"A": SHEAR}, {"resolvent": "[1/(s - 2), 1/(s - 2); 0, 1/(s - 2)]", "expm": "e^2t [1 1; 0 1]"}),
    ("expm", {"A": SHEAR}, {"alpha": "e^2t, t e^2t", "expm": "e^2t [1 + 2t, t; 0, 1 + 2t]"}),
    ("inverse_laplace", {"F": "1/(s^2 + 3s + 2)"}, {"poles": "-2, -1", "residues": "-1, 3", "f": "3e^-t - e^-2t"}),
    ("inverse_laplace", {"F": "1/(s^2 + 3s + 2)"}, {"poles": "1, 2", "f": "e^2t - e^t"}),
    ("inverse_laplace", {"F": "1/(s^2 + 3s + 2)"}, {"expansion": "1/(s + 1) + 1/(s + 2)", "f": "e^-t + e^-2t"}),
    ("place", PLANT | {"poles": "-3, -4"}, {"charpoly": "s^2 + 7s + 7", "K": "[5 4]"}),
    ("place", PLANT | {"poles": "-3, -4"}, {"ctrb": "[0 2; 1 -3]", "K": "[5 2]"}),
    ("place", {"A": "zeros(2)", "B": "eye(2)", "poles": "-3, -4"}, {"charpoly": "(s + 3)(s + 5)", "K": "diag(5, 3)"}),
    ("observer", {"A": PLANT["A"], "C": "[1 0]", "poles": "-3, -4"}, {"obsv": "[1 0; 0 2]", "L": "[2; -1]"}),
]


@pytest.mark.parametrize(("task", "given", "answer"), FOLLOWING)
def test_follow_through(task, given, answer):
    solution = getattr(symctrl, task)(**given)
    *_, first, last = answer
    mark = solution.check(answer)
    assert (mark.verdict, mark.score) == ("partly", 0.5), mark
    assert f"follows rightly from your own {first}." in str(mark)
    assert f"The first wrong result is your {first}." in str(mark)
    assert solution.check(**{last: answer[last]}).verdict == "incorrect"
    assert solution.check(answer | {last: f"3*({answer[last]})"}).verdict == "incorrect"


def test_residues_stand_in_the_order_of_the_poles():
    solution = symctrl.inverse_laplace("1/(s^2 + 3s + 2)")
    assert solution.check(poles="-2, -1", residues="-1, 1")
    assert "not in the order of your poles" in str(solution.check(poles="-2, -1", residues="1, -1"))


@pytest.mark.parametrize(
    ("solution", "answer"),
    [
        (lambda: symctrl.matrix("[1 2; 3 4]", operation="inverse"), {"rref": "[1 0 2 1; 0 1 3 1]"}),
        (lambda: symctrl.routh("s^3 + s^2 + s + 1"), {"first_column": "1, 2"}),
    ],
)
def test_a_declared_result_has_one_right_value(solution, answer):
    assert solution().check(answer).verdict == "incorrect"
