"""Three ways to the one gain that gives a controllable single-input pair a polynomial p. Each returns K for A - BK."""

from __future__ import annotations

from symctrl.derivation import detail, formula, found, items, total
from symctrl.exact import Matrix, Poly, column, combination, companion, eye, hstack, krylov, row, variable
from symctrl.exact.transforms import adjugate_coefficients
from symctrl.exact.values import scalars
from symctrl.tasks.feedback.duality import Side


def ackermann(side: Side, A: Matrix, B: Matrix, p: Poly) -> Matrix:
    n, powers = A.height, A.powers(A.height + 1)
    p_of_A = combination(p.coefficients, powers)
    falling = range(n, -1, -1)
    symbols = total(side.formula("{c} {A}^{j}" if j else "{c} I", c=p[j], j=j) for j in falling)
    numbers = total(side.formula("{c} {power:entries}", c=p[j], power=powers[j]) for j in falling)
    chain = "{p}({A}) = {symbols} = {numbers} = {value}" if n <= 3 else "{p}({A}) = {symbols} = {value}"
    side.say("At ${A}$ it takes the value", chain, symbols=symbols, numbers=numbers, value=p_of_A)
    found(p_of_A=side.own(p_of_A))
    if n > 3:
        with detail():
            side.step("Powers", "", items(side.formula("{A}^{j} = {M}", j=j, M=powers[j]) for j in range(2, n + 1)))

    last = eye(n)[n - 1, :]
    q = krylov(A, B).T.solve(last.T).T
    K = q * p_of_A
    side.step(
        "Ackermann's formula",
        "Only the last {row} $q$ of ${Ctrb}^-1$ is needed:",
        ("q = {last} {Ctrb}^-1 = {q}", "q = {Ctrb}^-1 {last} = {q}"),
        ("{K} = {sign} q {p}({A}) = {numbers} = {gain}", "{K} = {p}({A}) q = {numbers} = {gain}"),
        numbers=side.formula(("{sign} {q} {M}", "{M} {q}"), q=q, M=p_of_A)
        if n <= 4
        else side.formula("{gain}", gain=K * side.sign),
        last=last,
        q=q,
        gain=K * side.sign,
    )
    found(q=side.own(q))
    return K


def canonical(side: Side, A: Matrix, B: Matrix, p: Poly) -> Matrix:
    n, a = A.height, A.charpoly()
    hankel = Matrix.build(n, n, lambda i, j: a[i + j + 1])
    P = krylov(A, B) * hankel
    inverse = P.inv()
    side.step("Canonical form", "The open loop has $a(s) = det(s I - {A}) = {a}$. Its coefficients give the basis", a=a)
    side.say(
        "",
        ("T = {Ctrb} {hankel} = {P}, T^-1 = {inverse}", "T^-1 = {hankel} {Ctrb} = {P}, T = {inverse}"),
        hankel=hankel,
        P=P,
        inverse=inverse,
    )
    forms = "T^-1 {A} T = {form:entries}, T^-1 {B} = {last}", "T^-1 {A} T = {form:entries}, {B} T = {last}"
    side.say("in which the pair has its {controllable} form:", forms, form=companion(a), last=eye(n)[:, n - 1])
    gaps = row(p[j] - a[j] for j in range(n))
    K = gaps * inverse
    symbols = [[formula("p_{j} - a_{j}", j=j) for j in range(n)]]
    side.step(
        "Gain",
        "There, each entry of the gain changes one coefficient, from $a_j$ to $p_j$. Change back:",
        (
            "{K} = {sign} {symbols} T^-1 = {sign} {gaps} {inverse} = {gain}",
            "{K} = T {symbols} = {inverse} {gaps} = {gain}",
        ),
        symbols=side.grid(symbols),
        gaps=gaps,
        inverse=inverse,
        gain=K * side.sign,
    )
    return K


def matching(side: Side, A: Matrix, B: Matrix, p: Poly) -> Matrix:
    n, a = A.height, A.charpoly()
    taken = {leaf.name for x in scalars([A, B, p]) for leaf in x.leaves}
    letters = (side.words["entry"], "f", "g", "kappa", "gamma")
    letter = next((x for x in letters if taken.isdisjoint(f"{x}{i + 1}" for i in range(n))), "gain")
    unknowns = row(variable(f"{letter}{i + 1}") for i in range(n))
    # det(sI - A + BK) = a(s) + K adj(sI - A) B is linear in K.
    M = hstack(*(F * B for F in adjugate_coefficients(A)))
    closed = Poly([*(a[j] + side.sign * (unknowns * M)[0, j] for j in range(n)), 1])
    pencil = "det({pencil:entries}) =" if n <= 4 else ""
    side.step(
        "Matching coefficients",
        "With unknown entries in ${K} = {unknowns}$,",
        f"det(s I - ({{loop}})) = {pencil} {{closed}}",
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
    side.say(
        "So ${a} - {sign} {b} {K} = {pole}$, which gives ${K} = {gain}$.", a=A, b=B, pole=-p[0], gain=K * side.sign
    )
    return K


METHODS = {"ackermann": ackermann, "canonical": canonical, "matching": matching}
