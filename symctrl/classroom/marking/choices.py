"""A key that has many right values, judged by the task's claims."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import islice, product
from typing import Any

from symctrl.classroom.marking.claims import Tested, consequences, outcome, tested
from symctrl.classroom.marking.comparing import SAME, Match, compare, in_their_order, misfit_of
from symctrl.classroom.marking.marks import Finding, Note
from symctrl.classroom.marking.rounding import Agreement, Margin
from symctrl.classroom.marking.scheme import Scheme, takes_any_form
from symctrl.classroom.marking.unrounding import Placement, guesses, looks_rounded
from symctrl.derivation.result import Case
from symctrl.derivation.results import Given
from symctrl.derivation.task import Answer
from symctrl.errors import Unsupported
from symctrl.notation.read.parse import has_decimal
from symctrl.notation.tree import Node
from symctrl.notation.write.template import Sentence

MOST_GUESSES = 30


def rounded_note(rounded: Agreement | None, whose: str = "the exact value") -> tuple[Note, ...]:
    if rounded is None:
        return ()
    return (Sentence("It agrees with {whose} to {n} {n|digit|digits}.", {"n": rounded.digits, "whose": whose}),)


class Choices:
    """The free keys of one answer in the current case.

    The claims see our own value for each unique key, so that a mistake there is not held against a choice. A list
    is put in the student's order, with which a choice may be aligned.
    """

    def __init__(
        self,
        scheme: Scheme,
        case: Case,
        given: Given,
        ours: Answer,
        theirs: Mapping[str, Any],
        trees: Mapping[str, Node],
        margins: Mapping[str, Margin],
    ) -> None:
        self.scheme, self.case, self.given, self.ours = scheme, case, given, ours
        self.trees, self.margins = trees, margins
        self.fixed = {name: value for name, value in ours.items() if not scheme.is_free(name, case.answer)}
        if takes_any_form(scheme.problem):
            self.fixed = {name: value for name, value in self.fixed.items() if not scheme.task.keys[name].of_form}
        self.typed = {name: value for name, value in theirs.items() if scheme.is_free(name, case.answer)}
        for name in self.fixed.keys() & theirs.keys():
            if scheme.task.keys[name].unordered:
                self.fixed[name] = in_their_order(ours[name], theirs[name], trees[name], margins[name])
        #: As typed, until a rounded value is found to stand for an exact one.
        self.exact = dict(self.typed)
        self.settled: set[str] = set()

    def _group(self, name: str) -> list[str]:
        return [name, *self.scheme.companions(name, self.case.answer)]

    def _tested(self, values: Mapping[str, Any], about: list[str]) -> list[Tested]:
        both = {**self.fixed, **values}
        return list(tested(self.scheme.task, self.given, self.ours, both, about, bool(self.case.solvable)))

    def _near(self, name: str, value: Any) -> Match:
        unordered = self.scheme.task.keys[name].unordered
        try:
            return compare(value, self.typed[name], self.trees[name], self.margins[name], unordered)
        except Unsupported:
            return Match(False)

    def would_be_right(self, name: str, value: Any) -> bool:
        others = {x: self.exact.get(x, self.ours[x]) for x in self._group(name)}
        return bool(outcome(self._tested(others | {name: value}, [name])))

    def findings(self) -> dict[str, Finding]:
        """Each key by itself, with those that it needs; and then those that are right, together."""
        found = {name: self._judged(name) for name in sorted(self.typed, key=lambda name: len(self._group(name)))}
        right = {name: self.exact[name] for name in self.typed if found[name].verdict == "correct"}
        if len(right) < 2 or all(right[name] is self.ours[name] for name in right):
            return found
        for claim in self._tested(right, list(right)):
            names = [name for name in self.scheme.task.keys if name in claim.keys and name in right]
            if len(names) > 1 and claim.holds is False:
                rounded = any(self.exact[name] is not self.typed[name] and self._is_rounded(name) for name in names)
                found[names[-1]] = _ROUNDED if rounded else Finding("incorrect", tuple(consequences([claim])))
        return found

    def _judged(self, name: str) -> Finding:
        group, ours = self._group(name), self.ours[name]
        given = [x for x in group if x in self.typed]
        matches = {x: self._near(x, self.ours[x]) for x in given}
        reordered = any(
            self.fixed.get(x, self.ours.get(x)) != self.ours.get(x) for x in self.scheme.task.keys[name].needs
        )
        if (
            not reordered
            and all(matches.values())
            and all(self.exact[x] is self.ours[x] for x in self.settled & set(given))
        ):
            self._settle({x: self.ours[x] for x in given})
            return Finding("correct", rounded_note(matches[name].rounded))
        values = {x: self.exact.get(x, self.ours[x]) for x in group}
        claims = self._tested(values, [name])
        if holds := outcome(claims):
            self._settle({name: values[name]})
            return Finding("correct", rounded_note(self._near(name, values[name]).rounded, "an exact choice"))
        for trial in self._unrounded(values):
            if outcome(self._tested(trial, group)) and outcome(self._tested(trial, [name])):
                self._settle({x: trial[x] for x in given})
                return Finding("correct", rounded_note(self._near(name, trial[name]).rounded, "an exact choice"))
        if lacking := [x for x in group if x not in self.typed]:
            return Finding("missing", (Sentence("It can only be marked together with {names}.", {"names": lacking}),))
        misfit = misfit_of(ours, self.typed[name])
        if misfit is not None and ((holds is None and claims) or not consequences(claims)):
            return Finding("incorrect", (misfit,))
        if holds is None:
            return Finding("undecided", ("It is not ours, and symctrl cannot test whether it serves as well.",))
        if misfit is None and any(self._may_be_rounding(x) for x in given if x not in self.settled):
            return _ROUNDED
        if misfit is None and any(self.exact[x] is not self.typed[x] and self._is_rounded(x) for x in given):
            return _ROUNDED
        return Finding("incorrect", tuple(consequences(claims)))

    def _settle(self, values: Mapping[str, Any]) -> None:
        self.exact |= values
        self.settled |= values.keys()

    def _is_rounded(self, name: str) -> bool:
        return (self._near(name, self.exact[name]) or SAME).rounded is not None

    def _placement(self, name: str) -> Placement | None:
        loop, ours, theirs = self.scheme.task.keys[name].loop, self.ours[name], self.typed[name]
        if loop is None or misfit_of(ours, theirs) is not None or not all(M.is_constant for M in (ours, theirs)):
            return None
        closed = partial(loop, self.given)
        return Placement(closed, ours, theirs, self.trees[name]) if closed(theirs).is_constant else None

    def _may_be_rounding(self, name: str) -> bool:
        margin = self.margins[name]
        if (margin.exact and not margin.numeric) or not looks_rounded(self.trees[name], margin):
            return False
        placement = self._placement(name)
        return placement is None or not placement.is_out_of_reach(margin)

    def _unrounded(self, values: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
        """The values with some rounded ones replaced by exact ones within the margin."""
        options = {name: [value] for name, value in values.items()}
        for name in values.keys() & self.typed.keys() - self.settled:
            if has_decimal(tree := self.trees[name]):
                near = [
                    self.ours[name],
                    *guesses(self.typed[name], tree, self.ours[name], self.ours, self.margins[name]),
                ]
                if (placement := self._placement(name)) and not placement.is_out_of_reach(self.margins[name]):
                    near += placement.guesses()
                for value in near:
                    if value not in options[name] and self._near(name, value):
                        options[name].append(value)
        for choice in islice(product(*options.values()), 1, MOST_GUESSES):
            yield dict(zip(options, choice, strict=True))


_ROUNDED = Finding(
    "undecided", ("Its decimals do not serve exactly, and no exact value that they round was found. Give it exactly.",)
)
