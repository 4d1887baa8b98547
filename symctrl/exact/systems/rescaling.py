"""The multiple of a Jordan chain that is shortest to write, where the eigenvalue is irrational or complex."""

from __future__ import annotations

from dataclasses import replace

from symctrl.exact.field.decide import known_nonzero
from symctrl.exact.linear.jordan_chains import Chains
from symctrl.exact.linear.matrix import Matrix, combination, hstack
from symctrl.exact.linear.rank import primitive
from symctrl.exact.signals.transforms import adjugate_coefficients


def rescaled(A: Matrix, chains: Chains) -> Chains:
    """Elimination makes the last entry rational. Another entry, or a column of the adjugate, often does better.

    >>> from symctrl.exact.linear import Matrix, eigenvalues, jordan_chains
    >>> from symctrl.exact.systems.rescaling import rescaled
    >>> from symctrl.notation.write.plain import text
    >>> A = Matrix([[0, 1], [-10, -2]])
    >>> chains = jordan_chains(A, eigenvalues(A)[0])
    >>> text(chains.V), text(rescaled(A, chains).V)
    ('[1 + 3*I; -10]', '[1; -1 + 3*I]')
    """
    x = chains.root.value
    if not any(atom.relation for atom in x.atoms):
        return chains
    columns: list[Matrix] = []
    if chains.root.multiplicity == 1:
        columns = combination([x**j for j in range(A.height)], adjugate_coefficients(A)).columns()
    found = []
    for chain in chains.chains:
        V = hstack(*chain)
        multiples = [V / entry for entry in chain[0].entries if entry] if chains.root.factor.degree <= 4 else []
        usable = (M for M in map(primitive, multiples + columns) if any(map(known_nonzero, M[:, 0].entries)))
        found.append(tuple(min([V, *usable], key=_length).columns()))
    return replace(chains, chains=tuple(found))


def _length(M: Matrix) -> int:
    return sum(len(str(abs(c))) + len(powers) for x in M.entries for c, powers in x.terms())
