"""What the tasks of this topic share: the algebra of a pair (A, B), and the words for it and for its dual."""

from __future__ import annotations

from symctrl.errors import InputError
from symctrl.exact import Matrix, Poly, Subspace, hstack, is_real, kernel, krylov, primitive, zeros
from symctrl.tasks.feedback.duality import OBSERVER, controller

INPUTS = controller().naming(input="input", W="W_c", stabilizable="stabilizable", lost="uncontrollable", b="b")
OUTPUTS = OBSERVER.naming(input="output", W="W_o", stabilizable="detectable", lost="unobservable", b="c")
#: Matrices with more rows than this are shown only in full detail.
MOST_STATES_SHOWN = 8


def require_real(**matrices: Matrix | None) -> None:
    for name, M in matrices.items():
        if M is not None and M.fast is None and not all(map(is_real, M.entries)):
            raise InputError(f"{name} must be real")


def reachable(A: Matrix, B: Matrix) -> Subspace:
    return Subspace.image(krylov(A, B))


def unobservable(A: Matrix, C: Matrix) -> Subspace:
    return Subspace(kernel(krylov(A.T, C.T).T))


def generic_rank(M: Matrix) -> int:
    """The rank away from special values. A claim uses it where asking would only split a case that is settled."""
    return int(M.fast.rank()) if M.fast is not None else len(M.rref()[1])


def null_vectors(M: Matrix) -> Matrix:
    """Columns that M annihilates at every value of the parameters, to show as evidence. No case is split."""
    reduced, pivots = M.rref()
    vectors = [
        Matrix([-reduced[pivots.index(j), free] if j in pivots else int(j == free)] for j in range(M.width))
        for free in range(M.width)
        if free not in pivots
    ]
    return hstack(zeros(M.width, 0), *map(primitive, vectors))


def coordinates(basis: Matrix, vectors: Matrix) -> Matrix:
    """X with basis X = vectors, for independent columns that span the vectors."""
    return hstack(basis, vectors).rref()[0][: basis.width, basis.width :]


def restricted(A: Matrix, basis: Matrix) -> Matrix:
    """The matrix of A on an invariant subspace."""
    return coordinates(basis, A * basis)


def lost_polynomial(A: Matrix, basis: Matrix) -> Poly:
    """The factor of the characteristic polynomial that belongs outside an invariant subspace."""
    return Poly([1]) if basis.width == A.height else A.charpoly() // restricted(A, basis).charpoly()


def pbh_rank(A: Matrix, B: Matrix, f: Poly) -> int:
    """The generic rank of [x I - A, B] at each root x of an irreducible factor, found without the root.

    The rows that annihilate f(A), B, ..., A^(d-1) B are spanned by the left eigenvectors of its d roots that miss B.
    """
    n = A.height
    return n - (n - generic_rank(hstack(f(A), krylov(A, B, f.degree)))) // f.degree
