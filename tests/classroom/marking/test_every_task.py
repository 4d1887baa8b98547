"""A task cannot arrive unmarkable: its own answer, printed and read back, is correct, and a spoilt one is not."""

import json
import re
from itertools import islice

import pytest

from symctrl import tasks
from symctrl.classroom.marking.marker import Script, mark
from symctrl.classroom.marking.scheme import scheme_of
from symctrl.classroom.sheets import Entry
from symctrl.derivation.engine import solve
from symctrl.derivation.problem import pose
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
