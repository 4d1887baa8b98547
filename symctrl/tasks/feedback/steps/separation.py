"""The controller that a state feedback and an observer make together, and the three loops around it."""

from typing import Literal, NamedTuple

from symctrl.derivation import Answer
from symctrl.derivation.working import found, ruled, say, step
from symctrl.exact.field import Poly
from symctrl.exact.linear import Matrix, block, eye, zeros
from symctrl.exact.signals import common_fraction, transfer_matrix
from symctrl.exact.systems import Model, is_stable
from symctrl.tasks.common import Side, controller, signals
from symctrl.tasks.common.closed_loop import right_inverse, show_inner_loop, static_gain, transfer_working

Loop = Literal["observer", "feedback", "unity"]
MOST_STATES_SPELLED_OUT = 3


class Design(NamedTuple):
    side: Side
    plant: Model
    K: Matrix  # for A - BK
    L: Matrix
    loop: Loop


def design_side(plant: Model, convention: str) -> Side:
    """The controller's side, with the words for the signals of plant and observer."""
    words = signals(plant.time.discrete, x="x", w="hat(x)", e="`e", y="y", u="u", r="r")
    return controller(convention, plant.time.discrete).naming(drive="B - L D" if plant.D else "B", **words)


def find_controller(design: Design) -> Matrix:
    side, (A, B, C, D), K, L, _ = design
    Ac = A - B * K - L * C + L * D * K
    model = Model.of(Ac, L, K, time=side.time)
    transfer = model.transfer()
    text, state, law = {
        "observer": ("Put the law into the observer's equation", "L {y} + {drive} H {r}", "H {r} - {sign} K {w}"),
        "feedback": ("The observer is told only of the feedback part of $u$", "L {y}", "H {r} - {sign} K {w}"),
        "unity": ("The observer is driven by $y - r$ in place of $y$", "L ({y} - {r})", "-{sign} K {w}"),
    }[design.loop]
    side.step(
        "Controller",
        text + ". The controller's state equations are",
        f"{{dw}} = A_c {{w}} + {state}, {{u}} = {law}",
        "A_c = A - {sign} B K - L C" + " + {sign} L D K" * bool(D) + " = {Ac}",
        Ac=Ac,
    )
    found(A_c=Ac)
    chain = "C({var}) = {sign} K ({var} I - A_c)^-1 L = {working} = {transfer}"
    working = transfer_working(model, transfer)
    side.say("From $y$ to $-u$ its transfer function is", chain, working=working, transfer=transfer)
    constant = all(M.is_constant for M in model)
    if constant and not is_stable(common_fraction(transfer, side.time.variable)[1], side.time.discrete):
        say("This controller is not stable by itself.")
    return transfer


def show_separation(design: Design, own: Poly, error: Poly) -> None:
    side, (A, B, C, _), K, L, _ = design
    n = A.height
    numbers = " = {M}" if n <= MOST_STATES_SPELLED_OUT else ""
    side.step(
        "Separation",
        "For $r = 0$, plant and controller together obey",
        "[{dx}; {dw}] = [A, -{sign} B K; L C, A - {sign} B K - L C] [{x}; {w}]" + (numbers and numbers + " [{x}; {w}]"),
        M=ruled(block([[A, -B * K], [L * C, A - B * K - L * C]]), [n], [n]),
    )
    side.say(
        "With the error $e = x - hat(x)$ in place of $hat(x)$, the matrix is block triangular:",
        "[{dx}; {de}] = [A - {sign} B K, {sign} B K; 0, A - L C] [{x}; {e}]" + (numbers and numbers + " [{x}; {e}]"),
        M=ruled(block([[A - B * K, B * K], [zeros(n, n), A - L * C]]), [n], [n]),
    )
    side.say(
        "So the loop has the poles of both designs. Its characteristic polynomial is",
        "det({var} I - (A - {sign} B K)) det({var} I - (A - L C)) = group({own}) group({error}) = {both:factored}",
        own=own,
        error=error,
        both=own * error,
    )
    found(charpoly=own * error)


def find_closed_loop(design: Design) -> Answer:
    side, (A, B, C, D), K, L, _ = design
    x, rest = side.time.variable, side.time.rest
    text = "With the true state in place of $hat(x)$, the loop from an added input to $y$ would be"
    G = show_inner_loop(side, design.plant, K, "Closed loop", text)
    if design.loop == "unity":
        loop = G * transfer_matrix(A - L * C, L, K, var=x)
        chain = "F_cl({var}) = {sign} G({var}) K ({var} I - A + L C)^-1 L = {loop}"
        side.say("Here $r$ enters through the observer, so from $r$ to $y$ the loop is", chain, loop=loop)
        return {"closed_loop": loop}
    name, raw = "G", G
    if design.loop == "observer":
        say("The reference does not excite the error, so this holds with the observer too, whose poles cancel.")
    else:
        name, raw = "W", G * transfer_matrix(A - L * C, B - L * D, K, eye(B.width), x)
        chain = "W({var}) = G({var}) (I + {sign} K ({var} I - A + L C)^-1 {drive}) = {raw}"
        text = "But the observer does not see $H r$, which therefore excites the error. From $H r$ to $y$ the loop is"
        side.say(text, chain, raw=raw)
    H, static = None, static_gain(raw, side.time)
    if static is None:
        step("Prefilter", "${name}$ has a pole at {rest}, so there is no static gain to correct.", name=name, rest=rest)
    else:
        step("Prefilter", "The static gain is", "{name}({rest}) = {static}", name=name, rest=rest, static=static)
        if (H := right_inverse(static, f"{name}({int(rest)})")) is None:
            say("It has rank below {p}, so no $H$ makes $y$ settle at every constant $r$.", p=C.height)
    if H is None:
        H = neutral(B.width, C.height)
        say("<<Take $H = {H}$.>>", H=H)
    side.say("From $r$ to $y$ the loop is then", "F_cl({var}) = {name}({var}) H = {loop}", name=name, loop=raw * H)
    return {"H": H, "closed_loop": raw * H}


def neutral(m: int, p: int) -> Matrix:
    """The prefilter that passes each reference on to the input of the same number."""
    return Matrix.build(m, p, lambda i, j: int(i == j))
