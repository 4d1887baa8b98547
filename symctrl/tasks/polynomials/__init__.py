"""Polynomial matrices and matrix fractions."""

TASKS: tuple[str, ...] = ()
