"""Routh's table (1877) with its two special cases, and Hurwitz's minors (1895)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from symctrl.derivation import Result
from symctrl.derivation.working import Node, aside, formula, found, items, part, say, step, table
from symctrl.exact.field import ONE, ZERO, Poly, Scalar, known_signs, sign, variable
from symctrl.exact.linear.definiteness import leading_minors
from symctrl.exact.systems import hurwitz_matrix
from symctrl.tasks.common import MOST_STATES_SHOWN, listed_minors

TABLE_RESULTS = {
    "first_column": Result("The first column of the table."),
    "minors": Result("The leading principal minors."),
}


class Counts(NamedTuple):
    stable: int
    boundary: int
    unstable: int


@dataclass
class RouthTable:
    """Row i belongs to the power n - i.

    Each zero pivot gets an epsilon of its own, far smaller than the earlier ones, so that the table is that of a
    polynomial close to p. That would move roots off the axis, so it stops if its last rows have a `common` factor.
    """

    p: Poly
    rows: list[list[Scalar]] = field(default_factory=list)
    zero_rows: list[int] = field(default_factory=list)
    epsilons: dict[int, Scalar] = field(default_factory=dict)
    common: Poly | None = None

    @property
    def first_column(self) -> list[Scalar]:
        return [row[0] for row in self.rows]

    def polynomial(self, i: int) -> Poly:
        power, row = self.p.degree - i, self.rows[i]
        return Poly((ZERO if (power - j) % 2 else row[(power - j) // 2] for j in range(power + 1)), self.p.var)

    def limiting_sign(self, x: Scalar) -> int:
        sides = [x.numerator, x.denominator]
        for epsilon in reversed(self.epsilons.values()):
            sides = [next(c for c in side.coefficients(epsilon.atom) if c) for side in sides]
        return sign(sides[0]) * sign(sides[1])


def _row(p: Poly, power: int) -> list[Scalar]:
    return [p[j] for j in range(power, -1, -2)]


def routh_table(p: Poly, perturb: bool = True) -> RouthTable:
    """For generic parameters. Unless it may `perturb`, it stops at a zero pivot."""
    n, made = p.degree, RouthTable(p)
    rows = made.rows
    rows.append(_row(p, n))
    for i in range(1, n + 1):
        if i == 1:
            rows.append(_row(p, n - 1))
        else:
            (top, *above), (pivot, *below) = rows[-2:]
            rows.append([a - top / pivot * b for a, b in zip(above, [*below, ZERO], strict=False)])
        if not any(rows[i]):
            made.zero_rows.append(i)
            rows[i] = _row(made.polynomial(i - 1).derivative(), n - i)
        elif not rows[i][0]:
            common = Poly([1]) if made.epsilons else made.polynomial(i - 1).gcd(made.polynomial(i))
            if common.degree or not perturb:
                made.common = common
                break
            rows[i][0] = made.epsilons[i] = variable(f"epsilon{len(made.epsilons) + 1}" if made.epsilons else "epsilon")
    return made


def _label(x: Scalar, power: int) -> Node:
    """The exponent is text, since a formula would leave out 0 and 1."""
    return formula(f'{{x}}^"{power}"', x=x)


def _entries(made: RouthTable) -> Iterator[Node]:
    for (a, *above), (c, *below) in pairwise(made.rows[1:-1]):
        chain = "({c} cdot {b} - {a} cdot {d})/{c} = {entry}"
        pairs = zip(above, [*below, ZERO], strict=False)
        yield items(formula(chain, a=a, b=b, c=c, d=d, entry=b - a * d / c) for b, d in pairs)


def _show(made: RouthTable) -> None:
    n, x = made.p.degree, made.p.var
    rows = [[_label(x, n - i), *row] for i, row in enumerate(made.rows)]
    text = "The first two rows take the coefficients in turn"
    values = {}
    if n > 2 and len(made.rows) > 2 and 1 not in (*made.zero_rows, *made.epsilons):
        (a, b, *_), (c, d, *_) = made.rows[:2]
        values = {"a": a, "b": b, "c": c, "d": d, "entry": b - a * d / c}
        text += (
            ", and each later entry comes from the two rows above it, "
            "like $({c} cdot {b} - {a} cdot {d})/{c} = {entry}$"
        )
    title = "Routh table" + (" with a row of zeros" if made.zero_rows else "")
    step(title, text + ":", table(rows, labelled=True), **values)
    if 3 < len(made.rows) <= MOST_STATES_SHOWN + 1:
        aside("Entries", "The other rows follow in the same way:", *_entries(made))
    for i in range(len(made.rows)):
        if i in made.zero_rows:
            auxiliary = made.polynomial(i - 1)
            text = (
                "The row {power} came out zero. The row above gives the auxiliary polynomial {a}, a factor whose roots "
            )
            text += "are symmetric about 0. Its derivative {slope} supplied the entries shown."
            say(text, power=rows[i][0], a=auxiliary, slope=auxiliary.derivative())
        elif i in made.epsilons:
            text = "The row {power} started with 0, which is replaced by a small ${epsilon} > 0$"
            far = ", far smaller than the one before." if i != min(made.epsilons) else "."
            say(text + far, power=rows[i][0], epsilon=made.epsilons[i])


def sign_changes(signs: list[int]) -> int:
    return sum(a != b for a, b in pairwise(signs))


def written(signs: list[int]) -> str:
    return ", ".join("+" if x > 0 else "−" for x in signs)


def count_by_routh(p: Poly) -> Counts:
    """For a polynomial without parameters."""
    if p.degree < 1:
        return Counts(0, 0, 0)
    made = routh_table(p)
    _show(made)
    if made.common is not None:
        return _count_factors(p, made.common)
    signs = [made.limiting_sign(x) for x in made.first_column]
    unstable = sign_changes(signs)
    lead = "In the limit the" if made.epsilons else "The"
    if unstable:
        text = (
            lead + " first column has the signs {signs}. With {u} sign {u|change|changes}, {u} {u|root lies|roots lie} "
        )
        step("Sign changes", text + "right of the imaginary axis.", signs=written(signs), u=unstable)
    else:
        step("Sign changes", "The first column does not change sign, so no root lies right of the imaginary axis.")
    if not made.epsilons:
        found(first_column=made.first_column)
    boundary = _on_the_axis(made, signs) if made.zero_rows else 0
    return Counts(p.degree - boundary - unstable, boundary, unstable)


def _on_the_axis(made: RouthTable, signs: list[int]) -> int:
    above = made.zero_rows[0] - 1
    degree, right = made.p.degree - above, sign_changes(signs[above:])
    if right:
        text = (
            "From the row of {a} down there {r|is|are} {r} sign {r|change|changes}, so {r} of its roots {r|lies|lie} "
        )
        text += "on the right, as many on the left, and {rest} on the axis."
    else:
        text = "The {d|root|roots} of {a} {d|lies|lie} on the axis, then."
    say(text, a=made.polynomial(above), r=right, d=degree, rest=degree - 2 * right or "none")
    return degree - 2 * right


def _count_factors(p: Poly, common: Poly) -> Counts:
    text = (
        "The last row starts with 0, and the last two rows share the factor {common}. A small number in place of the 0 "
    )
    say(
        text + "would hide any roots on the axis, so take that factor out first:",
        "{p} = ({common}) ({rest})",
        p=p,
        common=common,
        rest=p // common,
    )
    counts = []
    for f in (p // common, common):
        with part("Factor", "Count the roots of {f}.", f=f):
            counts.append(count_by_routh(f))
    return Counts(*map(sum, zip(*counts, strict=True)))


def orientation(p: Poly) -> Scalar:
    """A factor that makes the leading coefficient positive."""
    signs = known_signs(p.lead) - {0}
    return ONE * min(signs) if len(signs) == 1 else 1 / p.lead


def routh_conditions(p: Poly) -> list[Scalar] | None:
    """Values that must all be positive, where the degree is kept. None if p is stable for no parameters."""
    made = routh_table(p, perturb=False)
    _show(made)
    if made.zero_rows or made.common is not None:
        say("A zero in the first column, whatever the parameters, means that not every root is in the left half-plane.")
        return None
    found(first_column=made.first_column)
    say("Every root has a negative real part exactly when the first column has one sign throughout.")
    return [x * orientation(p) for x in made.first_column]


def _show_minors(p: Poly) -> list[Scalar]:
    H = hurwitz_matrix(p)
    minors = leading_minors(H)
    text = "The rows of the Hurwitz matrix take every other coefficient. The matrix and its leading minors are"
    step("Hurwitz minors", text, "H = {H:entries}" if H.height <= MOST_STATES_SHOWN else "", listed_minors(minors), H=H)
    found(minors=minors)
    return minors


def count_by_hurwitz(p: Poly) -> Counts:
    minors = _show_minors(p)
    if not all(minors):
        say(
            "A minor is zero, so the polynomial is not stable, and the minors do not count its roots. "
            "Routh's table does."
        )
        return count_by_routh(p)
    ratios = [p.lead, *(b / a for a, b in pairwise([ONE, *minors]))]
    unstable = sign_changes([sign(x) for x in ratios])
    if not unstable and sign(p.lead) > 0:
        say("They are all positive, like the leading coefficient, so every root has a negative real part.")
    else:
        text = (
            "None is zero, so no root lies on the axis. The sequence $a_n, Delta_1, Delta_2/Delta_1, ...$ is {ratios}. "
        )
        text += "It has {u} sign {u|change|changes}, one for each root right of the axis."
        say(text, ratios=items(ratios), u=unstable)
    return Counts(p.degree - unstable, 0, unstable)


def hurwitz_conditions(p: Poly) -> list[Scalar]:
    minors, scale = _show_minors(p), orientation(p)
    rule = "they are all positive" if scale == 1 else "each $Delta_j$ has the sign of $a_n^j$, where $a_n = {lead}$"
    say(f"Every root has a negative real part exactly when {rule}.", lead=p.lead)
    return [x * scale if j % 2 else x for j, x in enumerate(minors, 1)]
