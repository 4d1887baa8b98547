import numpy as np
import pytest

from symctrl.errors import InputError
from symctrl.exact.field import Scalar, s, scalar, substitute
from symctrl.exact.linear import Matrix
from tests.support import answer, at, floats, rejects, same, solved
from tests.tasks.polynomials.support import TALL, random_model

POINT = 7


def value(M):
    M = Matrix([[M]]) if isinstance(M, Scalar) else M
    return floats(M.map(lambda x: substitute(x, {s.atom: scalar(POINT)})))


def response(A, B, C):
    return C @ np.linalg.solve(POINT * np.eye(len(A)) - A, B)


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        ({"F": TALL, "method": "smith"}, {"index": 2, "degree": 3}),
        ({"F": TALL, "side": "left"}, {"degrees": [1, 1, 1]}),
        ({"F": "(2z + 2)/(2z^2 - 2)", "discrete": True}, {"num": "1", "den": "z - 1"}),
        (
            {"A": "[-1 0 0; 0 0 1; 0 -4 0]", "B": "[1; 0; 1]", "method": "flat"},
            {"flat_output": "[1 1 -1]/5", "num": "[s^2 + 4; s + 1; s^2 + s]"},
        ),
    ],
)
def test_known_answers(given, wanted):
    found = answer("matrix-fraction", **given)
    assert [key for key, text in wanted.items() if not same(found[key], text)] == []


@pytest.mark.parametrize("side", ["right", "left"])
@pytest.mark.parametrize(("seed", "method"), [(0, "hermite"), (1, "smith"), (2, "hermite")])
def test_a_model_goes_to_a_fraction_and_back(seed, method, side):
    A, B, C = random_model(seed)
    fraction = answer("matrix-fraction", A=A, B=B, C=C, side=side, method=method)
    N, inverse = value(fraction["num"]), np.linalg.inv(value(fraction["den"]))
    assert np.allclose(N @ inverse if side == "right" else inverse @ N, response(A, B, C))
    way = "smith-mcmillan" if method == "smith" else "companion"
    model = answer("realize-fraction", num=fraction["num"], den=fraction["den"], side=side, method=way)
    assert model["minimal"]
    assert np.allclose(response(*(floats(model[name]) for name in "ABC")), response(A, B, C))


@pytest.mark.parametrize("seed", range(3))
def test_the_flat_output_parametrizes_the_state(seed):
    A, B, _ = random_model(seed)
    found = answer("matrix-fraction", A=A, B=B, method="flat")
    assert np.allclose(floats(found["flat_output"]) @ response(A, B, np.eye(3)) @ value(found["den"]), np.eye(2))


def test_special_values():
    derivation = solved("matrix-fraction", F="[1, 2; 1, a]/(s + 1)")
    assert [sorted(at(derivation, a=a)[1]["degrees"]) for a in (1, 2)] == [[1, 1], [0, 1]]


@pytest.mark.parametrize("given", [{"A": "-eye(2)", "B": "[1; 1]", "method": "flat"}])
def test_no_solution(given):
    (case,) = solved("matrix-fraction", **given).cases
    assert case.solvable is False and case.checks


@pytest.mark.parametrize(("given", "words"), [({"A": "[0 1; 0 0]", "B": "[0 0; 1 1]", "method": "flat"}, "dependent")])
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("matrix-fraction", **given)


def test_verify_judges_other_answers():
    plant = {"F": "1/(s + 1)"}
    assert not rejects("matrix-fraction", plant, num="2", den="2s + 2", X="0", Y="1/2")
    assert rejects("matrix-fraction", plant, num="s", den="s^2 + s")
