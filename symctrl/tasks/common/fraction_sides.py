"""Right and left fractions. Each method is written for the right side, and the left one is its transpose."""

from __future__ import annotations

from typing import Literal, TypeAlias

from symctrl.errors import InputError
from symctrl.exact import Matrix, Scalar
from symctrl.notation.read.shapes import sized

Side: TypeAlias = Literal["right", "left"]


def facing(side: Side, M: Matrix) -> Matrix:
    """From the user's side to the right side, and back."""
    return M.T if side == "left" else M


def times(side: Side, *factors: str) -> str:
    """The template of a product that is given as on the right side."""
    return " ".join(reversed(factors) if side == "left" else factors)


def line(side: Side) -> str:
    """What a denominator's degrees belong to."""
    return "row" if side == "left" else "column"


def check_sizes(num: Matrix, den: Matrix, side: Side, square: bool = True) -> None:
    if square and den.height != den.width:
        raise InputError(f"den must be square, but it is {sized(den.shape)}")
    if facing(side, num).width != facing(side, den).width:
        sizes = f"num is {sized(num.shape)} and den is {sized(den.shape)}"
        raise InputError(f"on the {side} side, num and den need equally many {line(side)}s, but {sizes}")


def unwrapped(M: Matrix) -> Matrix | Scalar:
    """A scalar problem gets scalar answers."""
    return M[0, 0] if M.shape == (1, 1) else M


def wrapped(value: Matrix | Scalar) -> Matrix:
    return value if isinstance(value, Matrix) else Matrix([[value]])
