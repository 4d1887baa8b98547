import random
from itertools import combinations

from symctrl.exact.field import ONE
from symctrl.exact.linear import Matrix, hstack, rank, zeros
from symctrl.exact.systems.orbits import Orbit
from symctrl.exact.systems.rado import Member, Source, choose, matching, obstruction


def random_family(rng):
    n = rng.randint(2, 5)
    widths = [rng.randint(0, 3) for _ in range(rng.randint(1, 5))]
    columns = [Matrix.build(n, width, lambda i, j: rng.choice([0, 0, 0, 1, -1])) for width in widths]
    return n, [Member(M, rng.choice([0, 1, 1, 2])) for M in columns]


def test_the_certificate_is_the_smallest_subset_with_the_greatest_shortfall():
    rng = random.Random(1)
    for _ in range(150):
        n, members = random_family(rng)

        def shortfall(subset, n=n, members=members):
            together = hstack(zeros(n, 0), *(members[j].columns for j in subset))
            return sum(members[j].weight for j in subset) - rank(together)

        subsets = [list(x) for size in range(len(members) + 1) for x in combinations(range(len(members)), size)]
        worst, found = max(subsets, key=shortfall), matching(members)
        assert found.subset == worst
        assert sum(found.counts) == sum(member.weight for member in members) - shortfall(worst)
        assert (obstruction(members) is None) == (not worst)


def test_the_chosen_vectors_are_independent_and_come_from_their_spaces():
    rng = random.Random(2)
    passing = [(n, members) for n, members in (random_family(rng) for _ in range(300)) if not obstruction(members)]
    assert len(passing) > 20
    for n, members in passing:
        spaces = [member.columns for member in members for _ in range(member.weight)]
        vectors = choose([Source(M, Orbit((ONE,)), n) for M in spaces])
        assert rank(hstack(zeros(n, 0), *vectors)) == len(spaces)
        assert all(rank(hstack(M, v)) == rank(M) for M, v in zip(spaces, vectors, strict=True))
