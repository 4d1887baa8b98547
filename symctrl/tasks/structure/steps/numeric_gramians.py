"""When the exact form of a gramian or of its inverse would be too long to use, and the gramian in decimals."""

from __future__ import annotations

from typing import Any

from symctrl.exact.field import Kind, Scalar
from symctrl.exact.linear import Matrix, block
from symctrl.exact.rounded import GRAMIAN_KEPT, arithmetic, floats, rounded
from symctrl.exact.signals import Signal
from symctrl.exact.walk import nonrational_scalars
from symctrl.tasks.common import Limit, is_short, to_digits

#: Each exponential, sine, cosine and root is one more variable in a determinant. These bound what is done exactly.
MOST_VARIABLES_BY_RANK, MOST_NAMED_ROOTS = 9, 3
PRINTED = Limit(terms=6)
NOTICE = (
    f"The exact form would be too long to use, so from here on the working is numeric{to_digits(False, GRAMIAN_KEPT)}."
)


def named_roots(G: Signal) -> int:
    return sum(len(rate.atom.relation) - 1 for rate in {mode.rate for mode in G.modes if mode.kind == "sum"})


def is_too_long_to_square(G: Signal) -> bool:
    """Whether the integral of G G^T has too many pairs of named roots."""
    return named_roots(G) > MOST_NAMED_ROOTS


def is_gramian_numeric(G: Signal, start: Scalar, end: Scalar | None) -> bool:
    """With named roots, only the gramian from 0 to oo is short. The others are numeric unless symbols forbid it."""
    if not named_roots(G) or (end is None and not start):
        return False
    return is_too_long_to_square(G) or not any(x.leaves for x in nonrational_scalars([G, start, end]))


def is_too_long_to_invert(G: Signal, rank: int) -> bool:
    """Whether a matrix of this rank, made of values or integrals of G, has an inverse that nobody could use."""
    waves = {mode.frequency for mode in G.modes if mode.frequency}
    irrational = {mode.rate for mode in G.modes if not mode.rate.is_rational}
    variables = 2 * len(waves) + len(irrational) + any(mode.rate and mode.rate.is_rational for mode in G.modes)
    symbolic = {atom for x in (*waves, *irrational) for atom in x.atoms if atom.leaves}
    variables += sum(2 if atom.relation else 1 for atom in symbolic)
    variables += any(atom.kind is Kind.RADICAL and not atom.leaves for x in (*waves, *irrational) for atom in x.atoms)
    return named_roots(G) > 0 or (rank > 2 and variables * rank > MOST_VARIABLES_BY_RANK)


def with_adjoint(A: Matrix, B: Matrix) -> Matrix:
    """The state matrix of x' = A x + B B^T p, p' = -A^T p."""
    return block([[A, B * B.T], [A * 0, -A.T]])


def flow_and_gramian(A: Matrix, B: Matrix, T: Scalar, mp: Any) -> tuple[Any, Any]:
    """e^(AT) and the gramian from 0 to T, which Van Loan (1978) reads off one exponential."""
    n, flow = A.height, mp.expm(floats(with_adjoint(A, B) * T, mp))
    return flow[:n, :n], flow[:n, n:] * flow[:n, :n].T


def numeric_gramian(A: Matrix, B: Matrix, start: Scalar, end: Scalar) -> Matrix:
    mp = arithmetic(A.height, A, B, start, end)
    W, lead = flow_and_gramian(A, B, end - start, mp)[1], mp.expm(floats(A * start, mp))
    W = lead * W * lead.T
    return rounded((W + W.T) / 2, GRAMIAN_KEPT)


def is_shown_in_decimals(value: Signal) -> bool:
    """Whether a signal without symbols has coefficients that are long, or that come from rounded numbers."""
    numbers = list(nonrational_scalars(value))
    from_rounded = any(x.content.denominator > 10 ** (GRAMIAN_KEPT // 2) for x in numbers)
    return not any(x.leaves for x in numbers) and (from_rounded or not is_short(value, limit=PRINTED))
