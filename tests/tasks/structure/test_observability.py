from tests.support import answer, at, rejects, same, solved


def test_discrete_time_asks_less():
    got = answer("observability", A="[1 0; 1 0]", C="[1 0]", x0="[2; 3]", discrete=True)
    assert got["constructible"] and not got["observable"] and same(got["shortest"], "[2; 0]")


def test_special_values_hide_different_modes():
    derivation = solved("observability", A="[-1 0; 1 -2]", C="[1 alpha]")
    for alpha, modes in ((0, "-2"), (-1, "-1"), (1, "")):
        assert same(at(derivation, alpha=alpha)[1]["unobservable_modes"], modes)


def test_wrong_answers_are_rejected():
    pair = {"A": "[-1 0; 1 -2]", "B": "[1; 1]"}
    assert rejects("observability", {"A": pair["A"], "C": "[1 0]"}, subspace="[1; 1]")
