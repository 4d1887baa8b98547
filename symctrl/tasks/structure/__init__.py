"""Stability, controllability and observability."""

TASKS: tuple[str, ...] = (
    "lyapunov",
    "controllability",
    "observability",
    "gramian",
    "kalman-decomposition",
)
