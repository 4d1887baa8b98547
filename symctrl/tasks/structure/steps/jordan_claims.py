"""Claims about a system in a Jordan basis. They take one eigenvalue at a time, so that named roots never meet."""

from __future__ import annotations

from symctrl.derivation import Check, Given, claim
from symctrl.exact.field import Poly, Scalar
from symctrl.exact.linear import Matrix, rank
from symctrl.tasks.matrices.steps.blocks import jordan_blocks, places_of


def _places(J: Matrix) -> dict[Scalar, list[int]]:
    """Where each value stands on the diagonal."""
    return places_of([J[i, i] for i in range(J.height)])


def is_jordan_basis(A: Matrix, P: Matrix, J: Matrix) -> bool:
    """Whether J is a Jordan matrix, A P = P J, and P is invertible."""
    if not P.shape == J.shape == A.shape or jordan_blocks(J) is None or A * P != P * J:
        return False
    return all(rank(P[:, places]) == len(places) for places in _places(J).values())


def _are_coordinates(A: Matrix, P: Matrix, J: Matrix, B: Matrix, new_B: Matrix) -> bool:
    """Whether P new_B = B for a Jordan basis: less its share for one eigenvalue, B lies in the others' subspaces."""
    if new_B.shape != B.shape or not P.shape == J.shape == A.shape:
        return False
    chi = A.charpoly()
    for value, places in _places(J).items():
        rest = B - P[:, places] * new_B[places, :]
        total = rest * 0
        for c in reversed((chi // Poly([-value, 1]) ** len(places)).coefficients):
            total = A * total + rest * c
        if total:
            return False
    return True


def check_input_matrix(given: Given, P: Matrix, A: Matrix, B: Matrix) -> Check:
    """The claim that an answer's B is the input matrix in its Jordan basis."""
    return claim(_are_coordinates(given.A, P, A, given.B, B), "$P tilde(B) = B$.", "your new $B$ is not $P^-1 B$")
