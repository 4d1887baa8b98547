"""The stability of a fractional system with rational orders, by the sector of Matignon (1996)."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from symctrl.derivation.working import Node, formula, say, step, table, total
from symctrl.exact.field import PI, ZERO, Poly, Scalar, cos, numeric, variable
from symctrl.exact.rounded import DIGITS, SHOWN, of_float
from symctrl.exact.systems.sector import avoids_sector, right_zeros
from symctrl.tasks.common import free_letter
from symctrl.tasks.common.decimals import shown

#: The degrees up to which roots are found, with rational coefficients and with others, and up to which all are listed.
MOST_RATIONAL, MOST_OTHER, MOST_LISTED = 400, 12, 8
MOST_SYMBOLIC, MOST_EXACT = 6, 24


def _by_roots(terms: Mapping[Fraction, Scalar], q: Fraction) -> bool:
    """Whether the polynomial in s^q is small enough for its roots to be found."""
    return max(terms) / q <= (MOST_RATIONAL if all(c.is_rational for c in terms.values()) else MOST_OTHER)


def is_stable_system(terms: Mapping[Fraction, Scalar], q: Fraction) -> bool | None:
    """`terms` are the determinant's coefficients by their exponents, which are multiples of q. None if undecided."""
    w, degree = variable(free_letter(("w", "v", "xi"), list(terms.values()))), int(max(terms) / q)
    text = "Every order is a multiple of {q}, so the determinant is a polynomial in ${w} = s^{q}$:"
    written = _written(terms, q, w)
    step("Stability", text, "p({w}) = {p}", q=q, w=w, p=written)
    edge = PI * q / 2
    say(
        "By Matignon's theorem the system is stable exactly if every root has $abs(arg({w})) > {edge}$.", w=w, edge=edge
    )
    if 0 not in terms:
        say("But 0 is a root, so the system is not stable.")
        return False
    constant = all(c.is_constant for c in terms.values())
    if constant and not _by_roots(terms, q) and (count := right_zeros(terms)) is not None:
        text = "The degree is {n}. By the argument principle along the edges, "
        say(
            text + ("{count} {count|root lies|roots lie} inside the sector." if count else "the sector holds no root."),
            n=degree,
            count=count,
        )
        return not count
    if degree > (MOST_SYMBOLIC if not constant else MOST_RATIONAL if _by_roots(terms, q) else MOST_EXACT):
        say("With the degree {n}, that is not decided here.", n=degree)
        return None
    p = Poly((terms.get(q * k, ZERO) for k in range(degree + 1)), w)
    stable = _from_roots(p, q) if constant and _by_roots(terms, q) else None
    if stable is None:
        if not constant and degree == 2 and q < 2:
            say(
                "For $p = {w}^2 + b_1 {w} + b_0$ that means $b_0 > 0$ and $b_1 > {c} sqrt(b_0)$.", w=w, c=-2 * cos(edge)
            )
        stable = avoids_sector(p, q)
        say(
            "Here "
            + ("every root lies outside that sector" if stable else "a root lies in that sector or on its edge")
            + "."
        )
    say("So the system is " + ("stable." if stable else "not stable."))
    return stable


def _written(terms: Mapping[Fraction, Scalar], q: Fraction, w: Scalar) -> Node:
    return total(formula("{c} {w}^{k}", c=c, w=w, k=int(e / q)) for e, c in sorted(terms.items(), reverse=True))


def _from_roots(p: Poly, q: Fraction) -> bool | None:
    """None if a root is too near the edge for its decimals to tell."""
    mp, rational = numeric.context(DIGITS), all(c.is_rational for c in p.coefficients)
    roots = numeric.roots((p if rational else p.square_free()).coefficients, DIGITS)
    angles = sorted(((abs(mp.arg(x)), x) for x in roots if x.imag >= 0), key=lambda pair: pair[0])
    edge = mp.pi * q.numerator / (2 * q.denominator)
    rows = [
        [
            shown([of_float(y, SHOWN) for y in {x: 0, x.conjugate(): 0}], exact=False),
            shown(of_float(angle, SHOWN), exact=False),
        ]
        for angle, x in angles[: MOST_LISTED if len(angles) <= MOST_LISTED else 3]
    ]
    text = "The roots are" if len(angles) <= MOST_LISTED else "Of its {n} roots, these have the least angles:"
    say(text, table(rows, ['"root"', '"angle"']), n=p.degree)
    say("<<The edge is at ${edge} = {edge:decimal}$.>>", edge=PI * q / 2)
    return None if abs(angles[0][0] - edge) < 1e-20 else bool(angles[0][0] > edge)
