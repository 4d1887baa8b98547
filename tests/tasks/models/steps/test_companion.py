"""Realizations in companion form."""

import pytest

from symctrl.exact.linear import Matrix
from symctrl.exact.signals import Time
from symctrl.tasks.models.steps.companion import realization


@pytest.mark.parametrize("time", Time)
@pytest.mark.parametrize("order", [0, 2])
def test_a_realization_has_the_time_of_its_variable(time, order):
    F = Matrix([[3 / (time.variable + 1) ** order]])
    model = realization(F, time.variable)
    assert model.time is time and model.transfer() == F
    assert model.charpoly().value == (time.variable + 1) ** order
