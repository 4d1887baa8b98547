"""The sampled model: exact under a zero-order hold, or by a rule that replaces s."""

from typing import Literal

from symctrl.derivation import Answer, Check, Given, Key, NoSolution, claim, detail, found, say, step, task, warn
from symctrl.errors import InputError
from symctrl.exact import (
    ONE,
    PI,
    ZERO,
    Matrix,
    Poly,
    Scalar,
    block,
    cos,
    eye,
    hstack,
    integral,
    is_zero,
    known_signs,
    lowest_terms,
    s,
    sin,
    substitute,
    transition,
    z,
    zeros,
)
from symctrl.exact.atoms import Kind
from symctrl.exact.decide import current
from symctrl.exact.facts import POSITIVE, Origin
from symctrl.exact.transforms import common_fraction
from symctrl.exact.values import scalars
from symctrl.notation.kinds import Feedthrough, InputMatrix, OutputMatrix, Real, StateMatrix, TransferMatrix
from symctrl.tasks.matrices.expm import expm
from symctrl.tasks.models.companion import Ratio, is_proper, realization
from symctrl.tasks.models.comparing import decimals, precision, reproduces, rounded
from symctrl.tasks.models.sampled_poles import show_poles
from symctrl.tasks.models.showing import fits, shown
from symctrl.tasks.models.statespace import Model

_NAMES = {
    "zoh": "with a zero-order hold",
    "euler": "by Euler's forward rule",
    "tustin": "by Tustin's rule",
    "backward-euler": "by Euler's backward rule",
}
#: The weight that each rule gives to the end of a period.
_WEIGHTS = {"euler": ZERO, "tustin": ONE / 2, "backward-euler": ONE}


def _statement(given: Given) -> str:
    warp = ", prewarped at the frequency {prewarp}" if given.prewarp is not None else ""
    what = "the model" if given.F is None else "$F(s)$"
    return f"Discretize {what} {_NAMES[given.method]} and the period {{period}}{warp}."


class _OfTransfer(dict[str, object]):
    """The answer where F was given, and so F is what was asked for."""


def _of_transfer(answer: Answer) -> bool:
    return isinstance(answer, _OfTransfer)


def _of_model(answer: Answer) -> bool:
    return not isinstance(answer, _OfTransfer)


@task(
    statement=_statement,
    answer={
        "A": Key("A_d", "The sampled state matrix; from F, that of its controllable form.", _of_model),
        "B": Key("B_d", "The sampled input matrix.", _of_model),
        "C": Key("C_d", "The sampled output matrix.", _of_model),
        "D": Key("D_d", "The sampled feedthrough.", _of_model),
        "F": Key("F_d(z)", "The transfer matrix in z, if there is an output.", _of_transfer),
    },
    example={"A": "[0 1; 0 -2]", "B": "[0; 1]", "C": "[1 0]", "period": "1/2"},
    symbols={"F": "F(s)"},
    aliases=("c2d", "zero-order hold", "bilinear transform", "sampling"),
)
def discretize(
    A: StateMatrix | None = None,
    B: InputMatrix | None = None,
    C: OutputMatrix | None = None,
    D: Feedthrough | None = None,
    F: TransferMatrix | None = None,
    *,
    period: Real,
    prewarp: Real | None = None,
    method: Literal["zoh", "euler", "tustin", "backward-euler"] = "zoh",
) -> Answer:
    """The discrete-time model of a sampled system.

    zoh is exact for an input that is held over each period. The other methods replace s, and give the same matrices as
    SciPy; tustin and backward-euler also take an improper F, such as a PID controller, and then give only F. Under zoh,
    if the eigenvalues have no closed form, F is numeric, to 30 digits.

    Keys:
        period: The sampling period: a positive number, or a symbol, which is taken to be positive.
        prewarp: For tustin: the frequency, in radians per unit of time, at which the response is to be kept exactly.
    """
    if (F is None) == all(M is None for M in (A, B, C, D)) or (F is None and (A is None or B is None)):
        raise InputError("give either A and B, or F")
    _take_as_positive(period, "period")
    h = period if prewarp is None else _warped(period, prewarp, method)
    if prewarp is not None:
        line = "h = 2/omega tan((omega T)/2) = {h} = {h:decimal}"
        step("Prewarping", "To keep the response at the frequency $omega$, use in place of the period $T$", line, h=h)
    if F is not None and not is_proper(*common_fraction(F)):
        return _improper(F, h, method)
    if F is None:
        assert A is not None
        model = Model.of(A, B, C, D)
    else:
        model = realization(F, s)
        step("State model", "In controllable form, $F$ has the model", shown(model))
    new = model if not model.order else _hold(model, h) if method == "zoh" else _by_rule(model, h, method, prewarp)
    if new is None:
        return NoSolution()
    answer: Answer = {**new.matrices(), **_transfer(new)}
    show_poles(model.A.charpoly(), h, _WEIGHTS.get(method))
    return answer if F is None else _OfTransfer(answer)


def _take_as_positive(value: Scalar, name: str) -> None:
    inquiry = current()
    region = inquiry.region.noting(value, POSITIVE, Origin.ASSUMED)
    if region is None:
        raise InputError(f"{name} must be positive")
    inquiry.region = region


def _warped(period: Scalar, frequency: Scalar, method: str) -> Scalar:
    if method != "tustin":
        raise InputError(f"prewarp is for the method tustin, and not for {method}")
    _take_as_positive(frequency, "prewarp")
    angle = frequency * period / 2
    if 1 not in known_signs(PI / 2 - angle):
        raise InputError("prewarp must lie below the Nyquist frequency, pi over the period")
    for value in (sin(angle), 1 - sin(angle), 1 + sin(angle)):
        _take_as_positive(value, "prewarp")
    return 2 * sin(angle) / cos(angle) / frequency


def _replacing_s(F: Matrix, h: Scalar, a: Scalar) -> Matrix:
    return F.map(lambda value: substitute(value, {s.atom: _rule(h, a)}))


def _improper(F: Matrix, h: Scalar, method: str) -> Answer:
    step("Improper", "$F$ is improper, so it has no state model.")
    a = _WEIGHTS.get(method)
    if not a:
        say("Euler's forward rule keeps it improper." if method == "euler" else "A held input would give impulses.")
        return NoSolution()
    new = _replacing_s(F, h, a)
    say("But $s$ can be replaced in it:", "F_d(z) = at(F(s), s = {rule}) = {F}", rule=_rule(h, a), F=new)
    if not is_proper(*common_fraction(new, z)):
        step(
            "Not causal", "The result is improper, since the rule sends the pole {pole} to infinity.", pole=1 / (a * h)
        )
        return NoSolution()
    return _OfTransfer(F=new)


def _rule(h: Scalar, a: Scalar) -> Scalar:
    return (z - 1) / (h * (a * z + 1 - a))


def _both_ways(chain: str, M: Matrix, **values: object) -> None:
    """Go on with the last step: a chain that ends in a matrix, exactly and then in decimals."""
    long = any(atom.kind is Kind.ROOT for x in scalars(M) for atom in x.atoms)
    ends = ["{M}"] * (not (long and M.is_constant)) + ["{M:decimal}"] * M.is_constant
    say("", " = ".join([chain, *ends]), M=M, **values)


def _hold(model: Model, T: Scalar) -> Model:
    step(
        "Transition matrix", "Over one period the input is constant, so the state moves by $e^(A t)$ and its integral."
    )
    with detail():
        X = expm(model.A)["expm"]
    moved = integral(X * model.B)
    say("", "e^(A t) = {X}", "int(0, t, e^(A tau) B dd tau) = {moved}", X=X, moved=moved)
    found(expm=X)
    new = model._replace(A=X.at(T), B=moved.at(T))
    step("Sampled model", "Put $t = {T}$." + (" $C$ and $D$ stay as they are." if model.C.height else ""), T=T)
    _both_ways("A_d", new.A)
    _both_ways("B_d", new.B)
    return new


def _by_rule(model: Model, h: Scalar, method: str, prewarp: Scalar | None) -> Model | None:
    (A, B, C, D), a, unit = model, _WEIGHTS[method], eye(model.order)
    names = {"T": "T" if prewarp is None else "h", "a": a, "b": 1 - a, "W": "W" if a else 1}
    rule = {"euler": "(z - 1)/{T}", "tustin": "2/{T} (z - 1)/(z + 1)", "backward-euler": "(z - 1)/({T} z)"}[method]
    step("Substitution", "The rule replaces $s$:", f"s = {rule} = {{value}}", value=_rule(h, a), **names)
    pencil = unit - A * (a * h)
    if a:
        chain = "det(I - {a} {T} A) " + ("= det({pencil:entries})" if fits(A) and A.height > 1 else "") + " = {det}"
        say(
            "To solve for the next state, $I - {a} {T} A$ needs an inverse:",
            chain,
            pencil=pencil,
            det=pencil.det(),
            **names,
        )
        if is_zero(pencil.det()):
            text = "$A$ has the eigenvalue {pole}, which the rule sends to infinity. So there is no causal model."
            step("No inverse", text, pole=1 / (a * h))
            return None
    W = pencil.inv()
    new = Model(W * (unit + A * ((1 - a) * h)), W * B * h, C * W, D + C * W * B * (a * h))
    step("Sampled model", "With $W = (I - {a} {T} A)^-1$," if a else "So", "W = {value}" if a else "", value=W, **names)
    letters = {"A": "{W} (I + {b} {T} A)" if a != 1 else "W", "B": "{T} {W} B", "C": "C {W}", "D": "D + {a} C B_d"}
    for name, M in new.matrices().items():
        _both_ways(f"{name}_d = {letters[name]}", M, **names)
    return new


def _has_named_roots(model: Model) -> bool:
    return any(atom.kind is Kind.ROOT for x in scalars([model.A, model.B]) for atom in x.atoms)


def _transfer(new: Model) -> Answer:
    if not new.C.height:
        return {}
    if not _has_named_roots(new):
        F = new.transfer(z)
    elif all(M.is_constant for M in new):
        F = Model(*(rounded(decimals(M), 50) for M in new)).transfer(z).map(_with_rounded_coefficients)
    else:
        warn("The transfer function in $z$ is left out, since the eigenvalues have no closed form.")
        return {}
    exact = ["{F}"] * (not _has_named_roots(new))
    ends = exact + ["{F:decimal}"] * all(M.is_constant for M in new)
    step("Transfer function", "", " = ".join(["F_d(z) = C_d (z I - A_d)^-1 B_d + D_d", *ends]), F=F)
    return {"F": F}


def _with_rounded_coefficients(value: Scalar) -> Scalar:
    if not value:
        return value
    top, bottom = (Poly(rounded(decimals(Matrix([p.coefficients])), 40).entries, z) for p in lowest_terms(value, z))
    return top.value / bottom.value


def _continuous(given: Given) -> Model:
    return Model.of(given.A, given.B, given.C, given.D) if given.F is None else realization(given.F, s)


@discretize.verifies
def _held_exactly(given: Given, A: Matrix, B: Matrix) -> Check | None:
    if given.method != "zoh":
        return None
    model = _continuous(given)
    n, m = model.B.shape
    M = block([[model.A, model.B], [zeros(m, n), zeros(m, m)]])
    E = transition(M)
    holds = E.derivative() == M * E and E.at(0) == eye(n + m) and A.height == B.height
    holds = holds and E[:n, :].at(given.period) == hstack(A, B)
    text = "As a function of the period, $E = [A_d, B_d; 0, I]$ starts at $I$ and has the derivative $[A, B; 0, 0] E$."
    return claim(holds, text, "your $A_d$ and $B_d$ do not give the state after one period")


@discretize.verifies
def _rule_holds(given: Given, A: Matrix, B: Matrix) -> Check | None:
    if given.method == "zoh":
        return None
    model, a, h = _continuous(given), _WEIGHTS[given.method], _step(given)
    unit = eye(model.order)
    holds = (A.shape, B.shape) == (model.A.shape, model.B.shape)
    holds = holds and A - unit == model.A * (A * a + unit * (1 - a)) * h and (model.A * B * a + model.B) * h == B
    return claim(
        holds, "$A_d$ and $B_d$ satisfy the difference equation of the rule.", "your matrices do not follow the rule"
    )


def _step(given: Given) -> Scalar:
    return given.period if given.prewarp is None else _warped(given.period, given.prewarp, given.method)  # type: ignore[no-any-return]


@discretize.verifies
def _transfer_function(given: Given, F: Matrix) -> Check | None:
    if given.method != "zoh":
        old = _continuous(given).transfer(s) if given.F is None else given.F
        holds = _replacing_s(old, _step(given), _WEIGHTS[given.method]) == F
        return claim(holds, "Replacing $s$ in $F(s)$ gives $F_d(z)$.", "that is not $F$ with $s$ replaced")
    model = _continuous(given)
    if not model.order:
        return claim(model.D == F, "A gain is not changed by sampling.", "a gain is not changed by sampling")
    X = transition(model.A)
    new = model._replace(A=X.at(given.period), B=integral(X * model.B).at(given.period))
    exact, G = not _has_named_roots(new), Ratio.of(F, z)
    holds = reproduces(new, G.markov(3), exact) and (not exact or not G.D - model.D)
    text = f"The first terms of $F_d(z)$ in $1/z$ are the samples of the pulse response{precision(exact)}."
    return claim(holds, text, "your $F_d$ has another pulse response", exact)
