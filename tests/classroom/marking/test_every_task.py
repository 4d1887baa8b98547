"""A task cannot arrive unmarkable: its own answer, printed and read back, is correct, and a spoilt one is not."""

import json
import re
from dataclasses import replace
from itertools import islice, product

import pytest

import symctrl
from symctrl import tasks
from symctrl.classroom.marking.attempts import markable
from symctrl.classroom.marking.marker import Script, mark
from symctrl.classroom.marking.scheme import scheme_of
from symctrl.classroom.sheets import Entry
from symctrl.derivation.engine import solve
from symctrl.derivation.problem import pose
from symctrl.derivation.task import Verifier
from symctrl.exact.linear import eye
from symctrl.notation.write.plain import text
from symctrl.render.document import Options
from symctrl.render.json_output import value_of


def spoilt(value):
    """The value with one entry changed, in each way in turn."""
    if isinstance(value, bool):
        yield not value
    elif isinstance(value, int):
        yield value + 1
    elif isinstance(value, dict):
        yield from ({**value, key: wrong} for key in value for wrong in spoilt(value[key]))
    elif isinstance(value, list):
        yield from ([*value[:i], wrong, *value[i + 1 :]] for i, entry in enumerate(value) for wrong in spoilt(entry))
        yield value[1:] if value else ["7"]
    elif re.search(r"[<>]|Eq\(|Ne\(|True|False", str(value)):
        yield f"Not({value})"
    else:
        yield f"{value} + 7/11"
        yield "0"


@pytest.mark.parametrize("name", tasks.index())
def test_our_own_answer_is_correct_and_a_spoilt_one_is_not(name):
    task = tasks.load(name)
    derivation = solve(pose(task, task.example))
    scheme, names = scheme_of(Entry("1"), derivation), derivation.problem.data.names
    cases = [
        {"when": text(case.when, names), "solvable": case.solvable}
        | json.loads(json.dumps({key: value_of(case.answer[key], names) for key in scheme.asked(case)}))
        for case in derivation.cases
    ]

    def marked(**changed):
        return mark(
            Script(scheme, {"case": [cases[at] | changed if i == at else x for i, x in enumerate(cases)]}, Options())
        )

    at = next(i for i, case in enumerate(derivation.cases) if case.solvable)
    assert (own := marked()).verdict == "correct", own.feedback
    answer = derivation.cases[at].answer
    for key in scheme.asked(derivation.cases[at]):
        free = scheme.is_free(key, answer) or "Subspace" in repr(answer[key])
        trials = islice(spoilt(cases[at][key]), 40 if free else 1)
        assert any(marked(**{key: wrong}).verdict not in ("correct", "undecided") for wrong in trials), key


@pytest.mark.parametrize("name", tasks.index())
def test_a_value_of_any_sort_gets_a_verdict_without_a_hidden_fault(name):
    """The tests run under SYMCTRL_DEBUG, where a claim, rule or slip that breaks raises."""
    task = tasks.load(name)
    derivation = solve(pose(task, task.example))
    scheme, case = scheme_of(Entry("1"), derivation), derivation.cases[0]
    own = {key: value_of(case.answer[key], derivation.problem.data.names) for key in scheme.asked(case)}
    for key, stray in product(own, ["none", True, "[1 2 3 4 5 6 7; 1 0 0 0 0 0 1]", "7/11"]):
        marked = mark(Script(scheme, {"when": text(case.when), **own, key: stray}, Options()))
        assert marked.verdict != "correct" or own[key] in (True, []), (key, stray)


FAULTS = {
    "AttributeError": lambda given: given.no_such_key,
    "KeyError": lambda given: vars(given)["no_such_key"],
    "ValueError": lambda given: eye(2) * eye(3),
}


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("where", ["claim", "rule", "slip"])
def test_a_fault_in_a_declaration_raises_under_test_and_costs_a_student_nothing(where, fault, monkeypatch):
    broken = FAULTS[fault]
    task = tasks.load("place")
    solution = symctrl.place("[0 1; 0 0]", "[0; 1]", poles="-1, -2")
    if where == "claim":
        monkeypatch.setattr(task, "verifiers", [Verifier(lambda given, K: broken(given), ("K",), (), True)])
    elif where == "rule":
        monkeypatch.setattr(task, "follows", {"K": (lambda given, q: broken(given),)})
    else:
        monkeypatch.setitem(task.keys, "K", replace(task.keys["K"], slips=(broken,)))
    with pytest.raises(symctrl.InternalError, match=fault):
        solution.check(K="[5 1]", q="[2 2]")
    monkeypatch.delenv("SYMCTRL_DEBUG")
    assert solution.check(K="[5 1]", q="[2 2]").verdict == "incorrect"


def test_latent_roots_go_by_one_name_that_an_answer_file_can_hold():
    derivation = solve(pose(tasks.load("solvents"), {"den": "[s^2 + 3s + 2]"}))
    names = [name for name in markable(scheme_of(Entry("1"), derivation)) if "latent" in name]
    assert names == ["latent_roots"]


def test_a_prefilter_is_not_tested_where_the_problem_has_no_output():
    marked = symctrl.place("[1 0; 0 2]", "[1; 0]", poles="-1, -3").check(K="[1 2]", H=1)
    assert marked.verdict == "incorrect"
    assert "static gain" not in str(marked)
