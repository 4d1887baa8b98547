"""What the designs share once they have their gains: equations of motion, static gains and plots."""

from __future__ import annotations

from typing import Any

from symctrl.derivation import formula, plot, say
from symctrl.derivation.plots import PolePlot, StepPlot
from symctrl.exact import (
    ONE,
    ZERO,
    Matrix,
    Poly,
    Scalar,
    eye,
    inverse,
    is_zero,
    lowest_terms,
    particular,
    rank,
    s,
    transfer_matrix,
    z,
)
from symctrl.exact.transforms import resolvent
from symctrl.exact.values import scalars
from symctrl.notation.tree import Node

MOST_STATES_MULTIPLIED, MOST_STATES_PLOTTED = 3, 6
MOST_TERMS_SHOWN = 60


def is_short(*values: Any) -> bool:
    """Whether values are short enough to be worth showing where the working does not need them."""
    return sum(x.size for x in scalars(values)) <= MOST_TERMS_SHOWN


def domain(discrete: bool) -> tuple[Scalar, Scalar]:
    """The transform variable, and its value for constant signals."""
    return (z, ONE) if discrete else (s, ZERO)


def stable_region(discrete: bool) -> str:
    return "inside the unit circle" if discrete else "in the open left half-plane"


def signals(discrete: bool, **symbols: str) -> dict[str, str]:
    """Templates for signals: `{x}` is x or x(k), and `{dx}` its derivative or x(k + 1)."""
    now = {name: f"{symbol}(k)" if discrete else symbol for name, symbol in symbols.items()}
    return now | {f"d{name}": f"{symbol}(k + 1)" if discrete else f"dot({symbol})" for name, symbol in symbols.items()}


def transfer_working(A: Matrix, B: Matrix, C: Matrix, D: Matrix | None, x: Scalar, value: Matrix) -> Node:
    """The link of a chain between C (xI - A)^-1 B + D and its value, or the value again if that link would be long."""
    if A.height > MOST_STATES_MULTIPLIED or not is_short(A, B, C):
        return formula("{value}", value=value)
    chi = A.charpoly().in_terms_of(x)
    values = {"D": D or 0, "chi": chi, "C": C, "adjugate": resolvent(A, x) * chi.value, "B": B}
    return formula("{D} + 1/{chi} {C:entries} {adjugate:expanded} {B:entries}", **values)


def static_gain(F: Matrix, discrete: bool) -> Matrix | None:
    """A transfer matrix at rest, or None if it has a pole there."""
    x, rest = domain(discrete)
    values = []
    for entry in F.entries:
        top, bottom = Poly.of(entry.numerator, x), Poly.of(entry.denominator, x)
        if is_zero(bottom(rest)):
            top, bottom = lowest_terms(entry, x)
            if is_zero(bottom(rest)) and not is_zero(top(rest)):
                return None
        values.append(top(rest) / bottom(rest))
    return Matrix.build(*F.shape, lambda i, j: values[i * F.width + j])


def right_inverse(G: Matrix, name: str) -> Matrix | None:
    """Go on with the last step: H with G H = I, for the static gain that has just been shown under that name."""
    p, m = G.shape
    if p == m:
        if (H := inverse(G)) is not None:
            say("Hence", "H = {G}^-1 = {H}", G=name, H=H)
        return H
    if rank(G) < p:
        return None
    H = particular(G, eye(p))
    say("With more inputs than outputs, ${G} H = I$ has many solutions. Take zero for each free entry:", G=name)
    say("", "H = {H}", H=H)
    return H


def why_no_inverse(G: Matrix, rest: Scalar) -> None:
    """Go on with the last step: why the static gain of a state feedback loop has no right inverse."""
    p, m = G.shape
    if p > m:
        cause = "With {m} {m|input|inputs}, {p} outputs cannot be set independently"
    else:
        cause = "The plant has a zero at {rest}, which feedback does not move"
    say(cause + ", so no $H$ makes the static gain {unit}.", p=p, m=m, rest=rest, unit="1" if p == 1 else "$I$")


def plot_poles(A: Matrix, discrete: bool, **loops: Poly) -> None:
    """The plant's poles beside those of the design, which are labelled by their keywords."""
    if A.is_constant:
        groups = {"plant": A.charpoly()} | {label.replace("_", " "): p for label, p in loops.items()}
        plot(PolePlot("Poles", tuple((label, p, "pole") for label, p in groups.items()), discrete))


def plot_step(loop: Scalar | Matrix, discrete: bool) -> None:
    plot(StepPlot("Step response of the closed loop", (("y", loop),), discrete))


def plot_outputs(A: Matrix, B: Matrix, C: Matrix, D: Matrix, discrete: bool) -> None:
    """For a loop whose transfer matrix the working does not need."""
    if A.height <= MOST_STATES_PLOTTED and all(M.is_constant for M in (A, B, C, D)):
        plot_step(transfer_matrix(A, B, C, D, domain(discrete)[0]), discrete)


def plot_states(A: Matrix, B: Matrix, discrete: bool) -> None:
    """For a loop without outputs."""
    if A.height <= MOST_STATES_PLOTTED and A.is_constant and B.is_constant:
        states = transfer_matrix(A, B, eye(A.height), var=domain(discrete)[0])
        plot(StepPlot("Step response of the closed loop's states", (("x", states),), discrete))


def plot_error(A: Matrix, discrete: bool) -> None:
    """An observer's error does not feel the input, so show it from a start of ones: a step response's rate."""
    if 0 < A.height <= MOST_STATES_PLOTTED and A.is_constant:
        x, rest = domain(discrete)
        error = transfer_matrix(A, Matrix([[1]] * A.height), eye(A.height), var=x) * (x - rest)
        plot(StepPlot("Error of the estimate, from an initial error of 1 in each state", (("e", error),), discrete))
