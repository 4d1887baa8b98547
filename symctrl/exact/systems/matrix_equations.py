"""Linear matrix equations. Their solutions hold throughout the current case, which splits where eigenvalues clash.

Where the solution is unique, Cayley-Hamilton leaves one system of the size of A (Jameson, SIAM J. Appl. Math. 16,
1968), and no eigenvalue is needed. Otherwise each entry is an unknown.

>>> from symctrl.exact.field import parameter
>>> from symctrl.exact.linear import Matrix, eye
>>> from symctrl.exact.cases.conditions import describe
>>> from symctrl.exact.cases.region import Region
>>> from symctrl.exact.field.decide import Inquiry, asking
>>> from symctrl.exact.systems.matrix_equations import solve_lyapunov
>>> from symctrl.notation.write.plain import text
>>> with asking(Inquiry(Region())) as inquiry:
...     text(solve_lyapunov(Matrix([[0, 1], [-1, -parameter("d")]]), eye(2)))
'[(d**2 + 2)/(2*d), 1/2; 1/2, 1/d]'
>>> [text(describe([side])) for side in inquiry.sides]
['Eq(d, 0)']
"""

from __future__ import annotations

from functools import partial
from math import comb, factorial

from symctrl.exact.field.decide import is_zero
from symctrl.exact.field.poly import Poly
from symctrl.exact.linear.matrix import Matrix, column, eye, kron, zeros
from symctrl.exact.linear.rank import particular
from symctrl.exact.linear.spectrum import trace
from symctrl.exact.signals.signal import Signal, Term


def vec(M: Matrix) -> Matrix:
    """The columns, one below the other."""
    return column(M.T.entries)


def unvec(v: Matrix, height: int) -> Matrix:
    return Matrix.build(height, v.height // height, lambda i, j: v[j * height + i, 0])


def solve_sylvester(A: Matrix, B: Matrix, C: Matrix) -> Matrix | None:
    """A solution of A X + X B = C, or None if there is none."""
    if not C.height or not C.width:
        return C
    p = (-B).charpoly()
    if is_zero((left := p(A)).det()):
        x = particular(kron(eye(B.height), A) + kron(B.T, eye(A.height)), vec(C))
        return None if x is None else unvec(x, A.height)
    right = gap = zeros(*C.shape)  # gap is A^j X - X (-B)^j
    for c in p.coefficients[1:]:
        gap, C = A * gap + C, -C * B
        right += gap * c
    return left.solve(right)


def lyapunov_operator(A: Matrix, discrete: bool = False) -> Matrix:
    """The matrix that takes vec P to the vec of A^T P + P A, or of A^T P A - P."""
    unit = eye(A.height)
    return kron(A.T, A.T) - eye(A.height**2) if discrete else kron(unit, A.T) + kron(A.T, unit)


def solve_lyapunov(A: Matrix, Q: Matrix, discrete: bool = False) -> Matrix | None:
    """A solution of A^T P + P A = -Q, or of A^T P A - P = -Q, symmetric if Q is. None if there is none."""
    P = _solve_stein(A, Q) if discrete and A.height else solve_sylvester(A.T, A, -Q)
    return (P + P.T) / 2 if P is not None and Q == Q.T else P


def _solve_stein(A: Matrix, Q: Matrix) -> Matrix | None:
    p = A.charpoly()
    if is_zero((mirrored := Poly(reversed(p.coefficients))(A)).det()):
        x = particular(lyapunov_operator(A, discrete=True), -vec(Q))
        return None if x is None else unvec(x, A.height)
    right = gap = zeros(*Q.shape)  # gap is P - (A^T)^j P A^j
    for c in p.coefficients[1:]:
        gap = Q + A.T * gap * A
        right = right * A + gap * c
    return mirrored.T.solve(right.T).T


def mode_by_mode(A: Matrix, Y: Signal) -> Matrix:
    """The integral of e^(At) Y(t) over t >= 0, or the sum of A^k Y(k), for a stable A and a Y that dies out.

    It needs no eigenvalue of A. Each sum runs over all roots of one polynomial, and so leaves none in the result.

    >>> from symctrl.exact.linear import column, diag
    >>> from symctrl.exact.signals import transition
    >>> from symctrl.exact.systems.matrix_equations import mode_by_mode
    >>> from symctrl.notation.write.plain import text
    >>> A, B = diag(-1, -2), column([1, 1])
    >>> text(mode_by_mode(A, B * B.T * transition(A.T)))  # the controllability Gramian
    '[1/2, 1/3; 1/3, 1/4]'
    """
    total: Matrix = sum((A ** int(mode.delay) * c for mode, c in Y.impulses().modes.items()), Y.zero)
    for term in Y.terms():
        share = _weight(A, term, Y.discrete) * term.coefficient
        total += share if term.over is None else share.map(partial(trace, atom=term.over))
    return total


def _weight(A: Matrix, term: Term, discrete: bool) -> Matrix:
    """The integral of e^(At) t^j e^(pole t), or the sum of A^k k^j pole^k."""
    unit = eye(A.height)
    if not discrete:
        return (-A - unit * term.pole) ** -(term.power + 1) * factorial(term.power)
    sums = [(unit - A * term.pole).inv()]
    for j in range(1, term.power + 1):
        sums.append((sums[0] - unit) * sum((S * comb(j, i) for i, S in enumerate(sums)), A * 0))
    return sums[-1]
