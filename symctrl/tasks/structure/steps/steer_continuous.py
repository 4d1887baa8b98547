"""Steering in continuous time, through the gramian."""

from __future__ import annotations

from dataclasses import dataclass

from symctrl.derivation import Answer, NoSolution, Unsupported
from symctrl.derivation.working import TimePlot, formula, found, plot, say, step
from symctrl.exact.field import ZERO, Scalar, from_atom
from symctrl.exact.linear import Matrix, Subspace, vstack
from symctrl.exact.rounded import GRAMIAN_KEPT, arithmetic, floats, is_near, rounded
from symctrl.exact.signals import Signal, convolve, transition
from symctrl.exact.systems import reachable
from symctrl.tasks.common import INPUTS
from symctrl.tasks.structure.steps.arrival import earliest_time
from symctrl.tasks.structure.steps.horizon import duration, sample, settled
from symctrl.tasks.structure.steps.integrals import by_integral, show_transition
from symctrl.tasks.structure.steps.least_norm import solve_on
from symctrl.tasks.structure.steps.numeric_gramians import (
    NOTICE,
    flow_and_gramian,
    is_shown_in_decimals,
    is_too_long_to_invert,
    with_adjoint,
)
from symctrl.tasks.structure.steps.rank_tests import show_matrix
from symctrl.tasks.structure.steps.reachable_set import holds_target, show_set

_SIDE = INPUTS.naming(W="W")


@dataclass(frozen=True)
class Journey:
    A: Matrix
    B: Matrix
    x0: Matrix
    xf: Matrix
    start: Scalar
    T: Scalar  # the duration
    E: Signal  # e^(At)
    space: Subspace

    @property
    def gap(self) -> Matrix:
        return self.xf - sample(self.E * self.x0, self.T)

    def late(self, f: Signal) -> Signal:
        """A signal in the time since the start, as one in t."""
        return f.numbered().advanced(-self.start) if self.start else f


def steer_in_time(
    A: Matrix, B: Matrix, x0: Matrix, xf: Matrix | None, start: Scalar, end: Scalar | None, method: str
) -> Answer:
    T = None if end is None else duration(start, end)
    show_matrix(INPUTS, A, B, "In any time, the input can move the state along the columns of")
    space = reachable(A, B)
    step("Reachable subspace", "The columns span", "cal(R) = im(Ctrb) = {space}", space=space)
    rows = space.annihilator()
    if T is None and (T := earliest_time(A, rows, x0, x0 if xf is None else xf)) is None:
        return NoSolution(subspace=space)
    E = show_transition(A)
    drift = sample(E * x0, T)
    text = "Without input the state " + ("drifts in the time {T} to" if x0 else "stays at 0.")
    step("Reachable set", text, "e^({T} A) x_0 = {drift}" if x0 else "", T=T, drift=drift)
    show_set(drift, space)
    answer: Answer = {"drift": drift, "subspace": space}
    if xf is None:
        return answer
    if not holds_target(rows, rows * xf - sample(rows * E * x0, T), xf, drift):
        return NoSolution(answer)
    journey = Journey(A, B, x0, xf, start, T, E, space)
    answer |= _numerically(journey) if is_too_long_to_invert(E * B, space.dimension) else _exactly(journey, method)
    if not start:
        plot(TimePlot("The input and the state", (("u", answer["u"]), ("x", answer["x"])), T))
    return answer | {"t_final": start + T}


def _exactly(journey: Journey, method: str) -> Answer:
    A, B, E, start, T = journey.A, journey.B, journey.E, journey.start, journey.T
    reverse = show_transition(-A, backward=True) if method == "backward" else transition(-A)
    if method == "backward":
        W = by_integral(_SIDE, reverse, B, start, start + T, backward=True)
        right = reverse.at(start + T) * journey.xf - reverse.at(start) * journey.x0
        equation, law = "W w = e^(-{end} A) x_f - e^(-{start} A) {x0} = {right}", "B^T e^(-A^T t) w"
    else:
        W, right = by_integral(_SIDE, E, B, ZERO, T), journey.gap
        equation, law = "W w = d", "B^T e^(A^T ({end} - t)) w"
    w = solve_on(settled(_in_the_terms_of(E.at(T), W)), journey.space, right)
    u = (reverse * B).T * ((reverse.at(start) if method == "backward" else sample(E, T)).T * w)
    choice = (
        ""
        if journey.space.dimension == A.height
        else " Since $W$ is singular, $w$ is a choice, which does not change $u$."
    )
    plain = journey.space.dimension == A.height <= 3 and not any(atom.args for x in W.entries for atom in x.atoms)
    form = ":decimal" if is_shown_in_decimals(u) else ""
    solution = formula(
        "w = {inverse} {right} = {w}" if plain and A.height > 1 and not form else f"w = {{w{form}}}",
        inverse=W.inv() if plain else 0,
        right=right,
        w=w,
    )
    values = {"x0": "x_0" if journey.x0 else 0, "start": start, "end": start + T, "right": right, "w": w}
    gives = "Its exact form is long, so from here on decimals are shown:" if form else "This gives"
    text = f"The input of least energy is $u(t) = {law}$, where $w$ solves ${equation}$."
    step("Input", (f"<<{text}>>" if method == "backward" else text) + f"{choice} {gives}", solution, **values)
    found(w=w)
    energy = (w.T * right)[0, 0]
    say("Hence", f"u(t) = {{u{form}}}", u=journey.late(u))
    say("Its energy is", f"int({{start}}, {{end}}, u^T u dd t) = w^T W w = {{energy{form}}}", energy=energy, **values)
    x = journey.late(E * journey.x0 + convolve(E * B, u))
    chain = "x(t) = e^(A (t - {start})) {x0} + int({start}, t, e^(A (t - tau)) B u(tau) dd tau)"
    step("Trajectory", "Under this input the state follows", f"{chain} = {{x{form}}}", x=x, **values)
    return {"u": journey.late(u), "x": x, "energy": energy}


def _in_the_terms_of(model: Matrix, W: Matrix) -> Matrix:
    """W in sin T and e^T, not in sin 2T and e^(2T), so that its determinant has the factors that the answer shows."""
    atoms = sum((from_atom(atom) for x in model.entries for atom in x.atoms), ZERO)
    return W.map(lambda x: x + atoms - atoms)


def _numerically(journey: Journey) -> Answer:
    """The state and p = e^(A^T (T - t)) w together obey a linear system, so only p(0) has to be rounded."""
    A, B, n = journey.A, journey.B, journey.A.height
    mp = arithmetic(n, A, B, journey.x0, journey.xf, journey.T)
    E, W = flow_and_gramian(A, B, journey.T, mp)
    V, gap = floats(journey.space.basis, mp), floats(journey.gap, mp)
    try:
        w = V * mp.lu_solve(V.T * W * V, V.T * gap)
    except ZeroDivisionError:
        raise Unsupported("the gramian is too badly conditioned for a numeric input") from None
    step(
        "Gramian",
        NOTICE,
        "W = int(0, {T}, e^(A t) B B^T e^(A^T t) dd t) = {W:decimal}",
        T=journey.T,
        W=rounded(W, GRAMIAN_KEPT),
    )
    both = transition(with_adjoint(A, B)) * vstack(journey.x0, rounded(E.T * w, GRAMIAN_KEPT))
    if not is_near(both[:n, :].at(journey.T), journey.xf, journey.gap):
        raise Unsupported("the gramian is too badly conditioned for a numeric input")
    u, x, energy = journey.late(B.T * both[n:, :]), journey.late(both[:n, :]), rounded(w.T * gap, GRAMIAN_KEPT)[0, 0]
    text = "The input of least energy is $u(t) = B^T e^(A^T ({end} - t)) w$, where $W w = d$. This gives"
    step(
        "Input",
        text,
        "w = {w:decimal}",
        "u(t) = {u:decimal}",
        end=journey.start + journey.T,
        w=rounded(w, GRAMIAN_KEPT),
        u=u,
    )
    say("Its energy is $w^T W w = {energy:decimal}$.", energy=energy)
    step("Trajectory", "Under this input the state follows", "x(t) = {x:decimal}", x=x)
    return {"u": u, "x": x, "energy": energy}
