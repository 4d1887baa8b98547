"""The plots of a design: its poles, and the step responses of its closed loop."""

from __future__ import annotations

from symctrl.derivation.working import PolePlot, StepPlot, plot
from symctrl.exact.field import Poly, Scalar
from symctrl.exact.linear import Matrix, eye
from symctrl.exact.signals import Time, transfer_matrix
from symctrl.exact.systems import Model

MOST_STATES_PLOTTED = 6


def plot_poles(A: Matrix, discrete: bool, **loops: Poly) -> None:
    """The plant's poles beside those of the design, which are labelled by their keywords."""
    if A.is_constant:
        groups = {"plant": A.charpoly()} | {label.replace("_", " "): p for label, p in loops.items()}
        plot(PolePlot("Poles", tuple((label, p, "pole") for label, p in groups.items()), discrete))


def plot_step(loop: Scalar | Matrix, discrete: bool) -> None:
    plot(StepPlot("Step response of the closed loop", (("y", loop),), discrete))


def plot_outputs(loop: Model) -> None:
    """For a loop whose transfer matrix the working does not need."""
    if loop.order <= MOST_STATES_PLOTTED and loop.is_constant:
        plot_step(loop.transfer(), loop.time.discrete)


def plot_states(A: Matrix, B: Matrix, time: Time) -> None:
    """For a loop without outputs."""
    if A.height <= MOST_STATES_PLOTTED and A.is_constant and B.is_constant:
        states = transfer_matrix(A, B, eye(A.height), var=time.variable)
        plot(StepPlot("Step response of the closed loop's states", (("x", states),), time.discrete))


def plot_error(A: Matrix, time: Time) -> None:
    """An observer's error does not feel the input, so show it from a start of ones: a step response's rate."""
    if 0 < A.height <= MOST_STATES_PLOTTED and A.is_constant:
        error = Model.of(A, Matrix([[1]] * A.height), eye(A.height), time=time).transfer() * (time.variable - time.rest)
        title = "Error of the estimate, from an initial error of 1 in each state"
        plot(StepPlot(title, (("e", error),), time.discrete))
