"""A task's claims, put to a student's values. They were written for our answers, so some cannot be tested."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from symctrl.classroom.failures import forgiving
from symctrl.classroom.marking.comparing import is_same_size, is_same_sort
from symctrl.derivation.results import Given
from symctrl.derivation.task import Answer, Task, Verifier
from symctrl.notation.write.template import Sentence


@dataclass(frozen=True)
class Tested:
    keys: tuple[str, ...]
    #: None if the claim could not be tested.
    holds: bool | None
    otherwise: Sentence | None = None


def tested(
    task: Task[...],
    given: Given,
    ours: Answer,
    values: Mapping[str, Any],
    about: Collection[str],
    solvable: bool = True,
) -> Iterator[Tested]:
    """Each claim that the values are enough for, and that names one of the keys `about`."""
    for verifier in task.verifiers:
        own = {key: values[key] for key in (*verifier.needs, *verifier.optional) if key in values}
        if verifier.solvable != solvable or not own.keys() >= set(verifier.needs) or own.keys().isdisjoint(about):
            continue
        found: Tested | None = Tested(tuple(own), None)
        if all(is_same_sort(ours[key], x) for key, x in own.items() if key in ours):
            with forgiving(unchecked=not all(is_same_size(ours.get(key), x) for key, x in own.items())):
                found = _put(verifier, given, own)
        if found is not None:
            yield found


def _put(verifier: Verifier, given: Given, values: Mapping[str, Any]) -> Tested | None:
    try:
        check = verifier.function(given, **values)
    except ZeroDivisionError:
        return Tested(tuple(values), False)
    return None if check is None else Tested(tuple(values), check.holds, check.otherwise)


def outcome(claims: Collection[Tested]) -> bool | None:
    """Whether they vouch for a value. None if there are none, or if one could not be tested and none fails."""
    found = {claim.holds for claim in claims}
    return False if False in found else True if found == {True} else None


def consequences(claims: Collection[Tested]) -> list[Sentence]:
    """What the first failure means. The later ones mostly follow from it."""
    return [claim.otherwise for claim in claims if claim.holds is False and claim.otherwise][:1]
