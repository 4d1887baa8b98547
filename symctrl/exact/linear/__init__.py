"""Linear algebra over the field: matrices, ranks, subspaces, spectra, and matrices of polynomials."""

from symctrl.exact.linear.jordan_chains import Chains, jordan_block, jordan_chains
from symctrl.exact.linear.matrix import (
    Matrix,
    block,
    column,
    combination,
    common_denominator,
    companion,
    diag,
    eye,
    hstack,
    kron,
    row,
    vstack,
    zeros,
)
from symctrl.exact.linear.rank import (
    completion,
    extension,
    generic_kernel,
    generic_rank,
    independent,
    inverse,
    kernel,
    krylov,
    left_kernel,
    minimal_polynomial,
    particular,
    primitive,
    rank,
    split_on_rank,
)
from symctrl.exact.linear.spectrum import (
    NoExplicitRoots,
    Root,
    eigenvalues,
    entrywise,
    listed,
    rational_function,
    real_roots,
    roots,
    spectrum,
    split_on_common_root,
    trace,
)
from symctrl.exact.linear.subspace import Subspace
