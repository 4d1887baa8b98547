"""State models whose states have derivatives of fractional orders."""

from itertools import pairwise
from typing import Annotated, Literal

from symctrl.derivation import Answer, Check, Given, InputError, Key, NoSolution, claim, task
from symctrl.derivation.working import BodePlot, formula, items, plot, say, step
from symctrl.exact.field import ZERO, Poly, Scalar, is_zero, known_signs, s, sign, split_on_zero
from symctrl.exact.field.powers import merged_roots, real_power
from symctrl.exact.field.rationals import rational_gcd
from symctrl.exact.linear import Matrix, companion, diag, eye, row
from symctrl.exact.rounded import cancels, sampled
from symctrl.exact.signals import Time
from symctrl.exact.systems import Model
from symctrl.exact.systems.sector import right_zeros
from symctrl.notation.kinds import Feedthrough, InputMatrix, ListOf, OutputMatrix, Real, RealOnly, ScalarOf, StateMatrix
from symctrl.tasks.common import given_model, numerically, require_keys, transfer_key, unless_none
from symctrl.tasks.common.decimals import shown
from symctrl.tasks.common.models import answered_model
from symctrl.tasks.extensions.steps.fractional.algebra import (
    determinant,
    fraction_of,
    quotient,
    rising,
    same_fraction,
    transfer_fractions,
    written,
)
from symctrl.tasks.extensions.steps.fractional.filtering import approximate, filtered_transfer, is_exact, stand_ins
from symctrl.tasks.extensions.steps.fractional.matignon import is_stable_system
from symctrl.tasks.extensions.steps.fractional.oustaloup import Frequencies, Steps, realizes

_FILTERED = ("A B C orders band N", "D sigma")
_KEYS = {
    "transfer-function": ("A B C orders", "D"),
    "realize": ("F", ""),
    "differentiation": _FILTERED,
    "integration": _FILTERED,
}


def _statement(given: Given) -> str:
    system = (
        "$D^q x = A x + B u$, $y = C x" + (" + D u$" if given.D else "$") + " with the {orders|order|orders} {orders}"
    )
    if given.method == "realize":
        return "Find a fractional state model with the transfer function $F(s) = {F}$."
    if given.method == "transfer-function":
        return f"Find the transfer function and the stability of {system}."
    which = "derivatives" if given.method == "differentiation" else "integrals"
    return f"Approximate {system} between the frequencies {{band}}, with filters of $N = {{N}}$ for its {which}."


def _is_realization(answer: Answer) -> bool:
    return "orders" in answer


def _is_shown(answer: Answer) -> bool:
    return "n_states" not in answer or bool(answer["n_states"] <= 6)


def _model_key(symbol: str, meaning: str) -> Key:
    def marked(given: Given) -> str:
        return symbol if given.method == "realize" else f"tilde({symbol})"

    return Key(marked, meaning, _is_shown, _is_realization, tuple("ABC".replace(symbol, "")))


@task(
    statement=_statement,
    answer={
        "F": transfer_key(
            "The transfer function; for an approximation, with its filters unexpanded.",
            main=lambda answer: "n_states" not in answer,
            form="expanded",
            exact=True,
        ),
        "stable": Key(
            '"stable"',
            "For rational orders: whether the system is stable.",
            main=True,
            verdicts=("The system is stable.", "The system is not stable."),
            exact=True,
        ),
        "orders": Key("q", "For realize: the order of each state.", main=True),
        "n_states": Key('"number of states:"', "For an approximation: the size of its model.", main=True, exact=True),
        "A": _model_key("A", "The state matrix; that of an approximation is numeric unless it is rational."),
        "B": _model_key("B", "The input matrix."),
        "C": _model_key("C", "The output matrix."),
        "D": _model_key("D", "The feedthrough."),
    },
    example={"A": "[a 1; -1 a]", "B": "[0; 1]", "C": "[1 0]", "orders": "1/2, 1/2"},
    aliases=("fotf", "foss", "Matignon's theorem", "fractional state space", "oustapp"),
    symbols={"band": '"band"'},
)
def fractional_system(
    A: RealOnly[StateMatrix] | None = None,
    B: RealOnly[InputMatrix] | None = None,
    C: RealOnly[OutputMatrix] | None = None,
    D: RealOnly[Feedthrough] | None = None,
    orders: Annotated[list[Scalar], ListOf(ScalarOf(real=True))] | None = None,
    F: Annotated[Scalar, ScalarOf("s")] | None = None,
    band: Frequencies | None = None,
    N: Steps | None = None,
    sigma: Real | None = None,
    method: Literal["transfer-function", "realize", "differentiation", "integration"] = "transfer-function",
) -> Answer:
    """Fractional state models: transfer function, stability, realization and rational approximations.

    State i obeys D^(q_i) x_i = (A x + B u)_i. With rational orders, stability is decided by Matignon's theorem; a root
    at 0 or on the edge of the sector is not stable. With symbols in A the verdict is left out if the polynomial in the
    common power of s has a degree above 6.

    `realize` gives a companion form, whose orders are the gaps between the exponents of F. `differentiation` and
    `integration` put the filters of fractional-operator in the place of each s^q or s^-q; whole orders stay exact.

    Keys:
        orders: The order of the derivative of each state, all positive; at most 1 for differentiation.
        F: For realize: a quotient of sums of real powers of s.
        band: For an approximation: the lowest and the highest frequency of interest.
        N: For an approximation: each filter has 2N + 1 zeros and as many poles.
        sigma: For an approximation: the factor by which the band is widened at each end; 10 if left out.
    """
    given = Given(**locals())
    require_keys(given, _KEYS)
    if F is not None:
        return _realize(F)
    model, orders = given_model(given), given.orders
    if len(orders) != model.order:
        raise InputError(f"orders lists {len(orders)}, but A has {model.order} states")
    if not all(1 in known_signs(q) and sign(q) > 0 for q in orders):
        raise InputError("orders must be positive")
    det = determinant(model.A, orders)
    pencil = diag(*(real_power(s, q) for q in orders)) - model.A
    numbers = "= det({pencil:entries})" * (1 < model.order <= 4)
    text = "From rest, a derivative of order $q$ transforms into $s^q$. The state equations then have the determinant"
    step("Determinant", text, f"det(diag(s^(q_i)) - A) {numbers} = {{det}}", pencil=pencil, det=written(det))
    exact = Matrix([quotient(*pair) for pair in line] for line in transfer_fractions(model, orders))
    text = "By Cramer's rule,"
    step("Transfer function", text, "F(s) = C (diag(s^(q_i)) - A)^-1 B + D = {F}", F=shown(exact, form="expanded"))
    if method != "transfer-function":
        return approximate(given, exact)
    if exact.shape == (1, 1) and exact:
        plot(BodePlot("Frequency response", (("F", exact[0, 0]),)))
    if not all(q.is_rational for q in orders):
        say("The orders are not all rational numbers, so Matignon's test of stability does not apply.")
        return {"F": exact}
    stable = is_stable_system({e.rational: c for e, c in det.items()}, rational_gcd([q.rational for q in orders]))
    return {"F": exact} | unless_none(stable=stable)


def _realize(F: Scalar) -> Answer:
    top, bottom = fraction_of(F)
    exponents = rising({*top, *bottom})
    highest = rising(bottom)[-1]
    split_on_zero(lead := bottom[highest])
    top, bottom = ({e: merged_roots(c / lead) for e, c in side.items()} for side in (top, bottom))
    text = "Expand, and divide by the leading coefficient of the denominator:"
    step("Standard form", text, "F(s) = {top}/{bottom}", top=written(top), bottom=written(bottom))
    if exponents[-1] != highest and not is_zero(top[exponents[-1]]):
        say("The numerator has the higher exponent, so $F$ is improper and has no state model.")
        return NoSolution()
    D = top.get(highest, ZERO)
    rest = {e: merged_roots(top.get(e, ZERO) - D * bottom.get(e, ZERO)) for e in exponents[:-1]}
    if not rest:
        say("This is a constant gain, which needs no state.")
        return {"orders": [], "D": Matrix([[D]])}
    if D:
        say(
            "Split off the feedthrough:",
            "F(s) = {D} + {rest}/{bottom}",
            D=D,
            rest=written(rest),
            bottom=written(bottom),
        )
    orders = [b - a for a, b in pairwise(exponents)]
    step(
        "States",
        "The exponents are {exponents}. With $V = U/({bottom})$, each but the last gives a state, "
        "and the gaps between them are the orders:",
        items(formula("X_{i} = s^{e} V", i=i, e=e) for i, e in enumerate(exponents[:-1], 1)),
        items(formula("q_{i} = {q}", i=i, q=q) for i, q in enumerate(orders, 1)),
        exponents=exponents,
        bottom=written(bottom),
    )
    A = companion(Poly(bottom.get(e, ZERO) for e in exponents))
    model = Model(A, eye(A.height)[:, A.height - 1], row(rest.values()), Matrix([[D]]), Time.CONTINUOUS)
    text = "Each state's derivative is the next state. The denominator gives the last row, and the numerator $C$:"
    step("Model", text, "A = {A:entries}, B = {B}, C = {C:entries}, D = {D}", **model.matrices())
    return {"orders": orders, **model.matrices()}


@fractional_system.verifies
def _solves(given: Given, F: Matrix, n_states: int | None = None, stable: bool | None = None) -> Check:
    """At a point the powers, or their filters, are numbers, and the state equations are solved as such."""
    model = given_model(given)
    powers = diag(*([real_power(s, q) for q in given.orders] if n_states is None else stand_ins(given)))
    A, B, C, D, Q = map(sampled, (*model, powers))
    holds = F.shape == D.shape and cancels([C, (Q - A).solve(B)], [D], [-F])
    holds = holds and (stable is None or _phase_agrees(given, stable))
    text = (
        "Solving the state equations at a test point gives $F$"
        if n_states is None
        else "Solving the state equations at a test point, with each filter in place of its power, gives $F$"
    )
    return claim(holds, text + numerically(False), "your transfer function or your verdict is wrong", exact=False)


def _phase_agrees(given: Given, stable: bool) -> bool:
    """The argument principle can speak only of numbers, and of zeros that are clear of the axis."""
    terms = {e.rational: c for e, c in determinant(given.A, given.orders).items()}
    count = right_zeros(terms) if all(c.is_constant for c in terms.values()) else None
    return count is None or stable == (not count)


@fractional_system.verifies
def _realized(
    given: Given,
    orders: list[Scalar],
    D: Matrix,
    A: Matrix | None = None,
    B: Matrix | None = None,
    C: Matrix | None = None,
) -> Check:
    model = answered_model(given, A, B, C, D)
    holds = model.is_well_shaped and D.shape == (1, 1) and model.order == len(orders)
    holds = holds and same_fraction(transfer_fractions(model, orders)[0][0], fraction_of(given.F))
    return claim(holds, "The model has the transfer function $F$.", "your model has another transfer function")


@fractional_system.verifies
def _approximation(given: Given, A: Matrix, B: Matrix, C: Matrix, D: Matrix | None = None) -> Check | None:
    if given.method == "realize":
        return None
    exact = is_exact(given)
    holds = realizes(Model.of(A, B, C, D, time=Time.CONTINUOUS), filtered_transfer(given), exact)
    text = "The model has that transfer function" + numerically(exact)
    return claim(holds, text, "your model is not the system with its powers replaced by their filters", exact)
