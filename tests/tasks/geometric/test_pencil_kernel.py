import pytest

from symctrl.errors import InputError
from tests.support import answer, at, rejects, same, solved
from tests.tasks.geometric.support import EXAMPLE_5_1, SECTION_4


def test_kernels_split_at_the_zero():
    derivation = solved("pencil-kernel", **EXAMPLE_5_1, eigenvalue="mu", output=1)
    (_, generic), (_, special) = at(derivation, mu=1), at(derivation, mu=-3)
    assert not generic["is_zero"] and same(generic["r_i"], "[0; 0; 1]") and same(generic["v"], "[0; 0; -1/2]")
    assert special["is_zero"] and same(special["R"], "[0; 1; 0]") and special["r_i"].dimension == 2


def test_a_state_as_a_hidden_eigenvector():
    found = answer("pencil-kernel", **SECTION_4, vector="[0; 1; -1]")
    assert found["eigenvalue"] == -2 and same(found["w"], "[-4]")
    assert solved("pencil-kernel", **SECTION_4, vector="[0; 1; 0]").cases[0].solvable is False


@pytest.mark.parametrize(
    ("given", "wrong"),
    [
        (EXAMPLE_5_1 | {"eigenvalue": -3, "output": 1}, {"v": "[0; 0; 1]"}),
        (EXAMPLE_5_1 | {"eigenvalue": -3, "output": 1}, {"kernel_i": "[0; 1; 0; 0; 0]"}),
        (SECTION_4 | {"vector": "[0; 1; -1]"}, {"eigenvalue": "2"}),
    ],
)
def test_wrong_answers_are_rejected(given, wrong):
    assert rejects("pencil-kernel", given, **wrong)


@pytest.mark.parametrize(("given", "word"), [(SECTION_4, "either"), (SECTION_4 | {"vector": "[0; 0; 0]"}, "zero")])
def test_refusals(given, word):
    with pytest.raises(InputError, match=word):
        solved("pencil-kernel", **given)
