"""Exercises on one matrix, each built backwards from its answer."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from symctrl.derivation.dice import Dice
from symctrl.derivation.recipe import Request
from symctrl.tasks.common.exercises import spectra
from symctrl.tasks.common.exercises.plants import any_matrix, disguised_matrix


def charpoly(dice: Dice, request: Request) -> dict[str, Any]:
    """Beta is not coupled, so that the minimal polynomial loses a degree where it meets another eigenvalue."""
    if request.double and "parameter" in request:  # or else beta would stand in every entry
        request = replace(request, features=request.features | {"defective"})
    return disguised_matrix(dice, request, spectra.ANY, coupled=False)


def jordan(dice: Dice, request: Request) -> dict[str, Any]:
    return any_matrix(dice, request) | ({"form": "real"} if "complex" in request else {})


def expm(dice: Dice, request: Request) -> dict[str, Any]:
    return disguised_matrix(dice, request, spectra.BOUNDED)


def matrix_power(dice: Dice, request: Request) -> dict[str, Any]:
    return disguised_matrix(dice, request, spectra.WHOLE)
