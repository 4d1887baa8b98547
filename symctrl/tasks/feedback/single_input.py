"""Three ways to the one gain that gives a controllable single-input pair a polynomial p. Each returns K for A - BK."""

from __future__ import annotations

from symctrl.derivation import detail, formula, found, items, total
from symctrl.exact import Matrix, Poly, column, combination, companion, eye, hstack, krylov, row, variable
from symctrl.exact.transforms import adjugate_coefficients
from symctrl.tasks.feedback.duality import Side, free_letter
from symctrl.tasks.feedback.loops import is_short

MOST_STATES_SUMMED, MOST_STATES_SPELLED_OUT = 3, 4


def ackermann(side: Side, A: Matrix, B: Matrix, p: Poly) -> Matrix:
    n, p_of_A = A.height, _at_matrix(side, A, p)
    last = eye(n)[n - 1, :]
    q = krylov(A, B).T.solve(last.T).T
    K = q * p_of_A
    numbers = " = {numbers}" if n <= MOST_STATES_SPELLED_OUT and is_short(q, p_of_A) else ""
    side.step(
        "Ackermann's formula",
        "Only the last {row} ${q}$ of ${Ctrb}^-1$ is needed:",
        ("{q} = {last} {Ctrb}^-1 = {value}", "{q} = {Ctrb}^-1 {last} = {value}"),
        side.pick(("{K} = {sign} {q} {p}({A})", "{K} = {p}({A}) {q}")) + numbers + " = {gain}",
        numbers=side.times(q, p_of_A, sign=side.sign),
        last=last if n <= 2 * MOST_STATES_SPELLED_OUT else side.grid([["0", "...", "0", "1"]]),
        value=q,
        gain=K * side.sign,
    )
    found(q=side.own(q))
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
        with detail():
            side.step("Powers", "", *(side.formula("{A}^{j} = {M}", j=j, M=powers[j]) for j in range(2, n + 1)))
    return value


def canonical(side: Side, A: Matrix, B: Matrix, p: Poly) -> Matrix:
    n, a = A.height, A.charpoly()
    hankel = Matrix.build(n, n, lambda i, j: a[i + j + 1])
    T = krylov(A, B) * hankel
    inverse = T.inv()
    side.step(
        "Canonical form",
        "The open loop has ${a}(s) = det(s I - {A}) = {chi}$. Its coefficients give the change of basis",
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
        "det(s I - ({loop}))" + " = det({pencil:entries})" * (n <= MOST_STATES_SPELLED_OUT) + " = {closed}",
        unknowns=unknowns,
        pencil=p.var * eye(n) - A + side.sign * B * unknowns,
        closed=closed,
    )
    equations = (formula("{left} = {right}", left=closed[j], right=p[j]) for j in reversed(range(n)))
    side.say("This is ${p}(s)$ when the coefficients agree:", items(equations))
    K = M.T.solve(column(p[j] - a[j] for j in range(n))).T
    side.say("These linear equations have the one solution", "{K} = {gain}", gain=K * side.sign)
    return K


def first_order(side: Side, A: Matrix, B: Matrix, p: Poly) -> Matrix:
    """With one state, every method comes down to one equation."""
    K = (A + p[0] * eye(1)) / B[0, 0]
    text = "${own} - {sign} {weight} {K} = {pole}$ gives ${K} = {gain}$."
    side.step("Gain", text, own=A, weight=B, pole=-p[0], gain=K * side.sign)
    return K


METHODS = {"ackermann": ackermann, "canonical": canonical, "matching": matching}
