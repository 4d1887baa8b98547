from symctrl.exact.field import ONE, Poly, z
from symctrl.exact.linear import Matrix, Subspace, column, eye
from symctrl.exact.signals import Signal
from symctrl.exact.walk import map_scalars, nonrational_scalars, same_multiset, scalars
from tests.exact.support import a, filling


def answer(x):
    return {
        "K": Matrix([[x, 2]]),
        "lists": [[x + 1], Poly([x + 2, 1], z)],
        "V": Subspace(column([1, x + 3])),
        "y": Signal.exponential(x + 4),
        "rank": 2,
        "verdict": "stable",
    }


def test_a_walk_reaches_every_kind_of_value():
    assert list(nonrational_scalars(answer(a))) == [a + j for j in range(5)]
    assert list(scalars([eye(2), "text", 3])) == [1, 0, 0, 1]


def test_mapping_keeps_the_shape_of_an_answer():
    filled = map_scalars(answer(a), filling(a=1))
    assert filled == answer(ONE)
    assert filled["lists"][1].var == z


def test_multisets_count_repeats_and_not_order():
    assert same_multiset([a, ONE, a], [ONE, a, a])
    assert not same_multiset([a, ONE, a], [ONE, ONE, a])
    assert not same_multiset([a], [a, a])
