"""Compensators, tracking, robustness and optimal control."""

TASKS: tuple[str, ...] = ()
