"""A model whose first states are the slow ones: its blocks, their exact separation, and the quasi-steady state."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated, Literal

from symctrl.derivation import Given, InputError
from symctrl.derivation.working import BodePlot, aside, found, plot, say, step, warn
from symctrl.exact.field import Poly, Scalar, is_zero, variable, without_split
from symctrl.exact.linear import Matrix, block, column, eye, kernel, zeros
from symctrl.exact.rounded import near, near_image, near_rank, near_unless, pivots
from symctrl.exact.systems import Model, is_stable
from symctrl.notation.kinds import ListOf, Whole
from symctrl.tasks.common import SMALL, given_model, is_short
from symctrl.tasks.common.decimals import each_shown, shown
from symctrl.tasks.common.models import in_blocks
from symctrl.tasks.extensions.steps.time_scales.slow_fast_split import Cut, cut_as_chosen, cut_by_modulus, show_factors

Permutation = Annotated[list[int], ListOf(Whole())]


@dataclass(frozen=True)
class Partition:
    """`model` is in the order of `states`, which counts from 0, and its first `r` states are slow."""

    model: Model
    r: int
    states: list[int]

    @property
    def blocks(self) -> tuple[Matrix, Matrix, Matrix, Matrix]:
        A, r = self.model.A, self.r
        return A[:r, :r], A[:r, r:], A[r:, :r], A[r:, r:]

    @property
    def reordering(self) -> Matrix:
        """The matrix that takes the original state to the reordered one."""
        return eye(self.model.order)[self.states, :]

    @property
    def is_reordered(self) -> bool:
        return self.states != sorted(self.states)

    def change(self, L: Matrix, M: Matrix) -> tuple[Matrix, Matrix]:
        """P and its inverse, for the original order of the states."""
        slow, fast = eye(self.r), eye(L.height)
        P, inverse = block([[slow, M], [-L, fast - L * M]]), block([[slow - M * L, -M], [L, fast]])
        return self.reordering.T * P, inverse * self.reordering

    def separated(self, L: Matrix, M: Matrix, exact: bool) -> Separation:
        """The blocks that the transformation of Chang (1972) gives with these matrices."""
        A11, A12, _, A22 = self.blocks
        A_slow, A_fast = near_unless(exact, [A11 - A12 * L, A22 + L * A12])
        return Separation(L, M, A_slow, A_fast, exact)


@dataclass(frozen=True)
class Separation:
    L: Matrix
    M: Matrix
    A_slow: Matrix
    A_fast: Matrix
    exact: bool = True


def require_both_speeds(r: int, n: int, key: str = "n_slow") -> None:
    if not 0 < r < n:
        raise InputError(f"{key} makes {r} of the {n} states slow, but at least one must be slow and one fast")


def given_partition(given: Given) -> Partition:
    """The problem's model in the order of `permutation`. Its slow states are counted by `n_slow` or `slow_poles`."""
    model, permutation, n = given_model(given), given.permutation, given.A.height
    r, key = (given.n_slow, "n_slow") if "n_slow" in vars(given) else (len(given.slow_poles), "slow_poles")
    require_both_speeds(r, n, key)
    if permutation is not None and sorted(permutation) != list(range(1, n + 1)):
        raise InputError(f"permutation must list each of the numbers 1 to {n} once")
    states = list(range(n)) if permutation is None else [i - 1 for i in permutation]
    return Partition(model.keeping(states), r, states)


def show_partition(parts: Partition) -> None:
    (A, B, C, _), r = parts.model, parts.r
    names = [variable(f"x{i + 1}") for i in parts.states]
    sizes = [r, A.height - r]
    text = "The slow {slow|state is|states are} {slow} and the fast {fast|one is|ones are} {fast}. "
    step(
        "Partition",
        text + ("In that order," if parts.is_reordered else "Accordingly,"),
        "[A_11, A_12; A_21, A_22] = {A}" + ", [B_1; B_2] = {B}" * bool(B.width) + ", [C_1, C_2] = {C}" * bool(C.height),
        slow=names[:r],
        fast=names[r:],
        A=in_blocks(A, sizes, sizes),
        B=in_blocks(B, sizes),
        C=in_blocks(C, (), sizes),
    )


def worked(template: str, *values: Matrix) -> str:
    """The link of a chain that shows the numbers, where they are few enough to follow."""
    small = is_short(*values, limit=SMALL) and is_short(*values) and sum(len(M.entries) for M in values) <= 24
    return f"= {template}" if small else ""


def separate(parts: Partition, modes: list[Scalar] | None = None, triangular: bool = False) -> Separation | None:
    """By the invariant subspaces of the slow and of the fast eigenvalues. None, with the reason, if it fails."""
    A, r = parts.model.A, parts.r
    chi = A.charpoly()
    step("Eigenvalues", "The characteristic polynomial is", "det(s I - A) = {chi} = {chi:factored}", chi=chi)
    found(charpoly=chi)
    cut = cut_by_modulus(chi, r, "eigenvalue") if modes is None else cut_as_chosen(chi, modes)
    if cut is None:
        return None
    show_factors(cut)
    exact = cut.exact
    slow = _subspace(A, cut, "slow")
    S, T = slow[:r, :], slow[r:, :]
    if is_zero(S.det()) if exact else near_rank(S) < r:
        rows = slow.T.rref()[1] if exact else pivots(slow)[0]
        order = [parts.states[i] + 1 for i in (*rows, *(i for i in range(A.height) if i not in rows))]
        text = "Here $S$ is singular, so the slow states do not determine the slow motion, and there is no $`L$."
        say(text + " The permutation {order} would serve.", order=column(order).T)
        return None
    L = near_unless(exact, -T * S.inv())
    numbers = worked("-{T} {S}^-1", T, S) if exact and eye(r) != S else ""
    say("On it $x_f = -`L x_s$, with", f"`L = -T S^-1 {numbers} = {{L}}", **each_shown(exact, T=T, S=S, L=L))
    M = zeros(r, A.height - r)
    if not triangular:
        fast = _subspace(A, cut, "fast")
        U, V = fast[:r, :], fast[r:, :]
        M = near_unless(exact, U * (V + L * U).inv())
        numbers = worked("{U} {W}^-1", U, V) if exact else ""
        say("Hence", f"M = U (V + `L U)^-1 {numbers} = {{M}}", **each_shown(exact, U=U, W=V + L * U, M=M))
    return parts.separated(L, M, exact)


def _subspace(A: Matrix, cut: Cut, side: Literal["slow", "fast"]) -> Matrix:
    """The kernel of one factor at A is the image of the other, which is what rounded values can tell."""
    own, other = (cut.slow, cut.fast) if side == "slow" else (cut.fast, cut.slow)
    basis = kernel(own(A)) if cut.exact else near_image(other(near(A)), own.degree)
    name, blocks = ("chi_s(A)", "[S; T]") if side == "slow" else ("chi_f(A)", "[U; V]")
    step(f"{side.title()} subspace", f"The {side} motion stays in the kernel of ${name}$.")
    if cut.exact and is_short(A, limit=SMALL) and is_short(own(A)):
        say("", f"{name} = {{N}}", N=shown(own(A), form="entries"))
    elif cut.exact:
        aside("Matrix", "", f"{name} = {{N}}", N=shown(own(A)))
    say("One basis of that kernel is", f"{blocks} = {{basis}}", basis=shown(basis, cut.exact, "entries"))
    return basis


def show_blocks(parts: Partition, apart: Separation) -> None:
    A11, A12, _, A22 = parts.blocks
    values = each_shown(apart.exact, A11=A11, A12=A12, A22=A22, L=apart.L, slow=apart.A_slow, fast=apart.A_fast)
    first, second = (
        worked(x, A11, A12, A22, apart.L) * apart.exact for x in ("{A11} - {A12} {L}", "{A22} + {L} {A12}")
    )
    step(
        "Slow and fast block",
        "The slow and the fast part have the matrices",
        f"A_s = A_11 - A_12 `L {first} = {{slow}}",
        f"A_f = A_22 + `L A_12 {second} = {{fast}}",
        **values,
    )


def invert_fast_block(parts: Partition, title: str, text: str) -> Matrix | None:
    """The inverse of A22, or None with the reason."""
    A22 = parts.blocks[3]
    step(title, text, "det(A_22) = {det}", det=shown(A22.det(), form="factored"))
    if is_zero(A22.det()):
        say("So $A_22$ is singular, and the slow states do not determine where the fast ones come to rest.")
        return None
    return A22.inv()


def quasi_steady(parts: Partition) -> tuple[Model, Model] | None:
    """The slow model, in which the fast states are at rest, and the fast one, in which the slow states are frozen."""
    (A11, A12, A21, A22), (_, B, C, D), r, time = parts.blocks, parts.model, parts.r, parts.model.time
    text = "Neglect the transient of the fast states: put $dot(x)_f = 0$ in $dot(x)_f = A_21 x_s + A_22 x_f + B_2 u$."
    inverse = invert_fast_block(parts, "Quasi-steady state", text + " This can be solved if $A_22$ is invertible, and")
    if inverse is None:
        return None
    L, N = inverse * A21, inverse * B[r:, :]
    say("Hence", "x_f = -A_22^-1 (A_21 x_s + B_2 u) = {L} x_s + {N} u", **each_shown(L=-L, N=-N))
    slow = Model(A11 - A12 * L, B[:r, :] - A12 * N, C[:, :r] - C[:, r:] * L, D - C[:, r:] * N, time)
    step("Slow model", "Put this into the other equations:")
    lines = [
        ("A_s = A_11 - A_12 A_22^-1 A_21", A11, A12, L),
        ("B_s = B_1 - A_12 A_22^-1 B_2", B[:r, :], A12, N),
        ("C_s = C_1 - C_2 A_22^-1 A_21", C[:, :r], C[:, r:], L),
        ("D_s = D - C_2 A_22^-1 B_2", D, C[:, r:], N),
    ]
    for (line, X, Y, Z), value in zip(lines, slow, strict=True):
        if value.height:
            numbers = worked("{X} - {Y} {Z}", X, Y, Z)
            say("", f"{line} {numbers} = {{value}}", **each_shown(X=X, Y=Y, Z=Z, value=value))
    step(
        "Boundary layer",
        "While the fast states settle, neglect the motion of the slow ones. Their distance from rest then obeys "
        "$dot(x)_f = A_f x_f + B_f u$, with",
        "A_f = A_22 = {A}, B_f = B_2 = {B}",
        **each_shown(A=A22, B=B[r:, :]),
    )
    return slow, Model(A22, B[r:, :], C[:, r:], D, time)


def plot_scales(F: Matrix, **approximations: Matrix) -> None:
    """For the first entry of F that is not zero. The keywords are the labels."""
    for at in [(i, j) for i in range(F.height) for j in range(F.width) if F[i, j]][:1]:
        curves = tuple((name, G[at]) for name, G in ({"F": F} | approximations).items() if G[at])
        where = "" if F.shape == (1, 1) else f", from input {at[1] + 1} to output {at[0] + 1}"
        plot(BodePlot(f"The exact response and its approximations{where}", curves))


def warn_unless_settling(fast: Poly) -> None:
    stable = without_split(lambda: is_stable(fast))
    if stable is None:
        warn("The slow model holds only where the fast part, whose polynomial is {p}, is stable.", p=fast)
    elif not stable:
        warn("The fast part is not stable. It never comes to rest, so the slow model does not describe the system.")
