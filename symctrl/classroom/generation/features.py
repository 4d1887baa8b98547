"""What an exercise can be asked to teach, and how many states that takes."""

from __future__ import annotations

from dataclasses import dataclass, replace

FEATURES = {
    "distinct": "No eigenvalue or pole occurs twice.",
    "repeated": "One eigenvalue or pole is double.",
    "defective": "A double eigenvalue has only one eigenvector.",
    "complex": "Two eigenvalues or poles are a complex pair.",
    "uncontrollable": "The input does not reach one mode.",
    "unobservable": "The output does not show one mode.",
    "unstable": "Some mode grows.",
    "discrete": "The problem is in discrete time.",
    "parameter": "The data hold a beta, and the answer changes at a simple value of it.",
}
HIDDEN = ("uncontrollable", "unobservable")


@dataclass(frozen=True)
class Request:
    """The order of an exercise, and its features."""

    size: int
    features: frozenset[str] = frozenset()

    def __contains__(self, feature: str) -> bool:
        return feature in self.features

    @property
    def double(self) -> bool:
        return "repeated" in self or "defective" in self

    @property
    def hidden(self) -> int:
        return sum(feature in self for feature in HIDDEN)

    def only(self, size: int, *features: str) -> Request:
        return Request(size, self.features.intersection(features))

    def dual(self) -> Request:
        swapped = dict(zip(HIDDEN, reversed(HIDDEN), strict=True))
        return replace(self, features=frozenset(swapped.get(feature, feature) for feature in self.features))


def room_needed(request: Request, plant: bool) -> tuple[int, str]:
    """The least order that holds the features, and what fills it.

    A `plant` has its beta in B or C. Elsewhere beta is an eigenvalue, which needs a real one to meet.
    """
    pair, parameter = "complex" in request, "parameter" in request
    parts = [(2, "a complex pair")] if pair else []
    reals = (2, "a double eigenvalue") if request.double else (0, "")
    if plant or request.hidden:
        seen = int(not pair) + int(parameter and (pair or request.hidden > 0))
        hidden = ("a real mode", "a hidden real mode", "two hidden real modes")[request.hidden]
        shown = f" and {('one that is', 'two that are')[seen - 1]} not hidden" if request.hidden and seen else ""
        parts.append(max(reals, (request.hidden + seen, hidden + shown)))
    elif parameter:
        parts += [max(reals, (1, "a real eigenvalue")), (1, "beta")]
    else:
        parts.append(reals)
    return sum(size for size, _ in parts), " beside ".join(words for size, words in parts if size)
