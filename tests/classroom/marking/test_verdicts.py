"""Any right form and any valid choice is right; nothing else is."""

from functools import cache

import pytest

import symctrl

PROBLEMS = {
    "swap": {"task": "expm", "A": "[0 1; 1 0]"},
    "spiral": {"task": "expm", "A": "[0 1; -5 -2]"},
    "shear": {"task": "expm", "A": "[a 1; 0 b]"},
    "wave": {"task": "inverse-laplace", "F": "(s - 1)/(s^2 + 1)"},
    "thirds": {"task": "inverse-laplace", "F": "1/((s + 1)(s + 4))"},
    "cubic": {"task": "inverse-laplace", "F": "1/(s^3 + 3s^2 + 2s + 1)"},
    "sequence": {"task": "inverse-z", "F": "z/(z - 1/2)^2"},
    "resolvent": {"task": "resolvent", "A": "[0 1; -2 -3]"},
    "charpoly": {"task": "charpoly", "A": "[0 1; -2 -3]"},
    "eigen": {"task": "eigen", "A": "[1 2; 2 -2]"},
    "surds": {"task": "eigen", "A": "[0 1; 2 0]"},
    "jordan": {"task": "jordan", "A": "[3 1; -1 1]"},
    "fractions": {"task": "partial-fractions", "F": "2/(s^2 - 1)"},
    "improper": {"task": "partial-fractions", "F": "(s^2 + 1)/(s^2 - 1)"},
    "gain": {"task": "place", "A": "[0 1; 0 0]", "B": "[0; 3]", "poles": "-1, -1"},
    "large": {"task": "place", "A": "[0 1; 0 0]", "B": "[0; 1]", "poles": "-100, -100"},
    "inputs": {"task": "place", "A": "[0 1; 0 0]", "B": "[1 0; 0 1]", "poles": "-1, -2"},
    "prefilter": {"task": "place", "A": "[0 1; 0 0]", "B": "[0; 1]", "C": "[1 0]", "poles": "-1, -2"},
    "stuck": {"task": "place", "A": "[1 0; 0 2]", "B": "[1; 0]", "poles": "-1, -2"},
    "beta": {"task": "place", "A": "[0 1; -3 -4]", "B": "[1; beta]", "poles": "-3, -4"},
    "observer": {"task": "observer", "A": "[0 1; -2 -3]", "C": "[1 0]", "poles": "-10, -20"},
    "plane": {"task": "controllability", "A": "[1 0 0; 0 2 0; 0 0 2]", "B": "[1; 1; 3]"},
    "minimal": {"task": "minimal", "A": "[-1 0; 0 -2]", "B": "[1; 0]", "C": "[2 1]"},
    "stability": {"task": "stability", "A": "[0 1; -1 0]"},
    "range": {"task": "stability", "A": "[0 1; -k -1]"},
    "model": {"task": "realize", "F": "(s + 3)/(s^2 + 3s + 2)"},
    "form": {"task": "realize", "F": "(s + 3)/(s^2 + 3s + 2)", "method": "controllable"},
    "double": {"task": "eigen", "A": "[2 1 0; 0 2 0; 0 0 3]"},
    "free": {"task": "response", "A": "[-1 0; 0 -2]", "C": "[1 1]", "x0": "[1; 1]"},
    "rank": {"task": "controllability", "A": "[0 1; -3 -4]", "B": "[1; beta]"},
    "fold": {"task": "singular-perturbation", "method": "nonlinear", "states": ["x1", "x2"], "n_slow": 1}
    | {"f": "[2 - x2]", "g": "[x1 - x2^2 + epsilon*x2]", "epsilon": "epsilon"},
    "modes": {"task": "modal-decomposition", "A": "[-1 0; 0 -2]", "B": "[1; 1]", "C": "[3 5]"},
}
GENERIC = {"when": "beta != -3", "K": "[9 3]/(beta + 3)"}


@cache
def solution(name):
    values = dict(PROBLEMS[name])
    return getattr(symctrl, values.pop("task").replace("-", "_"))(**values)


def check(name, answer, **options):
    return solution(name).check(answer, **options)


def said(name, answer, **options):
    return " ".join(check(name, answer, **options).feedback)


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("swap", "[cosh t, sinh t; sinh t, cosh t]"),
        ("swap", "1/2*[e^t + e^-t, e^t - e^-t; e^t - e^-t, e^t + e^-t] Heaviside(t)"),
        ("spiral", "e^-t [cos 2t + sin(2t)/2, sin(2t)/2; -2.5sin 2t, cos 2t - sin(2t)/2]"),
        ("wave", "sqrt(2) cos(t + pi/4)"),
        ("wave", "(1 + j)/2*e^(jt) + (1 - j)/2*e^(-jt)"),
        ("wave", "1.41 cos(t + 0.785)"),
        ("thirds", "0.333 e^-t - 0.333 e^-4t"),
        ("cubic", "0.234 e^(-2.32t) + e^(-0.338t) (0.829 sin(0.562t) - 0.234 cos(0.562t))"),
        ("sequence", "k 2^(1 - k)"),
        ("resolvent", "[2s + 6, 2; -4, 2s]/(2(s + 1)(s + 2))"),
        ("charpoly", "(lambda + 1)(lambda + 2)"),
        ("charpoly", "[1 3 2]"),
        ("charpoly", "s^2 + 3s + 2 = 0"),
        ("swap", "e^(At) = [cosh t, sinh t; sinh t, cosh t], t >= 0"),
        ("double", "3 and 2 (double)"),
        ("double", "λ1 = 2, λ2 = 3, λ3 = 2"),
        ("free", "e^-t + e^-2t"),
        ("plane", "not controllable"),
        ("rank", "beta != -1 and beta != -3"),
        ("fold", {"manifold": "[-sqrt(x1), sqrt(x1)]"}),
        ("model", {"A": "diag(-1, -2, -7)", "B": "[1; 1; 0]", "C": "[2 -1 1]"}),
        ("eigen", {"eigenvalues": "-3, 2", "V": "[-1 4; 2 2]", "diagonalizable": "yes"}),
        ("eigen", {"distinct": [-3, 2], "algebraic": [1, 1], "V": "[1 2; -2 1]"}),
        ("eigen", {"V": "[-0.4472 0.8944; 0.8944 0.4472]"}),
        ("surds", {"eigenvalues": "±1.414", "V": "[0.5774 -0.5774; 0.8165 0.8165]"}),
        ("jordan", {"J": "[2 1; 0 2]", "P": "[3 5; -3 -2]"}),
        ("fractions", "1/(s - 1) - 1/(s + 1)"),
        ("fractions", "2 (1/(2s - 2) - 1/(2s + 2))"),
        ("improper", "1/(s - 1) + 1 - 1/(s + 1)"),
        ("improper", {"polynomial": 1, "terms": ["-1/(s + 1)", "1/(s - 1)"]}),
        ("gain", "[0.333 0.667]"),
        ("gain", [1 / 3, 2 / 3]),
        ("inputs", "[2 1; 0 1]"),
        ("inputs", "[1.333 1.667; 0.3333 1.667]"),
        ("inputs", "[1.2345 0.5432; -0.3930 1.7655]"),
        ("prefilter", {"K": "[2 3]", "H": 2}),
        ("stuck", {"solvable": False}),
        ("stuck", "no solution"),
        ("stuck", {"fixed": "2"}),
        ("observer", "[27, 117]"),
        ("plane", {"subspace": "[1 5; 1 1; 3 3]"}),
        ("plane", {"subspace": "span{[1 0 0], [0 0.333 1]}"}),
        ("minimal", {"A": -1, "B": 4, "C": "1/2", "D": 0}),
        ("stability", {"verdict": "Marginally stable"}),
        ("stability", {"verdict": "marginl"}),
        ("modes", {"modes": "-2, -1", "residues": [5, 3]}),
        ("modes", {"modes": "-1, -2", "residues": "[3], [5]"}),
        ("beta", {"case": [GENERIC, {"when": "beta = -3", "solvable": False}]}),
        ("beta", {"case": [{"when": "(beta + 3)^2 <= 0", "solvable": False}, {"K": GENERIC["K"]}]}),
        ("beta", {"case": [GENERIC | {"K": "[9 3] (beta + 1)/(beta^2 + 4beta + 3)"}, {"solvable": "no"}]}),
        ("beta", {"case": [GENERIC | {"when": "beta < -3 or beta > -3"}, {"when": "otherwise", "K": "none"}]}),
        ("beta", {"K": GENERIC["K"], "case": [{"when": "beta = -3", "solvable": False}]}),
        ("range", {"case": [{"when": "k > 0", "stable": True}, {"when": "2k <= 0", "stable": False}]}),
    ],
)
def test_correct(name, answer):
    mark = check(name, answer)
    assert (mark.verdict, mark.score, bool(mark)) == ("correct", 1, True), mark
    assert all(line.startswith(("Your answer", "For ", "That is right")) for line in mark.feedback)
    assert "wrong" not in str(mark)


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("swap", "[cosh t, sinh t; sinh t, 2cosh t]", "Entry (2, 2) is wrong. Your matrix is [1 0; 0 2] at t = 0"),
        ("swap", "[cosh t, sinh t]", "should be 2x2"),
        ("swap", "[1/(s - 1), 0; 0, 1]", "must be a function of t"),
        ("swap", "[e^(t^2), t; t, 1]", "wrong value at t = 1/3"),
        ("thirds", "0.33 e^-t - 0.33 e^-4t", "agrees to 2 digits"),
        ("thirds", "e^-t/3 - e^-4t/3 + 0.00001 e^-2t", "wrong"),
        ("thirds", "333/1000*(e^-t - e^-4t)", "wrong"),
        ("resolvent", "[s + 3, 1; -2, s]/(s^2 + 3s + 2.1)", "Every entry"),
        ("charpoly", "1/(s + 1)", "not a polynomial"),
        ("eigen", {"eigenvalues": "2, 3"}, "The entry 3 does not belong"),
        ("eigen", {"eigenvalues": "2, -3, -3"}, "too many"),
        ("eigen", {"V": "[2 2; 1 1]"}, "basis of every eigenspace"),
        ("jordan", {"J": "[3 1; -1 1]", "P": "eye(2)"}, "wrong"),
        ("fractions", "1/(s - 1) + 1/(s + 1)", "do not add up"),
        ("gain", "[2 7/3]", "puts the poles at -1 and -6"),
        ("gain", "[0.334 0.667]", "puts the poles at about"),
        ("gain", "[1 2 3]", "should be 1x2"),
        ("gain", "none", "wrong"),
        ("gain", "[k1 k2]", "which the problem does not have"),
        ("gain", "[1/0 2]", "divides by zero"),
        ("gain", {"solvable": False}, "There is a solution"),
        ("large", "[10001 200.0]", "wrong"),
        ("inputs", "[1.2345 0.5432; 0.3934 1.7655]", "puts the poles"),
        ("inputs", "[2.5 0; 0 1]", "puts the poles"),
        ("stuck", "[2 1]", "puts the poles at 2 and -1"),
        ("plane", {"subspace": "[1; 1; 3]"}, "do not span all of it"),
        ("plane", {"subspace": "eye(3)"}, "does not lie in the subspace"),
        ("plane", {"subspace": "[1 0; 0 1]"}, "should have 3"),
        ("stability", {"verdict": "unstable"}, "wrong"),
        ("beta", "[3 0]", "wrong"),
        ("range", {"stable": True}, "does not hold for all of these values"),
    ],
)
def test_incorrect(name, answer, words):
    mark = check(name, answer)
    assert (mark.verdict, mark.score) == ("incorrect", 0), mark
    assert words in str(mark)


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("fractions", "2/(s^2 - 1)", "add up to F, but are not its partial fractions"),
        ("improper", "(s^2 + 1)/(s^2 - 1)", "add up to F"),
        ("fractions", "1/(s - 1) - 1/(s + 1) + 1", "polynomial is wrong"),
        ("charpoly", "2s^2 + 6s + 4", "not monic"),
        ("beta", GENERIC["K"], "fails for beta = -3. It divides by zero. There is no solution there"),
        ("beta", {"case": [GENERIC]}, "leave out beta = -3"),
        ("beta", {"case": [GENERIC | {"when": "beta > -3"}, {"solvable": False}]}, "There is a solution"),
        ("beta", {"case": [GENERIC | {"K": "[1 1]"}, {"solvable": False}]}, "there is no solution"),
        ("beta", {"case": [GENERIC, {"when": "beta = -3 or beta = 5", "solvable": False}]}, "There is a solution"),
        ("shear", "[e^(a t), (e^(a t) - e^(b t))/(a - b); 0, e^(b t)]", "fails for a = b"),
        ("prefilter", {"K": "[5 3]", "H": 5}, "follows rightly from your own K"),
        ("modes", {"modes": "-2, -1", "residues": [3, 5]}, "residues is wrong"),
        ("eigen", {"eigenvalues": "2, -3", "diagonalizable": False}, "diagonalizable is wrong"),
    ],
)
def test_partly(name, answer, words):
    mark = check(name, answer)
    assert mark.verdict == "partly" and 0 < mark.score < 1, mark
    assert words in str(mark)


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("gain", "[1 2", "column 1"),
        ("gain", "[1/2s 2]", "ambiguous"),
        ("gain", "[2^999999 2]", "limit"),
        ("gain", "1" * 200_000, "limit"),
        ("gain", {"k": "[1 2]"}, "did you mean K?"),
        ("swap", "[e^t, t^999; 0, 1]", "limit"),
        ("stability", {"verdict": "stable"}, "must be one of"),
        ("eigen", {"diagonalizable": "perhaps"}, "true or false"),
        ("beta", {"case": [GENERIC | {"when": "betta != -3"}]}, "did you mean beta?"),
        ("beta", {"case": [{"K": "[1 1]"}, {"K": "[2 2]"}]}, "needs a condition"),
    ],
    ids=range(10),
)
def test_unreadable(name, answer, words):
    mark = check(name, answer)
    assert (mark.verdict, mark.score) == ("unreadable", 0), mark
    assert words in str(mark)


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("swap", "[sqrt(1 + sinh(t)^2), sinh t; sinh t, cosh t]"),
        ("jordan", {"J": "[2 1; 0 2]", "P": "[0.31831 2.71828; -0.31831 -2.39998]"}),
    ],
)
def test_what_cannot_be_proved_is_undecided(name, answer):
    assert check(name, answer).verdict == "undecided"


def test_rounding_is_reported_and_follows_the_sheet():
    assert "to 4 digits" in said("gain", "[0.3333 0.6667]")
    settings = {"loose": {"tolerance": 0.02}, "tight": {"tolerance": 1e-4}, "exact": {"exact": True}}
    sheet = {"problem": [PROBLEMS["gain"] | {"id": id} | keys for id, keys in settings.items()]}
    typed = {"two": "[0.33 0.67]", "three": "[0.333 0.667]", "five": "[0.33333 0.66667]", "all": "[1 2]/3"}
    marks = symctrl.check(sheet, {who: dict.fromkeys(settings, K) for who, K in typed.items()}, jobs=1, timeout=None)
    assert {who: [bool(x) for x in own.values()] for who, own in marks.items()} == {
        "two": [True, False, False],
        "three": [True, False, False],
        "five": [True, True, False],
        "all": [True, True, True],
    }


def test_only_reveal_gives_the_answer_away():
    assert "117" not in said("observer", "[27; 1]")
    assert "117" in said("observer", "[27; 1]", reveal=True)
    assert "k > 0" not in said("range", {"stable": True})


def test_a_sheet_asks_for_its_keys_and_their_companions():
    sheet = {"problem": [PROBLEMS["jordan"] | {"ask": ["P"]}, PROBLEMS["charpoly"] | {"ask": ["minpoly"]}]}
    answers = {"s1": {"1": {"J": "[2 1; 0 2]"}, "2": {"charpoly": "s", "minpoly": "s^2 + 3s + 2"}}, "s2": {}}
    s1, s2 = symctrl.check(sheet, answers, jobs=1, timeout=None).values()
    assert (s1["1"].verdict, s1["1"].score, s1["2"].verdict) == ("partly", 0.5, "correct")
    assert "charpoly is wrong" in str(s1["2"])
    assert {mark.verdict for mark in s2.values()} == {"missing"}


@pytest.mark.parametrize(
    ("name", "answer", "remark"),
    [
        ("improper", "1/(s - 1) - 1/(s + 1)", "do not add up"),
        ("resolvent", "inv([s, -1; 2, s + 3])", "still to be worked out"),
        ("rank", "beta != -1", "beta = -3"),
        ("form", {"A": "diag(-1, -2)", "B": "[1; 1]", "C": "[2 -1]"}, "not the form"),
    ],
)
def test_an_answer_that_stops_short_is_partly_right(name, answer, remark):
    assert check(name, answer).verdict == "partly" and remark in said(name, answer)


def test_only_a_zero_feedthrough_may_be_left_out():
    sheet = {"problem": [{"task": "realize", "F": F} for F in ("1/(s + 2)", "(s + 3)/(s + 2)")]}
    model = {"A": -2, "B": 1, "C": 1}
    marks = symctrl.check(sheet, {"s1": {"1": model, "2": model}}, jobs=1, timeout=None)["s1"]
    assert [mark.verdict for mark in marks.values()] == ["correct", "partly"]


def test_a_problems_number_may_stand_for_its_id():
    sheet = {"problem": [{"id": "chi", **PROBLEMS["charpoly"], "ask": ["charpoly"]}]}
    assert symctrl.check(sheet, {"s1": {"1": "(s + 1)(s + 2)"}}, jobs=1, timeout=None)["s1"]["chi"]
