"""A gramian as an integral or a sum. The pair is (A, B); a `Side` words the steps for (A, C)."""

from __future__ import annotations

from symctrl.derivation import detail, formula, found, items, say, step, total
from symctrl.exact import ZERO, Matrix, Scalar, Signal, integral, krylov, transition
from symctrl.tasks.feedback.duality import Side
from symctrl.tasks.matrices.expm import expm

MOST_ENTRIES_INTEGRATED = 6
MOST_GENERATORS_BY_RANK = 9


def show_transition(A: Matrix, discrete: bool = False, symbol: str = "e^(A t)") -> Signal:
    """The transition matrix, with its working in full detail. The symbol names it in continuous time."""
    E = transition(A, discrete)
    step("Transition matrix", "The modes of $A$ give", "{symbol} = {E}", symbol="A^k" if discrete else symbol, E=E)
    if not discrete and symbol == "e^(A t)" and 1 < A.height <= 4:
        with detail():
            expm(A)
    return E


def accumulated(f: Signal, start: Scalar, end: Scalar | None) -> Matrix:
    """The integral, or the sum from 0, of a matrix signal. With no end, its modes must die out."""
    F = integral(f)
    value: Matrix
    value = F.only(lambda mode: mode in Signal.constant(1, f.discrete).modes).at(0) if end is None else F.at(end)
    return value - F.at(start) if start else value


def outer_square(G: Signal) -> Signal:
    """G G^T. Sums over named roots cannot be multiplied, so they are written out."""
    G = G.numbered()
    return G * G.T


def is_too_long(G: Signal, size: int) -> bool:
    """Whether inverting the gramian of G, of this rank, would give formulas that nobody could use."""
    if any(mode.kind == "sum" for mode in G.modes):
        return True
    waves = {mode.frequency for mode in G.modes if mode.frequency}
    irrational = {mode.rate for mode in G.modes if not mode.rate.is_rational}
    generators = 2 * len(waves) + len(irrational) + any(mode.rate and mode.rate.is_rational for mode in G.modes)
    return size > 2 and generators * size > MOST_GENERATORS_BY_RANK


def by_integral(side: Side, E: Signal, B: Matrix, start: Scalar, end: Scalar | None, backward: bool = False) -> Matrix:
    """The integral of e^(At) B B^T e^(A^T t), or with -A for A. E is the transition matrix as the page has shown it."""
    sign = -1 if backward else 1
    G = (E.T if side.dual else E) * B
    integrand = outer_square(G)
    W = accumulated(integrand, start, end)
    factor = "e^({way} A t) B = {G}", "C e^({way} A t) = {G}"
    side.step("Gramian", "The integrand is built from", factor, G=G.T if side.dual else G, way=sign)
    limits = {"start": start, "end": "oo" if end is None else end}
    named = any(mode.kind == "sum" for mode in G.modes)
    definition = side.pick(("e^({way} A t) B B^T e^({way} A^T t)", "e^({way} A^T t) C^T C e^({way} A t)"))
    chain = f"{{W}} = int({{start}}, {{end}}, {definition} dd t)"
    if named:
        side.say("Integrating each product of two modes gives", chain + " = {M}", M=W, way=sign, **limits)
    else:
        chain += " = int({start}, {end}, {f} dd t)"
        side.say("By its definition,", chain, f=integrand, way=sign, **limits)
        _show_entries(integrand, W, limits)
        side.say("Hence", "{W} = {M}", M=W)
    found(W=W)
    return W


def _show_entries(integrand: Signal, W: Matrix, limits: dict[str, object]) -> None:
    distinct = {W[i, j].fingerprint: (i, j) for i in range(W.height) for j in range(i, W.height) if W[i, j]}
    lines = [
        formula("int({start}, {end}, {f} dd t) = {value}", f=integrand[at], value=W[at], **limits)
        for at in distinct.values()
    ]
    if W.height > 1 and 0 < len(lines) <= MOST_ENTRIES_INTEGRATED:
        say("By symmetry, only {lines|this integral is|these integrals are} needed:", items(lines), lines=lines)


def _term(side: Side) -> str:
    return str(side.pick(("A^k B B^T (A^T)^k", "(A^T)^k C^T C A^k")))


def by_sum(side: Side, A: Matrix, B: Matrix, count: int) -> Matrix:
    """The sum of A^k B B^T (A^T)^k over the first steps."""
    stacked, m = krylov(A, B, count), B.width
    W = stacked * stacked.T
    chain = "{W} = sum(k = 0, {last}, " + _term(side) + ") = "
    if count <= 4 and A.height <= 4:
        blocks = [stacked[:, j * m : (j + 1) * m] for j in range(count)]
        powers = [
            side.formula(("A^{j} B = {M:entries}", "C A^{j} = {M:entries}"), j=j, M=M) for j, M in enumerate(blocks)
        ]
        side.step(
            "Gramian", "Each step adds one term. With" if count > 1 else "", items(powers[1:]) if count > 1 else ""
        )
        terms = total(formula("{M:entries}", M=M * M.T) for M in blocks)
        side.say(
            "the gramian is" if count > 1 else "One step gives",
            chain + "{terms} = {M}",
            last=count - 1,
            terms=terms,
            M=W,
        )
    else:
        side.step("Gramian", "Each step adds one term:", chain + "{M}", last=count - 1, M=W)
    found(W=W)
    return W


def by_series(side: Side, A: Matrix, B: Matrix) -> Matrix:
    """The same sum over all steps, which must converge."""
    E = show_transition(side.own(A), discrete=True)
    G = (E.T if side.dual else E) * B
    side.say(
        ("Applied to $B$, it is", "Seen through $C$, it is"), ("A^k B = {G}", "C A^k = {G}"), G=G.T if side.dual else G
    )
    terms = outer_square(G)
    W = accumulated(terms, ZERO, None)
    chain = "{W} = sum(k = 0, oo, " + _term(side) + ") = sum(k = 0, oo, {terms}) = {M}"
    side.step("Gramian", "Each entry is made of geometric series, which sum to", chain, terms=terms, M=W)
    found(W=W)
    return W
