"""Three ways to the v in u = -Kx + v that makes the output follow a reference. Each takes the K of a stable A - BK."""

from __future__ import annotations

from functools import reduce
from operator import add
from typing import Any

from symctrl.derivation import Answer, formula, found, grid, items, plot, say, step, total
from symctrl.derivation.plots import TimePlot
from symctrl.errors import InputError
from symctrl.exact import (
    Matrix,
    Model,
    Poly,
    Scalar,
    Signal,
    Time,
    all_zero,
    conjugate,
    derivative,
    eye,
    is_zero,
    krylov,
    lowest_terms,
    split_on_zero,
    t,
    transfer_matrix,
)
from symctrl.exact.systems.stability import is_stable
from symctrl.notation.write.plain import text
from symctrl.tasks.common.choices import not_none
from symctrl.tasks.common.closed_loop import right_inverse, static_gain, transfer_working, why_no_inverse
from symctrl.tasks.common.duality import Side
from symctrl.tasks.common.plots import plot_step
from symctrl.tasks.common.time_words import stable_region
from symctrl.tasks.common.wording import free_letter


def _inner_loop(side: Side, plant: Model, K: Matrix, discrete: bool) -> Matrix:
    (A, B, C, D), x = plant, Time(discrete).variable
    G = transfer_matrix(A - B * K, B, C - D * K, D, x)
    output = "D + (C - {sign} D K)" if D else "C"
    chain = f"G({{x}}) = {output} ({{x}} I - A + {{sign}} B K)^-1 B = {{working}} = {{G}}"
    working = transfer_working(A - B * K, B, C - D * K, D, x, G)
    side.step(
        "Inner loop", "The loop is stable. From $v$ to $y$ its transfer function is", chain, x=x, working=working, G=G
    )
    found(G=G)
    return G


def by_static_gain(side: Side, plant: Model, K: Matrix, discrete: bool) -> Answer | None:
    G, (x, rest) = _inner_loop(side, plant, K, discrete), (Time(discrete).variable, Time(discrete).rest)
    static = not_none(static_gain(G, discrete))
    text = "For a constant $r$ the output settles at $G({rest}) H r$, where"
    step("Static gain", text, "G({rest}) = {static}", rest=rest, static=static)
    found(static_gain=static)
    if (H := right_inverse(static, f"G({int(rest)})")) is None:
        why_no_inverse(static, rest)
        return None
    side.step(
        "Law",
        "The whole law, and the loop from $r$ to $y$, are",
        "u = -{sign} K x + H r = {gain} x + {H} r",
        "F_cl({x}) = G({x}) H = {loop}",
        gain=-K or 0,
        H=H,
        x=x,
        loop=G * H,
    )
    plot_step(G * H, discrete)
    return {"H": H, "closed_loop": G * H}


def by_prefilter(side: Side, plant: Model, K: Matrix, cancel: list[Scalar], discrete: bool) -> Answer | None:
    G, (x, rest) = _inner_loop(side, plant, K, discrete)[0, 0], (Time(discrete).variable, Time(discrete).rest)
    top, bottom = lowest_terms(G, x)
    if is_zero(top.lead):
        say("The input does not reach the output, so no prefilter helps.")
        return None
    split_on_zero(top.monic().resultant(bottom))
    cancelled = _cancelled(cancel, top, bottom)
    step("Zeros", "In lowest terms its numerator is", "N({x}) = {top:factored}", x=x, top=top)
    if not is_stable(top, discrete):
        text = "{n|Its root does not lie|Not all its roots lie} {region}, so the prefilter would be unstable."
        say(text, n=top.degree, region=stable_region(discrete))
        return None
    if top.degree:
        say(
            "{n|Its root lies|Its roots lie} {region}, so the prefilter may divide by it.",
            n=top.degree,
            region=stable_region(discrete),
        )
    left = bottom // cancelled
    prefilter, loop = cancelled.value * left(rest) / top.value, left(rest) / left.value
    words = {"x": x, "rest": rest, "c": free_letter(("c", "kappa", "gamma"), *plant, K), "loop": loop}
    step(
        "Prefilter",
        "With $C_pf = {c} {cancelled:factored}/N({x})$, the loop from $r$ to $y$ is ${c}/{left:factored}$. "
        "It is 1 at {rest} for ${c} = {constant}$, so",
        "C_pf({x}) = {prefilter:factored}, F_cl({x}) = G({x}) C_pf({x}) = {loop:factored}",
        cancelled=cancelled,
        left=left,
        constant=left(rest),
        prefilter=prefilter,
        **words,
    )
    side.say("The whole law is $U({x}) = -{sign} K X({x}) + C_pf({x}) R({x})$.", x=x)
    plot_step(loop, discrete)
    answer: Answer = {"prefilter": prefilter, "closed_loop": loop}
    if loop == 1:
        say("No unity loop around $G$ has the same effect, since $y = r$ would leave it no error to act on.")
        return answer
    step(
        "Unity loop",
        "A controller that acts on $r - y$, in a unity loop around $G$, has the same effect if it is",
        "C_u({x}) = C_pf({x})/(1 - F_cl({x})) = {inner:factored}",
        x=x,
        inner=prefilter / (1 - loop),
    )
    return answer | {"inner_controller": prefilter / (1 - loop)}


def _cancelled(cancel: list[Scalar], top: Poly, bottom: Poly) -> Poly:
    for pole in cancel:
        if cancel.count(pole) > cancel.count(conjugate(pole)):
            raise InputError(f"cancel holds {text(pole)} without its conjugate, so the prefilter would not be real")
    cancelled = Poly.with_roots(cancel, bottom.var)
    if not all_zero((bottom % cancelled).coefficients):
        raise InputError(f"cancel must list poles of the loop, whose denominator is {text(bottom)}")
    if len(cancel) > top.degree:
        raise InputError(
            f"cancel makes the prefilter improper: it may list one pole for each zero, and there are {top.degree}"
        )
    return cancelled


def check_no_zeros(plant: Model) -> None:
    A, B, C, D = plant
    if not all_zero([D[0, 0], *(C * krylov(A, B)).entries[:-1]]):
        raise InputError(
            "the method feedforward needs a plant without zeros (relative degree n); use prefilter or static-gain"
        )


def rate(f: Any) -> Any:
    """The derivative of a signal, or of a scalar or matrix in t."""
    if isinstance(f, Signal):
        return f.derivative()
    return f.map(rate) if isinstance(f, Matrix) else derivative(f, t)


def by_feedforward(side: Side, plant: Model, K: Matrix, q: Poly, reference: Signal | Scalar) -> Answer | None:
    (A, B, C, _), n = plant, plant.A.height
    gain, rates = (C * krylov(A, B))[0, n - 1], [reference]
    words = {
        "top": _derivative("y", n),
        "q": free_letter(("q", "phi", "psi"), *plant, q),
        "last": formula("C A^{j} B" if n > 1 else "C B", j=n - 1),
    }
    step(
        "Relative degree",
        "Differentiate $y = C x$. The input does not appear before ${top}$, in which it has the weight",
        "{last} = {gain}",
        gain=gain,
        **words,
    )
    if is_zero(gain):
        say("So the input does not reach the output, and no $v$ makes it follow $r$.")
        return None
    say(
        "The plant thus has no zeros. With ${q}(s) = det(s I - (A - {sign} B K)) = {poly}$, the loop is",
        "{left} = {gain} v",
        left=_operator(q, "y"),
        poly=q,
        gain=gain,
        sign=side.sign,
        **words,
    )
    for _ in range(n):
        rates.append(rate(rates[-1]))
    listed = items(formula("{r} = {value}", r=_derivative("r", j), value=f) for j, f in enumerate(rates))
    v = reduce(add, (f * (c / gain) for f, c in zip(rates, q.coefficients, strict=True)))
    step("Feedforward", "The reference and its derivatives are", listed)
    say(
        "Choose $v$ so that $r$ obeys the same equation as $y$:",
        "v = {right}/{gain} = {v}",
        right=_operator(q, "r"),
        gain=gain,
        v=v,
    )
    say("Then the error $e = y - r$ obeys", "{left} = 0", left=_operator(q, "`e"))
    side.say(
        "and dies out, as the loop is stable. The whole law is",
        "u = -{sign} K x + v = {gain} x + {v}",
        gain=-K or 0,
        v=v,
    )
    inverse = krylov(A.T, C.T).T.inv()
    state = reduce(add, (column * f for column, f in zip(inverse.columns(), rates, strict=False)))
    step(
        "Reference state",
        "The observability matrix $Obsv$ takes the state to the output and its derivatives. So $y$ equals $r$ along"
        if n > 1
        else "The output equals $r$ along",
        "x_r = " + ("Obsv" if n > 1 else "C") + "^-1 {names} = {inverse} {names} = {state}",
        names=grid([_derivative("r", j)] for j in range(n)) if n > 1 else "r",
        inverse=1 if inverse == eye(n) else inverse,
        state=state,
    )
    if isinstance(reference, Signal) and isinstance(v, Signal):
        plot(TimePlot("Reference and feedforward", (("r", reference), ("v", v))))
    plot_step(transfer_matrix(A - B * K, B, C), False)
    return {"feedforward": v, "x_ref": state}


def _derivative(name: str, order: int) -> str:
    return (name, f"dot({name})", f"ddot({name})")[order] if order < 3 else f"{name}^group({order})"


def _operator(q: Poly, name: str) -> Any:
    """q(d/dt) applied to a signal."""
    return total(formula("{c} {f}", c=q[j], f=_derivative(name, j)) for j in range(q.degree, -1, -1))
