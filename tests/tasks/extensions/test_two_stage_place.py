import random

import numpy as np
import pytest

from tests.support import answer, floats, random_matrix, rejects, same, solved
from tests.tasks.extensions.support import TWO, stiff

STAGES = TWO | {"slow_poles": "-2", "fast_poles": "-20"}


def test_known_answers():
    got = answer("two-stage-place", **STAGES)
    assert same(got["K"], "[30 11]")


def test_no_solution():
    assert [case.solvable for case in solved("two-stage-place", **STAGES | {"fast_poles": "-1"}).cases] == [False]


@pytest.mark.parametrize("inputs", [1, 2])
def test_two_stages_reach_the_poles(inputs):
    rng = random.Random(inputs)
    A, B = stiff(rng, 2, 2), np.array(random_matrix(rng, 4, inputs))
    got = answer("two-stage-place", A=A.tolist(), B=B.tolist(), slow_poles="-1, -2", fast_poles="-50, -60")
    assert np.allclose(np.poly(A - B @ floats(got["K"])), np.poly([-1, -2, -50, -60]))


def test_a_numeric_stage_keeps_an_uncontrollable_pole():
    plant = {"A": "[0 1 0 0; 0 0 1 0; -1 -17 -12 1; 0 0 0 -50]", "B": "[0; 0; 1; 0]", "slow_poles": "-1"}
    assert np.allclose(
        floats(answer("two-stage-place", **plant, fast_poles="-20, -30, -50")["K"])[0, :3], [599, 633, 39]
    )
    assert not solved("two-stage-place", **plant, fast_poles="-20, -30, -60").cases[0].solvable


@pytest.mark.parametrize(("method", "limit"), [("approximate", -1), ("rough", -1.5)])
def test_only_the_rough_design_misses_in_the_limit(method, limit):
    plant = {"A": "[0 1; 10^6 -10^6]", "B": "[0; 10^6]", "slow_poles": "-1", "fast_poles": "-2*10^6"}
    assert max(floats(answer("two-stage-place", **plant, method=method)["poles"])) == pytest.approx(limit, rel=1e-4)


@pytest.mark.parametrize(
    ("given", "wrong"), [(STAGES, {"K_slow": "1"}), (STAGES | {"method": "rough"}, {"K": "[30 11]"})]
)
def test_wrong_answers_are_rejected(given, wrong):
    assert rejects("two-stage-place", given, **wrong)
