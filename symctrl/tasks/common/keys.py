"""Reading a problem's keys: as a model, and where what they must hold depends on the method."""

from __future__ import annotations

from collections.abc import Mapping

from symctrl.derivation import Given
from symctrl.errors import InputError
from symctrl.exact import Matrix, Model, Time, is_real
from symctrl.notation.kinds import Kind, MatrixOf


def require_keys(given: Given, keys: Mapping[str, tuple[str, str]]) -> None:
    """`keys` has for each method the names that it needs and those that it may take. Any other is refused."""
    needed, optional = (names.split() for names in keys[given.method])
    for method, names in keys.items():
        for key in " ".join(names).split():
            if key not in (*needed, *optional) and vars(given)[key] is not None:
                raise InputError(f"{key} belongs to the method {method}, and not to {given.method}")
    if missing := [key for key in needed if vars(given)[key] is None]:
        raise InputError(f"the method {given.method} needs {' and '.join(missing)}")


#: The keys of a table that holds a model.
MODEL_KEYS: dict[str, Kind] = {
    "A": MatrixOf("n", "n"),
    "B": MatrixOf("n", "m"),
    "C": MatrixOf("p", "n"),
    "D": MatrixOf("p", "m"),
}


def given_model(given: Given) -> Model:
    """The model in those of the keys A, B, C, D and `discrete` that the task has."""
    B, C, D = map(vars(given).get, "BCD")
    return Model.of(given.A, B, C, D, time=Time(vars(given).get("discrete", False)))


def require_real(**matrices: Matrix | None) -> None:
    """For keys that only some methods need to be real. A key that always must be says so in its kind."""
    for name, M in matrices.items():
        if M is not None and M.fast is None and not all(map(is_real, M.entries)):
            raise InputError(f"{name} must be real")
