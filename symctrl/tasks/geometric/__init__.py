"""Geometric control and decoupling."""

TASKS: tuple[str, ...] = ("output-nulling", "pencil-kernel", "friend", "transversal", "output-modes", "decouple")
