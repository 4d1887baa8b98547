"""Exercises of a task. Their features are read from solutions of the written data, and not from how they were built."""

import re
from collections import Counter
from dataclasses import replace

import pytest

import symctrl
from symctrl.classroom.generation.recipes import offered, recipes
from symctrl.derivation.dice import Dice, hashed, shuffled
from symctrl.derivation.engine import solve
from symctrl.derivation.problem import pose
from symctrl.exact.cases.conditions import ALWAYS, NEVER
from symctrl.exact.field import im, is_real, sign
from symctrl.exact.field import re as real_part
from symctrl.exact.linear import Matrix
from symctrl.notation.write.plain import text
from symctrl.render.json_output import value_of
from symctrl.tasks import load

RECIPES = recipes()


def problems(task, **options):
    return symctrl.generate(task, jobs=1, timeout=None, **options)["problem"]


def solved(task, **values):
    return solve(pose(load(task), {key: value for key, value in values.items() if key != "id"}))


def answer(task, **values):
    return solved(task, **values).cases[0].answer


def roots_of(problem, derivation):
    found = derivation.cases[0].answer
    if problem["task"] == "output-observer":
        return answer("eigen", A=found["A"])["eigenvalues"]
    if "A" in problem:
        return answer("eigen", A=problem["A"])["eigenvalues"]
    return answer("partial-fractions", F=problem.get("F") or found["F"])["poles"]


def features_of(problem):
    derivation = solved(**problem)
    found, discrete = derivation.cases[0].answer, derivation.problem.data.discrete
    holds = {"discrete": discrete or "z" in problem.get("F", "")}
    if problem["task"] == "routh":
        holds["parameter"] = found.get("stable_when", ALWAYS) not in (ALWAYS, NEVER)
        holds["unstable"] = found.get("n_unstable", 0) > 0
        return {feature for feature in holds if holds[feature]}
    if "beta" in str(problem) and not RECIPES[problem["task"]].splits:
        B = {"B": problem["B"]} if "B" in problem else {}
        derivation = solved("controllability" if B else "eigen", A=problem["A"], **B)
    holds["parameter"] = len(derivation.cases) > 1 and any("Eq(beta" in text(x.when) for x in derivation.cases)
    roots = [x for x in roots_of(problem, derivation) if x.is_constant]
    growth = [real_part(x) ** 2 + im(x) ** 2 - 1 if holds["discrete"] else real_part(x) for x in roots]
    holds["repeated"] = max(Counter(roots).values()) > 1
    holds["distinct"] = not holds["repeated"]
    holds["complex"] = not all(map(is_real, roots))
    holds["unstable"] = any(sign(x) > 0 for x in growth)
    if "A" in problem:
        A = problem["A"]
        holds["defective"] = not answer("eigen", A=A)["diagonalizable"]
        holds["uncontrollable"] = "B" in problem and not answer("controllability", A=A, B=problem["B"])["reachable"]
        holds["unobservable"] = "C" in problem and not answer("observability", A=A, C=problem["C"])["observable"]
    return {feature for feature in holds if holds[feature]}


@pytest.mark.parametrize("task", RECIPES)
def test_each_feature_is_really_present(task):
    for feature in offered(RECIPES[task]):
        (problem,) = problems(task, features=feature, seed=1)
        assert feature in features_of(problem), (feature, problem)


@pytest.mark.parametrize(
    "task, features",
    [
        ("expm", "complex defective unstable"),
        ("place", "complex uncontrollable unstable discrete"),
        ("observer", "repeated unobservable parameter"),
        ("minimal", "uncontrollable unobservable complex distinct"),
        ("inverse-z", "repeated complex unstable"),
        ("routh", "discrete parameter"),
    ],
)
def test_features_combine(task, features):
    (problem,) = problems(task, features=features.split())
    assert features_of(problem) >= set(features.split())


@pytest.mark.parametrize("task", ["controllability", "observability", "stability", "lyapunov", "routh"])
def test_the_verdict_is_good_unless_another_is_asked_for(task):
    for problem in problems(task, count=3):
        found = answer(**problem)
        assert found.get("controllable") or found.get("observable") or found["stable"]


def test_a_repeated_eigenvalue_keeps_its_eigenvectors_and_jordan_has_a_block():
    assert "defective" not in features_of(*problems("eigen", size=3, features="repeated"))
    assert "defective" in features_of(*problems("jordan"))


@pytest.mark.parametrize("task", ["expm", "resolvent", "inverse-laplace", "place", "observer", "controllability"])
def test_variants_are_distinct_and_friendly_and_give_nothing_away(task):
    found = problems(task, size=3, count=12)
    assert len({str(problem | {"id": ""}) for problem in found}) == 12
    for problem in found:
        derivation = solved(**problem)
        assert not re.search(r"\d{4}", str(value_of(dict(derivation.cases[0].answer))))
        if "A" in problem:
            A = derivation.problem.given().A
            off_diagonal = Matrix.build(3, 3, lambda i, j, A=A: 0 if i == j else A[i, j])
            assert all(off_diagonal[i, :] and off_diagonal[:, i] for i in range(3))


@pytest.mark.parametrize(
    "task, options, reason",
    [
        ("expm", {"size": 3, "features": ["complex", "repeated"]}, "size 4 or more, to hold a complex pair beside"),
        ("expm", {"features": ["distinct", "defective"]}, "cannot be both distinct and defective"),
        ("expm", {"features": "uncontrollable"}, "expm has no feature uncontrollable; it has distinct"),
        ("expm", {"features": "complx"}, "did you mean complex"),
        ("expm", {"size": 40}, "only up to size 6"),
        ("expm", {"size": 0}, "size 2 or more"),
        ("expm", {"count": 0}, "count must be"),
        ("place", {"size": 2, "features": "complex,uncontrollable"}, "a hidden real mode"),
        ("stability", {"features": "unstable parameter"}, "beta decides the verdict"),
        ("compensator", {"features": "complex repeated"}, "friendly only up to size 3"),
        ("from-ode", {}, "only from a template"),
        ("exmp", {}, "did you mean expm"),
        ("laplace", {"size": 1, "count": 29}, "only 28 distinct variants"),
    ],
)
def test_an_impossible_request_is_refused_with_the_reason(task, options, reason):
    with pytest.raises(symctrl.InputError, match=reason):
        problems(task, **options)


def test_draws_never_change():
    assert hashed(10**6, 1, "é") == 48389
    assert Dice(1).sample(range(6)) == [4, 2, 0, 1, 5, 3]
    assert problems("expm", size=3, seed=1)[0]["A"] == "[-5 -1 -1; -2 -5 -2; 2 1 -2]"


@pytest.mark.parametrize("size", [1, 2, 5, 16, 100])
def test_a_shuffle_holds_every_number_once(size):
    assert sorted(shuffled(position, size, "key") for position in range(size)) == list(range(size))


def test_workers_and_count_change_nothing_but_the_seed_does():
    few = problems("place", count=3, seed=5)
    assert symctrl.generate("place", count=6, seed=5, jobs=2)["problem"][:3] == few
    assert problems("place", count=3, seed=6) != few


def test_a_recipe_that_always_breaks_is_named_as_the_cause(monkeypatch):
    task = load("expm")
    monkeypatch.setattr(task, "recipe", replace(task.recipe, build=lambda dice, request: {"NN": 1}))
    with pytest.raises(symctrl.InputError, match=r"NN.*every other that was tried fails too"):
        symctrl.generate("expm", jobs=1, timeout=None)
