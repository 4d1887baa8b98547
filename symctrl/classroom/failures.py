"""Whatever goes wrong in one piece of work becomes one of symctrl's own errors."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager

from symctrl.errors import InputError, InternalError, SymctrlError, Unsupported


@contextmanager
def about(place: str) -> Iterator[None]:
    """Put the place before the message of an InputError that is raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}{error}") from None


@contextmanager
def contained() -> Iterator[None]:
    """The traceback of an unexpected exception is printed only under SYMCTRL_DEBUG=1."""
    try:
        yield
    except SymctrlError:
        raise
    except MemoryError:
        raise Unsupported("this needs more memory than the machine has") from None
    except Exception as error:
        if _debugging():
            import traceback

            traceback.print_exc()
        cause = " ".join(f"{type(error).__name__}: {error}".split()).rstrip(":")[:200]
        raise InternalError(f"internal error ({cause}); please report this") from error


@contextmanager
def forgiving(unchecked: bool = False) -> Iterator[None]:
    """For mathematics on a student's value, which may be singular or be refused: if that fails, the block just ends.

    An `unchecked` value is one of the wrong size, or one that the problem does not have, so it may break anything.
    Any other exception is a fault of ours. It must not cost a student the mark, so it is raised only under
    SYMCTRL_DEBUG=1, which the tests set.
    """
    try:
        yield
    except (InputError, Unsupported, ZeroDivisionError):
        pass
    except Exception:
        if _debugging() and not unchecked:
            raise


def _debugging() -> bool:
    return os.environ.get("SYMCTRL_DEBUG") == "1"
