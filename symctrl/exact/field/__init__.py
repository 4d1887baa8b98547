"""The field of scalars: numbers, parameters and functions of s in one normal form, and the tests of zero and sign.

Nine modules here import each other: `ring`, `scalar`, `poly`, `factoring`, `numeric`, `functions`, `special`, `powers`
and `decide`. `bool(x)` needs the zero test, which needs the functions, which build scalars. That is one recursive
definition, and callbacks would only hide it. No other modules of the package form a cycle.
"""

from symctrl.exact.field.atoms import Atom, Kind
from symctrl.exact.field.decide import (
    Inquiry,
    all_zero,
    asking,
    current,
    is_zero,
    known_nonzero,
    known_signs,
    sign,
    split_on_zero,
    without_split,
)
from symctrl.exact.field.factoring import factor
from symctrl.exact.field.functions import (
    HALF,
    PI,
    I,
    absolute,
    angle_atoms,
    argument,
    conjugate,
    cos,
    depends_on_variable,
    derivative,
    either_sqrt,
    exp,
    im,
    is_real,
    log,
    looks_negative,
    power,
    re,
    sin,
    sqrt,
    substitute,
    with_plus_sign,
)
from symctrl.exact.field.poly import Poly, is_rational_in, lowest_terms
from symctrl.exact.field.scalar import ONE, ZERO, Scalar, dot, from_atom, length, parameter, s, scalar, variable, z
