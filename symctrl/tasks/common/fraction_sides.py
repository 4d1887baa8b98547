"""Right and left fractions. Each method is written for the right side, and the left one is its transpose."""

from __future__ import annotations

from typing import Literal, TypeAlias, TypeVar

from symctrl.derivation import InputError
from symctrl.exact.field import Scalar
from symctrl.exact.linear import Matrix
from symctrl.exact.systems import Model
from symctrl.notation.read.shapes import sized

FractionSide: TypeAlias = Literal["right", "left"]
#: An answer that is a scalar if the problem is.
Entry: TypeAlias = Matrix | Scalar
Sided = TypeVar("Sided", Matrix, Model)


def facing(side: FractionSide, value: Sided) -> Sided:
    """From the user's side to the right side, and back."""
    if side == "right":
        return value
    return value.T if isinstance(value, Matrix) else value.dual


def times(side: FractionSide, *factors: str) -> str:
    """The template of a product that is given as on the right side."""
    return " ".join(reversed(factors) if side == "left" else factors)


def bezout_sum(side: FractionSide, den: str = "M") -> str:
    """The template of X M + Y N."""
    return f"{times(side, 'X', den)} + {times(side, 'Y', 'N')}"


def line(side: FractionSide) -> str:
    """What a denominator's degrees belong to."""
    return "row" if side == "left" else "column"


def check_sizes(num: Matrix, den: Matrix, side: FractionSide, square: bool = True) -> None:
    if square and den.height != den.width:
        raise InputError(f"den must be square, but it is {sized(den.shape)}")
    if facing(side, num).width != facing(side, den).width:
        sizes = f"num is {sized(num.shape)} and den is {sized(den.shape)}"
        raise InputError(f"on the {side} side, num and den need equally many {line(side)}s, but {sizes}")


def unwrapped(M: Matrix) -> Entry:
    """A scalar problem gets scalar answers."""
    return M[0, 0] if M.shape == (1, 1) else M


def wrapped(value: Entry) -> Matrix:
    return value if isinstance(value, Matrix) else Matrix([[value]])
