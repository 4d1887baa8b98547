"""Time scales, descriptor, bilinear and fractional systems."""

TASKS: tuple[str, ...] = ()
