"""Stability, controllability and observability."""

TASKS: tuple[str, ...] = ()
