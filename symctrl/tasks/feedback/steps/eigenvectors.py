"""Pole placement by choosing the closed loop's eigenvectors: from kernels, Sylvester's equation or the adjugate.

All three solve (A - l I) v + B p = 0 for each pole l, and take K = -[p] [v]^-1.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import chain as concatenated

from symctrl.derivation import InputError
from symctrl.derivation.working import Node, items, recording
from symctrl.exact.field import Poly, Scalar, is_zero, s
from symctrl.exact.linear import Matrix, Root, eye, generic_rank, hstack, kernel, particular, primitive, vstack, zeros
from symctrl.exact.signals import adjugate_coefficients
from symctrl.exact.systems import controllability_indices, solve_sylvester
from symctrl.tasks.common import Side, polynomial_in
from symctrl.tasks.common.choices import MOST_COMPARED, invertible, not_none, small_matrices
from symctrl.tasks.feedback.steps.modes import (
    Chain,
    as_root,
    dealt,
    gain_from,
    is_root,
    jordan_form,
    partners,
    possible_chains,
    real_form,
    show_equation,
    starts,
)

#: From the pair, the chains and their parameters in real form, to the real form of [V; P].
Formula = Callable[[Side, Matrix, Matrix, Sequence[Chain], Matrix], Matrix]
MOST_STATES_SPELLED_OUT = 4


def by_eigenvectors(side: Side, A: Matrix, B: Matrix, roots: Sequence[Root], method: str) -> Matrix:
    """For a controllable pair with independent inputs. The parameters are ours to choose."""
    if method == "roppenecker":
        return _chosen(side, A, B, roots, _from_kernels)
    chi = A.charpoly()
    shared = [root for root in roots if is_root(root, chi)]
    if not shared:
        return _chosen(side, A, B, roots, FORMULAS[method])
    K0 = shift(side, A, B, roots, shared)
    inner = side.naming(A="A_0", K=side.pick(("K_1", "L_1")))
    K = K0 + _chosen(inner, A - B * K0, B, roots, FORMULAS[method])
    chain = "{K} = K_0 + K_1 = {gain}", "{K} = L_0 + L_1 = {gain}"
    side.say("The two gains add up to", chain, gain=K * side.sign)
    return K


def shift(side: Side, A: Matrix, B: Matrix, roots: Sequence[Root], shared: Sequence[Root]) -> Matrix:
    """A first gain that leaves a controllable pair none of the poles as eigenvalues."""
    (n, m), p = B.shape, Poly([1])
    for root in roots:
        p *= root.factor
    units = (e * f.T for e in eye(m).columns() for f in eye(n).columns())
    K0 = not_none(invertible(concatenated(units, small_matrices(m, n)), lambda K: p(A - B * K)))
    side.step(
        "First gain",
        "The formula needs poles that are not eigenvalues of ${A}$, but {shared} {shared|is one|are}. "
        "So first move {shared|it|them}, by any gain that serves:",
        ("K_0 = {K0}, A_0 = {A} - {sign} {B} K_0 = {moved}", "L_0 = {K0}, A_0 = {A} - L_0 {B} = {moved}"),
        shared=shared,
        K0=K0 * side.sign,
        moved=A - B * K0,
    )
    return K0


def _chosen(side: Side, A: Matrix, B: Matrix, roots: Sequence[Root], formula: Formula) -> Matrix:
    (n, m), chains = B.shape, possible_chains(roots, controllability_indices(A, B))
    with recording():
        candidates = small_matrices(m, n, starts(chains))
        compared = 1 if m == 1 else MOST_COMPARED
        parameters = not_none(invertible(candidates, lambda G: formula(side, A, B, chains, G)[:n, :], compared))
    show_equation(side)
    if m > 1:
        side.say("Any solutions with independent ${v}_i$ serve, so we choose small whole numbers.")
    if long := list(dict.fromkeys(chain.root for chain in chains if chain.length > 1)):
        side.say(
            "No gain gives this pair {n} independent {eigenvector}s for these poles, so {long} {long|gets|get} a "
            "Jordan chain: for each further vector, the right side is the vector before it.",
            n=n,
            long=long,
        )
    return gain_from(side, chains, formula(side, A, B, chains, parameters), formula is not _from_sylvester)


def with_parameters(side: Side, A: Matrix, B: Matrix, poles: list[Scalar], parameters: Matrix, method: str) -> Matrix:
    """For any pair whose fixed eigenvalues are among the poles. Column i of `parameters` belongs to pole i."""
    n, chi, mirror = A.height, A.charpoly(), partners(poles, parameters)
    if mirror is None:
        raise InputError("parameters must be real for a real pole, and conjugate for a conjugate pair")
    chains = [Chain(as_root(poles[i]), i + 1) for i in range(n) if mirror[i] >= i]
    shared = [chain for chain in chains if is_root(chain.root, chi)]
    others = [chain for chain in chains if chain not in shared]
    side.step(
        "Eigenvectors",
        (
            "Column $i$ of the parameters is the input direction ${g}_i = -{sign} {K} {v}_i$ of the eigenvector "
            "${v}_i$ for the pole $lambda_i$, so $({A} - lambda_i I) {v}_i + {B} {g}_i = 0$.",
            "Column $i$ of the parameters, as a row, is ${g}_i = -{v}_i {K}$ for the left eigenvector ${v}_i$ "
            "of the pole $lambda_i$, so ${v}_i ({A} - lambda_i I) + {g}_i {B} = 0$.",
        ),
    )
    stacked = zeros(n + B.width, 0)
    if others:
        directions = real_form(others, [parameters[:, chain.number - 1] for chain in others])
        stacked = FORMULAS[method](side, A, B, others, directions)
    if shared:
        stacked = hstack(stacked, _at_eigenvalues(side, A, B, shared, parameters, stacked[:n, :]))
    if is_zero(stacked[:n, :].det()):
        raise InputError("these parameters give dependent eigenvectors, so no gain has them; choose others")
    return gain_from(side, [*others, *shared], stacked, method != "sylvester" or bool(shared))


def leaves_no_choice(A: Matrix, poles: list[Scalar], parameters: Matrix) -> bool:
    """Whether each pole that is an eigenvalue of A keeps its whole eigenspace, by columns of zeros."""
    for pole in set(poles):
        columns = [i for i, other in enumerate(poles) if other == pole]
        own = A.height - generic_rank(A - eye(A.height) * pole)
        if own and (own != len(columns) or parameters[:, columns]):
            return False
    return True


def _vectors(side: Side, chain: Chain, stacked: Matrix, n: int) -> Node:
    named = (
        side.formula("{name}_{i} = {value}", name=side.words[word], i=chain.number + j, value=value)
        for j, x in enumerate(stacked.columns())
        for word, value in (("v", x[:n, :]), ("g", x[n:, :]))
    )
    return items(named)


def _from_kernels(side: Side, A: Matrix, B: Matrix, chains: Sequence[Chain], weights: Matrix) -> Matrix:
    n, found, kernels = A.height, [], dict[Root, Matrix]()
    for chain, w in zip(chains, dealt(chains, weights), strict=True):
        pencil = hstack(A - eye(n) * chain.root.value, B)
        if chain.root not in kernels:
            kernels[chain.root] = kernel(pencil)
            show_kernel(side, chain.root, pencil, kernels[chain.root], n)
        vectors = [primitive(kernels[chain.root] * w[:, 0])]
        for free in w.columns()[1:]:
            vectors.append(not_none(particular(pencil, vectors[-1][:n, :])) + kernels[chain.root] * free)
        found.append(hstack(*vectors))
        side.say("Take" if chain.length == 1 else "Take the chain", _vectors(side, chain, found[-1], n))
    return real_form(chains, found)


def show_kernel(side: Side, root: Root, pencil: Matrix, basis: Matrix, n: int) -> None:
    both = "[{A} - {pole} I, {B}] = {pencil}, N = {basis}", "[{A} - {pole} I; {B}] = {pencil}, N = {basis}"
    side.say(
        "For $lambda = {pole}$, the solutions are spanned by the {column}{count||s} of $N$:",
        both if n <= MOST_STATES_SPELLED_OUT else "N = {basis}",
        pole=root.value,
        count=basis.width,
        pencil=side.grid(pencil.rows, (), [n]),
        basis=side.grid(basis.rows, [n], ()),
    )


def _from_inverses(side: Side, A: Matrix, B: Matrix, chains: Sequence[Chain], parameters: Matrix) -> Matrix:
    n, found = A.height, []
    for chain, p in zip(chains, dealt(chains, parameters), strict=True):
        pencil = eye(n) * chain.root.value - A
        found.append(vstack(pencil.solve(B * p), p))
        side.say(
            "For $lambda_{i} = {pole}$,",
            (
                "{v}_{i} = ({pole} I - {A})^-1 {B} {g}_{i} = {pencil:entries}^-1 {right} = {vector}",
                "{v}_{i} = {g}_{i} {B} ({pole} I - {A})^-1 = {right} {pencil:entries}^-1 = {vector}",
            ),
            i=chain.number,
            pole=chain.root.value,
            pencil=pencil,
            right=B * p,
            vector=found[-1][:n, :],
        )
    return real_form(chains, found)


def _from_sylvester(side: Side, A: Matrix, B: Matrix, chains: Sequence[Chain], P: Matrix) -> Matrix:
    J = jordan_form(chains)
    V = not_none(solve_sylvester(A, -J, -B * P))
    real = "" if all(chain.root.kind == "single" for chain in chains) else ", both in real form"
    side.say(
        "Put the poles in ${J}$ and the ${g}_i$ in ${G}$"
        + real
        + ". Then all these equations are Sylvester's equation",
        ("{A} {V} - {V} {J} + {B} {G} = 0", "{V} {A} - {J} {V} + {G} {B} = 0"),
    )
    side.say("With", "{J} = {poles:entries}, {G} = {directions:entries}", poles=J, directions=P)
    side.say("it has one solution, since ${A}$ and ${J}$ share no eigenvalue:", "{V} = {vectors}", vectors=V)
    return vstack(V, P)


def _from_adjugate(side: Side, A: Matrix, B: Matrix, chains: Sequence[Chain], weights: Matrix) -> Matrix:
    n, chi, found = A.height, A.charpoly(), []
    N = polynomial_in(s, [F * B for F in adjugate_coefficients(A)])
    side.say(
        "With",
        (
            "{a}({var}) = det({var} I - {A}) = {chi}, N({var}) = adj({var} I - {A}) {B} = {N:entries}",
            "{a}({var}) = det({var} I - {A}) = {chi}, N({var}) = {B} adj({var} I - {A}) = {N:entries}",
        ),
        chi=chi,
        N=N,
    )
    solution = "${v} = N(lambda) w$ and ${g} = {a}(lambda) w$", "${v} = w N(lambda)$ and ${g} = {a}(lambda) w$"
    side.say(f"each $w$ gives a solution {side.pick(solution)}, and no inverse is needed.")
    for chain, w in zip(chains, dealt(chains, weights), strict=True):
        pole = chain.root.value
        curve = polynomial_in(s - pole, w.columns())
        both = vstack(N, eye(B.width) * chi.value) * curve
        found.append(Matrix(Poly.of(x).taylor(pole, chain.length) for x in both.entries))
        weight = side.formula("{w}" if side.dual or B.width == 1 else "{flat}^T", w=curve, flat=curve.T)
        text = "For $lambda = {pole}$ and $w = {w}$,"
        if chain.length > 1:
            text = "For the chain at {pole}, take $w = {w}$ and the Taylor coefficients of that solution there:"
        side.say(text, _vectors(side, chain, found[-1], n), pole=pole, w=weight)
    return real_form(chains, found)


def _at_eigenvalues(side: Side, A: Matrix, B: Matrix, chains: list[Chain], parameters: Matrix, V: Matrix) -> Matrix:
    """Poles that are eigenvalues of A already. If no v has the direction asked for, take the limit: p = 0."""
    n, m = B.shape
    offers = []
    for chain in chains:
        pencil, p = eye(n) * chain.root.value - A, parameters[:, chain.number - 1]
        v, own = particular(pencil, B * p), kernel(pencil)
        offers.append((zeros(n + m, 1) if v is None else vstack(v, p), vstack(own, zeros(m, own.width))))

    def vectors(weights: Matrix) -> list[Matrix]:
        return [x + own * w[: own.width, :] for (x, own), w in zip(offers, dealt(chains, weights), strict=True)]

    most, width = max(own.width for _, own in offers), n - V.width
    candidates = [zeros(most, width), *small_matrices(most, width, starts(chains))]
    weights = invertible(candidates, lambda G: hstack(V, real_form(chains, vectors(G))[:n, :]))
    found = vectors(weights or candidates[0])
    for chain, x in zip(chains, found, strict=True):
        if x[n:, :]:
            text = "{:,}so the equation has many solutions. Take"
        elif parameters[:, chain.number - 1]:
            text = "and no vector has the direction given for it. So take ${g}_{i} = 0$, and keep its {eigenvector}:"
        else:
            text = "and its parameters are zero. Keep its {eigenvector}:"
        lines = _vectors(side, chain, x, n)
        side.say("The pole {pole} is an eigenvalue of ${A}$, " + text, lines, pole=chain.root.value, i=chain.number)
    return real_form(chains, found)


FORMULAS: dict[str, Formula] = {"roppenecker": _from_inverses, "sylvester": _from_sylvester, "adjugate": _from_adjugate}
