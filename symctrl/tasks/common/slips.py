"""The slips that several tasks declare for their keys."""

from __future__ import annotations

from symctrl.derivation import Wrong
from symctrl.tasks.common.convention import closed_loop_formula, feedback_sign


def _other_convention(x: Wrong, used: str, wanted: str) -> str | None:
    text = f"This is the other sign convention: it suits ${used}$, and the problem has ${wanted}$."
    return text if x.would_be_right(-x.theirs) else None


def negated_gain(x: Wrong) -> str | None:
    own = vars(x.given).get("convention", "A-BK")
    other = "A+BK" if feedback_sign(own) > 0 else "A-BK"
    return _other_convention(x, closed_loop_formula(other), closed_loop_formula(own))


def negated_observer_gain(x: Wrong) -> str | None:
    return _other_convention(x, "A + L C", "A - L C")


def open_loop_polynomial(x: Wrong) -> str | None:
    text = "This is the polynomial of $A$ itself, and the key is for that of the closed loop."
    return text if x.is_like(x.given.A.charpoly()) else None


def zero_feedthrough(x: Wrong) -> str | None:
    """For the D of a model."""
    return "The feedthrough $D$ is dropped." if x.is_like(x.ours * 0) else None


def transfer_without_feedthrough(x: Wrong) -> str | None:
    """For the transfer matrix of a given model."""
    return "The feedthrough $D$ is dropped." if x.given.D and x.is_like(x.ours - x.given.D) else None
