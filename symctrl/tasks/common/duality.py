"""An observer is a controller on transposes. Methods compute for a pair (A, B), and a `Side` words it either way."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from symctrl.derivation import Given
from symctrl.derivation.working import Node, formula, grid, product, say, step
from symctrl.exact.field import Poly, s
from symctrl.exact.linear import Matrix
from symctrl.exact.signals import Signal, Time
from symctrl.tasks.common.convention import feedback_sign
from symctrl.tasks.common.wording import free_letter

#: A formula that serves both sides, or the controller's and the observer's.
Either: TypeAlias = str | Node | tuple[str, str]
#: The letters that the working introduces, each with those that stand in for it if the problem uses it.
LETTERS = {
    "p": ("p", "phi", "psi"),  # the desired polynomial
    "a": ("a", "alpha", "chi"),  # the open loop's polynomial
    "q": ("q", "rho", "eta"),
    "v": ("v", "nu", "xi"),  # an eigenvector
    "g": ("p", "g", "f"),  # its input direction
    "G": ("P", "G", "F"),  # the matrix of those directions
    "P": ("P", "U", "Pi"),  # the basis that sets the fixed eigenvalues apart
    "T": ("T", "S", "Theta"),  # the basis of a canonical form
    "V": ("V", "X", "Xi"),
    "J": ("J", "Lambda", "Omega"),
}


@dataclass(frozen=True)
class Side:
    """Records steps like `step` and `say`, with its own words as further values. An observer's are transposed."""

    dual: bool
    words: Mapping[str, Any]
    sign: int = 1  # -1 under the convention A + BK
    time: Time = Time.CONTINUOUS

    def own(self, value: Any) -> Any:
        return value.T if self.dual and isinstance(value, Matrix | Signal) else value

    def pair(self, given: Given) -> tuple[Matrix, Matrix]:
        """A problem's pair as the methods take it: (A, B), or the transposes of (A, C)."""
        return (given.A.T, given.C.T) if self.dual else (given.A, given.B)

    def pick(self, either: Any) -> Any:
        return either[self.dual] if isinstance(either, tuple) else either

    def values(self, **values: Any) -> dict[str, Any]:
        shown = {name: self._shown(value) for name, value in values.items()}
        return {**self.words, "sign": self.sign, "var": self.time.variable} | shown

    def _shown(self, value: Any) -> Any:
        """Polynomials are computed in s, and shown in the page's variable."""
        x = self.time.variable
        if isinstance(value, Matrix) and x != s:
            value = value.map(lambda entry: entry.replace({s.atom: x}))
        return value.in_terms_of(x) if isinstance(value, Poly) and x != s else self.own(value)

    def formula(self, text: str | tuple[str, str], /, **values: Any) -> Node:
        return formula(self.pick(text), **self.values(**values))

    def grid(
        self, rows: Sequence[Sequence[Any]], rules: Sequence[int] = (), across: Sequence[int] | None = None
    ) -> Node:
        """A matrix of formulas or scalars, ruled after so many rows, and as many columns unless `across` differs."""
        across = rules if across is None else across
        return grid(zip(*rows, strict=True), across, rules) if self.dual else grid(rows, rules, across)

    def power(self, j: int, name: str = "{B}", **values: Any) -> Node:
        """A^j B, or C A^j, in symbols. Another template may stand for B."""
        return self.formula(("{A}^{j} {name}", "{name} {A}^{j}") if j else "{name}", j=j, name=name, **values)

    def powers(self, count: int, most: int) -> Node:
        """[B, AB, ..., A^(count - 1) B] in symbols, with dots if it has more than `most` blocks."""
        names = [self.power(j) for j in range(count)]
        return self.grid([names if count <= most else [*names[:2], "...", names[-1]]])

    def times(self, *factors: Any, sign: int = 1) -> Node:
        """A product that is shown and not worked out. The observer's is the transposed one."""
        return product([sign, *map(self.own, factors[::-1] if self.dual else factors)])

    def step(
        self, title: str | tuple[str, str], text: str | tuple[str, str], /, *formulas: Either, **values: Any
    ) -> None:
        step(self.pick(title), self.pick(text), *map(self.pick, formulas), **self.values(**values))

    def say(self, text: str | tuple[str, str], /, *formulas: Either, **values: Any) -> None:
        say(self.pick(text), *map(self.pick, formulas), **self.values(**values))

    def naming(self, **words: str) -> Side:
        return replace(self, words={**self.words, **words})

    def in_time(self, discrete: bool) -> Side:
        return replace(self, time=Time(discrete))

    def avoiding(self, *values: Any) -> Side:
        """The side with letters that no parameter of these values bears."""
        return self.naming(**{word: free_letter(letters, *values) for word, letters in LETTERS.items()})


_COMMON: dict[str, Any] = {word: letters[0] for word, letters in LETTERS.items()}
_COMMON |= {"A": "A", "pair": "group({A}, {B})"}


def controller(convention: str = "A-BK", discrete: bool = False) -> Side:
    letters = {"B": "B", "b": "b", "K": "K", "entry": "k", "Ctrb": "Ctrb", "loop": "{A} - {sign} {B} {K}"}
    prose = {word: word for word in ("controllable", "controllability", "column", "row", "input", "feedback")}
    words = _COMMON | letters | prose | {"eigenvector": "eigenvector"}
    return Side(False, words, feedback_sign(convention), Time(discrete))


OBSERVER = Side(
    True,
    _COMMON
    | {"B": "C", "b": "c", "K": "L", "entry": "l", "Ctrb": "Obsv", "loop": "{A} - {K} {B}"}
    | {"controllable": "observable", "controllability": "observability", "column": "row", "row": "column"}
    | {"input": "output", "feedback": "observer gain", "eigenvector": "left eigenvector"},
)
INPUTS = controller().naming(W="W_c", stabilizable="stabilizable", lost="uncontrollable")
OUTPUTS = OBSERVER.naming(W="W_o", stabilizable="detectable", lost="unobservable")
