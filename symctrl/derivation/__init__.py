"""From a declared task and its values to a checked solution in cases. Tasks import what they need from here."""

from symctrl.derivation.steps import Check, claim, detail, found, part, plot, recording, say, step, warn
from symctrl.derivation.task import Answer, Given, Inapplicable, Key, NoSolution, task
from symctrl.notation.template import formula, grid, items, product, ruled, table, total

__all__ = [
    *("Answer", "Check", "Given", "Inapplicable", "Key", "NoSolution", "task"),
    *("claim", "detail", "found", "part", "plot", "recording", "say", "step", "warn"),
    *("formula", "grid", "items", "product", "ruled", "table", "total"),
]
