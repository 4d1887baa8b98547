"""Pole placement, observers, and the designs that are built from them."""

TASKS: tuple[str, ...] = (
    "place",
    "observer",
    "output-observer",
    "eigenstructure",
    "reduced-observer",
    "compensator",
    "tracking",
    "integral-control",
)
