import itertools
import pickle
import random
from fractions import Fraction
from typing import Annotated

import numpy as np
import pytest

from symctrl.derivation import Key, claim, explore, task
from symctrl.derivation.engine import solve
from symctrl.derivation.problem import pose
from symctrl.derivation.working import say, step
from symctrl.errors import InputError, InternalError
from symctrl.exact.field import Scalar, is_zero, sign
from symctrl.exact.linear import Matrix, rank
from symctrl.notation.kinds import MatrixOf, Real, ScalarOf
from symctrl.notation.write.plain import text
from tests.support import at, same, solved


def declared(answer_key):
    return task(statement="Find it.", answer={answer_key: Key("r", "The result.", main=True)}, example={})


@declared("rank")
def rank_of(A: Annotated[Matrix, MatrixOf()]):
    """The rank."""
    step("Matrix", "", "A = {A}", A=A)
    r = rank(A)
    say("Its rank is {r}.", r=r)
    return {"rank": r}


@rank_of.verifies
def _same_as_the_transpose(given, rank):
    return claim(rank == len(given.A.T.rref()[1]), "Row rank is column rank.")


@declared("sign")
def sign_of(F: Real):
    """The sign."""
    step("Sign")
    return {"sign": sign(F)}


@sign_of.verifies
def _is_a_sign(given, sign):
    return claim((sign == 0) == (not given.F), "Only zero has no sign.")


@declared("x")
def reciprocal(F: Annotated[Scalar, ScalarOf()]):
    """A careless method: it asks about nothing, and is wrong at 2."""
    step("Reciprocal")
    return {"x": F if F in (0, 2) else 1 / F}


@reciprocal.verifies
def _multiplies_to_one(given, x):
    return claim(x * given.F == (0 if is_zero(given.F) else 1), "The product is 1.")


def conditions(declared_task, **values):
    return {text(case.when): next(iter(case.answer.values())) for case in solve(pose(declared_task, values)).cases}


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({"F": "k*(6 - k)"}, {"(k > 0) & (k < 6)": 1, "(k < 0) | (k > 6)": -1, "Eq(k, 0) | Eq(k, 6)": 0}),
        ({"F": "beta^2 + 1"}, {"True": 1}),
        ({"F": "M + m", "assume": ["M > 0", "m > 0"]}, {"True": 1}),
        ({"F": "a^2 + b^2"}, {"Ne(a**2 + b**2, 0)": 1, "Eq(a, 0) & Eq(b, 0)": 0}),
        ({"F": "x^2 - 2", "assume": "x > 0"}, {"x > sqrt(2)": 1, "(x > 0) & (x < sqrt(2))": -1, "Eq(x, sqrt(2))": 0}),
    ],
)
def test_conditions_are_written_as_people_write_them(values, expected):
    assert conditions(sign_of, **values) == expected


@pytest.mark.parametrize("seed", range(25))
def test_exactly_one_case_holds_at_each_point_and_has_the_right_rank(seed):
    rng = random.Random(seed)
    entries = ["0", "1", "-1", "2", "a", "b", "a-1", "a+b", "a*b", "b^2-1"]
    rows = [[rng.choice(entries) for _ in range(3 + seed % 2)] for _ in range(3)]
    derivation = solve(pose(rank_of, {"A": rows}))
    for x, y in itertools.product([-2, -1, 0, Fraction(1, 2), 1, 2], repeat=2):
        numbers = {"0": 0, "1": 1, "-1": -1, "2": 2, "a": x, "b": y}
        numbers |= {"a-1": x - 1, "a+b": x + y, "a*b": x * y, "b^2-1": y * y - 1}
        case, answer = at(derivation, a=x, b=y)
        if case.solvable is not None:
            assert answer["rank"] == np.linalg.matrix_rank([[float(numbers[cell]) for cell in row] for row in rows])


def test_steps_before_the_question_are_shown_once():
    derivation = solve(pose(rank_of, {"A": "[1 a; a 1]"}))
    assert [shared.title for shared in derivation.steps] == ["Matrix"]
    assert [case.steps[0].title for case in derivation.cases] == ["", ""]


def test_a_denominator_of_the_data_is_assumed_and_is_no_case():
    derivation = solve(pose(rank_of, {"A": "[1/m 0; 0 m]"}))
    assert text(derivation.defined) == "Ne(m, 0)"
    assert len(derivation.cases) == 1


def test_a_denominator_of_the_answer_splits_the_case():
    assert set(conditions(reciprocal, F="a - 5")) == {"Ne(a, 5)", "Eq(a, 5)"}


def test_an_answer_that_fails_its_check_is_withheld():
    with pytest.raises(InternalError, match="withheld"):
        solve(pose(reciprocal, {"F": "2"}))


def test_sides_past_the_budget_are_listed_but_not_worked_out(monkeypatch):
    monkeypatch.setattr(explore, "MOST_RUNS", 2)
    derivation = solve(pose(rank_of, {"A": "[a 0 0; 0 b 0; 0 0 c]"}))
    assert derivation.cases[-1].solvable is None
    assert at(derivation, a=0, b=0, c=0)[0].solvable is None
    assert at(derivation, a=1, b=1, c=1)[1] == {"rank": 3}


def test_contradictory_assumptions_are_refused():
    with pytest.raises(InputError, match="assume"):
        solve(pose(sign_of, {"F": "a", "assume": ["a > 1", "a < 0"]}))


def test_an_unknown_key_suggests_the_nearest():
    with pytest.raises(InputError, match="did you mean assume"):
        pose(sign_of, {"F": "a", "asume": "a > 0"})


def test_a_method_that_fails_in_one_case_gives_way_there():
    derivation = solved("expm", A="[a 1; 0 b]", method="diagonal")
    case, answer = at(derivation, a=2, b=2)
    assert "Another method" in [own.title for own in case.steps]
    assert same(answer["expm"], "[exp(2*t), t*exp(2*t); 0, exp(2*t)]")


def test_a_derivation_pickles():
    derivation = solved("place", A="[0 1; -3 -4]", B="[1; beta]", poles="-3, -4")
    copy = pickle.loads(pickle.dumps(derivation))
    assert [(case.when, case.answer) for case in copy.cases] == [(case.when, case.answer) for case in derivation.cases]


def test_a_curve_that_factors_over_a_square_root_of_the_data_is_two_lines():
    derivation = solved("place", A="[a+b 0; -a sqrt(2)]", B="[1; 1]", poles="0, -1")
    assert "Eq(2*a + b, sqrt(2))" in " ".join(
        text(case.when) for case in derivation.cases if not case.answer["controllable"]
    )


@pytest.mark.parametrize(
    ("values", "signs"),
    [
        ({"F": "1 - exp(-T)", "assume": "T > 0"}, [1]),
        ({"F": "2 + sin(a) + cos(a)"}, [1]),
        ({"F": "sin(a)^2 + 2 cos(a) - 2"}, [-1, 0]),
        ({"F": "sin(w) cos(a)", "assume": ["0 < w < pi", "0 < a < pi/2"]}, [1]),
        ({"F": "cos(w)", "assume": "0 < w < pi"}, [-1, 0, 1]),
        ({"F": "exp(2a) - 3"}, [-1, 0, 1]),
    ],
)
def test_exponentials_and_sines_open_no_empty_case(values, signs):
    assert sorted(conditions(sign_of, **values).values()) == signs
