"""Polynomial matrices and matrix fractions."""

TASKS: tuple[str, ...] = (
    "polynomial-gcd",
    "polynomial-form",
    "smith-mcmillan",
    "matrix-fraction",
    "realize-fraction",
    "icd-controller",
    "solvents",
)
