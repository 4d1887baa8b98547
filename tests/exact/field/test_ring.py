import pytest

from symctrl.errors import Unsupported
from symctrl.exact.field.ring import is_faithful, ring_on
from symctrl.exact.field.scalar import from_atom
from tests.exact.support import value


def atoms_of(*expressions):
    return frozenset(atom for x in expressions for atom in value(x).atoms)


@pytest.mark.parametrize(
    ("given", "generators"),
    [
        (["sqrt(6)", "sqrt(10)"], ["sqrt(2)", "sqrt(3)", "sqrt(5)"]),
        (["sqrt(6)", "sqrt(35)"], ["sqrt(6)", "sqrt(35)"]),
        (["exp(2*a/3)", "exp(-a/2)", "exp(b)"], ["exp(a/6)", "exp(b)"]),
        (["sin(2*a)", "sin(3*a)"], ["sin(a)", "cos(a)"]),
        (["sqrt(1 + sqrt(2))"], ["sqrt(1 + sqrt(2))", "sqrt(2)"]),
    ],
)
def test_related_atoms_share_generators(given, generators):
    assert set(map(from_atom, ring_on(atoms_of(*given)).atoms)) == set(map(value, generators))


@pytest.mark.parametrize(
    ("expressions", "faithful"),
    [
        (["sqrt(2)", "sqrt(3)", "I", "pi", "a", "s"], True),
        (["exp(a)", "exp(a*b)", "sin(a)", "cos(a)"], True),
        (["sqrt(a**2 + 1)", "sqrt(a**2 + 4)"], True),
        (["r0", "a"], True),
        (["r0", "r1"], False),
        (["r0", "sqrt(2)"], False),
        (["cbrt(2)"], False),
        (["log(2)"], False),
        (["exp(sqrt(2))"], False),
        (["sqrt(a**2 + 1)", "sqrt((a**2 + 1)*(a**2 + 4))"], False),
    ],
)
def test_a_ring_is_trusted_only_where_no_relation_can_hide(expressions, faithful):
    assert is_faithful(atoms_of(*expressions)) == faithful


@pytest.mark.parametrize("expression", ["sin(a) + sin(a/1000)", "exp(1) + exp(1/10**6)"])
def test_a_common_unit_that_is_too_small_is_refused(expression):
    with pytest.raises(Unsupported, match="common unit"):
        value(expression)
