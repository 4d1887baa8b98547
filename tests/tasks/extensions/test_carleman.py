import random

import numpy as np
import pytest

from symctrl.errors import InputError
from tests.support import answer, at, floats, random_matrix, rejects, same, solved

PLANT = {"f": "[-x1^3 + 3/2*x1^2 - x1/2 + x2; -x1 - x2*u]", "states": "x1, x2", "order": 2}


@pytest.mark.parametrize("method", ["monomials", "kronecker"])
def test_carleman_keeps_the_factor_of_the_mixed_derivative(method):
    got = answer("carleman", **PLANT, method=method)
    assert same(got["A"], "[-1/2 1 3/2 0 0; -1 0 0 0 0; 0 0 -1 2 0; 0 0 -1 -1/2 1; 0 0 0 -2 0]")
    assert same(got["N"][0], "diag(0, -1, 0, -1, -2)")


def test_both_methods_agree_away_from_the_origin():
    plant = {"f": "[x2 + v*x1^2; -sin(x1) + cos(x1)*u]", "states": "x1, x2", "inputs": "u, v", "order": 3}
    plant["equilibrium"] = {"x1": "pi/4", "u": 1}
    assert answer("carleman", **plant) == answer("carleman", **plant, method="kronecker")


@pytest.mark.parametrize("seed", range(3))
def test_the_eigenvalues_of_the_squares_are_sums(seed):
    A = random_matrix(random.Random(seed), 3)
    f = "[" + "; ".join("+".join(f"({a})*x{j}" for j, a in enumerate(row, 1)) for row in A) + "]"
    got = answer("carleman", f=f, states="x1, x2, x3", inputs=[], order=2, method="kronecker")
    values = np.linalg.eigvals(A)
    sums = [a + b for i, a in enumerate(values) for b in values[i:]]
    assert np.allclose(np.poly(floats(got["A"])[3:, 3:]), np.poly(sums), atol=1e-6)


def test_pruning_follows_the_parameters():
    derivation = solved("carleman", f="[-x1; nu*(x2 - x1^2)]", states="x1, x2", inputs=[], order=3, prune=True)
    assert [len(at(derivation, nu=nu)[1]["monomials"]) for nu in (1, 0)] == [3, 2]


def test_reduced_product():
    got = answer("carleman", method="product", A="[1 2 0; 0 1 -1]", B="[0 1 1; 3 0 2]")
    assert same(got["product"], "[0 1 1 2 2 0; 3 6 2 0 4 0; 0 3 -3 0 2 -2]")


@pytest.mark.parametrize(
    ("f", "word"), [("-x + u^2", "affine"), ("abs(u) - x", "affine"), ("abs(x)", "smooth"), ("1 - x", "equilibrium")]
)
def test_carleman_refusals(f, word):
    with pytest.raises(InputError, match=word):
        solved("carleman", f=f, states="x", order=2)


def test_wrong_answers_are_rejected():
    assert rejects("carleman", PLANT, B="[0; 1; 0; 0; 0]")
