"""Whether a closed loop solves a decoupling problem, judged by observability and not by how its gain was found."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, product

from symctrl.exact import Matrix, Poly, Scalar, all_zero, factor, is_zero
from symctrl.exact.orbits import has_roots, orbits_of, polynomial_of
from symctrl.exact.rado import Member
from symctrl.exact.values import same_multiset
from symctrl.tasks.geometric.loop import Loop
from symctrl.tasks.geometric.patterns import Search
from symctrl.tasks.geometric.solvability import theorem_members


def departure(loop: Loop, search: Search) -> str:
    """How the loop departs from what was asked, in words for a student; empty if it does not."""
    request = search.request
    if not loop.is_decoupled:
        return "with your $K$ some mode shows in more than one output"
    for i, (shown, count, own) in enumerate(zip(loop.shown, request.counts, request.modes, strict=True), 1):
        if shown.degree > count or (shown.degree < count and request.digit < 3):
            return f"with your $K$ output {i} shows too {'many' if shown.degree > count else 'few'} modes"
        if request.letter != "C" and not _divides(shown, polynomial_of(Counter(orbits_of(own)))):
            return f"with your $K$ output {i} shows a mode that is not on its list"
        if request.variant == "1C" and is_zero(shown.resultant(search.plant.zero_polynomial)):
            return f"with your $K$ output {i} shows a zero"
    every = [x for own in (request.hidden, *request.modes) for x in own]
    if request.letter == "A" and not has_roots(loop.M.charpoly(), every):
        return "with your $K$ the closed loop does not have the eigenvalues asked for"
    if request.wants_fewest and sum(loop.counts) > search.fewest_shown:
        best = search.first() or {}
        if sum(loop.counts) > sum(slot.size * times for slot, times in best.items() if slot.owner):
            return "with your $K$ more modes show than need to"
    return ""


def _divides(p: Poly, q: Poly) -> bool:
    return all_zero((q % p).coefficients)


def is_diagonalizable(M: Matrix) -> bool:
    """With parameters, each place where two eigenvalues meet is a case of its own."""
    chi = M.charpoly()
    if not chi.is_constant:
        factors = [f for f, _ in factor(chi)]
        for f, g in [*combinations(factors, 2), *((f, f.derivative()) for f in factors)]:
            is_zero(f.resultant(g))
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
