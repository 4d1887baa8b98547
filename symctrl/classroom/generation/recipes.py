"""Exercises from a task's recipe: which sizes and features can be had, and what counts as friendly."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from operator import itemgetter

from symctrl import tasks
from symctrl.classroom.sheets import Entry
from symctrl.derivation.dice import Dice
from symctrl.derivation.recipe import FEATURES, HIDDEN, Recipe, Request, Unfriendly
from symctrl.derivation.result import Derivation
from symctrl.errors import InputError, Unsupported
from symctrl.exact.cases import Condition
from symctrl.notation.read.options import nearest
from symctrl.notation.write.plain import text
from symctrl.notation.write.typed import typed
from symctrl.render.json_output import value_of
from symctrl.tasks.common.choices import not_none

MOST_THROWS = 1000
MOST_CASES = 5


def recipes() -> dict[str, Recipe]:
    """By task. This imports every task, so it is for help and hints."""
    return {name: recipe for name in tasks.index() if (recipe := tasks.load(name).recipe)}


def offered(recipe: Recipe) -> list[str]:
    return [feature for feature in FEATURES if feature in recipe.features]


def request_for(task: str, recipe: Recipe, size: int | None, features: Iterable[str]) -> Request:
    """What will be built. Anything that cannot be is refused here, with the reason."""
    asked = frozenset(features)
    _check_features(task, recipe, asked)
    least, most, reason = _bounds(recipe, Request(0, asked))
    wanted = f"{task} with {' and '.join(x for x in FEATURES if x in asked)}" if asked else task
    if least > most:
        raise InputError(f"{wanted} needs size {least}{reason}, but its numbers stay friendly only up to size {most}")
    if size is not None and size < least:
        raise InputError(f"{wanted} needs size {least} or more{reason}")
    if size is not None and size > most:
        raise InputError(f"{wanted} keeps its numbers friendly only up to size {most}; a template may be of any size")
    request = Request(size or min(max(least, recipe.sizes[1]), most), asked)
    rivals = ("distinct", "repeated") if "defective" in recipe.usual else recipe.usual
    for feature in recipe.usual if asked.isdisjoint((*rivals, "parameter")) else ():
        fuller = replace(request, features=request.features | {feature})
        request = fuller if _bounds(recipe, fuller)[0] <= request.size else request
    return request


def _check_features(task: str, recipe: Recipe, asked: frozenset[str]) -> None:
    for feature in sorted(asked):
        if feature not in FEATURES:
            hint = nearest(feature, FEATURES) or f"; {task} has {', '.join(offered(recipe))}"
            raise InputError(f"there is no feature {feature}{hint}")
        if feature == "discrete" and tasks.load(task).discrete:
            continue
        if feature not in offered(recipe):
            raise InputError(f"{task} has no feature {feature}; it has {', '.join(offered(recipe))}")
    if "distinct" in asked and (double := asked & {"repeated", "defective"}):
        raise InputError(f"eigenvalues cannot be both distinct and {min(double)}, which needs one to occur twice")
    if recipe.decides_stability and {"unstable", "parameter"} <= asked and asked.isdisjoint(HIDDEN):
        raise InputError(f"in {task} the value of beta decides the verdict, so it cannot also be fixed as unstable")


def _bounds(recipe: Recipe, request: Request) -> tuple[int, int, str]:
    """The least order and the greatest, and why the least is what it is."""
    least, _, most = recipe.sizes
    room, filling = max(_room_needed(request, recipe.plant), recipe.room(request), key=itemgetter(0))
    if "parameter" in request:
        most = min(most, recipe.most_with_parameter["discrete" in request])
    return max(least, room), most, f", to hold {filling}" if room > least else ""


@dataclass(frozen=True)
class Fresh:
    """The deck of one task's exercises. Its cards are seeds, so two of them may hold the same exercise."""

    task: str
    request: Request
    id: str = "1"

    @property
    def recipe(self) -> Recipe:
        return not_none(tasks.load(self.task).recipe)

    @property
    def size(self) -> int:
        return 2**64

    @property
    def label(self) -> str:
        return f"{self.task} {self.id}"

    def admits(self, card: int) -> bool:
        return True

    def draw(self, card: int) -> tuple[Entry, ...]:
        dice = Dice(self.task, card)
        for _ in range(MOST_THROWS):
            with suppress(Unfriendly):
                values = self.recipe.build(dice, self.request)
                keys = {key: x if isinstance(x, str | int) else typed(x) for key, x in values.items()}
                if "discrete" in self.request and "discrete" in tasks.load(self.task).parameters:
                    keys["discrete"] = True
                return (Entry(self.id, task=self.task, values=keys),)
        raise Unsupported(f"no exercise of {self.task} with small numbers was found")

    def describe(self, card: int) -> str:
        return f"an exercise of {self.task}"

    def kind(self, derivations: Sequence[Derivation]) -> Hashable:
        """Whether the solution is friendly."""
        (derivation,) = derivations
        if "parameter" in self.request and self.recipe.splits and not _splits_simply(derivation):
            return False
        answers = str([value_of(dict(case.answer)) for case in derivation.cases])
        most, finest = (999, 16) if self.request.size <= 3 else (9999, 64)
        return (
            all(int(number) <= most for number in re.findall(r"\d+", answers))
            and all(int(number) <= finest for number in re.findall(r"/\(?(\d+)", answers))
            and all(case.solvable is not None and not case.numeric for case in derivation.cases)
            and bool(derivation.cases[0].solvable)
            and not derivation.problem.data.warnings
        )


def _splits_simply(derivation: Derivation) -> bool:
    """Whether the answer changes with beta, at a few values that are small and whole."""
    cases = derivation.cases
    conditions = [x for x in cases[0].answer.values() if isinstance(x, Condition)] or [case.when for case in cases]
    written = " ".join(map(text, conditions))
    simple = not re.search(r"sqrt|Root|/|\d{3}", written)
    return "beta" in written and simple and len(cases) <= MOST_CASES


def _room_needed(request: Request, plant: bool) -> tuple[int, str]:
    """The least order that holds the features, and what fills it.

    A `plant` has its beta in B or C. Elsewhere beta is an eigenvalue, which needs a real one to meet.
    """
    pair, parameter = "complex" in request, "parameter" in request
    parts = [(2, "a complex pair")] if pair else []
    reals = (2, "a double eigenvalue") if request.double else (0, "")
    if plant or request.hidden:
        seen = int(not pair) + int(parameter and (pair or request.hidden > 0))
        hidden = ("a real mode", "a hidden real mode", "two hidden real modes")[request.hidden]
        shown = f" and {('one that is', 'two that are')[seen - 1]} not hidden" if request.hidden and seen else ""
        parts.append(max(reals, (request.hidden + seen, hidden + shown)))
    elif parameter:
        parts += [max(reals, (1, "a real eigenvalue")), (1, "beta")]
    else:
        parts.append(reals)
    return sum(size for size, _ in parts), " beside ".join(words for size, words in parts if size)
