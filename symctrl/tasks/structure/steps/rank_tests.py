"""Five tests of controllability. Observability is the same on transposes, and a `Side` words the steps either way."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from symctrl.derivation import Answer
from symctrl.derivation.working import Node, aside, formula, found, items, ruled, step
from symctrl.exact.field import ONE, ZERO, Scalar
from symctrl.exact.linear import Chains, Matrix, Root, eye, generic_kernel, hstack, independent, krylov, rank
from symctrl.exact.systems import pbh_rank
from symctrl.tasks.common import INPUTS, MOST_STATES_SHOWN, OUTPUTS, Limit, Side, is_short, nonzero_verdict
from symctrl.tasks.common.roots import show_eigenvalues
from symctrl.tasks.matrices.steps.chains import block_ends, jordan_basis, left_vectors, show_chains
from symctrl.tasks.structure.steps.horizon import duration, step_count
from symctrl.tasks.structure.steps.integrals import by_integral, by_sum, show_transition

MOST_DEGREE_IN_A_PENCIL, MOST_BLOCKS_NAMED = 4, 4
#: A gramian's determinant is shown within this limit, and these on an entry's atoms and a fraction's denominator.
WITH_DETERMINANT, MOST_ATOMS, MOST_DIGITS = Limit(rows=3, terms=6), 3, 9


def kalman_blocks(side: Side, count: int) -> Node:
    """[B, AB, ..., A^(count - 1) B], in symbols."""
    return side.power(0) if count == 1 else side.powers(count, MOST_BLOCKS_NAMED)


def show_matrix(side: Side, A: Matrix, B: Matrix, text: str | tuple[str, str]) -> Matrix:
    """Start a step with the Kalman matrix, and its determinant if it is square."""
    n, M = A.height, krylov(A, B)
    blocks = kalman_blocks(side, n)
    title = ("Controllability matrix", "Observability matrix")
    if n > MOST_STATES_SHOWN:
        side.step(title, text, "{Ctrb} = {blocks}", blocks=blocks)
        aside("Entries", "", side.formula("{Ctrb} = {M:entries}", M=M))
    else:
        side.step(title, text, "{Ctrb} = {blocks} = {M:entries}" if n > 1 else "{Ctrb} = {B} = {M}", blocks=blocks, M=M)
    found(**{side.pick(("ctrb", "obsv")): side.own(M)})
    if 1 < M.width == n <= MOST_STATES_SHOWN:
        det = M.det()
        side.say(
            "Since $det({Ctrb}) = {det:expanded} = {det:factored}$, it is {verdict}.",
            det=det,
            verdict=nonzero_verdict(det, "invertible"),
        )
    return M


def kalman(side: Side, A: Matrix, B: Matrix) -> Answer:
    meaning = (
        "By the Cayley–Hamilton theorem, the states that can be reached from 0 are spanned by the columns of",
        "By the Cayley–Hamilton theorem, the initial states that give a zero output are the kernel of",
    )
    M = show_matrix(side, A, B, meaning)
    kept = independent(M)
    n, r = A.height, len(kept)
    values = {"r": r, "kept": [j + 1 for j in kept]}
    if r == M.width or not r:
        side.step("Rank", "${Ctrb}$ has rank {r}.", r=r)
    elif M.is_constant and n <= MOST_STATES_SHOWN:
        text = "${Ctrb}$ has rank {r}, the number of pivots that {row} reduction leaves:"
        side.step("Rank", text, "{R:entries}", r=r, R=M.rref()[0])
    elif r == n <= MOST_STATES_SHOWN:
        text = "The {column}s {kept} have the determinant {det:factored}, which is not zero here"
        side.step("Rank", text + ", so ${Ctrb}$ has rank {r}.", det=M[:, kept].det(), **values)
    else:
        text = "Here {column} {kept} is not zero" if r == 1 else "Here the {column}s {kept} are independent"
        side.step("Rank", text + " and the others depend on {r|it|them}, so ${Ctrb}$ has rank {r}.", **values)
    return {"matrix": side.own(M)}


def pbh(side: Side, A: Matrix, B: Matrix) -> Answer:
    n, spectrum = A.height, show_eigenvalues(side.own(A))
    text = "An eigenvalue $lambda$ is {controllable} exactly when ${pencil}$ has rank {n}."
    side.step("PBH test", text, pencil=side.formula(("[lambda I - A, B]", "[lambda I - A; C]")), n=n)
    rows: list[list[Scalar]] = []
    for root in spectrum:
        r = _rank_at(side.in_time(False), A, B, root)  # the factors have just been shown in s
        rows += [[x, ONE * r] for x in root.each()]
    return {"pbh": Matrix(rows)}


def _rank_at(side: Side, A: Matrix, B: Matrix, root: Root) -> int:
    n, d = A.height, root.factor.degree
    if d > MOST_DEGREE_IN_A_PENCIL:
        r = pbh_rank(A, B, root.factor)
        text = (
            "The {d} roots of $f = {f}$ share one rank. Together they lower that of ${M}$ to {joint}, "
            "so each has rank {r}."
        )
        blocks = side.grid([["f(A)", side.power(0), "...", side.power(d - 1)]])
        side.say(text, d=d, f=root.factor, M=blocks, joint=n - d * (n - r), r=r)
        return r
    pencil = hstack(root.value * eye(n) - A, B)
    r = rank(pencil)
    where = {
        "single": "At $lambda = {x}$",
        "pair": "At $lambda = {x}$, and so at its conjugate,",
        "named": "At each root {x}",
    }[root.kind]
    text = where + (" the rank is full:" if r == n else " the rank drops, so this mode is {lost}:")
    chain = "rank([{x} I - A, B]) = rank({M}) = {r}", "rank([{x} I - A; C]) = rank({M}) = {r}"
    side.say(text, chain, x=root.value, M=side.grid(pencil.rows, (), [n]), r=r)
    return r


def gilbert(side: Side, A: Matrix, B: Matrix) -> Answer:
    A, B = side.own(A), side.own(B)
    every = show_chains(A, show_eigenvalues(A))
    P, J = jordan_basis(every)
    ends = block_ends(every)
    if side.dual:
        shares, new = [(B * chains.V).T for chains in every], B * P
        step("Output matrix", "In this basis it is", "tilde(C) = C P = {M}", M=ruled(new, column_rules=ends))
    else:
        shares = [chains.W * B for chains in every]
        new = left_vectors(every, shares)
        step("Input matrix", "In this basis it is", "tilde(B) = P^-1 B = {M}", M=ruled(new, ends))
    side.step("Gilbert's test", _gilbert_rule(side, every))
    first = 0
    for chains, share in zip(every, shares, strict=True):
        _judge_blocks(side, chains, share, first)
        first += chains.root.multiplicity * chains.root.factor.degree
    return {"P": P, "A": J, side.words["B"]: new}


def _gilbert_rule(side: Side, every: Sequence[Chains]) -> str:
    if all(chains.root.multiplicity == 1 for chains in every):
        return (
            "The eigenvalues are distinct, so each is {controllable} exactly when its {row} of $tilde({B})$ is "
            "not zero."
        )
    edge = "start" if side.dual else "end"
    return (
        f"An eigenvalue is {{controllable}} exactly when the {{row}}s of $tilde({{B}})$ that {edge} its blocks "
        "are independent."
    )


def _judge_blocks(side: Side, chains: Chains, share: Matrix, first: int) -> None:
    starts = [sum(chains.sizes[:i]) for i in range(len(chains.sizes))]
    places = starts if side.dual else [start + size - 1 for start, size in zip(starts, chains.sizes, strict=True)]
    passes = rank(share[places, :]) == len(places)
    if len(places) == 1:
        test = "{row} {places} is not zero" if passes else "{row} {places} is zero"
    else:
        test = "the {row}s {places} are " + ("independent" if passes else "dependent")
    verdict = side.words["controllable" if passes else "lost"]
    same = {"single": ".", "pair": ", and so is its conjugate.", "named": ", like the other roots."}[chains.root.kind]
    text = f"For {{x}}, {test}: it is {verdict}{same}"
    side.say(text, x=chains.root.each()[0], places=[first + i + 1 for i in places])


def gramian_test(side: Side, A: Matrix, B: Matrix, t_final: Scalar | None) -> Answer:
    n = A.height
    if side.time.discrete:
        count = n if t_final is None else step_count(t_final)
        W = by_sum(side, A, B, count)
    else:
        count = n
        end = ONE if t_final is None else duration(ZERO, t_final)
        W = by_integral(side, show_transition(side.own(A)), B, ZERO, end)
    r = show_gramian_rank(side, W, krylov(A, B, min(count, n)))
    if count < n and r < n:
        side.say("With fewer steps than states this does not settle the question: later steps may raise the rank.")
    return {"W": W}


def show_gramian_rank(side: Side, W: Matrix, stacked: Matrix) -> int:
    """W has the image of the Kalman blocks, which spares a zero test on exponentials."""
    n, r = W.height, rank(stacked)
    plain = (
        x.rational.denominator < 10**MOST_DIGITS if x.is_rational else len(x.atoms) <= MOST_ATOMS for x in W.entries
    )
    small = is_short(W, limit=WITH_DETERMINANT) and all(plain)
    if r == n:
        lead = "Its determinant, ${det}$, is positive, so" if small and n > 1 else ""
        text = lead or "A gramian has the rank of the Kalman matrix, so"
        side.step("Rank", text + " ${W}$ is positive definite, of rank {r}.", det=W.det() if lead else 0, r=r)
    elif r:
        null = generic_kernel(stacked.T)
        vectors = items(formula("{v:entries}", v=v) for v in null.columns())
        text = "${W}$ is singular, of rank {r}: it annihilates {count|the vector|the independent vectors}"
        side.step("Rank", text, vectors, r=r, count=n - r)
    else:
        side.step("Rank", "${W}$ is zero, of rank 0.")
    return r


def dual(side: Side, A: Matrix, B: Matrix, given: Mapping[str, Matrix | None]) -> Answer:
    """The other test on the dual of the `given` system, whose matrices are the answer."""
    other, source = INPUTS if side.dual else OUTPUTS, {"A": "A", "B": "C", "C": "B", "D": "D"}
    system = {name: M.T for name, old in source.items() if (M := given[old]) is not None}
    lines = (formula(f"{name}_d = {source[name]}^T = {{M:entries}}", M=M) for name, M in system.items())
    text = "A system is {controllable} exactly when its dual is " + other.words["controllable"] + ". The dual has"
    side.step("Dual system", text, items(lines))
    renamed = other.naming(A="A_d", B=other.words["B"] + "_d", Ctrb=other.words["Ctrb"] + "_d")
    kalman(renamed, A, B)
    side.say("Since ${other} = {Ctrb}^T$, the rank of ${Ctrb}$ is the same.", other=renamed.words["Ctrb"])
    return system
