"""Realizations in companion form: of a whole transfer matrix, of its transpose, of each column or of each entry."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

from symctrl.derivation.working import Node, formula, items, say, step, total
from symctrl.exact.field import Poly, Scalar, z
from symctrl.exact.linear import Matrix, companion, eye, hstack, kron
from symctrl.exact.signals import Time, common_fraction
from symctrl.exact.systems import Model, markov_parameters, summed
from symctrl.tasks.common import polynomial_in
from symctrl.tasks.common.models import shown

Layout: TypeAlias = Literal["standard", "reversed", "markov"]

#: Where each layout has its ones and its coefficients, in the controllable and in the observable form.
_PLACES = {
    "standard": (("above", "last row", "rising"), ("below", "last column", "rising")),
    "reversed": (("below", "first row", "falling"), ("above", "first column", "falling")),
    "markov": (("below", "last column", "rising"), ("above", "last row", "rising")),
}


@dataclass(frozen=True)
class Ratio:
    """D + (N_0 + N_1 s + ...)/bottom, with one matrix N_j for each power below the degree of the monic `bottom`."""

    top: list[Matrix]
    bottom: Poly
    D: Matrix

    @classmethod
    def over(cls, top: list[Matrix], bottom: Poly) -> Ratio:
        """From the numerator of a proper fraction, which may reach the degree of `bottom`."""
        n = bottom.degree
        padded = [*top, *[top[0] * 0] * n]
        return cls([padded[j] - padded[n] * bottom[j] for j in range(n)], bottom, padded[n])

    @classmethod
    def of(cls, F: Matrix, x: Scalar) -> Ratio:
        return cls.over(*common_fraction(F, x))

    @property
    def T(self) -> Ratio:
        return Ratio([N.T for N in self.top], self.bottom, self.D.T)

    @property
    def time(self) -> Time:
        """A ratio in z is one of discrete time."""
        return Time(self.bottom.var == z)

    @property
    def is_scalar(self) -> bool:
        return self.D.shape == (1, 1)

    @property
    def numerator(self) -> Matrix:
        return polynomial_in(self.bottom.var, self.top) if self.top else self.D * 0

    @property
    def scalar_numerator(self) -> Poly:
        return Poly((N[0, 0] for N in self.top), self.bottom.var)

    @property
    def shown(self) -> Node:
        """The strictly proper part, with nothing cancelled."""
        if self.is_scalar:
            return formula("{N}/{d}", N=self.scalar_numerator, d=self.bottom)
        return formula("1/{d} {N:expanded}", N=self.numerator, d=self.bottom)

    def markov(self, count: int) -> list[Matrix]:
        return markov_parameters(self.top, self.bottom, count) if self.top else [self.D * 0] * count


def controllable_form(G: Ratio, layout: str = "standard") -> Model:
    n, unit = G.bottom.degree, eye(G.D.width)
    if not n:
        return Model.gain(G.D, G.time)
    A, B, C = companion(G.bottom), eye(n)[:, n - 1], G.top
    if layout == "reversed":
        A, B, C = A[::-1, ::-1], B[::-1, :], C[::-1]
    elif layout == "markov":
        A, B, C = A.T, B[::-1, :], G.markov(n)
    return Model(kron(A, unit), kron(B, unit), hstack(*C), G.D, G.time)


def realization(F: Matrix, x: Scalar) -> Model:
    """The default realization of a proper F, with no steps. Its time is discrete if x is z."""
    return controllable_form(Ratio.of(F, x))


def show_realization(F: Matrix, time: Time) -> Model:
    model = realization(F, time.variable)
    step("State model", "In controllable form, $F$ has the model", shown(model))
    return model


def show_companion(G: Ratio, layout: str, dual: bool = False) -> Model:
    """The controllable form, or with `dual` the observable one."""
    n, x = G.bottom.degree, G.bottom.var
    model = controllable_form(G.T, layout).dual if dual else controllable_form(G, layout)
    width = G.D.shape[not dual]
    side, line, order = _PLACES[layout][dual]
    values = {"unit": "C" if dual else "B", "full": "B" if dual else "C", "x": x, "width": width}
    if layout == "markov":
        show_markov(G, n)
    step("Observable form" if dual else "Controllable form")
    if not G.is_scalar and layout != "markov":
        terms = total(formula("N_{j} {x}^{j}", j=j, x=x) for j in reversed(range(n)))
        lines = (formula("N_{j} = {N:entries}", j=j, N=G.top[j]) for j in reversed(range(n)))
        say("Write the numerator as {terms}, with", items(lines), terms=terms)
    content = "the $h_j$" if layout == "markov" else "those of the numerator" if G.is_scalar else "the $N_j$"
    text = (
        f"$A$ has ones {side} its diagonal, and in its {line} the coefficients of the denominator, negated, by {order}"
        f" powers of {{x}}. ${{unit}}$ is a unit vector, and ${{full}}$ holds {content} in the same order."
        if n > 1
        else "With a single pole, $A$ is that pole, ${unit}$ is 1 and ${full}$ is the numerator."
    )
    if width > 1:
        text += " For the {width} outputs," if dual else " For the {width} inputs,"
        text += " each entry of $A$ and ${unit}$ is taken times $I_{width}$."
    say(text, shown(model, [width] * n), **values)
    return model


def show_markov(G: Ratio, count: int) -> list[Matrix]:
    h, x = G.markov(count), G.bottom.var
    text = "Long division gives $F({x}) = {D} + h_1/{x} + h_2/{x}^2 + ...$, with"
    lines = (formula("h_{j} = {h:entries}", j=j, h=M) for j, M in enumerate(h, 1))
    step("Markov parameters", text, items(lines), x=x, D="D" if G.D else 0)
    return h


def by_pieces(G: Ratio, layout: str, entries: bool) -> Model:
    """One controllable form for each column, or for each entry down each column in turn."""
    (p, m), x, rest = G.D.shape, G.bottom.var, G.numerator / G.bottom.value
    noun = "entry" if entries else "column"
    step(f"Each {noun}", f"Each {noun} of the strictly proper part gets a controllable form over its own denominator.")
    parts = []
    for j in range(m):
        for rows in [[i] for i in range(p)] if entries else [list(range(p))]:
            piece = Ratio.of(rest[rows, j], x)
            label = f"Entry ({rows[0] + 1}, {j + 1})" if entries else f"Column {j + 1}"
            if not piece.top:
                say(f"{label} is zero, and needs no state.")
                continue
            A, B, C, _ = controllable_form(piece, layout)
            parts.append(Model(A, B * eye(m)[j, :], eye(p)[:, rows] * C, G.D, G.time))
            line = "A_{i} = {A:entries}, B_{i} = {B:entries}, C_{i} = {C:entries}"
            say(f"{label} is {{piece}}:", line, piece=piece.shown, i=len(parts), A=A, B=B, C=C)
    model = summed(parts, G.D, G.time)
    text = "The $A_i$ go along the diagonal. Each $B_i$ takes the input of its column"
    text += ", and each $C_i$ feeds the output of its row:" if entries else ", and the $C_i$ stand side by side:"
    step("Assembly", text, shown(model, [part.order for part in parts]))
    return model
