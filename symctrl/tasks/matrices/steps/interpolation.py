"""A function of a matrix as a polynomial in it: the Cayley-Hamilton method, for e^(At) and for A^k."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import factorial, perm

from symctrl.derivation.working import Node, aside, formula, found, grid, items, say, step, total
from symctrl.exact.field import ONE, ZERO, I, Poly, Scalar, im, re
from symctrl.exact.linear import Matrix, Root, column, combination, eye
from symctrl.exact.signals import Signal, Time, pole_signal, principal_part
from symctrl.tasks.common import equated, free_letter

MOST_STATES_SUMMED, MOST_STATES_INVERTED = 3, 5


def interpolate(chi: Poly, spectrum: Sequence[Root], discrete: bool = False) -> Signal:
    """The column of the alpha_j, by Hermite's formula: each sums the residues of a Horner polynomial over chi."""
    n = chi.degree
    horner = [column(chi[j + 1 + power] for j in range(n)) for power in range(n)]
    return Signal.sum(pole_signal(root, principal_part(horner, chi, root), discrete) for root in spectrum)


def in_powers(alpha: Signal, powers: Sequence[Matrix]) -> Signal:
    """The sum of alpha_j A^j."""
    modes = ((mode, combination(weights.entries, powers)) for mode, weights in alpha.modes.items())
    return Signal(modes, alpha.discrete, powers[0] * 0)


def by_cayley_hamilton(A: Matrix, spectrum: Sequence[Root], discrete: bool = False) -> Signal:
    n, chi, name = A.height, A.charpoly(), "A^k" if discrete else "e^(A t)"
    if n == 1:
        X = pole_signal(spectrum[0], [eye(1)], discrete)
        step("Result", "With one state, $A$ is a number, and", "{f} = {X}", f=name, X=X)
        return X
    letter = free_letter(["alpha", "beta", "gamma"], A)
    unknowns = [formula("{alpha}_{j}", alpha=letter, j=j) for j in range(n)]
    ansatz = total(formula("{a} A^{j}", a=a, j=j) for j, a in enumerate(unknowns))
    text = "By the Cayley–Hamilton theorem, ${f}$ is a polynomial in $A$ whose coefficients depend on ${t}$:"
    step("Coefficients", text, "{f} = {ansatz}", f=name, t=Time(discrete).letter, ansatz=ansatz)
    x = free_letter(["lambda", "mu", "xi"], A)
    _show_identities(spectrum, unknowns, x, discrete)

    alpha = interpolate(chi, spectrum, discrete)
    alphas = [alpha[j, 0] for j in range(n)]
    solution = equated(unknowns, alphas)
    if any(root.kind == "named" for root in spectrum):
        text = "Lagrange" if all(root.multiplicity == 1 for root in spectrum) else "Hermite"
        say(f"These are {n} linear equations, which {text}'s interpolation formula solves:", *solution)
    else:
        _show_solving(spectrum, unknowns, x, solution, discrete)
    found(alpha=alphas)

    powers = A.powers(n)
    X = in_powers(alpha, powers)
    if n <= MOST_STATES_SUMMED:
        terms = total(formula("{a} {power}", a=a, power=power) for a, power in zip(alphas, powers, strict=True))
        step("Sum", "Put the coefficients in:", "{f} = {terms} = {X}", f=name, terms=terms, X=X)
    else:
        step("Sum", "Put the coefficients in, and collect the terms of each mode:", "{f} = {X}", f=name, X=X)
        aside("Powers", "", items(formula("A^{j} = {power}", j=j, power=powers[j]) for j in range(2, n)))
    return X


def _show_identities(spectrum: Sequence[Root], unknowns: Sequence[Node], x: str, discrete: bool) -> None:
    """The scalar identity that holds at each eigenvalue x, and its derivatives for the repeated ones."""

    def identity(order: int) -> Node:
        term = "{c} {a} {x}^{e}"
        left = total(
            formula(term, c=perm(j, order), a=a, x=x, e=j - order) for j, a in enumerate(unknowns) if j >= order
        )
        falling = " ".join(f"(k - {j})" for j in range(order))
        right = f"{falling} {{x}}^(k - {{order}})" if discrete else "t^{order} e^({x} t)"
        return formula("{left} = " + right, left=left, x=x, order=order)

    say("The same holds with each eigenvalue ${x}$ in place of $A$:", identity(0), x=x)
    if (most := max(root.multiplicity for root in spectrum)) == 2:
        say("At a double eigenvalue, so does its derivative in ${x}$:", identity(1), x=x)
    elif most > 2:
        text = "At an eigenvalue of multiplicity $m$, so do its first $m - 1$ derivatives in ${x}$:"
        say(text, *map(identity, range(1, most)), x=x)


def _show_solving(
    spectrum: Sequence[Root], unknowns: Sequence[Node], x: str, solution: Sequence[Node], discrete: bool
) -> None:
    n = len(unknowns)
    rows, modes = zip(*(equation for root in spectrum for equation in _equations(root, n, discrete)), strict=True)
    lefts = (total(formula("{c} {a}", c=c, a=a) for c, a in zip(row, unknowns, strict=True)) for row in rows)
    parts = ", and take real and imaginary parts" * any(root.kind == "pair" for root in spectrum)
    values = [formula("{x} = {value}", x=x, value=root.value) for root in spectrum]
    say("Put in {values}" + parts + ":", *equated(lefts, modes), values=values)
    if (M := Matrix(rows)) == eye(n):
        return
    if n > MOST_STATES_INVERTED or sum(sum(map(bool, row)) > 1 for row in rows) <= 1:
        say("Their solution is", *solution)
        return
    chain = "{unknowns} = {M:entries}^-1 {modes} = {inverse} {modes}"
    names, right = grid([a] for a in unknowns), grid([mode] for mode in modes)
    say("Solve these linear equations:", chain, unknowns=names, M=M, inverse=M.inv(), modes=right)
    say("That is,", *solution)


def _equations(root: Root, n: int, discrete: bool) -> Iterator[tuple[list[Scalar], Signal]]:
    """The weights of the unknowns and the right side, for each real equation that an explicit root gives."""
    for order in range(root.multiplicity):
        weights = [root.value ** max(j - order, 0) * perm(j, order) for j in range(n)]
        halves = [(map(re, weights), ONE / 2), (map(im, weights), -I / 2)]
        for row, share in halves if root.kind == "pair" else [(iter(weights), ONE)]:
            yield list(row), pole_signal(root, [*[ZERO] * order, share * factorial(order)], discrete)
