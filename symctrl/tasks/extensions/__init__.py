"""Time scales, descriptor, bilinear and fractional systems."""

TASKS: tuple[str, ...] = (
    "block-diagonalize",
    "singular-perturbation",
    "two-stage-place",
    "descriptor",
    "carleman",
    "bilinear-control",
    "prefilter",
    "fractional-operator",
    "fractional-system",
)
