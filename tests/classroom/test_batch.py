from symctrl.classroom.batch import solve_sheet
from symctrl.classroom.runner import Runner
from symctrl.classroom.sheets import sheet_of
from symctrl.notation.write.plain import text
from symctrl.render.json_output import value_of

# Controllable unless beta is -1, where K = [3, 0] serves, or -3, where there is no gain.
PLACE = {"id": "gain", "task": "place", "A": "[0 1; -3 -4]", "B": "[1; beta]", "poles": [-3, -4]}


def summary(entry, derivation):
    data = derivation.problem.data
    cases = {text(case.when): value_of(case.answer) for case in derivation.cases}
    return {"assumed": text(derivation.assumed), "at": set(data.at), "warnings": data.warnings, "cases": cases}


def solved(*problems):
    with Runner(jobs=1) as runner:
        return solve_sheet(sheet_of({"problem": list(problems)}), summary, runner)


def resolvent(A, **more):
    return {"task": "resolvent", "A": A, **more}


def test_a_later_problem_is_solved_in_each_solvable_case():
    _, later = solved(PLACE, {"task": "observer", "A": "[0 1; 0 0]", "C": "@gain.K", "poles": [-1, -1]})
    assert later["assumed"] == "Ne(beta, -3)"
    # With C = [c1, c2], the gain is [2/c1 - c2/c1^2; 1/c1].
    assert later["cases"]["Eq(beta, -1)"]["L"] == [["2/3"], ["1/3"]]
    assert later["cases"]["Ne(beta, -1)"]["L"] == [["5*(beta + 3)/27"], ["(beta + 3)/9"]]


def test_assumptions_are_inherited_without_a_warning():
    _, later = solved(PLACE | {"assume": "beta > 0"}, resolvent("@gain.A"))
    assert (later["assumed"], later["warnings"]) == ("beta > 0", ())
    assert later["cases"]["True"]["charpoly"] == "s**2 + 4*s + 3"


def test_values_are_inherited_along_a_chain_and_stated_only_where_used():
    _, unused, used, clash = solved(
        PLACE | {"at": {"beta": 2}},
        resolvent("@gain.A", id="b"),
        {"task": "place", "A": "@b.A", "B": "[beta; 0]", "poles": [-3, -4]},
        resolvent("@gain.A", at={"β": 3}),
    )
    assert (unused["at"], unused["warnings"], unused["assumed"]) == (set(), (), "True")
    assert (used["at"], list(used["cases"])) == ({"beta"}, ["True"])
    assert used["cases"]["True"]["K"] == [["3/2", "1/2"]]
    assert "solved at beta = 2" in str(clash)


def test_a_reference_may_stand_inside_a_list():
    _, later = solved(resolvent("[-2]"), {"task": "inverse-laplace", "F": [["@1.charpoly", "1/s"]]})
    assert later["cases"]["True"]["f"] == [["2*DiracDelta(t) + DiracDelta(t, 1)", "1"]]


def test_failures_are_named_and_cost_no_other_problem():
    results = solved(
        resolvent("[1 2]", id="bad"),
        resolvent("@bad.A"),
        PLACE | {"at": {"beta": -3}},
        resolvent("@gain.K"),
        resolvent("@gain.AA"),
        {"task": "resolvant", "A": "[1]"},
        resolvent("[1]", point=3),
        resolvent("[1]", ask=["resolvant"]),
        resolvent("@gain.A"),
    )
    expected = ["square", "builds on problem bad", "cases", "has no solution", "did you mean A?"]
    expected += ["did you mean resolvent?", "did you mean points?", "ask: ", "s**2 + 4*s + 3"]
    for result, words in zip(results, expected, strict=True):
        assert words in str(result)
