"""What a method writes its working with: steps, formulas and plots."""

from symctrl.derivation.plots import BodePlot, PolePlot, StepPlot, TimePlot
from symctrl.derivation.steps import aside, detail, found, part, plot, recording, say, say_or_aside, step, warn
from symctrl.notation.tree import Node, Text, Value
from symctrl.notation.write.template import Sentence, formula, grid, items, product, ruled, table, total
