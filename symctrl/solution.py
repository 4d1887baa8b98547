"""What a task's function returns: a solved problem, joined to SymPy and to the output formats."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict, Unpack, get_args, get_type_hints

from symctrl.classroom.failures import contained
from symctrl.classroom.files import check_target
from symctrl.classroom.printing import Printer
from symctrl.classroom.sheets import Entry
from symctrl.derivation import engine
from symctrl.derivation import steps as recorded
from symctrl.derivation.plots import Plot
from symctrl.derivation.problem import Problem
from symctrl.derivation.result import Derivation
from symctrl.errors import InputError
from symctrl.notation.read.options import nearest
from symctrl.notation.write.plain import text
from symctrl.render.document import Detail, Document, Options, PageStyle, Show
from symctrl.render.formats import format_of, render
from symctrl.render.json_output import Record, Records, value_of
from symctrl.render.layout.letters import check_notation
from symctrl.render.outline import outline

if TYPE_CHECKING:
    from symctrl.classroom.marking.marks import Mark

_ALONE = Entry("1")


class Layout(TypedDict, total=False):
    """The options of `latex` and `save`, as on the command line. `preamble` is LaTeX, not a file's name."""

    show: Show
    detail: Detail
    style: PageStyle
    digits: int
    fragment: bool
    plot: bool
    hint: int | None
    notation: Mapping[str, str]
    preamble: str


@dataclass(frozen=True)
class Step:
    """A step of the working: its sentences, its formulas in LaTeX, and its sub-steps."""

    title: str
    text: str
    latex: tuple[str, ...]
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class Check:
    """A claim about the answer that was tested by code that did not find it."""

    claim: str
    exact: bool
    holds: bool


class Answer(Mapping[str, Any]):
    """The keys of an answer. Each is converted to SymPy when it is first read."""

    def __init__(self, values: Mapping[str, Any], problem: Problem, numeric: frozenset[str]) -> None:
        self._values, self._problem, self._numeric = values, problem, numeric
        self._converted: dict[str, Any] = {}

    def __getitem__(self, key: str) -> Any:
        if key not in self._converted:
            if key not in self._values:
                raise KeyError(f"the answer has no {key}; it has {', '.join(self) or 'no keys'}")
            self._converted[key] = _to_sympy(self._values[key], self._problem, key in self._numeric)
        return self._converted[key]

    def __contains__(self, key: object) -> bool:
        return key in self._values

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        names = self._problem.data.names
        return repr({key: value_of(x, names, key in self._numeric) for key, x in self._values.items()}).replace("'", "")


class Case:
    """The solution for the values of the parameters at which `when` holds."""

    def __init__(self, derivation: Derivation, index: int) -> None:
        self._derivation, self._case = derivation, derivation.cases[index]

    @property
    def when(self) -> Any:
        """A SymPy condition."""
        return _to_sympy(self._case.when, self._derivation.problem)

    @property
    def solvable(self) -> bool | None:
        """False for a reasoned "no solution"; None if the case is listed but not worked out."""
        return self._case.solvable

    @cached_property
    def answer(self) -> Mapping[str, Any]:
        """SymPy objects by key. With no solution, the keys that are the evidence."""
        return Answer(self._case.answer, self._derivation.problem, self._case.numeric)

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """The whole working, with the steps that other cases share."""
        records = Records(self._derivation, Options(detail="full"))
        return tuple(map(_step, records.steps(records.page.steps((*self._derivation.steps, *self._case.steps)))))

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        records = Records(self._derivation, Options())
        return tuple(Check(**records.check(check)) for check in self._case.checks)

    def to_control(self) -> Any:
        """The answer's A, B, C and D as a python-control system."""
        from symctrl.notation.export import to_control

        data = self._derivation.problem.data
        return to_control(self._case.answer, data.discrete, data.values()["period"] if "period" in data.shown else None)

    def to_sympy(self) -> Any:
        """The answer's A, B, C and D as a SymPy system."""
        from symctrl.notation.export import to_sympy_system

        return to_sympy_system(self._case.answer, self._derivation.problem.data.symbols)

    @property
    def _condition(self) -> str:
        return text(self._case.when, self._derivation.problem.data.names)

    def __repr__(self) -> str:
        outcome = {True: repr(self.answer), False: "no solution", None: "not worked out"}[self.solvable]
        return f"<Case {self._condition}: {outcome}>"


class Solution:
    """A solved problem. `print` shows the working, and a notebook typesets it."""

    def __init__(
        self,
        derivation: Derivation,
        entry: Entry = _ALONE,
        notation: Mapping[str, str] | None = None,
        inputs: tuple[Path, ...] = (),
    ) -> None:
        self._derivation, self._entry, self._notation, self._inputs = derivation, entry, notation or {}, inputs

    @cached_property
    def cases(self) -> tuple[Case, ...]:
        """At every allowed value of the parameters, exactly one of them holds."""
        return tuple(Case(self._derivation, index) for index in range(len(self._derivation.cases)))

    @property
    def generic(self) -> Case:
        """The first case that holds without an equality among the parameters."""
        fewest = [min(region.equations for region in case.regions) for case in self._derivation.cases]
        return self.cases[fewest.index(min(fewest))]

    @property
    def answer(self) -> Mapping[str, Any]:
        """SymPy objects by key. If there are several cases this raises, since no one answer holds for all."""
        return self._only().answer

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """The working. With several cases: the shared steps, then each case as a step with its own below it."""
        if len(self.cases) == 1:
            return self.cases[0].steps
        records = Records(self._derivation, Options(detail="full"))
        found = records.steps(records.page.steps(self._derivation.steps))
        for case in self._derivation.cases:
            title = records.words(records.page.words("Case {when}", when=case.when))
            found.append(records.section(title, records.page.steps(case.steps)))
        return tuple(map(_step, found))

    @property
    def checks(self) -> tuple[Check, ...]:
        """The checks of all cases."""
        return tuple(check for case in self.cases for check in case.checks)

    def at(self, values: Mapping[Any, Any] | None = None, /, **named: Any) -> Solution:
        """The problem solved afresh with values filled in: `at(beta=2)`, or `at({beta: 2})`."""
        problem = self._derivation.problem
        with contained():
            derivation = engine.solve(replace(problem, data=problem.data.with_values({**(values or {}), **named})))
        return Solution(derivation, self._entry, self._notation, self._inputs)

    def check(self, /, *main: Any, reveal: bool = False, **keys: Any) -> Mark:
        """Mark an answer: the main keys in their order, any keys by name, or a dict as in an answer file.

        Only what is given is marked. `solvable=False` says that there is no solution, and `case` lists dicts that each
        have a `when`. With `reveal`, the feedback on an answer that is not correct ends with the right one.
        """
        from symctrl.classroom.marking.attempts import Unnamed
        from symctrl.classroom.marking.marker import Script, mark, revealing, right_answer
        from symctrl.classroom.marking.scheme import scheme_of

        if len(main) == 1 and isinstance(table := main[0], Mapping):
            main, keys = (), {**table, **keys}
        if not main and not keys:
            raise InputError("check needs an answer, or keys with their values")
        options = self._options({})
        with contained():
            found = mark(Script(scheme_of(self._entry, self._derivation), Unnamed(main, keys), options, whole=False))
            return revealing(found, list(right_answer(self._derivation, options)) if reveal else (), options)

    def to_control(self) -> Any:
        """The answer's A, B, C and D as a python-control system."""
        return self._only().to_control()

    def to_sympy(self) -> Any:
        """The answer's A, B, C and D as a SymPy system."""
        return self._only().to_sympy()

    def latex(self, **options: Unpack[Layout]) -> str:
        """A whole document, unless `fragment=True`."""
        return self._printed("latex", options)

    def save(self, path: str | os.PathLike[str], **options: Unpack[Layout]) -> None:
        """Write the solution in the format that the extension names: .tex, .pdf, .html, .md, .json, or else text."""
        target = Path(path)
        printer = Printer(format_of(target) or "text", self._options(options))
        check_target(target, self._inputs)
        with contained():
            printer.save([printer.solved(self._entry, self._derivation)], {}, target)

    def plot(self) -> Any:
        """A matplotlib figure of the responses or poles. It needs the `plot` extra, and values for any parameters."""
        from symctrl.render.plots.figure import drawn

        steps = (*self._derivation.steps, *self._only()._case.steps)
        with contained():
            return drawn(list(_plots(steps)), self._notation)

    def _repr_markdown_(self) -> str:
        options = self._options({})
        exercise = outline(self._derivation, options, self._entry.title, self._entry.statement)
        return str(render(Document((exercise,)), "markdown", options))

    def __str__(self) -> str:
        return self._printed("text", {}).rstrip("\n")

    def __repr__(self) -> str:
        cases = self.cases
        summary = repr(cases[0].answer) if len(cases) == 1 and cases[0].solvable else ", ".join(map(repr, cases))
        return f"<Solution of {self._derivation.problem.task.name}: {summary}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Solution, (self._derivation, self._entry, self._notation, self._inputs)

    def _only(self) -> Case:
        if len(self.cases) > 1:
            raise InputError(
                f"the answer depends on the case ({'; '.join(case._condition for case in self.cases)}): "
                "use .cases, .generic, or .at(...) with values for the parameters"
            )
        return self.cases[0]

    def _options(self, options: Layout) -> Options:
        hints = get_type_hints(Layout)
        for name, value in options.items():
            if name not in hints:
                raise InputError(f"there is no option {name}{nearest(name, hints)}")
            if name in ("show", "detail", "style") and value not in get_args(hints[name]):
                raise InputError(f"{name} must be one of {', '.join(get_args(hints[name]))}")
            least = {"digits": 1, "hint": 0}.get(name)
            if least is not None and (name, value) != ("hint", None) and value not in range(least, 101):
                raise InputError(f"{name} must be a whole number from {least} to 100")
        notation = {**self._notation, **check_notation(options.get("notation", {}))}
        return Options(**options | {"notation": notation})

    def _printed(self, format: str, options: Layout) -> str:
        printer = Printer(format, self._options(options))
        with contained():
            return str(printer.whole([printer.solved(self._entry, self._derivation)], {}))


def _plots(parts: Iterable[object]) -> Iterator[Plot]:
    for part in parts:
        if isinstance(part, Plot):
            yield part
        elif isinstance(part, recorded.Step):
            yield from _plots(part.body)


def _step(record: Record) -> Step:
    return Step(record["title"], record["text"], tuple(record["latex"]), tuple(map(_step, record["steps"])))


def _to_sympy(value: Any, problem: Problem, rounded: bool = False) -> Any:
    from symctrl.notation.export import to_sympy

    with contained():
        return to_sympy(value, problem.data.symbols, rounded)
