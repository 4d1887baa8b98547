"""What every test of controllability or observability goes on to find, and the claims that confirm it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

from symctrl.derivation import Answer, Check, claim, found, items, plot
from symctrl.derivation.plots import PolePlot
from symctrl.errors import InputError
from symctrl.exact import (
    Matrix,
    Poly,
    Scalar,
    Subspace,
    Time,
    all_zero,
    eigenvalues,
    eye,
    factor,
    generic_kernel,
    generic_rank,
    hstack,
    independent,
    is_real,
    krylov,
    scalar,
)
from symctrl.exact.cases.root_lists import are_roots, root_list
from symctrl.exact.field.atoms import Kind
from symctrl.exact.field.functions import conjugate
from symctrl.exact.systems.pairs import controllable_split, pbh_rank
from symctrl.exact.systems.stability import is_stable
from symctrl.tasks.common.duality import INPUTS, OUTPUTS, Side
from symctrl.tasks.common.keys import require_real
from symctrl.tasks.common.sizes import MOST_STATES_SHOWN
from symctrl.tasks.common.time_words import stable_region
from symctrl.tasks.structure.steps import rank_tests
from symctrl.tasks.structure.steps.jordan_claims import are_coordinates, is_jordan_basis

Method: TypeAlias = Literal["kalman", "pbh", "gilbert", "gramian", "dual"]
METHOD_NAMES = {
    "kalman": "Kalman's rank test",
    "pbh": "the Popov–Belevitch–Hautus test",
    "gilbert": "Gilbert's test",
    "gramian": "the gramian",
    "dual": "duality",
}


@dataclass(frozen=True)
class Reach:
    """What the columns A^j B span."""

    subspace: Subspace
    indices: list[int]
    lost: Poly  # its roots are the eigenvalues that the input does not reach


def run_test(
    side: Side,
    method: Method,
    A: Matrix,
    B: Matrix,
    C: Matrix | None,
    D: Matrix | None,
    t_final: Scalar | None,
    discrete: bool,
) -> Answer:
    """The steps and the keys that belong to one method."""
    if method == "gramian":
        require_real(A=A, **{side.words["B"]: B})
        return rank_tests.gramian_test(side, A, B, t_final, discrete)
    if t_final is not None:
        raise InputError("t_final belongs to the method gramian")
    if method == "dual":
        return rank_tests.dual(side, INPUTS if side.dual else OUTPUTS, A, B, C, D)
    return {"kalman": rank_tests.kalman, "pbh": rank_tests.pbh, "gilbert": rank_tests.gilbert}[method](side, A, B)


def reach(A: Matrix, B: Matrix) -> Reach:
    M, m = krylov(A, B), B.width
    kept = independent(M)
    subspace = Subspace.image(M[:, kept])
    return Reach(
        subspace,
        [sum(j % m == i for j in kept) for i in range(m)],
        controllable_split(A, B, subspace.basis).uncontrollable,
    )


def matrix_link(side: Side, method: Method, A: Matrix, B: Matrix) -> str:
    """The link of a chain that writes the Kalman matrix out, for the methods that have not shown it."""
    return (
        ""
        if method == "kalman" or A.height > MOST_STATES_SHOWN
        else side.pick(("= im({M:entries})", "= ker({M:entries})"))
    )


def show_indices(side: Side, indices: list[int]) -> None:
    if len(indices) == 1 or not any(indices):
        return
    kept = [
        rank_tests.power_of(side, j, side.formula("{b}_{i}", i=i))
        for j in range(max(indices))
        for i, count in enumerate(indices, 1)
        if j < count
    ]
    text = "Scan the {column}s of ${Ctrb}$ in order, and keep each that is independent of those before it. That keeps "
    text += "{kept}, where ${b}_i$ is {column} $i$ of ${B}$. Counted for each {input}, the indices are {indices}."
    side.step("Indices", text, kept=kept, indices=indices)


def show_lost_modes(side: Side, A: Matrix, B: Matrix, lost: Poly, discrete: bool) -> tuple[list[Scalar] | None, bool]:
    """The eigenvalues that are out of reach, if they can be written, and whether they are all stable."""
    if not lost.degree:
        return [], True
    modes, x = root_list(lost), Time(discrete).variable
    chi, kept = A.charpoly().in_terms_of(x), (A.charpoly() // lost).in_terms_of(x)
    title = side.words["lost"].title() + (" mode" if lost.degree == 1 else " modes")
    text = "The characteristic polynomial of $A$ is {chi:factored}"
    if kept.degree:
        text += side.pick(
            (
                ". On $cal(R)$ it is {kept:factored}, which leaves {rest:factored}",
                ", and on $cal(N)$ it is {rest:factored}",
            )
        )
    named = "its roots are" if modes is None else "the {modes|eigenvalue|eigenvalues} {modes} {modes|is|are}"
    side.step(title, f"{text}, so {named} {{lost}}.", chi=chi, kept=kept, rest=lost.in_terms_of(x), modes=modes)
    if modes is not None:
        found(**{side.words["lost"] + "_modes": modes})
        _show_witnesses(side, A, B, modes)
    reached, missed = side.words["controllable"], side.words["lost"]
    plot(PolePlot("Eigenvalues", ((reached, kept, "pole"), (missed, lost, "pole")), discrete))
    stable = is_stable(lost, discrete)
    region = stable_region(discrete)
    subject = ("{n|It lies|They lie}" if stable else "{n|It does not lie|They do not all lie}") + f" {region}"
    side.say(f"{subject}, so the pair is {'' if stable else 'not '}{{stabilizable}}.", n=lost.degree)
    return modes, stable


def _show_witnesses(side: Side, A: Matrix, B: Matrix, modes: list[Scalar]) -> None:
    shown: list[Scalar] = []
    for x in modes:
        plain = all(atom.kind not in (Kind.ROOT, Kind.CALL) for atom in x.atoms)
        if plain and x not in shown and (is_real(x) or conjugate(x) not in shown):
            shown.append(x)
    if not shown or A.height > MOST_STATES_SHOWN or not B:
        return
    lines = [
        side.formula(
            ('w^T = {w:entries} "  for " lambda = {x}', 'v = {w:entries} "  for " lambda = {x}'),
            w=generic_kernel(hstack(x * eye(A.height) - A, B).T)[:, 0].T,
            x=x,
        )
        for x in shown
    ]
    text = (
        "A left eigenvector with $w^T [lambda I - A, B] = 0$ shows this, since no input changes $w^T x$:",
        "An eigenvector with $C v = 0$ shows this, since a motion along it never reaches the output:",
    )
    side.say(text, items(lines))


def dies_out(lost: Poly) -> bool:
    """Whether the lost eigenvalues are all zero, so that in discrete time their modes end within n steps."""
    return all_zero(lost.coefficients[:-1])


def check_modes(side: Side, A: Matrix, B: Matrix, lost: Poly, modes: list[Scalar] | None) -> Check:
    """The PBH rank drops at the roots of the lost polynomial and at no other eigenvalue."""
    holds = all((pbh_rank(A, B, f) < A.height) == (not lost % f) for f, _ in factor(A.charpoly(), lost.coefficients))
    holds = holds and (modes is None or are_roots(modes, lost))
    text = "The Kalman and PBH tests agree."
    return claim(holds, text, "those are not the {lost} eigenvalues", **side.values())


def check_pbh(A: Matrix, B: Matrix, table: Matrix) -> Check:
    right = [(x, scalar(pbh_rank(A, B, root.factor))) for root in eigenvalues(A) for x in root.each()]
    holds = table.shape == (len(right), 2) and all(pair in table.rows for pair in right)
    text = "Each PBH rank follows also from the factor that has the eigenvalue as a root."
    return claim(holds, text, "the table needs one row for each distinct eigenvalue, with the rank there")


def check_jordan_basis(A: Matrix, P: Matrix, J: Matrix) -> Check:
    otherwise = "your $P$ does not take $A$ to your Jordan matrix"
    return claim(is_jordan_basis(A, P, J), "$P$ is invertible and $A P = P J$.", otherwise)


def check_jordan_input(A: Matrix, B: Matrix, P: Matrix, J: Matrix, new_B: Matrix) -> Check:
    return claim(are_coordinates(A, P, J, B, new_B), "$P tilde(B) = B$.", "your new $B$ is not $P^-1 B$")


def spans_krylov(A: Matrix, B: Matrix, V: Matrix) -> bool:
    """Whether independent columns contain im B, are invariant, and lie in the span of the columns A^j B."""
    if V.height != A.height or generic_rank(V) != V.width:
        return False
    return generic_rank(hstack(V, B, A * V)) == V.width == generic_rank(krylov(A, B))
