"""e^(At) and A^k from the Jordan form and from the resolvent. The Cayley-Hamilton method is in `interpolation`."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial

from symctrl.derivation import Wrong
from symctrl.derivation.working import Node, formula, grid, say, step
from symctrl.exact.field import ONE, ZERO
from symctrl.exact.linear import Chains, Matrix, eigenvalues, eye
from symctrl.exact.signals import Signal, Time, pole_signal
from symctrl.tasks.common import kernel_of
from symctrl.tasks.common.residues import sum_of_residues
from symctrl.tasks.common.roots import name_roots, show_eigenvalues
from symctrl.tasks.matrices.steps.adjugate import faddeev_leverrier
from symctrl.tasks.matrices.steps.chains import block_ends, jordan_basis, left_vectors, show_chains


def _of(matrix: str, discrete: bool) -> str:
    return f"{matrix}^k" if discrete else f"e^({matrix} t)"


def by_transform(A: Matrix, discrete: bool = False) -> Signal:
    x = Time(discrete).variable
    adjugate, chi = faddeev_leverrier(A, x)
    step("Poles", "The transform of $A^k$ is $z (z I - A)^-1$." if discrete else "")
    poles = eigenvalues(A)
    name_roots(poles, "pole", discrete, shown=True)
    name, f = "(z I - A)^-1" if discrete else "(s I - A)^-1", _of("A", discrete)
    alone = len(poles) == 1 and poles[0].kind == "pair"
    text = "The {kind} integral equals the sum of the residues of ${F} {E}$."
    step("Residues", text, kind="inversion" if discrete else "Mellin–Fourier", F=name, E=kernel_of(Time(discrete)))
    X = sum_of_residues(name, adjugate, chi, poles, discrete, f if alone else "")
    if not alone:
        step("Sum", "The residues add up to", "{f} = {X}", f=f, X=X)
    return X


def by_jordan(A: Matrix, discrete: bool = False) -> Signal:
    spectrum = show_eigenvalues(A, discrete)
    every = show_chains(A, spectrum)
    _, J = jordan_basis(every)
    rows, signals = [chains.W for chains in every], []
    for chains, W in zip(every, rows, strict=True):
        shift = chains.J - chains.root.value * eye(chains.root.multiplicity)
        signals.append(pole_signal(chains.root, [chains.V * N * W for N in shift.powers(chains.sizes[0])], discrete))
    X = Signal.sum(signals)
    text = "$J$ is diagonal, so"
    if block_ends(every):
        entry = "binomial(k, m) lambda^(k - m)" if discrete else "(t^m)/factorial(m) e^(lambda t)"
        text = f"A block with the eigenvalue $lambda$ gives ${entry}$ on the $m$th diagonal above its main one:"
    words = {"f": _of("A", discrete), "g": _of("J", discrete), "inverse": left_vectors(every, rows), "X": X}
    step("Power" if discrete else "Exponential", text, "{g} = {E}", E=_of_blocks(J, every, discrete), **words)
    joined = "; conjugate terms join into sines and cosines" if any(root.kind == "pair" for root in spectrum) else ""
    say(f"Change back to the first basis{joined}:", "P^-1 = {inverse}", "{f} = P {g} P^-1 = {X}", **words)
    return X


def _of_blocks(J: Matrix, every: Sequence[Chains], discrete: bool) -> Node:
    def entry(i: int, j: int) -> Node | int:
        m, x = j - i, J[i, i]
        if m < 0 or not all(J[row, row + 1] for row in range(i, j)):
            return 0
        if not discrete:
            return formula("(t^{m})/{scale} e^({x} t)", m=m, scale=factorial(m), x=x)
        if not x:
            return formula("KroneckerDelta(k, {m})", m=m)
        return formula(["1", "k", "binomial(k, {m})"][min(m, 2)] + " {x}^(k - {m})", m=m, x=x)

    ends = block_ends(every)
    return grid(([entry(i, j) for j in range(J.width)] for i in range(J.height)), ends, ends)


def entrywise_slip(x: Wrong) -> str | None:
    """The function taken of each entry of A, also with some or all of its zeros left as zeros."""
    A, discrete = x.given.A, x.ours.discrete
    for zero, diagonal in ((ONE, ONE), (ZERO, ZERO), (ZERO, ONE)):
        entries = [
            [Signal.exponential(a, ONE if a else diagonal if i == j else zero, 0, discrete) for j, a in enumerate(row)]
            for i, row in enumerate(A.rows)
        ]
        if x.is_like(Signal.from_entries(entries)):
            return (
                "This is the entrywise power, which is the matrix power only on a diagonal."
                if discrete
                else "This is the entrywise exponential, which is the matrix exponential only on a diagonal."
            )
    return None
