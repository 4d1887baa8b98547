"""Three ways to the one gain that gives a controllable single-input pair a polynomial p. Each returns K for A - BK."""

from __future__ import annotations

from symctrl.derivation import Unsupported
from symctrl.derivation.working import aside, formula, found, items, say_or_aside, total
from symctrl.exact.field import Poly, variable
from symctrl.exact.linear import Matrix, column, combination, companion, eye, hstack, krylov, row
from symctrl.exact.signals import adjugate_coefficients
from symctrl.tasks.common import Side, free_letter, is_short

MOST_STATES_SUMMED, MOST_STATES_SPELLED_OUT, MOST_STATES_RAISED = 3, 4, 8


def last_row_of_inverse(M: Matrix) -> Matrix:
    if M.height != M.width:
        raise Unsupported("only a square matrix has an inverse")
    return M.T.solve(eye(M.height)[:, M.height - 1]).T


def ackermann(side: Side, A: Matrix, B: Matrix, p: Poly) -> Matrix:
    """K = q p(A), for the last row q of the inverse of the controllability matrix (Ackermann, 1972)."""
    n, last = A.height, eye(A.height)[A.height - 1, :]
    whole = n <= MOST_STATES_SUMMED or (n <= MOST_STATES_RAISED and is_short(A**n))
    p_of_A = _at_matrix(side, A, p) if whole else None
    q = last_row_of_inverse(krylov(A, B))
    inverse = "{q} = {last} {Ctrb}^-1 = {value}", "{q} = {Ctrb}^-1 {last} = {value}"
    line = side.formula(inverse, last=last if whole else side.grid([["0", "...", "0", "1"]]), value=q)
    title, text = "Ackermann's formula", "Only the last {row} ${q}$ of ${Ctrb}^-1$ is needed:"
    product = side.pick(("{K} = {sign} {q} {p}({A})", "{K} = {p}({A}) {q}"))
    if p_of_A is None:
        side.step(title, text, line)
        K = _row_by_row(side, A, q, p, product)
    else:
        K = q * p_of_A
        numbers = " = {numbers}" if n <= MOST_STATES_SPELLED_OUT and is_short(q, p_of_A) else ""
        values = {"numbers": side.times(q, p_of_A, sign=side.sign), "gain": K * side.sign}
        side.step(title, text, line, product + numbers + " = {gain}", **values)
    found(q=side.own(q))
    return K


def _row_by_row(side: Side, A: Matrix, q: Matrix, p: Poly, product: str) -> Matrix:
    """q p(A), without the matrix p(A), which would fill pages."""
    n, rows = A.height, krylov(A.T, q.T, A.height + 1).T
    K = row(p.coefficients) * rows
    names = [side.formula(("{q} {A}^{j}", "{A}^{j} {q}") if j else "{q}", j=j) for j in range(n + 1)]
    lines = [side.formula("{name} = {value}", name=names[j], value=rows[j, :]) for j in range(1, n + 1)]
    side.say("The matrix ${p}({A})$ is long, and is not needed whole: multiply ${q}$ by ${A}$ again and again.")
    say_or_aside(n <= MOST_STATES_RAISED and is_short(rows), "Products", "", *lines)
    terms = total(formula("{c} {name}", c=p[j] * side.sign, name=names[j]) for j in range(n, -1, -1))
    side.say(
        "Weight the products with the coefficients of ${p}$:",
        product + " = {terms} = {gain}",
        terms=terms,
        gain=K * side.sign,
    )
    return K


def _at_matrix(side: Side, A: Matrix, p: Poly) -> Matrix:
    n, powers = A.height, A.powers(A.height + 1)
    value, falling = combination(p.coefficients, powers), range(n, -1, -1)
    summed = n <= MOST_STATES_SUMMED and is_short(powers)
    side.say(
        "At ${A}$ it takes the value",
        "{p}({A}) = {symbols}" + " = {numbers}" * summed + " = {value}",
        symbols=total(side.formula("{c} {A}^{j}" if j else "{c} I", c=p[j], j=j) for j in falling),
        numbers=total(side.formula("{c} {power:entries}", c=p[j], power=powers[j]) for j in falling),
        value=value,
    )
    found(p_of_A=side.own(value))
    if not summed:
        aside("Powers", "", *(side.formula("{A}^{j} = {M}", j=j, M=powers[j]) for j in range(2, n + 1)))
    return value


def canonical(side: Side, A: Matrix, B: Matrix, p: Poly) -> Matrix:
    """K from the gaps between the coefficients, taken in the controllable form (Bass and Gura, 1965)."""
    n, a = A.height, A.charpoly()
    hankel = Matrix.build(n, n, lambda i, j: a[i + j + 1])
    T = krylov(A, B) * hankel
    inverse = T.inv()
    side.step(
        "Canonical form",
        "<<The open loop has ${a}({var}) = det({var} I - {A}) = {chi}$.>> Its coefficients give the change of basis",
        ("{T} = {Ctrb} {hankel} = {basis}, {T}^-1 = {inverse}", "{T}^-1 = {hankel} {Ctrb} = {basis}, {T} = {inverse}"),
        chi=a,
        hankel=hankel,
        basis=T,
        inverse=inverse,
    )
    forms = "{T}^-1 {A} {T} = {form:entries}, " + side.pick(("{T}^-1 {B} = {last}", "{B} {T} = {last}"))
    side.say("in which the pair has its {controllable} form:", forms, form=companion(a), last=eye(n)[:, n - 1])
    gaps = row(p[j] - a[j] for j in range(n))
    K = gaps * inverse
    side.step(
        "Gain",
        "In this form each entry of the gain changes one coefficient, from ${a}_j$ to ${p}_j$. Change back:",
        ("{K} = {sign} {symbols} {T}^-1 = {numbers} = {gain}", "{K} = {T} {symbols} = {numbers} = {gain}"),
        symbols=side.grid([[side.formula("{p}_{j} - {a}_{j}", j=j) for j in range(n)]]),
        numbers=side.times(gaps, 1 if inverse == eye(n) else inverse, sign=side.sign),
        gain=K * side.sign,
    )
    return K


def matching(side: Side, A: Matrix, B: Matrix, p: Poly) -> Matrix:
    n, a = A.height, A.charpoly()
    letter = free_letter((side.words["entry"], "f", "g", "kappa", "gamma", "gain"), A, B, p)
    unknowns = row(variable(f"{letter}{i + 1}") for i in range(n))
    # det(sI - A + BK) = a(s) + K adj(sI - A) B is linear in K.
    M = hstack(*(F * B for F in adjugate_coefficients(A)))
    closed = Poly([*(x + a[j] for j, x in enumerate((side.sign * unknowns * M).entries)), 1])
    side.step(
        "Matching coefficients",
        "With unknown entries in ${K} = {unknowns}$,",
        "det({var} I - ({loop}))" + " = det({pencil:entries})" * (n <= MOST_STATES_SPELLED_OUT) + " = {closed}",
        unknowns=unknowns,
        pencil=p.var * eye(n) - A + side.sign * B * unknowns,
        closed=closed,
    )
    equations = (formula("{left} = {right}", left=closed[j], right=p[j]) for j in reversed(range(n)))
    side.say("This is ${p}({var})$ when the coefficients agree:", items(equations))
    K = M.T.solve(column(p[j] - a[j] for j in range(n))).T
    side.say("These linear equations have the one solution", "{K} = {gain}", gain=K * side.sign)
    return K


def first_order(side: Side, A: Matrix, B: Matrix, p: Poly) -> Matrix:
    """With one state, every method comes down to one equation."""
    K = (A + p[0] * eye(1)) / B[0, 0]
    text = "<<${own} - {sign} {weight} {K} = {pole}$ gives ${K} = {gain}$.>>"
    side.step("Gain", text, own=A, weight=B, pole=-p[0], gain=K * side.sign)
    return K


METHODS = {"ackermann": ackermann, "canonical": canonical, "matching": matching}
