"""A function of a matrix as a polynomial in it: the Cayley-Hamilton method, for e^(At) and for A^k."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import factorial, perm

from symctrl.derivation import detail, formula, found, items, say, step, total
from symctrl.exact import ONE, ZERO, I, Matrix, Root, Signal, column, combination, im, re, zeros
from symctrl.exact.transforms import pole_signal, principal_part
from symctrl.notation.tree import Node
from symctrl.tasks.transforms.domains import domain
from symctrl.tasks.wording import free_letter


def by_cayley_hamilton(A: Matrix, spectrum: Sequence[Root], discrete: bool = False) -> Signal:
    n, chi = A.height, A.charpoly()
    time, letter = domain(discrete), free_letter(["alpha", "beta", "gamma"], A)
    words = {"f": "A^k" if discrete else "e^(A t)", "mode": time.kernel, "t": time.t, "x": time.x, "alpha": letter}
    ansatz = total(formula("{alpha}_{j} A^{j}", alpha=letter, j=j) for j in range(n))
    step("Coefficients", "By the Cayley–Hamilton theorem,", "{f} = {ansatz}", ansatz=ansatz, **words)
    text = "where the ${alpha}_j({t})$ make the same polynomial in ${x}$ equal ${mode}$ at each eigenvalue"
    if any(root.multiplicity > 1 for root in spectrum):
        text += ", with its derivatives in ${x}$ at a repeated one"
    if any(root.kind == "pair" for root in spectrum):
        text += ". A complex eigenvalue gives a real and an imaginary part"
    say(text + ":", *(line for root in spectrum for line in _conditions(root, n, letter, discrete)), **words)

    # Hermite's formula solves these equations: alpha_j sums the residues of chi's j-th Horner polynomial over chi.
    horner = [column(chi[j + 1 + power] for j in range(n)) for power in range(n)]
    alpha = Signal.sum(pole_signal(root, principal_part(horner, chi, root), discrete) for root in spectrum)
    alphas = [alpha[j, 0] for j in range(n)]
    if n > 1:
        say("Their solution is", *(formula("{alpha}_{j} = {a}", alpha=letter, j=j, a=a) for j, a in enumerate(alphas)))
    found(alpha=alphas)

    powers = A.powers(n)
    modes = ((mode, combination(weights.entries, powers)) for mode, weights in alpha.modes.items())
    X = Signal(modes, discrete, zeros(n, n))
    if n <= 3:
        terms = total(formula("{a} {power}", a=a, power=power) for a, power in zip(alphas, powers, strict=True))
        step("Sum", "Put the coefficients in:", "{f} = {terms} = {X}", terms=terms, X=X, **words)
    else:
        step("Sum", "Put the coefficients in, and collect the terms of each mode:", "{f} = {X}", X=X, **words)
        with detail():
            step("Powers", "", items(formula("A^{j} = {power}", j=j, power=powers[j]) for j in range(2, n)))
    return X


def _conditions(root: Root, n: int, letter: str, discrete: bool) -> Iterator[Node]:
    x = root.value
    for order in range(root.multiplicity):
        unknowns = range(order, n)
        if root.kind == "named":
            terms = (
                formula(f"{{c}} {{x}}^{{e}} {letter}_{{j}}", c=perm(j, order), x=x, e=j - order, j=j) for j in unknowns
            )
            falling = " ".join(f"(k - {j})" for j in range(order))
            right = f"{falling} {{x}}^(k - {{order}})" if discrete else "t^{order} e^({x} t)"
            yield formula("{left} = " + right + ', "for each root " {x}', left=total(terms), x=x, order=order)
            continue
        for half, weight in [(re, ONE / 2), (im, -I / 2)] if root.kind == "pair" else [(ONE.__mul__, ONE)]:
            terms = (formula(f"{{c}} {letter}_{{j}}", c=half(x ** (j - order) * perm(j, order)), j=j) for j in unknowns)
            mode = pole_signal(root, [*[ZERO] * order, weight * factorial(order)], discrete)
            yield formula("{left} = {right}", left=total(terms), right=mode)
