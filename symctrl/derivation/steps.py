"""Steps as data, and the functions with which a method records them while it computes.

    step("Desired polynomial", "At $A$ it takes the value", "p(A) = {terms} = {value}", terms=terms, value=p(A))

Sentences and formulas are templates (see `notation.write.template`), which are only parsed when something is rendered.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from typing import Any

from symctrl.derivation.plots import Plot
from symctrl.notation.tree import Node, Template
from symctrl.notation.write.template import Sentence


@dataclass(frozen=True, eq=False)
class Step:
    """A title, then sentences, displayed formulas, plots and sub-steps in the order of reading."""

    title: str
    body: tuple[Sentence | Node | Plot | Step, ...] = ()
    found: Mapping[str, Any] = field(default_factory=dict)  # named results that a student may hand in
    minor: bool = False  # shown only in full detail

    @property
    def steps(self) -> tuple[Step, ...]:
        return tuple(part for part in self.body if isinstance(part, Step))


@dataclass(frozen=True, eq=False)
class Check:
    """One claim about an answer, and whether it holds. `otherwise` tells a student what a failure means."""

    holds: bool
    claim: Sentence
    otherwise: Sentence | None = None
    exact: bool = True
    keys: tuple[str, ...] = ()


@dataclass
class Record:
    """The steps of one run. `open` is the list that is being written, which lies deeper inside a `part`."""

    steps: list[Step] = field(default_factory=list)
    warnings: list[Sentence] = field(default_factory=list)
    open: list[Step] = field(init=False)

    def __post_init__(self) -> None:
        self.open = self.steps


_record: ContextVar[Record | None] = ContextVar("record", default=None)


@contextmanager
def recording() -> Iterator[Record]:
    """Collect the steps of a block. Dropping the record runs a method quietly."""
    record = Record()
    token = _record.set(record)
    try:
        yield record
    finally:
        _record.reset(token)


def current_record() -> Record:
    return _record.get() or Record()


def _body(text: str, formulas: tuple[str | Node, ...], values: dict[str, Any]) -> tuple[Sentence | Node, ...]:
    shown = (Template(formula, values) if isinstance(formula, str) else formula for formula in formulas if formula)
    return (*([Sentence(text, values)] if text else []), *shown)


def _extend(*body: Sentence | Node | Plot | Step, **results: Any) -> None:
    steps = current_record().open
    last = steps.pop() if steps else Step("")
    steps.append(replace(last, body=(*last.body, *body), found={**last.found, **results}))


def step(title: str, text: str = "", /, *formulas: str | Node, **values: Any) -> None:
    """Start a step: a sentence that says why, then its formulas. An empty formula is skipped."""
    current_record().open.append(Step(title, _body(text, formulas, values)))


def say(text: str, /, *formulas: str | Node, **values: Any) -> None:
    """Go on with the last step."""
    _extend(*_body(text, formulas, values))


def found(**results: Any) -> None:
    """Name results of the last step, so that a student's own can be marked."""
    _extend(**results)


def plot(figure: Plot) -> None:
    _extend(figure)


def warn(text: str, /, **values: Any) -> None:
    """Something that the reader should know although the answer is right."""
    current_record().warnings.append(Sentence(text, values))


@contextmanager
def _nested() -> Iterator[list[Step]]:
    record = current_record()
    outer, record.open = record.open, []
    try:
        yield record.open
    finally:
        record.open = outer


@contextmanager
def part(title: str, text: str = "", /, *formulas: str | Node, **values: Any) -> Iterator[None]:
    """A step whose sub-steps are those recorded in the block, such as the steps of another task."""
    with _nested() as inner:
        yield
    current_record().open.append(Step(title, (*_body(text, formulas, values), *inner)))


@contextmanager
def detail(when: bool = True) -> Iterator[None]:
    """The steps recorded in the block become sub-steps of the last one, and are shown only in full detail.

    Unless `when` holds, they are recorded like any others.
    """
    if not when:
        yield
        return
    with _nested() as inner:
        yield
    _extend(*(replace(sub, minor=True) for sub in inner))


def aside(title: str, text: str = "", /, *formulas: str | Node, **values: Any) -> None:
    """Go on with the last step: a sub-step that is shown only in full detail."""
    _extend(Step(title, _body(text, formulas, values), minor=True))


def say_or_aside(short: bool, title: str, text: str, /, *formulas: str | Node, **values: Any) -> None:
    """Go on with the last step: `say` what is short, and leave anything else to an `aside` with this title."""
    if short:
        say(text, *formulas, **values)
    else:
        aside(title, text, *formulas, **values)


def claim(holds: bool, text: str, /, otherwise: str = "", exact: bool = True, **values: Any) -> Check:
    """What a function of a task's `verify` returns. Both sentences are templates over the values."""
    return Check(bool(holds), Sentence(text, values), Sentence(otherwise, values) if otherwise else None, exact)
