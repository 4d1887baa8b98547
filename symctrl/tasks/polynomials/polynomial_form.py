"""Smith, Hermite and reduced forms of a polynomial matrix."""

from typing import Literal

from symctrl.derivation import Answer, Check, Given, Key, NoSolution, claim, task
from symctrl.derivation.working import found, say, step
from symctrl.exact.field import Scalar, s
from symctrl.exact.linear import Matrix, eye, generic_rank, rank
from symctrl.exact.linear.polymatrix import (
    column_degrees,
    is_column_reduced,
    is_row_hermite,
    is_smith_mcmillan,
    is_unimodular,
    leading_matrix,
    nonzero_diagonal,
)
from symctrl.exact.linear.unimodular import hermite, smith
from symctrl.notation.kinds import PolynomialMatrix
from symctrl.tasks.common import is_short
from symctrl.tasks.common.fraction_sides import FractionSide, facing, line, times
from symctrl.tasks.polynomials.steps.operations import SHORT_MATRIX, factor_on, show_operations
from symctrl.tasks.polynomials.steps.reduced import show_reduction
from symctrl.tasks.polynomials.steps.smith import show_smith, smith_by_minors

_FORMS = {
    "smith": "Smith form",
    "smith-minors": "Smith form",
    "row-hermite": "row Hermite form",
    "column-hermite": "column Hermite form",
    "column-reduced": "column reduced form",
    "row-reduced": "row reduced form",
}


def _statement(given: Given) -> str:
    if given.method == "smith-minors":
        return "Find the Smith form of $N(s)$ from its minors."
    return f"Bring $N(s)$ to {_FORMS[given.method]} by elementary operations."


@task(
    statement=_statement,
    answer={
        "S": Key("S(s)", "The form.", main=True, unique=lambda answer: "degrees" not in answer, form="factored"),
        "V": Key("V(s)", "The unimodular factor on the left.", main=True, needs=("W",)),
        "W": Key("W(s)", "The unimodular factor on the right.", main=True, needs=("V",)),
        "normal_rank": Key('"normal rank"', "The rank of N at almost every point."),
        "invariant_factors": Key('"invariant factors:"', "Smith: the nonzero diagonal entries of S, in order."),
        "unimodular": Key('"unimodular"', "Smith: whether N has a polynomial inverse."),
        "inverse": Key("N(s)^-1", "Smith: that inverse, if there is one."),
        "was_reduced": Key('"was reduced"', "Reduced: whether N was reduced as it was given."),
        "leading": Key("Gamma", "Reduced: the leading coefficient matrix of N as it was given."),
        "degrees": Key('"degrees:"', "Reduced: the column or row degrees of S.", unordered=True),
    },
    example={"N": "[s + 1, s; s^2 - 1, 2s^2 - s]"},
    symbols={"N": "N(s)"},
    aliases=("smithForm", "hermiteForm", "Smith normal form", "Hermite normal form", "invariant factors", "unimodular"),
)
def polynomial_form(
    N: PolynomialMatrix,
    method: Literal[
        "smith", "smith-minors", "row-hermite", "column-hermite", "column-reduced", "row-reduced"
    ] = "smith",
) -> Answer:
    """The Smith form, a Hermite form or a reduced form of a polynomial matrix.

    N may have any shape and rank, except that a column (row) reduced form needs independent columns (rows). The
    unimodular factors certify the form: S = V N W, where a method that uses only rows has no W, and one that uses only
    columns has no V. They are not unique; of several orders of operations, the one with the shortest working is shown.

    Keys:
        N: A matrix of polynomials in s.
        method: smith diagonalizes by row and column operations, and smith-minors divides the greatest common
            divisors of the minors, which gives no V and W. row-hermite is the echelon form with monic pivots and
            lower degrees above them; column-hermite is its transpose. column-reduced and row-reduced lower the degrees
            until the leading coefficient matrix has full rank.
    """
    side = _side(method)
    if method.endswith("hermite"):
        return _hermite(N, side)
    if method.endswith("reduced"):
        return _reduced(N, side)
    if method == "smith":
        work = smith(N, s)
        show_smith(work)
        answer: Answer = work.state._asdict()
    else:
        answer = {"S": smith_by_minors(N, s)}
    factors, unimodular = nonzero_diagonal(answer["S"]), answer["S"] == eye(N.height)
    say("The normal rank is {r}.", r=len(factors))
    found(invariant_factors=factors)
    if unimodular:
        route = "W V" if method == "smith" else "adj(N)/det(N)"
        answer["inverse"] = answer["W"] * answer["V"] if method == "smith" else N.inv()
        text = "Since $S = I$, the matrix $N$ is unimodular. Its inverse is a polynomial matrix too:"
        step("Inverse", text, f"N^-1 = {route} = {{inverse}}", inverse=answer["inverse"])
    return answer | {"normal_rank": len(factors), "invariant_factors": factors, "unimodular": unimodular}


def _side(method: str) -> FractionSide:
    """Where the unimodular factor of a one-sided method stands."""
    return "right" if method.startswith("column") else "left"


def _factor_letter(side: FractionSide) -> str:
    return "W" if side == "right" else "V"


def _hermite(N: Matrix, side: FractionSide) -> Answer:
    work, U = hermite(N, s, columns=side == "right"), _factor_letter(side)
    work.settle()
    S, product = work.state.S, times(side, "N", U)
    across, beyond, before = ("row", "right of", "left of") if side == "right" else ("column", "below", "above")
    if work.history:
        text = (
            f"Work {across} by {across}. Divide the entries by one another until only zeros stand {beyond} the pivot,"
            f" make the pivot monic, and replace the entries {before} it by their remainders. Starting from $I$, ${U}$"
            f" collects the {line(side)} operations."
        )
        step("Elementary operations", text)
        show_operations(work, ("", product, "W") if side == "right" else ("V", product, ""))
    r = sum(map(bool, facing(side, S).columns()))
    text = "" if work.history else f"$N$ is in this form already, so ${U} = I$. "
    text += "There {r|is|are} {r} {r|pivot|pivots}, which is the normal rank:"
    step("Hermite form", text, f"S = {product} = {{S:factored}}", r=r, S=S)
    factor = factor_on(side, work)
    if work.history and is_short(factor, limit=SHORT_MATRIX):
        say("{:,}with", f"{U} = {{factor}}", factor=factor)
    return {"S": S, U: factor, "normal_rank": r}


def _reduced(N: Matrix, side: FractionSide) -> Answer:
    work, U, noun = show_reduction(N, s, side, "N"), _factor_letter(side), line(side)
    S, factor = work.state.S, factor_on(side, work)
    degrees = column_degrees(facing(side, S), s)
    if -1 in degrees:
        j, r = degrees.index(-1), rank(N)
        text = (
            f"{noun.capitalize()} {j + 1} is zero, so the {noun}s of $N$ are dependent: its normal rank is {{r}}, and"
        )
        null = facing(side, facing(side, factor)[:, j])
        step("No reduced form", text, times(side, "N", "{v:entries}") + " = 0", r=r, v=null)
        say(f"No unimodular factor changes the rank, and a {noun} reduced matrix has independent {noun}s.")
        return NoSolution(normal_rank=r)
    if work.history:
        text = "The same operations, applied to $I$, give the unimodular factor:"
        step("Reduced form", text, f"{U} = {{U}}, S = {times(side, 'N', U)} = {{S:entries}}", U=factor, S=S)
    leading = facing(side, leading_matrix(facing(side, N), s))
    evidence = {"was_reduced": not work.history, "leading": leading, "degrees": degrees}
    return {"S": S, U: factor, "normal_rank": len(degrees), **evidence}


def _has_form(S: Matrix, method: str) -> bool:
    if method.startswith("smith"):
        return is_smith_mcmillan(S, s)
    M = facing(_side(method), S)
    return is_row_hermite(M.T, s) if method.endswith("hermite") else is_column_reduced(M, s)


@polynomial_form.verifies
def _certificate(
    given: Given, V: Matrix | None = None, W: Matrix | None = None, S: Matrix | None = None
) -> Check | None:
    N, both = given.N, given.method == "smith"
    if (V is None and W is None) or (both and (V is None or W is None)):
        return None
    product = " ".join(name for name, M in (("V", V), ("N", N), ("W", W)) if M is not None)
    left, right = eye(N.height) if V is None else V, eye(N.width) if W is None else W
    holds = is_unimodular(left, N.height, s) and is_unimodular(right, N.width, s)
    holds = holds and _has_form(result := left * N * right, given.method) and S in (None, result)
    constant = (
        "$det(V)$ and $det(W)$ are nonzero constants" if both else "the factor has a constant nonzero determinant"
    )
    text = f"Multiplying out gives ${product} = S$, which is in {_FORMS[given.method]}, and {constant}."
    return claim(holds, text, f"your factors are not unimodular, or ${product}$ is not the form asked for")


@polynomial_form.verifies
def _same_module(given: Given, S: Matrix) -> Check | None:
    """A reduced form can be judged without its factor: it spans what N spans, so it has the same Hermite form."""
    if not given.method.endswith("reduced"):
        return None
    side = _side(given.method)
    N, M = facing(side, given.N), facing(side, S)
    holds = M.shape == N.shape and is_column_reduced(M, s)
    if holds:
        rows = N.T.rref()[1]
        factor = N[rows, :].solve(M[rows, :])
        holds = N * factor == M and is_unimodular(factor, N.width, s)
    text = f"Dividing $S$ by $N$ leaves a unimodular matrix, and no {line(side)} degree of $S$ can be lowered."
    return claim(holds, text, f"your $S$ is not {line(side)} reduced, or {line(side)} operations do not lead to it")


@polynomial_form.verifies
def _by_operations(given: Given, invariant_factors: list[Scalar]) -> Check | None:
    if given.method != "smith-minors":
        return None
    holds = nonzero_diagonal(smith(given.N, s).state.S) == invariant_factors
    return claim(holds, "Elementary operations give the same invariant factors.", "those are not the invariant factors")


@polynomial_form.verifies
def _inverts(given: Given, inverse: Matrix) -> Check:
    holds = inverse.shape == given.N.shape and given.N * inverse == eye(inverse.height)
    return claim(holds, "$N N^-1 = I$.", "that is not the inverse of $N$")


@polynomial_form.refutes
def _dependent(given: Given, normal_rank: int) -> Check:
    side = _side(given.method)
    holds = generic_rank(given.N) == normal_rank < facing(side, given.N).width
    return claim(holds, f"Elimination over the rational functions finds too few pivots for the {line(side)}s of $N$.")
