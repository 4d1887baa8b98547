"""The controller that a state feedback and an observer make together, and the three loops around it."""

from dataclasses import dataclass
from typing import Literal

from symctrl.derivation import Answer, found, ruled, say, step
from symctrl.exact import Matrix, Model, Poly, Time, block, eye, transfer_matrix, zeros
from symctrl.exact.signals.transforms import common_fraction
from symctrl.exact.systems.stability import is_stable
from symctrl.tasks.common.closed_loop import right_inverse, static_gain, transfer_working
from symctrl.tasks.common.time_words import signals

Loop = Literal["observer", "feedback", "unity"]
MOST_STATES_SPELLED_OUT = 3


@dataclass(frozen=True)
class Design:
    plant: Model
    K: Matrix  # for A - BK
    L: Matrix
    sign: int
    discrete: bool
    loop: Loop

    @property
    def words(self) -> dict[str, object]:
        drive = "B - L D" if self.plant.D else "B"
        times = signals(self.discrete, x="x", w="hat(x)", e="`e", y="y", u="u", r="r")
        return {"sign": self.sign, "var": Time(self.discrete).variable, "drive": drive, **times}


def find_controller(design: Design) -> Matrix:
    (A, B, C, D), K, L, x = design.plant, design.K, design.L, Time(design.discrete).variable
    Ac = A - B * K - L * C + L * D * K
    transfer = transfer_matrix(Ac, L, K, var=x)
    text, state, law = {
        "observer": ("Put the law into the observer's equation", "L {y} + {drive} H {r}", "H {r} - {sign} K {w}"),
        "feedback": ("The observer is told only of the feedback part of $u$", "L {y}", "H {r} - {sign} K {w}"),
        "unity": ("The observer is driven by $y - r$ in place of $y$", "L ({y} - {r})", "-{sign} K {w}"),
    }[design.loop]
    step(
        "Controller",
        text + ". The controller's state equations are",
        f"{{dw}} = A_c {{w}} + {state}, {{u}} = {law}",
        "A_c = A - {sign} B K - L C" + " + {sign} L D K" * bool(D) + " = {Ac}",
        Ac=Ac,
        **design.words,
    )
    found(A_c=Ac)
    chain = "C({var}) = {sign} K ({var} I - A_c)^-1 L = {working} = {transfer}"
    working = transfer_working(Ac, L, K, None, x, transfer)
    say("From $y$ to $-u$ its transfer function is", chain, working=working, transfer=transfer, **design.words)
    if (
        Ac.is_constant
        and K.is_constant
        and L.is_constant
        and not is_stable(common_fraction(transfer, x)[1], design.discrete)
    ):
        say("This controller is not stable by itself.")
    return transfer


def show_separation(design: Design, own: Poly, error: Poly) -> None:
    (A, B, C, _), K, L, n = design.plant, design.K, design.L, design.plant.A.height
    x, numbers = Time(design.discrete).variable, " = {M}" if n <= MOST_STATES_SPELLED_OUT else ""
    step(
        "Separation",
        "For $r = 0$, plant and controller together obey",
        "[{dx}; {dw}] = [A, -{sign} B K; L C, A - {sign} B K - L C] [{x}; {w}]" + (numbers and numbers + " [{x}; {w}]"),
        M=ruled(block([[A, -B * K], [L * C, A - B * K - L * C]]), [n], [n]),
        **design.words,
    )
    say(
        "With the error $e = x - hat(x)$ in place of $hat(x)$, the matrix is block triangular:",
        "[{dx}; {de}] = [A - {sign} B K, {sign} B K; 0, A - L C] [{x}; {e}]" + (numbers and numbers + " [{x}; {e}]"),
        M=ruled(block([[A - B * K, B * K], [zeros(n, n), A - L * C]]), [n], [n]),
        **design.words,
    )
    say(
        "So the loop has the poles of both designs. Its characteristic polynomial is",
        "det({var} I - (A - {sign} B K)) det({var} I - (A - L C)) = group({own}) group({error}) = {both:factored}",
        own=own.in_terms_of(x),
        error=error.in_terms_of(x),
        both=(own * error).in_terms_of(x),
        **design.words,
    )
    found(charpoly=own * error)


def find_closed_loop(design: Design) -> Answer:
    (A, B, C, D), K, L, (x, rest) = (
        design.plant,
        design.K,
        design.L,
        (Time(design.discrete).variable, Time(design.discrete).rest),
    )
    G, words = transfer_matrix(A - B * K, B, C - D * K, D, x), design.words
    output = "D + (C - {sign} D K)" if D else "C"
    text = "With the true state in place of $hat(x)$, the loop from an added input to $y$ would be"
    chain = "G({var}) = " + output + " ({var} I - A + {sign} B K)^-1 B = {working} = {G}"
    step("Closed loop", text, chain, working=transfer_working(A - B * K, B, C - D * K, D, x, G), G=G, **words)
    if design.loop == "unity":
        loop = G * transfer_matrix(A - L * C, L, K, var=x)
        chain = "F_cl({var}) = {sign} G({var}) K ({var} I - A + L C)^-1 L = {loop}"
        say("Here $r$ enters through the observer, so from $r$ to $y$ the loop is", chain, loop=loop, **words)
        return {"closed_loop": loop}
    name, raw = "G", G
    if design.loop == "observer":
        say("The reference does not excite the error, so this holds with the observer too, whose poles cancel.")
    else:
        name, raw = "W", G * transfer_matrix(A - L * C, B - L * D, K, eye(B.width), x)
        chain = "W({var}) = G({var}) (I + {sign} K ({var} I - A + L C)^-1 {drive}) = {raw}"
        say(
            "But the observer does not see $H r$, which therefore excites the error. From $H r$ to $y$ the loop is",
            chain,
            raw=raw,
            **words,
        )
    H, static = None, static_gain(raw, design.discrete)
    if static is None:
        step("Prefilter", "${name}$ has a pole at {rest}, so there is no static gain to correct.", name=name, rest=rest)
    else:
        step("Prefilter", "The static gain is", "{name}({rest}) = {static}", name=name, rest=rest, static=static)
        if (H := right_inverse(static, f"{name}({int(rest)})")) is None:
            say("It has rank below {p}, so no $H$ makes $y$ settle at every constant $r$.", p=C.height)
    if H is None:
        H = neutral(B.width, C.height)
        say("Take $H = {H}$.", H=H)
    say("From $r$ to $y$ the loop is then", "F_cl({var}) = {name}({var}) H = {loop}", name=name, loop=raw * H, **words)
    return {"H": H, "closed_loop": raw * H}


def neutral(m: int, p: int) -> Matrix:
    return Matrix.build(m, p, lambda i, j: int(i == j))
