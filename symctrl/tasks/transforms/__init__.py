"""Laplace and z transforms, transfer functions and responses."""

TASKS: tuple[str, ...] = (
    "laplace",
    "z-transform",
    "partial-fractions",
    "inverse-laplace",
    "inverse-z",
    "transfer-function",
    "response",
)
