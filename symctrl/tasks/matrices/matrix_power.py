"""A^k in closed form, by three methods."""

from typing import Literal

from symctrl.derivation import Answer, Check, Given, Key, claim, task
from symctrl.derivation.recipe import MATRIX_FEATURES, Recipe
from symctrl.exact.signals import Signal
from symctrl.notation.kinds import StateMatrix
from symctrl.tasks.common.roots import show_eigenvalues
from symctrl.tasks.matrices.steps import exercises
from symctrl.tasks.matrices.steps.functions import by_jordan, by_transform, entrywise_slip
from symctrl.tasks.matrices.steps.interpolation import by_cayley_hamilton

_NAMES = {
    "cayley-hamilton": "the Cayley–Hamilton theorem",
    "jordan": "the Jordan form",
    "z-transform": "the $z$ transform",
}
SAMPLES = 4


@task(
    statement=lambda given: f"Compute $A^k$ by {_NAMES[given.method]}.",
    answer={
        "power": Key("A^k", "The power in closed form, right at every k >= 0.", main=True, slips=(entrywise_slip,))
    },
    example={"A": "[1 -1; 1 1]"},
    aliases=("mpower", "discrete transition matrix", "powers of a matrix"),
    discrete=True,
    recipe=Recipe(exercises.matrix_power, MATRIX_FEATURES, (2, 2, 6)),
)
def matrix_power(
    A: StateMatrix, method: Literal["cayley-hamilton", "jordan", "z-transform"] = "cayley-hamilton"
) -> Answer:
    """The power A^k in closed form.

    A complex pair gives r^k cos(k theta) and r^k sin(k theta), and a zero eigenvalue unit pulses KroneckerDelta(k, j).
    """
    if method == "cayley-hamilton":
        return {"power": by_cayley_hamilton(A, show_eigenvalues(A, discrete=True), discrete=True)}
    return {"power": (by_jordan if method == "jordan" else by_transform)(A, discrete=True)}


@matrix_power.verifies
def _first_powers(given: Given, power: Signal) -> Check:
    wrong = next((j for j, M in enumerate(given.A.powers(SAMPLES)) if power.at(j) != M), None)
    text = "The result gives $I$, $A$, $A^2$ and $A^3$ at $k = 0, 1, 2, 3$."
    return claim(wrong is None, text, "your matrix is not $A^{j}$ at $k = {j}$", j=wrong)


@matrix_power.verifies
def _pulses_end(given: Given, power: Signal) -> Check | None:
    """The claim names the multiplicity, so that a zero eigenvalue is a case of its own and no answer holds 0^k."""
    order = next(j for j, c in enumerate(given.A.charpoly().coefficients) if c)
    if not order:
        return None
    holds = all(int(mode.delay) < order for mode in power.impulses().modes)
    text = f"The pulses of the eigenvalue 0 have ended by $k = {order}$, its multiplicity."
    return claim(holds, text, "your pulses outlast the multiplicity of the eigenvalue 0")


@matrix_power.verifies
def _obeys_the_recursion(given: Given, power: Signal) -> Check:
    holds = power.shape == given.A.shape and power.advanced() == given.A * power
    text = "For every $k >= 0$, its value at $k + 1$ is $A$ times its value at $k$."
    return claim(holds, text, "your matrix at $k + 1$ is not $A$ times your matrix at $k$")
