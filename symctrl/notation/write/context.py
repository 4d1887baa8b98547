"""The choices that hold while one solution is written out, and the numbers and atoms that depend on them."""

from __future__ import annotations

import fractions
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from decimal import Context, Decimal
from typing import Any, TypeAlias

from symctrl.exact.field import Scalar
from symctrl.notation.tree import Fraction, Name, Node, Number, Subscript
from symctrl.notation.write.constructors import minus, whole

Rational: TypeAlias = fractions.Fraction
Relation: TypeAlias = tuple[Scalar, ...]
ROOT_LETTERS = ("lambda", "mu", "nu", "rho", "xi", "eta", "kappa")
SHORT_DECIMAL, SHORT_FRACTION = 8, 5  # digits


@dataclass
class Writing:
    digits: int = 5
    #: The data were decimals: so are the results, rounded where their fractions grow long.
    decimal: bool = False
    #: For JSON and SymPy: always exact, with CRootOf and RootSum in place of named roots.
    for_machines: bool = False
    #: The problem's own names, which no named root may take.
    taken: frozenset[str] = frozenset()

    #: Every constant is written as a decimal.
    rounding: bool = False
    #: A matrix or a sum that nobody would read through is given by its ends, and `shortened` says that one was.
    abridging: bool = False
    shortened: bool = False
    #: How many numbers were rounded so far. If it grows, an equals sign has to give way.
    rounded: int = 0
    letters: dict[Relation, str] = field(default_factory=dict)
    #: The polynomials whose roots have a letter that the reader has not been told about.
    unexplained: list[Relation] = field(default_factory=list)
    #: The index that unnumbered roots carry, inside a sum over them.
    running: Node | None = None
    #: Work that a page would otherwise repeat: its large values, and the denominators that their entries share.
    memory: dict[object, Any] = field(default_factory=dict, repr=False)

    @property
    def in_decimals(self) -> bool:
        return self.rounding or self.decimal

    @contextmanager
    def using(self, **changes: object) -> Iterator[Writing]:
        before = {name: getattr(self, name) for name in changes}
        vars(self).update(changes)
        try:
            yield self
        finally:
            vars(self).update(before)

    def once(self, what: Hashable, make: Callable[[], Node], keep: object = None) -> Node:
        """What `make` writes under the present choices, made only the first time. `keep` stays alive, and so its id."""
        key, before = (what, self.decimal, self.rounding, self.abridging, self.running), self.rounded
        if (known := self.memory.get(key)) is None:
            known = self.memory[key] = make(), self.rounded - before, keep
        self.rounded = before + known[1]
        node: Node = known[0]
        return node

    def free_name(self, *candidates: str) -> str:
        spare = (f"{candidates[0]}{'x' * i}" for i in range(1, len(self.taken) + len(self.letters) + 2))
        return next(x for x in (*candidates, *spare) if x not in self.taken and x not in self.letters.values())

    def root(self, relation: Relation, index: int | None) -> Node:
        """The name of a polynomial's root. Each polynomial has a letter of its own."""
        if relation not in self.letters:
            self.letters[relation] = self.free_name(*ROOT_LETTERS)
            self.unexplained.append(relation)
        letter, below = Name(self.letters[relation]), self.running if index is None else Number(str(index + 1))
        return letter if below is None else Subscript(letter, below)

    def number(self, value: Any) -> Node:
        """A Fraction, or a rational of the kernel's."""
        top, bottom = int(value.numerator), int(value.denominator)
        if bottom == 1 and abs(top) < 10**12:
            return whole(top)
        negative, top = top < 0, abs(top)
        if self.in_decimals:
            exact = Context(prec=self.digits if self.rounding else SHORT_DECIMAL).divide(top, bottom)
            if fractions.Fraction(exact) == fractions.Fraction(top, bottom):
                return minus(_decimal(exact), negative)
            if self.rounding or top * bottom >= 10**SHORT_FRACTION:
                self.rounded += 1
                return minus(_decimal(Context(prec=self.digits).divide(top, bottom)), negative)
        return minus(whole(top) if bottom == 1 else Fraction(whole(top), whole(bottom)), negative)


def _decimal(value: Decimal) -> Number:
    return Number(f"{value:f}" if -5 <= value.adjusted() <= 8 else f"{value:e}".replace("e+", "e"))
