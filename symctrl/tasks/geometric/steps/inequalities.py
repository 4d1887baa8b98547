"""Rado's test as a table of inequalities, and the certificate of its failure."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from symctrl.derivation.working import Node, Text, say, table, total
from symctrl.exact.field import split_on_zero
from symctrl.exact.linear import hstack, rank
from symctrl.exact.systems.rado import Member, matching

MOST_ROWS = 16
MOST_TERMS = 4


@dataclass(frozen=True)
class Certificate:
    """Members whose spaces add up to less than is required of them."""

    subset: list[int]
    dimension: int
    required: int


def show_test(
    members: Sequence[Member], names: Sequence[Node], spare: int = 0, anchored: bool = False
) -> Certificate | None:
    """The certificate if the test fails. It goes on with the last step.

    Each subset may be `spare` short; if `anchored`, only those with member 0 count.
    """
    failure = _certificate(members, spare, anchored)
    first = (0,) if anchored else ()
    others = [j for j, member in enumerate(members) if member.weight and j not in first]
    every = 2 ** len(others) <= MOST_ROWS + (not anchored)
    sizes = range(len(others) + 1) if every else (0, 1, 2, len(others)) if len(others) <= 10 else (0, 1, len(others))
    subsets = [first + rest for size in sizes for rest in combinations(others, size) if first + rest]
    rows = []
    for subset in subsets:
        required = sum(members[j].weight for j in subset) - spare
        if required > 0 or anchored:
            rows.append((subset, rank(hstack(*(members[j].columns for j in subset))), required))
    if not every:
        rows = [row for row in rows if row[1] <= row[2]]
        rows = rows if len(rows) <= MOST_ROWS else [row for row in rows if len(row[0]) != len(first) + 2][-MOST_ROWS:]
        if failure and all(list(row[0]) != failure.subset for row in rows):
            rows.append((tuple(failure.subset), failure.dimension, failure.required))
        text = "Of the {count} subsets, these are among the ones with nothing to spare:"
        say(text if rows else "There are {count} subsets.", count=2 ** len(others) - (not anchored))
    if rows:
        cells = (
            [_named(subset, names, len(subsets[-1])), size, required, Text("holds" if size >= required else "fails")]
            for subset, size, required in rows
        )
        say("", table(cells, [Text("spaces"), Text("dimension"), Text("required"), Text("inequality")], labelled=True))
    if failure:
        say(
            "The test fails. The greatest shortfall is {short}, and the smallest subset with it gives",
            "dim({spaces}) = {dimension} < {required}",
            short=failure.required - failure.dimension,
            spaces=total(names[j] for j in failure.subset),
            dimension=failure.dimension,
            required=failure.required,
        )
    return failure


def _certificate(members: Sequence[Member], spare: int, anchored: bool) -> Certificate | None:
    """A member that wants more than its whole space lies in every subset with the greatest shortfall."""
    first = [Member(members[0].columns, members[0].columns.height + 1)] if anchored else members[:1]
    found = matching([*first, *members[1:]])
    required = sum(members[j].weight for j in found.subset) - spare
    if found.dimension >= required:
        return None
    for pivot in found.pivots:
        split_on_zero(pivot)
    return Certificate(found.subset, found.dimension, required)


def _named(subset: Sequence[int], names: Sequence[Node], count: int) -> Node:
    if len(subset) <= MOST_TERMS:
        return total(names[j] for j in subset)
    return Text(f"all {count}" if len(subset) == count else f"the {len(subset)} named below")
