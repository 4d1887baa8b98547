import pytest
from hypothesis import given
from hypothesis import strategies as st

from symctrl.exact.field import Poly, s, z
from symctrl.exact.linear import Matrix, column, diag, eye, rank, zeros
from symctrl.exact.linear.minors import pole_polynomial
from symctrl.exact.signals import Time
from symctrl.exact.signals.transforms import common_fraction
from symctrl.exact.systems import Model
from symctrl.exact.systems.model import hankel, markov_parameters, summed, zeros_by_deflation
from tests.exact.support import a, cases, matrices, repeatable, result_at

sparse = st.sampled_from([0, 0, 1, -1])


def models(inputs=2, outputs=2, time=Time.DISCRETE):
    shapes = [(3, 3), (3, inputs), (outputs, 3), (outputs, inputs)]
    return st.builds(Model, *(matrices(*shape, sparse) for shape in shapes), st.just(time))


@repeatable(15)
@given(models(outputs=1))
def test_the_transfer_matrix_is_in_the_variable_of_the_models_time(model):
    A, B, C, D = model
    assert model.transfer() == C * (z * eye(3) - A).inv() * B + D
    assert model.dual.transfer(s) == (C * (s * eye(3) - A).inv() * B + D).T


@repeatable(15)
@given(models(), matrices(2, 3), matrices(2, 1))
def test_feedback_a_prefilter_and_a_change_of_basis(model, K, H):
    P, F = Matrix([[1, 2, 0], [0, 1, 3], [1, 0, 1]]), model.transfer()
    loop = Model(model.A, model.B, K, eye(2), model.time).transfer()
    assert model.with_feedback(K).transfer() * loop == F
    assert model.with_prefilter(H).transfer() == F * H
    assert model.in_basis(P, P.inv()).transfer() == F
    assert summed([model, model], model.D, model.time).transfer() == 2 * F - model.D


@repeatable(25)
@given(models())
def test_four_ways_to_the_least_order_agree(model):
    small, F = model.reduced(), model.transfer()
    assert small.transfer() == F
    assert small.order == model.least_order() == rank(hankel(model.markov(5), 3, 3)) == pole_polynomial(F, z).degree


@repeatable(15)
@given(models())
def test_markov_parameters_come_out_of_the_transfer_matrix(model):
    top, bottom = common_fraction(model.transfer() - model.D, z)
    assert markov_parameters([*top, *[zeros(2, 2)] * bottom.degree], bottom, 5) == model.markov(5)


@repeatable(30)
@given(models(time=Time.CONTINUOUS))
def test_the_zeros_of_a_square_model_are_those_of_its_system_matrix(model):
    found, normal_rank = zeros_by_deflation(model)
    assert normal_rank == rank(model.transfer())
    assert normal_rank < 2 or found == Poly.of(model.system_matrix(s).det()).monic()


def test_a_tall_model_has_only_the_zeros_that_its_outputs_share():
    A, B = Matrix([[0, 1, 0], [0, 0, 1], [0, 0, 0]]), column([0, 0, 1])
    model = Model.of(A, B, Matrix([[2, 3, 1], [-1, 0, 1]]), time=Time.CONTINUOUS)
    assert zeros_by_deflation(model) == (Poly.of(s + 1), 1)


def test_the_least_order_drops_where_poles_meet():
    def order(here):
        return Model.of(diag(1, here(a)), column([1, 1]), Matrix([[1, 1]]), time=Time.CONTINUOUS).least_order()

    assert [result_at(cases(order), a=x) for x in (0, 1)] == [2, 1]


@pytest.mark.parametrize("time", Time)
def test_missing_matrices_have_no_entries(time):
    free, gain = Model.of(eye(2), time=time), Model.gain(Matrix([[1, 2]]), time)
    assert (free.inputs, free.outputs, list(free.matrices()), free.is_well_shaped) == (0, 0, ["A"], True)
    assert (gain.order, gain.transfer(), gain.dual.time) == (0, Matrix([[1, 2]]), time)
    assert not Model(eye(2), zeros(3, 1), zeros(1, 2), zeros(1, 1), time).is_well_shaped
