import pytest

from symctrl.errors import InputError
from tests.support import answer, at, rejects, same, solved

METHODS = ["kalman", "pbh", "gilbert", "gramian", "dual"]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("A", "B", "subspace", "modes", "indices"),
    [
        ("[-1 10; 0 1]", "[-2; 0]", "[1; 0]", "1", [1]),
        ("[2 1 0; 0 2 0; 0 0 2]", "[1; 1; 3]", "[1 3; 1 2; 3 6]", "2", [2]),
        ("[0 1 0; 0 0 1; 0 0 0]", "[1; 0; 0]", "[1; 0; 0]", "0, 0", [1]),
        ("[-2 -1 3; -4 -3 4; -3 -3 4]", "[1; 0; 1]", "[1; 0; 1]", "-1 + 2j, -1 - 2j", [1]),
        ("[1 0 0; 1 1 0; 0 0 1]", "[1 2 0; 0 0 0; 0 0 1]", "[1 0 0; 0 1 0; 0 0 1]", "", [2, 0, 1]),
        ("[-1 1; 0 -1]", "[0; 0]", "[0; 0]", "-1, -1", [0]),
    ],
)
def test_every_method_finds_the_same_and_so_does_the_dual(A, B, subspace, modes, indices, method):
    got = answer("controllability", A=A, B=B, method=method)
    assert same(got["subspace"], subspace) and same(got["uncontrollable_modes"], modes) and got["indices"] == indices
    dual = answer("observability", A=f"{A}'", C=f"{B}'", method=method)
    assert dual["subspace"] == got["subspace"].orthogonal()
    assert same(dual["unobservable_modes"], modes) and dual["indices"] == indices


def test_discrete_time_asks_less():
    got = answer("controllability", A="[2 1 0; 0 1/2 0; 0 1 0]", B="[1; 0; 0]", discrete=True)
    assert got["stabilizable"] and not got["controllable"] and same(got["to_origin"], "[1 0; 0 0; 0 1]")
    got = answer("controllability", A="[0 1; 0 0]", B="[1; 0]", discrete=True)
    assert got["controllable"] and not got["reachable"]


def test_a_vanishing_minor_changes_the_indices_and_not_the_rank():
    derivation = solved("controllability", A="[0 1; 0 0]", B="[0 a; 1 0]")
    assert [at(derivation, a=a)[1]["indices"] for a in (0, 1)] == [[2, 0], [1, 1]]


def test_any_right_basis_passes_and_no_wrong_one():
    pair = {"A": "[-1 0; 1 -2]", "B": "[1; 1]"}
    assert rejects("controllability", pair, subspace="[1; 0]")
    assert rejects("controllability", pair, uncontrollable_modes="-1")
    assert not rejects("controllability", pair | {"method": "pbh"}, pbh="[-2 1; -1 2]")
    assert rejects("controllability", pair | {"method": "pbh"}, pbh="[-2 2; -1 1]")
    assert not rejects("controllability", pair | {"method": "gilbert"}, P="[0 2; 1 2]", A="[-2 0; 0 -1]", B="[0; 1/2]")
    assert rejects("controllability", pair | {"method": "gilbert"}, P="[0 0; 1 0]", A="[-2 0; 0 -1]")


@pytest.mark.parametrize(("given", "words"), [({"B": "[0; 1]", "t_final": 1}, "gramian")])
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        solved("controllability", A="[1 1; 0 1]", **given)
