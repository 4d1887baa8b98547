import pytest
from hypothesis import given
from hypothesis import strategies as st

from symctrl.errors import Unsupported
from symctrl.exact.field import ONE, I, cos, exp, s, z
from symctrl.exact.linear import Matrix
from symctrl.exact.signals import Signal, transform
from symctrl.exact.signals.transforms import inverse_laplace, inverse_z
from tests.exact.support import a, filling, repeatable

TABLE = [1 / s, 1 / (s + 1) ** 2, s / (s**2 + 4), 1 / (s**2 + 2 * s + 2), exp(-s) / (s - 1), exp(-2 * s) / s**2]
Z_TABLE = [z / (z - 1), z / (2 * z + 1) ** 2, z / (z**2 + 1), 1 / z**2, z / (z**2 - z - 1)]
signals = st.lists(st.sampled_from(TABLE), min_size=1, max_size=2).map(lambda parts: inverse_laplace(sum(parts)))
sequences = st.lists(st.sampled_from(Z_TABLE), min_size=1, max_size=2).map(lambda parts: inverse_z(sum(parts)))


@repeatable(30)
@given(st.tuples(signals, signals) | st.tuples(sequences, sequences))
def test_sums_and_products_are_taken_at_each_time(pair):
    f, g = pair
    difference, product = f - g, f * g
    assert product == g * f
    for time in (0, 1, 3):
        assert (difference.at(time), product.at(time)) == (f.at(time) - g.at(time), f.at(time) * g.at(time))


@repeatable(20)
@given(signals)
def test_the_rules_for_the_transform_of_a_derivative_and_a_delay(f):
    assert transform(f.derivative()) == s * transform(f) - f.at(0)
    assert transform(f.delayed(3)) == exp(-3 * s) * transform(f)


@repeatable(20)
@given(sequences)
def test_the_rules_for_the_transform_of_a_shift(f):
    assert transform(f.advanced()) == z * (transform(f) - f.at(0))
    assert transform(f.delayed(2)) == transform(f) / z**2
    assert f.delayed(2).advanced(2) == f


def test_the_product_of_oscillations_has_one_normal_form():
    sine, cosine = inverse_laplace(1 / (s**2 + 1)), inverse_laplace(s / (s**2 + 1))
    assert sine * sine + cosine * cosine == Signal.constant(1)
    assert sine.derivative() == cosine
    assert Signal.exponential(I) + Signal.exponential(-I) == 2 * cosine


def test_an_impulse_samples_the_signal_that_it_multiplies():
    f = Signal.exponential(2 * ONE)
    assert f * Signal.impulse(delay=1) == Signal.impulse(exp(2), delay=1)
    assert f * Signal.impulse(order=1) == Signal.impulse(order=1) - Signal.impulse(2 * ONE)
    with pytest.raises(Unsupported, match="at the same time"):
        f.delayed(1) * Signal.impulse(delay=1)


def test_a_sum_over_roots_equals_the_same_sum_written_out():
    f = inverse_laplace(1 / (s**3 - 3 * s + 1))
    assert {mode.kind for mode in f.modes} == {"sum"}
    assert {mode.kind for mode in f.numbered().modes} == {"wave"}
    assert f == f.numbered() != 2 * f
    with pytest.raises(Unsupported, match="no closed form"):
        f * f


def test_filling_in_merges_modes_that_come_to_be_the_same():
    f = Signal.exponential(I * a) - Signal.exponential(-I * a) + Signal.impulse(delay=a)
    assert f.substituted(filling(a=0)) == Signal.impulse()


def test_a_matrix_signal_is_its_entries():
    f, g = inverse_laplace(1 / s), inverse_laplace(s / (s**2 + 1))
    row = Signal.from_entries([[f, g]])
    assert (row.shape, row.T.shape, (row - row).shape) == ((1, 2), (2, 1), (1, 2))
    assert (row[0, 1], row.at(1)) == (g, Matrix([[1, cos(1)]]))
    assert (row * row.T)[0, 0] == f * f + g * g
