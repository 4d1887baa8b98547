"""The questions that a method may ask about its parameters.

A method is straight-line code. When the assumptions leave a question open, the current `Inquiry` answers for the
generic side, narrows its region to that side, and notes the other sides, on which the engine runs it again. This is
dynamic evaluation (Della Dora, Dicrescenzo and Duval, EUROCAL 1985), with signs as well as zeros.

>>> from symctrl.exact.field import is_zero, parameter, sign
>>> from symctrl.exact.cases.conditions import describe
>>> from symctrl.exact.cases.region import Region
>>> from symctrl.exact.field.decide import Inquiry, asking
>>> from symctrl.notation.write.plain import text
>>> k = parameter("k")
>>> with asking(Inquiry(Region())) as inquiry:
...     is_zero(k * (6 - k)), sign(k * (6 - k)), sign(k)
(False, 1, 1)
>>> text(describe([inquiry.region]))
'(k > 0) & (k < 6)'
>>> [text(describe([side])) for side in inquiry.sides]
['Eq(k, 0)', 'Eq(k, 6)', '(k < 0) | (k > 6)']
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar, TypeVar

from symctrl.errors import Unsupported
from symctrl.exact.field.numeric import sign_at
from symctrl.exact.field.scalar import Scalar

if TYPE_CHECKING:
    from symctrl.exact.cases.region import Region

T = TypeVar("T")


class Undecided(Unsupported):
    """A question stayed open where no case may be split."""


@dataclass
class Inquiry:
    """One run of a method: the region on which everything so far holds, and the sides that were left behind."""

    region: Region
    may_split: bool = True
    sides: list[Region] = field(default_factory=list)
    on_split: Callable[[], None] = lambda: None
    #: Makes the region in which nothing is assumed. Regions are built on this module, so `symctrl.exact` sets it.
    everywhere: ClassVar[Callable[[], Region]]

    def narrow(self, region: Region, others: list[Region]) -> None:
        if others:
            if not self.may_split:
                raise Undecided("the result depends on the values of the parameters")
            self.on_split()
            self.sides += others
        self.region = region


_current: ContextVar[Inquiry] = ContextVar("inquiry")


@contextmanager
def asking(inquiry: Inquiry) -> Iterator[Inquiry]:
    token = _current.set(inquiry)
    try:
        yield inquiry
    finally:
        _current.reset(token)


def current() -> Inquiry:
    """The running inquiry. Outside one, nothing is assumed and nothing may be split."""
    return _current.get(None) or Inquiry(Inquiry.everywhere(), may_split=False)


def without_split(question: Callable[[], T]) -> T | None:
    """The answer if it is the same throughout this case, and else None: for a remark, which is not worth a case.

    >>> from symctrl.exact.field import parameter, sign, without_split
    >>> a = parameter("a")
    >>> without_split(lambda: sign(a**2 + 1)), without_split(lambda: sign(a + 1))
    (1, None)
    """
    try:
        with asking(Inquiry(current().region, may_split=False)):
            return question()
    except Unsupported:
        return None


def all_zero(values: Iterable[Scalar]) -> bool:
    """Whether all values vanish (identically in s). If not, they vanish together nowhere in the rest of this case.

    >>> from symctrl.exact.field import all_zero, parameter, s
    >>> from symctrl.exact.cases.conditions import describe
    >>> from symctrl.exact.cases.region import Region
    >>> from symctrl.exact.field.decide import Inquiry, asking
    >>> from symctrl.notation.write.plain import text
    >>> with asking(Inquiry(Region())) as inquiry:
    ...     all_zero([parameter("a") * s + parameter("b") - 1])
    False
    >>> [text(describe([side])) for side in inquiry.sides]
    ['Eq(a, 0) & Eq(b, 1)']
    """
    rest = []
    for value in values:
        if value:
            if not value.parameters:
                return False
            rest.append(value)
    if rest:
        inquiry = current()
        inquiry.narrow(*inquiry.region.split_zero(rest))
    return not rest


def is_zero(value: Scalar) -> bool:
    """Whether the value vanishes. If not, it vanishes nowhere in the rest of this case."""
    return all_zero([value])


def split_on_zero(*values: Scalar) -> None:
    """Leave to other cases the parameters at which the values vanish together, unless they do so identically."""
    all_zero(values)


def sign(value: Scalar) -> int:
    """-1, 0 or 1: the sign that a real value has throughout the rest of this case."""
    if value.is_constant:
        return sign_at(value)
    if is_zero(value):
        return 0
    inquiry = current()
    answer, region, others = inquiry.region.split_sign(value)
    inquiry.narrow(region, others)
    return answer


def known_signs(value: Scalar) -> frozenset[int]:
    """The signs that a real value may have, as far as can be seen at a glance. No case is split.

    >>> from symctrl.exact.field import exp, known_signs, parameter
    >>> a = parameter("a")
    >>> sorted(known_signs(-(a**2))), sorted(known_signs(a**2 + exp(a)))
    ([-1, 0], [1])
    """
    return frozenset([sign_at(value)]) if value.is_constant else current().region.glance(value)


def known_nonzero(value: Scalar) -> bool:
    """Whether the value is seen at a glance to vanish nowhere in this case. No case is split."""
    return bool(value) and (not value.parameters or current().region.plainly_nonzero(value))
