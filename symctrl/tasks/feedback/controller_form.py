"""Pole placement through Luenberger's controller form, for a controllable pair with independent inputs."""

from __future__ import annotations

from itertools import accumulate

from symctrl.derivation import found, items
from symctrl.exact import Matrix, Poly, companion, independent, krylov, vstack
from symctrl.tasks.feedback.duality import Side


def controllability_indices(A: Matrix, B: Matrix) -> list[int]:
    """How many columns of each input a scan of [B, AB, ...] from the left keeps, for generic parameters."""
    kept = krylov(A, B).rref()[1]
    return [sum(j % B.width == i for j in kept) for i in range(B.width)]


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
        "The last {column} of each group picks {m|a|one} {row} of $M^-1$, here {row}{m||s} {ends}:",
        items(side.formula("{q}_{i} = {value}", i=i + 1, value=q[i, :]) for i in range(B.width)),
        m=B.width,
        ends=ends,
    )
    side.say(
        "They give the change of basis" if B.width > 1 else "It gives the change of basis",
        "{T} = {rows} = {value}",
        rows=side.grid(rows),
        value=T,
    )
    side.say(
        "in which the pair becomes",
        (
            "tilde(A) = {T} {A} {T}^-1 = {new_A}, tilde(B) = {T} {B} = {new_B}",
            "tilde(A) = {T}^-1 {A} {T} = {new_A}, tilde(C) = {B} {T} = {new_B}",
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
        "The gain reaches only {row}{m||s} {ends}, through $Gamma = {Gamma}$, the same {row}{m||s} of $tilde({letter})$. "
        "Choose {m|it|them} so that the loop is the companion matrix of ${p}(s)$. The difference in {m|that|those} "
        "{row}{m||s} is",
        "hat({gain}) = {have} - {want} = {hat}",
        m=B.width,
        ends=ends,
        Gamma=Gamma,
        letter=side.pick(("B", "C")),
        gain=side.pick(("K", "L")),
        have=new_A[last, :],
        want=target[last, :],
        hat=hat,
    )
    side.say(
        "Change back:",
        ("{K} = {sign} Gamma^-1 hat(K) {T} = {numbers} = {gain}", "{K} = {T} hat(L) Gamma^-1 = {numbers} = {gain}"),
        numbers=side.times(1 if Gamma == Gamma**0 else Gamma.inv(), hat, T, sign=side.sign),
        gain=K * side.sign,
    )
    return K


def _pairs(indices: list[int]) -> list[tuple[int, int]]:
    """Each input with each of its powers of A."""
    return [(i, j) for i, d in enumerate(indices) for j in range(d)]


def _chosen_columns(side: Side, A: Matrix, B: Matrix) -> tuple[Matrix, list[int]]:
    m, ctrb = B.width, krylov(A, B)
    kept = independent(ctrb)
    indices = [sum(j % m == i for j in kept) for i in range(m)]
    names = {
        j * m + i: side.formula(("{A}^{j} {b}_{i}", "{b}_{i} {A}^{j}") if j else "{b}_{i}", i=i + 1, j=j)
        for i, j in _pairs(indices)
    }
    M = ctrb[:, list(names)]
    side.step(
        ("Controllability indices", "Observability indices"),
        "Let ${b}_i$ be {column} $i$ of ${B}$. Go through the {column}s of the {controllability} matrix in order, and keep "
        "each one that is independent of those before it. That keeps {kept}, so the {m|index is|indices are} {indices}. "
        "Group them by {input}:",
        "M = {names} = {M}, M^-1 = {inverse}",
        kept=[names[j] for j in kept],
        m=m,
        indices=indices,
        names=side.grid([list(names.values())]),
        M=M,
        inverse=M.inv(),
    )
    return M, indices
