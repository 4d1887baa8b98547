"""The value of a tree that is a function of time."""

from __future__ import annotations

from collections.abc import Mapping
from math import ceil, floor
from typing import Any

from symctrl.exact.field import ONE, ZERO, I, Scalar, conjugate, current, is_real, scalar, sign
from symctrl.exact.linear import Matrix, Root, entrywise
from symctrl.exact.signals import Signal, Term, Time
from symctrl.notation.read.evaluate import Evaluator
from symctrl.notation.read.limits import Refusal, quoted
from symctrl.notation.tree import Node, Value

_SWITCHES = ("Heaviside", "DiracDelta", "KroneckerDelta")


class _InTime(Evaluator):
    """Parts that hold the time become Signals; the others stay Scalars and Matrices."""

    def __init__(self, discrete: bool, at: Mapping[str, Node] | None) -> None:
        super().__init__((), at)
        self.discrete, self.time = discrete, Time(discrete)

    def signal(self, value: Any) -> Signal:
        if isinstance(value, Signal) and value.discrete != self.discrete:
            raise Refusal(f"a signal in {self.time.letter} is needed")
        return value if isinstance(value, Signal) else Signal.constant(value, self.discrete)

    def _outside(self, node: Node) -> Refusal:
        growth = "a^k" if self.discrete else "exponentials"
        return Refusal(
            f"{quoted(node)} is outside the table of signals: sums of products of whole powers of {self.time.letter}, "
            f"{growth}, sines, cosines, steps and impulses"
        )

    def _line(self, x: Any, node: Node) -> tuple[Scalar, Scalar]:
        """The slope and the value at 0 of a + b t."""
        parts = [ZERO, ZERO]
        for mode, c in self.signal(x).modes.items():
            if mode.kind != "wave" or mode.rate != self.time.rest or mode.frequency or mode.delay or mode.power > 1:
                raise self._outside(node)
            parts[mode.power] = c
        return parts[1], parts[0]

    def name(self, text: str) -> Any:
        if text == self.time.letter:
            return Signal.exponential(self.time.rest, ONE, 1, self.discrete)
        return super().name(text)

    def grid(self, rows: list[list[Any]]) -> Any:
        if not any(isinstance(entry, Signal) for row in rows for entry in row):
            return super().grid(rows)
        signals = [[self.signal(entry) for entry in row] for row in rows]
        modes = dict.fromkeys(mode for row in signals for entry in row for mode in entry.modes)
        self.budget.spend(len(modes) * len(rows) * len(rows[0]))
        build = super().grid
        parts = ((mode, build([[x.modes.get(mode, x.zero) for x in row] for row in signals])) for mode in modes)
        return Signal(parts, self.discrete, build([[x.zero for x in row] for row in signals]))

    def _only_term(self, x: Signal, node: Node) -> Term:
        """The one exponential that a signal is."""
        terms = list(x.like(x.terms()).terms())
        if not x:
            raise ZeroDivisionError
        if len(terms) != 1 or x.impulses() or x.shape or terms[0].power or terms[0].delay or terms[0].over:
            raise self._outside(node)
        return terms[0]

    def reciprocal(self, x: Any, node: Node) -> Any:
        if not isinstance(x, Signal):
            return super().reciprocal(x, node)
        c, pole, *_ = self._only_term(x, node)
        pole = self.reciprocal(pole, node) if self.discrete else -pole
        return Signal.exponential(pole, self.reciprocal(c, node), 0, self.discrete)

    def power(self, base: Any, exponent: Any, node: Node) -> Any:
        if isinstance(base, Signal) and not (isinstance(exponent, Scalar) and exponent.is_integer):
            c, pole, *_ = self._only_term(base, node)
            if isinstance(exponent, Signal):
                raise self._outside(node)
            pole = self.power(pole, exponent, node) if self.discrete else pole * exponent
            return Signal.exponential(pole, self.power(c, exponent, node), 0, self.discrete)
        if not isinstance(exponent, Signal):
            return super().power(base, exponent, node)
        if isinstance(base, Matrix):
            raise self._outside(node)
        if not self.discrete:
            return self.call("exp", [exponent * self.call("log", [base], node)], node)
        slope, start = self._line(exponent, node)
        return Signal.exponential(self.power(base, slope, node), self.power(base, start, node), 0, True)

    def call(self, name: str, args: list[Any], node: Node) -> Any:
        x = args[0]
        if not any(isinstance(arg, Signal) for arg in args):
            if name in _SWITCHES:
                raise Refusal(f"{quoted(node)} must hold the time {self.time.letter}")
            return super().call(name, args, node)
        if name in _SWITCHES:
            return self._switch(name, args, node)
        if name == "exp":
            slope, start = self._line(x, node)
            pole = self.call("exp", [slope], node) if self.discrete else slope
            return Signal.exponential(pole, self.call("exp", [start], node), 0, self.discrete)
        if name in ("sin", "cos"):
            forward, backward = (self.call("exp", [x * (I * side)], node) for side in (1, -1))
            return (forward + backward) / 2 if name == "cos" else (forward - backward) / (2 * I)
        if name in ("re", "im", "conjugate"):
            mirrored = self._conjugate(x)
            return mirrored if name == "conjugate" else (x + mirrored) / 2 if name == "re" else (x - mirrored) / (2 * I)
        if name in ("sinh", "cosh", "sqrt", "binomial") and isinstance(x, Signal):
            return super().call(name, args, node)
        raise self._outside(node)

    def _conjugate(self, x: Signal) -> Signal:
        terms = (
            term._replace(coefficient=entrywise(conjugate, term.coefficient), pole=conjugate(term.pole))
            for term in x.terms()
        )
        return x.like(terms) + x.impulses().map(lambda c: entrywise(conjugate, c))

    def _switch(self, name: str, args: list[Any], node: Node) -> Signal:
        if name == "KroneckerDelta":
            if not self.discrete:
                raise Refusal(f"{quoted(node)} belongs to discrete time")
            args = [self.signal(args[0]) - args[1]] if len(args) > 1 else args
        slope, start = self._line(args[0], node)
        if not (slope and is_real(slope) and is_real(start)):
            raise self._outside(node)
        delay, one = -start * self.reciprocal(slope, node), self.signal(ONE)
        rising = sign(slope) > 0
        if not self.discrete and {-1, 1} <= current().region.signs(delay):
            raise Refusal(f"{quoted(node)} needs a delay that is not negative; assume {quoted(Value(delay))} >= 0")
        if self.discrete:
            if not delay.is_rational or len(args) > 1:
                raise Refusal(f"{quoted(node)} needs a delay that is a number, and no derivative")
            first = ceil(delay.rational) if rising else floor(delay.rational) + 1
            self.whole(scalar(abs(first)), "a delay")
            if name != "Heaviside":
                return Signal.impulse(scalar(int(delay.is_integer and int(delay) >= 0)), 0, delay, True)
            step = one.delayed(first) if first > 0 else one
        elif name == "Heaviside":
            step = one.delayed(delay) if sign(delay) > 0 else one
        else:
            order = self.whole(args[1], "the order of an impulse") if len(args) > 1 else 0
            weight = self.power(slope, scalar(-order), node) / (slope if rising else -slope)
            side = sign(delay)
            return Signal.impulse(weight if side >= 0 else ZERO, order, delay if side else ZERO)
        return step if rising else one - step

    def over_roots(self, root: Root, value: Any) -> Any:
        if not isinstance(value, Signal):
            return super().over_roots(root, value)
        terms = list(value.terms())
        if any(term.over or super(_InTime, self).over_roots(root, term.coefficient) is None for term in terms):
            return None
        return value.like(term._replace(over=root.value.atom) for term in terms) + value.impulses().map(root.total)


def evaluate_signal(tree: Node, discrete: bool = False, at: Mapping[str, Node] | None = None) -> Signal:
    """The signal in t, or in k, that a tree stands for in the current case."""
    evaluator = _InTime(discrete, at)
    return evaluator.signal(evaluator(tree))
