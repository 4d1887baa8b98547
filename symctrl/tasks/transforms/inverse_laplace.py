"""From F(s) to f(t), by Mellin-Fourier residues or by partial fractions and the table."""

from typing import Annotated, Literal

from symctrl.derivation import Answer, Check, Given, Key, claim, formula, part, plot, say, step, task, total
from symctrl.derivation.plots import TimePlot
from symctrl.errors import InputError
from symctrl.exact import ZERO, Matrix, Poly, Scalar, Signal, im, lowest_terms, re, s, spectrum, transform
from symctrl.exact.decide import current
from symctrl.exact.signal import Coefficient, Mode
from symctrl.exact.spectrum import entrywise
from symctrl.exact.transforms import by_delay, common_fraction
from symctrl.notation.kinds import MatrixOf
from symctrl.notation.plain import text
from symctrl.notation.tree import Node
from symctrl.tasks.roots import name_roots
from symctrl.tasks.transforms.expansion import Piece, cover_up
from symctrl.tasks.transforms.residues import sum_of_residues

_NAMES = {"residues": "residues", "partial-fractions": "partial fractions"}


@task(
    statement=lambda given: f"Use {_NAMES[given.method]} to find the inverse Laplace transform of",
    answer={"f": Key("f(t)", "The signal, for t >= 0.", main=True)},
    example={"F": "(s + 3)/((s + 1)(s^2 + 4))"},
    symbols={"F": "F(s)"},
    aliases=("ilaplace", "Bromwich integral", "Heaviside expansion"),
)
def inverse_laplace(
    F: Annotated[Scalar | Matrix, MatrixOf(variable="s", keep_scalar=True)],
    method: Literal["residues", "partial-fractions"] = "residues",
) -> Answer:
    """The inverse Laplace transform of a rational function, with delays.

    A polynomial part gives impulses, and a factor exp(-Ts) a signal that starts at T.

    Keys:
        F: A scalar or matrix: a sum of rational functions of s, each perhaps times a delay exp(-T*s).
    """
    f = invert(F, method)
    plot(TimePlot("The signal", (("f", f),)))
    return {"f": f}


def invert(F: Coefficient, method: str = "residues", name: str = "F", result: str = "f") -> Signal:
    """The steps of the inversion, for a transform and a signal that the page calls `name` and `result`."""
    groups = _delay_groups(F)
    if not any(groups):
        return _invert_rational(F, method, name, result)
    terms = total(formula("{G} e^(-{T} s)", G=G, T=T) for T, G in groups.items())
    sentence = "A factor $e^(-T s)$ delays a signal by $T$, so group the terms by delay:"
    step("Delays", sentence, "{F}(s) = {terms}", F=name, terms=terms)
    signals = []
    for i, (delay, G) in enumerate(groups.items(), 1):
        index = f"_{i}" if len(groups) > 1 else ""
        with part(f"Term {i}" if index else "Without the delay"):
            signals.append(_invert_rational(G, method, f"H{index}", f"h{index}").delayed(delay))
    f = Signal.sum(signals)
    step(
        "Result", "Delay each signal, and add:" if len(groups) > 1 else "Delay it:", "{name}(t) = {f}", name=result, f=f
    )
    return f


def _delay_groups(F: Coefficient) -> dict[Scalar, Coefficient]:
    split: dict[Scalar, dict[Scalar, Scalar]] = {}
    for x in F.entries if isinstance(F, Matrix) else [F]:
        groups = by_delay(x)
        if groups is None:
            raise InputError(f"F must be rational in s, apart from delays exp(-T*s), but it holds {text(x)[:80]}")
        split[x] = groups
    delays = list(dict.fromkeys(T for groups in split.values() for T in groups))
    for T in delays:
        if -1 in (signs := current().region.signs(T)):
            advice = f" unless you assume {text(T)} >= 0" if len(signs) > 1 else ""
            raise InputError(f"F is not causal{advice}: exp({text(-T * s)}) would be an advance")
    delays.sort(key=lambda T: (not T.is_rational, T.rational if T.is_rational else 0))
    return {T: entrywise(lambda x, T=T: split[x].get(T, ZERO), F) for T in delays}  # type: ignore[misc]


def _invert_rational(F: Coefficient, method: str, name: str, result: str) -> Signal:
    if isinstance(F, Matrix) and method != "residues":
        return _entry_by_entry(F, method, name, result)
    pulses, rest = _divide(F, name)
    signals = [pulses]
    if rest:
        label = "R(s)" if pulses else f"{name}(s)"
        top, bottom = common_fraction(rest)
        step("Poles", "In lowest terms,", "{F} = {value}", F=label, value=rest)
        poles = spectrum(bottom, rest.entries if isinstance(rest, Matrix) else top)
        name_roots(poles, "pole")
        if method == "residues":
            signals.append(sum_of_residues(label, top, bottom, poles))
        else:
            signals.append(_by_table(cover_up(label, Poly(top), bottom, poles)))
    f = Signal.sum(signals)
    step("Result", "Altogether,", "{name}(t) = {f}", name=result, f=f)
    return f


def _divide(F: Coefficient, name: str) -> tuple[Signal, Coefficient]:
    """The impulses that the polynomial part gives, and the strictly proper rest."""
    common_fraction(F)  # asks whether a denominator loses degree
    whole = entrywise(lambda x: Poly.__floordiv__(*lowest_terms(x)).value, F)
    pulses = Signal(((Mode("impulse", power=j), c) for j, c in enumerate(common_fraction(whole)[0])), zero=F * 0)
    if whole:
        chain = "{F}(s) = {whole:expanded} + R(s), R(s) = {rest}" if F - whole else "{F}(s) = {whole:expanded}"
        step("Long division", "Split off the polynomial part:", chain, F=name, whole=whole, rest=F - whole)
        say(
            "Each power $s^j$ is the transform of the $j$th derivative of an impulse, so that part gives {f}.", f=pulses
        )
    return pulses, F - whole


def _entry_by_entry(F: Matrix, method: str, name: str, result: str) -> Signal:
    known = {ZERO: Signal()}
    for i, row in enumerate(F.rows, 1):
        for j, x in enumerate(row, 1):
            if x not in known:
                with part(f"Entry ({i}, {j})"):
                    known[x] = _invert_rational(x, method, f"({name})_({i}, {j})", f"({result})_({i}, {j})")
    f = Signal.from_entries([[known[x] for x in row] for row in F.rows])
    step("Result", "Altogether,", "{name}(t) = {f}", name=result, f=f)
    return f


def _by_table(pieces: list[Piece]) -> Signal:
    signals = [piece.signal() for piece in pieces]
    lines = (formula("{F} -> {f}", F=_tabulated(piece), f=f) for piece, f in zip(pieces, signals, strict=True))
    squares = " Complete the squares first." if any(piece.pole.kind == "pair" for piece in pieces) else ""
    step("Table", "Each fraction is in the table of transforms." + squares, *lines)
    if any(piece.pole.kind == "named" for piece in pieces):
        say("A fraction whose denominator does not factor gives one mode for each named root.")
    return Signal.sum(signals)


def _tabulated(piece: Piece) -> Node:
    """A fraction over a quadratic in the table's shape, in powers of s - a."""
    a, b = re(piece.pole.value), im(piece.pole.value)
    if piece.pole.kind != "pair" or not a:
        return piece.shown
    shifted = "({slope} (s - {a}) + {value})/((s - {a})^2 + {square})^{power}"
    values = {"slope": piece.top[1], "value": piece.top(a), "a": a, "square": b**2, "power": piece.power}
    return formula("{piece} = " + shifted, piece=piece.shown, **values)


@inverse_laplace.verifies
def _transforms_back(given: Given, f: Signal) -> Check:
    back = transform(f)
    return claim(back == given.F, "The Laplace transform of $f$ is $F(s)$.", "your $f$ has the transform {F}", F=back)
