"""Stability, controllability and observability."""

TASKS: tuple[str, ...] = (
    "stability",
    "routh",
    "lyapunov",
    "controllability",
    "observability",
    "gramian",
    "steer",
    "reconstruct",
    "kalman-decomposition",
    "modal-decomposition",
    "io-equation",
)
