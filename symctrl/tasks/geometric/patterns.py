"""The search for a way to deal the n modes out among the outputs and the hidden slots."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from symctrl.errors import Unsupported
from symctrl.exact import Matrix, zeros
from symctrl.exact.nulling import Plant
from symctrl.exact.orbits import Orbit, gathered
from symctrl.exact.rado import Member, obstruction
from symctrl.tasks.geometric.goodness import Good
from symctrl.tasks.geometric.request import Request
from symctrl.tasks.geometric.slots import Pattern, Slot, merged, orbits_in

MOST_PATTERNS = 20_000
MOST_TESTS = 1_000


@dataclass(frozen=True)
class Failure:
    pattern: Pattern
    subset: list[Slot]

    @property
    def required(self) -> int:
        return sum(self.pattern[slot] * slot.size for slot in self.subset)


@dataclass
class Search:
    """`failures` lists the patterns that `first` has tried in vain."""

    plant: Plant
    good: Good
    request: Request
    failures: list[Failure] = field(default_factory=list)
    _spaces: dict[Slot, Matrix] = field(default_factory=dict)

    @cached_property
    def zeros(self) -> dict[Orbit, int]:
        """The good ones."""
        return self.good.among(self.plant.zeros)

    @cached_property
    def given(self) -> Pattern:
        lists = enumerate([self.request.hidden, *self.request.modes])
        return Counter(Slot(owner, orbit) for owner, own in lists for orbit in orbits_in(self.plant, own))

    @property
    def fewest_shown(self) -> int:
        """What V*_g has no room for."""
        return self.plant.n - self.plant.r_star.dimension - sum(zero.size * n for zero, n in self.zeros.items())

    def is_zero(self, orbit: Orbit) -> bool:
        return any(zero.key & orbit.key for zero in self.zeros)

    def is_blocked(self, slot: Slot) -> bool:
        """Whether the slot wants a zero to show in an output where it cannot."""
        owner, orbit = slot
        return bool(owner and orbit and self.is_zero(orbit) and not self.plant.can_show(owner, orbit.point))

    def space(self, slot: Slot) -> Matrix:
        """Real columns that span the eigenvectors for a slot."""
        if slot not in self._spaces:
            rest = self.plant.without(slot.owner)
            if self.request.variant != "3A" and self.is_blocked(slot):
                self._spaces[slot] = zeros(rest.n, 0)
            else:
                self._spaces[slot] = rest.directions(slot.orbit) if slot.orbit else rest.r_star.basis
        return self._spaces[slot]

    def members(self, pattern: Pattern) -> list[Member]:
        return [Member(self.space(slot), times * slot.size) for slot, times in pattern.items()]

    def first(self) -> Pattern | None:
        """The first pattern that passes Rado's test. A subset that has failed once is tried on each later one."""
        limits: list[tuple[list[Slot], int]] = []
        for pattern in map(merged, self._patterns()):
            known = (Failure(pattern, [slot for slot in subset if slot in pattern]) for subset, _ in limits)
            failure = next((x for x, (_, most) in zip(known, limits, strict=True) if x.required > most), None)
            if failure is None:
                if (found := obstruction(self.members(pattern))) is None:
                    return pattern
                failure = Failure(pattern, [list(pattern)[j] for j in found.subset])
                limits.append((failure.subset, found.dimension))
            self.failures.append(failure)
            if len(self.failures) > MOST_PATTERNS or len(limits) > MOST_TESTS:
                raise Unsupported("there are too many ways to deal out these modes; give modes and hidden to pick one")
        return None

    def with_values(self, pattern: Pattern) -> Pattern:
        """Each free slot in turn gets the first new value of the pool with which the test still passes."""
        slots = [slot for slot, times in pattern.items() for _ in range(times)]
        for j, (owner, orbit) in enumerate(slots):
            if orbit is None:
                taken = [x for slot in slots if slot.orbit for x in slot.orbit.values]
                for x in self.good.pool(self.plant.zero_polynomial, taken):
                    slots[j] = Slot(owner, Orbit((x,)))
                    if obstruction(self.members(Counter(slots))) is None:
                        break
        return Counter(slots)

    def _patterns(self) -> Iterator[Pattern]:
        n, request = self.plant.n, self.request
        if request.letter == "A":
            yield self.given
            return
        wanted = sum(request.counts)
        for shown in range(self.fewest_shown, min(n, wanted) + 1) if request.wants_fewest else [wanted]:
            for visible in self._visible(shown):
                yield from ({**visible, **hidden} for hidden in self._hidden(n - shown))

    def _visible(self, total: int) -> Iterator[Pattern]:
        """The outputs' slots, those with the fewest zeros first."""
        request = self.request
        if request.letter == "B" and not request.wants_fewest:
            yield self.given
            return
        outputs = range(1, self.plant.p + 1)
        if request.variant == "2C":
            slots = (Slot(i, zero) for i in outputs if request.counts[i - 1] for zero in self.zeros)
            zeros = [slot for slot in slots if not self.is_blocked(slot)]
        else:
            zeros = [slot for slot in self.given if slot.orbit and self.is_zero(slot.orbit)]
        for count in range(total + 1):
            for some in _selections([(slot, 1) for slot in zeros], count):
                room = [request.counts[i - 1] - sum(slot.size for slot in some if slot.owner == i) for i in outputs]
                if request.letter == "B":
                    others = [(slot, 1) for slot in self.given if slot not in zeros]
                else:
                    others = [(Slot(i), room[i - 1]) for i in outputs]
                if min(room) >= 0:
                    yield from ({**some, **rest} for rest in _selections(others, total - count))

    def _hidden(self, total: int) -> Iterator[Pattern]:
        """The most zeros first, but last those that part an irreducible polynomial and so make the gain irrational.

        R* has room for as many free slots as its dimension; one more is tried, for the record of why that fails.
        """
        whole = [(Slot(0, orbit), n) for orbit, n in gathered(self.zeros).items() if not orbit.is_partial]
        each = [(Slot(0, zero), n) for zero, n in self.zeros.items()]
        for parting in (False, True) if any(zero.is_partial for zero in self.zeros) else (False,):
            for free in range(min(total, self.plant.r_star.dimension + 1) + 1):
                for some in _selections(each if parting else whole, total - free):
                    times = {slot.orbit: n for slot, n in some.items() if slot.orbit}
                    if not parting or any(orbit.is_partial for orbit in gathered(times)):
                        yield {**_apart(times, self.zeros), Slot(0): free}


def _apart(times: Mapping[Orbit, int], zeros: Mapping[Orbit, int]) -> Pattern:
    """Hidden slots for the single zeros and pairs that make up some orbits."""
    return {Slot(0, zero): n for orbit, n in times.items() for zero in zeros if zero.key <= orbit.key}


def _selections(stock: Sequence[tuple[Slot, int]], total: int) -> Iterator[Pattern]:
    """All ways to take `total` modes, each slot at most so often; those with the most of the first slots first."""
    if not total:
        yield {}
    elif total <= sum(slot.size * most for slot, most in stock):
        (slot, most), *rest = stock
        for times in reversed(range(min(most, total // slot.size) + 1)):
            for others in _selections(rest, total - times * slot.size):
                yield {slot: times, **others} if times else others
