"""The claims that controllability and observability share. The `Side` says which pair of the problem they test."""

from __future__ import annotations

from symctrl.derivation import Check, Given, claim
from symctrl.derivation.task import Task
from symctrl.exact.cases.root_lists import are_roots
from symctrl.exact.field import Scalar, factor, scalar
from symctrl.exact.linear import Matrix, eigenvalues, generic_kernel, krylov
from symctrl.exact.systems import pbh_rank, restricted
from symctrl.tasks.common import Side
from symctrl.tasks.structure.steps.gramian_claims import check_gramian
from symctrl.tasks.structure.steps.jordan_claims import is_jordan_basis


def check_modes(side: Side, given: Given, modes: list[Scalar] | None) -> Check:
    """The PBH rank drops at the roots of the fixed polynomial and at no other eigenvalue."""
    A, B = side.pair(given)
    # As `fixed_polynomial` finds it, but that would add a case wherever its basis of this kernel degenerates.
    lost = restricted(A.T, generic_kernel(krylov(A, B).T)).charpoly()
    holds = all((pbh_rank(A, B, f) < A.height) == (not lost % f) for f, _ in factor(A.charpoly(), lost.coefficients))
    holds = holds and (modes is None or are_roots(modes, lost))
    return claim(holds, "The Kalman and PBH tests agree.", "those are not the {lost} eigenvalues", **side.values())


def declare_method_claims(task: Task[...], side: Side) -> None:
    """Give a task the claims about the PBH table, the Jordan basis and the gramian."""

    @task.verifies
    def pbh_table(given: Given, pbh: Matrix) -> Check:
        A, B = side.pair(given)
        right = [(x, scalar(pbh_rank(A, B, root.factor))) for root in eigenvalues(A) for x in root.each()]
        holds = pbh.shape == (len(right), 2) and all(pair in pbh.rows for pair in right)
        text = "Each PBH rank follows also from the factor that has the eigenvalue as a root."
        return claim(holds, text, "the table needs one row for each distinct eigenvalue, with the rank there")

    @task.verifies
    def jordan_basis(given: Given, P: Matrix, A: Matrix) -> Check:
        otherwise = "your $P$ does not take $A$ to your Jordan matrix"
        return claim(is_jordan_basis(given.A, P, A), "$P$ is invertible and $A P = P J$.", otherwise)

    @task.verifies
    def gramian(given: Given, W: Matrix) -> Check:
        end = given.t_final or scalar(given.A.height if given.discrete else 1)
        return check_gramian(side.in_time(given.discrete), *side.pair(given), W, end)
