"""Sums of modes in continuous or discrete time, with their convolutions and transforms."""

from symctrl.exact.signals.convolution import convolve, integral
from symctrl.exact.signals.signal import Coefficient, Mode, Signal, Term, k, t, unnumbered
from symctrl.exact.signals.time import Time
from symctrl.exact.signals.transforms import (
    adjugate_coefficients,
    by_delay,
    common_fraction,
    inverse_laplace,
    inverse_z,
    mode_transform,
    pole_signal,
    principal_part,
    resolvent,
    series_inverse,
    transfer_matrix,
    transform,
    transition,
)
