"""The time over which a gramian is taken, a state is steered or an output is watched."""

from __future__ import annotations

from typing import Annotated

from symctrl.derivation import InputError, Unsupported
from symctrl.derivation.working import step
from symctrl.exact.cases import NONZERO
from symctrl.exact.field import ZERO, Scalar, current, from_atom
from symctrl.exact.linear import Matrix
from symctrl.exact.signals import Signal
from symctrl.notation.kinds import Choice, OneOf, ScalarOf
from symctrl.tasks.common.assumptions import note_implied, take_as_positive

Horizon = Annotated[Scalar | str, OneOf((Choice(("oo", "inf")), ScalarOf(real=True)))]
MOST_STEPS = 500


def duration(t_start: Scalar, t_final: Scalar) -> Scalar:
    """The time between them. One with symbols is taken as positive from here on."""
    length = t_final - t_start
    take_as_positive(length, "t_final must come after t_start" if t_start else "t_final must be positive")
    if length.parameters:
        step("Duration", "Take ${length} > 0$.", length=length)
    return length


def step_count(t_final: Scalar) -> int:
    if not t_final.is_integer or int(t_final) < 1:
        raise InputError("in discrete time t_final counts steps, so it must be a positive whole number")
    if int(t_final) > MOST_STEPS:
        raise Unsupported(f"t_final is over the limit of {MOST_STEPS} steps")
    return int(t_final)


def note_nonzero(value: Scalar) -> None:
    """Tell the case what a theorem says, such as that a gramian is definite, so that it is not asked."""
    if value.parameters:
        note_implied(value.numerator, NONZERO)


def settled(M: Matrix) -> Matrix:
    """With what the case says of sines and cosines filled in. Meeting sin T first turns sin 2T into a product."""
    region = current().region
    known = sum((from_atom(name) for name, _ in region.bindings if name.args), ZERO)
    return M.map(lambda x: region.apply(x + known - known)) if known else M


def sample(f: Signal, time: Scalar) -> Matrix:
    return settled(f.at(time))
