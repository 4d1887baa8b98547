"""The steps that find eigenvectors and Jordan chains, and put them together into a Jordan basis."""

from __future__ import annotations

from collections.abc import Sequence

from symctrl.derivation.working import Node, aside, formula, found, grid, items, say, step
from symctrl.exact.field import ZERO, Atom, I, Kind, Scalar, from_atom, is_real, re
from symctrl.exact.linear import Chains, Matrix, Root, diag, eye, hstack, jordan_chains, kernel, rank, vstack
from symctrl.exact.systems.rescaling import rescaled
from symctrl.tasks.common import free_letter

_CHOICE = "The vectors are not unique; we choose them with small entries."


def show_chains(A: Matrix, spectrum: Sequence[Root]) -> list[Chains]:
    """The vectors are numbered v_1, v_2, ... as the columns of `jordan_basis`."""
    every = [rescaled(A, jordan_chains(A, root)) for root in spectrum]
    _show(every)
    return every


def show_eigenspaces(A: Matrix, spectrum: Sequence[Root]) -> list[Chains]:
    """A basis of each eigenspace, as chains of one vector. They fall short of the multiplicity if A is defective."""
    every = []
    for root in spectrum:
        shifted = A - root.value * eye(A.height)
        V = kernel(shifted)
        every.append(rescaled(A, Chains(root, shifted, (V,), tuple((v,) for v in V.columns()))))
    _show(every)
    return every


def _show(every: Sequence[Chains]) -> None:
    step("Jordan chains" if block_ends(every) else "Eigenvectors", _CHOICE)
    first = 1
    for chains in every:
        (_chains if max(chains.sizes) > 1 else _eigenvectors)(chains, first)
        root, count = chains.root, sum(chains.sizes)
        if root.kind == "pair":
            mirrors = [formula("v_{j} = conjugate(v_{i})", i=i, j=i + count) for i in range(first, first + count)]
            say("The conjugate eigenvalue has the conjugate {v|vector|vectors} {v}.", v=mirrors)
        elif root.kind == "named":
            last = first + count * root.factor.degree - 1
            say("Putting each root in turn for {x} gives $v_{i}, ..., v_{j}$.", x=root.value, i=first, j=last)
        first += count * root.factor.degree


def _eigenvectors(chains: Chains, first: int) -> None:
    x, N, count = chains.root.value, chains.shifted, len(chains.sizes)
    vectors = (formula("v_{i} = {v:entries}", i=i, v=v) for i, v in enumerate(chains.V.columns(), first))
    lead = "For a named root {x}" if chains.root.kind == "named" else "For the eigenvalue {x}"
    text = (
        lead
        + ", the matrix ${shifted}$ has rank {rank}, and its kernel is spanned by {count|one vector|these vectors}:"
    )
    shifted = formula("{x} I - A", x=x)
    line = items([formula("{shifted} = {N:entries}", shifted=shifted, N=-N), *vectors])
    say(text, line, x=x, shifted=shifted, rank=N.height - count, count=count)
    if N.is_constant and count < N.height > 2 and chains.root.kind != "named":
        aside("Kernel", "Read it from the reduced row echelon form", "{R:entries}", R=N.rref()[0])


def _chains(chains: Chains, first: int) -> None:
    x, N, M = chains.root.value, chains.shifted, free_letter(["M", "N", "E"], chains.shifted)
    powers = (formula("{M}^{j} = {N:entries}", M=M, j=j, N=N**j or 0) for j in range(2, len(chains.kernels) + 1))
    lines = items([formula("{M} = A - {x} I = {N:entries}", M=M, x=x, N=N), *powers])
    say("For the eigenvalue {x}, let", lines, x=x)
    dimensions = [formula("dim(ker({M}^{j})) = {d}", M=M, j=j, d=V.width) for j, V in enumerate(chains.kernels, 1)]
    text = "Then {dimensions}. The $j$th power adds a dimension for each block of size $j$ or more, so there "
    text += "{sizes|is one block, of size|are blocks of sizes} {sizes}."
    say(text, dimensions=dimensions, sizes=chains.sizes)
    for chain in chains.chains:
        size, top = len(chain), first + len(chain) - 1
        lower = (
            formula("v_{i} = {M} v_{j} = {v:entries}", M=M, i=i, j=i + 1, v=chain[i - first])
            for i in range(top - 1, first - 1, -1)
        )
        text = "Start a chain in $ker({M}^{size})$, outside $ker({M}^{below})$, and go down:"
        if size == 1:
            text = "Add an eigenvector that is independent of the others:"
        say(text, items([formula("v_{i} = {v:entries}", i=top, v=chain[-1]), *lower]), M=M, size=size, below=size - 1)
        first = top + 1


def right_vectors(every: Sequence[Chains]) -> Matrix:
    return hstack(*(V for chains in every for V in chains.root.at_each(chains.V)))


def left_vectors(every: Sequence[Chains], rows: Sequence[Matrix]) -> Matrix:
    """The inverse of `right_vectors`, from the `W` of each root."""
    return vstack(*(x for chains, W in zip(every, rows, strict=True) for x in chains.root.at_each(W)))


def jordan_matrix(every: Sequence[Chains]) -> Matrix:
    return diag(*(block for chains in every for block in chains.root.at_each(chains.J)))


def jordan_basis(every: Sequence[Chains]) -> tuple[Matrix, Matrix]:
    """P and J with A P = P J, complex where the eigenvalues are."""
    P, J = right_vectors(every), jordan_matrix(every)
    show_form("Jordan form", P, J, block_ends(every))
    return P, J


def show_form(title: str, P: Matrix, J: Matrix, ends: Sequence[int]) -> None:
    text = "With these vectors as the columns of $P$, we have $A = P J P^-1$, {:where}"
    step(title, text, "P = {P}, J = {J}", P=real_looking(P), J=real_looking(J, ends))
    found(P=P, J=J)


def real_looking(M: Matrix, rules: Sequence[int] = ()) -> Node:
    """A matrix whose real entries are written without the imaginary unit, also if they hold named complex roots."""
    if rules or any(map(complex_roots, M.entries)):
        return grid((map(_in_parts, row) for row in M.rows), rules, rules)
    return formula("{M:entries}", M=M)


def complex_roots(x: Scalar) -> list[Atom]:
    """The named roots in a value that are not real. Of two conjugates, the one above the axis comes last."""
    return sorted(atom for atom in x.atoms if atom.kind is Kind.ROOT and not is_real(from_atom(atom)))


def _in_parts(x: Scalar) -> Node | Scalar:
    """A real value in two conjugate roots, as the real or imaginary part of a polynomial in one of them."""
    pair = complex_roots(x)
    if len(pair) != 2:
        return x
    rest = x.replace(dict.fromkeys(pair, ZERO))
    half = 2 * (x.replace({pair[0]: ZERO}) - rest)
    if x != rest + re(half):
        return x
    name, inner = ("Im", half * I) if I.atom in half.atoms else ("Re", half)
    return formula("{c} " + name + "({f}) + {rest}", c=inner.content, f=inner / inner.content, rest=rest)


def block_ends(every: Sequence[Chains]) -> list[int]:
    """Where each block of J ends, for the rules between them. A diagonal J needs none."""
    sizes = [size for chains in every for size in chains.sizes * chains.root.factor.degree]
    return [sum(sizes[: i + 1]) for i in range(len(sizes))] if max(sizes) > 1 else []


def nullities(A: Matrix, value: Scalar, depth: int) -> list[int]:
    """The dimensions of ker (A - value I)^j for j = 1, ..., depth, for the claims of a task."""
    constant, slope = A.charpoly().taylor(value, 2)
    if constant.is_constant and slope.is_constant and (constant or slope):
        return [int(not constant)] * depth
    return [A.height - rank(power) for power in (A - value * eye(A.height)).powers(depth + 1)[1:]]
