"""Two ways to the combination T x that an observer of reduced order estimates. C has independent rows."""

from __future__ import annotations

from symctrl.derivation.working import found, part, ruled, say, step
from symctrl.exact.field import Poly, Scalar
from symctrl.exact.linear import Matrix, Root, diag, eye, hstack, spectrum, vstack, zeros
from symctrl.exact.systems import solve_sylvester
from symctrl.tasks.common import Side
from symctrl.tasks.common.choices import MOST_COMPARED, invertible, not_none, small_matrices
from symctrl.tasks.feedback.steps.assignment import assign
from symctrl.tasks.feedback.steps.decomposition import decompose
from symctrl.tasks.feedback.steps.eigenvectors import shift
from symctrl.tasks.feedback.steps.modes import as_roots, is_root, jordan_form, numbered, starts


def by_partition(side: Side, A: Matrix, C: Matrix, R: Matrix, poles: list[Scalar], chosen: bool) -> Matrix | None:
    """The L of T = R - L C, or None if an unobservable eigenvalue is not among the poles."""
    r, stacked = C.height, vstack(C, R)
    new_A = stacked * A * stacked.inv()
    A12, A22 = new_A[:r, r:], new_A[r:, r:]
    rows = (
        "Complete $C$ to a basis with {order|a unit row|unit rows} $R$"
        if chosen
        else "The rows $R$ complete $C$ to a basis"
    )
    same = stacked == eye(A.height)
    step(
        "Partition",
        rows + ". In the states $y = C x$ and $x_2 = R x$, of which only $x_2$ must be estimated,",
        "P^-1 = [C; R] = " + ("I" if same else "{stacked}, P = {P}"),
        "[A_11, A_12; A_21, A_22] = " + ("A" if same else "P^-1 A P") + " = {new_A}",
        order=R.height,
        stacked=ruled(stacked, [r]),
        P=stacked.inv(),
        new_A=ruled(new_A, [r], [r]),
    )
    found(A12=A12, A22=A22)
    text = (
        "The equation of $y$ reveals $A_12 x_2$, which serves as an output for $x_2$. "
        "So find $L$ such that $A_22 - L A_12$ has the {poles|eigenvalue|eigenvalues} {poles}, {:where}"
    )
    with part("Observer for the rest", text, "A_22 = {A22}, A_12 = {A12}", poles=poles, A22=A22, A12=A12):
        gain = assign(side.naming(A="A_22", B="A_12"), A22.T, A12.T, Poly.with_roots(poles), poles=poles).K
    if gain is None:
        return None
    L = gain.T
    text = "That observer would need the rate of change of $y$. The variable $x_2 - L y = T x$ does not, {:where}"
    step("Change of variable", text, "T = R - L C = {R} - {L} {C} = {T}", R=R, L=L, C=C, T=R - L * C)
    Ao = A22 - L * A12
    G = Ao * L + new_A[r:, :r] - L * new_A[:r, :r]
    lines = "A_o = A_22 - L A_12 = {Ao}", "G = A_o L + A_21 - L A_11 = {G}"
    say("Its own equation has the matrix $A_o$, and the gain $G$ on $y$:", *lines, Ao=Ao, G=G)
    return L


def by_sylvester(side: Side, A: Matrix, C: Matrix, poles: list[Scalar], R: Matrix | None) -> Matrix | None:
    """T, or None if an unobservable eigenvalue is not among the poles. With R, T has the form R - L C."""
    n, p = A.height, Poly.with_roots(poles)
    side = side.avoiding(A, C, p)
    split, fixed, movable = decompose(side, A.T, C.T, p)
    if movable is None:
        return None
    r, T = split.rank, zeros(0, split.rank)
    if not fixed:
        T = _solved(side, A, C, as_roots(poles), "T")
    else:
        if movable.degree:
            say("So design for the upper block, with the other poles.")
            inner = side.naming(A="tilde(A)_11", B="tilde(C)_1")
            entries = hstack(split.inverse * split.A * split.P, split.inverse * split.B).entries
            T = _solved(inner, split.A_c.T, split.B_c.T, spectrum(movable, entries), "T_1")
        side.step(
            "Unobservable states",
            "The observer simply copies the equations of the lower block, whose error follows the fixed eigenvalues:",
            "T = {blocks} {P}^-1 = {value}",
            blocks="[T_1, 0; 0, I]" if T.height else "[0, I]",
            value=split.P * diag(T, eye(n - r)).T,
        )
        T = diag(T, eye(n - r)) * split.P.T
    if R is None:
        return T
    change = R * vstack(T, C).inv()[:, : T.height]
    text = "Any basis of the observer's states serves. Take the one in which $T$ has the form $R - L C$:"
    step("Basis", text, "T <- {change} {T} = {new}", change=change, T=T, new=change * T)
    return change * T


def _solved(side: Side, A: Matrix, C: Matrix, roots: list[Root], name: str) -> Matrix:
    chi = A.charpoly()
    if shared := [root for root in roots if is_root(root, chi)]:
        A = A - shift(side, A.T, C.T, roots, shared).T * C
        side.say("The observer can make up for that from $y$, so $A_0$ may stand for ${A}$.")
        side = side.naming(A="A_0")
    chains = numbered([(root, root.multiplicity) for root in roots])
    Ao = jordan_form(chains).T

    def solution(G: Matrix) -> Matrix:
        return not_none(solve_sylvester(-Ao, A, G * C))

    candidates = (G.T for G in small_matrices(C.height, Ao.height, starts(chains)))
    G = not_none(invertible(candidates, lambda G: vstack(solution(G), C), 1 if C.height == 1 else MOST_COMPARED))
    T = solution(G)
    words = side.values() | {"T": name, "Ao": Ao, "G": G, "right": G * C, "value": T}
    step(
        "Sylvester's equation",
        "Choose a matrix with the poles, and a gain on $y$:",
        "A_o = {Ao:entries}, G = {G}",
        **words,
    )
    text = "A state that $A_o$ and $G$ govern tends to ${T} x$ if ${T}$ solves"
    say(text, "{T} {A} - A_o {T} = G {B} = {right}", **words)
    say(
        "Since ${A}$ and $A_o$ share no eigenvalue, there is one solution, and it completes ${B}$ to a basis:",
        "{T} = {value}",
        **words,
    )
    return T
