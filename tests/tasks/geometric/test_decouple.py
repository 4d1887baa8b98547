import random
from functools import reduce
from itertools import product

import numpy as np
import pytest

from symctrl.derivation import NoSolution
from symctrl.errors import SymctrlError
from symctrl.exact.linear import Matrix, block, diag, eye, rank
from symctrl.tasks import load
from tests.support import answer, at, floats, random_matrix, rejects, same, solved
from tests.tasks.geometric.support import EXAMPLE_5_1, SECTION_7

SHARED_ZERO = {"A": "[0 1 0 0; 0 0 1 0; 0 0 0 1; 1 0 0 0]", "B": "[0 0; 1 0; 0 0; 0 1]", "C": "[3 1 0 0; 0 0 3 1]"}
ZERO_TWICE = {
    "A": "[0 1 0 0 0; 0 0 1 0 0; 0 0 0 0 1; 0 0 0 0 1; 1 0 0 0 0]",
    "B": "[0 0 0; 0 1 0; 1 0 0; 0 0 0; 0 0 1]",
    "C": "[0 0 1 0 0; 3 1 0 0 0; 0 0 0 3 1]",
}
PAIR = ["-2 + 2 sqrt(3) i", "-2 - 2 sqrt(3) i"]


def chain(*numerator, n):
    """A single-input plant whose zeros are the roots of a polynomial, given from its constant term up."""
    A = [[int(j == (i + 1) % n) for j in range(n)] for i in range(n)]
    return {"A": A, "B": [[int(i == n - 1)] for i in range(n)], "C": [[*numerator, *[0] * (n - len(numerator))]]}


def planted(rng, discrete):
    """A plant that some gain decouples, with the modes of each output and the hidden ones."""
    p = rng.randint(1, 3)
    m, scale = p + rng.choice([0, 0, 1]), 8 if discrete else 1
    blocks, owners, lists = [], [], [[] for _ in range(p + 1)]
    for a in rng.sample(range(-6, 0), rng.randint(2, 4)):
        owner, pair = rng.randint(0, p), rng.random() < 0.3
        blocks.append(Matrix([[a, 1], [-1, a]] if pair else [[a]]) / scale)
        owners += [owner] * (1 + pair)
        lists[owner] += [f"({a} + i)/{scale}", f"({a} - i)/{scale}"] if pair else [f"{a}/{scale}"]
    n = len(owners)
    V = Matrix.build(n, n, lambda i, j: rng.randint(-1, 1) if i < j else int(i == j))
    V *= V.T
    B, D, K = (Matrix(random_matrix(rng, *shape, 2)) for shape in ((n, m), (p, m), (m, n)))
    D = Matrix(row if i + 1 not in owners or rng.random() < 0.3 else [0] * m for i, row in enumerate(D.rows))
    seen = Matrix.build(p, n, lambda i, j: int(owners[j] == i + 1))
    plant = {"A": V * diag(*blocks) * V.inv() + B * K, "B": B, "C": seen * V.inv() + D * K, "D": D}
    tracks = rank(block([[plant["A"] - int(discrete) * eye(n), B], [plant["C"], D]])) == n + p
    return (plant, lists[1:], lists[0]) if tracks else planted(rng, discrete)


def unseen(M, N, values):
    """How many independent eigenvectors for these values no output sees."""
    tests = (np.vstack([M - x * np.eye(len(M)), N]) for x in set(values))
    return sum(len(M) - np.linalg.matrix_rank(test, 1e-11 * max(1, np.abs(test).max())) for test in tests)


@pytest.mark.parametrize(
    ("given", "K", "counts"),
    [
        (EXAMPLE_5_1 | {"variant": "1A", "modes": [[-1], [-2]], "hidden": [-3]}, "[4 0 -6; 2 0 1]/8", [1, 1]),
        (
            SECTION_7 | {"modes": [[-3, -5], []], "hidden": PAIR, "convention": "A+BK"},
            "[-1/2 0 -1 1; 3 0 7 -2]",
            [2, 0],
        ),
        (SECTION_7 | {"variant": "3B", "modes": [[-3], [-5]]}, "[9/2 0 1 -5; -3 0 -7 2]", [1, 0]),
        (SHARED_ZERO | {"variant": "3A", "modes": [[-1, -3], [-2]], "hidden": [-3]}, "[3 4 1 0; 1 0 6 5]", [1, 1]),
        (chain(5, 2, 1, n=3) | {"variant": "3C", "counts": [2]}, "[6 7 3]", [1]),
        (chain(1, 2, 3, 1, n=4) | {"variant": "1B", "modes": [[-1]]}, "[2 3 5 4]", [1]),
        (chain(-2, 0, 1, n=3) | {"modes": [[-1, -2]]}, "[1 + 2*sqrt(2), 2 + 3*sqrt(2), 3 + sqrt(2)]", [2]),
        (chain(-1, 2, n=2) | {"modes": [[0]], "discrete": True}, "[1 -1/2]", [1]),
    ],
)
def test_known_gains(given, K, counts):
    found = answer("decouple", **given)
    assert same(found["K"], K) and found["counts"] == counts


@pytest.mark.parametrize(
    ("given", "evidence"),
    [
        (SECTION_7 | {"variant": "1B", "modes": [[-3], [-5]]}, ["pattern"]),
        (SECTION_7 | {"variant": "1C", "counts": [1, 1]}, ["pattern"]),
        (ZERO_TWICE | {"counts": [3, 1, 1]}, ["pattern"]),
        (EXAMPLE_5_1 | {"variant": "3B", "modes": [["-1 + i", "-1 - i"], [-2]]}, ["pattern"]),
        (EXAMPLE_5_1 | {"variant": "1C", "counts": [2, 1]}, ["dimension", [1], 1, 2]),
        (SECTION_7 | {"variant": "3C", "counts": [0, 4]}, ["dimension", [0, 2], 3, 4]),
        (SHARED_ZERO | {"modes": [[-1, -3], [-2]], "hidden": [-3]}, ["dimension", [1], [-3], 0, 1]),
        (EXAMPLE_5_1 | {"modes": [[-1], []], "hidden": [-3, -3]}, ["dimension", [0, 0], [-3, -3], 1, 2]),
        ({"A": "[-1 0; 1 0]", "B": "[0; 1]", "C": "[1 0]", "counts": [1]}, ["not-right-invertible"]),
        ({"A": "[1 0; 1 0]", "B": "[0; 1]", "C": "[0 1]", "counts": [1]}, ["not-stabilizable"]),
        (chain(-1, 1, n=2) | {"counts": [2], "discrete": True}, ["zero-at-dc"]),
    ],
)
def test_obstacles(given, evidence):
    (case,) = solved("decouple", **given).cases
    assert list(case.answer.values()) == evidence and case.checks


def test_a_solvable_problem_is_not_refuted_by_its_patterns():
    given = solved("decouple", **SECTION_7, counts=[1, 1]).problem.given()
    assert [check.holds for check in load("decouple").verify(given, NoSolution(obstacle="pattern"))] == [False]


@pytest.mark.parametrize("seed", range(16))
def test_a_planted_gain_proves_that_one_is_found(seed):
    discrete = seed % 3 == 0
    plant, modes, hidden = planted(random.Random(seed), discrete)
    A, B, C, D = (floats(plant[key]) for key in "ABCD")
    counts = list(map(len, modes))
    keys = {"A": {"modes": modes, "hidden": hidden}, "B": {"modes": modes}, "C": {"counts": counts}}
    for digit, letter in product("23", "ABC"):
        found = answer("decouple", **plant, **keys[letter], variant=digit + letter, discrete=discrete)
        M, N = A - B @ floats(found["K"]), C - D @ floats(found["K"])
        values = np.linalg.eigvals(M)
        assert max(np.abs(values)) < 1 if discrete else max(values.real) < 0
        assert np.allclose(
            (D + N @ np.linalg.solve(discrete * np.eye(len(M)) - M, B)) @ floats(found["H"]), np.eye(len(C))
        )
        every = [x for own in (found["hidden"], *found["modes"]) for x in floats(own)]
        assert unseen(M, N, every) == len(found["hidden"]) == len(M) - sum(found["counts"])
        assert found["counts"] == counts if digit == "2" else all(np.less_equal(found["counts"], counts))
        for row, own in zip(N, found["modes"], strict=True):
            assert np.allclose(reduce(lambda y, x, M=M: y @ M - x * y, floats(own), row), 0, atol=1e-6)


@pytest.mark.parametrize(
    ("stuck", "keys", "counts"),
    [(9, {"counts": [3, 3, 3]}, [3, 3, 3]), (1, {"variant": "3B", "modes": [list(range(-8, -1))] * 6}, [1] * 6)],
)
def test_the_search_does_not_try_every_pattern(stuck, keys, counts):
    """Integrators beside modes that no input reaches, each of which may show in any output."""
    p = len(counts)
    A, units = diag(*[0] * p, *range(-stuck, 0)), eye(p + stuck)
    assert answer("decouple", A=A, B=units[:, :p], C=units[:p, :], **keys)["counts"] == counts


def test_some_roots_of_an_irreducible_quintic_are_hidden():
    given = chain(3, 1, -2, 1, 1, 1, n=6)
    found = answer("decouple", **given, variant="3C", counts=[6])
    good = [x for x in np.roots([1, 1, 1, -2, 1, 3]) if x.real < 0]
    closed = np.array(given["A"]) - np.array(given["B"]) @ floats(found["K"])
    assert found["counts"] == [6 - len(good)]
    assert np.allclose(np.poly(closed), np.poly([*good, *floats(found["modes"][0])]))


def test_parameters_split_on_goodness_and_where_a_zero_meets_a_mode():
    plant = {"A": "[0 1 0; 0 0 1; 1 0 0]", "B": "[0 0; 1 0; 0 1]", "C": "[a 1 0; 0 0 1]"}
    derivation = solved("decouple", **plant, modes=[[-2], [-3]])
    obstacles = [at(derivation, a=a)[1].get("obstacle") for a in (-1, 0, 1, 2, 3)]
    assert obstacles == ["dimension", "zero-at-dc", None, "dimension", None]
    assert same(at(derivation, a=1)[1]["K"], "[2 3 1; 1 0 3]")


def test_a_mode_may_meet_a_root_of_a_quadratic_with_parameters():
    derivation = solved("decouple", **chain("b", "a", 1, n=3), modes=[[-2]])
    points = [(4, 3), (5, 6), (5, 5), (2, 5), (1, -2), (-1, 1)]
    assert [at(derivation, a=a, b=b)[0].solvable for a, b in points] == [True, False, True, True, False, False]


@pytest.mark.parametrize(
    ("keys", "wrong"),
    [
        ({"modes": [[-1], [-2]]}, {"K": "[2 0 -4; 1 0 6]/8"}),
        ({"modes": [[-2], [-1]]}, {"K": "[4 0 -6; 2 0 1]/8"}),
        ({"modes": [[-1], [-2]]}, {"K": "[4 0; 2 0]"}),
        ({"modes": [[-1], [-2]]}, {"H": "eye(2)"}),
        ({"modes": [[-1], [-2]]}, {"hidden": "-4"}),
        ({"counts": [1, 1], "bound": "-3/2"}, {"K": "[4 0 -6; 2 0 1]/8"}),
        ({"counts": [2, 1], "variant": "3C"}, {"K": "[4 -32 -6; 2 48 1]/8"}),
        ({"counts": [2, 1], "variant": "1C"}, {"subset": [2]}),
    ],
)
def test_wrong_answers_are_rejected(keys, wrong):
    assert rejects("decouple", EXAMPLE_5_1 | keys, **wrong)


def test_another_gain_is_judged_by_itself():
    assert not rejects("decouple", EXAMPLE_5_1 | {"counts": [2, 1]}, K="[1/2 4/7 -3/4; 1/4 -6/7 1/8]")


@pytest.mark.parametrize(
    ("given", "word"),
    [
        (EXAMPLE_5_1, "modes or counts"),
        (EXAMPLE_5_1 | {"variant": "1C", "modes": [[-1], [-2]]}, "counts, not modes"),
        (EXAMPLE_5_1 | {"variant": "1B", "modes": [[-1], [-2]], "hidden": [-3]}, "hidden"),
        (EXAMPLE_5_1 | {"counts": [1]}, "counts"),
        (EXAMPLE_5_1 | {"counts": [2, 2]}, "counts"),
        (EXAMPLE_5_1 | {"modes": [[-1], [-2]], "hidden": []}, "hidden"),
        (EXAMPLE_5_1 | {"modes": [[1], [-2]]}, "modes"),
        (EXAMPLE_5_1 | {"modes": [[-1, -1], [-2]]}, "repeats"),
        (EXAMPLE_5_1 | {"modes": [["-1 + i"], ["-1 - i"]]}, "conjugate"),
        (EXAMPLE_5_1 | {"variant": "1B", "modes": [[-3], [-2]]}, "zero"),
        (chain(1, 2, 1, n=3) | {"counts": [1]}, "Jordan"),
    ],
)
def test_refusals(given, word):
    with pytest.raises(SymctrlError, match=word):
        solved("decouple", **given)
