"""The flat output of a controllable pair, from the right coprime fraction of (sI - A)^-1 B."""

from __future__ import annotations

from symctrl.derivation import Answer, InputError, NoSolution
from symctrl.derivation.working import Node, formula, found, items, say, step, total
from symctrl.exact.field import Poly, Scalar
from symctrl.exact.linear import Matrix, eye, hstack, independent, krylov, rank, zeros
from symctrl.exact.linear.polymatrix import coefficient
from symctrl.exact.signals import Time
from symctrl.tasks.common import free_letter


def flat_fraction(A: Matrix, B: Matrix, time: Time) -> Answer:
    """Each input's first relation among the columns of [B, A B, ...] is a column of the denominator."""
    (n, m), x = B.shape, time.variable
    if rank(B) < m:
        raise InputError("the columns of B are dependent, so no flat output determines u; remove the redundant inputs")
    ctrb = krylov(A, B)
    det = ", det(Ctrb) = {det:factored}" if m == 1 < n else ""
    text = "A flat output exists exactly when the pair is controllable. Here"
    step("Controllability", text, "Ctrb = {M}" + det, M=ctrb, det=ctrb.det() if det else 0)
    if (r := rank(ctrb)) < n:
        say("The rank is {r}, less than {n}, so the pair is not controllable and has no flat output.", r=r, n=n)
        return NoSolution()
    kept = independent(ctrb)
    degrees = [sum(k % m == j for k in kept) for j in range(m)]
    say(
        "The rank is {n}. {naming}From the left, the first independent {kept|column is|columns are} {kept}.",
        n=n,
        naming="Let $b_j$ be column $j$ of $B$. " if m > 1 else "",
        kept=[_column(k, m) for k in kept],
    )
    ends = [degree * m + j for j, degree in enumerate(degrees)]
    weights = ctrb[:, kept].solve(krylov(A, B, n + 1)[:, ends])
    relations = [
        formula(
            "{end} = {terms}",
            end=_column(end, m),
            terms=_sum([(c, _column(k, m)) for c, k in zip(w, kept, strict=True)]),
        )
        for end, w in zip(ends, weights.T.rows, strict=True)
    ]
    step("Denominator", "The next column of {m|the|each} input depends on these:", *relations, m=m)
    den = _monomials(ends, m, x) - _monomials(kept, m, x) * weights
    text = "Move all terms to the left, and write {x} for $A$. {m|That is|Each relation becomes a column of}"
    say(text, "M = {M:entries}", x=x, m=m, M=den)
    num, rest = zeros(n, m), zeros(n, m)
    for power in range(max(degrees), 0, -1):
        rest = A * rest + B * coefficient(den, power, x)
        num = num * x + rest
    text = "Because of these relations, ${x} I - A$ divides $B M$:"
    step("Numerator", text, "N = ({x} I - A)^-1 B M = {N:entries}", x=x, N=num)
    T = _flat_output(num, degrees, x)
    _show_trajectories(num, den, T, time)
    return {"num": num, "den": den, "X": zeros(m, m), "Y": T, "flat_output": T}


def _column(k: int, m: int) -> Node:
    return formula("A^{power} {b}" if k >= m else "{b}", power=k // m, b=f"b_{k % m + 1}" if m > 1 else "B")


def _sum(terms: list[tuple[Scalar, Node]]) -> Node:
    shown = [formula("{c} {term}", c=c, term=term) for c, term in terms if c]
    return total(shown) if shown else formula("0")


def _monomials(places: list[int], m: int, x: Scalar) -> Matrix:
    return hstack(*(eye(m)[:, k % m] * x ** (k // m) for k in places))


def _flat_output(num: Matrix, degrees: list[int], x: Scalar) -> Matrix:
    """The coefficients of N form an invertible matrix, whose first m columns are the constant terms."""
    blocks = (coefficient(num, i, x)[:, [j for j, k in enumerate(degrees) if i < k]] for i in range(max(degrees)))
    T = hstack(*blocks).inv()[: num.width, :]
    text = "Matching the powers of {x} in $T N = {unit}$ gives one constant solution, which proves $N$ and $M$ coprime:"
    step("Flat output", text, "T = {T}", x=x, T=T, unit="I" if num.width > 1 else 1)
    found(flat_output=T)
    return T


def _show_trajectories(num: Matrix, den: Matrix, T: Matrix, time: Time) -> None:
    xi, m, x = free_letter(("xi", "zeta", "eta"), num, den), den.width, time.variable

    def signal(letter: str, index: int, count: int, order: int = 0) -> Node:
        mark = letter if time.discrete or not order else f"{'d' * order}ot({letter})" if order < 3 else letter
        name = f"{mark}_{index + 1}" if count > 1 else mark
        if time.discrete:
            return formula(f"{name}(k + {{order}})", order=order)
        return formula(f"{name}^(group({order}))" if order > 2 else name)

    def equations(letter: str, M: Matrix) -> Node:
        def side(row: tuple[Scalar, ...]) -> Node:
            polys = enumerate(Poly.of(entry, x) for entry in row)
            return _sum([(p[i], signal(xi, j, m, i)) for j, p in polys for i in range(p.degree, -1, -1)])

        return items(formula("{a} = {b}", a=signal(letter, i, M.height), b=side(row)) for i, row in enumerate(M.rows))

    outputs = (
        formula("{a} = {b}", a=signal(xi, j, m), b=_sum([(c, signal("x", i, T.width)) for i, c in enumerate(row)]))
        for j, row in enumerate(T.rows)
    )
    step("Trajectories", "The flat output ${xi} = T x$ is", items(outputs), xi=xi)
    text = "With {x} as {what}, $x = N {xi}$ and $u = M {xi}$ give every trajectory:"
    what = "a step forward" if time.discrete else "the derivative"
    say(text, equations("x", num), equations("u", den), x=x, xi=xi, what=what)
