"""The keys of a task whose methods take different problems."""

from __future__ import annotations

from collections.abc import Mapping

from symctrl.derivation import Given
from symctrl.errors import InputError


def require_keys(given: Given, keys: Mapping[str, tuple[str, str]]) -> None:
    """`keys` has for each method the names that it needs and those that it may take. Any other is refused."""
    needed, optional = (names.split() for names in keys[given.method])
    for method, names in keys.items():
        for key in " ".join(names).split():
            if key not in (*needed, *optional) and vars(given)[key] is not None:
                raise InputError(f"{key} belongs to the method {method}, and not to {given.method}")
    if missing := [key for key in needed if vars(given)[key] is None]:
        raise InputError(f"the method {given.method} needs {' and '.join(missing)}")
