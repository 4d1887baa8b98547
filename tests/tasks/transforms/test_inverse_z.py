import random

import numpy as np
import pytest
from scipy import signal

from symctrl.errors import InputError
from symctrl.exact.field import z
from tests.support import answer, at, floats, rejects, same, solved
from tests.tasks.transforms.support import INVERSIONS, random_fraction


@pytest.mark.parametrize("method", INVERSIONS)
@pytest.mark.parametrize("seed", range(6))
def test_inverses_agree_with_scipy(seed, method):
    top, bottom = random_fraction(random.Random(seed))
    f = answer("inverse-z", F=top(z) / bottom(z), method=method)["f"]
    padded = np.pad(floats(top), (bottom.degree - top.degree, 0))
    assert np.allclose(floats([f.at(k) for k in range(9)]), signal.lfilter(padded, floats(bottom), np.eye(9)[0]))


@pytest.mark.parametrize("method", INVERSIONS)
def test_special_values_get_their_own_inverse(method):
    derivation = solved("inverse-z", F="1/((z - a)(z - 1))", method=method)
    assert same(at(derivation, a=1)[1]["f"], "k - 1 + KroneckerDelta(k, 0)")
    assert same(at(derivation, a=0)[1]["f"], "Heaviside(k - 2)")


@pytest.mark.parametrize(("F", "word"), [("z^2/(z - 1)", "causal"), ("exp(1/z)", "rational")])
def test_refusals_name_the_cause(F, word):
    with pytest.raises(InputError, match=word):
        solved("inverse-z", F=F)


def test_a_wrong_inverse_is_rejected():
    assert rejects("inverse-z", {"F": "1/(z - 2)"}, f="2^k/2")
