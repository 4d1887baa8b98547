"""How a task builds fresh exercises, and what they can be asked to teach.

A recipe's function throws the dice and gives the problem's keys, calling `need` to throw again. Keep its numbers whole
by construction: only the finished answer is inspected. `tasks/common/exercises/` builds plants, spectra and fractions
with the features asked for. `discrete = true` is added to the keys where that feature is asked for.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from symctrl.derivation.dice import Dice

FEATURES = {
    "distinct": "No eigenvalue or pole occurs twice.",
    "repeated": "One eigenvalue or pole is double.",
    "defective": "A double eigenvalue has only one eigenvector.",
    "complex": "Two eigenvalues or poles are a complex pair.",
    "uncontrollable": "The input does not reach one mode.",
    "unobservable": "The output does not show one mode.",
    "unstable": "Some mode grows.",
    "discrete": "The problem is in discrete time.",
    "parameter": "The data hold a beta, and the answer changes at a simple value of it.",
}
HIDDEN = ("uncontrollable", "unobservable")
#: The features that suit a list of poles, a matrix, a matrix that may hold beta, and a plant.
POLE_FEATURES = ("distinct", "repeated", "complex", "unstable")
MODE_FEATURES = (*POLE_FEATURES, "defective")
MATRIX_FEATURES = (*MODE_FEATURES, "parameter")
PLANT_FEATURES = (*MATRIX_FEATURES, "discrete")


@dataclass(frozen=True)
class Request:
    """The order of an exercise, and its features."""

    size: int
    features: frozenset[str] = frozenset()

    def __contains__(self, feature: str) -> bool:
        return feature in self.features

    @property
    def double(self) -> bool:
        return "repeated" in self or "defective" in self

    @property
    def hidden(self) -> int:
        return sum(feature in self for feature in HIDDEN)

    def only(self, size: int, *features: str) -> Request:
        return Request(size, self.features.intersection(features))

    def dual(self) -> Request:
        swapped = dict(zip(HIDDEN, reversed(HIDDEN), strict=True))
        return replace(self, features=frozenset(swapped.get(feature, feature) for feature in self.features))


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
    #: Beta decides whether the system is stable, so no exercise can have it and be unstable for sure.
    decides_stability: bool = False
    #: The greatest order with a parameter, in continuous and in discrete time.
    most_with_parameter: tuple[int, int] = (4, 4)
    #: An order that the task itself needs for these features, and what fills it.
    room: Callable[[Request], tuple[int, str]] = lambda request: (0, "")


class Unfriendly(Exception):
    """These throws led to no good exercise, so throw again."""


def need(condition: object) -> None:
    if not condition:
        raise Unfriendly
