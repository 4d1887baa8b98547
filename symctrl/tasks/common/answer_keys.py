"""The answer keys that several tasks declare alike."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from symctrl.derivation import Answer, Key
from symctrl.tasks.common.slips import (
    negated_gain,
    negated_observer_gain,
    transfer_without_feedthrough,
    zero_feedthrough,
)

#: The gains of a design, of which several may serve. Each takes its meaning, and any other trait of a `Key`.
gain_key = partial(Key, "K", unique=False, slips=(negated_gain,))
observer_gain_key = partial(Key, "L", unique=False, slips=(negated_observer_gain,))
#: The transfer matrix of a model that was given.
transfer_key = partial(Key, "F(s)", slips=(transfer_without_feedthrough,))

FEEDTHROUGH = Key("D", "The feedthrough matrix.", main=True, slips=(zero_feedthrough,))
SAME_FEEDTHROUGH = Key("D", "The feedthrough, which does not change.", slips=(zero_feedthrough,))
#: A model in any basis.
REALIZATION = {
    "A": Key("A", "The state matrix; left out at order 0.", main=True, needs=("B", "C")),
    "B": Key("B", "The input matrix.", main=True, needs=("A", "C")),
    "C": Key("C", "The output matrix.", main=True, needs=("A", "B")),
    "D": FEEDTHROUGH,
}


def unless(holds: Callable[[Answer], bool]) -> Callable[[Answer], bool]:
    """The opposite test of an answer, for the `main` of a key that takes turns with another."""
    return lambda answer: not holds(answer)


def unless_none(**keys: Any) -> Answer:
    """Those of these keys that have a value."""
    return {name: value for name, value in keys.items() if value is not None}
