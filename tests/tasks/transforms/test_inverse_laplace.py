import random

import pytest
from scipy import signal

from symctrl.errors import InputError
from symctrl.exact.field import is_real
from tests.support import answer, at, floats, rejects, same, solved
from tests.tasks.transforms.support import INVERSIONS, random_fraction


@pytest.mark.parametrize("method", INVERSIONS)
@pytest.mark.parametrize("seed", range(6))
def test_inverses_agree_with_scipy(seed, method):
    top, bottom = random_fraction(random.Random(seed))
    f = answer("inverse-laplace", F=top.value / bottom.value, method=method)["f"]
    response = signal.impulse((floats(top), floats(bottom)), T=[0, 1])[1]
    assert floats(f.at(1)) == pytest.approx(response[1])


@pytest.mark.parametrize("method", INVERSIONS)
@pytest.mark.parametrize("F", ["1/(s^5 + s + 3)", "1/(s^5 + s + 3)^2", "(s^2 + 0.08s)/(s (20s^3 + 5.6s^2 + s + 3))"])
def test_an_irreducible_factor_gives_a_sum_over_its_roots(F, method):
    assert {mode.kind for mode in answer("inverse-laplace", F=F, method=method)["f"].modes} == {"sum"}


@pytest.mark.parametrize("method", INVERSIONS)
def test_special_values_get_their_own_inverse(method):
    derivation = solved("inverse-laplace", F="1/(a s^2 + 2s + 1)", method=method)
    assert same(at(derivation, a=1)[1]["f"], "t exp(-t)")
    assert same(at(derivation, a=0)[1]["f"], "exp(-t/2)/2")
    assert same(at(derivation, a=2)[1]["f"], "exp(-t/2) sin(t/2)")


@pytest.mark.parametrize("F", ["1/(s^4 + 1)", "768/(s^4 + 12s^3 + 86s^2 + 300s + 625)", "1/(s^4 + 3s^2 + 1)"])
def test_real_data_give_real_signals(F):
    f = answer("inverse-laplace", F=F)["f"]
    assert all(mode.kind == "wave" and is_real(mode.rate) and is_real(c) for mode, c in f.modes.items())


@pytest.mark.parametrize(
    ("task", "given", "word"),
    [
        ("inverse-laplace", {"F": "1/sqrt(s + 1)"}, "rational"),
        ("inverse-laplace", {"F": "exp(2s)/s"}, "causal"),
        ("inverse-laplace", {"F": "exp(-T*s)/s"}, "assume T >= 0"),
        ("laplace", {"f": "1 + tan(t)"}, "tan"),
    ],
)
def test_refusals_name_the_cause(task, given, word):
    with pytest.raises(InputError, match=word):
        solved(task, **given)


def test_a_wrong_inverse_is_rejected():
    assert rejects("inverse-laplace", {"F": "1/(s + 1)^2"}, f="exp(-t)")
