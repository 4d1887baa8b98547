from fractions import Fraction

import pytest

from symctrl.errors import InputError
from symctrl.exact.field import Poly, is_real
from symctrl.exact.linear import Matrix, companion, minimal_polynomial
from tests.support import answer, at, rejects, same, solved
from tests.tasks.matrices.support import CUBIC, MATRICES, POWERS, is_near, mp, numbers, result, value_at

GENERAL = ["cayley-hamilton", "dunford", "laplace", "jordan"]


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


def test_the_series_ends_for_a_single_eigenvalue():
    assert same(answer("expm", A="[a 1; 0 a]", method="series")["expm"], "[exp(a*t), t*exp(a*t); 0, exp(a*t)]")


@pytest.mark.parametrize("wrong", ["[exp(t), exp(t); 0, exp(t)]", "[exp(t), 0; 0, exp(t)]"])
def test_a_wrong_exponential_is_rejected(wrong):
    assert rejects("expm", {"A": "[1 1; 0 1]"}, expm=wrong)
