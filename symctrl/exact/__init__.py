"""The exact kernel: values in normal form, in which zero is decidable. It holds no prose and knows no task."""

from symctrl.exact.chains import Chains, jordan_block, jordan_chains
from symctrl.exact.convolution import convolve, integral
from symctrl.exact.decide import all_zero, is_zero, known_nonzero, known_signs, sign
from symctrl.exact.factoring import factor
from symctrl.exact.functions import PI, I, conjugate, cos, derivative, exp, im, is_real, log, re, sin, sqrt, substitute
from symctrl.exact.linear import (
    completion,
    extension,
    independent,
    inverse,
    kernel,
    krylov,
    left_kernel,
    minimal_polynomial,
    particular,
    primitive,
    rank,
)
from symctrl.exact.matrix import (
    Matrix,
    block,
    column,
    combination,
    companion,
    diag,
    eye,
    hstack,
    kron,
    row,
    vstack,
    zeros,
)
from symctrl.exact.poly import Poly, lowest_terms
from symctrl.exact.scalar import ONE, ZERO, Scalar, parameter, s, scalar, variable, z
from symctrl.exact.signal import Signal, k, t
from symctrl.exact.spectrum import Root, eigenvalues, listed, rational_function, roots, spectrum
from symctrl.exact.subspace import Subspace
from symctrl.exact.transforms import transfer_matrix, transform, transition

__all__ = [
    *("ONE", "PI", "ZERO", "I", "k", "s", "t", "z"),
    *("Chains", "Matrix", "Poly", "Root", "Scalar", "Signal", "Subspace"),
    *("all_zero", "is_zero", "known_nonzero", "known_signs", "sign"),
    *("conjugate", "cos", "derivative", "exp", "im", "is_real", "log", "re", "sin", "sqrt", "substitute"),
    *("parameter", "scalar", "variable", "factor", "lowest_terms", "rational_function"),
    *("block", "column", "combination", "companion", "diag", "eye", "hstack", "kron", "row", "vstack", "zeros"),
    *(
        "completion",
        "extension",
        "independent",
        "inverse",
        "kernel",
        "krylov",
        "left_kernel",
        "particular",
        "primitive",
    ),
    *("eigenvalues", "jordan_block", "jordan_chains", "listed", "minimal_polynomial", "rank", "roots", "spectrum"),
    *("convolve", "integral", "transfer_matrix", "transform", "transition"),
]
