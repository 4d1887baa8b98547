"""The steps that expand det(sI - A): by diagonal blocks, by cofactors, or for a large block by bordering."""

from __future__ import annotations

from collections import Counter
from math import prod

from symctrl.derivation.working import Node, aside, formula, product, ruled, say, step, total
from symctrl.exact.field import ZERO, Poly, Scalar, s
from symctrl.exact.linear import Matrix, eye

MOST_ROWS_BY_COFACTORS = 5


def expand_determinant(A: Matrix) -> Poly:
    n, M = A.height, s * eye(A.height) - A
    cuts = _cuts(A)
    pencil = ruled(M, cuts, cuts) if len(cuts) < n - 1 else formula("{M:entries}", M=M)
    step("Determinant", "The characteristic polynomial is the determinant of", "s I - A = {pencil}", pencil=pencil)
    if n == 1:
        return Poly.of(M[0, 0])
    if not cuts:
        return _irreducible(A, "chi(s)")
    blocks = [A[i:j, i:j] for i, j in zip([0, *cuts], [*cuts, n], strict=True)]
    if len(blocks) == n:
        say("It is triangular, so multiply its diagonal entries:")
    else:
        say("It is block triangular, so multiply the determinants of its diagonal blocks.")
    factors = [
        Poly([-block[0, 0], 1]) if block.height == 1 else _irreducible(block, f"chi_{i}(s)", f"Block {i}")
        for i, block in enumerate(blocks, 1)
    ]
    chi = prod(factors, start=Poly([1]))
    powers = product(formula("{f}^{m}", f=f, m=m) for f, m in Counter(factors).items())
    _conclude("" if len(blocks) == n else "Altogether,", "chi(s)", chi, powers, factored=len(blocks) < n)
    return chi


def _conclude(text: str, name: str, chi: Poly, *working: Node, factored: bool = True) -> None:
    """Every expansion ends in the same template, by which a special case knows that the page has shown it already."""
    first, second = (*working, chi, chi)[:2]
    last = formula("{chi:factored}" if factored else "{chi}", chi=chi)
    say(text, name + " = {first} = {second} = {chi} = {last}", first=first, second=second, chi=chi, last=last)


def _cuts(A: Matrix) -> list[int]:
    """After how many rows the matrix splits as a block triangular one, upper or lower."""
    upper, lower = ([i for i in range(1, A.height) if not M[i:, :i]] for M in (A, A.T))
    return max(upper, lower, key=len)


def _irreducible(A: Matrix, name: str, label: str = "") -> Poly:
    n, M, lead = A.height, s * eye(A.height) - A, f"{label}: " if label else ""
    if n > MOST_ROWS_BY_COFACTORS:
        return _bordered(A, name, lead)
    if n == 2:
        chi = Poly.of(M[0, 0] * M[1, 1] - M[0, 1] * M[1, 0])
        text = "multiply along the two diagonals, and subtract:"
        diagonals = formula("{a} {d} - {b} {c}", a=M[0, 0], b=M[0, 1], c=M[1, 0], d=M[1, 1])
        _conclude(_sentence(lead, text), name, chi, diagonals)
        return chi
    word, place, terms = along_sparsest_line(M)
    values = [_determinant(minor) for _, minor in terms]
    chi = Poly.of(sum(c * value for (c, _), value in zip(terms, values, strict=True)))
    minors = total(formula("{c} det({minor:entries})", c=c, minor=minor) for c, minor in terms)
    worked = total(product([c, _grouped(x)]) for (c, _), x in zip(terms, values, strict=True))
    text = _sentence(lead, f"expand along {word} {place + 1}:")
    _conclude(text, name, chi, minors, worked)
    return chi


def _grouped(x: Scalar) -> Node:
    """A sum keeps its brackets even after a factor 1, so that each minor can be told apart."""
    return formula("group({x:expanded})" if x.size > 1 else "{x}", x=x)


def _sentence(lead: str, text: str) -> str:
    return lead + text if lead else text[0].upper() + text[1:]


def along_sparsest_line(M: Matrix) -> tuple[str, int, list[tuple[Scalar, Matrix]]]:
    """The row or column with the most zeros, and its other entries, signed, with their minors."""
    lines = [(word, i, X) for word, X in (("row", M), ("column", M.T)) for i in range(M.height)]
    word, i, X = min(lines, key=lambda line: sum(map(bool, line[2].rows[line[1]])))
    terms = [
        (x * (-1) ** (i + j), M.minor(i, j) if word == "row" else M.minor(j, i)) for j, x in enumerate(X.rows[i]) if x
    ]
    return word, i, terms


def cofactor_matrix(M: Matrix) -> Matrix:
    return Matrix.build(*M.shape, lambda i, j: M.minor(i, j).det() * (-1) ** (i + j))


def _determinant(M: Matrix) -> Scalar:
    if M.height == 1:
        return M[0, 0]
    return sum((c * _determinant(minor) for c, minor in along_sparsest_line(M)[2]), ZERO)


def _bordered(A: Matrix, name: str, lead: str) -> Poly:
    """Samuelson's recursion: b adj(sI - A_r) c is the polynomial part of p_r times the sum of b A_r^j c / s^(j+1)."""
    p, lines = Poly([1]), []
    for r in range(A.height):
        corner, b, c, markov = A[:r, :r], A[r, :r], A[:r, r], []
        for _ in range(r):
            markov.append((b * c)[0, 0])
            c = corner * c
        p = p * Poly([-A[r, r], 1]) - Poly((p * Poly(reversed(markov))).coefficients[r:])
        lines.append(formula("p_{r} = {p}", r=r + 1, p=p))
    text = "cofactors would be too many, so grow the leading block $A_r$ by a row $b$, a column $c$ and a corner $a$ "
    text += "at a time. Its determinant $p_r$ follows"
    say(_sentence(lead, text), "p_(r + 1) = (s - a) p_r - b adj(s I - A_r) c")
    aside("Leading blocks", "", *lines[:-1])
    _conclude("and ends with", name, p)
    return p
