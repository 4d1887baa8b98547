"""Dunford's decomposition A = D + N, through the spectral projectors that the partial fractions of 1/chi give."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from symctrl.derivation import formula, found, items, say, step, total
from symctrl.exact import Matrix, Poly, Root, combination, eye
from symctrl.exact.decide import all_zero
from symctrl.exact.transforms import series_inverse
from symctrl.notation.tree import Node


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


def decompose(A: Matrix, spectrum: Sequence[Root]) -> Dunford:
    projectors = _projectors(A, spectrum)
    pairs = list(zip(spectrum, projectors, strict=True))
    D = sum((root.total(P * root.value) for root, P in pairs), A * 0)
    terms = total(over_roots(root, formula("{x} P_{i}(A)", x=root.value, i=i)) for i, root in enumerate(spectrum, 1))
    text = "The diagonalizable part multiplies each projector by its eigenvalue, and the rest is nilpotent:"
    step("Decomposition", text, "D = {terms} = {D}", "N = A - D = {N}", terms=terms, D=D, N=(A - D) or 0)
    found(D=D, N=A - D)
    powers = [eye(A.height)]
    while not all_zero((power := powers[-1] * (A - D)).entries):
        powers.append(power)
    if len(powers) > 1:
        lines = items(formula("N^{j} = {N}", j=j, N=N) for j, N in enumerate([*powers[2:], 0], 2))
        say("Its powers end with $N^{last}$:", lines, last=len(powers) - 1)
    return Dunford(projectors, D, powers)


def _projectors(A: Matrix, spectrum: Sequence[Root]) -> list[Matrix]:
    if len(spectrum) == 1 and spectrum[0].kind == "single":
        step("Projectors", "With one eigenvalue there is one projector, $P_1(A) = I$.")
        return [eye(A.height)]
    chi, powers = A.charpoly(), A.powers(A.height)
    fractions, lines, projectors = [], [], []
    for i, root in enumerate(spectrum, 1):
        m, shift = root.multiplicity, Poly([-root.value, 1])
        rest = chi // shift**m
        U = Poly(series_inverse(rest.taylor(root.value, m)))(shift)
        P = U * rest
        projectors.append(combination(P.coefficients, powers[: P.degree + 1]))
        fractions.append(over_roots(root, formula("U_{i}/{shift}^{m}", i=i, shift=shift, m=m)))
        factors = "{U} {rest}" if root.kind == "named" else "{U} {rest:factored}"
        polynomials = items([formula("U_{i} = {U}", i=i, U=U), formula("P_{i} = " + factors, i=i, U=U, rest=rest)])
        lines += [polynomials, formula("P_{i}(A) = {P}", i=i, P=projectors[-1])]
    step(
        "Projectors",
        "Expand the reciprocal of $chi$ in partial fractions,",
        "1/chi(s) = {terms}",
        terms=total(fractions),
    )
    say(
        "Multiplied by $chi$, each term is a polynomial $P_i$, and $P_i(A)$ projects onto its eigenvalue's space:",
        *lines,
    )
    return projectors
