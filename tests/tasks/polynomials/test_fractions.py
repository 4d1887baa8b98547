from random import Random

import numpy as np
import pytest

from symctrl.derivation import Determined, NoSolution
from symctrl.errors import InputError
from symctrl.exact import Matrix, Poly, Scalar, diag, eye, is_real, s, scalar, substitute
from symctrl.tasks import load
from tests.support import answer, at, floats, random_matrix, rejects, same, solved

TALL = "[1, -1; s^2 + s - 4, 2s^2 - s - 8; s^2 - 4, 2s^2 - 8]/((s + 1)*(s + 2))"
UNSTABLE_ZERO = "[1/(s + 1), 2/(s + 3); 1/(s + 1), 1/(s + 1)]"
QUADRATIC = "[s^2 + 4s + 3, -s - 3; -s - 1, s^2 + 6s + 9]"
DEFECTIVE = "[s^2 + 2s - 1, -2s - 2; s + 2, s^2 + 2s]"
POINT = 7


def value(M):
    M = Matrix([[M]]) if isinstance(M, Scalar) else M
    return floats(M.map(lambda x: substitute(x, {s.atom: scalar(POINT)})))


def response(A, B, C):
    return C @ np.linalg.solve(POINT * np.eye(len(A)) - A, B)


def random_model(seed):
    rng = Random(seed)
    return [np.array(random_matrix(rng, *shape, size=2)) for shape in ((3, 3), (3, 2), (2, 3))]


@pytest.mark.parametrize(
    ("task", "given", "wanted"),
    [
        ("matrix-fraction", {"F": TALL, "method": "smith"}, {"index": 2, "degree": 3}),
        ("matrix-fraction", {"F": TALL, "side": "left"}, {"degrees": [1, 1, 1]}),
        ("matrix-fraction", {"F": "(2z + 2)/(2z^2 - 2)", "discrete": True}, {"num": "1", "den": "z - 1"}),
        (
            "matrix-fraction",
            {"A": "[-1 0 0; 0 0 1; 0 -4 0]", "B": "[1; 0; 1]", "method": "flat"},
            {"flat_output": "[1 1 -1]/5", "num": "[s^2 + 4; s + 1; s^2 + s]"},
        ),
        (
            "realize-fraction",
            {"num": "[s + 1, 2]", "den": "[s^2 + 3s + 2, s; 1, s^2 + 4]"},
            {"A": "[0 0 1 0; 0 0 0 1; -2 0 -3 -1; -1 -4 0 0]", "C": "[1 2 1 0]", "minimal": True},
        ),
        (
            "realize-fraction",
            {"num": "s^2 - 1", "den": "s^2 + 3s + 2", "side": "left"},
            {"A": "[0 -2; 1 -3]", "B": "[-3; -3]", "D": "1", "minimal": False},
        ),
        ("realize-fraction", {"num": "[1, 1]", "den": "[s, 1; 0, 1]"}, {"A": "0", "D": "[0 1]"}),
        ("realize-fraction", {"F": TALL, "method": "smith-mcmillan"}, {"A": "[0 1 0; -2 -3 0; 0 0 -1]"}),
        ("realize-fraction", {"F": "[1 2]"}, {"D": "[1 2]", "minimal": True}),
        (
            "icd-controller",
            {"F": "(s - 1)/(s*(s - 2))", "targets": ["(s + 1)*(s^2 + 2s + 2)"]},
            {"controller": "(16s - 2)/(s - 11)"},
        ),
        ("icd-controller", {"F": "(s + 1)/(s + 2)", "targets": ["s + 1"], "pad": -4}, {"charpoly": "(s + 1)*(s + 4)"}),
        (
            "icd-controller",
            {
                "F": TALL,
                "V": "[1/3, 0, 0; -s/3, 1/3, 0; s, -1, 1]",
                "W": "[2 1; -1 1]",
                "targets": ["(s + 3)^2", "s + 4"],
                "pad": -5,
            },
            {"channels": "[(13s + 29)/(s + 8), -4/(s + 12)]"},
        ),
        ("icd-controller", {"F": "1/(s - 1)", "model": "2/(s + 1)", "method": "decouple"}, {"controller": "2"}),
        (
            "icd-controller",
            {"F": "(s + 3)/(s*(s - 1))", "targets": ["(s + 2)^3"], "model": "5/(s + 5)", "method": "two-dof"},
            {"feedforward": "60*(s + 2)^3/((s + 3)*(s + 5)*(12s + 35))"},
        ),
        ("solvents", {"den": DEFECTIVE, "method": "latent"}, {"vector_roots": "[-2, i, -i]"}),
        (
            "solvents",
            {"den": DEFECTIVE, "roots": ["i", "-i", -2, -2]},
            {"vandermonde": "[1 0 1 0; 0 1 0 1; 0 1 -7/3 2/3; -1 0 -1/6 -5/3]"},
        ),
        (
            "solvents",
            {"den": QUADRATIC, "num": "[1; s]", "roots": [-1, -2, -3, -4], "side": "left", "method": "modal"},
            {"A": "[0 1 0 0; -2 -3 0 0; 0 0 -3 0; 0 0 1 -4]"},
        ),
        ("solvents", {"den": "[s, -1, 0; 0, s, -1; 1, 1, s]"}, {"vandermonde": "eye(3)"}),
    ],
)
def test_known_answers(task, given, wanted):
    found = answer(task, **given)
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


@pytest.mark.parametrize("seed", range(3))
def test_the_closed_loop_has_the_poles_asked_for(seed):
    A, B, C = random_model(seed)
    F = Matrix(C.tolist()) * (s * eye(3) - Matrix(A.tolist())).solve(Matrix(B.tolist()))
    design = answer("icd-controller", F=F, targets=["s + 1", "1"], pad=-2)
    controller = answer("realize-fraction", F=design["controller"])
    a, b, c, d = (floats(controller[name]) for name in "ABCD")
    loop = np.block([[A - B @ d @ C, B @ c], [-b @ C, a]])
    assert np.allclose(np.poly(loop), floats(design["charpoly"]), rtol=1e-5)
    assert design["charpoly"] == Poly([1, 1]) * Poly([2, 1]) ** (len(loop) - 1)


@pytest.mark.parametrize("seed", range(4))
def test_solvents_of_a_random_quadratic_solve_it(seed):
    rng = Random(seed)
    first, last = random_matrix(rng, 2), random_matrix(rng, 2)
    (case,) = solved("solvents", den=eye(2) * s**2 + Matrix(first) * s + Matrix(last)).cases
    for R in map(floats, case.answer["solvents"]):
        assert np.allclose(R @ R + np.array(first) @ R + np.array(last), 0)


def test_solvents_that_part_an_irreducible_factor_are_called_numeric():
    (case,) = solved("solvents", den="[s^2 + s + 1, 2; 1, s^2 + 3]").cases
    assert "solvents" in case.numeric
    assert all(is_real(x) for R in case.answer["solvents"] for x in R.entries)


def test_a_repeated_complex_pair_gets_real_solvents():
    found = answer("solvents", den="(s^2 + 1)*eye(2)")
    assert all(-eye(2) == R * R and all(x.is_rational for x in R.entries) for R in found["solvents"])


def test_a_repeated_root_leaves_a_choice_even_with_given_groups():
    given = {"den": "(s^2 - 1)*eye(2)"}
    assert not isinstance(answer("solvents", **given, roots=[1, -1, 1, -1]), Determined)
    assert answer("solvents", **given, roots=[1, 1, -1, -1])["solvents"] == [eye(2), -eye(2)]


def test_special_values():
    derivation = solved("matrix-fraction", F="[1, 2; 1, a]/(s + 1)")
    assert [sorted(at(derivation, a=a)[1]["degrees"]) for a in (1, 2)] == [[1, 1], [0, 1]]
    derivation = solved("realize-fraction", num="s + a", den="s^2 + 3s + 2")
    assert [at(derivation, a=a)[1]["minimal"] for a in (0, 1, 2)] == [True, False, False]
    derivation = solved("icd-controller", F="1/(s + a)", model="2/(s + 1)", method="decouple")
    assert [at(derivation, a=a)[0].solvable for a in (1, 0, -1, -2)] == [True, False, True, False]
    derivation = solved("solvents", den="[s^2 + a, 0; 0, s^2 - 1]")
    assert [at(derivation, a=a)[0].solvable for a in (4, 0, -1)] == [True, False, True]


@pytest.mark.parametrize(
    ("task", "given"),
    [
        ("matrix-fraction", {"A": "-eye(2)", "B": "[1; 1]", "method": "flat"}),
        ("realize-fraction", {"num": "eye(2)", "den": "[s, s^2 + 1; 1, s]"}),
        ("realize-fraction", {"F": "[s, 1/s]", "method": "smith-mcmillan"}),
        ("icd-controller", {"F": "1/(s*(s - 2))", "targets": ["(s + 1)^2"]}),
        ("icd-controller", {"F": "(s + 1)/(s + 2)", "targets": ["s + 1"]}),
        ("icd-controller", {"F": UNSTABLE_ZERO, "model": "1/(s + 1)", "method": "decouple"}),
        ("icd-controller", {"F": "1/s^2", "targets": ["(s + 1)^3"], "model": "1/(s + 1)", "method": "two-dof"}),
        ("solvents", {"den": "[s^2, -1; 0, s^2]"}),
        ("solvents", {"den": "(s + 1)^2"}),
        ("solvents", {"den": "diag(s^2 + 1, s^2 + 1, s^2 + 4)", "roots": "i, i, -i, -i, 2i, -2i"}),
        ("icd-controller", {"F": "[1/s, 1/s; 1/s, 1/s]", "model": "1/(s + 1)", "method": "decouple"}),
        ("solvents", {"den": "[s^2 + 3s + 2, 0; 0, s^2 + 7s + 12]", "roots": [-1, -2, -3, -4]}),
    ],
)
def test_no_solution(task, given):
    (case,) = solved(task, **given).cases
    assert case.solvable is False and case.checks


@pytest.mark.parametrize(
    ("task", "given"),
    [
        ("solvents", {"den": DEFECTIVE}),
        ("solvents", {"den": "[s^2 - s, 0; 0, s^2 - 2s]", "roots": [0, 1, 0, 2]}),
        ("icd-controller", {"F": "(s + 1)/(s + 2)", "targets": ["s + 3"]}),
    ],
)
def test_a_solvable_problem_cannot_be_refuted(task, given):
    derivation = solved(task, **given)
    checks = list(load(task).verify(derivation.problem.given(), NoSolution(derivation.cases[0].answer)))
    assert checks and not any(check.holds for check in checks)


def test_a_short_target_that_happens_to_be_reached_is_pointed_out():
    (case,) = solved("icd-controller", F="1/(s*(s + 2))", targets=["(s + 1)^2"]).cases
    assert case.solvable is False and [warning.values["C"] for warning in case.warnings] == [1]


@pytest.mark.parametrize(
    ("task", "given", "words"),
    [
        ("matrix-fraction", {"A": "[0 1; 0 0]", "B": "[0 0; 1 1]", "method": "flat"}, "dependent"),
        ("realize-fraction", {"num": "[1, 1]", "den": "[s, s; s, s]"}, "singular"),
        ("icd-controller", {"F": "s", "targets": ["s + 1"]}, "proper"),
        ("icd-controller", {"F": "1/s", "targets": ["s + 1"], "V": "s", "W": "1"}, "V must be unimodular"),
        ("icd-controller", {"F": "1/s", "targets": ["s + 1"], "V": "2", "W": "1"}, "not the Smith-McMillan form"),
        ("icd-controller", {"F": "eye(2)/s", "targets": ["s + 1"]}, "targets"),
        ("solvents", {"den": "[s^2, 0; 0, s]"}, "monic"),
        ("solvents", {"den": QUADRATIC, "roots": [-1, -2, -3, -5]}, "roots"),
        ("solvents", {"den": QUADRATIC, "num": "[s^2, 1]", "method": "modal"}, "lower degree"),
    ],
)
def test_refusals(task, given, words):
    with pytest.raises(InputError, match=words):
        solved(task, **given)


def test_verify_judges_other_answers():
    plant = {"F": "1/(s + 1)"}
    assert not rejects("matrix-fraction", plant, num="2", den="2s + 2", X="0", Y="1/2")
    assert rejects("matrix-fraction", plant, num="s", den="s^2 + s")
    assert not rejects("realize-fraction", plant, B="2", C="1/2")
    assert rejects("realize-fraction", plant, B="2")
    design = {"F": "eye(2)/s", "targets": ["s + 1", "s + 2"]}
    assert rejects("icd-controller", design, controller="[1 0; 0 3]")
    assert rejects("icd-controller", design, channels="[2, 1]")
    assert rejects("solvents", {"den": QUADRATIC}, solvents=[diag(-1, -2), diag(-3, -4)])
    assert rejects("solvents", {"den": QUADRATIC, "method": "latent"}, vectors="[0 0 0 0; 0 0 0 0]")
    assert rejects("solvents", {"den": "s + 1", "method": "latent"}, vectors="s")
