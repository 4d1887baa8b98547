"""The search for a way to deal the n modes out among the outputs and the hidden slots."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import gcd
from typing import TypeAlias

from symctrl.derivation import Unsupported
from symctrl.exact.linear import Matrix, hstack, zeros
from symctrl.exact.systems.orbits import Orbit, gathered
from symctrl.exact.systems.output_nulling import Pencil
from symctrl.exact.systems.rado import Member, obstruction
from symctrl.tasks.geometric.steps.goodness import Good
from symctrl.tasks.geometric.steps.request import Request
from symctrl.tasks.geometric.steps.slots import Pattern, Slot, merged, orbits_in

MOST_TESTS = 3000

#: So many more modes are needed, each from one of these slots.
Need: TypeAlias = tuple[Sequence[Slot], int]
#: Whether some slots may still become part of a pattern that passes, if further needs are to be met.
Outlook: TypeAlias = Callable[[Pattern, Sequence[Need]], bool]


@dataclass
class Search:
    """A request on one plant, with the spaces that have been found for it."""

    pencil: Pencil
    good: Good
    request: Request
    _tests: int = 0
    _spaces: dict[Slot, Matrix] = field(default_factory=dict)

    @property
    def order(self) -> int:
        return self.pencil.model.order

    @cached_property
    def zeros(self) -> dict[Orbit, int]:
        """The good ones."""
        return self.good.among(self.pencil.zeros)

    @cached_property
    def given(self) -> Pattern:
        lists = enumerate([self.request.hidden, *self.request.modes])
        return Counter(Slot(owner, orbit) for owner, own in lists for orbit in orbits_in(self.pencil, own))

    @property
    def fewest_shown(self) -> int:
        """What V*_g has no room for."""
        return self.order - self.pencil.r_star.dimension - sum(zero.size * n for zero, n in self.zeros.items())

    def is_zero(self, orbit: Orbit) -> bool:
        return any(zero.key & orbit.key for zero in self.zeros)

    def is_blocked(self, slot: Slot) -> bool:
        """Whether the slot wants a zero to show in an output where it cannot."""
        owner, orbit = slot
        return bool(owner and orbit and self.is_zero(orbit) and not self.pencil.can_show(owner, orbit.point))

    def space(self, slot: Slot) -> Matrix:
        """Real columns that span the eigenvectors for a slot."""
        if slot not in self._spaces:
            rest = self.pencil.without(slot.owner)
            if self.request.variant != "3A" and self.is_blocked(slot):
                self._spaces[slot] = zeros(self.order, 0)
            else:
                self._spaces[slot] = rest.directions(slot.orbit) if slot.orbit else rest.r_star.basis
        return self._spaces[slot]

    def members(self, pattern: Pattern) -> list[Member]:
        return [Member(self.space(slot), times * slot.size) for slot, times in pattern.items()]

    def first(self) -> Pattern | None:
        """The first pattern that passes Rado's test."""
        return next((x for x in self.patterns(self._may_pass) if self._passes(self.members(x))), None)

    def _passes(self, members: Sequence[Member]) -> bool:
        self._tests += 1
        if self._tests > MOST_TESTS:
            raise Unsupported("there are too many ways to deal out these modes; give modes and hidden to pick one")
        return obstruction(members) is None

    def _may_pass(self, taken: Pattern, needs: Sequence[Need]) -> bool:
        """Rado's test with the spaces of each need pooled, which every completion that passes must pass too."""
        every = [*(([slot], times * slot.size) for slot, times in taken.items()), *needs]
        empty = zeros(self.order, 0)
        return self._passes([Member(hstack(empty, *map(self._wide_space, slots)), n) for slots, n in every])

    def _wide_space(self, slot: Slot) -> Matrix:
        """With all zeros of the slot's irreducible polynomial, so that it needs no number field."""
        owner, orbit = slot
        if orbit and orbit.is_partial and self.is_zero(orbit):
            values = tuple(x for zero in self.pencil.zeros if zero.family == orbit.family for x in zero.values)
            return self.space(Slot(owner, Orbit(values, orbit.family)))
        return self.space(slot)

    def with_values(self, pattern: Pattern) -> Pattern:
        """Each free slot in turn gets the first new value of the pool with which the test still passes."""
        slots = [slot for slot, times in pattern.items() for _ in range(times)]
        for j, (owner, orbit) in enumerate(slots):
            if orbit is None:
                taken = [x for slot in slots if slot.orbit for x in slot.orbit.values]
                for x in self.good.pool(self.pencil.zero_polynomial, taken):
                    slots[j] = Slot(owner, Orbit((x,)))
                    if obstruction(self.members(Counter(slots))) is None:
                        break
        return Counter(slots)

    def patterns(self, outlook: Outlook = lambda taken, needs: True) -> Iterator[Pattern]:
        """For letters B and C: those with an outlook, by fewest visible slots and then fewest visible zeros."""
        n, request = self.order, self.request
        wanted = sum(request.counts)
        for shown in range(self.fewest_shown, min(n, wanted) + 1) if request.wants_fewest else [wanted]:
            hiding = [Slot(0), *(Slot(0, zero) for zero in self.zeros)], n - shown
            for visible in self._visible(shown, _beside(outlook, {}, hiding)):
                for hidden in self._hidden(n - shown, _beside(outlook, visible)):
                    yield merged({**visible, **hidden})

    def _visible(self, total: int, outlook: Outlook) -> Iterator[Pattern]:
        request = self.request
        if request.variant in ("1B", "2B"):
            yield self.given
            return
        if request.letter == "B":
            zeros = [slot for slot in self.given if slot.orbit and self.is_zero(slot.orbit)]
            others = [slot for slot in self.given if slot not in zeros]
        else:
            others = [Slot(i) for i, count in enumerate(request.counts, 1) if count]
            slots = (Slot(i, zero) for i, _ in others for zero in self.zeros if request.digit == 2)
            zeros = [slot for slot in slots if not self.is_blocked(slot)]
        stock = [(slot, 1 if slot.orbit else request.counts[slot.owner - 1]) for slot in others]
        for count in range(min(total, sum(slot.size for slot in zeros)) + 1):
            for some in _selections(stock, total - count, _beside(outlook, {}, (zeros, count))):
                needs: list[Need] = [(zeros, count)]
                if request.variant == "2C":
                    needs = [([x for x in zeros if x.owner == slot.owner], n - some.get(slot, 0)) for slot, n in stock]
                yield from ({**shown, **some} for shown in _meeting(needs, _beside(outlook, some)))

    def _hidden(self, total: int, outlook: Outlook) -> Iterator[Pattern]:
        """The most zeros first, but last those that part an irreducible polynomial and so make the gain irrational.

        R* has room for as many free slots as its dimension; one more is tried, for the record of why that fails.
        """
        whole = [(Slot(0, orbit), n) for orbit, n in gathered(self.zeros).items() if not orbit.is_partial]
        each = [(Slot(0, zero), n) for zero, n in self.zeros.items()]
        for parting in (False, True) if any(zero.is_partial for zero in self.zeros) else (False,):
            for free in range(min(total, self.pencil.r_star.dimension + 1) + 1):
                for some in _selections(each if parting else whole, total - free, _beside(outlook, {Slot(0): free})):
                    times = {slot.orbit: n for slot, n in some.items() if slot.orbit}
                    if not parting or any(orbit.is_partial for orbit in gathered(times)):
                        yield {**_apart(times, self.zeros), Slot(0): free}


def _beside(outlook: Outlook, settled: Pattern, *later: Need) -> Outlook:
    return lambda taken, needs: outlook({**settled, **taken}, [*needs, *later])


def _meeting(needs: Sequence[Need], outlook: Outlook) -> Iterator[Pattern]:
    """The ways to meet each need with distinct slots."""
    if not needs:
        yield {}
        return
    (slots, total), *later = needs
    for some in _selections([(slot, 1) for slot in slots], total, _beside(outlook, {}, *later)):
        yield from ({**some, **others} for others in _meeting(later, _beside(outlook, some)))


def _apart(times: Mapping[Orbit, int], zeros: Mapping[Orbit, int]) -> Pattern:
    """Hidden slots for the single zeros and pairs that make up some orbits."""
    return {Slot(0, zero): n for orbit, n in times.items() for zero in zeros if zero.key <= orbit.key}


def _selections(stock: Sequence[tuple[Slot, int]], total: int, outlook: Outlook) -> Iterator[Pattern]:
    """The ways to take `total` modes, each slot at most so often; those with the most of the first slots first."""
    slots = [slot for slot, _ in stock]
    if not total:
        yield {}
    elif (
        total <= sum(slot.size * most for slot, most in stock)
        and total % gcd(*(slot.size for slot in slots)) == 0
        and outlook({}, [(slots, total)])
    ):
        (slot, most), *rest = stock
        for times in reversed(range(min(most, total // slot.size) + 1)):
            taken = {slot: times} if times else {}
            for others in _selections(rest, total - times * slot.size, _beside(outlook, taken)):
                yield {**taken, **others}
