"""Signals as sums of modes: `3te^{-2t}`, `e^{-t}(cos 2t + 1/2 sin 2t)`, `r^k cos(k theta)`, sums over named roots."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from operator import attrgetter
from typing import Any, TypeVar

from symctrl.errors import Unsupported
from symctrl.exact.field import (
    PI,
    ZERO,
    Atom,
    I,
    Kind,
    Poly,
    Scalar,
    argument,
    dot,
    exp,
    from_atom,
    is_real,
    numeric,
    re,
    sqrt,
)
from symctrl.exact.linear import Matrix, combination
from symctrl.exact.signals import Coefficient, Mode, Signal, Term, Time, t, unnumbered
from symctrl.exact.walk import scalars
from symctrl.notation.tree import UNIT, Call, Grid, Name, Node, Operator, Relation, Sum
from symctrl.notation.write.constructors import add, divide, exponential, minus, multiply, raise_to, whole
from symctrl.notation.write.context import Writing
from symctrl.notation.write.matrix import write_matrix
from symctrl.notation.write.scalar import bound_polynomial, of_float, times, write_scalar

Item = TypeVar("Item")
Modes = list[tuple[Mode, Coefficient]]
MOST_TERMS_IN_ENTRIES = 80


def write_signal(f: Signal, w: Writing, form: str = "") -> Node:
    if w.rounding or (w.decimal and any(mode.kind == "sum" for mode in f.modes)):
        with w.using(rounding=True):
            return _shaped(_without_sums(f, w), w, form)
    return _shaped(f, w, form)


def _shaped(f: Signal, w: Writing, form: str) -> Node:
    modes = list(f.modes.items())
    if len(modes) > 1:
        modes.sort(key=lambda item: _order(item[0]))
    if f.shape is None or (f.shape == (1, 1) and not w.for_machines):
        return _scalar_signal(modes if f.shape is None else _entry(modes, 0, 0), f.discrete, w)
    height, width = f.shape
    large = height * width * len(f.modes) > MOST_TERMS_IN_ENTRIES and width > 1
    if not w.for_machines and f.modes and (form == "modes" or large or any(mode.kind == "sum" for mode in f.modes)):
        return _modes(modes, f.discrete, w)
    front: Node = UNIT
    shared = {(mode.kind, mode.rate, mode.delay) for mode in f.modes}
    if len(shared) == 1 and len(f.modes) > 1 and not (w.for_machines or f.discrete or form):
        kind, rate, delay = shared.pop()
        if kind == "wave" and delay.is_null:
            front = exponential(write_scalar(rate * t, w))
            modes = [(mode._replace(rate=ZERO), c) for mode, c in modes]
    rows = (tuple(_scalar_signal(_entry(modes, i, j), f.discrete, w) for j in range(width)) for i in range(height))
    return multiply(front, Grid(tuple(rows)))


def _entry(modes: Modes, i: int, j: int) -> Modes:
    return [(mode, c[i, j]) for mode, c in modes if c[i, j]]


def _scalar_signal(modes: Modes, discrete: bool, w: Writing) -> Node:
    """A denominator in the parameters that all modes share goes under their sum."""
    if len(modes) > 1 and all(c.bottom is not None and c.atoms <= c.parameters for _, c in modes):
        below = modes[0][1].denominator
        if all(c.denominator == below and c.numerator.content.denominator == 1 for _, c in modes):
            above = _modes([(mode, c.numerator) for mode, c in modes], discrete, w)
            return divide(above, write_scalar(below, w, "factored"))
    return _modes(modes, discrete, w)


def _grouped(items: Iterable[Item], key: Callable[[Item], Hashable]) -> dict[Any, list[Item]]:
    groups: dict[Hashable, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def _place(x: Scalar) -> float:
    if x.is_null:
        return 0
    plain = x.is_constant and unnumbered(x) is None
    return (
        float(x.rational)
        if x.is_rational and abs(x.rational) < 1e300
        else float(numeric.approximate(x).real)
        if plain
        else 0
    )


def _order(mode: Mode) -> tuple[object, ...]:
    kind = ("impulse", "wave", "sum").index(mode.kind)
    return _place(mode.delay), kind, -_place(mode.rate), _place(mode.frequency), mode.power, mode.part


def _scaled(c: Coefficient, factors: list[Node], w: Writing) -> Node:
    return multiply(write_matrix(c, w), *factors) if isinstance(c, Matrix) else times(c, factors, w)


def _modes(modes: Modes, discrete: bool, w: Writing) -> Node:
    terms: list[Node] = []
    for delay, group in _grouped(modes, lambda item: item[0].delay).items():
        clock = Name(Time(discrete).letter)
        time = add([clock, write_scalar(-delay, w, "expanded")])
        smooth: list[Node] = []
        for (kind, *_), family in _grouped(group, lambda item: item[0][: 3 if discrete else 2]).items():
            if kind == "impulse":
                terms += [_scaled(c, [_impulse(mode, time, discrete, w)], w) for mode, c in family]
            else:
                smooth.append((_waves if kind == "wave" else _root_sum)(family, time, discrete, w))
        terms.append(multiply(add(smooth), UNIT if delay.is_null else Call("Heaviside", (time,))))
    return add(terms)


def _impulse(mode: Mode, time: Node, discrete: bool, w: Writing) -> Node:
    if discrete:
        return Call("KroneckerDelta", (Name("k"), write_scalar(mode.delay, w)))
    return Call("DiracDelta", (time, whole(mode.power)) if mode.power else (time,))


def _growth(rate: Scalar, time: Node, discrete: bool, w: Writing) -> Node:
    return raise_to(write_scalar(rate, w), time) if discrete else exponential(times(rate, [time], w))


def _waves(family: Modes, time: Node, discrete: bool, w: Writing) -> Node:
    """Modes with the same rate. The exponential goes in front of oscillations, and after everything else."""
    first = family[0][0]
    angle = None
    if discrete and not first.frequency.is_null:
        radius, angle = polar(first.rate + I * first.frequency, w)
        growth = raise_to(radius, time)
    else:
        growth = _growth(first.rate, time, discrete, w)

    def term(mode: Mode, c: Coefficient, envelope: Node) -> Node:
        factors = [raise_to(time, whole(mode.power)), envelope]
        if not mode.frequency.is_null:
            phase = times(mode.frequency, [time], w) if angle is None else multiply(angle, time)
            factors.append(Call("sin" if mode.part else "cos", (phase,)))
        return _scaled(c, factors, w)

    if len(family) == 1 or all(mode.frequency.is_null for mode, _ in family):
        return add(term(mode, c, growth) for mode, c in family)
    inside = add(term(mode, c, UNIT) for mode, c in family)
    assert isinstance(inside, Sum)
    if growth != UNIT and all(minus(x) == getattr(x, "body", None) for x in inside.terms):
        return minus(multiply(growth, add(map(minus, inside.terms))))
    return multiply(growth, inside)


def polar(pole: Scalar, w: Writing) -> tuple[Node, Node]:
    """r and theta with pole = r e^(j theta). r may be negative where that spares a question about its sign."""
    a, b = re(pole), re(-I * pole)
    if w.rounding and pole.is_constant:
        mp, near = numeric.context(50), numeric.approximate(pole, w.digits + 10)
        return write_scalar(of_float(abs(near)), w), write_scalar(of_float(mp.arg(near)), w)
    turns = [atom.args[0] * atom.unit for atom in sorted(pole.atoms) if atom.kind in (Kind.SIN, Kind.COS)]
    for angle in [PI / 2, *(turn * n for turn in turns for n in (1, -1, 2, -2))]:
        if is_real(radius := pole * exp(-I * angle)):
            return write_scalar(radius, w), write_scalar(angle, w)
    with suppress(Unsupported):
        return write_scalar(sqrt(a**2 + b**2), w), write_scalar(argument(pole), w)
    return Call("sqrt", (write_scalar(a**2 + b**2, w),)), Call("atan2", (write_scalar(b, w), write_scalar(a, w)))


def _root_sum(family: Modes, time: Node, discrete: bool, w: Writing) -> Node:
    rate = family[0][0].rate
    atom = unnumbered(rate)
    assert atom is not None
    root, index = from_atom(atom), Name(w.free_name("i", "l", "r"))
    with w.using(running=index):
        terms = []
        for power, parts in _grouped(family, lambda item: item[0].power).items():
            first, *rest = (c * root**mode.part for mode, c in parts)
            terms.append(multiply(_in_root(sum(rest, first), atom, w), raise_to(time, whole(power))))
        body = multiply(add(terms), _growth(rate, time, discrete, w))
    if w.for_machines:
        dummy, p = bound_polynomial(atom.relation, w)
        return Call("RootSum", (p, Call("Lambda", (dummy, body))))
    return Operator("sum", body, Relation((index, UNIT), ("=",)), whole(len(atom.relation) - 1))


def _in_root(c: Coefficient, atom: Atom, w: Writing) -> Node:
    """A polynomial in a root of p, or a quotient by p' as residues come, whichever is shorter."""
    slope = Poly(atom.relation).derivative()(from_atom(atom))
    slope /= slope.content

    def length(value: Coefficient) -> int:
        return sum(len(x.fingerprint) for x in scalars(value))

    if w.for_machines or length(c * slope) > length(c):
        return _scaled(c, [], w)
    above, below = _scaled(c * slope, [], w), write_scalar(slope, w, "expanded")
    return multiply(divide(UNIT, below), above) if isinstance(c, Matrix) else divide(above, below)


def _without_sums(f: Signal, w: Writing) -> Signal:
    """Each sum over roots written out in rounded numbers. A conjugate pair is rounded alike, and so stays real."""
    sums = f.only(lambda mode: mode.kind == "sum")
    weighted: Callable[..., Coefficient] = combination if f.shape else dot
    terms: list[Term] = []
    for first, family in _grouped(sums.modes.items(), lambda item: item[0]._replace(part=0)).items():
        atom, parts = unnumbered(first.rate), [c for _, c in family]
        assert atom is not None
        digits = 50 * (2 + max(x.content.numerator.bit_length() for x in scalars(parts)) // 80)  # the terms cancel
        for place in numeric.roots(atom.relation, digits):
            w.rounded += 1
            place = numeric.context(digits).chop(place, abs(place) * 1e-45)
            real, imaginary = (
                weighted([of_float(half(place**mode.part)) for mode, _ in family], parts)
                for half in (attrgetter("real"), attrgetter("imag"))
            )
            pole = first.rate.replace({atom: of_float(place)})
            terms.append(Term(real + imaginary * I, pole, first.power, first.delay))
    return f - sums + f.like(terms) if terms else f
