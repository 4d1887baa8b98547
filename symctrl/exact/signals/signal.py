"""Signals: finite sums of modes such as t^k e^(at) cos(bt), with impulses and delays, in either kind of time."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from math import comb
from typing import Any, Literal, NamedTuple

from symctrl.errors import Unsupported
from symctrl.exact.field.atoms import Atom, Kind
from symctrl.exact.field.decide import sign
from symctrl.exact.field.functions import I, cos, exp, im, looks_negative, re, sin
from symctrl.exact.field.scalar import ONE, ZERO, Number, Scalar, dot, from_atom, scalar, variable
from symctrl.exact.linear.matrix import Matrix, zeros
from symctrl.exact.linear.spectrum import Root, entrywise, trace
from symctrl.exact.signals.time import Time

t, k = variable("t"), variable("k")
Coefficient = Any  # a Scalar, or a Matrix


class Mode(NamedTuple):
    """One basis signal. With lambda = rate + j frequency, and E = e^(lambda t), or lambda^k in discrete time:

    `wave`: t^power times the real part of E if `part` is 0, the imaginary part if it is 1.
    `sum`: the sum of x^part t^power E over the roots x of a polynomial; `rate` holds the unnumbered root.
    `impulse`: the derivative of order `power` of the Dirac impulse, or the unit pulse.
    The mode starts at `delay` and is written in the time since then. In discrete time only pulses are delayed.
    """

    kind: Literal["wave", "sum", "impulse"]
    rate: Scalar = ZERO
    frequency: Scalar = ZERO
    power: int = 0
    part: int = 0
    delay: Scalar = ZERO


class Term(NamedTuple):
    """coefficient t^power e^(pole t) from `delay` on, with a complex pole; summed over the root `over`, if any."""

    coefficient: Coefficient
    pole: Scalar
    power: int = 0
    delay: Scalar = ZERO
    over: Atom | None = None


def unnumbered(value: Scalar) -> Atom | None:
    return next((atom for atom in value.atoms if atom.kind is Kind.ROOT and atom.index is None), None)


def _parts(c: Coefficient, atom: Atom) -> list[Coefficient]:
    """The coefficients of the powers of an algebraic atom, in a scalar or a matrix."""
    count = len(atom.relation) - 1
    if isinstance(c, Scalar):
        return (c.coefficients(atom) + [ZERO] * count)[:count]
    cells = [[_parts(x, atom) for x in row] for row in c.rows]
    return [Matrix(([cell[j] for cell in row] for row in cells), c.width) for j in range(count)]


def _modes(term: Term, discrete: bool) -> Iterator[tuple[Mode, Coefficient]]:
    c, pole, power, delay, over = term
    if over is not None and over in pole.atoms:
        yield from ((Mode("sum", pole, ZERO, power, j, delay), part) for j, part in enumerate(_parts(c, over)))
        return
    if over is not None:
        c = entrywise(lambda x: trace(x, over), c)
    if discrete and not pole:
        if not power:
            yield Mode("impulse"), c
    elif I.atom in pole.atoms and not any(atom.kind is Kind.ROOT and im(from_atom(atom)) for atom in pole.atoms):
        side = -1 if looks_negative(im(pole)) else 1
        yield Mode("wave", re(pole), im(pole) * side, power, 0, delay), c
        yield Mode("wave", re(pole), im(pole) * side, power, 1, delay), c * (I * side)
    else:
        yield Mode("wave", pole, ZERO, power, 0, delay), c


class Signal:
    """A scalar or matrix signal for t >= 0 (k >= 0): a coefficient for each mode. Equal signals have equal ones.

    Signals add, and multiply with each other and with scalars and matrices on either side.

    >>> from symctrl.exact.field import ONE
    >>> from symctrl.exact.signals import Signal
    >>> from symctrl.notation.write.plain import text
    >>> f = Signal.exponential(-ONE, power=1)
    >>> text(f), text(f.derivative()), text(f * f), text(f.at(2))
    ('t*exp(-t)', 'exp(-t) - t*exp(-t)', 't**2*exp(-2*t)', '2*exp(-2)')
    >>> text(f.delayed(1))
    '(t - 1)*exp(-(t - 1))*Heaviside(t - 1)'
    """

    __slots__ = ("discrete", "modes", "zero")

    def __init__(
        self, modes: Iterable[tuple[Mode, Coefficient]] = (), discrete: bool = False, zero: Coefficient = ZERO
    ) -> None:
        """`zero` gives the shape of a signal without modes."""
        summed: dict[Mode, Coefficient] = {}
        c = zero
        for mode, c in modes:
            summed[mode] = summed[mode] + c if mode in summed else c
        self.modes = {mode: value for mode, value in summed.items() if value}
        self.discrete = discrete
        self.zero: Coefficient = ZERO if isinstance(c, Scalar) else zeros(*c.shape)

    @classmethod
    def constant(cls, c: Coefficient, discrete: bool = False) -> Signal:
        return cls([(Mode("wave", Time(discrete).rest), c if isinstance(c, Matrix) else scalar(c))], discrete)

    @classmethod
    def exponential(cls, pole: Scalar, c: Coefficient = ONE, power: int = 0, discrete: bool = False) -> Signal:
        """c t^power e^(pole t), or c k^power pole^k. The pole may be complex."""
        return cls(_modes(Term(c, pole, power), discrete), discrete, c)

    @classmethod
    def impulse(cls, c: Coefficient = ONE, order: int = 0, delay: Number = 0, discrete: bool = False) -> Signal:
        return cls([(Mode("impulse", power=order, delay=scalar(delay)), c)], discrete)

    @classmethod
    def of_root(cls, root: Root, c: Coefficient = ONE, power: int = 0, discrete: bool = False) -> Signal:
        """The sum of c t^power e^(lambda t) over the roots that `root` stands for; c may hold the root."""
        if root.kind != "pair":
            return cls(_modes(Term(c, root.value, power, ZERO, unnumbered(root.value)), discrete), discrete, c)
        real, imaginary = _parts(c, I.atom)
        side = -1 if looks_negative(im(root.value)) else 1
        mode = Mode("wave", re(root.value), im(root.value) * side, power)
        return cls([(mode, real * 2), (mode._replace(part=1), imaginary * (-2 * side))], discrete)

    @classmethod
    def from_entries(cls, rows: Sequence[Sequence[Signal]]) -> Signal:
        """The matrix signal with these scalar entries."""
        modes = dict.fromkeys(mode for row in rows for entry in row for mode in entry.modes)
        parts = ((mode, Matrix([entry.modes.get(mode, ZERO) for entry in row] for row in rows)) for mode in modes)
        return cls(parts, rows[0][0].discrete, zeros(len(rows), len(rows[0])))

    @classmethod
    def sum(cls, parts: Iterable[Signal]) -> Signal:
        """The sum of one or more signals, in one pass."""
        first, *_ = signals = list(parts)
        return cls((item for signal in signals for item in signal.modes.items()), first.discrete, first.zero)

    def like(self, terms: Iterable[Term], zero: Coefficient = None) -> Signal:
        """The sum of complex terms, in the same kind of time."""
        modes = (item for term in terms for item in _modes(term, self.discrete))
        return Signal(modes, self.discrete, self.zero if zero is None else zero)

    # ---- structure

    @property
    def shape(self) -> tuple[int, int] | None:
        """None for a scalar signal."""
        return self.zero.shape if isinstance(self.zero, Matrix) else None

    @property
    def T(self) -> Signal:
        return self.map(lambda c: c.T)

    def __getitem__(self, at: Any) -> Signal:
        return self.map(lambda c: c[at])

    def map(self, function: Callable[[Coefficient], Coefficient]) -> Signal:
        """Apply a linear map to the coefficients."""
        return Signal(((mode, function(c)) for mode, c in self.modes.items()), self.discrete, function(self.zero))

    def only(self, keep: Callable[[Mode], bool]) -> Signal:
        return Signal(((mode, c) for mode, c in self.modes.items() if keep(mode)), self.discrete, self.zero)

    def impulses(self) -> Signal:
        return self.only(lambda mode: mode.kind == "impulse")

    def terms(self) -> Iterator[Term]:
        """All but the impulses, as complex exponentials."""
        for mode, c in self.modes.items():
            if mode.kind == "sum":
                atom = unnumbered(mode.rate)
                assert atom is not None
                yield Term(c * from_atom(atom) ** mode.part, mode.rate, mode.power, mode.delay, atom)
            elif mode.kind == "wave" and mode.frequency.is_null:
                yield Term(c, mode.rate, mode.power, mode.delay)
            elif mode.kind == "wave":
                for side in (1, -1):
                    weight = -I * side / 2 if mode.part else ONE / 2
                    yield Term(c * weight, mode.rate + I * side * mode.frequency, mode.power, mode.delay)

    def substituted(self, fill: Callable[[Scalar], Scalar]) -> Signal:
        """The signal with values filled into its coefficients, poles and delays."""
        terms = (
            Term(entrywise(fill, x.coefficient), fill(x.pole), x.power, fill(x.delay), x.over) for x in self.terms()
        )
        pulses = (
            (mode._replace(delay=fill(mode.delay)), entrywise(fill, c)) for mode, c in self.impulses().modes.items()
        )
        return self.like(terms) + Signal(pulses, self.discrete, self.zero)

    def numbered(self) -> Signal:
        """The same signal with each sum over roots written out."""

        def each(term: Term) -> Iterator[Term]:
            if term.over is None:
                yield term
                return
            root = Root.named(term.over)
            for c, pole in zip(root.at_each(term.coefficient), root.at_each(term.pole), strict=True):
                yield Term(c, pole, term.power, term.delay)

        return self.like(x for term in self.terms() for x in each(term)) + self.impulses()

    def __bool__(self) -> bool:
        sums = {mode.rate for mode in self.modes if mode.kind == "sum"}
        rivals = len(sums) > 1 or any(
            atom.kind is Kind.ROOT for mode in self.modes if mode.kind == "wave" for atom in mode.rate.atoms
        )
        return bool(self.numbered().modes if sums and rivals else self.modes)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Signal) and self.shape == other.shape and not self - other

    def __hash__(self) -> int:
        return hash(self.shape)

    def __repr__(self) -> str:
        return f"Signal({self.modes})"

    # ---- arithmetic

    def __add__(self, other: Signal | Coefficient) -> Signal:
        return Signal.sum([self, other if isinstance(other, Signal) else Signal.constant(other, self.discrete)])

    __radd__ = __add__

    def __neg__(self) -> Signal:
        return self * -1

    def __sub__(self, other: Signal | Coefficient) -> Signal:
        return self + -other

    def __rsub__(self, other: Coefficient) -> Signal:
        return Signal.__add__(-self, other)

    def __truediv__(self, divisor: Number) -> Signal:
        return self * scalar(divisor).inverse()

    def __rmul__(self, other: Matrix | Scalar | int | Fraction) -> Signal:
        return self.map(lambda c: other * c)

    def __mul__(self, other: Signal | Matrix | Scalar | int | Fraction) -> Signal:
        if not isinstance(other, Signal):
            return self.map(lambda c: c * other)
        zero = self.zero * other.zero
        total = self.like((x for a in self.terms() for b in other.terms() for x in self._products(a, b)), zero)
        for mode, c in self.impulses().modes.items():
            total += c * other._sampled(mode)
        for mode, c in other.impulses().modes.items():
            total += (self - self.impulses())._sampled(mode) * c
        return total

    def _products(self, a: Term, b: Term) -> Iterator[Term]:
        if a.over and b.over:
            raise Unsupported("two signals with modes that have no closed form cannot be multiplied exactly")
        delay = a.delay if a.delay == b.delay or sign(a.delay - b.delay) > 0 else b.delay
        for x in self._ahead(a, delay - a.delay):
            for y in self._ahead(b, delay - b.delay):
                pole = x.pole * y.pole if self.discrete else x.pole + y.pole
                yield Term(x.coefficient * y.coefficient, pole, x.power + y.power, delay, x.over or y.over)

    def _ahead(self, term: Term, time: Scalar) -> Iterator[Term]:
        """The terms of g(t + time), for the term g(t)."""
        if time.is_null:
            yield term
            return
        if term.over and not self.discrete:
            raise Unsupported("a signal with modes that have no closed form has no exact value at a later time")
        growth = term.pole ** int(time) if self.discrete else exp(term.pole * time)
        for j in range(term.power + 1):
            yield term._replace(
                coefficient=term.coefficient * (growth * comb(term.power, j) * time ** (term.power - j)), power=j
            )

    def _sampled(self, impulse: Mode) -> Signal:
        """The product of this signal with an impulse or one of its derivatives."""
        if not self.discrete and any(
            mode.delay == impulse.delay and (mode.delay or mode.kind == "impulse") for mode in self.modes
        ):
            raise Unsupported("an impulse times a step or an impulse at the same time has no value")
        n, parts, smooth = impulse.power, [], self
        for j in range(n + 1):
            parts.append((impulse._replace(power=n - j), smooth.at(impulse.delay) * ((-1) ** j * comb(n, j))))
            smooth = smooth.derivative() if j < n else smooth
        return Signal(parts, self.discrete)

    # ---- calculus

    def at(self, time: Number) -> Coefficient:
        """The value at a time, approached from the right. Dirac impulses count for nothing."""
        total = self.zero
        for mode, c in self.modes.items():
            since = scalar(time) - mode.delay
            if mode.kind == "impulse":
                total += c * int(self.discrete and not since)
            elif mode.delay.is_null or sign(since) >= 0:
                total += c * (self._value(mode, since) * since**mode.power)
        return total

    def _value(self, mode: Mode, time: Scalar) -> Scalar:
        atom = unnumbered(mode.rate)
        if atom is not None and (self.discrete or time.is_null):
            return trace(from_atom(atom) ** mode.part * mode.rate ** int(time), atom)
        if atom is not None:
            root = Root.named(atom)
            return dot((x**mode.part for x in root.each()), (exp(rate * time) for rate in root.at_each(mode.rate)))
        if not self.discrete:
            return exp(mode.rate * time) * (sin if mode.part else cos)(mode.frequency * time)
        if mode.frequency.is_null:
            return mode.rate ** int(time)
        return (im if mode.part else re)((mode.rate + I * mode.frequency) ** int(time))

    def _times_pole(self, mode: Mode, c: Coefficient) -> Iterator[tuple[Mode, Coefficient]]:
        """The modes of lambda times a mode."""
        atom = unnumbered(mode.rate)
        if atom is not None:
            weights = (from_atom(atom) ** mode.part * mode.rate).coefficients(atom)
            yield from ((mode._replace(part=j), c * weight) for j, weight in enumerate(weights) if weight)
            return
        yield mode, c * mode.rate
        if not mode.frequency.is_null:
            yield mode._replace(part=1 - mode.part), c * (mode.frequency if mode.part else -mode.frequency)

    def derivative(self) -> Signal:
        """The derivative for t > 0. A jump at a later time gives an impulse; the start at t = 0 does not."""
        parts: list[tuple[Mode, Coefficient]] = []
        for mode, c in self.modes.items():
            if mode.kind == "impulse":
                parts.append((mode._replace(power=mode.power + 1), c))
                continue
            parts += self._times_pole(mode, c)
            if mode.power:
                parts.append((mode._replace(power=mode.power - 1), c * mode.power))
            elif not mode.delay.is_null:
                parts.append((Mode("impulse", delay=mode.delay), c * self._value(mode, ZERO)))
        return Signal(parts, False, self.zero)

    def advanced(self, time: Number = 1) -> Signal:
        """f(t + time), for a signal without delays; f(k + time) for any sequence."""
        time = scalar(time)
        pulses = ((mode._replace(delay=mode.delay - time), c) for mode, c in self.impulses().modes.items())
        later = Signal(((mode, c) for mode, c in pulses if sign(mode.delay) >= 0), self.discrete, self.zero)
        return self.like(x for term in self.terms() for x in self._ahead(term, time)) + later

    def delayed(self, time: Number) -> Signal:
        """Zero until `time`, and f(t - time) from then on."""
        moved = Signal(
            ((mode._replace(delay=mode.delay + time), c) for mode, c in self.modes.items()), self.discrete, self.zero
        )
        if not self.discrete:
            return moved
        smooth = self.like(x for term in self.terms() for x in self._ahead(term, -scalar(time)))
        early = ((Mode("impulse", delay=scalar(j)), -smooth.at(j)) for j in range(int(time)))
        return smooth + Signal(early, True, self.zero) + moved.impulses()
