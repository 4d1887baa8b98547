"""Dunford's decomposition A = D + N, through the spectral projectors that the partial fractions of 1/chi give."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from symctrl.derivation.working import Node, formula, found, items, product, say, step, total
from symctrl.exact.field import Poly, all_zero, factor
from symctrl.exact.linear import Matrix, Root, combination, eye
from symctrl.exact.signals import series_inverse


@dataclass(frozen=True)
class Dunford:
    projectors: list[Matrix]  # one for each Root, in the field of its value
    D: Matrix
    powers: list[Matrix]  # I, N, N^2, ..., up to the last that is not zero

    @property
    def N(self) -> Matrix:
        return self.powers[1] if len(self.powers) > 1 else self.D * 0


def over_roots(root: Root, term: Node) -> Node:
    """A term for one root, summed over all that the root stands for."""
    wrapper = {"single": "{term}", "pair": "2 Re({term})", "named": "sum({x}, {term})"}[root.kind]
    return formula(wrapper, term=term, x=root.value)


def in_powers_of_A(p: Poly, A: Matrix) -> Node:
    """p(A) as a formula, in factors: 2 (A - I)^2 (A + 3I)."""
    factors = (
        formula("{f}^{m}", f=total(formula("{c} A^{j}", c=f[j], j=j) for j in range(f.degree, -1, -1)), m=m)
        for f, m in factor(p, [] if A.fast is not None else A.entries)
    )
    return product([p.lead, *factors])


def nonzero_powers(N: Matrix) -> list[Matrix]:
    """I, N, N^2, ... of a nilpotent matrix, up to the last that is not zero."""
    powers = [eye(N.height)]
    while not all_zero((power := powers[-1] * N).entries):
        powers.append(power)
    return powers


def decompose(A: Matrix, spectrum: Sequence[Root]) -> Dunford:
    projectors = _projectors(A, spectrum)
    pairs = list(zip(spectrum, projectors, strict=True))
    D = sum((root.total(P * root.value) for root, P in pairs), A * 0)
    terms = total(over_roots(root, formula("{x} P_{i}(A)", x=root.value, i=i)) for i, root in enumerate(spectrum, 1))
    text = "The diagonalizable part multiplies each projector by its eigenvalue, and the rest is nilpotent:"
    step("Decomposition", text, "D = {terms} = {D}", "N = A - D = {N}", terms=terms, D=D, N=(A - D) or 0)
    found(D=D, N=A - D)
    powers = nonzero_powers(A - D)
    if len(powers) > 1:
        lines = items(formula("N^{j} = {N}", j=j, N=N) for j, N in enumerate([*powers[2:], 0], 2))
        say("The first power of $N$ that vanishes gives its index, {index}:", lines, index=len(powers))
    return Dunford(projectors, D, powers)


def _projectors(A: Matrix, spectrum: Sequence[Root]) -> list[Matrix]:
    if len(spectrum) == 1 and spectrum[0].kind == "single":
        step("Projectors", "With one eigenvalue there is one projector, $P_1(A) = I$.")
        return [eye(A.height)]
    chi, powers = A.charpoly(), A.powers(A.height)
    fractions, numerators, lines, projectors = [], [], [], []
    for i, root in enumerate(spectrum, 1):
        m, shift = root.multiplicity, Poly([-root.value, 1])
        rest = chi // shift**m
        taylor = series_inverse(rest.taylor(root.value, m))
        U = Poly(taylor)(shift)
        P = U * rest
        projectors.append(combination(P.coefficients, powers[: P.degree + 1]))
        fractions.append(_with_conjugates(root, formula("U_{i}/{shift}^{m}", i=i, shift=shift, m=m)))
        series = total(formula("{c} {shift}^{j}", c=c, shift=shift, j=j) for j, c in enumerate(taylor))
        others = formula("{rest}" if root.kind == "named" else "{rest:factored}", rest=rest)
        values = {"i": i, "U": U, "others": others, "x": root.value, "series": series}
        line = "U_{i} = at(1/{others}, s = {x}) = {U}" if m == 1 else "1/{others} = {series} + ..., U_{i} = {U}"
        numerators.append(formula(line, **values))
        working = in_powers_of_A(P, A) if root.kind == "single" else projectors[-1]
        at_A = formula("P_{i}(A) = {working} = {P}", i=i, working=working, P=projectors[-1])
        lines.append(items([formula("P_{i}(s) = {U} {others}", **values), at_A]))
    text = "Expand the reciprocal of $chi$ in partial fractions, one for each eigenvalue:"
    step("Projectors", text, "1/chi(s) = {terms}", terms=total(fractions))
    text = "Cover up an eigenvalue's factor, and evaluate the rest there"
    if any(root.multiplicity > 1 for root in spectrum):
        text += "; at a repeated one, take as many terms of its Taylor series as the multiplicity"
    say(text + ":", *numerators)
    text = (
        "Multiplied by $chi$, each fraction is a polynomial $P_i$, and $P_i(A)$ projects onto its eigenvalue's space:"
    )
    say(text, *lines)
    return projectors


def _with_conjugates(root: Root, term: Node) -> Node:
    """`over_roots` for a term in s, which has no real part to take."""
    return formula('{term} + "its conjugate"', term=term) if root.kind == "pair" else over_roots(root, term)
