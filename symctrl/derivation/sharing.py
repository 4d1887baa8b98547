"""Which steps come before the split into cases, and so are shown once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from symctrl.derivation.steps import Step
from symctrl.exact.cases import Region
from symctrl.exact.walk import nonrational_scalars
from symctrl.notation.tree import Node, Template, Value, walk
from symctrl.notation.write.template import Sentence


def common_start(first: Sequence[Step], *others: Sequence[Step]) -> int:
    """How many steps have the same titles in all."""
    titles = zip(*([step.title for step in steps] for steps in (first, *others)), strict=False)
    return next((i for i, row in enumerate([*titles, ()]) if len(set(row)) != 1), 0)


def shared_steps(before: Sequence[Step], region: Region, runs: Sequence[Sequence[Step]]) -> tuple[Step, ...]:
    """The steps before the first question, as far as every run has them and none divides by what may vanish."""
    shared: list[Step] = []
    for step in before[: common_start(before, *runs)]:
        denominators = {x.denominator for x in nonrational_scalars(list(_values(step))) if x.bottom is not None}
        if not all(map(region.plainly_nonzero, denominators)):
            break
        shared.append(step)
    return tuple(shared)


def own_steps(steps: Sequence[Step], shared: Sequence[Step]) -> tuple[Step, ...]:
    """What a run adds to the shared steps, the last of which it may have carried on."""
    if not shared:
        return tuple(steps)
    last, seen = steps[len(shared) - 1], [_wording(part) for part in shared[-1].body]
    cut = 0
    for i, part in enumerate(last.body):
        if _wording(part) in seen:
            seen, cut = seen[seen.index(_wording(part)) + 1 :], i + 1
    carried = [replace(last, title="", body=last.body[cut:])] if last.body[cut:] else []
    return (*carried, *steps[len(shared) :])


def _wording(part: object) -> object:
    return part.text if isinstance(part, Sentence | Template) else part.title if isinstance(part, Step) else type(part)


def _values(part: Any) -> Iterator[Any]:
    match part:
        case Step(body=inner) | list(inner) | tuple(inner):
            for x in inner:
                yield from _values(x)
        case Sentence(values=values) | Template(values=values):
            yield from _values(list(values.values()))
        case Value(value):
            yield value
        case Node():
            yield from _values([x for x in walk(part) if isinstance(x, Value | Template)])
        case _:
            yield part
