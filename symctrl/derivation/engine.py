"""Solve a problem in every case of its parameters, check each answer, and merge the cases that agree."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from symctrl.derivation.explore import Run, explore
from symctrl.derivation.problem import Problem
from symctrl.derivation.result import Case, Derivation
from symctrl.derivation.results import Given
from symctrl.derivation.sharing import common_start, own_steps, shared_steps
from symctrl.derivation.steps import Check, Step, current_record, recording
from symctrl.derivation.task import Answer, Inapplicable, NoSolution, Task
from symctrl.errors import InputError, InternalError, SymctrlError, Unsupported
from symctrl.exact.cases import (
    ALWAYS,
    Condition,
    Fact,
    Origin,
    Region,
    all_of,
    any_of,
    compare,
    describe,
    has_real_point,
    restrict,
)
from symctrl.exact.field import (
    Atom,
    Inquiry,
    Kind,
    Scalar,
    asking,
    current,
    is_zero,
    known_nonzero,
    sign,
    split_on_zero,
)
from symctrl.exact.walk import map_scalars, nonrational_scalars, same_multiset
from symctrl.notation.write.plain import plain
from symctrl.notation.write.template import Sentence, spoken
from symctrl.notation.write.value import Writing


@dataclass(frozen=True)
class Outcome:
    given: Given
    answer: Answer
    checks: tuple[Check, ...]
    defined: tuple[Fact, ...]  # what was assumed for the data to be defined
    declined: Inapplicable | None  # why the chosen method was not used


def solve(problem: Problem) -> Derivation:
    starts = restrict(Region(), problem.data.assume, Origin.ASSUMED)
    if not starts:
        raise InputError("no value of the parameters satisfies assume")
    runs = list(explore(lambda: _attempt(problem), starts))
    worked = [run for run in runs if run.result]
    if not worked or min(run.region.equations for run in worked) > min(run.region.equations for run in runs):
        raise next(run.refusal for run in runs if run.refusal)
    outcomes = [run.result for run in worked if run.result]
    if all(outcome.declined for outcome in outcomes):
        raise outcomes[0].declined or InternalError
    groups = _merged(problem.task, runs)
    before = runs[0].before_split if len(groups) > 1 and len(starts) == 1 else None
    shared = shared_steps(*before, [_steps(group[0]) for group in groups if group[0].result]) if before else ()
    assumed = [*starts[0].assumed, *outcomes[0].defined]

    def condition(group: Sequence[Run[Outcome]]) -> Condition:
        others = [run.region for run in runs if not any(run is member for member in group)]
        limits = assumed if len(starts) == 1 else []
        return describe([run.region for run in group], others, limits) if others else ALWAYS

    cases = tuple(_case(problem.task, group, condition, shared) for group in groups)
    defined = all_of(any_of(compare(x, fact.signs) for x in fact.values) for fact in outcomes[0].defined)
    return Derivation(problem, problem.data.assume, defined, shared, cases)


def _attempt(problem: Problem) -> Outcome:
    task, known = problem.task, len(current().region.facts)
    given = problem.given()
    defined = tuple(fact for fact in current().region.facts[known:] if fact.origin is Origin.ASSUMED)
    declined = None
    try:
        answer = task(**vars(given))
    except Inapplicable as error:
        if not problem.data.names:
            raise
        answer, declined = _by_default_method(task, given, error), error
    with recording():
        for denominator in dict.fromkeys(
            x.denominator for x in nonrational_scalars(answer) if x.bottom is not None and x.parameters
        ):
            split_on_zero(denominator)
        checks = tuple(task.verify(given, answer))
    for check in checks:
        if not check.holds:
            words = "".join(x if isinstance(x, str) else plain(x) for x in spoken(check.claim, Writing()))
            raise InternalError(f"the answer failed its own check and is withheld; please report this ({words[:200]})")
    if not checks and not isinstance(answer, NoSolution):
        raise InternalError("the answer could not be checked and is withheld; please report this")
    return Outcome(given, answer, checks, defined, declined)


def _by_default_method(task: Task[...], given: Given, reason: Inapplicable) -> Answer:
    steps, default = current_record().steps, task.parameters["method"].default
    abandoned, steps[:] = list(steps), []
    answer = task(**vars(given) | {"method": default})
    words = _as_words(reason)
    note = Sentence("Here {why}. This case takes the method {name}.", {"why": words, "name": default or "by default"})
    steps.insert(common_start(abandoned, steps), Step("Another method", (note,)))
    return answer


def _as_words(refusal: SymctrlError | None) -> str:
    """A message without the characters that a sentence's template would take for its own."""
    return str(refusal).replace("$", "").replace("{", "(").replace("}", ")")


def _steps(run: Run[Outcome]) -> list[Step]:
    return run.record.steps if run.record else []


def _merged(task: Task[...], runs: list[Run[Outcome]]) -> list[list[Run[Outcome]]]:
    """Each run joins the first one whose answer serves for it too."""
    groups: list[list[Run[Outcome]]] = []
    for run in sorted(runs, key=lambda run: (run.result is None, run.region.equations)):
        host = next((group for group in groups if _serves(task, group[0], run)), None)
        if host is None:
            groups.append([run])
        else:
            host.append(run)
    return groups


def _serves(task: Task[...], host: Run[Outcome], run: Run[Outcome]) -> bool:
    if host.result is None or run.result is None:
        return host.result is run.result and str(host.refusal) == str(run.refusal)
    general, own = host.result.answer, run.result.answer
    if isinstance(general, NoSolution) != isinstance(own, NoSolution) or general.keys() != own.keys():
        return False
    if any(task.is_unique(key, general) and not task.is_unique(key, own) for key in own):
        return False
    if [x.claim.text for x in host.result.checks] != [x.claim.text for x in run.result.checks]:
        return False  # the same answer for another reason
    if any(isinstance(value, int | str) and value != own[key] for key, value in general.items()):
        return False
    if any(isinstance(value, list) and len(value) != len(own[key]) for key, value in general.items()):
        return False
    if _same(task, general, own):
        return True
    pinned = {name for name, value in run.region.bindings if value.is_constant}
    if any(not atom.leaves <= pinned for atom in _radicals(general) - _radicals(own)):
        return False  # following a root into another region is slow, and it seldom comes out the same
    try:
        with recording(), asking(Inquiry(run.region, may_split=False)):
            if not all(_is_defined(x, run.region) for x in set(nonrational_scalars(general))):
                return False
            moved = type(general)(map_scalars(general, run.region.apply))
            different = [key for key in own if not same_value(moved[key], own[key], task.keys[key].unordered)]
            if any(task.is_unique(key, own) or task.is_unique(key, general) for key in different):
                return False
            checks = list(task.verify(run.result.given, moved)) if different else []
            return all(check.holds for check in checks) and {key for x in checks for key in x.keys} >= set(different)
    except (SymctrlError, ZeroDivisionError):
        return False


def _same(task: Task[...], first: Answer, second: Answer) -> bool:
    """Whether two answers are written alike, which needs no question about either's region."""
    if sorted(x.fingerprint for x in nonrational_scalars(first)) != sorted(
        x.fingerprint for x in nonrational_scalars(second)
    ):
        return False
    try:
        with asking(Inquiry(Region(), may_split=False)):
            return all(same_value(first[key], second[key], task.keys[key].unordered) for key in first)
    except Unsupported:
        return False


def _radicals(answer: Answer) -> set[Atom]:
    roots = (atom for x in nonrational_scalars(answer) for atom in x.atoms if atom.kind in (Kind.RADICAL, Kind.CALL))
    return {atom for atom in roots if atom.args[0].parameters}


def _is_defined(x: Scalar, region: Region) -> bool:
    """Whether no denominator vanishes in a region, and no root or logarithm meets a negative number there."""
    for atom in x.atoms:
        if atom.kind is Kind.BOUND and atom not in region.apply(x).atoms:
            return False
        if atom.leaves and not all(_is_defined(arg, region) for arg in atom.args):
            return False
        positive = atom.kind is Kind.RADICAL or (atom.kind is Kind.CALL and atom.name == "log")
        if positive and atom.args[0].parameters == atom.leaves and sign(region.apply(atom.args[0])) < 0:
            return False
    below = region.apply(x.denominator)
    # With more than three parameters the full question is slow.
    return known_nonzero(below) or (len(below.parameters) <= 3 and not is_zero(below))


def same_value(first: Any, second: Any, unordered: bool = False) -> bool:
    """In a list of lists it is the inner ones whose order means nothing."""
    if unordered and any(isinstance(item, list) for item in first):
        return len(first) == len(second) and all(map(same_multiset, first, second))
    return same_multiset(first, second) if unordered else bool(first == second)


def _case(
    task: Task[...],
    group: list[Run[Outcome]],
    condition: Callable[[Sequence[Run[Outcome]]], Condition],
    shared: Sequence[Step],
) -> Case:
    host, when, regions = group[0], condition(group), tuple(run.region for run in group)
    if host.result is None or host.record is None:
        text = "This case is not worked out: {why}. Fill in values of the parameters to solve it."
        return Case(when, regions, None, steps=(Step("", (Sentence(text, {"why": _as_words(host.refusal)}),)),))
    steps, warnings = own_steps(host.record.steps, shared), list(host.record.warnings)
    if len(group) > 1:
        text = (
            "The working above takes {first}. Worked afresh for the other values of this case, the answer is the same."
        )
        afresh = (
            Step("", (Sentence("If {when}:", {"when": condition([run])}), *_steps(run)), minor=True)
            for run in group[1:]
        )
        steps += (Step("Other values", (Sentence(text, {"first": condition([host])}), *afresh)),)
    if all(region.curve and not has_real_point(region, *region.curve) for region in regions):
        warnings.append(Sentence("No real values of the parameters were found in this case, so it may be empty."))
    answer, checks = host.result.answer, host.result.checks
    solvable = not isinstance(answer, NoSolution)
    return Case(when, regions, solvable, answer, steps, checks, tuple(warnings), _rounded(task, answer, checks))


def _rounded(task: Task[...], answer: Answer, checks: Sequence[Check]) -> frozenset[str]:
    """The keys that only a check which is not exact vouches for."""
    roughly, exactly = ({key for x in checks if x.exact == exact for key in x.keys} for exact in (False, True))
    return frozenset(
        key for key in roughly - exactly if not (task.keys[key].exact or isinstance(answer[key], int | str))
    )
