"""Designs that invert a square plant, so that every output follows one scalar model."""

from __future__ import annotations

from symctrl.derivation import Answer, NoSolution
from symctrl.derivation.working import found, say, step
from symctrl.exact.field import Poly, Scalar, is_zero, s
from symctrl.exact.linear import Matrix, eye
from symctrl.exact.linear.minors import common_divisor
from symctrl.exact.signals import common_fraction
from symctrl.exact.systems import is_stable
from symctrl.tasks.common import is_proper
from symctrl.tasks.common.fraction_sides import wrapped
from symctrl.tasks.polynomials.steps.mcmillan import over_denominator


def _uncancelled_denominator(M: Matrix) -> Poly:
    """The least common denominator. Cases are split where it shares a root with all numerators."""
    N, d = over_denominator(M, s)
    return d // common_divisor([d, *(Poly.of(entry) for entry in N.entries if entry)])


def stable(M: Matrix) -> bool:
    """Proper, with all poles in the open left half-plane."""
    return is_proper(M) and (is_stable(common_fraction(M, s)[1]) or is_stable(_uncancelled_denominator(M)))


def _show_inverse(F: Matrix) -> Matrix | None:
    det = F.det()
    text = "Following a model needs the inverse of the plant."
    step(
        "Inverse plant",
        text + (" Here" if F.height > 1 else ""),
        "det(F) = {det:factored}" if F.height > 1 else "",
        det=det,
    )
    if is_zero(det):
        say("$F$ is singular, so its outputs cannot be steered independently.")
        return None
    inverse = F.inv()
    say("{:,}so" if F.height > 1 else "It is", "F^-1 = {inverse:factored}", inverse=inverse)
    return inverse


def _all_stable(maps: dict[str, Matrix]) -> bool:
    """Whether all maps are stable. It goes on with the last step, as far as the first that fails."""
    for name, M in maps.items():
        if not is_proper(M):
            say(
                f"But ${name}$ is improper, since the model's relative degree is too low:",
                f"{name} = {{M:factored}}",
                M=M,
            )
            return False
        d = common_fraction(M, s)[1]
        text = f"${name}$ has the denominator {{d:factored}}" if d.degree else f"${name}$ is constant"
        if not stable(M):
            say(text + ", which has a root outside the open left half-plane.", d=d)
            return False
        say(text + (", which is stable." if d.degree else "."), d=d)
    return True


def decoupling(F: Matrix, model: Scalar) -> Answer:
    inverse = _show_inverse(F)
    if inverse is None:
        return NoSolution()
    if is_zero(1 - model):
        step("Controller", "The model $G = 1$ would need an infinite loop gain.")
        return NoSolution()
    loop = model / (1 - model)
    C = inverse * loop
    text = (
        "<<A scalar loop closes to $G$ if its loop gain is $G/(1 - G) = {loop:factored}$.>>"
        " Give every channel that gain:"
    )
    step("Controller", text, "C = F^-1 G/(1 - G) = {C:factored}", loop=loop, C=C)
    found(controller=C)
    if not is_proper(C):
        say("This is improper, so it cannot be built. The model needs a higher relative degree.")
        return NoSolution()
    text = (
        "$C$ cancels poles and zeros of $F$, so all four maps of the loop must be stable. They are $G$ and $1 - G$ on"
    )
    step(
        "Internal stability",
        text + " each channel, $G F^-1$ from $r$ to $u$, and $(1 - G) F$ from the plant's input to $y$.",
    )
    maps = {"G": wrapped(model), "G F^-1": inverse * model, "(1 - G) F": F * (1 - model)}
    if not _all_stable(maps):
        say(
            "So the loop is not internally stable. $G$ must be stable and keep the plant's unstable zeros, and"
            " $1 - G$ must vanish at its unstable poles."
        )
        return NoSolution()
    return {"controller": C, "closed_loop": eye(F.height) * model}


def admissible_inverse(F: Matrix, model: Scalar) -> Matrix | None:
    """The inverse plant, if the input that makes y follow the model is bounded."""
    inverse = _show_inverse(F)
    if inverse is None:
        return None
    step(
        "Admissible model",
        "Whatever the feedback, $y = G r$ needs $u = G F^-1 r$. Both maps must be proper and stable.",
    )
    if _all_stable({"G": wrapped(model), "G F^-1": inverse * model}):
        return inverse
    say("So no controller makes the plant follow this model.")
    return None


def show_feedforward(inverse: Matrix, C: Matrix, model: Scalar) -> Matrix:
    forward = (inverse + C) * model
    text = "With $u = C_1 r - C y$, the loop gives $(I + F C) y = F C_1 r$. For $y = G r$, take"
    step("Feedforward", text, "C_1 = (F^-1 + C) G = {forward:factored}", forward=forward)
    say("Build $C_1$ and $C$ as one system, so that any poles that they share are inside the loop.")
    return forward
