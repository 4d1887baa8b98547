import pytest

from tests.support import answer, rejects, same
from tests.tasks.feedback.support import EIGENVECTORS, SINGLE


@pytest.mark.parametrize("method", [*SINGLE, "observer-form", *EIGENVECTORS, "robust"])
def test_every_method_finds_the_one_observer(method):
    found = answer("observer", A="[-1 0; 0 -2]", C="[3 5]", B="[1; 2]", D="[1]", poles="-10, -20", method=method)
    assert same(found["L"], "[57; -144/5]")
    assert same(found["A"], "[-172 -285; 432/5 142]")
    assert same(found["B"], "[57 -56; -144/5 154/5]")


def test_wrong_answers_are_rejected():
    plant = {"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[1 0]", "poles": "-4, -5"}
    assert rejects("observer", plant, L="[6; 1]")
    assert rejects("observer", plant, A="[0 1; -20 -9]")
    assert rejects("observer", plant, B="[6 0; 0 0]")
