from fractions import Fraction

import pytest
import sympy

from symctrl.exact.field import ONE, I, Poly, cos, exp, numeric, parameter, s, sqrt, z
from symctrl.exact.linear import Matrix, roots
from symctrl.exact.signals.transforms import inverse_laplace, inverse_z
from symctrl.notation.write.crootof import sympy_root
from symctrl.notation.write.plain import plain, text
from symctrl.notation.write.template import Sentence, formula, resolve, spoken
from symctrl.notation.write.value import Writing, write

a, b = parameter("a"), parameter("b")


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (-1 / (a - b), "1/(b - a)"),
        ((1 + sqrt(5)) / 2, "(1 + sqrt(5))/2"),
        (1 - exp(-a), "1 - exp(-a)"),
        (b / cos(a) ** 2, "b/cos(a)**2"),
        (1 / (s + sqrt(2)), "1/(s + sqrt(2))"),
        ((s + 3) / (2 * s**3 + 3 * s**2 + s), "(s + 3)/(s*(s + 1)*(2*s + 1))"),
        (-(s**2) - a * s - b * s, "-s**2 - (a + b)*s"),
        (exp(-2 * s) / s + 1 / (s + 1), "1/(s + 1) + exp(-2*s)/s"),
        (inverse_laplace(3 / (s + 2) ** 2), "3*t*exp(-2*t)"),
        (inverse_laplace((s + 3) / (s**2 + 2 * s + 5)), "exp(-t)*(cos(2*t) + sin(2*t))"),
        (inverse_z(z / (z + ONE / 2)), "(-1/2)**k"),
    ],
)
def test_values_are_written_as_people_write_them(value, expected):
    assert text(value) == expected


def test_a_common_factor_goes_in_front_of_a_matrix_only_where_it_helps():
    assert plain(write(Matrix([[9 / (b + 3), 3 / (b + 3)]]), Writing())) == "3/(b + 3)*[3, 1]"
    assert plain(write(Matrix([[0, 1], [-a / b, -1 / b]]), Writing())) == "[0, 1; -a/b, -1/b]"


def test_the_imaginary_unit_gives_way_to_a_parameter_named_i():
    assert text(2 * I + parameter("I")) == "I + 2*sqrt(-1)"


@pytest.mark.parametrize(
    "coefficients", [[3, 1, 0, 0, 0, 1], [5, -3, 0, 7, 2, 0, 1], [192, 0, 16, 8, 0, 0, 1], [3, 0, 9, 0, 6, 0, 1]]
)
def test_named_roots_carry_sympys_numbers(coefficients):
    p = sympy.Poly(coefficients[::-1], sympy.Symbol("x"))
    for root in roots(Poly(coefficients)):
        scale, numbered = sympy.CRootOf(p, sympy_root(root.atom)[1]).as_coeff_Mul()
        theirs = scale * complex(numbered.eval_approx(15))
        assert complex(numeric.approximate(root)) == pytest.approx(complex(theirs))


def test_a_template_leaves_out_ones_zeros_and_repeats():
    chain = formula("p = {one} A^{one} + {zero} B + {c} C = A - 2 C = {M}", one=1, zero=0, c=-2, M=ONE * 5)
    assert plain(resolve(chain, Writing())) == "p = A - 2*C = 5"


def test_a_rounded_value_never_follows_an_equals_sign():
    writing = Writing(decimal=True)
    assert plain(resolve(formula("x = {x}", x=Fraction(1234567, 7654321)), writing)) == "x ~= 0.16129"
    assert plain(resolve(formula("x = {x}", x=Fraction(1, 8)), writing)) == "Eq(x, 0.125)"


def test_a_sentence_joins_conjugates_and_picks_its_plural():
    pieces = spoken(Sentence("The {r|pole is|poles are} {r}.", {"r": [I - 1, -I - 1, -3 * ONE]}), Writing())
    assert "".join(x if isinstance(x, str) else plain(x, "j") for x in pieces) == "The poles are -1 +- j and -3."


def test_a_coefficient_may_have_more_digits_than_str_allows():
    assert text(parameter("a") * 10**5000 / 7) == f"1{'0' * 5000}*a/7"
