import random

import numpy as np
import pytest
from scipy import linalg

from symctrl.errors import InputError
from tests.support import answer, at, floats, random_matrix, rejects, same, solved


@pytest.mark.parametrize("method", ["entries", "kronecker"])
@pytest.mark.parametrize("discrete", [False, True])
def test_lyapunov_agrees_with_scipy(method, discrete):
    rng = random.Random(4)
    for _ in range(8):
        A = np.array(random_matrix(rng, rng.randint(1, 5))) * 7 + 2
        A = A + np.eye(len(A), dtype=int) * 3
        got = answer("lyapunov", A=A.tolist(), method=method, discrete=discrete)
        unit = np.eye(len(A))
        P = linalg.solve_discrete_lyapunov(A.T, unit) if discrete else linalg.solve_continuous_lyapunov(A.T, -unit)
        signs = set(np.sign(np.linalg.eigvalsh(P)))
        assert np.allclose(floats(got["P"]), P)
        assert got["definiteness"] == (
            "indefinite" if len(signs) > 1 else "positive-definite" if 1 in signs else "negative-definite"
        )


def test_lyapunov_edges():
    assert same(
        answer("lyapunov", A="[-1 1; 0 -1]", Q="[2 1; 1 2]", transpose=True, method="integral")["P"], "[2 1; 1 1]"
    )
    assert same(answer("lyapunov", A="[1/2 1; 0 0]", discrete=True, method="integral")["P"], "[4/3 2/3; 2/3 7/3]")
    assert answer("lyapunov", A="[-2 0; 0 1]", Q="[0 0; 0 2]")["definiteness"] == "negative-semidefinite"
    assert "stable" not in answer("lyapunov", A="[-2 0; 0 1]", Q="[0 0; 0 2]")
    assert len(answer("lyapunov", A="[1 0; 0 -1]")["homogeneous"]) == 1


def test_lyapunov_splits_on_solvability_and_definiteness():
    derivation = solved("lyapunov", A="[0 1; -a -b]")
    words = [at(derivation, a=a, b=b)[1].get("definiteness") for a, b in ((1, 1), (1, -1), (-1, 1), (1, 0))]
    assert words == ["positive-definite", "negative-definite", "indefinite", None]


def test_wrong_answers_are_rejected():
    assert rejects("lyapunov", {"A": "[0 1; -2 -3]"}, definiteness="positive-semidefinite")
    assert rejects("lyapunov", {"A": "[1 0; 0 -1]"}, P="[-1/2 1; 0 1/2]")
    assert rejects("lyapunov", {"A": "[1 0; 0 -1]"}, homogeneous=[])
    assert not rejects("lyapunov", {"A": "[1 0; 0 -1]"}, P="[-1/2 3; 3 1/2]")


@pytest.mark.parametrize(("given", "words"), [({"A": "[0 1; -2 -3]", "Q": "[1 2; 0 1]"}, "symmetric")])
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("lyapunov", **given)


def test_a_complex_matrix_is_refused():
    with pytest.raises(InputError, match="A must be real"):
        solved("lyapunov", A="-1 + 2j", Q=1)
