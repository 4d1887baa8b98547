"""The inverse Laplace transform as a sum of residues, for scalars and matrices alike."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial

from symctrl.derivation import formula, found, items, say, step, total
from symctrl.exact import Matrix, Poly, Root, Scalar, Signal, combination, derivative, s
from symctrl.exact.signal import Coefficient
from symctrl.exact.transforms import pole_signal, principal_part
from symctrl.notation.tree import Node


def sum_of_residues(name: str, top: Sequence[Coefficient], bottom: Poly, poles: Sequence[Root]) -> Signal:
    """The inverse of top/bottom, which the page calls `name`. `top` lists coefficients from the lowest power up."""
    step("Residues", "The Mellin–Fourier integral equals the sum of the residues of ${F} e^(s t)$.", F=name)
    numerator = combination([s**j for j in range(len(top))], top) if isinstance(top[0], Matrix) else Poly(top).value
    parts, signals = [principal_part(top, bottom, pole) for pole in poles], []
    for pole, part in zip(poles, parts, strict=True):
        signals.append(pole_signal(pole, part))
        (_simple if pole.multiplicity == 1 else _multiple)(name, numerator, bottom, pole, part)
        if pole.kind == "pair":
            say("Adding its conjugate leaves twice the real part,", "{f:modes}", f=signals[-1])
    if all(pole.multiplicity == 1 and pole.kind != "named" for pole in poles):
        found(residues=[c for pole, part in zip(poles, parts, strict=True) for c in pole.at_each(part[0])])
    return Signal.sum(signals)


def _covered(numerator: Coefficient, bottom: Poly, pole: Root, tail: str = "1") -> Node:
    """The function with its pole covered up, times `tail`."""
    rest = bottom // Poly([-pole.value, 1]) ** pole.multiplicity
    if isinstance(numerator, Matrix):
        return formula("{tail}/{rest:factored} {top:expanded}", top=numerator, rest=rest, tail=tail)
    return formula("({top} {tail})/{rest:factored}", top=numerator, rest=rest, tail=tail)


def _simple(name: str, numerator: Coefficient, bottom: Poly, pole: Root, part: list[Coefficient]) -> None:
    values = {"F": name, "p": pole.value, "c": part[0]}
    if pole.kind == "named":
        text = "At a simple root {p} of the denominator, divide the numerator by the denominator's derivative:"
        quotient = "(e^(s t))/{slope} {top:expanded}" if isinstance(numerator, Matrix) else "({top} e^(s t))/{slope}"
        chain = f"Res(s = {{p}}, {{F}} e^(s t)) = at({quotient}, s = {{p}})"
        say(text, chain, top=numerator, slope=bottom.derivative(), **values)
        return
    text = "The poles {pair} are conjugate, and so are their residues: one is enough." if pole.kind == "pair" else ""
    small = not isinstance(numerator, Matrix) or numerator.height <= 3
    middle = "= at({G}, s = {p})" if small else "= at((s - {p}) {F} e^(s t), s = {p})"
    G = _covered(numerator, bottom, pole, "e^(s t)") if small else None
    say(text, f"Res(s = {{p}}, {{F}} e^(s t)) {middle} = {{c}} e^({{p}} t)", G=G, pair=pole, **values)


def _multiple(name: str, numerator: Coefficient, bottom: Poly, pole: Root, part: list[Coefficient]) -> None:
    m, p = pole.multiplicity, pole.value
    small = pole.kind != "named" and (not isinstance(numerator, Matrix) or numerator.height <= 3)
    text = "At the pole {p} of order {m}, cover it up and differentiate:"
    if pole.kind == "pair":
        text = "The poles {pair} of order {m} are conjugate, so one is enough. Cover it up and differentiate:"
    cover = "G(s) = (s - {p})^{m} {F}" + (" = {G}" if small else "")
    lines: list[Node] = []
    G = numerator / (bottom // Poly([-p, 1]) ** m).value if small and isinstance(numerator, Scalar) else None
    for j in range(m):
        value = formula("{name}({p}) = {value}", name=_derivative_name(j), p=p, value=part[m - 1 - j] * factorial(j))
        if G is not None and j and bottom.degree <= 8:
            G = derivative(G, s)
            lines.append(items([formula("{name}(s) = {G}", name=_derivative_name(j), G=G), value]))
        else:
            lines.append(value)
    say(text, cover, *lines, p=p, m=m, F=name, pair=pole, G=_covered(numerator, bottom, pole) if small else None)
    terms = total(formula("{c} t^{j}", c=c / factorial(j), j=j) for j, c in enumerate(part) if c)
    rule = "1/{scale} at((dd^{order})/(dd s^{order}) group(G(s) e^(s t)), s = {p})"
    chain = f"Res(s = {{p}}, {{F}} e^(s t)) = {rule} = {{terms}} e^({{p}} t)"
    say("By the product rule,", chain, p=p, F=name, order=m - 1, scale=factorial(m - 1), terms=terms)


def _derivative_name(order: int) -> str:
    return "G" + "'" * order if order < 4 else f"G^(group({order}))"
