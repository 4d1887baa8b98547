"""A solved problem as frozen data. It pickles, and every output format is made from it."""

from __future__ import annotations

from dataclasses import dataclass, field

from symctrl.derivation.problem import Problem
from symctrl.derivation.steps import Check, Step
from symctrl.derivation.task import Answer
from symctrl.exact.cases import Condition, Region
from symctrl.notation.write.template import Sentence


@dataclass(frozen=True, eq=False)
class Case:
    """The working and the answer for the values of the parameters at which `when` holds."""

    when: Condition
    regions: tuple[Region, ...]  # disjoint, and together the same set as `when`
    solvable: bool | None  # None: listed, but not worked out
    answer: Answer = field(default_factory=dict)
    steps: tuple[Step, ...] = ()  # those that follow the shared ones
    checks: tuple[Check, ...] = ()
    warnings: tuple[Sentence, ...] = ()
    numeric: frozenset[str] = frozenset()  # the keys that hold rounded numbers


@dataclass(frozen=True, eq=False)
class Derivation:
    """The cases are disjoint, and cover every value of the parameters at which `assumed` and `defined` hold."""

    problem: Problem
    assumed: Condition  # by the problem
    defined: Condition  # because the data would be undefined otherwise
    steps: tuple[Step, ...]  # shared by all cases
    cases: tuple[Case, ...]
