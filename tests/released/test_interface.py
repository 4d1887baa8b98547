"""Every released name, argument, flag and word is still there, and means what it meant. Additions pass."""

import pytest

import symctrl
from tests.released import support
from tests.released.support import IN_PROCESS, RELEASES, REQUIRED, each, read


def breaks(released, today, path):
    """A sentence on each thing that a program may have relied on, and that is no longer so."""
    if isinstance(released, dict) and isinstance(today, dict):
        for key in released:
            yield from breaks(released[key], today[key], f"{path} {key}") if key in today else [f"{path} {key} is gone"]
        yield from (f"{path} {key} is new and required" for key in today.keys() - released if today[key] == REQUIRED)
    elif path.endswith(" positional"):
        if today[: len(released)] != released:
            yield f"{path} was {released} and is {today}"
    elif isinstance(released, list) and released and isinstance(today, list):
        yield from (f"{path} lacks {item}" for item in released if item not in today)
    elif released not in (today, REQUIRED):
        yield f"{path} was {released!r} and is {today!r}"


@pytest.mark.parametrize(
    ("today", "broken"),
    [
        (lambda A, B=1, C=None, *, method="a", new=0: None, False),
        (lambda A=None, B=1, method="a": None, False),
        (lambda A, B=1: None, True),
        (lambda A, C=None, B=1, *, method="a": None, True),
        (lambda A, B=1, /, *, method="a": None, True),
        (lambda A, B, *, method="a": None, True),
        (lambda A, B=1, *, method="a", new: None, True),
        (lambda A, B=1, *, method="b": None, True),
    ],
)
def test_what_counts_as_a_break(today, broken):
    released = support.signature(lambda A, B=1, *, method="a": None)
    assert any(breaks(released, support.signature(today), "f")) is broken


@each("interface.json")
def test_a_name_of_the_package(release, name, released):
    assert name in symctrl.__all__ and name in dir(symctrl), f"symctrl.{name} is gone"
    assert not list(breaks(released, support.public(name), f"symctrl.{name}"))


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_the_commands_and_their_flags(release):
    released, found = read(release, "flags.json"), []
    shared = released.pop("every task")
    for name, own in released.items():
        today = support.command(name)
        found += breaks(own, today, f"symctrl {name}")
        if name not in ("solve", "check", "generate", "tasks"):
            found += breaks(shared, today, f"symctrl {name}")
    assert not found, "\n".join(found)


@pytest.fixture(scope="module")
def solution():
    """One on which every option shows: it has sub-steps, a plot, and roots that are given as decimals."""
    return symctrl.response("[0 1 0; 0 0 1; -1 -1 -2]", C="[1 0 0]", x0="[1; 0; 0]")


@each("options.json")
def test_an_option_of_latex_and_save(release, name, released, solution, tmp_path):
    plain = solution.latex()
    assert solution.latex(**{name: released["default"]}) == plain, f"the default of {name} has changed"
    for value in released["others"]:
        solution.save(tmp_path / "page.tex", **{name: value})
        page = solution.latex(**{name: value})
        assert page != plain, f"{name}={value!r} has no effect"
        assert (tmp_path / "page.tex").read_text(encoding="utf-8") == page


@each("recipes.json")
def test_a_task_that_has_fresh_exercises(release, name, released):
    requests = [{"size": size} for size in released["sizes"]] + [{"features": x} for x in released["features"]]
    for request in requests:
        (problem,) = symctrl.generate(name, **request, **IN_PROCESS)["problem"]
        assert problem["task"] == name
