"""What marking finds: about one key in one region of the parameters, and about a whole problem."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from symctrl.notation.write.template import Sentence
from symctrl.render.document import Block

Verdict: TypeAlias = Literal["correct", "partly", "incorrect", "unreadable", "missing", "undecided"]
#: A str is printed as it stands, so it may quote what a student typed.
Note: TypeAlias = Sentence | str
#: For a right value in the wrong form, and for one that follows from the student's own earlier mistake.
PART_CREDIT = 0.5


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    notes: tuple[Note, ...] = ()
    #: It is wrong only for having too few right digits.
    rough: bool = False

    @property
    def is_wrong(self) -> bool:
        return self.verdict in ("incorrect", "partly")

    @property
    def score(self) -> Score:
        earned = {"correct": 1, "partly": PART_CREDIT}.get(self.verdict, 0)
        return Score(earned, 1 if self.verdict == "undecided" else earned)


@dataclass(frozen=True)
class Score:
    """What is earned for certain, and what would be if everything undecided were right."""

    least: float
    most: float

    @staticmethod
    def mean(scores: Iterable[Score]) -> Score:
        least, most = zip(*((x.least, x.most) for x in scores), strict=True)
        return Score(sum(least) / len(least), sum(most) / len(most))

    @staticmethod
    def worst(scores: Iterable[Score]) -> Score:
        least, most = zip(*((x.least, x.most) for x in scores), strict=True)
        return Score(min(least), min(most))


@dataclass(frozen=True)
class Mark:
    """The mark for one problem. It is true if the verdict is `correct`.

    verdict: One of correct, partly, incorrect, unreadable, missing and undecided.
    score: The share of the problem's points that is earned, from 0 to 1.
    feedback: The answer as it was read, and what was found, as plain text.
    """

    verdict: Verdict
    score: float = 0.0
    feedback: tuple[str, ...] = ()
    _blocks: tuple[Block, ...] = field(default=(), repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.verdict == "correct"

    def __str__(self) -> str:
        return "\n".join([headline(self), *self.feedback])


def headline(mark: Mark, points: float | None = None) -> str:
    words = {"partly": "Partly correct", "missing": "No answer"}.get(mark.verdict, mark.verdict.capitalize())
    if points is not None:
        return f"{words}: {round(mark.score * points, 2):g} of {points:g} point{'s' * (points != 1)}."
    return f"{words}: {mark.score:.0%}." if 0 < mark.score < 1 else f"{words}."
