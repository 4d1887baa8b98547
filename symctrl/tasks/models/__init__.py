"""Models and realizations."""

TASKS: tuple[str, ...] = ("poles-zeros", "realize", "canonical-form", "minimal")
