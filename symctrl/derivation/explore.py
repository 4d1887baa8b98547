"""Running straight-line code on every side of the questions that it asks."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

from symctrl.derivation.steps import Record, Step, recording
from symctrl.errors import InputError, InternalError, SymctrlError, Unsupported
from symctrl.exact.cases import Region
from symctrl.exact.field import Inquiry, asking
from symctrl.exact.linear import NoExplicitRoots
from symctrl.notation.read.data import DividesByZero
from symctrl.notation.write.plain import text

T = TypeVar("T")
#: The budget is a count and not a time, so that a solution comes out the same on every machine.
MOST_RUNS = 40


@dataclass(frozen=True)
class Run(Generic[T]):
    """What the code gave throughout one region: a result, or else a refusal."""

    region: Region
    result: T | None = None
    refusal: SymctrlError | None = None
    record: Record | None = None
    #: The steps and the region just before the first question that split the case; None if none did.
    before_split: tuple[tuple[Step, ...], Region] | None = None


def explore(work: Callable[[], T], regions: Iterable[Region]) -> Iterator[Run[T]]:
    """Runs in disjoint regions, wide ones first, that cover the given ones wherever the data are defined."""
    waiting, count = list(regions), 0
    while waiting:
        region = min(waiting, key=lambda side: side.equations)
        waiting.remove(region)
        count += 1
        if region.unsolved:
            yield Run(region, refusal=Unsupported("its condition cannot be solved for a parameter"))
        elif count > MOST_RUNS:
            yield Run(region, refusal=Unsupported("the problem has too many special cases"))
        else:
            run = _run(work, region, waiting)
            if count == 1 or not isinstance(run.refusal, DividesByZero):
                yield run


def _run(work: Callable[[], T], region: Region, sides: list[Region]) -> Run[T]:
    snapshots: list[tuple[tuple[Step, ...], Region]] = []
    result, refusal = None, None
    with recording() as record, asking(Inquiry(region)) as inquiry:
        inquiry.on_split = lambda: snapshots.append((tuple(record.steps), inquiry.region))
        try:
            result = work()
        except NoExplicitRoots as error:
            refusal = Unsupported(f"the roots of the irreducible factor {text(error.factor)} have no exact form")
        except (InputError, Unsupported) as error:
            refusal = error  # type: ignore[assignment]
        except (InternalError, ZeroDivisionError):
            # Modulo a curve, one sign can be asked for in two forms, which leads into sides that hold no point.
            if not inquiry.region.curve:
                raise
            refusal = Unsupported("no answer could be verified on its curve, which may hold no such point")
    sides += inquiry.sides
    return Run(inquiry.region, result, refusal, record, snapshots[0] if snapshots else None)
