"""From a pattern that passes Rado's test to the gain, the prefilter and the tracking errors."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

from symctrl.derivation import Answer, Determined
from symctrl.derivation.working import Node, TimePlot, aside, formula, found, plot, say, step, total
from symctrl.exact.field import I, Scalar, split_on_zero, variable
from symctrl.exact.linear import Matrix, Root, column
from symctrl.exact.signals import Signal
from symctrl.exact.systems import Model
from symctrl.exact.systems.orbits import Orbit, has_named_roots
from symctrl.exact.systems.output_nulling import Pencil
from symctrl.exact.systems.rado import Source
from symctrl.exact.walk import nonrational_scalars
from symctrl.tasks.common import free_letter, mode_of
from symctrl.tasks.geometric.steps.patterns import Search
from symctrl.tasks.geometric.steps.slots import Filled, Pattern, fill, show_choices
from symctrl.tasks.geometric.steps.symbols import readable, readably_ruled


def construct(search: Search, pattern: Pattern, sign: int) -> Answer:
    pencil, plant, request = search.pencil, search.pencil.model, search.request
    slots = [(owner, orbit) for (owner, orbit), times in pattern.items() if orbit for _ in range(times)]
    must_show = request.variant != "3A"
    chosen = fill([owner for owner, _ in slots], [_source(pencil, *slot, must_show) for slot in slots])
    forced = all(slot.source.basis.width == 1 for slot in chosen)
    text = "Each mode takes a vector from the kernel of its pencil: the eigenvector $v$ above, its input $w$ below."
    if not forced:
        text += " Where there is a choice, take the first that leaves the $v$ independent"
        text += " and shows in its output." if must_show else "."
    step("Eigenvectors", text)
    V, W = show_choices(pencil, chosen)
    if not V.is_constant:
        split_on_zero(V.det())
    owners = [slot.owner if slot.owner and pencil.shows(slot.owner, slot.vector) else 0 for slot in chosen]
    K = _gain(V, W, sign)
    H, settled = _prefilter(plant, K, sign)
    _show_errors(pencil, chosen, V, W, sign)
    if all(x.is_constant for x in nonrational_scalars([V, H, settled])) and not any(map(_is_named, chosen, owners)):
        start = V.solve(-settled * H * column([1] * plant.outputs)).entries
        errors = _errors(pencil, chosen, start)
        curves = tuple((f"epsilon_{i}", error) for i, error in enumerate(errors, 1))
        plot(TimePlot("Tracking errors after a unit step in every reference", curves))

    def values(owner: int) -> list[Scalar]:
        return [x for slot, own in zip(chosen, owners, strict=True) if own == owner for x in slot.orbit.values]

    modes = [values(i + 1) for i in range(plant.outputs)]
    answer = {"K": K * sign, "H": H, "modes": modes, "hidden": values(0), "counts": list(map(len, modes))}
    all_given = request.letter == "A" or (
        request.variant in ("1B", "2B") and not pencil.r_star.dimension and sum(request.counts) == search.fewest_shown
    )
    return Determined(answer, "K", "H", "hidden", "counts") if forced and all_given else answer


def _source(pencil: Pencil, owner: int, orbit: Orbit, must_show: bool) -> Source:
    basis, n = pencil.without(owner).kernel(orbit.point), pencil.model.order
    if not (owner and must_show):
        return Source(basis, orbit, n)
    return Source(basis, orbit, n, lambda vector: bool(pencil.seen(owner, vector)))


def _gain(V: Matrix, W: Matrix, sign: int) -> Matrix:
    """K for A - BK."""
    K = -V.T.solve(W.T).T
    text = "Put the vectors side by side. The feedback must give each $v$ its input $w$, so"
    line = "K = -{sign} W V^-1 = {K}"
    step("Gain", text, "V = {V}, W = {W}", line, V=readable(V), W=readable(W), sign=sign, K=readable(K * sign))
    found(V=V, W=W)
    if not has_named_roots(V):
        aside("Inverse", "", "V^-1 = {inverse}", inverse=V.inv())
    return K


def _prefilter(plant: Model, K: Matrix, sign: int) -> tuple[Matrix, Matrix]:
    G, settled = plant.with_feedback(K).at_rest()
    through, output = ("D", "(C - {sign} D K)") if plant.D else ("0", "C")
    plus, inverse = ("+", "(I - A + {sign} B K)^-1") if plant.time.discrete else ("-", "(A - {sign} B K)^-1")
    text = "With $u = -{sign} K x + H r$, the output settles at $G H r$ for a constant $r$, {:where}"
    line = f"G = {through} {plus} {output} {inverse} B = {{G}}"
    step("Prefilter", text, line, sign=sign, G=readable(G))
    if plant.inputs == plant.outputs:
        H = G.inv()
        say("Hence", "H = G^-1 = {H}", H=readable(H))
    else:
        H = (G * G.T).solve(G).T
        say("Any right inverse serves. Choose the pseudo-inverse:", "H = G^T (G G^T)^-1 = {H}", H=readable(H))
    return H, settled


def _show_errors(pencil: Pencil, chosen: Sequence[Filled], V: Matrix, W: Matrix, sign: int) -> None:
    plant = pencil.model
    seen = plant.C * V + plant.D * W
    ends = list(accumulate(slot.orbit.size for slot in chosen))
    rules = [end for end, slot, after in zip(ends, chosen, chosen[1:], strict=False) if slot.owner != after.owner]
    step(
        "Tracking errors",
        "Each eigenvector shows in one output at most:",
        ("(C - {sign} D K) V" if plant.D else "C V") + " = {seen}",
        sign=sign,
        seen=readably_ruled(seen, (), rules),
    )
    letter = free_letter(("alpha", "beta", "gamma", "xi", "eta"), V, W, seen)
    errors = _errors(pencil, chosen, [variable(f"{letter}{j + 1}") for j in range(plant.order)])
    named = [_named_terms(pencil, chosen, i + 1) for i in range(plant.outputs)]
    text = f"Write the initial state, less the final one, as $V {letter}$. Then the errors $epsilon = y - r$ are"
    lines = [
        formula(f"epsilon_{{i}}({plant.time.letter}) = {{terms}}", i=i, terms=total([error, *named[i - 1]]))
        for i, error in enumerate(errors, 1)
    ]
    say(text, *lines)
    if any(named):
        say(f"Here the $c_j$ are constants that follow from ${letter}$.")


def _is_named(slot: Filled, owner: int) -> bool:
    """Whether a slot shows several roots that have no formula."""
    return bool(owner) and slot.orbit.kind == "block"


def _named_terms(pencil: Pencil, chosen: Sequence[Filled], output: int) -> list[Node]:
    numbered = enumerate(((slot, x) for slot in chosen for x in slot.orbit.values), 1)
    return [
        formula("c_{j} {mode}", j=j, mode=formula(mode_of(pencil.model.time, "{x}"), x=x))
        for j, (slot, x) in numbered
        if slot.owner == output and _is_named(slot, output) and pencil.shows(output, slot.vector)
    ]


def _errors(pencil: Pencil, chosen: Sequence[Filled], start: Sequence[Scalar]) -> list[Signal]:
    """Each output's response from the state V `start`, apart from the slots that are blocks."""
    discrete = pencil.model.time.discrete
    errors, weights = [Signal((), discrete) for _ in range(pencil.model.outputs)], iter(start)
    for slot in chosen:
        a, *others = (next(weights) for _ in slot.orbit.values)
        if slot.owner and slot.orbit.kind != "block":
            x, seen = slot.orbit.point, pencil.seen(slot.owner, slot.vector)[0, 0]
            if others:
                root = Root(x, 1, slot.orbit.polynomial, "pair")
                term = Signal.of_root(root, seen * (a - I * others[0]) / 2, discrete=discrete)
            else:
                term = Signal.exponential(x, seen * a, discrete=discrete)
            errors[slot.owner - 1] += term
    return errors
