"""Roots against the unit circle: Jury's table, and the bilinear map that hands the question to Routh's."""

from __future__ import annotations

from itertools import accumulate
from operator import mul

from symctrl.derivation.working import Node, formula, items, say, step, table
from symctrl.exact.field import Poly, Scalar, known_nonzero, sign, variable
from symctrl.exact.systems import bilinear
from symctrl.tasks.common import free_letter
from symctrl.tasks.structure.steps.routh_table import Counts, count_by_routh, orientation, routh_conditions, written


def _gap(row: list[Scalar]) -> Scalar:
    return row[0] ** 2 - row[-1] ** 2


def _rows(p: Poly, shortest: int) -> list[list[Scalar]]:
    """Rows down to a length, or to one whose ends are of equal size. The division is exact, as in Bareiss's method."""
    rows = [list(p.coefficients)]
    while len(row := rows[-1]) > shortest and _gap(row):
        scale = rows[-2][0] if len(rows) > 2 else 1
        rows.append([(row[0] * a - row[-1] * b) / scale for a, b in zip(row[:-1], reversed(row), strict=False)])
    return rows


def _show_table(rows: list[list[Scalar]]) -> None:
    if len(rows) == 1:
        return
    lines = [line for row in rows for line in (row, row[::-1])][:-1]
    text = (
        "The first row holds the coefficients from $a_0$ up, and each row is followed by its reverse. The next row is "
    )
    text += "the first entry times the row, less the last entry times the reverse."
    if len(rows) > 3:
        text += " From row 7 on, it is divided by the first entry four rows up, which changes no test."
    step("Jury table", text, table(([i, *line] for i, line in enumerate(lines, 1)), labelled=True))


def _end_values(p: Poly) -> list[Scalar]:
    n = p.degree
    values = [p(1), p(-1) * (-1) ** n]
    text = "A stable polynomial has the sign of its leading coefficient in both of"
    step("Values at 1 and −1", text, "p(1) = {a}, {s} p(-1) = {b}", a=values[0], s=(-1) ** n, b=values[1])
    return values


def _test(row: list[Scalar], side: int) -> Node:
    return formula(f"abs({{a}}) {'=><'[side]} abs({{b}})", a=row[0], b=row[-1])


def count_by_jury(p: Poly) -> Counts:
    """For a polynomial without parameters."""
    ends_pass = all(sign(x) == sign(p.lead) for x in _end_values(p))
    say("Both have it." if ends_pass else "They do not both have it, so the polynomial is not stable.")
    rows = _rows(p, 3)
    signs = [sign(_gap(row)) for row in rows]
    stable = ends_pass and signs == [-1, *[1] * (len(rows) - 1)]
    if not stable:
        rows = _rows(p, 2)
        signs = [sign(_gap(row)) for row in rows]
    _show_table(rows)
    text = "Stability needs $abs(a_0) < abs(a_n)$"
    text += (
        ", and in each later row a first entry that is larger in size than the last. Here"
        if len(rows) > 1
        else ". Here"
    )
    step("Tests", text, items(map(_test, rows, signs)))
    if stable:
        say("So every test is passed.")
        return Counts(p.degree, 0, 0)
    if not signs[-1]:
        say(
            "With two ends of equal size the table is singular: the polynomial is not stable, "
            "and the count needs another way."
        )
        return count_by_bilinear(p)
    products = list(accumulate(signs, mul))
    inside = products.count(-1)
    text = (
        "Mark a row + if its first entry is the larger, and − if not. "
        "The running products of the marks are {products}. "
    )
    text += "Each − among them stands for a root inside the circle, and each + for one outside."
    say(text, products=written(products))
    return Counts(inside, 0, p.degree - inside)


def jury_conditions(p: Poly) -> list[Scalar] | None:
    """Values that must all be positive. None if p is stable for no parameters."""
    scale, ends, rows = orientation(p), _end_values(p), _rows(p, 3)
    _show_table(rows)
    if not _gap(rows[-1]):
        say("The ends of a row are of equal size whatever the parameters, so not every root is inside the circle.")
        return None
    text = "Stability also needs $a_0^2 < a_n^2$" if p.degree > 1 else "For degree 1 that is enough"
    say(
        text
        + (", and in each later row a first entry whose square exceeds that of the last." if len(rows) > 1 else ".")
    )
    # The first entries alternate in sign where the earlier tests are passed, and each divides the gap of the next row.
    gaps = [-_gap(rows[0]), *(_gap(row) / (rows[i][0] * (-1) ** i if i else 1) for i, row in enumerate(rows[1:]))]
    if len(rows) > 2:
        say("Factors whose sign the earlier rows settle are left out.")
    return [*(x * scale for x in ends), *(gaps if p.degree > 1 else [])]


def _mapped(p: Poly) -> Poly:
    w = variable(free_letter(("w", "v", "u"), p))
    q = bilinear(p).in_terms_of(w)
    text = (
        "The map $z = (1 + {w})/(1 - {w})$ takes the left half-plane to the inside of the unit circle. "
        "It turns $p$ into"
    )
    step("Bilinear map", text, "(1 - {w})^{n} p((1 + {w})/(1 - {w})) = {q}", w=w, n=p.degree, q=q)
    if lost := p.degree - q.degree:
        say("The degree drops by {lost}, for {lost|a root|as many roots} at $z = -1$, on the circle.", lost=lost)
    return q


def count_by_bilinear(p: Poly) -> Counts:
    inside, _, outside = count_by_routh(_mapped(p))
    return Counts(inside, p.degree - inside - outside, outside)


def bilinear_conditions(p: Poly) -> list[Scalar] | None:
    q = _mapped(p)
    if q.degree < p.degree:
        return None
    conditions = routh_conditions(q)
    return None if conditions is None else [*conditions, *([] if known_nonzero(q.lead) else [q.lead**2])]
