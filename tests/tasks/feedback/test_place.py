from itertools import product
from random import Random

import numpy as np
import pytest
from scipy.signal import place_poles

from symctrl.errors import InputError
from symctrl.exact.linear import Matrix
from symctrl.tasks import load
from tests.support import answer, at, floats, random_matrix, rejects, same, solved
from tests.tasks.feedback.support import EIGENVECTORS, SINGLE

SEVERAL = ["controller-form", *EIGENVECTORS]
TWO_INPUTS = {"A": "[1 0 0; 1 0 1; 0 1 1]", "B": "[0 1; 1 0; 0 1]"}
UNEVEN = {"A": "[0 1 0 0; 0 0 1 0; 1 -2 0 1; 2 0 1 -1]", "B": "[0 0; 0 0; 1 2; 0 1]"}
GAINS = [
    ("[1 0; 0 2]", "[1; 2]", {"poles": "-1, -2"}, "[-6 6]"),
    ("[0 1 0; 0 0 1; -1 -5 -6]", "[0; 0; 1]", {"poles": "-2+4i, -2-4i, -10"}, "[199 55 8]"),
    ("[0 1; -2 -3]", "[0; 1]", {"poles": "-1, -5"}, "[3 3]"),
    ("[0 1; 0 0]", "[0; 1]", {"poles": "-1, -1", "convention": "A+BK"}, "[-1 -2]"),
    ("[1 1; 0 1]", "[1/2; 1]", {"poles": "0, 0", "discrete": True}, "[1 3/2]"),
    ("[0 1 0; 0 0 1; 0 0 0]", "[0; 0; 1]", {"charpoly": "2s^3 + 4s^2 + 6s + 2"}, "[1 3 2]"),
    ("[0 sqrt(2); 0 0]", "[0; 0.5]", {"poles": "-1, -2"}, "[2sqrt(2) 6]"),
    ("[3]", "[2]", {"poles": "-1"}, "[2]"),
]


@pytest.mark.parametrize("method", [*SINGLE, *SEVERAL])
@pytest.mark.parametrize(("A", "B", "wish", "K"), GAINS)
def test_every_method_finds_the_one_gain(A, B, wish, K, method):
    assert same(answer("place", A=A, B=B, **wish, method=method)["K"], K)


def test_the_controller_form_fixes_its_gain():
    found = answer("place", **UNEVEN, poles="-1, -1, -2, -3")
    assert same(found["K"], "[-30 -23 -34 -12; 15 11 17 6]")
    assert found["indices"] == [3, 1]


@pytest.mark.parametrize("method", [*SEVERAL, "robust"])
def test_a_dependent_input_is_left_unused(method):
    K = answer("place", A=TWO_INPUTS["A"], B="[0 0 1; 1 2 0; 0 0 1]", poles="-1, -2, -3", method=method)["K"]
    assert not K[1, :]


@pytest.mark.parametrize("method", EIGENVECTORS)
@pytest.mark.parametrize(
    ("A", "B", "poles", "parameters", "K"),
    [
        (*TWO_INPUTS.values(), "-2, -1+i, -1-i", "[1 1 1; 0 I -I]", "[-34/3 9 22; 6 -3 -9]"),
        (*TWO_INPUTS.values(), "-1, -1, -2", "[1 0 1; 0 1 1]", "[-5 4 7; -8 5 10]"),
        ("[-1 1 0; 0 0 1; 0 0 2]", "[0 1; 1 0; 1 1]", "-1, -2, -3", "[0 1 0; 0 0 1]", "[0 24 8; 0 -30 45]/11"),
        ("[-1 1 0; 0 0 1; 0 0 2]", "[0 1; 1 0; 1 1]", "-1, -2, -3", "[1 1 0; 0 0 1]", "[0 24 8; 0 -30 45]/11"),
    ],
)
def test_parameters_fix_the_gain(A, B, poles, parameters, K, method):
    found = answer("place", A=A, B=B, poles=poles, parameters=parameters, method=method)
    assert same(found["K"], K)


def random_poles(rng, n):
    pairs = rng.choice([0, 0, 1, n // 2]) if n > 1 else 0
    return [-1 + 1j, -1 - 1j] * pairs + [rng.choice([-1, -1, -2, 0]) for _ in range(n - 2 * pairs)]


def typed(poles):
    return [f"{complex(x).real:g} + {complex(x).imag:g}*I".replace("+ -", "- ") for x in poles]


def fixed_eigenvalues(A, B):
    """Numerically, from the part of A on the orthogonal complement of the reachable subspace."""
    U, sizes, _ = np.linalg.svd(np.hstack([np.linalg.matrix_power(A, j) @ B for j in range(len(A))]))
    rest = U[:, int((sizes > 1e-9).sum()) :]
    return np.linalg.eigvals(rest.T @ A @ rest)


def assert_right(case, found, A, B, poles, key="K"):
    """The verdict and the gain, judged in floating point. An observer is judged on the transposes."""
    A, B, fixed = np.array(A, float), np.array(B, float), fixed_eigenvalues(np.array(A, float), np.array(B, float))
    assert case.solvable == np.allclose(np.polydiv(np.poly(poles), np.atleast_1d(np.poly(fixed)))[1], 0, atol=1e-6)
    assert np.allclose(np.poly(floats(found["fixed"])), np.poly(fixed), atol=1e-6)
    if case.solvable:
        K = floats(found[key]) if key == "K" else floats(found[key]).T
        assert np.isrealobj(K)
        assert np.allclose(np.poly(A - B @ K), np.poly(poles), atol=1e-5)


@pytest.mark.parametrize("seed", range(24))
def test_the_loop_closes_on_random_plants(seed):
    """A third have a scalar block in A, which is then not cyclic, and a third have a dependent input."""
    rng = Random(seed)
    n, m = rng.randint(3, 5), rng.randint(2, 3)
    A, B, poles = np.array(random_matrix(rng, n, size=2)), np.array(random_matrix(rng, n, m, 1)), random_poles(rng, n)
    if seed % 3 == 1:
        A[:2, :], A[:, :2] = 0, 0
        A[0, 0] = A[1, 1] = -1
    if seed % 3 == 2:
        B[:, 1] = 2 * B[:, 0]
    for method in SEVERAL:
        (case,) = solved("place", A=A, B=B, poles=typed(poles), method=method).cases
        assert_right(case, case.answer, A, B, poles)
    method = ["observer-form", *EIGENVECTORS][seed % 4]
    (case,) = solved("observer", A=A.T, C=B.T, poles=typed(poles), method=method).cases
    assert_right(case, case.answer, A, B, poles, "L")


@pytest.mark.parametrize("seed", range(28))
def test_one_right_case_holds_at_each_value_of_the_parameters(seed):
    rng, method = Random(seed), [*SINGLE, *SEVERAL][seed % 7]
    n, m = rng.randint(2, 3), 1 if method in SINGLE else rng.randint(1, 2)
    A, B, poles = random_matrix(rng, n, size=1), random_matrix(rng, n, m, 1), rng.sample([-1, -1, -2, 0, 1], n)
    A[rng.randrange(n)][rng.randrange(n)], B[rng.randrange(n)][0] = "a", "b" if seed % 2 and n == 2 else "a"
    derivation = solved("place", A=A, B=B, poles=poles, method=method)
    for a, b in product(range(-2, 3), range(-2, 3) if seed % 2 and n == 2 else [0]):
        A_at, B_at = ([[{"a": a, "b": b}.get(x, x) for x in row] for row in M] for M in (A, B))
        assert_right(*at(derivation, a=a, b=b), A_at, B_at, poles)


def test_a_fixed_eigenvalue_may_or_may_not_be_wanted():
    derivation = solved("place", A="[0 1; -3 -4]", B="[1; beta]", poles="-3, -4")
    assert len(derivation.cases) == 3
    assert same(at(derivation, beta=0)[1]["K"], "[3 1]")
    assert same(at(derivation, beta=-1)[1]["K"], "[3 0]")
    case, found = at(derivation, beta=-3)
    assert not case.solvable
    assert same(found["fixed"], "-1")


@pytest.mark.parametrize("method", EIGENVECTORS)
def test_symbolic_poles_may_meet(method):
    derivation = solved("place", A="[0 1; 0 0]", B="[0; 1]", poles="-a, -b", method=method)
    (case,) = derivation.cases
    assert same(case.answer["K"], "[a*b, a + b]")


def test_a_long_gain_is_checked():
    rng = Random(0)
    A, B = random_matrix(rng, 12), random_matrix(rng, 12, 1)
    given = {"A": A, "B": B, "poles": list(range(-12, 0))}
    found = answer("place", **given)
    assert found["charpoly"] == (Matrix(A) - Matrix(B) * found["K"]).charpoly()
    assert rejects("place", given, K="[" + "1 " * 12 + "]")


def condition_sum(closed):
    V = np.linalg.eig(closed)[1]
    return (np.linalg.norm(V, axis=0) * np.linalg.norm(np.linalg.inv(V), axis=1)).sum()


@pytest.mark.filterwarnings("ignore:Convergence")
@pytest.mark.parametrize("seed", range(4))
def test_robust_poles_are_no_more_sensitive_than_scipys(seed):
    rng = Random(seed)
    A, B = np.array(random_matrix(rng, 5)), np.array(random_matrix(rng, 5, 2 + seed % 2))
    poles = [-1, -2, -3, *([-1 + 1j, -1 - 1j] if seed < 2 else [-4, -5])]
    K = floats(answer("place", A=A, B=B, poles=typed(poles), method="robust")["K"])
    assert np.allclose(np.poly(A - B @ K), np.poly(poles))
    assert condition_sum(A - B @ K) < 1.03 * condition_sum(A - B @ place_poles(A, B, poles).gain_matrix)


@pytest.mark.parametrize(
    ("given", "H"),
    [
        ({"C": "[1 0]"}, "[20]"),
        ({"C": "[1 0]", "D": "[2]", "convention": "A+BK"}, "[4]"),
        ({"C": "[0 1]"}, None),
        ({"C": "[1 0; 0 1]"}, None),
        ({"C": "[1 0]", "poles": "0, -1"}, None),
        ({"C": "[1 0]", "poles": "0, 1/2", "discrete": True}, "[1/2]"),
    ],
)
def test_prefilters(given, H):
    found = answer("place", **{"A": "[0 1; -2 -3]", "B": "[0; 1]", "poles": "-4, -5"} | given)
    assert found["has_prefilter"] == (H is not None)
    assert H is None or same(found["H"], H)


@pytest.mark.parametrize(("poles", "warned"), [("-1, -2", False), ("0, -2", True), ("i, -i", True), ("1, -a", True)])
def test_unstable_poles_get_a_warning(poles, warned):
    (case,) = solved("place", A="[0 1; 0 0]", B="[0; 1]", poles=poles).cases
    assert bool(case.warnings) == warned


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"poles": "-1, -2"}, "3 poles are needed"),
        ({"poles": "-1, -2, i"}, "conjugate"),
        ({"poles": None}, "either poles or charpoly"),
        ({"method": "ackermann"}, "single input"),
        ({"poles": "-1, -1, -2", "parameters": "[1 2 0; 1 2 1]"}, "dependent eigenvectors"),
        ({"poles": "-1, i, -i", "parameters": "[1 1 0; 1 I 1]"}, "conjugate for a conjugate pair"),
        ({"parameters": "[1 0 1; 0 1 1]", "method": "controller-form"}, "takes no parameters"),
        ({"poles": None, "charpoly": "s^3 + 1", "parameters": "[1 0 1; 0 1 1]"}, "needs poles"),
        ({"poles": "-1, -1, -1", "method": "robust"}, "Jordan chain"),
        ({"poles": "-1, -2, -a", "method": "robust"}, "no symbols"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("place", **TWO_INPUTS | {"poles": "-1, -2, -3"} | given)


def test_any_real_gain_with_the_poles_is_right():
    given = TWO_INPUTS | {"poles": "-1, -1, -2"}
    assert not load("place").is_unique("K", answer("place", **given))
    assert not rejects("place", given, K="[-5 4 7; -8 5 10]")
    assert rejects("place", given, K="[-5 4 7; -8 5 11]")
    assert rejects("place", given, K="[-5 4; -8 5]")
    assert rejects("place", given | {"parameters": "[1 0 1; 0 1 -1]"}, K="[-5 4 7; -8 5 10]")
    assert rejects("place", {"A": "[0 0; 0 0]", "B": "[1 0; 0 1]", "poles": "-1, -2"}, K="[1 I; 0 2]")


def test_wrong_answers_are_rejected():
    plant = {"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[1 0]", "poles": "-4, -5"}
    assert rejects("place", plant, K="[-18 -6]")
    assert rejects("place", plant, H="[1]")
    assert rejects("place", {"A": "[a 1; 0 1]", "B": "[0; 1]", "poles": "-1, -2"}, K="[a^2 + 3a + 2, a + 3]")
    assert rejects("place", {"A": "[1 0; 0 2]", "B": "[1; 0]", "poles": "-1, -2"}, fixed="1")


@pytest.mark.parametrize(("task", "key", "name"), [("place", "K", "B"), ("observer", "L", "C")])
def test_long_symbolic_gains_agree_between_methods(task, key, name):
    A = "[0 1 0 0; -(k1 + k2)/m1, -c/m1, k2/m1, 0; 0 0 0 1; k2/m2, 0, -k2/m2, -c/m2]"
    given = {"A": A, name: "[0; 0; 0; 1]" if name == "B" else "[1 0 0 0]", "poles": "-1, -2, -3, -4"}
    gains = [answer(task, **given, assume="k2 > 0", method=method)[key] for method in ("ackermann", "matching")]
    assert gains[0] == gains[1]
