import numpy as np
import pytest

from symctrl.errors import InputError
from tests.support import answer, at, floats, rejects, same, solved

GREEDY_TRAP = ["[1 0; 0 1; 0 0]", "[1; 0; 0]", "[1 0; 1 1; 0 1]"]


def test_transversals():
    assert same(answer("transversal", sets=GREEDY_TRAP)["vectors"], "[0 1 0; 1 0 1; 0 0 1]")
    assert answer("transversal", sets=["[1; 0]", "[2; 0]", "[1; 1]"], size=2)["owners"] == [1, 3]
    failure = answer("transversal", sets=["[1; 0; 0]", "eye(3)", "[2; 0; 0]"])
    assert failure == {"subset": [1, 3], "dimension": 1, "required": 2}
    V = floats(
        answer("transversal", sets=["[1 0; 0 1; 0 I]", "[1 0; 0 1; 0 -I]", "[0; 0; I]"], conjugate=True)["vectors"]
    )
    assert np.allclose(V[:, 0].conj(), V[:, 1]) and np.allclose(V[:, 2].imag, 0) and abs(np.linalg.det(V)) > 0.5


def test_many_sets_need_no_list_of_subsets():
    sets = [[[int(i in (j, (j + 1) % 24))] for i in range(24)] for j in range(24)]
    assert answer("transversal", sets=sets)["dimension"] == 23


def test_a_transversal_with_a_parameter():
    derivation = solved("transversal", sets=["[1; a]", "[a; 1]"])
    assert [at(derivation, a=a)[0].solvable for a in (-1, 0, 1, 2)] == [False, True, False, True]


@pytest.mark.parametrize(
    ("given", "wrong"),
    [
        ({"sets": GREEDY_TRAP}, {"vectors": "[1 1 0; 0 0 1; 0 0 1]"}),
        ({"sets": GREEDY_TRAP}, {"vectors": "[0 1 0; 1 0 0; 0 0 1]"}),
        ({"sets": ["[1; 0]", "[0; 1]"], "conjugate": True}, {"vectors": "[I 0; 0 1]"}),
        ({"sets": ["[1; 0]", "[2; 0]", "[0; 1]"]}, {"subset": [1, 3]}),
    ],
)
def test_wrong_answers_are_rejected(given, wrong):
    assert rejects("transversal", given, **wrong)


def test_other_right_answers_are_accepted():
    assert not rejects("transversal", {"sets": GREEDY_TRAP}, vectors="[1 3 1; 1 0 2; 0 0 1]")


@pytest.mark.parametrize(
    ("given", "word"),
    [({"sets": ["[1; I]"], "conjugate": True}, "conjugate"), ({"sets": GREEDY_TRAP, "counts": [1]}, "counts")],
)
def test_refusals(given, word):
    with pytest.raises(InputError, match=word):
        solved("transversal", **given)
