"""What a student is told: the answer as it was read, and what was found in it. Nothing here tells the right answer."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from typing import Literal

from symctrl.classroom.marking.attempts import markable, steps_of
from symctrl.classroom.marking.cases import Claimed, Piece, by_claim, widest
from symctrl.classroom.marking.judging import SOLVABLE, Judgement
from symctrl.classroom.marking.marks import Note
from symctrl.classroom.marking.scheme import Scheme
from symctrl.errors import SymctrlError
from symctrl.exact.cases import ALWAYS, NONZERO, Comparison, Condition, Region, all_of, cad, describe
from symctrl.exact.field import from_atom, scalar
from symctrl.exact.walk import nonrational_scalars
from symctrl.notation.read.parse import has_decimal
from symctrl.notation.tree import Items, Node, Relation, Text, walk
from symctrl.notation.write.template import Sentence, resolve, spoken
from symctrl.notation.write.value import Writing
from symctrl.render.document import Block, Display, Inline, Paragraph
from symctrl.render.layout.typeset import Style, Typesetter
from symctrl.render.terminal.drawing import Pen

MOST_NODES_ECHOED, MOST_TERMS_QUOTED = 3000, 60
MOST_PLACES_NAMED, MOST_KEYS_NAMED = 4, 2
_OPENINGS = {
    "correct": "Your answer for {name} is right.",
    "incorrect": "Your answer for {name} is wrong.",
    "partly": "Your answer for {name} earns part credit.",
    "unreadable": "Your answer for {name} cannot be read.",
    "missing": "Your answer for {name} is not marked.",
    "undecided": "Your answer for {name} could not be marked.",
}
_ON_SOLVABILITY = {
    "correct": "That is right: there is no solution.",
    "incorrect": "You are wrong about whether there is a solution.",
    "missing": "No answer is given.",
}


class Feedback:
    def __init__(self, scheme: Scheme, digits: int = 5) -> None:
        data = scheme.problem.data
        self.scheme, self.writing = scheme, Writing(digits, data.decimal, taken=data.names)
        self.names = markable(scheme)

    def paragraph(self, notes: Sequence[Note], tone: Literal["plain", "warning"] = "plain") -> Paragraph:
        """Each note as a sentence, whether or not it came with its capital and its full stop."""
        text: list[Inline] = []
        for note in filter(_is_readable, notes):
            pieces = [note] if isinstance(note, str) else list(spoken(note, self.writing))
            if pieces and isinstance(first := pieces[0], str) and re.split(r"\W", first)[0] not in self.names:
                pieces[0] = first[:1].upper() + first[1:]
            closed = not pieces or (isinstance(pieces[-1], str) and pieces[-1].endswith((".", "?", ":")))
            text += [*[" "] * bool(text and pieces), *pieces, *["."] * (not closed)]
        return Paragraph(tuple(text), tone)

    def blocks(self, pieces: Sequence[Piece]) -> Iterator[Block]:
        trees = (read.shown for piece in pieces for read in piece.claimed.reads.values())
        self.writing.decimal |= any(map(has_decimal, trees))
        for claimed, own in by_claim(pieces):
            if claimed.branch is None:
                where = describe(
                    [piece.region for piece in own], [x.region for x in pieces if x.claimed is not claimed]
                )
                yield self.paragraph([Sentence("Your cases leave out {where}.", {"where": where})])
                continue
            yield from self._echo(claimed)
            yield from self._findings(own)

    def _echo(self, claimed: Claimed) -> Iterator[Block]:
        assert claimed.branch is not None
        lead = "Your answer is read as" if claimed.when == ALWAYS else "For {when}, your answer is read as"
        refusal = ": there is no solution." if claimed.branch.solvable is False else ""
        if claimed.reads or refusal:
            yield Paragraph(spoken(Sentence(lead + refusal, {"when": claimed.when}), self.writing))
        elif claimed.when != ALWAYS:
            yield Paragraph(spoken(Sentence("For {when}:", {"when": claimed.when}), self.writing))
        for name, read in claimed.reads.items():
            long = next(islice(walk(read.shown), MOST_NODES_ECHOED, None), None) is not None
            shown = Text("too long to show") if long else Text("none") if read.shown == Items(()) else read.shown
            yield Display(Relation((self._symbol(name, read.shown), self._written(shown)), ("=",)))
        for read in claimed.reads.values():
            yield from (self.paragraph([warning], "warning") for warning in read.warnings)

    def _symbol(self, name: str, value: Node) -> Node:
        problem = self.scheme.problem
        return (
            self._written(problem.answer_symbol(name))
            if name in problem.task.keys
            else Text(name, isinstance(value, Items))
        )

    def _written(self, node: Node) -> Node:
        return resolve(node, self.writing)

    def _findings(self, own: Sequence[Piece]) -> Iterator[Block]:
        """The worst of the general pieces speaks for them all, and then come the special values that fare worse."""
        general = widest(own)
        worst = min(general, key=lambda piece: (piece.judgement.score.most, piece.judgement.score.least))
        score = worst.judgement.score
        if any(piece.judgement.score != score for piece in general):
            text = "This does not hold for all of these values." + (
                " Take {point}:" if (x := _inside(worst.region)) else ""
            )
            yield self.paragraph([Sentence(text, {"point": x})])
        yield from self._paragraphs(worst.judgement)
        others = [piece for piece in own if piece.judgement.score.least < score.least]
        for piece in others[:MOST_PLACES_NAMED]:
            where = describe([piece.region], [x.region for x in own if x is not piece])
            verb = "fails" if piece.judgement.score.most < score.least else "could not be checked"
            notes: list[Note] = [Sentence("But it {verb} for {where}.", {"verb": verb, "where": where})]
            yield self.paragraph([*notes, *self._failures(piece)])

    def _paragraphs(self, judgement: Judgement) -> Iterator[Block]:
        findings, steps = judgement.findings, steps_of(self.scheme)
        for name in findings:
            yield self.paragraph(self._told(name, judgement))
        wrong = [name for name in findings if findings[name].is_wrong and name != SOLVABLE]
        if wrong and len(findings) > 1 and any(name in steps and name not in judgement.counted for name in findings):
            yield self.paragraph([Sentence("The first wrong result is your {name}.", {"name": wrong[0]})])

    def _told(self, name: str, judgement: Judgement) -> list[Note]:
        finding = judgement.findings[name]
        if name == SOLVABLE:
            return list(finding.notes) or [_ON_SOLVABILITY[finding.verdict]]
        opening = "Your answer has no {name}." if finding.verdict == "missing" and not finding.notes else ""
        return [Sentence(opening or _OPENINGS[finding.verdict], {"name": name}), *finding.notes]

    def _failures(self, piece: Piece) -> Iterator[Note]:
        judgement = piece.judgement
        for name in [x for x in judgement.counted if judgement.findings[x].verdict != "correct"][:MOST_KEYS_NAMED]:
            notes = judgement.findings[name].notes
            yield from notes if notes and len(judgement.counted) == 1 else self._told(name, judgement)
        if piece.case.solvable is False:
            keys = self.scheme.task.keys
            why = [keys[name].obstacle for name, x in piece.case.answer.items() if x is False and keys[name].obstacle]
            yield f"There is no solution there, since {why[0]}." if why else "There is no solution there."


def _is_readable(note: Note) -> bool:
    """A consequence that would fill a page teaches nothing, and takes long to write."""
    quoted = [] if isinstance(note, str) else [x for name, x in note.values.items() if f"{{{name}" in note.text]
    return sum(x.size for x in nonrational_scalars(quoted)) <= MOST_TERMS_QUOTED


def _inside(region: Region) -> Condition | None:
    """One point of a region, which shows a fault without telling where the region ends."""
    with suppress(cad.OutOfReach, SymctrlError):
        holes = [fact.value for fact in region.facts if fact.signs == NONZERO]
        for point in cad.samples(region.inequalities, holes) if region.inequalities else ():
            return all_of(Comparison(from_atom(name), "=", scalar(x)) for name, x in point.items())
    return None


def as_lines(blocks: Sequence[Block], notation: Mapping[str, str]) -> tuple[str, ...]:
    """A line of ASCII formulas and words for each paragraph, with its displayed formulas."""
    typesetter, pen = Typesetter(notation), Pen(columns=80, unicode=False)

    def flat(piece: Inline) -> str:
        return (
            pen.flat(typesetter.row(piece, Style.TEXT))
            if isinstance(piece, Node)
            else piece
            if isinstance(piece, str)
            else piece.text
        )

    lines: list[str] = []
    for before, block in zip((None, *blocks), blocks, strict=False):
        if isinstance(block, Display):
            lines[-1] += f"{',' * isinstance(before, Display)} {flat(block.formula)}"
        elif isinstance(block, Paragraph):
            lines.append("".join(map(flat, block.text)))
    return tuple(lines)
