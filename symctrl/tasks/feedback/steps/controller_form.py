"""Pole placement through the controller form of Luenberger (1967), for a controllable pair with independent inputs."""

from __future__ import annotations

from itertools import accumulate

from symctrl.derivation.working import found, items
from symctrl.exact.field import Poly
from symctrl.exact.linear import Matrix, companion, eye, independent, krylov, vstack
from symctrl.exact.systems import controllability_indices
from symctrl.tasks.common import Side


def controller_form(side: Side, A: Matrix, B: Matrix, p: Poly) -> Matrix:
    M, indices = _chosen_columns(side, A, B)
    ends = list(accumulate(indices))
    last = [end - 1 for end in ends]
    q = M.inv()[last, :]
    T = vstack(*(krylov(A.T, q[i, :].T, d).T for i, d in enumerate(indices)))
    new_A, new_B = T * A * T.inv(), T * B
    Gamma = new_B[last, :]
    rows = [
        [side.formula(("{q}_{i} {A}^{j}", "{A}^{j} {q}_{i}") if j else "{q}_{i}", i=i + 1, j=j)]
        for i, j in _pairs(indices)
    ]
    side.step(
        ("Controller form", "Observer form"),
        "Take the {row}{m||s} of $M^-1$ at the end of {m|the|each} group, {row}{m||s} {ends}:",
        items(side.formula("{q}_{i} = {value}", i=i + 1, value=q[i, :]) for i in range(B.width)),
        m=B.width,
        ends=ends,
    )
    side.say(
        "{m|It gives|They give} the change of basis", "{T} = {rows} = {value}", m=B.width, rows=side.grid(rows), value=T
    )
    side.say(
        "in which the pair becomes",
        (
            "bar(A) = {T} {A} {T}^-1 = {new_A}, bar(B) = {T} {B} = {new_B}",
            "bar(A) = {T}^-1 {A} {T} = {new_A}, bar(C) = {B} {T} = {new_B}",
        ),
        new_A=side.grid(new_A.rows, ends),
        new_B=side.grid(new_B.rows, ends, ()),
    )
    found(T=side.own(T))

    target = companion(p)
    hat = (new_A - target)[last, :]
    K = Gamma.solve(hat) * T
    side.step(
        "Gain",
        "The gain changes only {row}{m||s} {ends} of $bar(A)$: it subtracts $hat({gain})$ from {m|it|them}. "
        "We choose to make the loop the companion matrix of ${p}({var})$, so take the difference from it there:",
        "hat({gain}) = {have} - {want} = {hat}",
        m=B.width,
        ends=ends,
        gain=side.pick(("K", "L")),
        have=new_A[last, :],
        want=target[last, :],
        hat=hat,
    )
    plain = Gamma == eye(B.width)
    side.say(
        "It acts through the same {row}{m||s} $Gamma$ of $bar({letter})$. "
        + ("Here $Gamma = {unit}$, so changing back gives" if plain else "Undo $Gamma$, and change back:"),
        "" if plain else "Gamma = {Gamma}",
        ("{K} = {sign} Gamma^-1 hat(K) {T} = {numbers} = {gain}", "{K} = {T} hat(L) Gamma^-1 = {numbers} = {gain}"),
        m=B.width,
        letter=side.pick(("B", "C")),
        unit="I" if B.width > 1 else "1",
        Gamma=Gamma,
        numbers=side.times(1 if plain else Gamma.inv(), hat, 1 if eye(A.height) == T else T, sign=side.sign),
        gain=K * side.sign,
    )
    return K


def _pairs(indices: list[int]) -> list[tuple[int, int]]:
    """Each input with each of its powers of A."""
    return [(i, j) for i, d in enumerate(indices) for j in range(d)]


def _chosen_columns(side: Side, A: Matrix, B: Matrix) -> tuple[Matrix, list[int]]:
    m, ctrb = B.width, krylov(A, B)
    kept, indices = independent(ctrb), controllability_indices(A, B)
    names = {j * m + i: side.power(j, "{b}_{i}", i=i + 1) for i, j in _pairs(indices)}
    M = ctrb[:, list(names)]
    side.step(
        ("Controllability indices", "Observability indices"),
        "Let ${b}_i$ be {column} $i$ of ${B}$. Scan the {column}s of the {controllability} matrix in order, "
        "and keep each one that is independent of those before it. "
        "That keeps {kept}, so the {m|index is|indices are} {indices}. Group them by {input}:",
        "M = {names} = {M}, M^-1 = {inverse}",
        kept=[names[j] for j in kept],
        m=m,
        indices=indices,
        names=side.grid([list(names.values())]),
        M=M,
        inverse=M.inv(),
    )
    return M, indices
