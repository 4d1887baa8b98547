"""What kind of work a solution is, whatever its numbers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from typing import Any

from symctrl.derivation.result import Case, Derivation
from symctrl.exact.cases import ALWAYS, NEVER, AllOf, AnyOf, Comparison
from symctrl.exact.field import Kind, Poly, Scalar, s, z
from symctrl.exact.linear import Matrix, Subspace
from symctrl.exact.signals import Signal
from symctrl.exact.walk import nonrational_scalars


def structure(derivation: Derivation) -> Hashable:
    """The cases, and in each its verdicts, the shapes of its answers, and the kinds of root that its working meets."""
    keys = derivation.problem.task.keys
    return _bag(
        (
            case.solvable,
            _shape(dict(case.answer)),
            _bag((name, own(x)) for name, x in case.answer.items() if (own := keys[name].structure)),
            _bag(_spectrum(roots) for roots in _roots(derivation, case)),
        )
        for case in derivation.cases
    )


def _bag(items: Iterable[Hashable]) -> Hashable:
    return frozenset(Counter(items).items())


def _roots(derivation: Derivation, case: Case) -> Iterator[list[Scalar]]:
    """The eigenvalues and poles that the working finds, or that the answer lists."""
    steps, results = [*derivation.steps, *case.steps], [case.answer]
    for step in steps:
        steps += step.steps
        results.append(dict(step.found))
    return (found[name] for found in results for name in ("eigenvalues", "poles") if isinstance(found.get(name), list))


def _spectrum(roots: list[Scalar]) -> Hashable:
    return _bag((_numbers(root), count) for root, count in Counter(roots).items())


def _numbers(value: Any) -> Hashable:
    """Whether a value is complex, whether it needs radicals, and whether it needs named roots."""
    kinds = {atom.kind for x in nonrational_scalars(value) for atom in x.atoms}
    return Kind.IMAGINARY in kinds, Kind.SURD in kinds or Kind.RADICAL in kinds, Kind.ROOT in kinds


def _order(values: Iterable[Scalar]) -> int:
    """The highest degree of a denominator, which falls where a pole cancels."""
    return max((x.denominator.degree(v.atom) for x in values for v in (s, z) if x.denominator.depends_on(v)), default=0)


def _shape(value: Any) -> Hashable:
    match value:
        case Scalar():
            return _numbers(value), _order([value])
        case Matrix():
            return value.shape, _numbers(value), _order(value.entries)
        case Poly():
            return value.degree
        case Subspace():
            return value.basis.shape
        case Signal():
            # A sine may come with or without its cosine.
            modes = {(x.kind, x.rate, x.frequency, x.power, x.delay) for x in value.modes}
            kinds = ((kind, bool(frequency), power, bool(delay)) for kind, _, frequency, power, delay in modes)
            return value.shape, _bag(kinds), _numbers(value)
        case Comparison() | AllOf() | AnyOf():
            return value == ALWAYS, value == NEVER
        case dict():
            return frozenset((key, _shape(part)) for key, part in value.items())
        case list() | tuple():
            return _bag(map(_shape, value))
    return value if isinstance(value, bool | int | str) else None
