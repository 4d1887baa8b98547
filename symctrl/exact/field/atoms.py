"""Atoms: the generators of which every exact value is a rational function."""

from __future__ import annotations

from enum import IntEnum
from fractions import Fraction
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from symctrl.exact.field.scalar import Scalar


class Kind(IntEnum):
    VARIABLE = 0  # s, z: an indeterminate, never split on
    PARAMETER = 1  # a real number that is not given
    PI = 2
    EXP = 3  # exp(unit * args[0])
    SIN = 4  # sin(unit * args[0])
    COS = 5  # cos(unit * args[0]), algebraic over the sine
    CALL = 6  # name(*args), with no known relation: log, atan, a symbolic power
    IMAGINARY = 7
    SURD = 8  # the square root of the whole number `unit`
    RADICAL = 9  # the principal root of args[0], of the degree of `relation`
    ROOT = 10  # root number `index` of `relation`; with no index, a stand-in for each of them
    BOUND = 11  # the parameter `name`, known to be a root of `relation`


class Atom:
    """One generator. An algebraic atom x has `relation` (c0, c1, ...), with c0 + c1 x + ... = 0.

    Atoms are equal when they are built alike, so values from different problems or processes mix freely.

    >>> from symctrl.exact.field import exp, s, sqrt
    >>> sorted(atom.kind.name for atom in (sqrt(2) * s + exp(-1)).atoms)
    ['EXP', 'SURD', 'VARIABLE']
    """

    __slots__ = ("_hash", "args", "depth", "family", "index", "key", "kind", "leaves", "name", "relation", "unit")

    def __init__(
        self,
        kind: Kind,
        name: str = "",
        args: tuple[Scalar, ...] = (),
        relation: tuple[Scalar, ...] = (),
        unit: Fraction = Fraction(1),
        index: int | None = None,
    ) -> None:
        self.kind, self.name, self.args, self.relation, self.unit, self.index = kind, name, args, relation, unit, index
        inner = {atom for value in (*args, *relation) for atom in value.atoms}
        self.depth: int = max((atom.depth + 1 for atom in inner), default=0)
        #: The parameters and variables on which the atom depends, itself included.
        self.leaves: frozenset[Atom] = frozenset(leaf for atom in inner for leaf in atom.leaves)
        defining = relation if kind in (Kind.ROOT, Kind.BOUND, Kind.RADICAL) else args
        #: Shared by the atoms that a ring merges: exp(x) with exp(x/2), sqrt(2) with sqrt(6).
        self.family: tuple[int, str] = (int(kind), name + ";".join(value.fingerprint for value in defining))
        self.key: tuple[Any, ...] = (-self.depth, *self.family, unit, -1 if index is None else index)
        self._hash = hash(self.key)
        if kind in (Kind.VARIABLE, Kind.PARAMETER):
            self.leaves = frozenset([self])
        elif kind is Kind.BOUND:
            self.leaves |= {Atom(Kind.PARAMETER, name)}

    def is_call(self, *names: str) -> bool:
        return self.kind is Kind.CALL and self.name in names

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Atom) and self._hash == other._hash and self.key == other.key

    def __lt__(self, other: Atom) -> bool:
        return self.key < other.key

    def __reduce__(self) -> tuple[Any, ...]:
        return Atom, (self.kind, self.name, self.args, self.relation, self.unit, self.index)

    def __repr__(self) -> str:
        if self.kind in (Kind.VARIABLE, Kind.PARAMETER):
            return self.name + "'" * (self.kind is Kind.VARIABLE)
        return f"{self.kind.name}<{self.family[1]}|{self.unit}|{self.index}>"
