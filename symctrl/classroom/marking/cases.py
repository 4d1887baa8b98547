"""A whole answer: the student's cases laid over ours, compared as sets of parameter values however they are written."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from symctrl.classroom.marking.attempts import Attempt, Branch
from symctrl.classroom.marking.comparing import with_exact_bounds
from symctrl.classroom.marking.judging import SOLVABLE, Judge, Judgement
from symctrl.classroom.marking.marks import Finding, Score, Verdict
from symctrl.classroom.marking.reading import Read
from symctrl.classroom.marking.scheme import Scheme
from symctrl.derivation.explore import explore
from symctrl.derivation.result import Case
from symctrl.errors import InputError
from symctrl.exact.cases import Condition, Region, any_of, negation, restrict
from symctrl.notation.kinds import ConditionOf
from symctrl.notation.read.data import DividesByZero
from symctrl.notation.read.options import nearest

#: The share of the score that goes to the special values of the parameters, where there are any.
SPECIAL_SHARE = 0.25


@dataclass(frozen=True, eq=False)
class Claimed:
    """One of the student's cases; without a `branch`, the values on which the answer is silent."""

    branch: Branch | None
    when: Condition
    reads: dict[str, Read]


@dataclass(frozen=True)
class Piece:
    """A region in which one of their cases meets one of ours, and everything about the answer is the same."""

    claimed: Claimed
    case: Case
    region: Region
    judgement: Judgement


def pieces_of(attempt: Attempt, scheme: Scheme, whole: bool) -> list[Piece]:
    """Each of their cases is judged wherever it claims to hold, also where it overlaps another."""
    return [piece for claimed in _claimed(attempt, scheme) for piece in _pieces(claimed, scheme, whole)]


def _claimed(attempt: Attempt, scheme: Scheme) -> list[Claimed]:
    stated = {
        i: _condition(branch.when, scheme) for i, branch in enumerate(attempt.branches) if branch.when is not None
    }
    rest = negation(any_of(stated.values()))
    found = [Claimed(branch, stated.get(i, rest), {}) for i, branch in enumerate(attempt.branches)]
    return found if len(stated) < len(found) else [*found, Claimed(None, rest, {})]


def _condition(raw: object, scheme: Scheme) -> Condition:
    data = scheme.problem.data
    read = data.answer("when", ConditionOf(), raw)
    for name in sorted(read.names - data.names):
        raise InputError(f"when speaks of {name}, which is no parameter of the problem{nearest(name, data.names)}")
    ours = [expected.case.when for expected in scheme.cases]
    return with_exact_bounds(read.values()["when"], ours, read.shown["when"], scheme.margin)[0]


def _pieces(claimed: Claimed, scheme: Scheme, whole: bool) -> Iterator[Piece]:
    for expected in scheme.cases:
        case = expected.case
        regions = [part for region in case.regions for part in restrict(region, claimed.when)]
        if claimed.branch is None or case.solvable is None:
            finding = Finding("missing") if claimed.branch is None else _undecided("this case is not worked out")
            yield from (Piece(claimed, case, region, Judgement({SOLVABLE: finding}, [SOLVABLE])) for region in regions)
            continue
        judge = Judge(scheme, expected, claimed.branch, whole)
        for run in explore(judge, regions):
            if not isinstance(run.refusal, DividesByZero):
                judgement = run.result or Judgement({SOLVABLE: _undecided(str(run.refusal))}, [SOLVABLE])
                yield Piece(claimed, case, run.region, judgement)
        claimed.reads.update(judge.reads | claimed.reads)


def _undecided(reason: str) -> Finding:
    return Finding("undecided", (f"It cannot be marked, because {reason}",))


def widest(pieces: Sequence[Piece]) -> list[Piece]:
    """Those with the fewest equations: the others are special values beside them."""
    fewest = min(piece.region.equations for piece in pieces)
    return [piece for piece in pieces if piece.region.equations == fewest]


def by_claim(pieces: Sequence[Piece]) -> Iterator[tuple[Claimed, list[Piece]]]:
    return ((claimed, list(own)) for claimed, own in groupby(pieces, key=lambda piece: piece.claimed))


def score_of(pieces: Sequence[Piece]) -> Score:
    """Each of our cases scores its worst piece. A formula that is wrong in general earns nothing where it happens to
    be right.
    """
    fewest = widest(pieces)[0].region.equations
    groups: dict[bool, dict[Case, list[Score]]] = {False: {}, True: {}}
    for _, own in by_claim(pieces):
        general = Score.worst(piece.judgement.score for piece in widest(own))
        for piece in own:
            special = piece.region.equations > fewest
            groups[special].setdefault(piece.case, []).extend([piece.judgement.score, general])
    wide, *special_values = (Score.mean(map(Score.worst, cases.values())) for cases in groups.values() if cases)
    if not special_values:
        return wide
    (narrow,) = special_values
    return Score(*(x + (y - x) * SPECIAL_SHARE for x, y in ((wide.least, narrow.least), (wide.most, narrow.most))))


def verdict_of(pieces: Sequence[Piece], score: Score) -> Verdict:
    found = {piece.judgement.findings[name].verdict for piece in pieces for name in piece.judgement.counted}
    if found == {"correct"}:
        return "correct"
    if "unreadable" in found:
        return "unreadable"
    if score.least < score.most:
        return "undecided"
    return "partly" if score.least else "incorrect" if found - {"missing", "correct"} or len(found) > 1 else "missing"
