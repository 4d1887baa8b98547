"""Fractional integrals and derivatives of a signal, and the rational filter that stands in for s^q."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import ceil, factorial, prod
from typing import Annotated, Any, Literal

from symctrl.derivation import Answer, Check, Given, InputError, Key, NoSolution, Unsupported, claim, task
from symctrl.derivation.working import BodePlot, Node, formula, items, plot, product, say, step, table, total
from symctrl.exact.field import (
    ONE,
    ZERO,
    Atom,
    Scalar,
    derivative,
    from_atom,
    is_real,
    is_zero,
    numeric,
    re,
    s,
    sign,
    substitute,
    without_split,
)
from symctrl.exact.field.powers import Terms, real_power, sum_of, terms_in
from symctrl.exact.field.special import HYPERGEOMETRIC, is_gamma_pole
from symctrl.exact.linear import Matrix
from symctrl.exact.rounded import DIGITS, KEPT, near, near_unless
from symctrl.exact.signals import Signal, Time
from symctrl.exact.systems import Model
from symctrl.notation.kinds import OneOf, Real, ScalarOf, SignalOf
from symctrl.tasks.common import derivative_of, numerically, require_keys, to_digits
from symctrl.tasks.common.decimals import shown
from symctrl.tasks.extensions.steps.fractional.oustaloup import (
    MOST_ORDER,
    Filter,
    Frequencies,
    Steps,
    oustaloup,
    read_band,
    realizes,
    show_band,
    show_filter,
)
from symctrl.tasks.extensions.steps.fractional.terms import (
    agrees_with_transform,
    differentiated,
    integrated,
    power_rule,
    real_groups,
    series,
    signal_terms,
    t,
)

_SIGNAL = ("f", "")
_KEYS = {"riemann-liouville": _SIGNAL, "caputo": _SIGNAL, "integral": _SIGNAL, "oustaloup": ("band N", "sigma")}
#: A symbolic order without a bound is followed through so many whole numbers.
MOST_SYMBOLIC_ORDER = 2


def _statement(given: Given) -> str:
    if given.method == "oustaloup":
        return "Approximate $s^{order}$ between the frequencies {band} by Oustaloup's filter with $N = {N}$."
    what = {"integral": "integral", "caputo": "Caputo derivative"}.get(given.method, "Riemann-Liouville derivative")
    return f"Find the {what} of order {{order}} of $f(t) = {{f}}$, from $t = 0$."


def _as_sum(y: Scalar) -> Node:
    """Term by term, where the normal form has one denominator."""

    def term(c: Fraction, powers: list[tuple[Atom, int]]) -> Node:
        last = [from_atom(atom) ** n for atom, n in powers if atom.name in ("erf", *HYPERGEOMETRIC)]
        whole = prod((from_atom(atom) ** n for atom, n in powers), start=c / y.denominator)
        return product([whole / prod(last, start=ONE), *last])

    return total(term(c, powers) for c, powers in y.terms())


def _boxed(given: Given, answer: Answer) -> list[Node] | None:
    if "y" in answer:
        return [formula("y(t) = {y}", y=_as_sum(answer["y"]))]
    if all(x.is_rational for x in answer["zeros"] + answer["poles"]):
        return None
    zeros, poles = ([-x for x in answer[key] if x] for key in ("zeros", "poles"))
    whole = len(answer["zeros"]) - len(answer["poles"])
    filtered = Filter(ONE, whole, zeros, poles)
    return [formula("F(s) = {F}", F=replace(filtered, gain=answer["F"] / filtered.unexpanded).written("decimal"))]


@task(
    statement=_statement,
    answer={
        "y": Key("y(t)", "The integral or the derivative, for t > 0.", main=True, exact=True),
        "F": Key("F(s)", "For oustaloup: the filter, in factors.", main=True, form="factored", exact=True),
        "zeros": Key('"zeros:"', "Its zeros.", unordered=True, exact=True),
        "poles": Key('"poles:"', "Its poles.", unordered=True, exact=True),
        "A": Key(
            "A", "If F is proper: a modal realization, numeric unless the corners are rational.", needs=("B", "C")
        ),
        "B": Key("B", "Its input matrix.", needs=("A", "C")),
        "C": Key("C", "Its output matrix.", needs=("A", "B")),
        "D": Key("D", "Its feedthrough.", needs=("A", "B", "C")),
    },
    example={"f": "1 + t^2", "order": "1/2"},
    aliases=("differintegral", "fractional derivative", "Caputo derivative", "CRONE approximation", "ousta_fod"),
    boxed=_boxed,
    symbols={"band": '"band"'},
)
def fractional_operator(
    order: Real,
    f: Annotated[Scalar | Signal, OneOf((SignalOf(discrete=False), ScalarOf("t")))] | None = None,
    band: Frequencies | None = None,
    N: Steps | None = None,
    sigma: Real | None = None,
    method: Literal["riemann-liouville", "caputo", "integral", "oustaloup"] = "riemann-liouville",
) -> Answer:
    """Fractional integrals and derivatives, and Oustaloup's (CRONE) filter for s^q.

    The signal is a sum of real powers of t, times exponentials and sinusoids, from t = 0. Powers give Gamma functions,
    and the others error or hypergeometric functions. A derivative of negative order is an integral. There is no
    solution if the integral diverges at t = 0.

    `oustaloup` has 2N + 1 zeros and poles between w_A = w_min/sigma and w_B = sigma w_max, and keeps s^floor(q) exact.
    Its gain at high frequencies is w_B^q; the gain that Miquel prints is right only if w_A w_B = 1.

    Keys:
        order: The order q of the derivative, of the integral, or of the power of s.
        f: The signal, a function of t.
        band: For oustaloup: the lowest and the highest frequency of interest.
        N: For oustaloup: the filter has 2N + 1 zeros and as many poles.
        sigma: For oustaloup: the factor by which the band is widened at each end; 10 if left out.
    """
    given = Given(**locals())
    require_keys(given, _KEYS)
    if method == "oustaloup":
        return _filter(given)
    terms, q = _terms(given), _integral_order(given)
    if order.is_constant and sign(order**2 - MOST_ORDER**2) > 0:
        raise InputError(f"order is past the limit of {MOST_ORDER}")
    if sign(q) > 0:
        if (y := _integrate(terms, q, "f", "y(t) = `I^{q} f")) is not None:
            step("Laplace transform", "An integral needs no initial values:", "Y(s) = s^(-{q}) F(s)", q=q)
    else:
        y = _differentiate(terms, -q, caputo=method == "caputo")
    return NoSolution() if y is None else {"y": y}


def _terms(given: Given) -> Terms:
    if isinstance(given.f, Signal) and given.f.shape is not None:
        raise InputError("f must be one signal, and not a matrix")
    try:
        terms = signal_terms(given.f) if isinstance(given.f, Signal) else terms_in(given.f, t)
    except ValueError:
        raise Unsupported("f must be a sum of real powers of t, times exponentials and sinusoids") from None
    if not is_real(sum_of(terms, t)) or not all(is_real(p) for p, _ in terms):
        raise InputError("f must be real")
    return terms


def _integral_order(given: Given) -> Scalar:
    order: Scalar = given.order
    return order if given.method == "integral" else -order


def _ceiling(q: Scalar) -> int:
    if q.is_constant:
        return ceil(near(q).rational)
    bounds = (m for m in range(MOST_ORDER) if without_split(partial(lambda m: sign(q - m) <= 0, m)))
    for m in range(next(bounds, MOST_SYMBOLIC_ORDER) + 1):
        if sign(q - m) <= 0:
            return m
    raise Unsupported("say with assume between which whole numbers the order lies")


def _diverges(terms: Terms, name: str) -> bool:
    for p, c in series(terms, -1).items():
        if not is_zero(c):
            text = "Near $t = 0$, ${name}$ has the term {term}. With an exponent of $-1$ or less its integral diverges."
            say(text, name=name, term=c * real_power(t, p))
            return True
    return False


def _integrate(terms: Terms, q: Scalar, name: str, result: str, needed: bool = False) -> Scalar | None:
    """The integral, or None if it diverges. If later steps need the `result`, it is stated even for one term."""
    step(
        "Fractional integral",
        "The integral of order {q} is",
        "`I^{q} {name} = 1/(Gamma({q})) int(0, t, (t - tau)^{less} {name}(tau) dd tau)",
        q=q,
        less=q - 1,
        name=name,
    )
    if _diverges(terms, name):
        return None
    if terms:
        text = "It takes $t^p$ to $(Gamma(p + 1))/(Gamma(p + q + 1)) t^(p + q)$"
        waves = ", and acts on each term of the series of an exponential or a sinusoid" * any(a for _, a in terms)
        say(text + waves + ":")
    groups = real_groups(terms)
    parts = [integrated(group, q) for group in groups]
    for group, value in zip(groups, parts, strict=True):
        (p, a), c = next(iter(group.items()))
        rule = "" if a else "= {c} (Gamma({top}))/(Gamma({bottom})) t^{e}"
        values = {"f": sum_of(group, t), "c": c, "top": p + 1, "bottom": p + q + 1, "e": p + q}
        say("", f"`I^{{q}} group({{f}}) {rule} = {{y}}", q=q, y=_as_sum(value), **values)
    y = sum(parts, ZERO)
    if len(parts) != 1 or needed:
        say("In all," if len(parts) > 1 else "So", result + " = {y}", q=q, y=_as_sum(y))
    if any(len(group) == 2 and re(next(iter(group))[1]) for group in groups) and not q.is_integer:
        say("The complex terms are conjugates, so their sum is real.")
    return y


def _differentiate(terms: Terms, q: Scalar, caputo: bool) -> Scalar | None:
    m = _ceiling(q)
    name = derivative_of("f", m)
    if q == m:
        y = sum_of(differentiated(terms, m), t)
        step(
            "Derivative",
            "The order is whole, so this is the ordinary derivative:",
            "y(t) = {f} = {y}",
            f=name,
            y=_as_sum(y),
        )
        return y
    times = {1: "once", 2: "twice"}.get(m, f"{m} times")
    if caputo:
        inner = differentiated(terms, m)
        text = f"The next whole number is $m = {m}$. Differentiate {times}, and then integrate to the order {{rest}}:"
        step("Derivative", text, "h(t) = {f} = {h}", rest=m - q, f=name, h=_as_sum(sum_of(inner, t)))
        if (result := _integrate(inner, m - q, "h", "`I^{q} h")) is not None:
            _show_caputo_transform(terms, q, m)
        return result
    text = f"The next whole number is $m = {m}$. So integrate to the order {{rest}}, and then differentiate {times}."
    step("Definition", text, rest=m - q)
    if _integrate(terms, m - q, "f", "g(t) = `I^{q} f", needed=True) is None:
        return None
    y = sum((integrated(group, -q) for group in real_groups(terms)), ZERO)
    operator = "(dd^{m} g)/(dd t^{m})"
    step(
        "Derivative",
        f"Differentiate each power of $t$ in $g$ {times}:",
        f"y(t) = {operator} = {{y}}",
        m=m,
        y=_as_sum(y),
    )
    if lost := [real_power(t, p) for p, a in terms if not a and is_gamma_pole(p - q + 1)]:
        say("Of $f$, {lost} {lost|drops|drop} out: there $Gamma(p - q + 1)$ has a pole.", lost=lost)
    starts = total(formula("s^{k} {g}(0)", k=m - 1 - k, g=derivative_of("g", k)) for k in range(m))
    step(
        "Laplace transform",
        "The initial values are those of $g$:",
        "Y(s) = s^{q} F(s) - ({starts})",
        q=q,
        starts=starts,
    )
    if q.is_constant and all(p.is_constant for p, _ in terms):
        _show_starts(terms, q, m)
    return y


def _show_starts(terms: Terms, q: Scalar, m: int) -> None:
    """A term t^p of f leaves t^(p + m - q) in g, which counts if that exponent is m - 1 or less."""
    early = {p + m - q: c * power_rule(p, m - q) for p, c in series(terms, q - 1).items()}
    if not all(e.is_integer for e in early):
        say("Here one of them is infinite, so the transform of $y$ exists only as a finite part.")
    elif early:
        values = [early.get(ONE * k, ZERO) * factorial(k) for k in range(m)]
        say("Here", items(formula(derivative_of("g", k) + "(0) = {x}", x=x) for k, x in enumerate(values)))
    else:
        say("Here {m|it is|they are all} zero.", m=m)


def _initial(terms: Terms, m: int) -> dict[Scalar, Scalar]:
    """The Taylor polynomial that m derivatives lose."""
    return {p: c for p, c in series(terms, m - 1).items() if p.is_integer}


def _show_caputo_transform(terms: Terms, q: Scalar, m: int) -> None:
    lost = total(formula("-{c} s^{e}", c=c * factorial(int(p)), e=q - 1 - p) for p, c in _initial(terms, m).items())
    rule = "Y(s) = s^{q} F(s) - sum(k = 0, {last}, s^({less} - k) f^(group(k))(0)) = s^{q} F(s) + {lost}"
    step(
        "Laplace transform", "The initial values are those of $f$ itself:", rule, q=q, less=q - 1, last=m - 1, lost=lost
    )


def _filter(given: Given) -> Answer:
    order, band = given.order, read_band(given.band, given.N, given.sigma)
    filtered = oustaloup(order, band)
    step("Filter", "")
    if filtered.zeros:
        show_band(band)
    show_filter("F(s)", order, filtered)
    F = filtered.unexpanded
    if filtered.zeros:
        say(
            "This neglects the ripple between the corners. Below $omega_A$ and above $omega_B$ their staircase "
            "levels off, while the exact gain $omega^{q}$ goes on at a phase of {phase} degrees.",
            q=order - filtered.whole,
            phase=90 * (order - filtered.whole),
        )
    plot(
        BodePlot(
            "The exact power and its filter",
            (("s^q", real_power(s, order)), ("F", F)),
            (band.low.value, band.high.value),
        )
    )
    zeros, poles = (
        [-x for x in corners] + [ZERO] * max(k, 0)
        for corners, k in ((filtered.zeros, filtered.whole), (filtered.poles, -filtered.whole))
    )
    answer: Answer = {"F": substitute(F, {s.atom: s}) if filtered.is_rational else F, "zeros": zeros, "poles": poles}
    if filtered.whole > 0 or not poles:
        return answer
    exact = filtered.is_rational
    model = near_unless(exact, filtered.model(), KEPT)
    chain = " The integrators form a chain." * (filtered.whole < -1)
    text = "In partial fractions each pole gets a state, with a 1 in $B$ and its residue in $C$." + chain
    rows = [[shown(a, exact), shown(c, exact)] for a, c in zip(poles, model.C.entries, strict=True)]
    step("Modal realization", text, table(rows, ["A_ii", "C_i"]), "D = {D}", D=shown(model.D, exact))
    if not exact:
        say("These matrices are numeric, and good to {digits} digits.", digits=DIGITS)
    return answer | model.matrices()


@fractional_operator.verifies
def _transform(given: Given, y: Scalar) -> Check:
    terms, q = _terms(given), _integral_order(given)
    if q.is_integer and int(q) <= 0:
        f = sum_of(terms, t)
        for _ in range(-int(q)):
            f = derivative(f, t)
        holds = terms_in(f, t) == terms_in(y, t)
        return claim(holds, "The chain rule gives the same derivative.", "that is not the derivative")
    initial = _initial(terms, _ceiling(-q)) if given.method == "caputo" and sign(q) < 0 else {}
    text = f"Inverting $Y(s)$ numerically gives $y$ at a test point{to_digits(False, DIGITS)}."
    return claim(agrees_with_transform(y, terms, q, initial), text, "your $y$ has another transform", exact=False)


@fractional_operator.verifies
def _gain_at_centre(given: Given, F: Scalar, zeros: list[Scalar], poles: list[Scalar]) -> Check:
    mp = numeric.context(2 * DIGITS)
    low, high, q = (numeric.approximate(x, 2 * DIGITS) for x in (*given.band, given.order))
    w = mp.sqrt(low * high)

    def shape(x: Any) -> Any:
        top, bottom = (mp.fprod(x - numeric.approximate(r, 2 * DIGITS) for r in side) for side in (zeros, poles))
        return top / bottom

    gain = numeric.approximate(F, 2 * DIGITS, {s.atom: Fraction(1)}) / shape(1)
    holds = abs(gain * abs(shape(mp.j * w)) / w**q - 1) < mp.mpf(10) ** -DIGITS
    text = "At the geometric centre of the band, $abs(F(jj omega)) = omega^q$" + numerically(False)
    return claim(holds, text, "your filter has the wrong gain in the middle of the band", exact=False)


@fractional_operator.verifies
def _realization(given: Given, A: Matrix, B: Matrix, C: Matrix, D: Matrix | None = None) -> Check:
    filtered = oustaloup(given.order, read_band(given.band, given.N, given.sigma))
    model, exact = Model(A, B, C, filtered.model().D if D is None else D, Time.CONTINUOUS), filtered.is_rational
    holds = realizes(model, Matrix([[filtered.unexpanded]]), exact)
    text = "The realization has the transfer function $F$" + numerically(exact)
    return claim(holds, text, "your model has another transfer function", exact)
