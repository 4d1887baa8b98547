"""The task canonical-form."""

import control
import numpy as np
import pytest

from symctrl.errors import InputError
from tests.support import answer, at, floats, rejects, same, solved
from tests.tasks.models.support import model_of_seed, response


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        ({"A": "[-1 0; 1 -2]", "B": "[1; 0]", "method": "ratio"}, {"P": "[2 1; 1 0]"}),
        ({"A": "[1 2 0; 0 -1 1; 1 0 2]", "B": "[1 2 0; 0 0 1; 1 2 0]"}, {"indices": [2, 0, 1]}),
        ({"A": "[0 1; -5 -2]", "form": "modal", "layout": "reversed"}, {"A": "[-1 -2; 2 -1]"}),
        ({"A": "[2 3; 0 2]", "form": "modal"}, {"A": "[2 1; 0 2]"}),
    ],
)
def test_known_answers(given, wanted):
    got = answer("canonical-form", **given)
    assert {key: same(got[key], value) for key, value in wanted.items()} == dict.fromkeys(wanted, True)


@pytest.mark.parametrize("seed", [0, 3, 6])
@pytest.mark.parametrize("form", ["controllable", "observable", "modal", "complex-modal"])
def test_canonical_forms_are_similar_to_the_model(seed, form):
    given = model_of_seed(seed)
    got = answer("canonical-form", **given, form=form, layout="reversed" if seed else "standard")
    assert np.allclose(given["A"] @ floats(got["P"]), floats(got["P"]) @ floats(got["A"]))
    assert np.allclose(response(got), response(given))


@pytest.mark.parametrize("method", ["last-row", "ratio", "recursive"])
def test_the_reachable_form_is_that_of_python_control(method):
    given = {"A": [[1, 2, 0], [0, -1, 1], [1, 0, 2]], "B": [[1], [0], [2]], "C": [[1, 1, 0]], "D": [[0]]}
    form, T = control.canonical_form(control.ss(*given.values()), "reachable")
    got = answer("canonical-form", **given, layout="reversed", method=method)
    assert np.allclose(floats(got["A"]), form.A) and np.allclose(floats(got["P"]) @ T, np.eye(3))


def test_special_values():
    assert at(solved("canonical-form", A="[-1 0; 1 -2]", B="[1; b]"), b=1)[0].solvable is False


def test_refusal():
    given = {"A": "eye(2)", "B": "eye(2)", "method": "ratio"}
    with pytest.raises(InputError, match="ratio"):
        solved("canonical-form", **given)


def test_verify_takes_any_right_answer_and_no_wrong_one():
    modal = {"A": "[1 1; 0 2]", "form": "modal"}
    assert not rejects("canonical-form", modal, P="[3 -2; 3 0]")
    assert rejects("canonical-form", modal, P="[0 0; 0 0]")
    assert rejects("canonical-form", modal, P="eye(2)", A="[1 1; 0 2]")
