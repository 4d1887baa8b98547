"""Where the roots of a polynomial lie, relative to the imaginary axis or the unit circle, without finding them.

Cauchy indices count roots with no special case for a zero in Routh's table (Gantmacher, Theory of Matrices, ch. XV).
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from symctrl.exact.field.decide import is_zero, known_signs, sign, split_on_zero
from symctrl.exact.field.factoring import factor
from symctrl.exact.field.functions import conjugate, is_real
from symctrl.exact.field.poly import Poly
from symctrl.exact.field.scalar import Scalar
from symctrl.exact.linear.definiteness import all_positive
from symctrl.exact.linear.matrix import Matrix


def bilinear(p: Poly) -> Poly:
    """(1 - w)^n p((1 + w)/(1 - w)), which takes the unit disc to the left half-plane and loses the roots at -1."""
    total, power = Poly([], p.var), Poly([1], p.var)
    for c in reversed(p.coefficients):
        total, power = total * Poly([1, 1]) + power * c, power * Poly([1, -1])
    return total


def hurwitz_matrix(p: Poly) -> Matrix:
    """Its first row is a_(n-1), a_(n-3), ..."""
    n = p.degree
    return Matrix.build(n, n, lambda i, j: p[n - 1 + i - 2 * j])


def stability_conditions(p: Poly, discrete: bool = False) -> list[Scalar]:
    """Values that are all positive exactly where a real polynomial is stable and keeps its degree.

    The criterion of Lienard and Chipart (1914), which needs only half of Hurwitz's determinants.

    >>> from symctrl.exact.field import Poly, parameter, s
    >>> from symctrl.exact.systems.stability import stability_conditions
    >>> from symctrl.notation.write.plain import text
    >>> text(stability_conditions(Poly.of(s**3 + 3 * s**2 + 2 * s + parameter("k"))))
    '1, k, 3, 6 - k'
    """
    n = p.degree
    q = bilinear(p.monic()) if discrete else p.monic()
    if q.degree < n:
        return [q[n]]
    H = hurwitz_matrix(q)
    return [q[n], *(q[j] for j in range(0, n, 2)), *(H[:size, :size].det() for size in range(1 + n % 2, n, 2))]


def is_stable(p: Poly, discrete: bool = False) -> bool:
    """Whether all roots lie strictly inside the stable region. The zero polynomial is not stable."""
    if is_zero(p.lead):
        return False
    return all_positive(x for f, _ in _pieces(_real(p)) for x in stability_conditions(f, discrete))


def has_unstable_root(p: Poly, discrete: bool = False) -> bool:
    """Whether a root lies strictly outside. Without one, p is a limit of stable ones, and no condition is negative."""
    split_on_zero(p.lead)
    pieces = [(f, stability_conditions(f, discrete)) for f, _ in _pieces(_real(p))]
    values = [x for _, conditions in pieces for x in conditions]
    if any(known_signs(x) == {-1} for x in values) or any(sign(x) < 0 for x in values):
        return True
    return any(root_counts(f, discrete)[2] for f, conditions in pieces if not all(conditions))


def root_counts(p: Poly, discrete: bool = False) -> tuple[int, int, int]:
    """How many roots of a nonzero polynomial are stable, on the boundary and unstable, with repeats.

    >>> from symctrl.exact.field import Poly, s, z
    >>> from symctrl.exact.systems.stability import root_counts
    >>> root_counts(Poly.of((s**2 + 1) ** 2 * (s - 3))), root_counts(Poly.of((z + 1) * (2 * z - 1), z), discrete=True)
    ((0, 4, 1), (1, 1, 0))
    """
    split_on_zero(p.lead)
    real = _real(p)
    stable = unstable = 0
    for f, count in _pieces(real):
        left, right = _sides(bilinear(f) if discrete else f)
        stable, unstable = stable + count * left, unstable + count * right
    if real is not p:
        stable, unstable = stable // 2, unstable // 2
    return stable, p.degree - stable - unstable, unstable


def _real(p: Poly) -> Poly:
    """The polynomial, times its conjugate if it is not real."""
    return p if all(map(is_real, p.coefficients)) else p * Poly(map(conjugate, p.coefficients), p.var)


def _pieces(p: Poly) -> list[tuple[Poly, int]]:
    """Factors make the questions about parameters simpler; numbers need none."""
    return [(p, 1)] if p.is_constant else factor(p)


def _sides(p: Poly) -> tuple[int, int]:
    """The numbers of roots left and right of the axis.

    Their difference is the Cauchy index of the two parts of p(jw), whose common real roots are those on the axis.
    """
    n = p.degree
    first, second = (
        Poly(p[j] * (-1) ** ((top - j) // 2) if j <= top and (top - j) % 2 == 0 else 0 for j in range(n + 1))
        for top in (n, n - 1)
    )
    index, common = _cauchy_index(first, second)
    off_axis = n
    while common.degree > 0:
        distinct, common = _cauchy_index(common, common.derivative())
        off_axis -= distinct
    return (off_axis + index) // 2, (off_axis - index) // 2


def _cauchy_index(bottom: Poly, top: Poly) -> tuple[int, Poly]:
    """The index of top/bottom over the real line, by a Sturm sequence, and their greatest common divisor."""
    index, last = 0, bottom
    split_on_zero(bottom.lead)
    for before, last in pairwise(sturm_chain(bottom, top)):
        if (before.degree - last.degree) % 2:
            index += sign(last.lead / before.lead)
    return index, last.monic()


def sturm_chain(first: Poly, second: Poly) -> Iterator[Poly]:
    """The two, and their negated remainders down to the gcd. The case is split where one loses degree."""
    yield first
    while not is_zero(second.lead):
        yield second
        first, second = second, -(first % second)
