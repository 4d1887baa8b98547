"""The differential or difference equation between the input and the output."""

from collections.abc import Sequence
from math import prod
from typing import Literal

from symctrl.derivation import Answer, Check, Given, Key, claim, task
from symctrl.derivation.working import formula, found, say, step, table, total
from symctrl.exact.field import Poly, Scalar, factor
from symctrl.exact.linear import Matrix, combination, generic_rank, independent, split_on_rank
from symctrl.exact.signals import Time
from symctrl.exact.systems import Model, controllable_split
from symctrl.notation.kinds import Feedthrough, InputMatrix, OutputMatrix, StateMatrix
from symctrl.tasks.common import MOST_STATES_SHOWN, given_model, polynomial_in
from symctrl.tasks.structure.steps.derivatives import moved, moved_sum


@task(
    statement=lambda given: (
        f"Find the {'difference' if given.discrete else 'differential'} equation of least order between the "
        "input $u$ and the output $y$."
    ),
    answer={
        "lhs": Key("a(s)", "The monic polynomial a of least degree with C a(A) = 0.", main=True, monic=True),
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
    model = Model.of(A, B, C, D, time=Time(discrete))
    x, rows = model.time.variable, [C * power for power in A.powers(A.height + 1)]
    markov = [model.D, *model.markov(A.height + 1)]
    a = _by_modes(A, rows, x) if method == "modes" else _by_elimination(rows, markov, model.time)
    found(lhs=a)
    weights = [combination(a.coefficients[j:], markov[: a.degree + 1 - j]) for j in range(a.degree + 1)]
    b = polynomial_in(x, weights)
    _show_equation(a, b, weights, model.time)
    return {"lhs": a, "rhs": b, "order": a.degree}


def _flattened(rows: Sequence[Matrix]) -> Matrix:
    """One column for each of C, C A, ..."""
    return Matrix(row.entries for row in rows).T


def _by_elimination(rows: list[Matrix], markov: list[Matrix], time: Time) -> Poly:
    stacked, x = _flattened(rows), time.variable
    q = len(independent(stacked))
    a = Poly([*(-stacked.rref()[0][:q, q]).entries, 1], x)
    if not q:
        step("Output", "$C$ is zero, so the output does not depend on the state.")
        return a
    lines = (
        formula(
            "{y} = {row} {x} + {drive}",
            y=moved("y", j, time),
            row=rows[j],
            x=moved("x", 0, time),
            drive=moved_sum(markov[j::-1], "u", time),
        )
        for j in range(q + 1)
    )
    verb = "Shift" if time.discrete else "Differentiate"
    text = (
        f"{verb} the output, using the state equation each time, "
        "until the matrix in front of $x$ is a combination of the earlier ones"
    )
    shown = list(lines) if stacked.width <= MOST_STATES_SHOWN + 1 else []
    step("Shifts" if time.discrete else "Derivatives", text + (":" if shown else "."), *shown)
    relation = total(formula("{c} C A^{j}" if j else "{c} C", c=a[j], j=j) for j in range(q, -1, -1))
    text = "That first happens at $C A^{q}$:"
    step("Dependence", text, "{relation} = 0, a({x}) = {a}", q=q, relation=relation, x=x, a=a)
    return a


def _by_modes(A: Matrix, rows: list[Matrix], x: Scalar) -> Poly:
    stacked = _flattened(rows)
    split_on_rank(stacked[:, : generic_rank(stacked)])  # the factors below meet only where the order drops
    split = controllable_split(A.T, rows[0].T)
    if not split.rank:
        step("Observable part", "$C$ is zero, so no mode is observable.")
        return Poly([1], x)
    part = split.A_c.T
    chi = part.charpoly().in_terms_of(x)
    if split.rank == A.height:
        step("Observable part", "The pair $group(A, C)$ is observable, so $A_o = A$.")
    else:
        text = "The rows $V$ span those of the observability matrix, and $V A = A_o V$ defines the observable part:"
        step("Observable part", text, "V = {V:entries}, A_o = {part}", V=split.basis.T, part=part)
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


def _show_equation(a: Poly, b: Matrix, weights: list[Matrix], time: Time) -> None:
    moves = "shifts" if time.discrete else "derivatives"
    text = f"Since $C a(A) = 0$, the same combination of the {moves} of $y$ is free of the state:" if a.degree else "So"
    left, right = moved_sum(a.coefficients, "y", time), moved_sum(weights, "u", time)
    step("Equation", text, "{left} = {right}", left=left, right=right)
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
    holds = given_model(given).transfer() * lhs(x) == rhs
    return claim(holds, "$b({x}) = a({x}) F({x})$.", "your $b$ is not $a$ times the transfer function", x=x)
