"""Pole placement and observers."""

TASKS: tuple[str, ...] = ("place", "observer", "output-observer")
