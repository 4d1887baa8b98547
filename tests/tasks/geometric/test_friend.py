import pytest

from symctrl.errors import InputError
from tests.support import answer, rejects, same, solved
from tests.tasks.geometric.support import SECTION_4, SECTION_7


@pytest.mark.parametrize("method", ["solve", "pencil"])
def test_known_friends(method):
    assert same(answer("friend", **SECTION_4, poles=[-2, -3], convention="A+BK", method=method)["K"], "[0 -7 -3]")
    assert same(answer("friend", **SECTION_4, poles="-1 + i, -1 - i", method=method)["K"], "[0 4 1]")
    found = answer("friend", **SECTION_7, V="[0 0; 1 1; 1 -1; 0 0]", method=method)
    assert same(found["K"], "[0 0 1 0; 0 0 -7 0]") and len(found["fixed"]) == 2
    assert solved("friend", **SECTION_4, V="[0; 1; 0]", method=method).cases[0].solvable is False


@pytest.mark.parametrize(
    ("given", "wrong"),
    [
        (SECTION_4 | {"poles": [-2, -3]}, {"K": "[0 7 4]"}),
        (SECTION_4 | {"subspace": "v-good"}, {"K": "[0 0 0]"}),
        (SECTION_7, {"K": "zeros(2, 4)"}),
    ],
)
def test_wrong_answers_are_rejected(given, wrong):
    assert rejects("friend", given, **wrong)


def test_other_right_answers_are_accepted():
    assert not rejects("friend", SECTION_4, K="[5 1 1]")


@pytest.mark.parametrize(
    ("given", "word"),
    [(SECTION_4 | {"poles": [-1]}, "poles"), (SECTION_4 | {"poles": [-1, -1], "method": "pencil"}, "Jordan")],
)
def test_refusals(given, word):
    with pytest.raises(InputError, match=word):
        solved("friend", **given)
