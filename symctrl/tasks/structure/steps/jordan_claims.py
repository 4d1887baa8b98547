"""Claims about a system in a Jordan basis. They take one eigenvalue at a time, so that named roots never meet."""

from __future__ import annotations

from symctrl.derivation import Check, Given, claim
from symctrl.exact import Matrix, Poly, Scalar, rank


def _places(J: Matrix) -> list[tuple[Scalar, list[int]]]:
    """Each value on the diagonal, and where it stands."""
    groups: list[tuple[Scalar, list[int]]] = []
    for i in range(J.height):
        places = next((places for value, places in groups if value == J[i, i]), None)
        if places is None:
            groups.append((J[i, i], [i]))
        else:
            places.append(i)
    return groups


def is_jordan_basis(A: Matrix, P: Matrix, J: Matrix) -> bool:
    """Whether J is a Jordan matrix, A P = P J, and P is invertible."""
    n = A.height
    if not P.shape == J.shape == A.shape:
        return False
    links = [(i, j) for i in range(n) for j in range(n) if i != j and J[i, j]]
    if any(j != i + 1 or J[i, j] != 1 or J[i, i] != J[j, j] for i, j in links) or A * P != P * J:
        return False
    return all(rank(P[:, places]) == len(places) for _, places in _places(J))


def _are_coordinates(A: Matrix, P: Matrix, J: Matrix, B: Matrix, new_B: Matrix) -> bool:
    """Whether P new_B = B for a Jordan basis: less its share for one eigenvalue, B lies in the others' subspaces."""
    if new_B.shape != B.shape or not P.shape == J.shape == A.shape:
        return False
    chi = A.charpoly()
    for value, places in _places(J):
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
