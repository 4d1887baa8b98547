"""Rado's test on the kernels of the block companion matrix, which rules out solvents without following chains."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import combinations

from symctrl.exact.field import Scalar
from symctrl.exact.linear import Matrix, eye, kernel
from symctrl.exact.systems.rado import Member, obstruction


class LatentSpaces:
    """A solvent with k times the root x takes k independent vectors from the first m rows of ker (A - xI)^k."""

    def __init__(self, A: Matrix, roots: Sequence[Scalar], m: int) -> None:
        self.m, self.times = m, Counter(roots)
        self.kernels = {
            x: [kernel(power) for power in (A - x * eye(A.height)).powers(n + 1)] for x, n in self.times.items()
        }

    @property
    def is_decisive(self) -> bool:
        """The test is always necessary. It suffices if each root has a single chain, or none longer than 1."""
        return all(self.kernels[x][1].width in (1, n) for x, n in self.times.items())

    def allow(self, groups: Sequence[Sequence[Scalar]] | None) -> bool:
        """Whether these groups pass, or with None, some groups."""
        roots = list(self.times.elements())

        @cache
        def passes(rest: tuple[Scalar, ...], held: frozenset[Scalar]) -> bool:
            """`held` are the roots whose longest chain has found room."""
            if not rest:
                return len(held) == len(self.times)
            options = [(rest[0], *others) for others in dict.fromkeys(combinations(rest[1:], self.m - 1))]
            for group in map(Counter, options if groups is None else [groups[-len(rest) // self.m]]):
                if obstruction([Member(self.kernels[x][k][: self.m, :], k) for x, k in group.items()]) is None:
                    whole = {x for x, k in group.items() if self.kernels[x][k].width == self.times[x]}
                    if passes(tuple((Counter(rest) - group).elements()), held | whole):
                        return True
            return False

        return passes(tuple(roots), frozenset())
