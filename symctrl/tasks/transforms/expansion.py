"""Partial fractions in real form, found by covering up one factor of the denominator at a time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import factorial

from symctrl.derivation import formula, say, step, total
from symctrl.exact import Poly, Root, Scalar, Signal
from symctrl.exact.transforms import pole_signal, principal_part
from symctrl.notation.tree import Node


@dataclass(frozen=True)
class Piece:
    """One partial fraction: `top` over a power of the factor that `pole` belongs to."""

    top: Poly
    pole: Root
    power: int

    @property
    def value(self) -> Scalar:
        return self.top.value / self.pole.factor.value**self.power

    @property
    def shown(self) -> Node:
        """With a rational factor of the numerator spread over both lines: 1/(2(s + 1))."""
        size = self.top.value.content
        template = "({a} {top})/({b} {q}^{j})"
        return formula(
            template, a=size.numerator, b=size.denominator, top=self.top / size, q=self.pole.factor, j=self.power
        )

    def signal(self, discrete: bool = False) -> Signal:
        """Its inverse Laplace transform, or the inverse z transform of z times it."""
        pole = replace(self.pole, multiplicity=self.power)
        return pole_signal(pole, principal_part(self.top.coefficients, pole.factor**self.power, pole), discrete)


def template(poles: Sequence[Root]) -> Node:
    """The expansion with its unknown numerators c_1, c_2, ..., highest powers first."""
    terms, count = [], 0
    for pole in poles:
        q = pole.factor
        for power in range(pole.multiplicity, 0, -1):
            top = total(
                formula("c_{i} {x}^{j}", i=count + q.degree - j, x=q.var, j=j) for j in reversed(range(q.degree))
            )
            terms.append(formula("{top}/{q}^{power}", top=top, q=q, power=power))
            count += q.degree
    return total(terms)


def cover_up(name: str, top: Poly, bottom: Poly, poles: Sequence[Root]) -> list[Piece]:
    """The fractions, zeros left out, of a strictly proper top/bottom that the page calls `name`."""
    if len(poles) == 1 and poles[0].multiplicity == 1:
        return [Piece(top, poles[0], 1)]
    step("Partial fractions", "The expansion has the form", "{F} = {terms}", F=name, terms=template(poles))
    pieces: list[Piece] = []
    for pole in poles:
        first = 1 + sum(piece.pole.factor.degree for piece in pieces)
        rest = bottom // pole.factor**pole.multiplicity
        pieces += (_linear if pole.kind == "single" else _higher)(top, rest, pole, first)
    pieces = [piece for piece in pieces if piece.top]
    say("Therefore", "{F} = {terms}", F=name, terms=total(piece.shown for piece in pieces))
    return pieces


def _linear(top: Poly, rest: Poly, pole: Root, first: int) -> list[Piece]:
    m, x = pole.multiplicity, top.var
    values = principal_part(top.coefficients, rest * pole.factor**m, pole)[::-1]
    lines = []
    for j, c in enumerate(values):
        rule = (
            "1/{scale} at((dd^{j})/(dd {x}^{j}) {top}/{rest:factored}, {x} = {p})"
            if j
            else "at({top}/{rest:factored}, {x} = {p})"
        )
        numbers = {"i": first + j, "j": j, "scale": factorial(j), "c": c}
        lines.append(formula(f"c_{{i}} = {rule} = {{c}}", x=x, top=top, rest=rest, p=pole.value, **numbers))
    text = "Cover up ${q}^{m}$ and put ${x} = {p}$" + ("; differentiate for the lower powers:" if m > 1 else ":")
    say(text, *lines, q=pole.factor, m=m, x=x, p=pole.value)
    return [Piece(Poly([c], x), pole, m - j) for j, c in enumerate(values)]


def _higher(top: Poly, rest: Poly, pole: Root, first: int) -> list[Piece]:
    """At a root of q, top/rest is a polynomial of lower degree than q. Take that fraction away, and q cancels once."""
    q, m, x = pole.factor, pole.multiplicity, top.var
    inverse, pieces = rest.inverse_modulo(q), []
    for power in range(m, 0, -1):
        numerator = top * inverse % q
        unknowns = total(
            formula("c_{i} {x}^{j}", i=first + q.degree - 1 - j, x=x, j=j) for j in reversed(range(q.degree))
        )
        text = (
            "Cover up ${q}^{power}$ and" if power == m else "Take that fraction away, cover up ${q}^{power}$ and again"
        )
        text += " simplify with ${x}^{d} = {lower}$, which holds at its roots:"
        chain = "{unknowns} = at({top}/{rest:factored}, {q} = 0) = {numerator}"
        lower = Poly([0, 1], x) ** q.degree - q
        say(
            text,
            chain,
            q=q,
            power=power,
            x=x,
            d=q.degree,
            lower=lower,
            unknowns=unknowns,
            top=top,
            rest=rest,
            numerator=numerator,
        )
        pieces.append(Piece(numerator, pole, power))
        top, first = (top - numerator * rest) // q, first + q.degree
    return pieces
