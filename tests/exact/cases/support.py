"""Curves in the plane of a and b, and a grid on which they pass through many points."""

from itertools import product
from math import prod

from hypothesis import strategies as st

from symctrl.exact.field import ONE, sqrt
from tests.exact.support import a, b, contains, filling

LINES = [a, b, a - 1, b + 1, a + b, a - b, a + 2 * b - 2, a**2 - 2, b**2 - 2 * a**2]
CURVES = [a * b - 1, a * b + a + 1, b - a**2, b**2 - a**3, a**2 + b**2 - 1, a**2 - b**2 - 1, a**2 + b**2, a**2 + 1]
#: One or two of them, with either sign.
boundaries = st.builds(
    lambda factors, scale: prod(factors) * scale,
    st.lists(st.sampled_from(LINES + CURVES), min_size=1, max_size=2),
    st.sampled_from([1, -2]),
)
PLANE = [filling(a=x, b=y) for x, y in product([-2, -1, 0, ONE / 2, 1, sqrt(2)], [-1, 0, 1, 2])]


def counts(groups, fill):
    """For each group of regions, how many of them hold a point."""
    return [sum(contains(region, fill) for region in group) for group in groups]
