"""expm and matrix-power."""

import random
from fractions import Fraction

import mpmath
import pytest

from symctrl.derivation.engine import solve
from symctrl.derivation.problem import pose
from symctrl.errors import InputError
from symctrl.exact import Matrix, Poly, companion, is_real, minimal_polynomial
from symctrl.exact.field import numeric
from symctrl.tasks import load
from tests.support import answer, at, random_matrix, rejects, same, solved

GENERAL = ["cayley-hamilton", "dunford", "laplace", "jordan"]
POWERS = ["cayley-hamilton", "jordan", "z-transform"]
CUBIC, QUINTIC = Poly([1, 1, 0, 1]), Poly([3, 1, 0, 0, 0, 1])
MATRICES = [
    *(Matrix(random_matrix(random.Random(seed), 1 + seed % 5)) for seed in range(10)),
    *(Matrix(random_matrix(random.Random(seed), 3 + seed % 3, size=1)) for seed in range(6)),
    *map(companion, [CUBIC, QUINTIC, CUBIC**2, QUINTIC**2, CUBIC * Poly([0, 0, 1]), Poly([2, 1]) ** 5]),
]
mp = numeric.context(50)


def numbers(M):
    return mp.matrix([[numeric.approximate(x, 30) for x in row] for row in M.rows])


def value_at(f, time):
    """A matrix signal summed mode by mode in mpmath, with mpmath's own roots."""
    total = mp.zeros(*f.shape)
    for mode, c in f.modes.items():
        if mode.kind == "impulse":
            weight = int(time == mode.delay)
        elif mode.kind == "sum":
            roots = mp.polyroots([numeric.approximate(x, 30) for x in reversed(mode.rate.atom.relation)], extraprec=80)
            weight = sum(x**mode.part * (x**time if f.discrete else mp.exp(x * time)) for x in roots)
        else:
            pole = mp.mpc(numeric.approximate(mode.rate, 30), numeric.approximate(mode.frequency, 30))
            weight = (mp.im if mode.part else mp.re)(pole**time if f.discrete else mp.exp(pole * time))
        total += numbers(c) * weight * time**mode.power
    return total


def is_near(got, want):
    return mpmath.mnorm(got - want, 1) < 1e-20 * (1 + mpmath.mnorm(want, 1))


def result(task, A, method):
    """Without the page, which the other tests write out."""
    (case,) = solve(pose(load(task), {"A": A, "method": method})).cases
    (value,) = case.answer.values()
    return value


@pytest.mark.parametrize("A", MATRICES, ids=range(len(MATRICES)))
def test_expm_agrees_with_mpmath_by_every_method_that_applies(A):
    roots = A.charpoly().square_free()
    applies = {"diagonal": minimal_polynomial(A) == roots, "series": roots.degree == 1}
    first, *others = (result("expm", A, method) for method in [*GENERAL, *filter(applies.get, applies)])
    assert is_near(value_at(first, mp.mpf("0.7")), mp.expm(numbers(A) * mp.mpf("0.7")))
    assert all(other == first for other in others)
    assert all(is_real(x) for c in first.modes.values() for x in c.entries)
    for method in [method for method in applies if not applies[method]]:
        with pytest.raises(InputError, match=method):
            result("expm", A, method)


@pytest.mark.parametrize("A", MATRICES, ids=range(len(MATRICES)))
def test_powers_agree_with_mpmath_by_every_method(A):
    first, *others = (result("matrix-power", A, method) for method in POWERS)
    assert all(is_near(value_at(first, k), numbers(A) ** k) for k in (0, 1, 9))
    assert all(other == first for other in others)


@pytest.mark.parametrize("method", GENERAL)
@pytest.mark.parametrize(
    ("A", "expected"),
    [
        ("[0]", "[1]"),
        ("[0 1; 0 0]", "[1, t; 0, 1]"),
        ("[1 1; 0 0]", "[exp(t), exp(t) - 1; 0, 1]"),
        ("[0 1; -1 0]", "[cos(t), sin(t); -sin(t), cos(t)]"),
        ("[0 1; 2 0]", "[cosh(sqrt(2)*t), sinh(sqrt(2)*t)/sqrt(2); sqrt(2)*sinh(sqrt(2)*t), cosh(sqrt(2)*t)]"),
        ("[0.9 0.1; -0.1 1.1]", "[(1 - t/10)*exp(t), t*exp(t)/10; -t*exp(t)/10, (1 + t/10)*exp(t)]"),
    ],
)
def test_known_exponentials(A, expected, method):
    assert same(answer("expm", A=A, method=method)["expm"], expected)


@pytest.mark.parametrize("method", POWERS)
@pytest.mark.parametrize(
    ("A", "expected"),
    [
        ("[0]", "[KroneckerDelta(k, 0)]"),
        ("[0 1; 0 0]", "[KroneckerDelta(k, 0), KroneckerDelta(k, 1); 0, KroneckerDelta(k, 0)]"),
        ("[-2 1; 0 -2]", "[(-2)^k, -k*(-2)^k/2; 0, (-2)^k]"),
        ("[-1 -1; 1 -1]", "sqrt(2)^k*[cos(3*pi*k/4), -sin(3*pi*k/4); sin(3*pi*k/4), cos(3*pi*k/4)]"),
        ("[1 -1; -1 1]", "(2^k*[1 -1; -1 1] + KroneckerDelta(k, 0)*[1 1; 1 1])/2"),
    ],
)
def test_known_powers(A, expected, method):
    assert same(answer("matrix-power", A=A, method=method)["power"], expected)


@pytest.mark.parametrize(
    ("task", "method"), [*(("expm", x) for x in [*GENERAL, "diagonal"]), *(("matrix-power", x) for x in POWERS)]
)
def test_named_roots_are_written_out_by_every_method(task, method):
    (f,) = answer(task, A=companion(CUBIC * Poly([5, 2, 1])), method=method).values()
    assert {mode.kind for mode in f.modes} == {"sum", "wave"}


@pytest.mark.parametrize("method", [*GENERAL, "diagonal"])
def test_an_oscillator_is_right_at_every_special_value(method):
    derivation = solved("expm", A="[0 1; -w^2 -2*m*w]", method=method)
    for w, m in [(0, 3), (2, 1), (2, -1), (-2, Fraction(1, 2)), (2, 0), (2, Fraction(5, 4))]:
        A = Matrix([[0, 1], [-(w**2), -2 * m * w]])
        assert is_near(value_at(at(derivation, w=w, m=m)[1]["expm"], 1), mp.expm(numbers(A)))


@pytest.mark.parametrize("method", POWERS)
def test_powers_are_right_where_eigenvalues_meet_or_vanish(method):
    derivation = solved("matrix-power", A="[a 1; 0 b]", method=method)
    for a, b in [(0, 0), (0, 2), (2, 0), (3, 3), (2, -1)]:
        power = at(derivation, a=a, b=b)[1]["power"]
        assert all(power.at(k) == Matrix([[a, 1], [0, b]]) ** k for k in range(4))


def test_the_series_ends_for_a_single_eigenvalue():
    assert same(answer("expm", A="[a 1; 0 a]", method="series")["expm"], "[exp(a*t), t*exp(a*t); 0, exp(a*t)]")


@pytest.mark.parametrize("wrong", ["[exp(t), exp(t); 0, exp(t)]", "[exp(t), 0; 0, exp(t)]"])
def test_a_wrong_exponential_is_rejected(wrong):
    assert rejects("expm", {"A": "[1 1; 0 1]"}, expm=wrong)


def test_a_power_that_fails_only_at_zero_is_rejected():
    assert rejects("matrix-power", {"A": "[1 -1; -1 1]"}, power="2^k*[1 -1; -1 1]/2")
