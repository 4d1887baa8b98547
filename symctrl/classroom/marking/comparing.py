"""A student's value against the one right value, entry by entry and in normal form, in the current case."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from symctrl.classroom.marking import rounding
from symctrl.classroom.marking.rounding import NONE, Agreement, Margin, agreement, number
from symctrl.errors import Unsupported
from symctrl.exact.cases import AllOf, AnyOf, Comparison, Condition, all_of, any_of, comparisons, negation, restrict
from symctrl.exact.field import ZERO, Poly, Scalar, conjugate, current
from symctrl.exact.linear import Matrix, Subspace, eye
from symctrl.exact.signals import Signal
from symctrl.notation import tree as trees
from symctrl.notation.read.parse import has_decimal
from symctrl.notation.read.shapes import shape_of
from symctrl.notation.tree import NOUGHT, Node
from symctrl.notation.write.template import Sentence

MOST_ENTRIES_NAMED = 8


@dataclass(frozen=True)
class Match:
    right: bool
    #: Of the entries that were rounded, the worst; None if there are none, or if something else is wrong too.
    rounded: Agreement | None = None
    #: Where it is wrong, without what would be right.
    where: Sentence | None = None

    def __bool__(self) -> bool:
        return self.right


SAME, OTHER = Match(True), Match(False)


def compare(ours: Any, theirs: Any, tree: Node = NOUGHT, margin: Margin = Margin(), unordered: bool = False) -> Match:  # noqa: B008
    """`tree` is how theirs was typed: only its entries with decimals may be rounded."""
    if (misfit := misfit_of(ours, theirs)) is not None:
        return Match(False, where=misfit)
    match ours:
        case list() if unordered and not any(isinstance(x, list) for x in ours):
            return _as_multisets(ours, theirs, tree, margin)
        case list():
            return _in_order(ours, theirs, tree, margin, unordered)
        case dict():
            typed = {name: _item(tree, i) for i, name in enumerate(theirs)}
            parts = {name: compare(ours[name], value, typed[name], margin) for name, value in theirs.items()}
            return _joined(parts.items(), "The {wrong|value|values} of {wrong} {wrong|is|are} wrong.")
        case Subspace():
            return _as_spans(ours, theirs, tree, margin)
        case Comparison() | AllOf() | AnyOf():
            return _as_sets(ours, theirs, tree, margin)
        case Matrix() | Signal(shape=(_, _)):
            return _by_entries(ours, theirs, tree, margin)
    if type(ours) is not type(theirs):
        return OTHER
    if ours == theirs:
        return SAME
    if not isinstance(ours, Scalar | Poly | Signal) or not (margin.numeric or has_decimal(tree)):
        return OTHER
    if margin.numeric and isinstance(ours, Scalar) and ours.is_constant and abs(number(ours)) < rounding.NOISE:
        ours = ZERO
    found = agreement(ours, theirs, tree)
    return Match(margin.allows(found), found)


def is_same_sort(ours: Any, theirs: Any) -> bool:
    """Whether their value can stand in for ours in a computation: no word for a matrix, no fraction for a count."""
    if isinstance(ours, list) and isinstance(theirs, list):
        return all(any(is_same_sort(x, item) for x in ours) for item in theirs) if ours else True
    if isinstance(ours, Signal) and isinstance(theirs, Signal):
        return is_same_sort(ours.zero, theirs.zero)
    return _sort(ours) == _sort(theirs) and all(isinstance(ours, x) == isinstance(theirs, x) for x in (int, Poly))


def is_same_size(ours: Any, theirs: Any) -> bool:
    if isinstance(ours, list) and isinstance(theirs, list):
        return len(ours) == len(theirs) and all(map(is_same_size, ours, theirs))
    return ours is not None and misfit_of(ours, theirs) is None


def misfit_of(ours: Any, theirs: Any) -> Sentence | None:
    """What is wrong with a value's sort or size, whatever its entries are."""
    if isinstance(ours, Poly) and isinstance(theirs, Scalar):
        return Sentence("It is not a polynomial.")
    if _sort(ours) != _sort(theirs):
        return Sentence("")
    if isinstance(ours, Matrix | Signal) and ours.shape != theirs.shape:
        if 0 in (ours.shape or ()) and 0 in (theirs.shape or ()):
            return None
        sizes = {"theirs": _size(theirs.shape), "ours": _size(ours.shape)}
        return Sentence("It is {theirs}, and should be {ours}.", sizes)
    if isinstance(ours, Subspace) and ours.basis.height != theirs.basis.height:
        counts = {"theirs": theirs.basis.height, "ours": ours.basis.height}
        return Sentence("Its columns have {theirs} {theirs|entry|entries}, and should have {ours}.", counts)
    if isinstance(ours, dict) and not ours.keys() >= theirs.keys() >= ours.keys() - _implied(ours):
        return Sentence("It should give a value to {names}, and to nothing else.", {"names": list(ours)})
    return None


def _implied(table: dict[str, Any]) -> set[str]:
    """A model whose output is its state need not say so."""
    C = table.get("C")
    return {"y_eq", "C", "D"} if isinstance(C, Matrix) and eye(C.height) == C and not table.get("D") else set()


def _sort(value: Any) -> type:
    sorts = (Matrix, Signal, Subspace, list, dict, str, bool)
    return next((sort for sort in sorts if isinstance(value, sort)), object)


def _size(shape: tuple[int, int] | None) -> str:
    return f"{shape[0]}x{shape[1]}" if shape else "a scalar"


def _joined(parts: Iterable[tuple[Any, Match]], text: str) -> Match:
    found = list(parts)
    wrong = [(place, match) for place, match in found if not match]
    rounded = [match.rounded for _, match in wrong or found]
    known = [x for x in rounded if x is not None]
    worst = Agreement.worst(known) if known and not (wrong and None in rounded) else None
    if not wrong or len(found) == 1:
        return Match(not wrong, worst, found[0][1].where if wrong else None)
    places = [place for place, _ in wrong]
    if len(places) > MOST_ENTRIES_NAMED:
        text = "Of its {count} entries, {many} are wrong, first of all {first}."
    values = {"wrong": places, "count": len(found), "many": len(places), "first": places[:1]}
    return Match(False, worst, Sentence("Every entry is wrong." if len(wrong) == len(found) else text, values))


def _by_entries(ours: Any, theirs: Any, tree: Node, margin: Margin) -> Match:
    if 0 in ours.shape or ours == theirs:
        return SAME
    height, width = ours.shape
    parts = (
        (
            f"({i + 1}, {j + 1})" if min(height, width) > 1 else i + j + 1,
            compare(ours[i, j], theirs[i, j], _entry(tree, i, j, ours.shape), margin),
        )
        for i in range(height)
        for j in range(width)
    )
    return _joined(parts, "{wrong|Entry|Entries} {wrong} {wrong|is|are} wrong.")


def _entry(tree: Node, i: int, j: int, shape: tuple[int, int]) -> Node:
    """What was typed for one entry of a matrix: all of it, where the entry cannot be told apart."""
    match tree:
        case trees.Grid(rows) if len(rows) == shape[0] and all(len(row) == shape[1] for row in rows):
            return rows[i][j]
        case trees.Product(factors) if sum(shape_of(x) is not None for x in factors) > 1:
            return tree
        case trees.Signed() | trees.Sum() | trees.Product() | trees.Fraction() | trees.Group():
            return trees.mapped(tree, lambda part: _entry(part, i, j, shape) if shape_of(part) else part)
    return tree


def _item(tree: Node, index: int) -> Node:
    item = tree.items[index] if isinstance(tree, trees.Items) and index < len(tree.items) else tree
    return item.parts[-1] if isinstance(item, trees.Relation) and isinstance(item.parts[0], trees.Text) else item


def _in_order(ours: list[Any], theirs: list[Any], tree: Node, margin: Margin, unordered: bool) -> Match:
    """In a list of lists, it is the inner ones whose order may mean nothing."""
    if len(ours) != len(theirs):
        return Match(False, where=Sentence(f"It has too {'few' if len(theirs) < len(ours) else 'many'} entries."))
    pairs = enumerate(zip(ours, theirs, strict=True))
    parts = ((i + 1, compare(x, y, _item(tree, i), margin, unordered)) for i, (x, y) in pairs)
    return _joined(parts, "{wrong|Entry|Entries} {wrong} {wrong|is|are} wrong.")


def _as_multisets(ours: list[Any], theirs: list[Any], tree: Node, margin: Margin) -> Match:
    """The best pairs are made first, so that a rounded value does not take the partner of an exact one."""
    pairs = {(i, j): compare(x, y, _item(tree, j), margin) for i, x in enumerate(ours) for j, y in enumerate(theirs)}
    partners: dict[int, int] = {}
    for i, j in sorted(pairs, key=lambda at: (not pairs[at], _distance(pairs[at]))):
        if j not in partners and i not in partners.values():
            partners[j] = i
    matches = [pairs[partners[j], j] if j in partners else OTHER for j in range(len(theirs))]
    whole = _joined(enumerate(matches), "")
    if whole and len(ours) == len(theirs):
        return whole
    strays = [_item(tree, j) for j, match in enumerate(matches) if not match][:MOST_ENTRIES_NAMED]
    text = "The {strays|entry|entries} {strays} {strays|does|do} not belong in it. " if strays else ""
    if len(theirs) != len(ours):
        text += f"It has too {'few' if len(theirs) < len(ours) else 'many'} entries, counting repeats."
    return Match(False, whole.rounded if len(ours) == len(theirs) else None, Sentence(text.strip(), {"strays": strays}))


def in_their_order(ours: list[Any], theirs: Any, tree: Node, margin: Margin) -> list[Any]:
    """Our list in the order of theirs, if that holds the same values."""
    rest, ordered = list(ours), []
    for j, value in enumerate(theirs if isinstance(theirs, list) else ()):
        matches = [compare(x, value, _item(tree, j), margin) for x in rest]
        if not any(matches):
            return ours
        ordered.append(rest.pop(min(range(len(rest)), key=lambda i: (not matches[i], _distance(matches[i])))))
    return ours if rest else ordered


def _distance(match: Match) -> float:
    return match.rounded.error if match.rounded else 0 if match else NONE.error


def _as_spans(ours: Subspace, theirs: Subspace, tree: Node, margin: Margin) -> Match:
    if ours == theirs:
        return SAME
    constant = ours.basis.is_constant and theirs.basis.is_constant
    found = None
    if constant and ours.dimension == theirs.dimension and (margin.numeric or has_decimal(tree)):
        error = max(abs(number(x)) for x in (_projector(ours.basis) - _projector(theirs.basis)).entries)
        if margin.allows(found := rounding.within(error)):
            return Match(True, found)
    if ours.contains(theirs.basis):
        return Match(False, where=Sentence("Its columns lie in the subspace, but do not span all of it."))
    return Match(False, found, Sentence("Some column of it does not lie in the subspace."))


def _projector(basis: Matrix) -> Matrix:
    adjoint = basis.map(conjugate).T
    return basis * (adjoint * basis).solve(adjoint)


def _as_sets(ours: Condition, theirs: Any, tree: Node, margin: Margin) -> Match:
    if not isinstance(theirs, Comparison | AllOf | AnyOf):
        return OTHER
    theirs, rounded = with_exact_bounds(theirs, [ours], tree, margin)
    faults = {
        "holds at values where it should not": all_of([theirs, negation(ours)]),
        "leaves out values at which it should hold": all_of([ours, negation(theirs)]),
    }
    regions = {fault: restrict(current().region, condition) for fault, condition in faults.items()}
    certain = [fault for fault, found in regions.items() if any(not region.unsolved for region in found)]
    if certain:
        return Match(False, where=Sentence(f"It {', and '.join(certain)}."))
    if any(regions.values()):
        raise Unsupported("the two conditions cannot be compared")
    return Match(True, rounded)


def with_exact_bounds(
    theirs: Condition, ours: Iterable[Condition], tree: Node, margin: Margin
) -> tuple[Condition, Agreement | None]:
    """The condition with each bound that is one of ours rounded, as in k < 2.83, replaced by ours."""
    sides = (side for condition in ours for x in comparisons(condition) for side in (x.left, x.right))
    bounds = [side for side in sides if side.is_constant] if has_decimal(tree) else []
    found: list[Agreement] = []

    def exact(side: Scalar) -> Scalar:
        near = [(agreement(x, side, tree), x) for x in bounds] if side.is_rational and side not in bounds else []
        best = min(near, key=lambda pair: pair[0].error, default=None)
        if best is None or not margin.allows(best[0]) or not rounding.is_typed_decimal(side, tree):
            return side
        found.append(best[0])
        return best[1]

    def changed(condition: Condition) -> Condition:
        if isinstance(condition, Comparison):
            return replace(condition, left=exact(condition.left), right=exact(condition.right))
        return (all_of if isinstance(condition, AllOf) else any_of)(map(changed, condition.parts))

    return changed(theirs), Agreement.worst(found) if found else None
