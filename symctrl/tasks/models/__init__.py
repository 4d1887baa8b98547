"""Models and realizations."""

TASKS: tuple[str, ...] = (
    "from-ode",
    "linearize",
    "lagrange",
    "poles-zeros",
    "interconnect",
    "similarity",
    "realize",
    "canonical-form",
    "minimal",
    "discretize",
    "matrix",
)
