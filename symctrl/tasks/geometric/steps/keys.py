"""What the tasks of this topic require of an output's number, a list of eigenvalues and a gain."""

from __future__ import annotations

from collections.abc import Sequence

from symctrl.derivation import Given
from symctrl.errors import InputError
from symctrl.exact import Matrix, Model, Scalar, conjugate, is_real
from symctrl.notation.write.plain import text
from symctrl.tasks.common.convention import feedback_sign
from symctrl.tasks.common.keys import given_model


def check_output(plant: Model, output: int | None) -> None:
    if output is not None and not 1 <= output <= plant.outputs:
        has = "only output 1" if plant.outputs == 1 else f"the outputs 1 to {plant.outputs}"
        raise InputError(f"output is {output}, but the plant has {has}")


def check_conjugates(values: Sequence[Scalar], key: str) -> None:
    for x in values:
        if values.count(x) > values.count(conjugate(x)):
            raise InputError(f"{key} holds {text(x)} without its conjugate, so no real gain can give it")


def closed_by(given: Given, K: Matrix) -> Model | None:
    """The given plant under a gain in the problem's convention, or None if K is not real or has the wrong size."""
    if K.shape != given.B.T.shape or not all(map(is_real, K.entries)):
        return None
    return given_model(given).with_feedback(K * feedback_sign(given.convention))
