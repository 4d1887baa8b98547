"""Laplace and z transforms, transfer functions and responses."""

TASKS: tuple[str, ...] = ("inverse-laplace",)
