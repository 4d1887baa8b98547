"""What a solution would like drawn. Nothing is computed until a plot is asked for; one with parameters is left out."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from symctrl.exact.field import Poly, Scalar
from symctrl.exact.linear import Matrix
from symctrl.exact.signals import Signal


@dataclass(frozen=True)
class Plot:
    caption: str


@dataclass(frozen=True)
class TimePlot(Plot):
    """Signals against time. A label is a formula template, and a matrix signal gives one indexed curve an entry."""

    curves: tuple[tuple[str, Signal], ...]
    until: Scalar | None = None


@dataclass(frozen=True)
class StepPlot(Plot):
    """The step responses of transfer functions or matrices, in s or in z. Labels are as in `TimePlot`."""

    curves: tuple[tuple[str, Scalar | Matrix], ...]
    discrete: bool = False


@dataclass(frozen=True)
class PolePlot(Plot):
    """The roots of polynomials in the complex plane, each under a label in plain words."""

    groups: tuple[tuple[str, Poly, Literal["pole", "zero"]], ...]
    discrete: bool = False


@dataclass(frozen=True)
class BodePlot(Plot):
    """Gain and phase of scalar functions of s, fractional powers included. Labels are formula templates."""

    curves: tuple[tuple[str, Scalar], ...]
    band: tuple[Scalar, Scalar] | None = None
