"""Geometric control and decoupling."""

TASKS: tuple[str, ...] = ()
