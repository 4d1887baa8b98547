"""One case of a student's answer against one of ours, in the current region of the parameters."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from symctrl.classroom.failures import forgiving
from symctrl.classroom.marking import words
from symctrl.classroom.marking.attempts import Branch
from symctrl.classroom.marking.choices import Choices, rounded_note
from symctrl.classroom.marking.claims import consequences, outcome, tested
from symctrl.classroom.marking.comparing import Match, compare, is_same_size, is_same_sort, misfit_of
from symctrl.classroom.marking.following import Working
from symctrl.classroom.marking.forms import is_unworked, sum_keys, wrong_form
from symctrl.classroom.marking.marks import Finding, Note, Score
from symctrl.classroom.marking.reading import Misfit, Read, Reader, leaves
from symctrl.classroom.marking.rounding import LEAST_DIGITS
from symctrl.classroom.marking.sampling import differing_time
from symctrl.classroom.marking.scheme import Expected, Scheme
from symctrl.classroom.marking.slips import placed_poles, slip
from symctrl.derivation.results import Wrong
from symctrl.errors import InputError, SymctrlError, Unsupported
from symctrl.exact.field import Inquiry, Kind, asking, current
from symctrl.exact.linear import Matrix, eye, zeros
from symctrl.exact.signals import Signal, Time
from symctrl.exact.walk import map_scalars
from symctrl.notation.read.data import DividesByZero
from symctrl.notation.read.parse import has_decimal
from symctrl.notation.tree import Name
from symctrl.notation.write.template import Sentence

#: Stands among the keys for the statement that there is a solution, or that there is none.
SOLVABLE = "solvable"
_ANY_MATRIX = zeros(0, 0)


@dataclass(frozen=True)
class Judgement:
    findings: dict[str, Finding]
    #: The keys that make the score.
    counted: list[str]

    @property
    def score(self) -> Score:
        return Score.mean(self.findings[name].score for name in self.counted)


@contextmanager
def _aside(unchecked: bool = False) -> Iterator[None]:
    """For work that only explains: it splits no case, and may fail."""
    with forgiving(unchecked), asking(Inquiry(current().region)):
        yield


class Judge:
    """`whole` says that the keys asked for must all be there; otherwise those that were given are marked.

    `reads` keeps each value as it was read, for the other regions and for the echo.
    """

    def __init__(self, scheme: Scheme, expected: Expected, branch: Branch, whole: bool) -> None:
        self.scheme, self.expected, self.branch, self.whole = scheme, expected, branch, whole
        self.task, self.case = scheme.task, expected.case
        self.reads: dict[str, Read] = {}
        self.margins = {name: replace(scheme.margin, numeric=name in expected.numeric) for name in branch.values}

    def __call__(self) -> Judgement:
        self.given = self.scheme.problem.given()
        self.ours = self._here(dict(self.case.answer))
        self.working = Working(self.task, self.given, lambda name: next(iter(self._known(name)), None))
        self.theirs: dict[str, Any] = {}
        self.rights = {name: self._right(name) for name in self.branch.values}
        found = {name: finding for name in self.branch.values if (finding := self._evaluated(name)) is not None}
        trees = {name: read.shown for name, read in self.reads.items()}
        self.choices = Choices(self.scheme, self.case, self.given, self.ours, self.theirs, trees, self.margins)
        found |= self.choices.findings()
        found |= {name: self._judged(name) for name in self.theirs if name not in found}
        found |= {name: self._explained(name, found) for name in self.theirs}
        return self._counted({name: found[name] for name in self.branch.values})

    # ---- our values

    def _here(self, value: Any) -> Any:
        region = current().region
        return map_scalars(value, region.apply) if region.equations else value

    def _known(self, name: str) -> list[Any]:
        if name in self.ours:
            return [self.ours[name]]
        values = []
        for value in self.expected.found.get(name, ()):
            with _aside():
                values.append(self._here(value))
        return values

    def _right(self, name: str) -> list[Any]:
        """Our value of a key; of a result that the working finds more than once, each. None if there is no such."""
        values = self._known(name)
        if not values and name not in self.task.keys:
            with _aside():
                values = [value for value in [self.working.right(name)] if value is not None]
        return values

    def _implied(self) -> dict[str, Any]:
        """A model's D is zero if left out, as in a problem."""
        return {"D": self.ours["D"]} if self.ours.keys() >= set("ABCD") and not self.ours["D"] else {}

    # ---- their values

    def _read(self, name: str) -> Read:
        key, others = self.task.keys.get(name), self.scheme.elsewhere(name)
        known = {x for x in others if isinstance(x, str)}
        closed = key is not None and isinstance(key.verdicts, dict)
        if key is not None and known and closed:
            known |= set(key.verdicts or ())
        like = next(
            iter([*self.rights[name], *others]), True if words.is_flag(self.branch.values[name]) else _ANY_MATRIX
        )
        if isinstance(like, list) and not like:
            like = next((x for x in others if x), like)
        reader = Reader(self.scheme.problem.data, [self.case.answer, like], known, closed and bool(known))
        return reader(name, words.as_worded(self.branch.values[name], key.verdicts if key else None), like)

    def _evaluated(self, name: str) -> Finding | None:
        """Puts the value among `theirs`, or says why it has none."""
        if not self.rights[name] and words.says_nothing(self.branch.values[name]):
            return Finding("correct")
        try:
            if name not in self.reads:
                self.reads[name] = self._read(name)
            value = self.reads[name].value()
        except Misfit as error:
            return Finding("incorrect", (str(error),))
        except DividesByZero:
            return Finding("incorrect", ("It divides by zero.",))
        except (InputError, Unsupported) as error:
            return self._outside_the_table(name, error)
        allowed = self.scheme.problem.data.names | {leaf.name for leaf in leaves([self.case.answer, self.rights[name]])}
        if strays := sorted(x.name for x in leaves(value) if x.kind is Kind.PARAMETER and x.name not in allowed):
            text = "It holds {names}, which the problem does not have."
            return Finding("incorrect", (Sentence(text, {"names": [Name(x) for x in strays[:5]]}),))
        self.theirs[name] = value
        return None

    def _outside_the_table(self, name: str, error: SymctrlError) -> Finding:
        ours = next(iter(self.rights[name]), None)
        if name in self.reads and isinstance(ours, Signal):
            with _aside():
                time = differing_time(ours, self.reads[name].shown, self.scheme.problem.data)
                if time is not None and not self.scheme.is_free(name, self.case.answer):
                    values = {"t": Time(ours.discrete).letter, "x": time}
                    return Finding("incorrect", (Sentence("It has the wrong value at ${t} = {x}$.", values),))
                return Finding("undecided", ("It is no sum of modes, so it cannot be compared exactly.",))
        return Finding("unreadable" if isinstance(error, InputError) else "undecided", (str(error),))

    # ---- one key

    def _compared(self, name: str, ours: Any, theirs: Any = None) -> Match:
        unordered = any(x.unordered for x in self.task.traits(name)[: 1 if name in self.ours else 2])
        theirs = self.theirs[name] if theirs is None else theirs
        return compare(ours, theirs, self.reads[name].shown, self.margins[name], unordered)

    def _judged(self, name: str) -> Finding:
        """A key with one right value, an intermediate result, or a key that our answer does not have."""
        if not self.rights[name]:
            return self._judge_absent_key(name)
        try:
            matches = [self._compared(name, ours) for ours in self.rights[name]]
            match = next(filter(None, matches), matches[0])
            leader = self.task.results[name].aligned_with if name in self.task.results else ""
            if match and leader and not self._is_aligned(name, leader):
                return Finding("incorrect", (f"They are the right numbers, but not in the order of your {leader}.",))
        except Unsupported as error:
            return Finding("undecided", (str(error),))
        if match and is_unworked(self.reads[name].shown):
            return Finding("partly", ("It has the right value, but its inverse is still to be worked out.",))
        if match:
            return Finding("correct", rounded_note(match.rounded))
        if name not in self.ours and name not in self.task.results:
            return Finding("undecided", ("It is not ours, but may be another valid choice.",))
        with _aside():
            if notes := wrong_form(self.task, self.given, name, self.rights[name][0], self.theirs[name]):
                return Finding("partly", tuple(notes))
        rough = self._too_rough(match)
        return Finding("incorrect", (*filter(None, [match.where]), *rough), bool(rough))

    def _too_rough(self, match: Match) -> list[Note]:
        margin = self.scheme.margin
        if match.rounded is None or match.rounded.digits < 2:
            return []
        need = f"{LEAST_DIGITS} are needed" if margin.tolerance is None else f"the tolerance is {margin.tolerance:g}"
        return [f"It agrees to {match.rounded.digits} digits, but {'it must be exact' if margin.exact else need}."]

    def _is_aligned(self, name: str, leader: str) -> bool:
        """Whether each item of a list stands where its partner does in the student's other list."""
        heads, items, margin = self.rights.get(leader, []), self.rights[name], self.scheme.margin
        if leader not in self.theirs or len(heads) != 1 or len(items) != 1 or not self._compared(leader, heads[0]):
            return True
        return all(
            any(
                compare(head, theirs, self.reads[leader].shown, margin)
                and compare(item, own, self.reads[name].shown, margin)
                for head, item in zip(heads[0], items[0], strict=True)
            )
            for theirs, own in zip(self.theirs[leader], self.theirs[name], strict=True)
        )

    def _judge_absent_key(self, name: str) -> Finding:
        """Judge a key that the student gave and our answer lacks: incorrect if refuted or asked for, else undecided."""
        claims = []
        if name in self.task.keys and (self.task.keys[name].main or not self.case.solvable):
            with _aside():
                claims = list(tested(self.task, self.given, self.ours, self.theirs, [name]))
        if outcome(claims) is False or name in (self.scheme.ask or ()) or self.scheme.elsewhere(name):
            return Finding("incorrect", tuple(consequences(claims)))
        if name in self.task.keys and not self.case.solvable:
            return Finding("incorrect")
        return Finding("undecided", ("This problem has no such result.",))

    # ---- why

    def _explained(self, name: str, found: dict[str, Finding]) -> Finding:
        finding, theirs = found[name], self.theirs[name]
        needs = self.task.keys[name].needs if name in self.ours else ()
        unsound = [x for x in needs if x in found and found[x].verdict != "correct"]
        if finding.verdict == "correct" and name in self.choices.typed:
            return self._chosen(name, finding, [x for x in unsound if x in self.choices.typed], found)
        if finding.verdict == "undecided" and (broken := [x for x in unsound if found[x].is_wrong]):
            return _resting_on(broken)
        if not finding.is_wrong or not self._is_usable(name):
            return finding
        notes = list(finding.notes)
        with _aside():
            if sources := self._follows_from(name, unsound, found):
                return Finding("partly", (self._follows(name, sources),))
        with _aside():
            if (
                name not in self.choices.typed
                and name in self.ours
                and finding.verdict == "incorrect"
                and not finding.rough
                and misfit_of(self.ours[name], theirs) is None
            ):
                claims = list(tested(self.task, self.given, self.ours, self.theirs, [name], bool(self.case.solvable)))
                notes += consequences(claims)
        with _aside(unchecked=not is_same_size(self.ours.get(name), theirs)):
            if name in self.task.keys and isinstance(theirs, Matrix):
                notes = list(placed_poles(self.task.keys[name], name, self.given, theirs)) or notes
        with _aside():
            for ours in self.rights[name][:1]:
                declared = (test for x in reversed(self.task.traits(name)) for test in x.slips)
                notes += slip(Wrong(self.given, ours, theirs, *self._tests(name, ours)), declared)
        return Finding(finding.verdict, tuple(notes))

    def _is_usable(self, name: str) -> bool:
        return all(is_same_sort(ours, self.theirs[name]) for ours in self.rights[name][:1])

    def _tests(self, name: str, ours: Any) -> tuple[Any, Any]:
        def is_like(value: Any) -> bool:
            return bool(self._compared(name, value) if rounded else value == self.theirs[name])

        def would_be_right(value: Any) -> bool:
            if name in self.choices.typed and self.choices.would_be_right(name, value):
                return True
            return bool(self._compared(name, ours, value) if rounded or isinstance(ours, list) else value == ours)

        rounded = has_decimal(self.reads[name].shown)
        return would_be_right, is_like

    def _chosen(self, name: str, finding: Finding, unsound: list[str], found: dict[str, Finding]) -> Finding:
        """A choice that passes its claims is only as good as the choices that it rests on."""
        value = self.theirs[name]
        variables = {x for x in leaves(value) - leaves(self.ours[name]) if x.kind is Kind.VARIABLE}
        if variables and not re.search(r"\([sztk]\)", self.scheme.problem.answer_symbol(name).text):
            return Finding(
                "undecided", (Sentence("It depends on {x}, and ours does not.", {"x": Name(min(variables).name)}),)
            )
        if not unsound:
            return finding
        if not any(found[x].is_wrong for x in unsound):
            return Finding("undecided", (Sentence("It stands or falls with your {names}.", {"names": unsound}),))
        if self._is_copied(value):
            return _resting_on(unsound)
        return Finding("partly", (self._follows(name, unsound),))

    def _follows(self, name: str, sources: list[str]) -> Sentence:
        keys = self.task.keys
        if name not in self.choices.typed and all(x in keys and name in keys[x].needs for x in sources):
            return Sentence("It fits your {names}, but is not the form that is asked for.", {"names": sources})
        return Sentence("It is not right, but it follows rightly from your own {names}.", {"names": sources})

    def _is_copied(self, value: Any) -> bool:
        """What the question already says follows from anything, and earns nothing."""
        return isinstance(value, Matrix) and value in (eye(value.height), *vars(self.given).values())

    def _follows_from(self, name: str, unsound: list[str], found: dict[str, Finding]) -> list[str]:
        wrong = {x for x in self.theirs if found[x].verdict != "correct" and x != name}
        usable = {x: value for x, value in self.theirs.items() if self._is_usable(x)}
        for value, sources in self.working.consequences(name, usable, wrong):
            if self._compared(name, value):
                return [x for x in self.theirs if x in sources]
        if unsound and set(unsound) <= self.theirs.keys() and not self._is_copied(self.theirs[name]):
            claims = list(tested(self.task, self.given, self.ours, self._implied() | self.theirs, [name]))
            return unsound if outcome(claims) and any(set(unsound) & set(x.keys) for x in claims) else []
        return []

    # ---- the score

    def _counted(self, findings: dict[str, Finding]) -> Judgement:
        asked, keys = self.scheme.asked(self.case), self.task.keys
        fractions, whole = sum_keys(self.task)
        if fractions in asked and whole in findings and whole not in asked:
            asked.append(whole)
        asked = [name for name in asked if name in findings or name not in self._implied()] or asked
        absent = [name for name in findings if name in keys and not self.rights[name]]
        if self.case.solvable and self.branch.solvable is False:
            return Judgement(findings | {SOLVABLE: Finding("incorrect", ("There is a solution.",))}, [SOLVABLE])
        if not self.case.solvable:
            offered = [name for name in absent if keys[name].main or self.branch.solvable is not False]
            if offered := [name for name in offered if findings[name].verdict != "correct"]:
                return Judgement(findings, offered)
            if self.branch.solvable is True:
                return Judgement(findings | {SOLVABLE: Finding("incorrect")}, [SOLVABLE])
            if self.branch.solvable is False or any(keys[name].main for name in absent):
                findings, asked = {SOLVABLE: Finding("correct")} | findings, [SOLVABLE, *asked]
            elif self.whole and (not asked or set(self.scheme.ask or ()) - set(asked)):
                findings, asked = findings | {SOLVABLE: Finding("missing")}, [SOLVABLE, *asked]
        if self.whole:
            spare = [
                x
                for x in absent
                if findings[x].is_wrong and (x in self.scheme.ask if self.scheme.ask else keys[x].main)
            ]
            return Judgement(
                findings | {name: Finding("missing") for name in asked if name not in findings}, asked + spare
            )
        main = [name for name in asked if name in findings]
        if main and any(findings[name].verdict != "correct" for name in main):
            return Judgement(findings, main)
        if not findings:
            return Judgement({SOLVABLE: Finding("correct" if self.branch.solvable else "missing")}, [SOLVABLE])
        return Judgement(
            findings, [x for x in findings if not main or x in self.ours or findings[x].verdict != "undecided"]
        )


def _resting_on(wrong: list[str]) -> Finding:
    return Finding("incorrect", (Sentence("It rests on your wrong {names}.", {"names": wrong}),))
