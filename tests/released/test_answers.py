"""Released problems and sheets get the released answers, in any equal form and with any order of cases."""

import json
import zlib

import pytest
import sympy as sp

import symctrl
from tests.released import support
from tests.released.support import IN_PROCESS, each, holds, parsed


def same(released, today, point):
    """Whether two values of the JSON are equal, with the parameters of `point` filled in."""
    if type(released) is not type(today):
        return False
    if isinstance(released, dict):
        return all(key in today and same(x, today[key], point) for key, x in released.items())
    if isinstance(released, list):
        return len(released) == len(today) and all(same(x, y, point) for x, y in zip(released, today, strict=True))
    if released == today or not isinstance(released, str):
        return released == today
    old, new = parsed(released), parsed(today)
    for n in (0, 1, 2, 5):
        values = {x: sample(x.name, n, point) for x in old.free_symbols | new.free_symbols}
        a, b = (complex(x.subs(values).doit().evalf(20)) for x in (old, new))
        if not abs(a - b) <= 1e-12 * abs(a) + 1e-30:
            return False
    return True


def sample(name, n, point):
    """A value near n that is no pole by accident. Discrete time is whole."""
    offset = 0 if name == "k" else sp.Rational(zlib.crc32(name.encode()) % 996 + 1, 997)
    return sp.Rational(point[name]) if name in point else n + offset


def compare(released, cases):
    """Each released case against the one of today's that holds at its point."""
    for old in released["cases"]:
        point = old.get("point", {})
        (new,) = (case for case in cases if holds(case["when"], point))
        assert new["solvable"] is old["solvable"], f"at {point}"
        for key, value in old["answer"].items():
            assert key in new["answer"], f"the answer key {key} is gone"
            today = new["answer"][key]
            kept = type(today) is type(value) if key in old.get("free", ()) else same(value, today, point)
            assert kept, f"{key} was {value} and is {today}" + f" at {point}" * bool(point)


def compare_in_python(released, solution, folder):
    assert isinstance(solution, symctrl.Solution), solution
    cases = support.json_of(solution, folder)
    compare(released, cases)
    for old in released["cases"]:
        (new,) = (x for x, case in zip(solution.cases, cases, strict=True) if holds(case["when"], old.get("point", {})))
        types = support.python_types(new.answer)
        assert {key: types[key] for key in old["answer"]} == dict(zip(old["answer"], old["types"].split(), strict=True))
    mark = solution.check(support.as_answer(released["cases"]))
    assert mark.verdict == "correct", f"the released answer is no longer right:\n{mark}"


@pytest.mark.parametrize(
    ("released", "today", "equal"),
    [
        ([["1/(s*(s + 1))"]], [["1/s - 1/(s + 1)"]], True),
        ("9/(beta + 3)", "3", True),
        ("sqrt(2)", "1.41421356237309504880", True),
        ("exp(-t)", "exp(-t) + DiracDelta(t)", False),
        ("2**k", "2**k + KroneckerDelta(k, 0)", False),
        (["1", "2"], ["2", "1"], False),
        ("stable", "unstable", False),
        (True, 1, False),
    ],
)
def test_what_counts_as_the_same_value(released, today, equal):
    assert same(released, today, {"beta": "0"}) is equal


@each("problems.json")
def test_a_problem(release, name, released, tmp_path):
    solution = support.function_of(name.split()[0])(**released["given"])
    compare_in_python(released, solution, tmp_path)
    for key, value in released.get("intermediate", {}).items():
        # One choice of many is confirmed only if it is symctrl's own, which may change.
        mark = solution.check({key: value})
        assert mark.verdict in ("correct", "undecided"), f"the intermediate result {key} is no longer taken:\n{mark}"
    if "command" in released:
        status, out, err = support.run(f"{released['command']} --format json")
        assert status == 0, err
        compare(released, json.loads(out)["problems"][0]["cases"])


@each("sheets.json")
def test_a_sheet(release, name, released, tmp_path):
    solutions = symctrl.solve(release / "files" / name, **IN_PROCESS)
    assert list(solutions) == list(released)
    for id, solution in solutions.items():
        compare_in_python(released[id], solution, tmp_path)
