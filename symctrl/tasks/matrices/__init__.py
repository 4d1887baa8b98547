"""Eigenstructure and functions of a matrix."""

TASKS: tuple[str, ...] = ("charpoly", "eigen", "resolvent", "jordan", "dunford", "expm", "matrix-power")
