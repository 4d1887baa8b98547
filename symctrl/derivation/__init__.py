"""From a declared task and its values to a checked solution in cases. Tasks import what they need from here."""

from symctrl.derivation.recipe import Recipe
from symctrl.derivation.results import Follows, Given, Result, Wrong
from symctrl.derivation.steps import (
    Check,
    aside,
    claim,
    detail,
    found,
    part,
    plot,
    recording,
    say,
    say_or_aside,
    step,
    warn,
)
from symctrl.derivation.task import Answer, Determined, Inapplicable, Key, NoSolution, task
from symctrl.notation.write.template import formula, grid, items, product, ruled, table, total

__all__ = [
    "Answer",
    "Check",
    "Determined",
    "Follows",
    "Given",
    "Inapplicable",
    "Key",
    "NoSolution",
    "Recipe",
    "Result",
    "Wrong",
    "aside",
    "claim",
    "detail",
    "formula",
    "found",
    "grid",
    "items",
    "part",
    "plot",
    "product",
    "recording",
    "ruled",
    "say",
    "say_or_aside",
    "step",
    "table",
    "task",
    "total",
    "warn",
]  # fmt: skip
