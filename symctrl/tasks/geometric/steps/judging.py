"""Whether a closed loop solves a decoupling problem, judged by observability and not by how its gain was found."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, islice, product

from symctrl.exact.field import Scalar, all_zero, factor, is_zero
from symctrl.exact.linear import Matrix, split_on_common_root
from symctrl.exact.systems import OutputModes
from symctrl.exact.systems.orbits import has_roots, orbits_of, polynomial_of
from symctrl.exact.systems.rado import Member, matching
from symctrl.exact.walk import same_multiset
from symctrl.tasks.common import divides
from symctrl.tasks.geometric.steps.patterns import Search
from symctrl.tasks.geometric.steps.slots import Pattern, Slot, merged
from symctrl.tasks.geometric.steps.solvability import theorem_members

MOST_COUNTED = 500


def departure(loop: OutputModes, search: Search) -> str:
    """How the loop departs from what was asked, in words for a student; empty if it does not."""
    request = search.request
    if not loop.is_decoupled:
        return "with your $K$ some mode shows in more than one output"
    for i, (shown, count, own) in enumerate(zip(loop.shown, request.counts, request.modes, strict=True), 1):
        if shown.degree > count or (shown.degree < count and request.digit < 3):
            return f"with your $K$ output {i} shows too {'many' if shown.degree > count else 'few'} modes"
        if request.letter != "C" and not divides(shown, polynomial_of(Counter(orbits_of(own)))):
            return f"with your $K$ output {i} shows a mode that is not on its list"
        if request.variant == "1C" and is_zero(shown.resultant(search.pencil.zero_polynomial)):
            return f"with your $K$ output {i} shows a zero"
    every = [x for own in (request.hidden, *request.modes) for x in own]
    if request.letter == "A" and not has_roots(loop.A.charpoly(), every):
        return "with your $K$ the closed loop does not have the eigenvalues asked for"
    if request.wants_fewest and sum(loop.counts) > search.fewest_shown:
        best = search.first() or {}
        if sum(loop.counts) > sum(slot.size * times for slot, times in best.items() if slot.owner):
            return "with your $K$ more modes show than need to"
    return ""


def is_diagonalizable(M: Matrix) -> bool:
    """With parameters, each place where two eigenvalues meet is a case of its own."""
    chi = M.charpoly()
    if not chi.is_constant:
        factors = [f for f, _ in factor(chi)]
        split_on_common_root([*combinations(factors, 2), *((f, f.derivative()) for f in factors)])
    simple = chi.square_free()
    return simple.degree == chi.degree or all_zero(simple(M).entries)


def readings(search: Search, owners: Sequence[int], values: Sequence[Scalar]) -> Iterator[list[Member]]:
    """The subsets of the theorem's members that have these owners and these given values."""
    options = []
    for owner, wanted in Counter(owners).items():
        own = [
            ([*slot.orbit.values] * (member.weight // slot.size) if slot.orbit else [], member)
            for slot, _, member in theorem_members(search)
            if slot.owner == owner and (slot.orbit is None or slot.orbit.values[0] in values)
        ]
        picks = (pick for size in range(1, wanted + 1) for pick in combinations(own, size))
        options.append([pick for pick in picks if sum(len(held) or 1 for held, _ in pick) == wanted])
    for picks_of_all in product(*options) if options else ():
        chosen = [pair for pick in picks_of_all for pair in pick]
        if same_multiset([x for held, _ in chosen for x in held], list(values)):
            yield [member for _, member in chosen]


def every_pattern(search: Search) -> list[Pattern] | None:
    """By counting through all multiplicities, without the search's short cuts. None if that is too much work."""
    request, n, p = search.request, search.order, search.pencil.model.outputs
    if any(zero.is_partial and zero.family and zero.family.degree > 4 for zero in search.zeros):
        return None
    ranges = {Slot(0, zero): range(times + 1) for zero, times in search.zeros.items()}
    ranges |= dict.fromkeys(search.given, range(2) if request.wants_fewest else range(1, 2))
    for i, count in enumerate(request.counts if request.letter == "C" else (), 1):
        ranges[Slot(i)] = range(count if request.digit == 1 else 0, min(count, n) + 1)
        ranges |= {Slot(i, zero): range(2) for zero in search.zeros if request.digit == 2 and count}
    counted = list(islice(product(*ranges.values()), MOST_COUNTED + 1))
    patterns = []
    for times in counted:
        slots = dict(zip(ranges, times, strict=True))
        sizes = [sum(slot.size * k for slot, k in slots.items() if slot.owner == i) for i in range(p + 1)]
        if sum(sizes) <= n and (request.wants_fewest or sizes[1:] == request.counts):
            patterns.append(merged({**slots, Slot(0): n - sum(sizes)}))
    return patterns if len(counted) <= MOST_COUNTED else None


def can_be_filled(search: Search, pattern: Pattern) -> bool:
    return sum(matching(search.members(pattern)).counts) == search.order
