"""Output feedback, decoupling, robustness and optimal control."""

TASKS: tuple[str, ...] = ("sylvester", "riccati")
