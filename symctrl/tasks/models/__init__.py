"""Models and realizations."""

TASKS: tuple[str, ...] = ()
