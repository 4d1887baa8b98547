"""The plant of a design that takes a state model or a transfer function."""

from __future__ import annotations

from symctrl.derivation import Given, NoSolution, part
from symctrl.errors import InputError
from symctrl.exact import Matrix, Model, Time
from symctrl.tasks.models.realize import realize


def realized(
    A: Matrix | None, B: Matrix | None, C: Matrix | None, D: Matrix | None, F: Matrix | None, discrete: bool
) -> Model:
    """The plant of a design that takes either A, B and C, or F."""
    if F is None:
        if A is None or B is None or C is None:
            raise InputError("this design needs the plant: either A, B and C, or F")
        return Model.of(A, B, C, D, time=Time(discrete))
    if any(M is not None for M in (A, B, C, D)):
        raise InputError("give the plant either as A, B and C or as F, not both")
    with part("Realization", "The design needs a minimal state model of $F$."):
        model = realize(F, discrete=discrete, method="controllable" if F.shape == (1, 1) else "ho-kalman")
    if isinstance(model, NoSolution):
        raise InputError("F is improper, so it has no state model to design for")
    if not model["order"]:
        raise InputError("F is constant, so it has no state to observe and no pole to place")
    return Model.of(*(model[name] for name in "ABCD"), time=Time(discrete))


def design_plant(given: Given) -> Model:
    return realized(given.A, given.B, given.C, given.D, given.F, given.discrete)
