"""Deal variants from decks. Each card is solved and verified in a worker before anyone gets it.

A deck holds every variant of one problem, or of several that depend on each other, and is shuffled by the seed.
What is dealt depends only on the order of the cards, and never on which worker was faster.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from math import prod
from typing import Protocol, TypeAlias

from symctrl.classroom.batch import solve_here
from symctrl.classroom.runner import Runner, TimedOut
from symctrl.classroom.sheets import Entry, Sheet
from symctrl.derivation.dice import shuffled
from symctrl.derivation.result import Derivation
from symctrl.errors import InputError, SymctrlError

#: Cards that one search looks at, and cards in a row that it solves in vain, before it gives up.
MOST_CARDS, MOST_MISSES = 20_000, 150
#: A deck up to this size is gone through to its end, so that the number of its variants is known.
SMALL_DECK = 1000
SAMPLE, BATCH = 15, 200

Hand: TypeAlias = tuple[Entry, ...]


class Deck(Protocol):
    """Its cards are the numbers below its size."""

    @property
    def size(self) -> int: ...

    @property
    def label(self) -> str:
        """What sets its shuffle apart from those of the other decks."""

    def admits(self, card: int) -> bool:
        """A quick test, made before any solving."""

    def draw(self, card: int) -> Hand: ...

    def describe(self, card: int) -> str: ...

    def kind(self, derivations: Sequence[Derivation]) -> Hashable:
        """What the solutions of all variants must have in common."""


@dataclass(frozen=True)
class Solved:
    hand: Hand
    kind: Hashable


def _solved(deck: Deck, card: int) -> Solved:
    hand = deck.draw(card)
    return Solved(hand, deck.kind(solve_here(Sheet(hand), lambda _, derivation: derivation)))


def content(hand: Iterable[Entry]) -> str:
    """What equal variants share."""
    return repr([replace(entry, id="", title="") for entry in hand])


class Dealer:
    """Deals the cards of one deck that are of the `wanted` kind; without it, of the kind that is commonest."""

    def __init__(self, deck: Deck, seed: int, runner: Runner, wanted: Hashable = None) -> None:
        self.deck, self.seed, self.runner = deck, seed, runner
        self.results: dict[int, Solved | SymctrlError] = {}
        self.wanted = self._commonest() if wanted is None else wanted

    def _solve(self, cards: Iterable[int]) -> None:
        new = [card for card in dict.fromkeys(cards) if card not in self.results]
        self.results.update(zip(new, self.runner.map(partial(_solved, self.deck), new), strict=True))

    def _result(self, card: int) -> Solved | SymctrlError:
        """To pass over a card that timed out would give a faster machine other variants."""
        if isinstance(result := self.results[card], TimedOut):
            raise TimedOut(f"{self.deck.describe(card)} {result}; raise the limit, or rule such draws out")
        return result

    def _hand(self, card: int) -> Hand | None:
        result = self._result(card)
        return result.hand if isinstance(result, Solved) and result.kind == self.wanted else None

    def _cards(self, positions: Iterable[int], *key: int | str) -> Iterator[int]:
        cards = (shuffled(position, self.deck.size, self.deck.label, *key) for position in positions)
        return filter(self.deck.admits, islice(cards, MOST_CARDS))

    def _commonest(self) -> Hashable:
        """The sample depends on no seed and no student. Its first card goes alone, in case all are too slow."""
        cards, tried, kinds = self._cards(range(self.deck.size)), list[int](), Counter[Hashable]()
        while batch := list(islice(cards, SAMPLE - 1 if tried else 1)):
            self._solve(batch)
            tried += batch
            kinds.update(x.kind for card in batch if isinstance(x := self._result(card), Solved))
            if len(tried) >= (SAMPLE if kinds else MOST_MISSES):
                break
        if not tried:
            among = "" if self.deck.size <= MOST_CARDS else f", among the {MOST_CARDS:,} that were tried"
            raise InputError(f"{self.deck.label}: no draw satisfies require{among}")
        self._require_one_solved()
        return kinds.most_common(1)[0][0]

    def _require_one_solved(self) -> None:
        """Where every draw fails, the first error is the cause."""
        if self.results and not any(isinstance(x, Solved) for x in self.results.values()):
            first, *rest = self.results
            others = f" ({self.deck.describe(first)}, and every other that was tried fails too)"
            raise InputError(f"{self.results[first]}{others if rest else ''}")

    def series(self, count: int) -> tuple[list[Hand], bool]:
        """Up to so many different variants, and whether the search could have missed none."""
        cards, found, misses = self._cards(range(self.deck.size), self.seed), dict[str, Hand](), 0
        while batch := list(islice(cards, min(max(count - len(found), misses), BATCH))):
            self._solve(batch)
            for card in batch:
                hand, before = self._hand(card), len(found)
                found.update({content(hand): hand} if hand else {})
                misses = 0 if len(found) > before else misses + 1
                if len(found) == count or (misses > MOST_MISSES and self.deck.size > SMALL_DECK):
                    self._require_one_solved()
                    return list(found.values()), False
        return list(found.values()), self.deck.size <= MOST_CARDS

    def deal(self, hands: dict[str, list[Hand]], repeats: bool) -> None:
        """Add a variant to each student's hands. Unless `repeats` are allowed, it is none that they hold."""
        waiting = {student: self._own_cards(student) for student in hands}
        patience = max(MOST_MISSES, self.deck.size if self.deck.size <= SMALL_DECK else 0)
        for _ in range(patience):
            turn = {student: card for student, cards in waiting.items() if (card := next(cards, None)) is not None}
            self._solve(turn.values())
            for student, card in turn.items():
                hand = self._hand(card)
                if hand and (repeats or content(hand) not in map(content, hands[student])):
                    hands[student].append(hand)
                    del waiting[student]
            if not waiting:
                return
        self._require_one_solved()
        raise InputError(f"{self.deck.label}: too few draws succeed, and none was found for {next(iter(waiting))}")

    def _own_cards(self, student: str) -> Iterator[int]:
        """Ids that differ only in a number take neighbouring places in one shuffle, and so get different cards.

        Later attempts go on half the deck away, then a quarter, and so on, where the neighbours have not been.
        """
        size = self.deck.size
        numbered = re.fullmatch(r"(.*?)([0-9]{1,18})([^0-9]*)", student.casefold())
        before, number, after = numbered.groups() if numbered else (student.casefold(), "1", "")
        shuffle, place = divmod(int(number) - 1, size)
        bits = (size - 1).bit_length()
        offsets = (int(f"{attempt:0{bits}b}"[::-1], 2) * size >> bits for attempt in range(1 << bits))
        return self._cards(((place + offset) % size for offset in offsets), self.seed, before, after, shuffle)


def combined(series: Sequence[Sequence[Hand]], count: int) -> list[list[Hand]]:
    """So many different papers, each with a hand from every series. All series advance from one paper to the next."""
    papers = []
    for number in range(min(count, prod(map(len, series)))):
        paper, rest, place = [], number, 0
        for hands in series:
            rest, digit = divmod(rest, len(hands))
            place += digit
            paper.append(hands[place % len(hands)])
        papers.append(paper)
    return papers
