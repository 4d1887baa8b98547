"""Slots for closed-loop modes, and the eigenvectors that fill them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from symctrl.derivation.working import Node, formula, items, say
from symctrl.exact.field import Scalar, is_zero
from symctrl.exact.linear import Matrix, hstack, zeros
from symctrl.exact.systems.orbits import Orbit, joined, orbits_of, tidy_vector
from symctrl.exact.systems.output_nulling import Pencil
from symctrl.exact.systems.rado import Source, choose
from symctrl.tasks.geometric.steps.symbols import pencil_of, readable, stacked


class Slot(NamedTuple):
    """Room for a real mode, or for conjugate ones. Owner 0 hides it; with no orbit its value is still free."""

    owner: int
    orbit: Orbit | None = None

    @property
    def size(self) -> int:
        return self.orbit.size if self.orbit else 1


#: How often each slot occurs.
Pattern: TypeAlias = Mapping[Slot, int]


def orbits_in(pencil: Pencil, values: Iterable[Scalar]) -> list[Orbit]:
    """Given values, each zero among them as the pencil itself writes it."""
    return [
        next((zero for zero in pencil.zeros if own.values[0] in zero.values), own)
        if is_zero(pencil.zero_polynomial(own.values[0]))
        else own
        for own in orbits_of(values)
    ]


def merged(slots: Pattern) -> Pattern:
    """Roots of one irreducible polynomial that have the same owners share their slots, which keeps the gain simple."""
    uses: dict[Orbit, Counter[int]] = {}
    for (owner, orbit), times in slots.items():
        if orbit:
            uses.setdefault(orbit, Counter())[owner] = times
    union = joined({orbit: frozenset(use.items()) for orbit, use in uses.items()})
    ordered = sorted(slots, key=lambda slot: (not slot.owner, slot.owner))
    return {Slot(slot.owner, slot.orbit and union[slot.orbit]): slots[slot] for slot in ordered if slots[slot]}


@dataclass(frozen=True)
class Filled:
    """A slot with the vector [v; w] that was chosen from its source."""

    owner: int
    source: Source
    vector: Matrix

    @property
    def orbit(self) -> Orbit:
        return self.source.orbit

    @property
    def columns(self) -> Matrix:
        return self.orbit.real_columns(self.vector)


def fill(owners: Sequence[int], sources: Sequence[Source]) -> list[Filled]:
    return [Filled(*parts) for parts in zip(owners, sources, map(tidy_vector, choose(sources)), strict=True)]


def show_choices(pencil: Pencil, chosen: Sequence[Filled]) -> tuple[Matrix, Matrix]:
    """The real V and W. It goes on with the last step, and shows each kernel and the vector taken from it."""
    n, lines, first = pencil.model.order, list[Node](), 1
    for slot in chosen:
        if slot.orbit.kind != "block":
            lines.append(_choice(slot, first, n))
        first += slot.orbit.size
    if lines:
        say("", items(lines))
    if any(slot.orbit.kind == "pair" for slot in chosen):
        say("A complex value and its conjugate give two columns: the real and the imaginary part of its vector.")
    for slot in chosen:
        if slot.orbit.kind == "block":
            outputs = "C_i V_f + D_i W_f = 0$ for $i != {owner}" if slot.owner else "C V_f + D W_f = 0"
            text = "The roots of $f = {f}$ are not needed one by one. With its companion matrix $F_f$, take"
            text += f" columns that solve $A V_f + B W_f = V_f F_f$ and ${outputs}$:"
            f = readable(slot.orbit.polynomial)
            say(text, "[V_f; W_f] = {both}", f=f, owner=slot.owner, both=stacked(slot.columns, n))
    both = hstack(zeros(pencil.width, 0), *(slot.columns for slot in chosen))
    return both[:n, :], both[n:, :]


def _choice(slot: Filled, j: int, n: int) -> Node:
    basis = slot.source.basis
    line = "[v_{j}; w_{j}] = {vector} in ker({P}({x}))" + ("" if basis.width == 1 else " = im({basis})")
    vectors = {"vector": stacked(slot.vector, n), "basis": stacked(basis, n)}
    return formula(line, P=pencil_of(slot.owner), x=slot.orbit.point, j=j, **vectors)
