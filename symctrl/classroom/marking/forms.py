"""Keys in which the form is the point, so that a right value in another form earns part credit."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from symctrl.classroom.marking.scheme import Scheme
from symctrl.derivation.results import Given
from symctrl.derivation.task import Task
from symctrl.errors import SymctrlError
from symctrl.exact.field import Poly
from symctrl.notation.kinds import ListOf, OneOf, ScalarOf
from symctrl.notation.read.parse import free_names
from symctrl.notation.read.shapes import shape_of
from symctrl.notation.tree import NOUGHT, Fraction, Group, Items, Node, Power, Product, Signed, Sum, walk
from symctrl.notation.write.template import Sentence


def sum_keys(task: Task[...]) -> tuple[str, str]:
    """The keys of the fractions and of the polynomial part, if a task's answer is a sum; else empty names."""
    return next(((name, key.polynomial_part) for name, key in task.keys.items() if key.polynomial_part), ("", ""))


def with_sums_split(scheme: Scheme, values: Mapping[str, object], alone: bool) -> dict[str, object]:
    """A whole expansion, typed as one sum, as its fractions and its polynomial part.

    A sum that stands `alone`, with no key, claims to be all of F, so a polynomial part that it lacks is given as zero.
    """
    fractions, whole = sum_keys(scheme.task)
    if fractions not in values:
        return dict(values)
    try:
        kind = OneOf((ScalarOf("s or z"), ListOf(ScalarOf("s or z"))))
        read = scheme.problem.data.answer(fractions, kind, values[fractions]).shown[fractions]
    except SymctrlError:
        return dict(values)
    terms = [
        term for item in (read.items if isinstance(read, Items) else [read]) for term in _terms(item) if term != NOUGHT
    ]
    proper = tuple(term for term in terms if whole in values or _is_fraction(term))
    rest = tuple(term for term in terms if term not in proper)
    if alone and whole not in values and not isinstance(read, Items) and any(scheme.elsewhere(whole)):
        rest = rest or (NOUGHT,)
    return {**values, fractions: Items(proper)} | ({whole: Sum(rest) if len(rest) > 1 else rest[0]} if rest else {})


def _terms(node: Node) -> Iterator[Node]:
    """A constant factor is multiplied into a sum of fractions."""
    match node:
        case Sum(terms):
            yield from (part for term in terms for part in _terms(term))
        case Group(body):
            yield from _terms(body)
        case Signed(body, "-"):
            yield from map(Signed, _terms(body))
        case Fraction(top, bottom) if not _varies(bottom):
            yield from (Fraction(term, bottom) for term in _terms(top))
        case Product(factors) if sum(map(_varies, factors)) == 1:
            at = next(i for i, factor in enumerate(factors) if _varies(factor))
            yield from (Product((*factors[:at], term, *factors[at + 1 :])) for term in _terms(factors[at]))
        case _:
            yield node


def _varies(node: Node) -> bool:
    return not free_names(node).isdisjoint("sz")


def _is_fraction(term: Node) -> bool:
    return any(
        (isinstance(x, Fraction) and _varies(x.bottom))
        or (isinstance(x, Power) and _varies(x.base) and isinstance(x.exponent, Signed))
        for x in walk(term)
    )


def is_unworked(tree: Node) -> bool:
    """Whether it holds the inverse of a matrix in s or z, which is the question over again."""
    powers = (x for x in walk(tree) if isinstance(x, Power) and isinstance(x.exponent, Signed))
    return any(_varies(x.base) and (shape_of(x.base) or (1, 1)) != (1, 1) for x in powers)


def wrong_form(task: Task[...], given: Given, name: str, ours: Any, theirs: Any) -> list[Sentence]:
    """What is wrong with the form of a value that is otherwise right; nothing if the value is wrong too."""
    if name in task.keys and (fault := task.keys[name].form_fault):
        return fault(given, theirs)
    monic = isinstance(ours, Poly) and isinstance(theirs, Poly) and any(x.monic for x in task.traits(name))
    if monic and theirs and theirs.monic() == ours:
        return [Sentence("Your {name} has the right roots, but is not monic.", {"name": name})]
    return []
