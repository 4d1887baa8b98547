"""One answer to one problem, from what was typed to its mark."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from symctrl.classroom.marking.attempts import attempt_of, is_blank
from symctrl.classroom.marking.cases import pieces_of, score_of, verdict_of
from symctrl.classroom.marking.feedback import Feedback, as_lines
from symctrl.classroom.marking.marks import Mark, Verdict
from symctrl.classroom.marking.scheme import Scheme
from symctrl.derivation.result import Derivation
from symctrl.derivation.steps import recording
from symctrl.errors import InputError, Unsupported
from symctrl.render.document import Block, Heading, Options, Paragraph
from symctrl.render.outline import Page


@dataclass(frozen=True)
class Script:
    """An answer to be marked. If it is not `whole`, the keys that it leaves out do not count against it."""

    scheme: Scheme
    answer: object
    options: Options
    whole: bool = True


def mark(script: Script) -> Mark:
    scheme, feedback = script.scheme, Feedback(script.scheme, script.options.digits)
    if is_blank(script.answer):
        return Mark("missing")
    try:
        attempt = attempt_of(script.answer, scheme, script.options.notation)
        with recording():
            pieces = pieces_of(attempt, scheme, script.whole)
    except InputError as error:
        return unmarked("unreadable", str(error))
    except Unsupported as error:
        return unmarked("undecided", str(error))
    score = score_of(pieces)
    verdict = verdict_of(pieces, score)
    lacking = any(x.verdict == "missing" for piece in pieces for x in piece.judgement.findings.values())
    if attempt.unknown and (lacking or not script.whole):
        verdict = "unreadable"
    blocks = (*(feedback.paragraph([note], "warning") for note in attempt.unknown), *feedback.blocks(pieces))
    return Mark(verdict, round(score.least, 4), as_lines(blocks, script.options.notation), blocks)


def unmarked(verdict: Verdict, reason: str) -> Mark:
    """An answer that could not be looked at, and why."""
    sentence = reason if reason.endswith((".", "?")) else f"{reason}."
    return Mark(verdict, 0.0, (sentence,), (Paragraph((sentence,), "error"),))


def right_answer(derivation: Derivation, options: Options) -> Iterator[Block]:
    yield Heading(("The right answer",))
    yield from Page(derivation, options).answer()


def revealing(found: Mark, answer: Sequence[Block], options: Options) -> Mark:
    """The mark with our own answer after it, unless it is correct."""
    if found or not answer:
        return found
    lines = as_lines([Paragraph(("The right answer:",)), *answer[1:]], options.notation)
    return Mark(found.verdict, found.score, (*found.feedback, *lines), (*found._blocks, *answer))
