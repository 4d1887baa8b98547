"""What the kernel's tests share: random expressions, an oracle in ball arithmetic, and a walk over all cases."""

import ast
import operator
from fractions import Fraction
from functools import cache

import flint
import sympy
from flint import acb
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from symctrl.exact.cases import Region
from symctrl.exact.field import PI, Inquiry, Poly, functions, parameter, s, scalar, sign, substitute
from symctrl.exact.field.decide import asking
from symctrl.exact.linear import Matrix, roots
from symctrl.notation.write.plain import text

a, b, c = map(parameter, "abc")


def repeatable(examples):
    """Hypothesis settings under which no run depends on chance, on an earlier run or on the clock."""
    return settings(
        max_examples=examples, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
    )


# ---- one expression, evaluated by the kernel and by Arb

BITS = 1500
#: Where the oracle puts the symbols.
POINT = {"a": Fraction(4093, 9973), "b": Fraction(-19997, 9001), "s": Fraction(6007, 7919)}
OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}


def _evaluate(node, names, number):
    match node:
        case ast.Constant(value):
            return number(value)
        case ast.Name(name):
            return names[name]
        case ast.UnaryOp(ast.USub(), inner):
            return -_evaluate(inner, names, number)
        case ast.BinOp(base, ast.Pow(), exponent):
            return _evaluate(base, names, number) ** ast.literal_eval(exponent)
        case ast.BinOp(left, op, right):
            return OPERATORS[type(op)](_evaluate(left, names, number), _evaluate(right, names, number))
        case ast.Call(ast.Name(name), [inner]):
            return names[name](_evaluate(inner, names, number))
    raise ValueError(ast.dump(node))


#: r0, r1, r2 are the roots of x^3 + x + 1, and u0, u1, u2 those of x^3 - 3x + 1, which are all real.
EXACT = {
    **{name: getattr(functions, name) for name in ("I", "sqrt", "exp", "sin", "cos", "log", "atan")},
    **{"a": a, "b": b, "s": s, "pi": PI, "cbrt": lambda x: functions.power(x, Fraction(1, 3))},
    **dict(zip(("r0", "r1", "r2"), roots(Poly([1, 1, 0, 1])), strict=True)),
    **dict(zip(("u0", "u1", "u2"), roots(Poly([1, -3, 0, 1])), strict=True)),
}


def value(expression):
    """An expression in Python's syntax, as a scalar."""
    return _evaluate(ast.parse(expression, mode="eval").body, EXACT, scalar)


@cache
def _balls():
    """The roots come from the formulas of Cardano and Viete, so that they owe nothing to the kernel's root finder."""
    half, gap = acb(1) / 2, (acb(31) / 108).sqrt()
    real = (gap - half).root(3) - (gap + half).root(3)
    height = (3 * real**2 / 4 + 1).sqrt() * acb(0, 1)
    return {
        **{name: getattr(acb, name) for name in ("sqrt", "exp", "sin", "cos", "log", "atan")},
        **{name: acb(x.numerator) / x.denominator for name, x in POINT.items()},
        **{"I": acb(0, 1), "pi": acb.pi(), "cbrt": lambda x: x.root(3)},
        **{"r0": real, "r1": -real / 2 - height, "r2": -real / 2 + height},
        **{f"u{j}": 2 * (acb.pi() * turn / 9).cos() for j, turn in enumerate((8, 4, 2))},
    }


def ball(expression):
    """A ball that is proved to hold the value of an expression at POINT. The kernel has no part in it."""
    with flint.ctx.workprec(BITS):
        return _evaluate(ast.parse(expression, mode="eval").body, _balls(), acb)


def truncated(expression, digits):
    """The real part of an expression, rounded down to so many places, as an expression."""
    with flint.ctx.workprec(BITS):
        return f"({(ball(expression).real * 10**digits).mid().floor().unique_fmpz()}/10**{digits})"


#: Each kind of atom, in several members that a ring has to merge or to keep apart.
KINDS = {
    "parameters": ["a", "b", "a*b", "a**2 + 1"],
    "variables": ["s", "s**2 + 1", "a*s + 1"],
    "surds": ["sqrt(2)", "sqrt(3)", "sqrt(6)", "sqrt(10)", "sqrt(8/3)"],
    "radicals": ["sqrt(2)", "sqrt(2 + sqrt(2))", "sqrt(2 - sqrt(2))", "cbrt(2)", "cbrt(4)"],
    "moving radicals": ["a", "sqrt(a**2 + 1)", "sqrt(a**2 + 4)"],
    "imaginary": ["I", "sqrt(-3)", "1 + 2*I"],
    "real roots": ["u0", "u1", "u2", "r0"],
    "complex roots": ["r0", "r1", "r2", "I"],
    "pi": ["pi", "sqrt(pi)", "pi**2"],
    "exponentials": ["exp(1)", "exp(-1/2)", "exp(2/3)", "exp(a)", "exp(-a/2)"],
    "angles": ["sin(1)", "cos(1)", "cos(2)", "sin(a)", "cos(a/2)"],
    "logarithms": ["log(2)", "log(6)", "log(2/3)", "log(1 + sqrt(2))", "atan(2)"],
}
ATOMS = list(dict.fromkeys(x for members in KINDS.values() for x in members))
CONSTANTS = [x for x in ATOMS if value(x).is_constant]
REAL_CONSTANTS = [x for x in CONSTANTS if ball(x).imag.is_zero()]
RATIONALS = ["0", "1", "-1", "2", "-3", "1/2", "-2/3", "7/5"]


def _expression(draw, atoms, leaves):
    """A random tree with at most so many leaves, of which three in four are atoms."""
    left = draw(st.integers(0, leaves - 1))
    if not left:
        members = atoms if draw(st.integers(0, 3)) < 3 else RATIONALS
        return members[draw(st.integers(0, len(members) - 1))]
    first, second = _expression(draw, atoms, left), _expression(draw, atoms, leaves - left)
    signs = "+-*" if ball(second).contains(0) else "+-*/"
    return f"({first}) {signs[draw(st.integers(0, len(signs) - 1))]} ({second})"


@st.composite
def expressions(draw, atoms, leaves=4):
    """Sums, differences, products and quotients of these atoms and of rationals, which divide by no zero."""

    return _expression(draw, atoms, leaves)


@st.composite
def families(draw, count, atoms=ATOMS, leaves=3):
    """So many expressions in the same few atoms, which are drawn from all kinds."""
    few = [draw(st.sampled_from(atoms)) for _ in range(3)]
    return [_expression(draw, few, leaves) for _ in range(count)]


# ---- other values and oracles


def polynomials(most=4, coefficients=None, least=0):
    """Polynomials other than zero, with a degree from `least` to `most`."""
    coefficients = st.integers(-4, 4) if coefficients is None else coefficients
    lower = st.lists(coefficients, min_size=least, max_size=most)
    return st.builds(lambda rest, lead: Poly([*rest, lead]), lower, coefficients.filter(bool))


def matrices(height, width=None, entries=None):
    entries = st.integers(-2, 2) if entries is None else entries
    width = height if width is None else width
    return st.lists(st.tuples(*[entries] * width), min_size=height, max_size=height).map(lambda x: Matrix(x, width))


def to_sympy(x):
    """A scalar, polynomial or matrix as SymPy reads its plain text."""
    return sympy.Matrix(*x.shape, list(map(to_sympy, x.entries))) if isinstance(x, Matrix) else sympy.sympify(text(x))


# ---- cases


def cases(work, region=None):
    """Each region that the questions of `work` lead to, with its result there. `work` is given `Region.apply`."""
    waiting, found = [region or Region()], []
    while waiting:
        with asking(Inquiry(waiting.pop())) as inquiry:
            result = None if inquiry.region.unsolved else work(inquiry.region.apply)
        found.append((inquiry.region, result))
        waiting += inquiry.sides
    return found


def filling(**point):
    """The function that fills values of parameters into a scalar."""
    values = {parameter(name).atom: scalar(x) for name, x in point.items()}
    return lambda x: substitute(x, values)


def contains(region, fill):
    """Whether a point lies in a region, by the definition of a region and by none of its methods."""
    try:
        equations = [fill(functions.from_atom(atom)) - fill(x) for atom, x in region.bindings]
        equations += map(fill, (*region.unsolved, *(region.curve or ())[1:]))
        return not any(equations) and all(
            any((sign(x) if fact.is_inequality else int(bool(x))) in fact.signs for x in map(fill, fact.values))
            for fact in region.facts
        )
    except ZeroDivisionError:
        return False


def result_at(found, **point):
    """The result of the one case that holds at a point."""
    (result,) = (result for region, result in found if contains(region, filling(**point)))
    return result
