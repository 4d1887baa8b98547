"""Tracking with each closed-loop mode in at most one output."""

from typing import Annotated, Literal

from symctrl.derivation import Answer, Check, Given, Key, NoSolution, claim, task
from symctrl.exact.field import Scalar, is_zero, s
from symctrl.exact.linear import Matrix, eye, hstack, rank
from symctrl.exact.signals import Time
from symctrl.exact.systems import OutputModes
from symctrl.exact.systems.orbits import has_roots
from symctrl.exact.systems.output_nulling import Pencil, minor_gcd
from symctrl.notation.kinds import (
    Counts,
    Feedthrough,
    InputMatrix,
    ListOf,
    OutputMatrix,
    Poles,
    Real,
    RealOnly,
    ScalarOf,
    StateMatrix,
)
from symctrl.tasks.common import gain_key, given_model
from symctrl.tasks.common.closed_loop import is_real_of_shape
from symctrl.tasks.common.convention import Convention, feedback_formula, feedback_sign
from symctrl.tasks.geometric.steps.construction import construct
from symctrl.tasks.geometric.steps.goodness import Good
from symctrl.tasks.geometric.steps.judging import can_be_filled, departure, every_pattern, is_diagonalizable, readings
from symctrl.tasks.geometric.steps.keys import closed_by
from symctrl.tasks.geometric.steps.patterns import Search
from symctrl.tasks.geometric.steps.request import read_request, variant_of
from symctrl.tasks.geometric.steps.solvability import broken_assumption, check_zeros, failed_theorem, passing_pattern


def _statement(given: Given) -> str:
    variant = variant_of(given.variant, given.hidden, given.counts)
    law = feedback_formula(given.convention) + " + H r"
    system = "discrete-time system" if given.discrete else "system"
    what = "as many modes as its count" if variant[1] == "C" else "the modes on its list"
    aim = {"1": f"exactly {what}, none of them a zero", "2": f"exactly {what}", "3": f"at most {what}"}[variant[0]]
    fewest = ", with as few as possible in all" if variant in ("3B", "3C") else ""
    return (
        f"Find ${law}$ with which the {system} tracks constant references and no mode shows in two outputs."
        f" Each output is to show {aim}{fewest} (Problem {variant})."
    )


@task(
    statement=_statement,
    answer={
        "K": gain_key("The gain.", main=True),
        "H": Key("H", "The prefilter, which the paper calls G.", main=True, needs=("K",)),
        "modes": Key('"modes by output"', "For each output, the eigenvalues that it shows.", needs=("K",)),
        "hidden": Key('"hidden"', "The other closed-loop eigenvalues.", needs=("K",), unordered=True),
        "counts": Key('"counts:"', "How many modes each output shows.", needs=("K",)),
        "obstacle": Key(
            '"obstacle"',
            "If there is no gain: not-right-invertible, not-stabilizable, zero-at-dc, dimension or pattern.",
        ),
        "subset": Key('"subset"', "For dimension: the output of each failing member, 0 for hidden.", unordered=True),
        "subset_modes": Key('"its modes:"', "With letters A and B: the given values among them.", unordered=True),
        "dimension": Key('"dimension"', "The dimension of the sum of their spaces."),
        "required": Key('"required"', "The dimension that they would need."),
    },
    example={"A": "[0 1 0; 0 0 1; 1 0 0]", "B": "[0 0; 1 0; 0 1]", "C": "[1 1 0; 0 0 1]", "modes": [[-2], [-3]]},
    aliases=("state-to-output decoupling", "mode decoupling", "eigenstructure assignment for tracking"),
    symbols={"hidden": '"hidden"'},
)
def decouple(
    A: RealOnly[StateMatrix],
    B: RealOnly[InputMatrix],
    C: RealOnly[OutputMatrix],
    D: RealOnly[Feedthrough] | None = None,
    modes: Annotated[list[list[Scalar]], ListOf(ListOf(ScalarOf(roots=True)))] | None = None,
    hidden: Poles | None = None,
    counts: Counts | None = None,
    variant: Literal["1A", "1B", "1C", "2A", "2B", "2C", "3A", "3B", "3C"] | None = None,
    discrete: bool = False,
    bound: Real | None = None,
    convention: Convention = "A-BK",
) -> Answer:
    """Tracking with each closed-loop mode in at most one output (Garone's Problems 1A to 3C).

    The law is u = -Kx + Hr, and the closed loop is real, diagonalizable and good. The letter of a variant says what is
    given: modes and hidden (A), modes (B) or counts (C). With digit 1 each output shows exactly what is asked, and no
    zero; digit 2 lets good zeros show; with digit 3 an output shows at most what is asked. In 3A every given value is a
    closed-loop eigenvalue, shown or not. In 3B and 3C the fewest modes show, and more than n may be offered.

    A good zero with a Jordan chain is refused. The gain is irrational if it hides some roots of an irreducible
    polynomial and not all; that is refused where it takes a number field of degree above 35.

    The paper is corrected in these places. Its dimension test is necessary, but with letters B and C it may pass where
    no real gain exists, so a search over patterns decides. Theorem 16 lets one output use a repeated zero twice, which
    shows only once. Theorem 25 fixes the number of hidden modes and so rejects solvable problems. The continuous-time
    prefilter after its equation (2) has the wrong sign on D.

    Keys:
        modes: For each output, a list of the eigenvalues that it is to show. A list may be empty.
        hidden: The other closed-loop eigenvalues, so that there are n in all. They may repeat, and may be zeros.
        counts: For each output, the number of modes that it is to show, in place of modes.
        variant: The problem; if left out, digit 2 with the letter that fits the keys.
    """
    search = _search(Given(**locals()))
    if obstacle := broken_assumption(search.pencil, search.good):
        return NoSolution(obstacle=obstacle)
    check_zeros(search)
    if evidence := failed_theorem(search):
        return evidence
    pattern = passing_pattern(search)
    return NoSolution(obstacle="pattern") if pattern is None else construct(search, pattern, feedback_sign(convention))


def _search(given: Given) -> Search:
    plant, good = given_model(given), Good.of(Time(given.discrete), given.bound)
    return Search(Pencil(plant), good, read_request(given, plant, good))


def _modes_under(given: Given, K: Matrix) -> OutputModes | None:
    loop = closed_by(given, K)
    return None if loop is None else OutputModes(loop.A, loop.C)


@decouple.verifies
def _decouples(given: Given, K: Matrix) -> Check:
    loop = _modes_under(given, K)
    if loop is None:
        return claim(False, "$K$ is real.", "your $K$ is not a real matrix with a row for each input")
    fault = departure(loop, _search(given))
    text = "From $K$ alone, the output's observability matrix has rank {seen}, and it shows what was asked."
    if len(loop.counts) > 1:
        text = (
            "From $K$ alone, the outputs' observability matrices have the ranks {counts}, and together the rank {seen}:"
        )
        text += " each output has its own modes, as asked."
    return claim(not fault, text, fault, counts=loop.counts, seen=loop.seen.height)


@decouple.verifies
def _is_good(given: Given, K: Matrix) -> Check | None:
    loop = closed_by(given, K)
    if loop is None:
        return None
    settles = Good.of(loop.time, given.bound).holds_roots(loop.A.charpoly())
    fault = "has a Jordan block" if settles else "has an eigenvalue that is not good"
    text = "$A - {sign} B K$ is diagonalizable, and its eigenvalues are good."
    holds = settles and is_diagonalizable(loop.A)
    return claim(holds, text, f"with your $K$ the closed loop {fault}", sign=feedback_sign(given.convention))


@decouple.verifies
def _as_listed(
    given: Given,
    K: Matrix,
    modes: list[list[Scalar]] | None = None,
    hidden: list[Scalar] | None = None,
    counts: list[int] | None = None,
) -> Check | None:
    loop = _modes_under(given, K)
    if loop is None or (modes, hidden, counts) == (None, None, None):
        return None
    holds = counts in (None, loop.counts) and (hidden is None or has_roots(loop.hidden, hidden))
    if modes is not None:
        holds = holds and len(modes) == len(loop.shown) and all(map(has_roots, loop.shown, modes))
    text = "The hidden {hidden|eigenvalue is|eigenvalues are} {hidden}." if hidden else "The modes are as listed."
    return claim(holds, text, "the modes that you list are not those of your $K$", hidden=hidden)


@decouple.verifies
def _tracks(given: Given, K: Matrix, H: Matrix) -> Check:
    loop = closed_by(given, K)
    holds = False
    if loop is not None and is_real_of_shape(H, loop.D.T.shape):
        holds = not is_zero(loop.A.charpoly()(loop.time.rest)) and loop.at_rest()[0] * H == eye(loop.outputs)
    return claim(holds, "With $H$ the static gain is $I$.", "with your $K$ and $H$ the static gain is not $I$")


@decouple.refutes
def _assumption_fails(given: Given, obstacle: str) -> Check | None:
    search = _search(given)
    pencil, good, otherwise = search.pencil, search.good, "that is not what stands in the way"
    rows, x, rest = pencil.height, good.time.variable, good.time.rest
    if obstacle == "not-right-invertible":
        holds = minor_gcd(pencil.at(s))[0] < rows
        return claim(holds, "Every minor of $P({x})$ of order {rows} vanishes.", otherwise, x=x, rows=rows)
    if obstacle == "not-stabilizable":
        common = minor_gcd(pencil.at(s)[: search.order, :])[1]
        text = "$[A - {x} I, B]$ loses rank at the roots of {common:factored}, which are not all good."
        return claim(not good.holds_roots(common), text, otherwise, x=x, common=common.in_terms_of(x))
    if obstacle == "zero-at-dc":
        r = rank(pencil.at(rest))
        return claim(r < rows, "$P({x})$ has rank {r}, less than {rows}.", otherwise, x=rest, r=r, rows=rows)
    return None


@decouple.refutes
def _too_few_dimensions(
    given: Given, subset: list[int], dimension: int, required: int, subset_modes: list[Scalar] | None = None
) -> Check | None:
    """A value may occur in several outputs, so each way of reading the subset is tried."""
    search = _search(given)
    if subset_modes is None and search.request.letter != "C":
        return None
    holds = any(
        rank(hstack(*(member.columns for member in members))) == dimension < required == sum(x.weight for x in members)
        for members in readings(search, subset, subset_modes or [])
    )
    text = "Side by side, the bases of the failing spaces have rank {dimension}, less than {required}."
    return claim(holds, text, "that subset does not fail as you say", dimension=dimension, required=required)


@decouple.refutes
def _no_pattern(given: Given, obstacle: str) -> Check | None:
    search = _search(given)
    patterns = every_pattern(search) if obstacle == "pattern" and search.request.letter != "A" else None
    if patterns is None:
        return None
    holds = not any(can_be_filled(search, pattern) for pattern in patterns)
    text = "Trying every way to deal out the modes, with no short cut, never gives {n} independent eigenvectors."
    return claim(holds, text, "that is not what stands in the way", n=search.order)
