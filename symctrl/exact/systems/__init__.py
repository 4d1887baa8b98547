"""The algebra of control: state models, pairs, stability, matrix equations and geometric subspaces."""

from symctrl.exact.systems.matrix_equations import (
    lyapunov_operator,
    mode_by_mode,
    solve_lyapunov,
    solve_sylvester,
    unvec,
    vec,
)
from symctrl.exact.systems.model import Model, hankel, markov_parameters, summed, zeros_by_deflation
from symctrl.exact.systems.pairs import (
    ControllableSplit,
    OutputModes,
    controllability_indices,
    controllable_split,
    echelon_basis,
    fixed_polynomial,
    indices_of,
    pbh_rank,
    reachable,
    restricted,
    unobservable,
)
from symctrl.exact.systems.stability import (
    bilinear,
    has_unstable_root,
    hurwitz_matrix,
    is_stable,
    root_counts,
    stability_conditions,
)
