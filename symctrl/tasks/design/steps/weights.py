"""The tests that the weight of a quadratic cost, or of a Lyapunov function, must pass."""

from __future__ import annotations

from symctrl.derivation import InputError
from symctrl.exact.field import all_zero, known_signs, sign
from symctrl.exact.linear import Matrix, diag
from symctrl.exact.linear.definiteness import definiteness


def is_symmetric(M: Matrix) -> bool:
    return all_zero((M - M.T).entries)


def is_semidefinite(Q: Matrix) -> bool:
    """For a symmetric Q. Its eigenvalues are real, so none is negative if det(sI + Q) has no negative coefficient."""
    values = Q.entries[:: Q.height + 1] if diag(*Q.entries[:: Q.height + 1]) == Q else (-Q).charpoly().coefficients
    return all(-1 not in known_signs(x) or sign(x) >= 0 for x in values)


def require_definite(name: str, M: Matrix) -> None:
    if not is_symmetric(M) or definiteness(M) != "positive-definite":
        raise InputError(f"{name} must be symmetric and positive definite")
