import random

import control
import numpy as np
import pytest
from scipy import linalg

from symctrl.errors import InputError
from symctrl.exact.linear import column
from tests.support import answer, at, floats, random_matrix, rejects, same, solved


@pytest.mark.parametrize("method", ["gramian", "derivatives"])
def test_reconstruction_from_a_function(method):
    system = {"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[1 0]", "D": 1, "method": method}
    got = answer("reconstruct", **system, u=2, y="3 + exp(-t) - 2exp(-2t)", t_final="log(2)")
    assert same(got["x0"], "[0; 3]") and same(got["x_final"], "[1; 1/2]")
    got = answer("reconstruct", A="[-1 0; 1 -2]", C="[1 -1]", y="4exp(-2t)", method=method)
    assert same(got["x0"], "[2; -2]") and same(got["subspace"], "[1; 1]") and "x_final" not in got
    derivation = solved("reconstruct", A="[-1 0; 0 -2]", C="[1 1]", y="exp(a t)", method=method)
    assert [at(derivation, a=a)[0].solvable for a in (-2, -1, 0)] == [True, True, False]


def test_reconstruction_from_samples_agrees_with_python_control():
    rng = random.Random(4)
    for _ in range(5):
        A, B, C, D = (random_matrix(rng, *shape) for shape in ((3, 3), (3, 2), (2, 3), (2, 2)))
        u, x0 = random_matrix(rng, 2, 4), [1, -2, 3]
        run = control.forced_response(control.ss(A, B, C, D, True), np.arange(4), u, x0)
        got = answer("reconstruct", A=A, B=B, C=C, D=D, u=u, y=np.rint(run.outputs).astype(int).tolist(), discrete=True)
        assert got["subspace"].contains(got["x0"] - column(x0))
        assert not got["unique"] or np.allclose(floats(got["x_final"]).ravel(), run.states[:, -1])


def test_samples_that_are_aliased_or_numeric():
    assert same(answer("reconstruct", A="[0 1; -1 0]", C="[1 0]", times="0, pi", y="[2 -2]")["subspace"], "[0; 1]")
    A = np.array([[0, 1, 0], [0, 0, 1], [-1, -3, -2]])
    (case,) = solved("reconstruct", A=A.tolist(), C="[1 0 0]", times="0, 1, 2", y="[1 2 3]").cases
    assert "x0" in case.numeric
    assert np.allclose(
        floats(case.answer["x0"]).ravel(), linalg.solve([linalg.expm(A * t)[0] for t in range(3)], [1, 2, 3])
    )


def test_wrong_answers_are_rejected():
    assert rejects("reconstruct", {"A": "[-1 0; 1 -2]", "C": "[1 -1]", "y": "4exp(-2t)"}, x0="[4; 0]")
    assert rejects("reconstruct", {"A": "[0 1; 0 0]", "C": "[1 0]", "y": "1 + t"}, x0="[1; 0]")


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"C": 1, "y": "[1 2]"}, "times"),
        ({"C": 1, "y": "[1 2]", "times": "0, 1, 2"}, "times"),
        ({"C": 1, "y": "t", "u": 1}, "needs B"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("reconstruct", A=-1, **given)


def test_too_few_numeric_samples_give_the_shortest_state():
    A = [[0, 1, 0], [0, 0, 1], [-1, -1, 0]]
    found = answer("reconstruct", A=A, C="[1 0 0]", y="[1 2]", times=[0, 1])
    M = np.array([[1, 0, 0], linalg.expm(A)[0]])
    assert not found["unique"]
    assert np.allclose(floats(found["x0"]).ravel(), np.linalg.pinv(M) @ [1, 2])
    assert np.allclose(M @ floats(found["subspace"].basis), 0)


def test_a_complex_matrix_is_refused():
    with pytest.raises(InputError, match="A must be real"):
        solved("reconstruct", A="-1 + 2j", C=1, y=1)
