"""From a pattern that passes Rado's test to the gain, the prefilter and the tracking errors."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

from symctrl.derivation import Answer, Determined, detail, formula, found, plot, say, step, total
from symctrl.derivation.plots import TimePlot
from symctrl.exact import I, Matrix, Root, Scalar, Signal, column, eye, hstack, split_on_zero, variable
from symctrl.exact.systems.orbits import Orbit, has_named_roots
from symctrl.exact.systems.output_nulling import Plant
from symctrl.exact.systems.rado import Source
from symctrl.exact.walk import nonrational_scalars
from symctrl.notation.tree import Node
from symctrl.tasks.common.wording import free_letter
from symctrl.tasks.geometric.steps.goodness import Good
from symctrl.tasks.geometric.steps.patterns import Search
from symctrl.tasks.geometric.steps.shared import in_blocks, readable
from symctrl.tasks.geometric.steps.slots import Filled, Pattern, fill, show_choices


def construct(search: Search, pattern: Pattern, sign: int) -> Answer:
    plant, good, request = search.plant, search.good, search.request
    slots = [(owner, orbit) for (owner, orbit), times in pattern.items() if orbit for _ in range(times)]
    must_show = request.variant != "3A"
    chosen = fill([owner for owner, _ in slots], [_source(plant, *slot, must_show) for slot in slots])
    forced = all(slot.source.basis.width == 1 for slot in chosen)
    text = "Each mode takes a vector from the kernel of its pencil: the eigenvector $v$ above, its input $w$ below."
    if not forced:
        text += " Where there is a choice, take the first that leaves the $v$ independent"
        text += " and shows in its output." if must_show else "."
    step("Eigenvectors", text)
    V, W = show_choices(plant, chosen)
    if not V.is_constant:
        split_on_zero(V.det())
    owners = [slot.owner if slot.owner and plant.shows(slot.owner, slot.vector) else 0 for slot in chosen]
    K = _gain(V, W, sign)
    H, settled = _prefilter(plant, good, K, sign)
    _show_errors(plant, good, chosen, V, W, sign)
    if all(x.is_constant for x in nonrational_scalars([V, H, settled])) and not any(map(_is_named, chosen, owners)):
        start = V.solve(-settled * H * column([1] * plant.p)).entries
        errors = _errors(plant, good, chosen, start)
        curves = tuple((f"epsilon_{i}", error) for i, error in enumerate(errors, 1))
        plot(TimePlot("Tracking errors after a unit step in every reference", curves))

    def values(owner: int) -> list[Scalar]:
        return [x for slot, own in zip(chosen, owners, strict=True) if own == owner for x in slot.orbit.values]

    modes = [values(i + 1) for i in range(plant.p)]
    answer = {"K": K * sign, "H": H, "modes": modes, "hidden": values(0), "counts": list(map(len, modes))}
    all_given = request.letter == "A" or (
        request.variant in ("1B", "2B") and not plant.r_star.dimension and sum(request.counts) == search.fewest_shown
    )
    return Determined(answer, "K", "H", "hidden", "counts") if forced and all_given else answer


def _source(plant: Plant, owner: int, orbit: Orbit, must_show: bool) -> Source:
    basis = plant.without(owner).kernel(orbit.point)
    if not (owner and must_show):
        return Source(basis, orbit, plant.n)
    row = hstack(plant.C, plant.D)[owner - 1, :]
    return Source(basis, orbit, plant.n, lambda vector: bool(row * vector))


def _gain(V: Matrix, W: Matrix, sign: int) -> Matrix:
    """K for A - BK."""
    K = -V.T.solve(W.T).T
    text = "Put the vectors side by side. The feedback must give each $v$ its input $w$, so"
    line = "K = -{sign} W V^-1 = {K}"
    step("Gain", text, "V = {V}, W = {W}", line, V=readable(V), W=readable(W), sign=sign, K=readable(K * sign))
    found(V=V, W=W)
    if not has_named_roots(V):
        with detail():
            step("Inverse", "", "V^-1 = {inverse}", inverse=V.inv())
    return K


def static_gain(plant: Plant, good: Good, K: Matrix) -> tuple[Matrix, Matrix]:
    """The output and the state at which a constant input holds the closed loop A - BK."""
    settled = (good.rest * eye(plant.n) - plant.A + plant.B * K).solve(plant.B)
    return plant.D + (plant.C - plant.D * K) * settled, settled


def _prefilter(plant: Plant, good: Good, K: Matrix, sign: int) -> tuple[Matrix, Matrix]:
    G, settled = static_gain(plant, good, K)
    H = G.inv() if plant.m == plant.p else (G * G.T).solve(G).T
    through, output = ("D", "(C - {sign} D K)") if plant.D else ("0", "C")
    through, inverse = (
        (f"{through} +", "(I - A + {sign} B K)^-1") if good.discrete else (f"{through} -", "(A - {sign} B K)^-1")
    )
    text = "With $u = -{sign} K x + H r$, the output settles at $G H r$ for a constant $r$, where"
    line = f"G = {through} {output} {inverse} B = {{G}}"
    step("Prefilter", text, line, sign=sign, G=readable(G))
    if plant.m == plant.p:
        say("Hence", "H = G^-1 = {H}", H=readable(H))
    else:
        say("Any right inverse serves. Choose the pseudo-inverse:", "H = G^T (G G^T)^-1 = {H}", H=readable(H))
    return H, settled


def _show_errors(plant: Plant, good: Good, chosen: Sequence[Filled], V: Matrix, W: Matrix, sign: int) -> None:
    seen = plant.C * V + plant.D * W
    ends = list(accumulate(slot.orbit.size for slot in chosen))
    rules = [end for end, slot, after in zip(ends, chosen, chosen[1:], strict=False) if slot.owner != after.owner]
    step(
        "Tracking errors",
        "Each eigenvector shows in one output at most:",
        ("(C - {sign} D K) V" if plant.D else "C V") + " = {seen}",
        sign=sign,
        seen=in_blocks(seen, (), rules),
    )
    letter = free_letter(("alpha", "beta", "gamma", "xi", "eta"), V, W, seen)
    errors = _errors(plant, good, chosen, [variable(f"{letter}{j + 1}") for j in range(plant.n)])
    time = "k" if good.discrete else "t"
    text = f"Write the initial state, less the final one, as $V {letter}$. Then the errors $epsilon = y - r$ are"
    lines = [
        formula(f"epsilon_{{i}}({time}) = {{terms}}", i=i, terms=total([error, *_named_terms(plant, good, chosen, i)]))
        for i, error in enumerate(errors, 1)
    ]
    say(text, *lines)
    if any(_named_terms(plant, good, chosen, i + 1) for i in range(plant.p)):
        say(f"Here the $c_j$ are constants that follow from ${letter}$.")


def _is_named(slot: Filled, owner: int) -> bool:
    """Whether a slot shows several roots that have no formula."""
    return bool(owner) and slot.orbit.kind == "block"


def _named_terms(plant: Plant, good: Good, chosen: Sequence[Filled], output: int) -> list[Node]:
    numbered = enumerate(((slot, x) for slot in chosen for x in slot.orbit.values), 1)
    return [
        formula("c_{j} {mode}", j=j, mode=formula("{x}^k" if good.discrete else "e^({x} t)", x=x))
        for j, (slot, x) in numbered
        if slot.owner == output and _is_named(slot, output) and plant.shows(output, slot.vector)
    ]


def _errors(plant: Plant, good: Good, chosen: Sequence[Filled], start: Sequence[Scalar]) -> list[Signal]:
    """Each output's response from the state V `start`, apart from the slots that are blocks."""
    errors, weights = [Signal((), good.discrete) for _ in range(plant.p)], iter(start)
    for slot in chosen:
        a, *others = (next(weights) for _ in slot.orbit.values)
        if slot.owner and slot.orbit.kind != "block":
            x, seen = slot.orbit.point, (hstack(plant.C, plant.D) * slot.vector)[slot.owner - 1, 0]
            if others:
                root = Root(x, 1, slot.orbit.polynomial, "pair")
                term = Signal.of_root(root, seen * (a - I * others[0]) / 2, discrete=good.discrete)
            else:
                term = Signal.exponential(x, seen * a, discrete=good.discrete)
            errors[slot.owner - 1] += term
    return errors
