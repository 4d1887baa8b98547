"""Closed-loop eigenvectors v with their input directions p = -K v, and the real gain that they determine."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from symctrl.exact.field import ONE, I, Poly, Scalar, conjugate, im, is_real, is_zero, re
from symctrl.exact.linear import Matrix, Root, column, companion, diag, eye, hstack, jordan_block, kron
from symctrl.tasks.common import Side


def as_root(pole: Scalar, multiplicity: int = 1) -> Root:
    """A complex pole stands for its conjugate too."""
    if is_real(pole):
        return Root(pole, multiplicity, Poly([-pole, 1]), "single")
    return Root(pole, multiplicity, Poly.with_roots([pole, conjugate(pole)]), "pair")


def as_roots(poles: Sequence[Scalar]) -> list[Root]:
    """The distinct poles in the order given."""
    kept: list[Scalar] = []
    for pole in poles:
        if pole not in kept and conjugate(pole) not in kept:
            kept.append(pole)
    return [as_root(pole, poles.count(pole)) for pole in kept]


def is_root(root: Root, p: Poly) -> bool:
    return is_zero(p.resultant(root.factor) if root.kind == "named" else p(root.value))


def partners(poles: Sequence[Scalar], columns: Matrix) -> dict[int, int] | None:
    """For each pole, the place of its conjugate with the conjugate column; None if some pole has none."""
    found: dict[int, int] = {}
    for i, pole in enumerate(poles):
        if i not in found:
            mirrored = columns[:, i].map(conjugate)
            places = [i] if is_real(pole) else [j for j in range(i, len(poles)) if j not in found]
            j = next((j for j in places if poles[j] == conjugate(pole) and columns[:, j] == mirrored), None)
            if j is None:
                return None
            found[i], found[j] = j, i
    return found


@dataclass(frozen=True)
class Chain:
    """The place of one Jordan chain, most often a lone eigenvector, in a design. It stands for its conjugates too."""

    root: Root
    number: int  # that of its first vector on the page
    length: int = 1

    @property
    def width(self) -> int:
        """The number of real columns that it takes."""
        return self.length * self.root.factor.degree

    @property
    def block(self) -> Matrix:
        """Its block of the real Jordan form."""
        pole, f = self.root.value, self.root.factor
        own = Matrix([[re(pole), im(pole)], [-im(pole), re(pole)]]) if self.root.kind == "pair" else companion(f)
        return kron(eye(self.length), own) + kron(jordan_block(pole * 0, self.length), eye(f.degree))

    def real(self, M: Matrix) -> Matrix:
        """Each column's real and imaginary parts, or its coefficients in the powers of a named root."""
        if self.root.kind != "named":
            return M if self.root.kind == "single" else hstack(*(v.map(part) for v in M.columns() for part in (re, im)))
        atom, degree = self.root.value.atom, self.root.factor.degree
        return Matrix([Poly(x.coefficients(atom))[j] for x in line for j in range(degree)] for line in M.rows)

    def joined(self, M: Matrix) -> Matrix:
        """The inverse of `real`."""
        units = [ONE, I] if self.root.kind == "pair" else [self.root.value**j for j in range(self.root.factor.degree)]
        return M * kron(eye(self.length), column(units))


def starts(chains: Sequence[Chain]) -> list[int]:
    """Each chain's first column in the real form."""
    return list(accumulate((chain.width for chain in chains[:-1]), initial=0))


def dealt(chains: Sequence[Chain], M: Matrix) -> list[Matrix]:
    """The columns of a matrix in real form, as each chain's own."""
    return [chain.joined(M[:, j : j + chain.width]) for chain, j in zip(chains, starts(chains), strict=True)]


def real_form(chains: Sequence[Chain], vectors: Sequence[Matrix]) -> Matrix:
    return hstack(*(chain.real(M) for chain, M in zip(chains, vectors, strict=True)))


def jordan_form(chains: Sequence[Chain]) -> Matrix:
    return diag(*(chain.block for chain in chains))


def possible_chains(roots: Sequence[Root], indices: Sequence[int]) -> list[Chain]:
    """Chains, short ones if possible, that feedback can give a pair with these controllability indices.

    By Rosenbrock's theorem it can exactly when the degrees of the loop's invariant polynomials majorize the indices.
    One chain for each pole always does.
    """
    m, needed = len(indices), list(accumulate(sorted(indices, reverse=True)))
    lengths = [[(root.multiplicity + j) // m for j in reversed(range(m))] for root in roots]
    while True:
        degrees = (sum(root.factor.degree * own[j] for root, own in zip(roots, lengths, strict=True)) for j in range(m))
        short = next((j for j, total in enumerate(accumulate(degrees)) if total < needed[j]), None)
        if short is None:
            break
        own = next(own for own in lengths if any(own[short + 1 :]))
        own[max(j for j in range(m) if own[j])] -= 1
        own[own.index(own[short])] += 1
    return numbered([(root, length) for root, own in zip(roots, lengths, strict=True) for length in own if length])


def numbered(lengths: Sequence[tuple[Root, int]]) -> list[Chain]:
    chains, number = [], 1
    for root, length in lengths:
        chains.append(Chain(root, number, length))
        number += chains[-1].width
    return chains


def show_equation(side: Side) -> None:
    side.step(
        "Eigenvectors",
        (
            "The loop's eigenvector ${v}_i$ for the pole $lambda_i$, and its input direction "
            "${g}_i = -{sign} {K} {v}_i$, obey $({A} - lambda_i I) {v}_i + {B} {g}_i = 0$.",
            "The left eigenvector ${v}_i$ of ${loop}$ for the pole $lambda_i$, and the row ${g}_i = -{v}_i {K}$, "
            "obey ${v}_i ({A} - lambda_i I) + {g}_i {B} = 0$.",
        ),
    )


def _show_real_form(side: Side, chains: Sequence[Chain], V: Matrix, P: Matrix) -> None:
    kinds = {chain.root.kind for chain in chains}
    text = "Gather the vectors as {column}s"
    if "pair" in kinds:
        text += ", with the real and imaginary parts in place of a conjugate pair"
    if "named" in kinds:
        text += ", with the coefficients of the powers of a named root in place of its vectors"
    side.step("Gain", text + ":", "{V} = {vectors}, {G} = {directions}", vectors=V, directions=P)


def gain_from(side: Side, chains: Sequence[Chain], stacked: Matrix, gather: bool = True) -> Matrix:
    """The K with K V = -P, from [V; P] in real form. `gather` says that the page has yet to show V and P."""
    V, P = stacked[: stacked.width, :], stacked[stacked.width :, :]
    if gather:
        _show_real_form(side, chains, V, P)
    else:
        side.step("Gain", "")
    inverse = V.inv()
    K = -P * inverse
    side.say(
        (
            "${V}$ is invertible, and ${K} {V} = -{sign} {G}$ gives",
            "${V}$ is invertible, and ${V} {K} = -{G}$ gives",
        ),
        ("{K} = -{sign} {G} {V}^-1 = {numbers} = {gain}", "{K} = -{V}^-1 {G} = {numbers} = {gain}"),
        numbers=side.times(P, inverse, sign=-side.sign),
        gain=K * side.sign,
    )
    return K
