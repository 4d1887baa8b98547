"""What the tests of this topic share."""

from random import Random

import numpy as np

from tests.support import random_matrix

TALL = "[1, -1; s^2 + s - 4, 2s^2 - s - 8; s^2 - 4, 2s^2 - 8]/((s + 1)*(s + 2))"


def random_model(seed):
    rng = Random(seed)
    return [np.array(random_matrix(rng, *shape, size=2)) for shape in ((3, 3), (3, 2), (2, 3))]
