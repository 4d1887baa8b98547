"""The steps to a coprime fraction N M^-1 or M^-1 N of a transfer matrix, with a reduced denominator."""

from __future__ import annotations

from typing import NamedTuple

from symctrl.derivation.working import aside, formula, say, step
from symctrl.exact.field import ONE, ZERO, Poly, Scalar
from symctrl.exact.linear import Matrix, eye, vstack
from symctrl.exact.linear.polymatrix import leading_matrix, quasi_diagonal
from symctrl.exact.linear.unimodular import Operation, content, hermite
from symctrl.tasks.common import free_letter, is_short
from symctrl.tasks.common.fraction_sides import FractionSide, bezout_sum, facing, line, times
from symctrl.tasks.polynomials.steps.mcmillan import show_denominator, show_mcmillan
from symctrl.tasks.polynomials.steps.operations import SHORT_MATRIX, factor_on, show_operations
from symctrl.tasks.polynomials.steps.reduced import show_reduction


class Coprime(NamedTuple):
    """X den + Y num = I; on the left side, den X + num Y = I."""

    num: Matrix
    den: Matrix
    X: Matrix
    Y: Matrix

    def facing(self, side: FractionSide) -> Coprime:
        return Coprime(*(facing(side, M) for M in self))


def by_hermite(F: Matrix, x: Scalar, side: FractionSide) -> Coprime:
    """One reduction of [d I; P] holds both fractions."""
    (P, d), m = show_denominator(F, x, "P"), F.width
    work, letter = hermite(vstack(d.value * eye(m), P), x), free_letter(("d", "Delta"), F)
    work.settle()
    stack = f"[{letter} I; P]" if m > 1 else f"[{letter}; P]"
    text = "Row operations, collected in $U$, find the greatest common right divisor $R$ as the Hermite form of"
    step("Common divisor", text, stack + " = {M:entries}", M=work.N)
    show_operations(work, ("U", f"U {stack}", ""))
    U, V = work.state.V, work.inverse(columns=False)
    text = f"<<So $U {stack} = [R; 0]$ with $R = {{R:factored}}$.>> "
    if side == "right":
        fraction = Coprime(V[m:, :m], V[:m, :m], U[:m, :m], U[:m, m:])
        text += "Dividing out $R$ leaves the first {m|column|columns} of $U^-1$, and the first {m|row|rows} of $U$"
        text += " {m|is|are} the $[X, Y]$ of a Bézout identity:"
        lines = f"M = {letter} R^-1 = {{M}}, N = P R^-1 = {{N}}"
    else:
        fraction = Coprime(-U[m:, :m], U[m:, m:], V[m:, m:], -V[:m, m:])
        text += (
            f"The lower blocks of $U$ satisfy $U_21 {letter} + U_22 P = 0$, which is a left fraction of $F$. As rows of"
        )
        text += " a unimodular matrix they are coprime, and $U^-1$ holds $X$ and $Y$:"
        lines = "M = U_22 = {M}, N = -U_21 = {N}"
    step("Coprime fraction", text, lines, R=work.state.S[:m, :], m=m, M=fraction.den, N=fraction.num)
    return fraction


def by_smith(F: Matrix, x: Scalar, side: FractionSide) -> Coprime:
    work, _, channels = show_mcmillan(F, x, name="P")
    V, W = (facing(side, M) for M in (work.state.V, work.state.W))
    V_inverse, W_inverse = (facing(side, work.inverse(columns)) for columns in (False, True))
    if side == "left":
        V, W, V_inverse, W_inverse = W, V, W_inverse, V_inverse
    p, m = facing(side, F).shape
    channels += [(Poly([], x), Poly([1], x))] * (m - len(channels))
    pairs = [(ONE, ZERO) if not psi.degree else [u.value for u in psi.bezout(eps)[:2]] for eps, psi in channels]
    E = quasi_diagonal([eps.value for eps, _ in channels], p, m)
    Psi = quasi_diagonal([psi.value for _, psi in channels], m, m)
    X, Y = quasi_diagonal([a for a, _ in pairs], m, m), quasi_diagonal([b for _, b in pairs], m, p)
    fraction = Coprime(V_inverse * E, W * Psi, X * W_inverse, Y * V).facing(side)
    own, other = ("W", "V") if side == "right" else ("V", "W")
    text = f"Part the numerators from the denominators: $V F W = {times(side, 'E', 'Psi^-1')}$ with"
    step("Coprime fraction", text, "E = {E:factored}, Psi = {Psi:factored}", E=facing(side, E), Psi=Psi)
    lines = f"M = {times(side, own, 'Psi')} = {{M}}, N = {times(side, f'{other}^-1', 'E')} = {{N}}"
    say("These are coprime entry by entry, and unimodular factors keep them so:", lines, M=fraction.den, N=fraction.num)
    return fraction


def made_reduced(fraction: Coprime, x: Scalar, side: FractionSide) -> Coprime:
    """The same fraction with a reduced denominator, each column scaled as a person would leave it."""
    columns = side == "right"
    work = show_reduction(fraction.den, x, side, "M")
    lowered, (num, _, X, Y) = len(work.history), fraction.facing(side)
    den, T = facing(side, work.state.S), facing(side, factor_on(side, work))
    for j, (column, top) in enumerate(
        zip(vstack(den, num * T).columns(), leading_matrix(den, x).columns(), strict=True)
    ):
        lead = top[j, 0] or next(filter(None, top.entries))
        factor = 1 / lead if den.shape == (1, 1) else ONE * (1 if lead.content > 0 else -1) / content(column.entries)
        if factor != 1:
            work.apply(Operation("scale", columns, j, j, factor))
    if not work.history:
        return fraction
    T, inverse = facing(side, factor_on(side, work)), facing(side, work.inverse(columns))
    result = Coprime(num * T, facing(side, work.state.S), inverse * X, inverse * Y).facing(side)
    what = "These operations" + (f", and scalings that tidy the {line(side)}s," if len(work.history) > lowered else "")
    text = f"{what} amount to" if lowered else f"To tidy the {line(side)}s, scale them by"
    text += " a unimodular $T$ on both $M$ and $N$, which keeps the fraction and its coprimeness:"
    chain = f"M <- {times(side, 'M', 'T')} = {{M}}, N <- {times(side, 'N', 'T')} = {{N}}"
    step("Reduced fraction", text, formula("T = {T}", T=facing(side, T)), chain, M=result.den, N=result.num)
    return result


def show_bezout(fraction: Coprime, side: FractionSide) -> None:
    text, lines = (
        f"Coprimeness is certified by ${bezout_sum(side)} = I$",
        formula("X = {X}, Y = {Y}", **fraction._asdict()),
    )
    if is_short(fraction.X, fraction.Y, limit=SHORT_MATRIX):
        step("Bézout identity", text + ", {:where}", lines)
        return
    step("Bézout identity", text + ". The long matrices $X$ and $Y$ are shown at full detail.")
    aside("Its matrices", "", lines)
