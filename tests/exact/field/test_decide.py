import pytest

from symctrl.exact.cases import Region
from symctrl.exact.field import ZERO, all_zero, is_zero, known_nonzero, known_signs, s, sign, without_split
from symctrl.exact.field.decide import Inquiry, Undecided, asking, current, split_on_zero
from tests.exact.support import a, b, cases, result_at, value


@pytest.mark.parametrize("question", [is_zero, sign, split_on_zero])
def test_outside_an_inquiry_an_open_question_is_refused(question):
    with pytest.raises(Undecided):
        question(a - 1)


def test_a_question_that_is_not_open_needs_no_inquiry():
    assert [is_zero(x) for x in (ZERO, s, a**2 + 1, a * s + 1)] == [True, False, False, False]
    assert [sign(value(x)) for x in ("1 - sqrt(2)", "-exp(a)", "a**2 - a + 1")] == [-1, -1, 1]


def test_the_generic_side_is_answered_and_the_others_are_noted():
    with asking(Inquiry(Region())) as inquiry:
        assert not is_zero(a**2 - 1)
    assert {side.apply(a) for side in inquiry.sides} == {1, -1}


def test_an_answer_holds_for_the_rest_of_the_case():
    splits = []
    with asking(Inquiry(Region(), on_split=lambda: splits.append(len(current().sides)))):
        assert sign(a - 2) == 1
        assert (sign(a), sign(1 - a), is_zero(a**2 - 4)) == (1, -1, False)
        assert known_nonzero(a - 2) and known_signs(a + 1) == {1}
    assert splits == [0, 1]


def test_values_are_asked_about_together():
    found = cases(lambda here: all_zero([here(a), here(b - 1)]))
    assert len(found) == 2
    assert [result_at(found, a=x, b=y) for x, y in [(0, 1), (0, 0), (1, 1)]] == [True, False, False]


def test_a_remark_splits_nothing():
    with asking(Inquiry(Region())) as inquiry:
        assert without_split(lambda: sign(a)) is None
        assert (known_signs(a), known_nonzero(a)) == ({-1, 0, 1}, False)
        assert not inquiry.sides and not inquiry.region.facts


def test_an_inquiry_ends_with_its_block_even_at_an_error():
    with asking(Inquiry(Region())) as outer:
        with pytest.raises(Undecided), asking(Inquiry(Region(), may_split=False)):
            sign(a)
        assert current() is outer
