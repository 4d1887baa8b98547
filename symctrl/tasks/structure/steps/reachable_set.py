"""The set that a state can reach at a given time, and whether it holds the target."""

from __future__ import annotations

from symctrl.derivation.working import found, say, step
from symctrl.exact.field import all_zero
from symctrl.exact.linear import Matrix, Subspace
from symctrl.tasks.structure.steps.least_norm import with_free_constants


def show_set(drift: Matrix, space: Subspace) -> None:
    """Go on with the step that found the drift."""
    found(drift=drift)
    if space.dimension == drift.height:
        say("The input can add any vector to that, so every state can be reached.")
    elif space.dimension:
        text = "The input can add any vector of $cal(R)$ to that, so the states that can be reached are"
        say(text, "x = {family}", family=with_free_constants(drift, space))
    else:
        say("The input adds nothing, so that is the only state that can be reached.")


def holds_target(rows: Matrix, missed: Matrix, xf: Matrix, drift: Matrix) -> bool:
    """`rows` annihilate the reachable subspace, and `missed` is what they make of the gap that the input must close."""
    step(
        "Target",
        "The input has to supply the difference from the free motion,",
        "d = {xf} - {drift} = {gap}" if drift else "d = x_f = {xf}",
        xf=xf,
        drift=drift,
        gap=xf - drift,
    )
    if not rows.height:
        return True
    if all_zero(missed.entries):
        say("It lies in $cal(R)$, so $x_f$ can be reached.")
        return True
    i = next(i for i, x in enumerate(missed.entries) if x)
    text = "The row $q^T = {q:entries}$ annihilates $cal(R)$, so $q^T W = 0$ for the gramian $W$, but $q^T d = {value}$"
    ending = " is not zero." if missed[i, 0].is_constant or missed.height == 1 else ", and not all such rows give zero."
    say(text + ending + " So no input reaches $x_f$ at that time.", q=rows[i, :], value=missed[i, 0])
    return False
