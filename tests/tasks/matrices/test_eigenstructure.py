"""charpoly, eigen, resolvent, jordan and dunford."""

import random

import numpy as np
import pytest

from symctrl.errors import InputError, Unsupported
from symctrl.exact import Matrix, diag, is_real, jordan_block, s, scalar, substitute
from symctrl.notation import kinds
from symctrl.tasks import load
from tests.support import answer, at, floats, random_matrix, read, rejects, same, solved

DEFECTIVE = "[1 0 1; -1 2 1; 1 -1 1]"
DEROGATORY = "[2 -1 0; 0 1 0; 1 -1 1]"
DOUBLE_PAIR = "[0 1 0 0; 0 0 1 0; 0 0 0 1; -4 -8 -8 -4]"
RECURSIONS = ["determinant", "faddeev-leverrier"]


def disguised(rng, J):
    """A whole matrix that is similar to J."""
    n = J.height
    lower = Matrix.build(n, n, lambda i, j: rng.randint(-1, 1) if i > j else int(i == j))
    upper = Matrix.build(n, n, lambda i, j: rng.randint(-1, 1) if i < j else int(i == j))
    return lower * upper * J * (lower * upper).inv()


def accepts(task, given, **keys):
    """Whether the claims hold for these keys alone, as a student would hand them in."""
    checks = list(load(task).verify(solved(task, **given).problem.given(), keys))
    return bool(checks) and all(check.holds for check in checks)


def matrix(text):
    return read(text, kinds.MatrixOf())


@pytest.mark.parametrize("method", RECURSIONS)
@pytest.mark.parametrize(
    ("A", "chi", "mu"),
    [
        ("[3]", "s - 3", "s - 3"),
        ("zeros(3, 3)", "s^3", "s"),
        (DEFECTIVE, "(s - 2)(s - 1)^2", "(s - 2)(s - 1)^2"),
        (DEROGATORY, "(s - 2)(s - 1)^2", "(s - 2)(s - 1)"),
        ("[1 2 0; 3 -4 0; 5 5 2]", "(s - 2)^2 (s + 5)", "(s - 2)^2 (s + 5)"),
        (
            "[sqrt(2) 0 0 0; 0 sqrt(2) 0 0; 0 0 -sqrt(2) 1; 0 0 0 -sqrt(2)]",
            "(s^2 - 2)^2",
            "(s^2 - 2)(s + sqrt(2))",
        ),
        ("[0 1 0; 0 0 1; -a -b -c]", "s^3 + c s^2 + b s + a", "s^3 + c s^2 + b s + a"),
    ],
)
def test_known_polynomials(A, chi, mu, method):
    got = answer("charpoly", A=A, method=method)
    assert same(got["charpoly"], chi) and same(got["minpoly"], mu)
    assert got["cyclic"] == (chi == mu)


@pytest.mark.parametrize("method", RECURSIONS)
@pytest.mark.parametrize("n", range(1, 9))
def test_charpoly_agrees_with_numpy(n, method):
    A = random_matrix(random.Random(n), n)
    assert np.allclose(floats(answer("charpoly", A=A, method=method)["charpoly"]), np.poly(A), atol=1e-6)


def test_the_minimal_polynomial_drops_only_where_a_chain_breaks():
    derivation = solved("charpoly", A="[1 0 0; 0 a 1; 0 0 2]")
    assert [at(derivation, a=a)[1]["minpoly"].degree for a in (1, 2, 3)] == [2, 3, 3]


@pytest.mark.parametrize(
    "wrong",
    [{"minpoly": "(s - 2)(s - 1)^2"}, {"minpoly": "s - 1"}, {"charpoly": "(2 - s)(s - 1)^2"}],
)
def test_wrong_polynomials_are_rejected(wrong):
    assert rejects("charpoly", {"A": DEROGATORY}, **wrong)


@pytest.mark.parametrize(
    ("A", "rows"),
    [
        ("[2 3; 0 2]", [(2, 2, 1)]),
        ("zeros(2, 2)", [(0, 2, 2)]),
        (DEFECTIVE, [(2, 1, 1), (1, 2, 1)]),
        (DEROGATORY, [(2, 1, 1), (1, 2, 2)]),
    ],
)
def test_known_multiplicities(A, rows):
    got = answer("eigen", A=A)
    assert list(zip(got["distinct"], got["algebraic"], got["geometric"], strict=True)) == rows
    assert got["diagonalizable"] == ("W" in got) == all(algebraic == geometric for _, algebraic, geometric in rows)


@pytest.mark.parametrize("seed", range(8))
def test_eigenvectors_agree_with_numpy(seed):
    A = random_matrix(random.Random(seed), 2 + seed % 4)
    got = answer("eigen", A=A)
    V, values = floats(got["V"]), np.repeat(floats(got["distinct"]), got["geometric"])
    assert np.allclose(np.poly(floats(got["eigenvalues"])), np.poly(A))
    assert np.allclose(A @ V, V * values) and np.linalg.matrix_rank(V) == len(values)
    assert not got["diagonalizable"] or np.allclose(floats(got["W"]) @ V, np.eye(len(A)))


def test_a_companion_matrix_gets_the_powers_of_its_eigenvalue():
    assert same(answer("eigen", A="[0 1 0; 0 0 1; -5 -7 -3]")["V"][:, 1], "[1; -1 + 2*I; -3 - 4*I]")


def test_a_kernel_may_grow_where_no_eigenvalues_meet():
    derivation = solved("eigen", A="[1, a^2 - 4, 0; 0 1 0; 1 0 3]")
    assert [at(derivation, a=a)[1]["diagonalizable"] for a in (-2, 0, 2)] == [True, False, True]


def test_aligned_lists_are_right_in_any_consistent_order():
    given, distinct = {"A": DEROGATORY}, [scalar(1), scalar(2)]
    V = matrix("[2 0 1; 2 0 0; 1 3 1]")
    assert accepts("eigen", given, distinct=distinct, algebraic=[2, 1], geometric=[2, 1], V=V, W=V.inv())
    assert accepts("eigen", given, V=V)
    assert not accepts("eigen", given, distinct=distinct, algebraic=[1, 2])
    assert not accepts("eigen", given, distinct=distinct, geometric=[1, 2])
    assert not accepts("eigen", given, distinct=distinct[::-1], V=V)
    assert not accepts("eigen", given, distinct=distinct[:1])
    assert not accepts("eigen", given, V=V, W=V.inv() * 2)


@pytest.mark.parametrize("V", ["[1 1; 0 1; 1 0]", "[1 1 2; 0 1 2; 1 0 0]", "[1 1 0; 0 1 0; 1 0 0]", "eye(3)", "[1; 1]"])
def test_wrong_eigenvectors_are_rejected(V):
    assert not accepts("eigen", {"A": DEROGATORY}, V=matrix(V))


def test_an_irreducible_factor_with_parameters_is_refused_by_name():
    with pytest.raises(Unsupported, match="irreducible factor"):
        solved("eigen", A="[0 1 0; 0 0 1; -a -1 0]")


@pytest.mark.parametrize("method", ["faddeev-leverrier", "adjugate"])
class TestResolvent:
    def test_entries_are_reduced_and_the_adjugate_is_not(self, method):
        got = answer("resolvent", A="[1 2; 0 -5]", method=method)
        assert same(got["resolvent"], "[1/(s - 1), 2/((s - 1)(s + 5)); 0, 1/(s + 5)]")
        assert same(got["adjugate"], "[s + 5, 2; 0, s - 1]")

    def test_parameters_split_no_case(self, method):
        assert same(answer("resolvent", A="[a b; c d]", method=method)["adjugate"], "[s - d, b; c, s - a]")

    @pytest.mark.parametrize("n", range(1, 7))
    def test_agrees_with_numpy(self, n, method):
        A = random_matrix(random.Random(n), n)
        R = answer("resolvent", A=A, method=method)["resolvent"].map(lambda x: substitute(x, {s.atom: scalar(29)}))
        assert np.allclose(floats(R), np.linalg.inv(29 * np.eye(n) - A))


def test_a_transposed_resolvent_is_rejected():
    assert rejects("resolvent", {"A": "[0 1; 0 0]"}, resolvent="[1/s, 0; 1/s^2, 1/s]")
    assert rejects("resolvent", {"A": "[0 1; 0 0]"}, adjugate="[s, 0; 1, s]")


@pytest.mark.parametrize("sizes", [(3, 1), (2, 2), (2, 1, 1), (4,), (3, 2)])
def test_jordan_finds_the_blocks_of_one_eigenvalue(sizes):
    J = diag(*(jordan_block(scalar(2), size) for size in sizes), -1)
    assert answer("jordan", A=disguised(random.Random(0), J))["J"] == J


@pytest.mark.parametrize("form", ["complex", "real"])
@pytest.mark.parametrize("seed", range(4))
def test_jordan_bases_agree_with_numpy(seed, form):
    A = random_matrix(random.Random(seed), 2 + seed % 4)
    got = answer("jordan", A=A, form=form)
    P, J = floats(got["P"]), floats(got["J"])
    assert np.allclose(P @ J @ np.linalg.inv(P), A)
    assert form == "complex" or (np.isrealobj(P) and np.isrealobj(J))


def test_a_repeated_pair_in_real_form():
    got = answer("jordan", A=DOUBLE_PAIR, form="real")
    assert same(got["J"], "[-1 1 1 0; -1 -1 0 1; 0 0 -1 1; 0 0 -1 -1]")
    assert all(map(is_real, got["P"].entries))


def test_the_real_basis_is_invertible_in_every_case():
    derivation = solved("jordan", A="[0 1; -w^2 -2*m*w]", form="real")
    for w, m in [(2, 0), (-2, 0), (2, 1), (2, -1), (0, 1), (4, 1.25), (-4, 0.5)]:
        got = at(derivation, w=w, m=m)[1]
        P, J = floats(got["P"]), floats(got["J"])
        assert np.allclose(P @ J @ np.linalg.inv(P), [[0, 1], [-(w**2), -2 * m * w]]) and J[0, 1] >= 0


def test_jordan_accepts_any_order_and_basis():
    J, P = matrix("[1 1 0; 0 1 0; 0 0 2]"), matrix("[-1 0 -1; -1 0 0; 0 -1 -1]")
    assert accepts("jordan", {"A": DEFECTIVE}, J=J, P=P)
    assert not accepts("jordan", {"A": DEFECTIVE}, J=J, P=P * diag(1, 1, 0))


@pytest.mark.parametrize(
    ("given", "J"),
    [
        ({"A": DEFECTIVE}, "diag(1, 1, 2)"),
        ({"A": DEFECTIVE}, "[1 0 0; 1 1 0; 0 0 2]"),
        ({"A": DEFECTIVE}, "[1 2 0; 0 1 0; 0 0 2]"),
        ({"A": DEFECTIVE}, DEFECTIVE),
        ({"A": DEFECTIVE}, "[1 1; 0 1]"),
        ({"A": "[0 1; -1 0]"}, "[0 1; -1 0]"),
        ({"A": "[0 1; -1 0]", "form": "real"}, "diag(I, -I)"),
        ({"A": "[0 1; -1 0]", "form": "real"}, "[0 -1; 1 0]"),
    ],
)
def test_a_wrong_jordan_form_is_rejected(given, J):
    assert not accepts("jordan", given, J=matrix(J))


def test_a_complex_matrix_has_no_real_form():
    with pytest.raises(InputError, match="complex"):
        solved("jordan", A="[I 1; 0 2]", form="real")


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("corner", ["[2]", "[0 1; -5 -2]", "[0 1; 2 0]", "[0 1 0; 0 0 1; -1 -1 0]"])
def test_dunford_recovers_the_parts_that_were_put_together(corner, seed):
    n = matrix(corner).height
    parts = diag(matrix(corner), matrix(corner)), Matrix.build(2 * n, 2 * n, lambda i, j: int(j == i + n))
    D, N = (disguised(random.Random(seed), part) for part in parts)
    assert answer("dunford", A=D + N) == {"D": D, "N": N, "index": 2}


def test_the_nilpotent_part_jumps_where_eigenvalues_meet():
    derivation = solved("dunford", A="[a 1; 0 b]")
    assert same(at(derivation, a=3, b=3)[1]["N"], "[0 1; 0 0]")
    assert not at(derivation, a=3, b=2)[1]["N"]


def test_wrong_parts_are_rejected():
    assert rejects("dunford", {"A": "[1 1; 0 2]"}, D="diag(1, 2)", N="[0 1; 0 0]", index=2)
    assert rejects("dunford", {"A": "[1 1; 0 1]"}, D="[1 1; 0 1]", N="zeros(2, 2)", index=1)
    assert rejects("dunford", {"A": "[1 1; 0 1]"}, index=1)
