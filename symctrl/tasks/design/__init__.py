"""Output feedback, decoupling, robustness and optimal control."""

TASKS: tuple[str, ...] = (
    "output-feedback",
    "io-decoupling",
    "sensitivity",
    "return-difference",
    "youla",
    "sylvester",
    "riccati",
)
