import numpy as np
import pytest

from symctrl.derivation import NoSolution
from symctrl.errors import InputError
from symctrl.exact.field import Poly, s
from symctrl.exact.linear import Matrix, eye
from symctrl.tasks import load
from tests.support import answer, at, floats, rejects, same, solved
from tests.tasks.polynomials.support import TALL, random_model

UNSTABLE_ZERO = "[1/(s + 1), 2/(s + 3); 1/(s + 1), 1/(s + 1)]"


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        ({"F": "(s - 1)/(s*(s - 2))", "targets": ["(s + 1)*(s^2 + 2s + 2)"]}, {"controller": "(16s - 2)/(s - 11)"}),
        ({"F": "(s + 1)/(s + 2)", "targets": ["s + 1"], "pad": -4}, {"charpoly": "(s + 1)*(s + 4)"}),
        (
            {
                "F": TALL,
                "V": "[1/3, 0, 0; -s/3, 1/3, 0; s, -1, 1]",
                "W": "[2 1; -1 1]",
                "targets": ["(s + 3)^2", "s + 4"],
                "pad": -5,
            },
            {"channels": "[(13s + 29)/(s + 8), -4/(s + 12)]"},
        ),
        ({"F": "1/(s - 1)", "model": "2/(s + 1)", "method": "decouple"}, {"controller": "2"}),
        (
            {"F": "(s + 3)/(s*(s - 1))", "targets": ["(s + 2)^3"], "model": "5/(s + 5)", "method": "two-dof"},
            {"feedforward": "60*(s + 2)^3/((s + 3)*(s + 5)*(12s + 35))"},
        ),
    ],
)
def test_known_answers(given, wanted):
    found = answer("icd-controller", **given)
    assert [key for key, text in wanted.items() if not same(found[key], text)] == []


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


def test_special_values():
    derivation = solved("icd-controller", F="1/(s + a)", model="2/(s + 1)", method="decouple")
    assert [at(derivation, a=a)[0].solvable for a in (1, 0, -1, -2)] == [True, False, True, False]


@pytest.mark.parametrize(
    "given",
    [
        {"F": "1/(s*(s - 2))", "targets": ["(s + 1)^2"]},
        {"F": "(s + 1)/(s + 2)", "targets": ["s + 1"]},
        {"F": UNSTABLE_ZERO, "model": "1/(s + 1)", "method": "decouple"},
        {"F": "1/s^2", "targets": ["(s + 1)^3"], "model": "1/(s + 1)", "method": "two-dof"},
        {"F": "[1/s, 1/s; 1/s, 1/s]", "model": "1/(s + 1)", "method": "decouple"},
    ],
)
def test_no_solution(given):
    (case,) = solved("icd-controller", **given).cases
    assert case.solvable is False and case.checks


@pytest.mark.parametrize("given", [{"F": "(s + 1)/(s + 2)", "targets": ["s + 3"]}])
def test_a_solvable_problem_cannot_be_refuted(given):
    derivation = solved("icd-controller", **given)
    checks = list(load("icd-controller").verify(derivation.problem.given(), NoSolution(derivation.cases[0].answer)))
    assert checks and not any(check.holds for check in checks)


def test_a_short_target_that_happens_to_be_reached_is_pointed_out():
    (case,) = solved("icd-controller", F="1/(s*(s + 2))", targets=["(s + 1)^2"]).cases
    assert case.solvable is False and [warning.values["C"] for warning in case.warnings] == [1]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"F": "s", "targets": ["s + 1"]}, "proper"),
        ({"F": "1/s", "targets": ["s + 1"], "V": "s", "W": "1"}, "V must be unimodular"),
        ({"F": "1/s", "targets": ["s + 1"], "V": "2", "W": "1"}, "not the Smith-McMillan form"),
        ({"F": "eye(2)/s", "targets": ["s + 1"]}, "targets"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("icd-controller", **given)


def test_verify_judges_other_answers():
    design = {"F": "eye(2)/s", "targets": ["s + 1", "s + 2"]}
    assert rejects("icd-controller", design, controller="[1 0; 0 3]")
    assert rejects("icd-controller", design, channels="[2, 1]")
