"""Pole placement channel by channel: one Diophantine equation for each entry of the Smith-McMillan form."""

from __future__ import annotations

from itertools import islice
from math import prod

from symctrl.derivation import Answer, InputError, NoSolution
from symctrl.derivation.working import Node, aside, detail, formula, found, items, say, step, total, warn
from symctrl.exact.field import ZERO, Poly, Scalar, is_zero, s, split_on_zero
from symctrl.exact.linear import Matrix, column
from symctrl.exact.linear.polymatrix import (
    degree,
    is_smith_mcmillan,
    is_unimodular,
    leading_matrix,
    nonzero_diagonal,
    quasi_diagonal,
)
from symctrl.exact.linear.unimodular import Reduction, smith_reductions
from symctrl.exact.systems import is_stable
from symctrl.tasks.common import equated, free_letter
from symctrl.tasks.polynomials.steps.mcmillan import Channels, channels_of, show_mcmillan

MOST_EQUATIONS_LISTED, MOST_COEFFICIENTS_COMPARED = 8, 60


def _needed(V: Matrix, W: Matrix, k: int) -> int:
    """The relative degree that keeps channel k's share of the controller proper."""
    return degree(W[:, k], s) + degree(V[k, :], s)


def _lowest(N: Matrix, x: Scalar) -> Reduction:
    """Each degree in V and W costs the controller a state, so a small plant has all reductions compared."""

    def cost(work: Reduction) -> int:
        V, S, W = work.state
        return sum(_needed(V, W, k) for k in range(len(nonzero_diagonal(S))))

    small = len(N.entries) * (degree(N, x) + 1) <= MOST_COEFFICIENTS_COMPARED and not any(
        p.parameters for p in N.entries
    )
    return min(islice(smith_reductions(N, x), None if small else 1), key=cost)


def _show_form(F: Matrix, V: Matrix | None, W: Matrix | None) -> tuple[Matrix, Matrix, Channels]:
    if V is None and W is None:
        step("Plant", "")
        with detail():
            work, S, channels = show_mcmillan(F, s, _lowest)
        V, W = work.state.V, work.state.W
        if F.shape == (1, 1):
            text = "In lowest terms, with a monic numerator and denominator,"
            say(text, "epsilon/psi = {V} F = {S:factored}", V=V, S=S)
        else:
            text = (
                "Elementary operations give the Smith–McMillan form. The design depends on the choice of its factors,"
            )
            say(text + " and these have low degrees:", "V = {V}, W = {W}", "V F W = {S:factored}", V=V, W=W, S=S)
        return V, W, channels
    if V is None or W is None:
        raise InputError("give both V and W, or neither")
    for name, M, size in (("V", V, F.height), ("W", W, F.width)):
        if not is_unimodular(M, size, s):
            raise InputError(f"{name} must be unimodular: its determinant must be a nonzero constant")
    if not is_smith_mcmillan(S := V * F * W, s):
        raise InputError("V and W are unimodular, but V F W is not the Smith-McMillan form, with monic entries")
    step(
        "Plant",
        "The given $V$ and $W$ are unimodular, and lead to the Smith–McMillan form",
        "V F W = {S:factored}",
        S=S,
    )
    return V, W, channels_of(S, s)


def by_channels(F: Matrix, targets: list[Poly], pad: Scalar | None, V: Matrix | None, W: Matrix | None) -> Answer:
    V, W, channels = _show_form(F, V, W)
    closed = [pair for pair in channels if pair[1].degree]
    if not len(closed) <= len(targets) <= min(F.shape):
        raise InputError(
            f"targets needs one polynomial for each of the {len(channels)} entries of the form, not {len(targets)}"
        )
    scalar, designs = F.shape == (1, 1), []
    if not scalar:
        say(
            "Call its diagonal entries $epsilon_k/psi_k$. With $C = W diag(n_k/d_k) V$ the loop falls apart into"
            " channels, each with the characteristic polynomial $psi_k d_k + epsilon_k n_k$."
        )
    for k, (eps, psi) in enumerate(closed):
        for M in (W[:, k], V[k, :].T):
            split_on_zero(*leading_matrix(M, s).entries)
        design = _channel(eps, psi, _needed(V, W, k), targets[k], pad, "" if scalar else f"_{k + 1}")
        if design is None:
            return NoSolution(V=V, W=W)
        designs.append(design)
    for k in range(len(closed), len(channels)):
        step(f"Channel {k + 1}", "It has no pole to move, so it stays open: $n_{k} = 0$.", k=k + 1)
    for unused in (target for target in targets[len(closed) :] if target.degree > 0):
        warn("The target {target:factored} is not used, since no channel with a pole is left for it.", target=unused)
    gains = [gain for gain, _ in designs] + [ZERO] * (len(channels) - len(closed))
    middle = quasi_diagonal(gains, F.width, F.height)
    C, charpoly = W * middle * V, prod((filled for _, filled in designs), start=Poly([1]))
    chain = "C = {gain} n/d = {C:factored}" if scalar else "C = W {middle:factored} V = {C:factored}"
    text = "The controller is" if scalar else "Change back to the plant's own inputs and outputs:"
    step("Controller", text, chain, gain=W * V if scalar else 1, middle=middle, C=C)
    found(controller=C)
    if charpoly.is_constant and not is_stable(charpoly):
        warn("The targets have roots outside the open left half-plane, so this closed loop is not stable.")
    return {"controller": C, "channels": gains, "V": V, "W": W, "charpoly": charpoly}


def _channel(eps: Poly, psi: Poly, r: int, target: Poly, pad: Scalar | None, k: str) -> tuple[Scalar, Poly] | None:
    """The channel's controller and its filled target. `k` is the index that its letters carry."""
    least = 2 * psi.degree + r - 1
    names = {name: name + k for name in ("epsilon", "psi", "n", "d", "r", "chi")}
    text = "<<Solve ${psi} {d} + {epsilon} {n} = {chi}$ with $deg({n}) < deg({psi}) = {order}$.>> "
    if k:
        text += f"For a proper $C$, ${{n}}/{{d}}$ needs the relative degree ${{r}} = deg(w{k} v{k}^T) = {r}$, with"
        text += f" $w{k}$ the column of $W$ and $v{k}^T$ the row of $V$. <<So ${{chi}}$ needs at least the degree"
    else:
        text += "<<For a proper controller, ${chi}$ needs at least the degree"
    count = "2 deg({psi}) + {r} - 1 = {least}" if k else "2 deg({psi}) - 1 = {least}"
    step(
        f"Channel {k[1:]}" if k else "Diophantine equation",
        f"{text} ${count}$.>>",
        order=psi.degree,
        least=least,
        **names,
    )
    if is_zero(target.lead):
        raise InputError("targets holds a zero polynomial")
    while True:
        if (missing := least - target.degree) > 0:
            if pad is None:
                _show_short(eps, psi, target, least, alone=not k)
                return None
            target *= Poly([-pad, 1]) ** missing
            text = "Fill up the target with {missing} {missing|pole|poles} at {pad}:"
            say(text, "{chi} = {target:factored} = {target}", missing=missing, pad=pad, target=target.monic(), **names)
        target = target.monic()
        n, d = _solved(eps, psi, target)
        if not is_zero(d[target.degree - psi.degree]):
            break
        text = (
            "At degree {degree} the equation gives ${d} = {bottom}$ and ${n} = {top}$: the highest coefficient of ${d}$"
        )
        say(text + " vanishes, so this needs one degree more.", degree=target.degree, top=n, bottom=d, **names)
        least = target.degree + 1
    _show_equations(eps, psi, target, d.degree, names)
    say("The solution is", "{d} = {bottom}, {n} = {top}", top=n, bottom=d, **names)
    if n and (common := n.gcd(d)).degree:
        say("Their common factor {common:factored} cancels, so its roots are not poles of the loop.", common=common)
    return n.value / d.value, target


def _solved(eps: Poly, psi: Poly, target: Poly) -> tuple[Poly, Poly]:
    n = target * eps.inverse_modulo(psi) % psi
    return n, (target - eps * n) // psi


def _show_short(eps: Poly, psi: Poly, target: Poly, least: int, alone: bool) -> None:
    say("The target has only degree {degree}.", degree=target.degree)
    if alone and all(p.is_constant for p in (eps, psi, target)):
        n, d = _solved(eps, psi, target.monic())
        if n.degree <= d.degree == target.degree - psi.degree >= 0:
            text = "The design covers no target this short, but this one happens to be reached by $n/d = {C}$."
            warn(text, C=n.value / d.value)
        elif d and n.degree > d.degree:
            say("As it stands, it leads to the improper", "n/d = {C:factored}", C=n.value / d.value)
    say("Give a target of degree {least} or more, or a pole to pad it with.", least=least)


def _show_equations(eps: Poly, psi: Poly, target: Poly, order: int, names: dict[str, str]) -> None:
    a = free_letter(("a", "alpha", "p"), eps, psi, target)
    b = free_letter(("b", "beta", "q"), eps, psi, target)
    unknowns = [(a, psi, i) for i in range(order, -1, -1)] + [(b, eps, i) for i in range(psi.degree - 1, -1, -1)]

    def ansatz(letter: str) -> Node:
        return total(
            formula(f"{name}_{i} s^{{i}}" if i else f"{name}_0", i=i) for name, _, i in unknowns if name == letter
        )

    powers = range(target.degree, -1, -1)
    say("Put", "{d} = {bottom}, {n} = {top}", bottom=ansatz(a), top=ansatz(b), **names)
    text = "and compare the coefficients of each power with those of ${chi} = {target}$"
    if len(unknowns) <= MOST_EQUATIONS_LISTED:
        sums = (total(formula(f"{{c}} {name}_{i}", c=p[j - i]) for name, p, i in unknowns if p[j - i]) for j in powers)
        equations = equated(sums, (target[j] for j in powers))
        say(text + ":", items(equations), target=target, **names)
        return
    say(text + ". That gives {count} linear equations.", target=target, count=len(unknowns), **names)
    matrix = Matrix([p[j - i] for _, p, i in unknowns] for j in powers)
    vector = "[" + "; ".join(f"{name}_{i}" for name, _, i in unknowns) + "]"
    aside("Equations", "", f"{{M:entries}} {vector} = {{c:entries}}", M=matrix, c=column(target[j] for j in powers))
