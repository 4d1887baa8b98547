"""The tasks whose exercises can be built from nothing: their features and sizes, and what counts as friendly.

To cover another task, write a function that throws the dice and gives the problem's keys, and list it in `RECIPES`.
It calls `need` to throw again. Keep its numbers whole by construction: only the finished answer is inspected.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from symctrl import tasks
from symctrl.classroom.generation import matrix_problems, plant_problems, signal_problems
from symctrl.classroom.generation.dice import Dice
from symctrl.classroom.generation.features import FEATURES, HIDDEN, Request, room_needed
from symctrl.classroom.generation.spectra import Unfriendly
from symctrl.classroom.generation.writing import typed
from symctrl.classroom.sheets import Entry
from symctrl.derivation.result import Derivation
from symctrl.errors import InputError, Unsupported
from symctrl.notation.read.options import nearest
from symctrl.notation.write.plain import text
from symctrl.render.json_output import value_of

MOST_THROWS = 1000
MOST_CASES = 5


@dataclass(frozen=True)
class Recipe:
    build: Callable[[Dice, Request], dict[str, Any]]
    features: tuple[str, ...]
    #: The least order, the usual one and the greatest.
    sizes: tuple[int, int, int] = (2, 3, 6)
    #: Whether beta stands beside the eigenvalues, as in B, and is not one of them.
    plant: bool = False
    #: The features without which the task has little to do. They are added where they fit, unless one is asked for.
    usual: tuple[str, ...] = ()
    #: False if one formula holds for every beta, so that its special value shows in the poles and not as a case.
    splits: bool = True


_POLES = ("distinct", "repeated", "complex", "unstable")
_MODES = ("distinct", "repeated", "defective", "complex", "unstable")
_MATRIX = (*_MODES, "parameter")
_PLANT = (*_MODES, "discrete", "parameter")
_DESIGN = (2, 3, 5)

RECIPES = {
    "charpoly": Recipe(matrix_problems.charpoly, _MATRIX),
    "eigen": Recipe(matrix_problems.any_matrix, _MATRIX),
    "resolvent": Recipe(matrix_problems.any_matrix, _MATRIX, splits=False),
    "jordan": Recipe(matrix_problems.jordan, _MATRIX, usual=("defective",)),
    "dunford": Recipe(matrix_problems.any_matrix, _MATRIX, usual=("defective",)),
    "expm": Recipe(matrix_problems.expm, _MATRIX, (2, 2, 6)),
    "matrix-power": Recipe(matrix_problems.matrix_power, _MATRIX, (2, 2, 6)),
    "laplace": Recipe(signal_problems.laplace, _POLES, (1, 3, 6)),
    "z-transform": Recipe(signal_problems.z_transform, _POLES, (1, 3, 6)),
    "partial-fractions": Recipe(signal_problems.rational_function, (*_POLES, "discrete", "parameter")),
    "inverse-laplace": Recipe(signal_problems.rational_function, (*_POLES, "parameter")),
    "inverse-z": Recipe(signal_problems.inverse_z, (*_POLES, "parameter")),
    "transfer-function": Recipe(plant_problems.system, (*_PLANT, *HIDDEN), plant=True, splits=False),
    "response": Recipe(plant_problems.response, _PLANT, (2, 2, 4), plant=True),
    "place": Recipe(plant_problems.place, (*_PLANT, "uncontrollable"), _DESIGN, plant=True),
    "observer": Recipe(plant_problems.observer, (*_PLANT, "unobservable"), _DESIGN, plant=True),
    "output-observer": Recipe(plant_problems.output_observer, ("unstable",), _DESIGN),
    "reduced-observer": Recipe(plant_problems.reduced_observer, (*_PLANT, "unobservable"), (2, 3, 4), plant=True),
    "compensator": Recipe(plant_problems.compensator, _PLANT, (2, 2, 3), plant=True),
    "controllability": Recipe(plant_problems.controllability, (*_PLANT, "uncontrollable"), plant=True),
    "observability": Recipe(plant_problems.observability, (*_PLANT, "unobservable"), plant=True),
    "kalman-decomposition": Recipe(plant_problems.system, (*_PLANT, *HIDDEN), plant=True, usual=HIDDEN),
    "minimal": Recipe(plant_problems.system, (*_PLANT, *HIDDEN), plant=True, usual=HIDDEN),
    "canonical-form": Recipe(plant_problems.system, _PLANT, _DESIGN, plant=True),
    "realize": Recipe(signal_problems.realize, (*_POLES, "discrete", "parameter")),
    "stability": Recipe(matrix_problems.stability, (*_PLANT, *HIDDEN), _DESIGN),
    "routh": Recipe(matrix_problems.routh, ("unstable", "discrete", "parameter"), (2, 4, 6)),
    "lyapunov": Recipe(matrix_problems.lyapunov, (*_MODES, "discrete"), (2, 2, 4)),
    "steer": Recipe(plant_problems.steer, ("uncontrollable", "discrete"), (2, 2, 3), plant=True),
}


def offered(task: str) -> list[str]:
    return [feature for feature in FEATURES if feature in RECIPES[task].features]


def request_for(task: str, size: int | None, features: Iterable[str]) -> Request:
    """What will be built. Anything that cannot be is refused here, with the reason."""
    recipe, asked = RECIPES[task], frozenset(features)
    _check_features(task, asked)
    least, most, reason = _bounds(task, Request(0, asked))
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
        request = fuller if _bounds(task, fuller)[0] <= request.size else request
    return request


def _check_features(task: str, asked: frozenset[str]) -> None:
    for feature in sorted(asked):
        if feature not in FEATURES:
            hint = nearest(feature, FEATURES) or f"; {task} has {', '.join(offered(task))}"
            raise InputError(f"there is no feature {feature}{hint}")
        if feature == "discrete" and tasks.load(task).discrete:
            continue
        if feature not in offered(task):
            raise InputError(f"{task} has no feature {feature}; it has {', '.join(offered(task))}")
    if "distinct" in asked and (double := asked & {"repeated", "defective"}):
        raise InputError(f"eigenvalues cannot be both distinct and {min(double)}, which needs one to occur twice")
    if task in ("stability", "routh") and {"unstable", "parameter"} <= asked and asked.isdisjoint(HIDDEN):
        raise InputError(f"in {task} the value of beta decides the verdict, so it cannot also be fixed as unstable")


def _bounds(task: str, request: Request) -> tuple[int, int, str]:
    """The least order and the greatest, and why the least is what it is."""
    recipe = RECIPES[task]
    least, _, most = recipe.sizes
    room, filling = room_needed(request, recipe.plant)
    if task in ("place", "observer", "reduced-observer") and request.hidden:
        if task == "reduced-observer" and room < 3:
            room, filling = 3, "the output, the hidden mode and a pole to place"
        if request.double and "unstable" in request and room < 3:
            room, filling = 3, "a double eigenvalue that grows beside a hidden one that does not"
    if "parameter" in request:
        most = min(most, {"compensator": 2, "routh": 3 if "discrete" in request else 4}.get(task, 4))
    return max(least, room), most, f", to hold {filling}" if room > least else ""


@dataclass(frozen=True)
class Fresh:
    """The deck of one task's exercises. Its cards are seeds, so two of them may hold the same exercise."""

    task: str
    request: Request
    id: str = "1"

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
                values = RECIPES[self.task].build(dice, self.request)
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
        if "parameter" in self.request and RECIPES[self.task].splits and not _splits_simply(derivation):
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
    conditions = [cases[0].answer["stable_when"]] if "stable_when" in cases[0].answer else [x.when for x in cases]
    written = " ".join(map(text, conditions))
    simple = not re.search(r"sqrt|Root|/|\d{3}", written)
    return "beta" in written and simple and len(cases) <= MOST_CASES
