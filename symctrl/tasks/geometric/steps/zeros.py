"""The sentences on the normal rank of the pencil, its zeros, and which of them are good."""

from __future__ import annotations

from collections.abc import Mapping

from symctrl.derivation.working import say
from symctrl.exact.systems.orbits import Orbit, values_of
from symctrl.exact.systems.output_nulling import Pencil
from symctrl.tasks.geometric.steps.goodness import Good
from symctrl.tasks.geometric.steps.symbols import pencil_of


def show_normal_rank(pencil: Pencil) -> None:
    """Go on with the last step."""
    text = "The normal rank of the pencil is the number of states plus the normal rank of the transfer matrix:"
    lines = "P({x}) = [A - {x} I, B; C, D], rank(P({x})) = {n} + {r} = {rank}"
    n, rank = pencil.model.order, pencil.normal_rank
    say(text, lines, x=pencil.model.time.variable, rank=rank, n=n, r=rank - n)


def show_zero_polynomial(pencil: Pencil, output: int = 0) -> None:
    """Go on with the last step."""
    p = pencil.zero_polynomial.in_terms_of(pencil.model.time.variable)
    text = "have the greatest common divisor {p:factored}." if p.degree else "share no root: there is no zero."
    say("The largest nonzero minors of ${P}({x})$ " + text, p=p, x=p.var, P=pencil_of(output))


def sort_zeros(zeros: Mapping[Orbit, int], good: Good) -> dict[Orbit, int]:
    """The good zeros. It goes on with the last step: it names the zeros, and says which are good."""
    if not zeros:
        return {}
    say("The {all|zero is|zeros are} {all}.", all=values_of(zeros))
    kept = good.among(zeros)
    if 0 < len(kept) < len(zeros):
        text = "Only {kept} {kept|has|have} a {measure} below {bound}, and so {kept|is|are} good."
    elif kept:
        text = "{all|It has|All have} a {measure} below {bound}, and so {all|is|are} good."
    else:
        text = "{all|It does not have|None has} a {measure} below {bound}, so {all|it is not|none is} good."
    say(text, measure=good.measure, bound=good.bound, kept=values_of(kept), all=values_of(zeros))
    return kept
