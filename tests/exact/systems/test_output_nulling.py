from random import Random

import pytest

from symctrl.exact.field import ONE, I, Poly, s
from symctrl.exact.linear import Matrix, Subspace, block, eye, rank, zeros
from symctrl.exact.signals import Time
from symctrl.exact.systems import Model
from symctrl.exact.systems.model import zeros_by_deflation
from symctrl.exact.systems.orbits import Orbit, values_of
from symctrl.exact.systems.output_nulling import Pencil, minor_gcd, spanned
from tests.support import random_matrix


def chain(*numerator, time=Time.CONTINUOUS):
    """Three integrators, with the zeros of a polynomial that is given from its constant term up."""
    A, B = Matrix([[0, 1, 0], [0, 0, 1], [0, 0, 0]]), eye(3)[:, 2]
    return Pencil(Model.of(A, B, Matrix([numerator]), time=time))


def random_pencil(seed):
    rng = Random(seed)
    n, m, p = rng.randint(1, 4), rng.randint(1, 3), rng.randint(1, 3)
    shapes = (n, n, 2), (n, m, 1), (p, n, 1), (p, m, seed % 2)
    return Pencil(Model(*(Matrix(random_matrix(rng, *shape)) for shape in shapes), Time.CONTINUOUS))


@pytest.mark.parametrize("seed", range(20))
def test_the_zeros_and_the_normal_rank_agree_by_three_routes(seed):
    pencil = random_pencil(seed)
    assert minor_gcd(pencil.at(s)) == (pencil.normal_rank, pencil.zero_polynomial)
    assert zeros_by_deflation(pencil.model) == (pencil.zero_polynomial, pencil.normal_rank - pencil.model.order)


@pytest.mark.parametrize("seed", range(20))
def test_the_subspaces_have_their_defining_properties(seed):
    pencil = random_pencil(seed)
    A, B, C, D = pencil.model
    V = pencil.v_star.basis
    X, W = pencil.motion(V)
    assert A * V + B * W == V * X and not C * V + D * W
    assert pencil.s_iterates[-1] == pencil.dual.v_star.orthogonal()
    assert pencil.r_star == pencil.v_star & pencil.s_iterates[-1]
    assert pencil.v_star.dimension - pencil.r_star.dimension == pencil.zero_polynomial.degree


@pytest.mark.parametrize("seed", range(6))
def test_the_matrix_and_its_kernel(seed):
    pencil = random_pencil(seed)
    A, B, C, D = pencil.model
    P, basis = pencil.at(I), pencil.kernel(I)
    assert block([[A - I * eye(A.height), B], [C, D]]) == P and P.shape == (pencil.height, pencil.width)
    assert not P * basis and rank(basis) == basis.width == P.width - rank(P)


def test_derived_pencils_keep_the_time():
    pencil = chain(2, 3, 1, time=Time.DISCRETE)
    others = pencil.dual, pencil.without(1), pencil.within(Subspace.zero(3))
    assert [other.model.time for other in others] == [Time.DISCRETE] * 3
    assert pencil.without(0) is pencil and pencil.without(1) is others[1]


def test_without_outputs_everything_is_nulling():
    rest = chain(2, 3, 1).without(1)
    assert (rest.normal_rank, rest.v_star.dimension, rest.r_star.dimension, rest.zeros) == (3, 3, 3, {})


def test_a_subspace_of_some_zeros():
    pencil = chain(2, 3, 1)
    assert values_of(pencil.zeros) == [-1, -2]
    line = pencil.nulling_space({Orbit((-ONE,)): 1})
    assert line == Subspace(Matrix([[1], [-1], [1]])) == pencil.within(line).v_star
    assert pencil.motion(eye(3)[:, 0]) is None


@pytest.mark.parametrize(("numerator", "defective"), [((1, 2, 1), [True]), ((2, 3, 1), [False, False])])
def test_a_double_zero_of_one_channel_is_defective(numerator, defective):
    pencil = chain(*numerator)
    assert list(map(pencil.is_defective, pencil.zeros)) == defective


def test_a_complex_pair_has_real_directions():
    pencil = chain(1, 0, 1)
    (pair,) = pencil.zeros
    directions = pencil.directions(pair)
    assert all(x.is_rational for x in directions.entries) and Subspace(directions) == pencil.v_star


def test_a_zero_shows_only_in_the_other_output():
    """(s + 1)/s^2 beside 1/s."""
    A = Matrix([[0, 1, 0], [0, 0, 0], [0, 0, 0]])
    pencil = Pencil(Model.of(A, eye(3)[:, 1:], Matrix([[1, 1, 0], [0, 0, 1]]), time=Time.CONTINUOUS))
    assert [values_of(pencil.showing(i, pencil.zeros)) for i in (1, 2)] == [[], [-1]]
    assert [pencil.showing_space(i, pencil.zeros).dimension for i in (1, 2)] == [2, 2]


def test_a_span_has_a_basis_of_small_whole_vectors():
    assert spanned(Matrix([[2], [3]]) / 7, zeros(2, 1)).basis == Matrix([[2], [3]])


def test_the_minors_of_a_matrix_without_full_rank():
    assert minor_gcd(Matrix([[s, s**2], [s * (s + 1), s**2 * (s + 1)]])) == (1, Poly([0, 1]))
