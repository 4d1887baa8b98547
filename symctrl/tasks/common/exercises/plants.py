"""Matrices and plants of a chosen structure, hidden by a change of basis with a whole inverse."""

from __future__ import annotations

from dataclasses import replace
from itertools import combinations
from typing import Any, TypeAlias

from symctrl.derivation.dice import Dice
from symctrl.derivation.recipe import Request, Unfriendly, need
from symctrl.exact.field import Scalar, parameter
from symctrl.exact.linear import Matrix, column, diag, eye, generic_rank, krylov, row
from symctrl.exact.signals import Time
from symctrl.exact.systems import Model
from symctrl.tasks.common.exercises import spectra
from symctrl.tasks.common.exercises.spectra import Eigenvalue, Pool, chain_form, eigenvalues, linked, real_blocks

BETA = parameter("beta")
SMALL = (-1, 0, 1, 1, 2)
BASES_TRIED = 40


def is_small(M: Matrix, bound: int) -> bool:
    """Whether no number in the entries has a numerator over the bound."""
    return all(abs(c.numerator) <= bound for x in M.entries for c, _ in x.terms())


def nonzeros(M: Matrix) -> int:
    """The number of entries that are not zero."""
    return sum(not x.is_null for x in M.entries)


def is_mixed(A: Matrix) -> bool:
    """Whether every state drives every other, so that no order of the states shows an eigenvalue or a block."""
    paths = (eye(A.height) + A.map(lambda x: int(not x.is_null))) ** A.height
    return nonzeros(paths) == A.height**2


def _unimodular(dice: Dice, n: int) -> Matrix:
    rows = [[int(i == j) for j in range(n)] for i in dice.sample(range(n))]
    for _ in range(n + dice.below(n + 1)):
        (i, j), factor = dice.sample(range(n), 2), dice.pick((-1, 1))
        rows[i] = [x + factor * y for x, y in zip(rows[i], rows[j], strict=True)]
    return Matrix(rows)


def disguise(dice: Dice, A: Matrix) -> tuple[Matrix, Matrix]:
    """P A P^-1 with small entries that give nothing away, and the P for it, which is small as its inverse is."""
    n = A.height
    reach, bound = {2: (3, 9), 3: (2, 7)}.get(n, (2, 9))  # two states need more room to serve a whole class
    # An eigenvalue beta with a block of its own shows in four entries at least, once the states are mixed.
    most, weights = (4, (1, -1, 2, -2)) if A[:, n - 1] == eye(n)[:, n - 1] * BETA else (n, (1, -1))
    for _ in range(BASES_TRIED):
        P = _unimodular(dice, n)
        if is_small(P, reach) and is_small(inverse := P.inv(), reach):
            hidden = P * A * inverse
            with_beta = [x for x in hidden.entries if not x.is_rational]
            plain = len(with_beta) <= most and all(x.partial(BETA.atom) in weights for x in with_beta)
            if plain and is_small(hidden, bound) and is_mixed(hidden):
                return hidden, P
    raise Unfriendly


def structured(dice: Dice, request: Request, pool: Pool, beta: Scalar = BETA, coupled: bool = True) -> Matrix:
    """A real Jordan form. `beta` is one more eigenvalue, which if `coupled` shares a block with another on meeting."""
    n = request.size - ("parameter" in request)
    # A double eigenvalue of a 2x2 matrix has one eigenvector, or the matrix is a multiple of I.
    defective = "defective" in request or (request.double and request.size == 2)
    J = real_blocks(eigenvalues(dice, replace(request, size=n), pool), defective)
    return linked(diag(J, beta), *[n - 1] * coupled) if "parameter" in request else J


#: A model, and its eigenvalues in the order of the chain: an unobservable one is the first, an uncontrollable the last.
Planted: TypeAlias = tuple[Model, list[Eigenvalue]]


def plant(dice: Dice, request: Request, pool: Pool, zeros: bool = True) -> Planted:
    """One input and one output. Without `zeros`, the observability matrix too has determinant ±1."""
    n, unreached, unseen = request.size, "uncontrollable" in request, "unobservable" in request
    spectrum = dice.sample(eigenvalues(dice, request, pool))
    need(not (unreached and spectrum[-1].im) and not (unseen and spectrum[0].im))
    b = eye(n)[:, n - 1 - unreached]
    c = row([0] * unseen + dice.picks(SMALL, n - unseen)) if zeros else eye(n)[int(unseen), :]
    chain = chain_form(spectrum)
    need(generic_rank(krylov(chain.T, c.T)) == n - unseen)
    A, P = disguise(dice, chain)
    B, C = P * b, c * P.inv()
    need(nonzeros(B) > 1 and is_small(C, 3))
    if "parameter" in request:
        B = _planted(dice, A, B, P[:, :-1] if unreached else eye(n))
    return Model.of(A, B, C, time=Time("discrete" in request)), spectrum


def _planted(dice: Dice, A: Matrix, B: Matrix, reachable: Matrix) -> Matrix:
    """B moved along a reachable direction until one entry is beta. Of the directions, the simplest that serves."""
    columns = reachable.columns()
    directions = columns + [u + v * sign for u, v in combinations(columns, 2) for sign in (1, -1)]
    for direction in sorted(dice.sample(directions), key=nonzeros):
        place = next(i for i, x in enumerate(direction.entries) if x)
        rest = B - direction * (B[place, 0] / direction[place, 0])
        if rest and is_small(direction, 1) and nonzeros(direction) <= 2:
            moved = rest + direction * (BETA / direction[place, 0])
            if _drops_simply(krylov(A, moved, reachable.width)):
                return moved
    raise Unfriendly


def _drops_simply(M: Matrix) -> bool:
    """Whether the columns are independent but for up to three whole values of beta."""
    det = (M if M.height == M.width else M.T * M).det()
    linear = [f for f, _ in det.factors()[1] if f.degree(BETA.atom) == 1] if det.parameters else []
    return 1 <= len(linear) <= 3 and all(f.partial(BETA.atom) == 1 for f in linear)


def open_loop_pool(request: Request) -> Pool:
    return spectra.SAMPLED if "discrete" in request else spectra.ANY


def driven(dice: Dice, request: Request) -> Planted:
    """A plant with the features asked for, and its eigenvalues. A beta stands in B."""
    return plant(dice, request, open_loop_pool(request))


def watched(dice: Dice, request: Request) -> Planted:
    """The dual of `driven`: a beta stands in C."""
    model, spectrum = driven(dice, request.dual())
    return model.dual, spectrum[::-1]


def small_vector(dice: Dice, n: int) -> Matrix:
    v = column(dice.picks(SMALL, n))
    need(v)
    return v


def any_plant(dice: Dice, request: Request) -> dict[str, Any]:
    """The keys A, B and C of a `driven` plant."""
    return keys_of(driven(dice, request)[0], "ABC")


def disguised_matrix(dice: Dice, request: Request, pool: Pool, coupled: bool = True) -> dict[str, Any]:
    return {"A": disguise(dice, structured(dice, request, pool, coupled=coupled))[0]}


def any_matrix(dice: Dice, request: Request) -> dict[str, Any]:
    return disguised_matrix(dice, request, spectra.ANY)


def keys_of(model: Model, names: str) -> dict[str, Any]:
    return {name: model.named()[name] for name in names}
