"""The Smith-McMillan form, with the finite and infinite poles and zeros that it shows."""

from itertools import pairwise
from math import prod
from typing import Literal

from symctrl.derivation import Answer, Check, Given, Key, claim, task
from symctrl.derivation.working import formula, found, items, say, step, warn
from symctrl.exact.cases.root_lists import root_list
from symctrl.exact.field import Poly, Scalar, known_nonzero, lowest_terms, s, split_on_zero, substitute
from symctrl.exact.linear import Matrix
from symctrl.exact.linear.minors import has_few_minors, least_denominator, nonzero_minors
from symctrl.exact.signals import Time
from symctrl.notation.kinds import Feedthrough, InputMatrix, OutputMatrix, StateMatrix, TransferMatrix
from symctrl.tasks.common import is_short, variable_name
from symctrl.tasks.polynomials.steps.mcmillan import (
    Channels,
    lead_to_the_form,
    mcmillan_form,
    show_cancellation,
    show_denominator,
    show_mcmillan,
    show_transfer,
    transfer_of,
)
from symctrl.tasks.polynomials.steps.operations import SHORT_MATRIX
from symctrl.tasks.polynomials.steps.smith import smith_by_minors


def _statement(given: Given) -> str:
    what = "the model's transfer matrix" if given.F is None else f"$F({variable_name(given)})$"
    return f"Find the Smith–McMillan form, the poles, the zeros and the McMillan degree of {what}."


@task(
    statement=_statement,
    answer={
        "S": Key("S(s)", "The form, with monic numerators and denominators.", main=True, form="factored"),
        "V": Key("V(s)", "elementary: the unimodular left factor of V F W = S.", needs=("W",)),
        "W": Key("W(s)", "elementary: the right factor.", needs=("V",)),
        "normal_rank": Key('"normal rank"', "The rank of F at almost every point."),
        "charpoly": Key("p(s)", "The pole polynomial: the product of the denominators of S.", form="factored"),
        "poles": Key('"poles:"', "The finite poles, with repeats.", main=True, unordered=True),
        "zeros": Key('"zeros:"', "The finite zeros, with repeats.", main=True, unordered=True),
        "infinite_poles": Key(
            '"orders of the poles at infinity"', "The orders of the poles at infinity.", unordered=True
        ),
        "infinite_zeros": Key(
            '"orders of the zeros at infinity"', "The orders of the zeros at infinity.", unordered=True
        ),
        "degree": Key('"McMillan degree"', "The number of poles, those at infinity included.", main=True),
    },
    example={"F": "[1/(s + 1), 1/(s + 2); 0, (s - 1)/(s + 1)]"},
    symbols={"F": "F(s)"},
    aliases=("smform", "McMillan degree", "McMillan form", "zeros at infinity", "structure at infinity"),
)
def smith_mcmillan(
    F: TransferMatrix | None = None,
    A: StateMatrix | None = None,
    B: InputMatrix | None = None,
    C: OutputMatrix | None = None,
    D: Feedthrough | None = None,
    discrete: bool = False,
    method: Literal["elementary", "minors"] = "elementary",
) -> Answer:
    """The Smith-McMillan form of a transfer matrix, with its poles, zeros and McMillan degree.

    F may have any shape and rank, and may be improper. Hidden modes of a model are not poles. A pole and a zero at one
    point do not cancel if they are in different entries of the form. The form may be improper for a proper F, and says
    nothing about infinity: that structure is read from F(1/s) at s = 0. Poles or zeros that are roots of an irreducible
    cubic or higher factor with parameters are left out, with a warning.

    Keys:
        method: How the Smith form of the numerator is found: by elementary operations, which also give V and W, or from
            its minors.
    """
    F, x = show_transfer(Given(**locals())), Time(discrete).variable
    answer: Answer = {}
    if method == "elementary":
        work, S, channels = show_mcmillan(F, x)
        answer = {"V": work.state.V, "W": work.state.W}
    else:
        N, d = show_denominator(F, x)
        S, channels = show_cancellation(smith_by_minors(N, x, "S_N"), d)
    answer |= {"S": S, "normal_rank": len(channels)} | _finite(channels, x)
    poles, zeros = _at_infinity(F, x)
    finite = answer["charpoly"].degree
    text = "It counts all poles: {finite} finite {finite|one|ones} and {infinite} at infinity, so it is {n}."
    text = text if poles else "With no pole at infinity, it is the number of finite poles, {n}."
    step("McMillan degree", text, finite=finite, infinite=sum(poles), n=finite + sum(poles))
    return answer | {"infinite_poles": poles, "infinite_zeros": zeros, "degree": finite + sum(poles)}


def _finite(channels: Channels, x: Scalar) -> Answer:
    zeros, poles = (prod((pair[side] for pair in channels), start=Poly([1], x)) for side in (0, 1))
    text = "The normal rank is {r}. The products of the denominators and of the numerators are"
    step(
        "Poles and zeros", text, "p({x}) = {p:factored}, n({x}) = {n:factored}", r=len(channels), x=x, p=poles, n=zeros
    )
    answer: Answer = {"charpoly": poles.in_terms_of(s)}
    sentences = []
    for noun, p in (("pole", poles), ("zero", zeros)):
        if (listed := root_list(p)) is None:
            warn(f"The {noun}s are the roots of {{p:factored}}, which have no exact form.", p=p)
            continue
        answer[f"{noun}s"] = listed
        sentences.append(
            f"The {{{noun}s|{noun} is|{noun}s are}} {{{noun}s}}." if listed else f"There is no finite {noun}."
        )
    if poles.gcd(zeros).degree > 0:
        sentences.append("A pole and a zero at the same point lie in different entries, and do not cancel.")
    say(" ".join(sentences), **answer)
    found(**answer)
    return answer


def _relative_degree(value: Scalar, x: Scalar) -> int:
    top, bottom = lowest_terms(value, x)
    return bottom.degree - top.degree


def _at_infinity(F: Matrix, x: Scalar) -> tuple[list[int], list[int]]:
    """The orders of the poles and of the zeros. A pivot of least relative degree has only proper multipliers."""

    def merit(value: Scalar) -> tuple[int, bool, int]:
        return _relative_degree(value, x), not known_nonzero(lowest_terms(value, x)[0].lead), value.size

    def inverted(value: Scalar) -> Scalar:
        return substitute(value, {x.atom: 1 / x})

    pivots, rest = [], F
    while rest:
        places = [(i, j) for i in range(rest.height) for j in range(rest.width) if rest[i, j]]
        _, i, j = min((merit(rest[i, j]), i, j) for i, j in places)
        pivots.append(rest[i, j])
        split_on_zero(lowest_terms(rest[i, j], x)[0].lead)
        rest = (rest - rest[:, j] * rest[i, :] / rest[i, j]).minor(i, j)
    orders = [_relative_degree(pivot, x) for pivot in pivots]
    if not orders:
        return [], []
    text = "The point ${x} = oo$ of $F$ is the point ${x} = 0$ of"
    shown = " = {G:factored}" if is_short(F, limit=SHORT_MATRIX) else ""
    step("At infinity", text, "F(1/{x})" + shown, x=x, G=F.map(inverted))
    if F.shape != (1, 1) and is_short(pivots, limit=SHORT_MATRIX):
        text = "Elimination, always on an entry with the lowest power of {x} as a factor, has the {n|pivot|pivots}"
        say(text, items(formula("{p:factored}", p=inverted(pivot)) for pivot in pivots), x=x, n=pivots)
    poles, zeros = sorted(-k for k in orders if k < 0), [k for k in orders if k > 0]
    text = (
        "Near 0 the {powers|entry|entries} of its form {powers|behaves|behave} like {powers}. So at infinity $F$ has "
    )
    text += "{poles|a pole of order|poles of the orders} {poles}" if poles else "no pole"
    text += ", and " + ("{zeros|a zero of order|zeros of the orders} {zeros}." if zeros else "no zero.")
    say(text, powers=[formula("{p}", p=x**k) for k in orders], poles=poles, zeros=zeros)
    return poles, zeros


@smith_mcmillan.verifies
def _certificate(given: Given, V: Matrix, W: Matrix, S: Matrix) -> Check:
    F = transfer_of(given)
    holds = lead_to_the_form(V, F, W, Time(given.discrete).variable) and V * F * W == S
    text = "Multiplying out gives $V F W = S$, and $det(V)$ and $det(W)$ are nonzero constants."
    return claim(holds, text, "your $V$ and $W$ are not unimodular matrices that bring $F$ to its form")


@smith_mcmillan.verifies
def _by_operations(given: Given, S: Matrix) -> Check | None:
    if given.method != "minors":
        return None
    holds = mcmillan_form(transfer_of(given), Time(given.discrete).variable) == S
    return claim(holds, "Elementary operations give the same form.", "that is not the Smith–McMillan form")


@smith_mcmillan.verifies
def _by_minors(
    given: Given, charpoly: Poly, infinite_poles: list[int], infinite_zeros: list[int], degree: int
) -> Check | None:
    F, x = transfer_of(given), Time(given.discrete).variable
    if not has_few_minors(F):
        return None
    groups = nonzero_minors(F)
    least = [0, *(min(_relative_degree(minor, x) for minor in group) for group in groups)]
    orders = [later - first for first, later in pairwise(least) if later != first]
    p = least_denominator([minor for group in groups for minor in group], x)
    holds = p == charpoly and orders == sorted([*(-k for k in infinite_poles), *infinite_zeros])
    text = (
        "The minors of $F$ have the least common denominator $p$, and their degrees give the same orders at infinity."
    )
    return claim(holds and degree == p.degree - min(least), text, "the minors of $F$ have other poles")
