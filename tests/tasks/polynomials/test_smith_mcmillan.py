from random import Random

import numpy as np
import pytest

from symctrl.errors import InputError
from tests.support import answer, at, floats, random_matrix, rejects, same, solved

PLANT = "[2/(s + 2), (s + 1)/(s + 3); 1/(s + 2), 5/(s + 2)]"


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        ({"F": PLANT}, {"poles": "[-3, -2, -2]", "infinite_zeros": [1], "degree": 3}),
        ({"F": "[1, 1/(s - 3); 0, 1]", "method": "minors"}, {"poles": "[3]", "zeros": "[3]"}),
        ({"F": "[s, 1/(s^2 + 1); 0, 1/s^2]"}, {"infinite_poles": [1], "infinite_zeros": [2], "degree": 5}),
        ({"F": "[1/z, 1/z^2]", "discrete": True}, {"S": "[1/z^2, 0]", "charpoly": "s^2"}),
        ({"A": "[-1 0; 0 5]", "B": "[1; 0]", "C": "[1 1]"}, {"poles": "[-1]"}),
    ],
)
def test_known_answers(given, wanted):
    found = answer("smith-mcmillan", **given)
    assert [key for key, text in wanted.items() if not same(found[key], text)] == []


@pytest.mark.parametrize("seed", range(4))
def test_poles_and_zeros_of_a_random_model_are_the_numeric_ones(seed):
    rng = Random(seed)
    A, B, C = (np.array(random_matrix(rng, *shape)) for shape in ((3, 3), (3, 2), (2, 3)))
    found = answer("smith-mcmillan", A=A, B=B, C=C, D=np.eye(2, dtype=int))
    assert np.allclose(floats(found["charpoly"]), np.poly(A))
    assert np.allclose(np.poly(floats(found["zeros"])), np.poly(A - B @ C))


def test_degrees_at_special_values():
    derivation = solved("smith-mcmillan", F="(a*s + 1)/(s + 2)")
    assert [at(derivation, a=a)[1]["degree"] for a in (1, "1/2")] == [1, 0]
    assert at(derivation, a=0)[1]["infinite_zeros"] == [1]


@pytest.mark.parametrize(("given", "words"), [({"A": "1"}, "either F or A, B and C")])
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("smith-mcmillan", **given)


def test_verify_judges_other_certificates():
    assert rejects("smith-mcmillan", {"F": PLANT}, V="[1 0; 0 1]")
    assert rejects("smith-mcmillan", {"F": PLANT}, infinite_zeros=[2])
