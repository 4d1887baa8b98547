"""The controller form of a right fraction, with a chain of integrators for each column of the denominator."""

from __future__ import annotations

from symctrl.exact.field import Poly, Scalar, all_zero
from symctrl.exact.linear import Matrix
from symctrl.exact.linear.polymatrix import column_degrees, leading_matrix
from symctrl.exact.signals import Time
from symctrl.exact.systems import Model


def exceeds(M: Matrix, degree: int, x: Scalar) -> bool:
    """Whether some entry has a higher degree. Cases are split where none has."""
    return not all_zero(c for entry in M.entries for c in Poly.of(entry, x).coefficients[degree + 1 :])


def chain_states(degrees: list[int]) -> list[tuple[int, int]]:
    """Each state's chain and power. Equal chains are interleaved, which gives the block form."""
    states = [(j, power) for j, k in enumerate(degrees) for power in range(k)]
    return sorted(states, key=lambda state: state[1]) if len(set(degrees)) == 1 else states


def lower_terms(P: Matrix, states: list[tuple[int, int]], x: Scalar) -> Matrix:
    """The coefficients of P, with a column for each state: that of the state's power in its chain's column."""
    return Matrix(([Poly.of(row[j], x)[power] for j, power in states] for row in P.rows), len(states))


def chain_model(N: Matrix, M: Matrix, D: Matrix, time: Time) -> Model:
    """The controller form of N M^-1 + D, for a column reduced M and a strictly proper fraction."""
    x = time.variable
    degrees = column_degrees(M, x)
    states = chain_states(degrees)
    n = len(states)
    shift = Matrix.build(n, n, lambda a, b: int(states[b] == (states[a][0], states[a][1] + 1)))
    ends = Matrix.build(n, M.width, lambda a, j: int(states[a] == (j, degrees[j] - 1)))
    B = ends * leading_matrix(M, x).inv()
    return Model(shift - B * lower_terms(M, states, x), B, lower_terms(N, states, x), D, time)
