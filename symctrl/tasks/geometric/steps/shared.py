"""What the tasks of this topic share: the plant from its keys, and the way that they write its parts."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from symctrl.derivation import Given, formula, ruled, say
from symctrl.errors import InputError
from symctrl.exact import Matrix, Scalar, conjugate, is_real, zeros
from symctrl.exact.systems.orbits import Orbit, has_named_roots, values_of
from symctrl.exact.systems.output_nulling import Plant
from symctrl.exact.walk import nonrational_scalars
from symctrl.notation.tree import Node, Value
from symctrl.notation.write.plain import text
from symctrl.tasks.geometric.steps.goodness import Good

V_STAR, R_STAR, S_STAR, V_GOOD = "star(cal(V))", "star(cal(R))", "star(cal(S))", "star(cal(V)_g)"


def real_plant(A: Matrix, B: Matrix, C: Matrix, D: Matrix | None) -> Plant:
    for name, M in zip("ABCD", (A, B, C, D), strict=True):
        if not all(map(is_real, nonrational_scalars(M))):
            raise InputError(f"{name} must be real")
    return Plant(A, B, C, D or zeros(C.height, B.width))


def check_output(plant: Plant, output: int | None) -> None:
    if output is not None and not 1 <= output <= plant.p:
        has = "only output 1" if plant.p == 1 else f"the outputs 1 to {plant.p}"
        raise InputError(f"output is {output}, but the plant has {has}")


def check_conjugates(values: Sequence[Scalar], key: str) -> None:
    for x in values:
        if values.count(x) > values.count(conjugate(x)):
            raise InputError(f"{key} holds {text(x)} without its conjugate, so no real gain can give it")


def _is_long(value: Any) -> bool:
    """Whether it holds polynomials in named roots that nobody would copy out."""
    numbers = [c for x in nonrational_scalars(value) for c, _ in x.terms()]
    long = any(x.size > 3 for x in nonrational_scalars(value)) or any(
        abs(c.numerator) * c.denominator > 9999 for c in numbers
    )
    return long and has_named_roots(value)


def readable(value: Any) -> Node:
    return Value(value, "decimal" if _is_long(value) else "")


def in_blocks(M: Matrix, row_rules: Sequence[int] = (), column_rules: Sequence[int] = ()) -> Node:
    return readable(M) if _is_long(M) else ruled(M, row_rules, column_rules)


def stacked(M: Matrix, n: int) -> Node:
    """Vectors [v; w], with a rule between the state and the input."""
    return in_blocks(M, [n])


def indexed(symbol: str) -> Callable[[Given], str]:
    """The symbol of an answer key, with the number of the problem's output for its index."""
    return lambda given: symbol.format(i=given.output or "i")


def pencil_of(output: int) -> Node:
    return formula("P_{i}" if output else "P", i=output)


def r_star_of(output: int) -> Node:
    return formula("star(cal(R)_{i})" if output else R_STAR, i=output)


def space_at(letter: str, output: int, orbit: Orbit) -> Node:
    """Such as R_1(-2). With several values it stands for the sum of their spaces."""
    name = f"cal({letter})_{{i}}" if output else f"cal({letter})"
    return formula(name + "({values:roots})", i=output, values=list(orbit.values))


def show_normal_rank(plant: Plant, x: Scalar) -> None:
    """Go on with the last step."""
    text = "The normal rank of the pencil is the number of states plus the normal rank of the transfer matrix:"
    lines = "P({x}) = [A - {x} I, B; C, D], rank(P({x})) = {n} + {r} = {rank}"
    say(text, lines, x=x, rank=plant.normal_rank, n=plant.n, r=plant.normal_rank - plant.n)


def show_zero_polynomial(plant: Plant, x: Scalar, output: int = 0) -> None:
    """Go on with the last step."""
    p = plant.zero_polynomial.in_terms_of(x)
    text = "have the greatest common divisor {p:factored}." if p.degree else "share no root: there is no zero."
    say("The largest nonzero minors of ${P}({x})$ " + text, p=p, x=x, P=pencil_of(output))


def sort_zeros(zeros: Mapping[Orbit, int], good: Good) -> dict[Orbit, int]:
    """Go on with the last step: name the zeros, and say which are good."""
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
