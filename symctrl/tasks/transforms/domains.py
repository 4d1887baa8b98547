"""What tells continuous time from discrete time on the page, so that one set of steps serves both."""

from __future__ import annotations

from typing import NamedTuple

from symctrl.exact import Scalar, s, z


class Domain(NamedTuple):
    """The transform variable, then formula templates for time and for the mode that belongs to that variable."""

    x: Scalar
    t: str
    kernel: str

    def mode(self, pole: str) -> str:
        """The template of the mode at a pole."""
        return f"{pole}^k" if self.x == z else f"e^({pole} t)"


def domain(discrete: bool) -> Domain:
    return Domain(z, "k", "z^k") if discrete else Domain(s, "t", "e^(s t)")
