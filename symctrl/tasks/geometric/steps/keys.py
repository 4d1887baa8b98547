"""What the tasks of this topic require of an output's number and of a gain."""

from __future__ import annotations

from symctrl.derivation import Given, InputError
from symctrl.exact.linear import Matrix
from symctrl.exact.systems import Model
from symctrl.tasks.common.closed_loop import given_loop, is_real_of_shape


def check_output(plant: Model, output: int | None) -> None:
    if output is not None and not 1 <= output <= plant.outputs:
        has = "only output 1" if plant.outputs == 1 else f"the outputs 1 to {plant.outputs}"
        raise InputError(f"output is {output}, but the plant has {has}")


def closed_by(given: Given, K: Matrix) -> Model | None:
    """The given plant under a gain in the problem's convention, or None if K is not real or has the wrong size."""
    return given_loop(given, K) if is_real_of_shape(K, given.B.T.shape) else None
