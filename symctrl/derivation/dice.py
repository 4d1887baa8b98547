"""Chance from a hash, so that a draw is the same on every machine and in every version of Python."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Sequence
from typing import TypeVar

Item = TypeVar("Item")
ROUNDS = 6


def hashed(limit: int, *key: int | str) -> int:
    """A number below the limit that depends only on the key."""
    digest = hashlib.shake_256(json.dumps(key).encode()).digest(limit.bit_length() // 8 + 9)
    return int.from_bytes(digest, "big") % limit


def shuffled(position: int, size: int, *key: int | str) -> int:
    """The number at a position in a shuffle of range(size). A Feistel network finds it without listing the others."""
    half = 1 << ((size - 1).bit_length() + 1) // 2
    while True:
        left, right = divmod(position, half)
        for turn in range(ROUNDS):
            left, right = right, (left + hashed(half, *key, turn, right)) % half
        if (position := left * half + right) < size:
            return position


class Dice:
    """The sequence of throws that belongs to a key."""

    def __init__(self, *key: int | str) -> None:
        self._key, self._throws = key, 0

    def below(self, limit: int) -> int:
        self._throws += 1
        return hashed(limit, *self._key, self._throws)

    def pick(self, items: Sequence[Item]) -> Item:
        return items[self.below(len(items))]

    def picks(self, items: Sequence[Item], count: int) -> list[Item]:
        return [self.pick(items) for _ in range(count)]

    def sample(self, items: Sequence[Item], count: int | None = None) -> list[Item]:
        """Without repeats. With no count, all the items in a new order."""
        rest = list(items)
        return [rest.pop(self.below(len(rest))) for _ in range(len(rest) if count is None else count)]
