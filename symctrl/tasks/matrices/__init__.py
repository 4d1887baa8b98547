"""Eigenstructure and functions of a matrix."""

TASKS: tuple[str, ...] = ("resolvent", "expm")
