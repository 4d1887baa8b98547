import pytest

from symctrl.errors import InputError
from tests.support import answer, at, rejects, same, solved
from tests.tasks.polynomials.support import TALL


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        (
            {"num": "[s + 1, 2]", "den": "[s^2 + 3s + 2, s; 1, s^2 + 4]"},
            {"A": "[0 0 1 0; 0 0 0 1; -2 0 -3 -1; -1 -4 0 0]", "C": "[1 2 1 0]", "minimal": True},
        ),
        (
            {"num": "s^2 - 1", "den": "s^2 + 3s + 2", "side": "left"},
            {"A": "[0 -2; 1 -3]", "B": "[-3; -3]", "D": "1", "minimal": False},
        ),
        ({"num": "[1, 1]", "den": "[s, 1; 0, 1]"}, {"A": "0", "D": "[0 1]"}),
        ({"F": TALL, "method": "smith-mcmillan"}, {"A": "[0 1 0; -2 -3 0; 0 0 -1]"}),
        ({"F": "[1 2]"}, {"D": "[1 2]", "minimal": True}),
    ],
)
def test_known_answers(given, wanted):
    found = answer("realize-fraction", **given)
    assert [key for key, text in wanted.items() if not same(found[key], text)] == []


def test_special_values():
    derivation = solved("realize-fraction", num="s + a", den="s^2 + 3s + 2")
    assert [at(derivation, a=a)[1]["minimal"] for a in (0, 1, 2)] == [True, False, False]


@pytest.mark.parametrize(
    "given", [{"num": "eye(2)", "den": "[s, s^2 + 1; 1, s]"}, {"F": "[s, 1/s]", "method": "smith-mcmillan"}]
)
def test_no_solution(given):
    (case,) = solved("realize-fraction", **given).cases
    assert case.solvable is False and case.checks


@pytest.mark.parametrize(("given", "words"), [({"num": "[1, 1]", "den": "[s, s; s, s]"}, "singular")])
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("realize-fraction", **given)


def test_verify_judges_other_answers():
    plant = {"F": "1/(s + 1)"}
    assert not rejects("realize-fraction", plant, B="2", C="1/2")
    assert rejects("realize-fraction", plant, B="2")
