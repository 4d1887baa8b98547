"""What the tests of this topic share."""

from symctrl.exact.field import Poly, s, scalar, substitute
from symctrl.notation import kinds
from tests.support import floats, random_matrix, read

PLANT = {"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[1 0]"}


def random_system(rng, n, m, p):
    shapes = {"A": (n, n), "B": (n, m), "C": (p, n), "D": (p, m)}
    return {name: random_matrix(rng, *shape, size=2) for name, shape in shapes.items()}


INVERSIONS = ["residues", "partial-fractions"]
FACTORS = [[0, 1], [1, 1], [1, 2], [2, 1], [5, 2, 1], [1, 0, 1], [-2, 0, 1], [1, 1, 0, 1]]


def random_fraction(rng, var=s):
    """A strictly proper top and bottom, with repeated, complex, irrational and named poles among them."""
    bottom = Poly([1], var)
    for factor in rng.sample(FACTORS, 2):
        bottom *= Poly(factor, var) ** rng.randint(1, 2)
    return Poly([rng.randint(1, 5) for _ in range(rng.randint(1, bottom.degree))], var), bottom


def value(F, x, var=s):
    return floats(substitute(F, {var.atom: scalar(x)}))


def transform_of(text, variable):
    return read(text, kinds.MatrixOf(variable=variable, keep_scalar=True))
