"""The inverse Laplace or z transform as a sum of residues, for scalars and matrices alike."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from math import factorial
from typing import Any

from symctrl.derivation import Given
from symctrl.derivation.working import Node, formula, found, items, say, total
from symctrl.exact.field import Poly, Scalar, derivative, s
from symctrl.exact.linear import Matrix, Root, combination, entrywise
from symctrl.exact.signals import Coefficient, Signal, Time, pole_signal, principal_part
from symctrl.tasks.common.time_words import kernel_of, mode_of

MOST_ROWS_SHOWN = 3
MOST_POLES_DIFFERENTIATED, MOST_NAMED_POLES = 8, 3


@dataclass(frozen=True)
class Integrand:
    """numerator/bottom, which the page calls `name`, times e^(st) or z^k."""

    name: str
    numerator: Coefficient
    bottom: Poly
    time: Time

    @property
    def is_small(self) -> bool:
        return not isinstance(self.numerator, Matrix) or self.numerator.height <= MOST_ROWS_SHOWN

    def words(self, pole: Root) -> dict[str, Any]:
        """The values that every template at a pole may use."""
        time = self.time
        named = {
            "F": self.name,
            "x": time.variable,
            "E": kernel_of(time),
            "mode": mode_of(time, "{p}"),
            "p": pole.value,
            "pair": pole,
        }
        return named | {"residue": "Res({x} = {p}, {F} {E})"}

    def over(self, bottom: Poly, tail: str = "1") -> Node:
        """The numerator times `tail`, over another denominator."""
        if isinstance(self.numerator, Matrix):
            return formula("{tail}/{bottom:factored} {top:expanded}", top=self.numerator, bottom=bottom, tail=tail)
        return formula("({top} {tail})/{bottom:factored}", top=self.numerator, bottom=bottom, tail=tail)

    def covered(self, pole: Root) -> Poly:
        """The denominator with a pole covered up."""
        return self.bottom // Poly([-pole.value, 1]) ** pole.multiplicity


def sum_of_residues(
    name: str, top: Sequence[Coefficient], bottom: Poly, poles: Sequence[Root], discrete: bool = False, result: str = ""
) -> Signal:
    """Go on with the last step: the residues of top/bottom times e^(st) or z^k.

    The page calls the fraction `name`. `top` lists coefficients from the lowest power up. In discrete time the result
    is the inverse of z top/bottom. `result` names the signal, where one conjugate pair gives all of it.
    """
    time = Time(discrete)
    powers = [time.variable**j for j in range(len(top))]
    numerator = combination(powers, top) if isinstance(top[0], Matrix) else Poly(top)(time.variable)
    integrand = Integrand(name, numerator, bottom.in_terms_of(time.variable), time)
    parts, signals = [principal_part(top, bottom, pole) for pole in poles], []
    announced = False
    for pole, part in zip(poles, parts, strict=True):
        signals.append(pole_signal(pole, part, discrete))
        plain = pole.kind == "single" and pole.multiplicity == 1 and bool(pole.value or not discrete)
        if plain and not announced:
            say("At a simple pole, cover up its factor and evaluate the rest:")
        announced = plain
        if discrete and not pole.value:
            _at_origin(integrand, pole, part, signals[-1])
        else:
            (_simple if pole.multiplicity == 1 else _multiple)(integrand, pole, part)
        if pole.kind == "pair":
            line = "{name} = {f:modes}" if result else "{f:modes}"
            say("Adding its conjugate leaves twice the real part:", line, name=result, f=signals[-1])
    if all(pole.multiplicity == 1 and pole.kind != "named" for pole in poles):
        found(residues=[c for pole, part in zip(poles, parts, strict=True) for c in pole.at_each(part[0])])
    return Signal.sum(signals)


def _simple(integrand: Integrand, pole: Root, part: list[Coefficient]) -> None:
    words, kernel = integrand.words(pole), kernel_of(integrand.time)
    if pole.kind == "named":
        text = "At a simple root {p} of the denominator, divide the numerator by the denominator's derivative:"
        top = entrywise(lambda entry: Poly.of(entry, integrand.time.variable)(pole.value), integrand.numerator)
        quotient = "{mode}/{slope} {top:expanded}" if isinstance(top, Matrix) else "({top} {mode})/{slope}"
        slope = formula("{p:expanded}", p=integrand.bottom.derivative()(pole.value))
        say(text, "{residue} = " + quotient, top=top, slope=slope, **words)
        return
    text = "The poles {pair} are conjugate, and so are their residues: one is enough." if pole.kind == "pair" else ""
    G = integrand.over(integrand.covered(pole), kernel) if integrand.is_small else "({x} - {p}) {F} {E}"
    say(text, "{residue} = at({G}, {x} = {p}) = {c} {mode}", G=G, c=part[0], **words)


def _multiple(integrand: Integrand, pole: Root, part: list[Coefficient]) -> None:
    m, words = pole.multiplicity, integrand.words(pole)
    text = "At the pole {p} of order {m}, cover it up and differentiate:"
    if pole.kind == "pair":
        text = "The poles {pair} of order {m} are conjugate, so one is enough. Cover it up and differentiate:"
    say(text, *_derivatives(integrand, pole, part), m=m, **words)
    named = [formula("{Q}({p})/{scale}", Q=_primed(j), p=pole.value, scale=factorial(j)) for j in reversed(range(m))]
    if integrand.time.discrete:
        weights = ["1", "k", *["binomial(k, {j})"] * m]
        term = "{c} {weight} {p}^(k - {j})"
        symbols, terms = (
            total(formula(term, c=c, j=j, weight=weights[j], p=pole.value) for j, c in enumerate(values) if c)
            for values in (named, part)
        )
    else:
        symbols, terms = (
            formula("{powers} e^({p} t)", p=pole.value, powers=total(powers))
            for powers in (
                [formula("{c} (t^{j})/{scale}", c=c, j=j, scale=factorial(j)) for j, c in enumerate(named)],
                [formula("{c} t^{j}", c=c / factorial(j), j=j) for j, c in enumerate(part) if c],
            )
        )
    chain = "{residue} = 1/{scale} at((dd^{order})/(dd {x}^{order}) group(Q({x}) {E}), {x} = {p}) = {symbols} = {terms}"
    say("By the product rule,", chain, order=m - 1, scale=factorial(m - 1), symbols=symbols, terms=terms, **words)


def _at_origin(integrand: Integrand, pole: Root, part: list[Coefficient], pulses: Signal) -> None:
    m, words = pole.multiplicity, integrand.words(pole)
    if m == 1:
        G = integrand.over(integrand.covered(pole)) if integrand.is_small else "z {F}"
        chain = "{residue} = at({G}, z = 0) KroneckerDelta(k, 0) = {f:modes}"
        say("The factor $z^k$ removes the pole at 0 unless $k = 0$:", chain, G=G, f=pulses, **words)
        return
    text = "<<The factor $z^k$ removes the pole at 0 once $k >= {m}$.>> Cover it up and differentiate:"
    say(text, *_derivatives(integrand, pole, part), m=m)
    text = "For a smaller $k$ the residue is the Taylor coefficient of $z^({order} - k)$ in $Q$, so"
    say(text, "{residue} = {f:modes}", order=m - 1, f=pulses, **words)


def _primed(order: int) -> str:
    return "Q" + "'" * order if order < 4 else f"Q^(group({order}))"


def _derivatives(integrand: Integrand, pole: Root, part: list[Coefficient]) -> list[Node]:
    """The covered-up function Q and its derivatives, each with its value at the pole."""
    m, words, rest = pole.multiplicity, integrand.words(pole), integrand.covered(pole)
    shown = pole.kind != "named" and integrand.is_small
    cover = "Q({x}) = ({x} - {p})^{m} {F}" + (" = {Q}" if shown else "")
    definition = formula(cover, m=m, Q=integrand.over(rest), **words)
    values = [formula("{Q}({p}) = {c}", Q=_primed(j), c=part[m - 1 - j] * factorial(j) or 0, **words) for j in range(m)]
    if not shown or integrand.bottom.degree > MOST_POLES_DIFFERENTIATED:
        return [definition, items(values)]
    Q, lines = integrand.numerator / rest.value, [items([definition, values[0]])]
    for j in range(1, m):
        Q = entrywise(partial(derivative, symbol=integrand.time.variable), Q)
        lines.append(items([formula("{name}({x}) = {Q}", name=_primed(j), Q=Q or 0, **words), values[j]]))
    return lines


def simple_residues(top: Coefficient, poles: list[Scalar]) -> list[Coefficient] | None:
    """The residues of a polynomial in s over these simple poles, by the cover-up rule, for follow-through.

    None if many poles are named roots, since that would work in their splitting field.
    """
    if len(poles) > MOST_NAMED_POLES and any(atom.index is not None for p in poles for atom in p.atoms):
        return None
    return [
        entrywise(partial(Scalar.replace, images={s.atom: p}), top) / Poly.with_roots(poles[:i] + poles[i + 1 :])(p)
        for i, p in enumerate(poles)
    ]


def from_residues(given: Given, poles: list[Scalar], residues: list[Coefficient]) -> Signal:
    """The signal that simple poles and their residues give, as a rule of follow-through."""
    return Signal.sum(Signal.exponential(pole, c) for pole, c in zip(poles, residues, strict=True))
