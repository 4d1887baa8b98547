"""Sets of parameter values: what is known on one, how a question splits it, and how it is written."""

from symctrl.exact.cases.conditions import (
    ALWAYS,
    NEVER,
    SIGNS,
    AllOf,
    AnyOf,
    Comparison,
    Condition,
    all_of,
    any_of,
    compare,
    comparisons,
    describe,
    holds,
    mentioned,
    negation,
    restrict,
    solved,
)
from symctrl.exact.cases.facts import NONZERO, POSITIVE, Fact, Origin, Signs
from symctrl.exact.cases.region import Region, has_real_point
