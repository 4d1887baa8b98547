import pytest

from symctrl.errors import InputError
from tests.support import answer, rejects, solved


@pytest.mark.parametrize(
    ("A", "C", "counts", "decoupled"),
    [
        ("[-1 0 0; 0 -1 0; 1 1 -2]", "[1 1 0; 1 -1 0]", [1, 1], True),
        ("[-1 0; 0 -2]", "[1 0; 1 1]", [1, 2], False),
        ("[-1 0; 0 -1]", "[1 0; 0 1; 1 1]", [1, 1, 1], False),
        ("[-1 1 0; 0 -1 0; 0 0 -2]", "[1 0 0; 0 0 0]", [2, 0], True),
    ],
)
def test_output_modes(A, C, counts, decoupled):
    found = answer("output-modes", A=A, C=C)
    assert (found["counts"], found["decoupled"], "P" in found) == (counts, decoupled, decoupled)


@pytest.mark.parametrize(
    ("given", "wrong"),
    [({"A": "[-1 0; 0 -2]", "C": "eye(2)"}, {"P": "[0 1; 1 0]", "A": "[-2 0; 0 -1]", "C": "[0 1; 1 0]"})],
)
def test_wrong_answers_are_rejected(given, wrong):
    assert rejects("output-modes", given, **wrong)


@pytest.mark.parametrize(("given", "word"), [({"A": "[1]", "C": "[1]", "K": "[1]"}, "needs B")])
def test_refusals(given, word):
    with pytest.raises(InputError, match=word):
        solved("output-modes", **given)
