"""The differential or difference equation between the input and the output."""

from collections.abc import Sequence
from math import prod
from typing import Literal

from symctrl.derivation import Answer, Check, Given, Key, claim, formula, found, say, step, table, task, total
from symctrl.exact import (
    Matrix,
    Poly,
    Scalar,
    Time,
    combination,
    factor,
    generic_rank,
    independent,
    transfer_matrix,
    zeros,
)
from symctrl.exact.systems.pairs import reachable, restricted
from symctrl.notation.kinds import Feedthrough, InputMatrix, OutputMatrix, StateMatrix
from symctrl.notation.tree import Node
from symctrl.tasks.common.sizes import MOST_STATES_SHOWN


@task(
    statement=lambda given: (
        f"Find the {'difference' if given.discrete else 'differential'} equation of least order between the "
        "input $u$ and the output $y$."
    ),
    answer={
        "lhs": Key("a(s)", "The monic polynomial a of least degree with C a(A) = 0.", main=True),
        "rhs": Key("b(s)", "The polynomial matrix b with a(d/dt) y = b(d/dt) u.", main=True),
        "order": Key('"order"', "The degree of a."),
    },
    example={"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[3 1]"},
    aliases=("input-output equation", "state elimination", "ARMA model", "external description"),
)
def io_equation(
    A: StateMatrix,
    B: InputMatrix,
    C: OutputMatrix,
    D: Feedthrough | None = None,
    discrete: bool = False,
    method: Literal["elimination", "modes"] = "elimination",
) -> Answer:
    """The differential or difference equation between the input and the output.

    It holds from every initial state. So a mode that is observable but not controllable is a factor of both sides,
    and is not cancelled as it is in the transfer function; an unobservable mode is absent.
    """
    x, D = Time(discrete).variable, zeros(C.height, B.width) if D is None else D
    rows = [C]
    for _ in range(A.height):
        rows.append(rows[-1] * A)
    markov = [D, *(row * B for row in rows)]
    a = _by_modes(A, rows, x) if method == "modes" else _by_elimination(rows, markov, x, discrete)
    found(lhs=a)
    weights = [combination(a.coefficients[j:], markov[: a.degree + 1 - j]) for j in range(a.degree + 1)]
    b = combination([x**j for j in range(a.degree + 1)], weights)
    _show_equation(a, b, weights, method, discrete)
    return {"lhs": a, "rhs": b, "order": a.degree}


def _flattened(rows: Sequence[Matrix]) -> Matrix:
    """One column for each of C, C A, ..."""
    return Matrix(row.entries for row in rows).T


def _moved(name: str, j: int, discrete: bool) -> Node:
    """The j-th derivative or shift of a signal."""
    if discrete:
        return formula(f"{name}(k + {{j}})", j=j)
    return formula((name, f"dot({name})", f"ddot({name})")[j] if j < 3 else f"{name}^(group({{j}}))", j=j)


def _terms(weights: Sequence[Matrix | Scalar], name: str, discrete: bool) -> Node:
    terms = [formula("{c} {v}", c=c, v=_moved(name, j, discrete)) for j, c in enumerate(weights) if c]
    return total(terms[::-1] or [0])


def _by_elimination(rows: list[Matrix], markov: list[Matrix], x: Scalar, discrete: bool) -> Poly:
    stacked = _flattened(rows)
    q = len(independent(stacked))
    a = Poly([*(-stacked.rref()[0][:q, q]).entries, 1], x)
    if not q:
        step("Output", "$C$ is zero, so the output does not depend on the state.")
        return a
    lines = (
        formula(
            "{y} = {row} {x} + {drive}",
            y=_moved("y", j, discrete),
            row=rows[j],
            x=_moved("x", 0, discrete),
            drive=_terms(markov[j::-1], "u", discrete),
        )
        for j in range(q + 1)
    )
    verb = "Shift" if discrete else "Differentiate"
    text = (
        f"{verb} the output, using the state equation each time, "
        "until the matrix in front of $x$ is a combination of the earlier ones"
    )
    shown = list(lines) if stacked.width <= MOST_STATES_SHOWN + 1 else []
    step("Shifts" if discrete else "Derivatives", text + (":" if shown else "."), *shown)
    relation = total(formula("{c} C A^{j}" if j else "{c} C", c=a[j], j=j) for j in range(q, -1, -1))
    text = "That first happens at $C A^{q}$:"
    step("Dependence", text, "{relation} = 0, a({x}) = {a}", q=q, relation=relation, x=x, a=a)
    return a


def _by_modes(A: Matrix, rows: list[Matrix], x: Scalar) -> Poly:
    independent(_flattened(rows))  # the factors below meet only where the order drops
    seen = reachable(A.T, rows[0].T).basis
    if not seen.width:
        step("Observable part", "$C$ is zero, so no mode is observable.")
        return Poly([1], x)
    part = restricted(A.T, seen).T
    chi = part.charpoly().in_terms_of(x)
    if seen.width == A.height:
        step("Observable part", "The pair $group(A, C)$ is observable, so $A_o = A$.")
    else:
        text = "The rows $V$ span those of the observability matrix, and $V A = A_o V$ defines the observable part:"
        step("Observable part", text, "V = {V:entries}, A_o = {part}", V=seen.T, part=part)
    say("Its characteristic polynomial is {chi:factored}.", chi=chi)
    blocks = [(f, count, _largest_block(part, f, count)) for f, count in factor(chi)]
    a = prod((f**size for f, _, size in blocks), start=Poly([1], x))
    if any(count > 1 for _, count, _ in blocks):
        text = (
            "A factor $f$ is needed as often as its largest Jordan block is long, "
            "which is the power at which the rank of $f(A_o)$ stops falling:"
        )
        step("Modes", text, table(blocks, ["f", '"multiplicity"', '"largest block"']))
    else:
        step("Modes", "No factor is repeated, so each is needed once.")
    say("Hence", "a({x}) = {a:factored} = {a}", x=x, a=a)
    return a


def _largest_block(A: Matrix, f: Poly, count: int) -> int:
    if count == 1:
        return 1
    return next(j for j in range(1, count + 1) if generic_rank(f(A) ** j) == A.height - count * f.degree)


def _show_equation(a: Poly, b: Matrix, weights: list[Matrix], method: str, discrete: bool) -> None:
    moves = "shifts" if discrete else "derivatives"
    text = f"Since $C a(A) = 0$, the same combination of the {moves} of $y$ is free of the state:" if a.degree else "So"
    step(
        "Equation",
        text,
        "{left} = {right}",
        left=_terms(a.coefficients, "y", discrete),
        right=_terms(weights, "u", discrete),
    )
    say("The right side has the polynomial", "b({x}) = {b:expanded}", x=a.var, b=b)
    common = a
    for entry in b.entries:
        common = common.gcd(Poly.of(entry, a.var))
    if common.degree > 0 and b:
        text = (
            "Both sides have the factor {common:factored}. It must stay, "
            "since the initial state can excite {d|its mode|its modes} although the input cannot."
        )
        say(text, common=common, d=common.degree)


@io_equation.verifies
def _annihilates(given: Given, lhs: Poly) -> Check:
    rows = [given.C * power for power in given.A.powers(max(lhs.degree, 1))]
    holds = lhs.lead == 1 and not given.C * lhs(given.A) and generic_rank(_flattened(rows)) == lhs.degree
    text = "$C a(A) = 0$, and a rank shows that no lower degree will do."
    return claim(holds, text, "your $a$ is not the monic polynomial of least degree with $C a(A) = 0$")


@io_equation.verifies
def _transfer(given: Given, lhs: Poly, rhs: Matrix) -> Check:
    x = Time(given.discrete).variable
    holds = transfer_matrix(given.A, given.B, given.C, given.D, x) * lhs(x) == rhs
    return claim(holds, "$b({x}) = a({x}) F({x})$.", "your $b$ is not $a$ times the transfer function", x=x)
