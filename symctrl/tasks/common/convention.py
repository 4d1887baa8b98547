"""The sign of the feedback. Methods compute a gain K for u = -K x, and `feedback_sign` turns it into the problem's."""

from __future__ import annotations

from typing import Literal, TypeAlias

Convention: TypeAlias = Literal["A-BK", "A+BK"]


def feedback_sign(convention: str) -> int:
    """1 or -1: the closed loop is A - sign B K."""
    return 1 if convention == "A-BK" else -1


def closed_loop_formula(convention: str) -> str:
    return "A - B K" if feedback_sign(convention) > 0 else "A + B K"


def feedback_formula(convention: str) -> str:
    return "u = -K x" if feedback_sign(convention) > 0 else "u = K x"
