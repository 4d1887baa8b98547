"""The plant of a design that takes a state model or a transfer function."""

from __future__ import annotations

from symctrl.derivation import Given, InputError, NoSolution
from symctrl.derivation.working import part
from symctrl.exact.signals import Time
from symctrl.exact.systems import Model
from symctrl.tasks.common import given_model, is_given_as_model


def design_plant(given: Given) -> Model:
    """The model in the keys A, B, C and D, or a minimal one of F if the task has that key in their place."""
    if "F" not in vars(given) or is_given_as_model(
        given,
        neither="this design needs the plant: either A, B and C, or F",
        both="give the plant either as A, B and C or as F, not both",
    ):
        return given_model(given)
    from symctrl.tasks.models.realize import realize  # only a problem with F pays for it

    F, discrete = given.F, given.discrete
    with part("Realization", "The design needs a minimal state model of $F$."):
        model = realize(F, discrete=discrete, method="controllable" if F.shape == (1, 1) else "ho-kalman")
    if isinstance(model, NoSolution):
        raise InputError("F is improper, so it has no state model to design for")
    if not model["order"]:
        raise InputError("F is constant, so it has no state to observe and no pole to place")
    return Model.of(*(model[name] for name in "ABCD"), time=Time(discrete))
