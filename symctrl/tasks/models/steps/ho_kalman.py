"""A minimal model from the factors of a Hankel matrix (Ho and Kalman, 1966), exact or by singular values."""

from __future__ import annotations

from collections.abc import Sequence

from symctrl.derivation.working import found, say, say_or_aside, step, table
from symctrl.exact.field import Scalar, numeric
from symctrl.exact.linear import Matrix, independent, rank
from symctrl.exact.rounded import DIGITS, MODEL_DIGITS, decimals, rounded
from symctrl.exact.signals import Time
from symctrl.exact.systems import Model, hankel
from symctrl.tasks.common import SMALL, is_short
from symctrl.tasks.common.models import in_blocks


def settled_size(h: Sequence[Matrix]) -> tuple[int, int] | None:
    """Numbers of block rows and columns that use all the data, and past which one more of either adds no rank."""
    N, tried = len(h), []
    for i in sorted(range(1, N), key=lambda i: abs(2 * i - N)):
        j = N - i
        ranks = [rank(hankel(h, *size)) for size in ((i, j), (i + 1, j), (i, j + 1))]
        if len(set(ranks)) == 1:
            text = "The Hankel matrix of ${i} times {j}$ blocks has rank {r}. One more block row, or one more block"
            step("Order", text + " column, leaves that rank as it is, so the data fix the model.", i=i, j=j, r=ranks[0])
            return i, j
        tried.append([i, j, *ranks])
    text = "Let $H_(i, j)$ be the Hankel matrix of $i times j$ blocks. The data fix a model only if, for some"
    text += " $i + j = {N}$, its rank stays the same under one more block row and under one more block column."
    step("Order", text, N=N)
    if tried:
        header = ["i", "j", "rank(H_(i, j))", "rank(H_(i + 1, j))", "rank(H_(i, j + 1))"]
        say("It never does:", table(sorted(tried), header))
    say("More Markov parameters are needed.")
    return None


def from_markov(h: Sequence[Matrix], rows: int, columns: int, D: Matrix, time: Time) -> Model:
    H, shifted = hankel(h, rows, columns), hankel(h[1:], rows, columns)
    p, m = D.shape
    sizes = ([p] * rows, [m] * columns) if p * m > 1 else ((), ())
    text = "Block $group(i, j)$ of $H$ is $h_(i + j - 1)$, and that of the shifted matrix $H_1$ is $h_(i + j)$."
    step("Hankel matrix", text)
    say_or_aside(
        is_short(H, limit=SMALL),
        "Matrices",
        "",
        "H = {H}, H_1 = {shifted}",
        H=in_blocks(H, *sizes),
        shifted=in_blocks(shifted, *sizes),
    )
    found(hankel=H)
    return by_factors(H, shifted, D, time)


def by_factors(H: Matrix, shifted: Matrix, D: Matrix, time: Time) -> Model:
    """The minimal model whose observability and controllability matrices O and K give H = O K, shifted = O A K."""
    kept = independent(H)
    r, (p, m) = len(kept), D.shape
    if not r:
        step("Factors", "$H$ is zero, so no state is needed.")
        return Model.gain(D, time)
    O, K = H[:, kept], H.rref()[0][:r, :]
    text = "$H$ has rank {r}. Choose its {kept|column|columns} {kept} for $O$; then $H = O `K$, where $`K$ holds the"
    step("Factors", text + " nonzero rows of the reduced echelon form of $H$.", r=r, kept=[j + 1 for j in kept])
    say_or_aside(is_short(H, limit=SMALL), "Factors", "", "O = {O:entries}, `K = {K:entries}", O=O, K=K)
    rows = independent(O.T)
    A = O[rows, :].solve(shifted[rows, kept])
    text = "$H_1 = O A `K$, and in the chosen {r|column|columns} $`K$ is the identity. In the independent"
    text += " {rows|row|rows} {rows} of $O$ this leaves"
    numbers = "= {O}^-1 {S:entries}" if is_short(A, limit=SMALL) and r > 1 else "= {S}/{O}" if r == 1 else ""
    line = f"A {numbers} = {{A}}"
    step("Model", text, line, r=r, rows=[i + 1 for i in rows], O=in_blocks(O[rows, :]), S=shifted[rows, kept], A=A)
    text = "$B$ is the first {m|column|block column} of $`K$, and $C$ the first {p|row|block row} of $O$:"
    say(text, "B = {B}, C = {C}", m=m, p=p, B=K[:, :m], C=O[:p, :])
    return Model(A, K[:, :m], O[:p, :], D, time)


def by_singular_values(H: Matrix, shifted: Matrix, D: Matrix, time: Time) -> tuple[Model, list[Scalar]]:
    """A minimal model and the nonzero singular values. The rank is exact, and everything after it is rounded."""
    r, (p, m) = rank(H), D.shape
    if not r:
        step("Singular values", "$H$ is zero, so no state is needed.")
        return Model.gain(D, time), []
    digits = 2 * DIGITS
    while True:
        mp = numeric.context(digits)
        U, S, V = mp.svd(decimals(H, digits))
        if S[r - 1] > S[0] * mp.mpf(10) ** (2 * MODEL_DIGITS - digits):  # even the least value has that many digits
            break
        digits *= 2
    signs = mp.diag([-1 if max(V[i, :], key=abs).real < 0 else 1 for i in range(r)])
    U, V, half = U[:, :r] * signs, signs * V[:r, :], mp.diag([mp.sqrt(S[i]) for i in range(r)])
    inverse = mp.diag([1 / half[i, i] for i in range(r)])
    A = inverse * U.H * decimals(shifted, digits) * V.H * inverse
    model = Model(rounded(A), rounded((half * V)[:, :m]), rounded((U * half)[:p, :]), D, time)
    values = [rounded(S[i : i + 1, 0])[0, 0] for i in range(r)]
    text = "$H$ has the exact rank {r}, so $H = U Sigma V^T$ with {r} nonzero singular {r|value|values}. From here on,"
    text += " the numbers are computed to {digits} digits and are not exact."
    step("Singular values", text, "Sigma = diag({values:decimal})", r=r, digits=DIGITS, values=values)
    say_or_aside(
        is_short(H, limit=SMALL),
        "Singular vectors",
        "",
        "U = {U:decimal}, V = {V:decimal}",
        U=rounded(U),
        V=rounded(V.H),
    )
    step(
        "Model",
        "Share $Sigma$ evenly: $O = U Sigma^(1/2)$ and $`K = Sigma^(1/2) V^T$. Then $H_1 = O A `K$, and $B$ and $C$ are"
        " the first blocks of $`K$ and $O$:",
        "A = Sigma^(-1/2) U^T H_1 V Sigma^(-1/2) = {A:decimal}",
        "B = {B:decimal}, C = {C:decimal}",
        **model.named(),
    )
    return model, values
