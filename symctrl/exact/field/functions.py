"""Roots, exponentials and the other functions of scalars; substitution, conjugation and derivatives through them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from math import isqrt

from symctrl.errors import Unsupported
from symctrl.exact.field import numeric
from symctrl.exact.field.atoms import Atom, Kind
from symctrl.exact.field.decide import known_signs, sign
from symctrl.exact.field.factoring import factor
from symctrl.exact.field.poly import Poly
from symctrl.exact.field.rationals import small_factors
from symctrl.exact.field.scalar import ONE, ZERO, Number, Scalar, from_atom, monomial, parameter, scalar

I = from_atom(Atom(Kind.IMAGINARY, relation=(ONE, ZERO, ONE)))
PI = from_atom(Atom(Kind.PI))
HALF = ONE / 2


def surd_atom(radicand: int) -> Atom:
    return Atom(Kind.SURD, relation=(scalar(-radicand), ZERO, ONE), unit=Fraction(radicand))


def angle_atoms(angle: Scalar, unit: Fraction) -> tuple[Atom, Atom]:
    sine = Atom(Kind.SIN, args=(angle,), unit=unit)
    return sine, Atom(Kind.COS, args=(angle,), relation=(from_atom(sine) ** 2 - 1, ZERO, ONE), unit=unit)


def call_atom(name: str, *args: Scalar) -> Scalar:
    return from_atom(Atom(Kind.CALL, name, args))


def _radical(radicand: Scalar, degree: int = 2) -> Scalar:
    return from_atom(Atom(Kind.RADICAL, args=(radicand,), relation=(-radicand, *[ZERO] * (degree - 1), ONE)))


def _extract(number: int, degree: int) -> tuple[int, int]:
    """a and b with number = a^degree b, by trial division."""
    outside = 1
    for p in range(2, 2000):
        if p**degree > number:
            break
        while number % p**degree == 0:
            number, outside = number // p**degree, outside * p
    if degree == 2 and isqrt(number) ** 2 == number:
        return outside * isqrt(number), 1
    return outside, number


def _rational_sqrt(value: Fraction) -> Scalar:
    (a, b), (c, d) = _extract(value.numerator, 2), _extract(value.denominator, 2)
    return (ONE if b * d == 1 else from_atom(surd_atom(b * d))) * Fraction(a, c * d)


def _is_nested(atom: Atom) -> bool:
    """Whether an atom is a parameter under one or more square roots."""
    if atom.kind is not Kind.RADICAL or len(atom.relation) != 3 or len((inner := atom.args[0]).atoms) != 1:
        return False
    return inner == from_atom(inner.atom) and (inner.atom.kind is Kind.PARAMETER or _is_nested(inner.atom))


def either_sqrt(x: Scalar) -> Scalar:
    """A square root of a positive value, of either sign: w for w^2. It serves a pair of roots without a case split.

    >>> from symctrl.exact.field import parameter
    >>> w = parameter("w")
    >>> either_sqrt(4 * w**2) in (2 * w, -2 * w)
    True
    """
    if x.is_rational:
        return _rational_sqrt(x.rational) if x else ZERO
    unit, factors = (x.numerator * x.denominator).factors()
    outside, inside = _rational_sqrt(abs(unit.rational)) / x.denominator, ONE if unit.rational > 0 else -ONE
    for f, count in factors:
        outside *= f ** (count // 2)
        if count % 2 == 0:
            continue
        lone = f.atom if f.size == 1 else None
        if lone and lone.kind is Kind.EXP:
            outside *= exp(lone.args[0] * lone.unit / 2)
        elif lone and (lone.kind in (Kind.PARAMETER, Kind.PI) or _is_nested(lone)) and known_signs(f) == {1}:
            outside *= _radical(f)
        else:
            inside *= f
    for sine in (atom for atom in inside.atoms if atom.kind is Kind.SIN):
        cosine = cos(sine.args[0] * sine.unit)
        if (quotient := inside / cosine**2).bottom is None:
            outside, inside = outside * cosine, quotient
    if any(atom.relation for atom in inside.atoms):
        size = abs(unit.rational)
        whole, rest = _extract(size.numerator * size.denominator, 2)
        inside, outside = inside * rest, outside / _rational_sqrt(size) * Fraction(whole, size.denominator)
        pieces = factor(Poly([-inside, 0, 1]))
        if pieces[0][0].degree == 1:
            return outside * pieces[0][0][0]
    return outside if inside == 1 else outside * _radical(inside)


def sqrt(x: Number) -> Scalar:
    """The principal square root. It asks for the signs that it needs.

    >>> from symctrl.exact.field import parameter, sqrt
    >>> from symctrl.exact.cases.conditions import describe
    >>> from symctrl.exact.cases.region import Region
    >>> from symctrl.exact.field.decide import Inquiry, asking
    >>> from symctrl.notation.write.plain import text
    >>> text(sqrt(-8)), text(sqrt(3 + 2 * sqrt(2)))
    ('2*sqrt(2)*I', '1 + sqrt(2)')
    >>> with asking(Inquiry(Region())) as inquiry:
    ...     root = sqrt(parameter("w") ** 2)
    >>> text(root), [text(describe([side])) for side in inquiry.sides]
    ('w', ['Eq(w, 0)', 'w < 0'])
    """
    x = scalar(x)
    if depends_on_variable(x):
        return call_atom("sqrt", x)
    if not is_real(x):
        size = absolute(x)
        return sqrt((size + re(x)) / 2) + I * sign(im(x)) * sqrt((size - re(x)) / 2)
    side = sign(x)
    if side <= 0:
        return I * sqrt(-x) if side else ZERO
    root = either_sqrt(x)
    return root * sign(root)


def depends_on_variable(x: Scalar) -> bool:
    """Whether a value depends on a variable, such as s or a state."""
    return any(leaf.kind is Kind.VARIABLE for leaf in x.leaves)


def signum(x: Scalar) -> Scalar:
    return call_atom("sign", x) if depends_on_variable(x) else scalar(sign(x))


def absolute(x: Scalar) -> Scalar:
    if depends_on_variable(x):
        return call_atom("abs", x)
    return x * sign(x) if is_real(x) else sqrt(x * conjugate(x))


def power(base: Scalar, exponent: Number) -> Scalar:
    """A power with any exponent. A root of a positive value is the positive one.

    >>> from symctrl.notation.write.plain import text
    >>> text(power(scalar(8), Fraction(2, 3))), text(power(scalar(2), Fraction(3, 2)))
    ('4', '2*sqrt(2)')
    """
    exponent = scalar(exponent)
    if exponent.is_integer:
        return base ** int(exponent)
    if not exponent.is_rational:
        return exp(exponent * log(base))
    top, degree = exponent.rational.as_integer_ratio()
    if degree == 2:
        return sqrt(base) ** top
    if depends_on_variable(base):
        return call_atom("power", base, exponent)
    if not base:
        return base**top
    if not is_real(base) or sign(base) < 0:
        raise Unsupported("a fractional power of a negative or complex number has several values")
    if base.is_rational:
        outside, inside = _extract(base.rational.numerator * base.rational.denominator ** (degree - 1), degree)
        return ((ONE if inside == 1 else _radical(scalar(inside), degree)) * outside / base.rational.denominator) ** top
    return power(sqrt(base), 2 * exponent) if degree in (4, 8) else exp(exponent * log(base))


def _monomials(x: Scalar) -> Iterator[tuple[Fraction, Scalar]]:
    return ((c, monomial(powers) / x.denominator) for c, powers in x.numerator.terms())


def _only_call(x: Scalar, name: str) -> Scalar | None:
    """The argument, if x is name(argument)."""
    if len(x.atoms) == 1 and x.atom.is_call(name) and x == from_atom(x.atom):
        return x.atom.args[0]
    return None


def exp(x: Number) -> Scalar:
    """A product with one atom for each term of the exponent, and with Euler's formula for an imaginary part.

    >>> from symctrl.exact.field import PI, I, exp, log, parameter, scalar
    >>> from symctrl.notation.write.plain import text
    >>> text(exp(I * PI / 3)), exp(parameter("a") + 2 * log(scalar(3))) == 9 * exp(parameter("a"))
    ('1/2 + sqrt(3)/2*I', True)
    """
    x = scalar(x)
    if I.atom in x.atoms:
        real, imaginary = x.coefficients(I.atom)
        return exp(real) * (cos(imaginary) + I * sin(imaginary))
    result = ONE
    for c, term in _monomials(x):
        base = _only_call(term, "log")
        if base is not None and (c.denominator <= 2 or base.is_rational):
            result *= power(base, c)
        else:
            result *= from_atom(Atom(Kind.EXP, args=(term,), unit=abs(c))) ** (1 if c > 0 else -1)
    return result


def _turn(c: Fraction, angle: Scalar) -> tuple[Scalar, Scalar]:
    """The cosine and sine of c * angle."""
    if c < 0:
        cosine, sine = _turn(-c, angle)
        return cosine, -sine
    if angle == PI:
        if c >= Fraction(1, 2):
            cosine, sine = _turn((c - Fraction(1, 2)) % 2, angle)
            return -sine, cosine
        if c > Fraction(1, 4) and 60 % c.denominator == 0:
            return _turn(Fraction(1, 2) - c, angle)[::-1]
        known: dict[Fraction, Callable[[], Scalar]] = {
            Fraction(0): lambda: ONE,
            Fraction(1, 12): lambda: (sqrt(6) + sqrt(2)) / 4,
            Fraction(1, 10): lambda: sqrt(10 + 2 * sqrt(5)) / 4,
            Fraction(1, 6): lambda: sqrt(3) / 2,
            Fraction(1, 5): lambda: (1 + sqrt(5)) / 4,
            Fraction(1, 4): lambda: sqrt(2) / 2,
        }
        if c in known:
            cosine = known[c]()
            return cosine, sqrt(1 - cosine**2)
    slope = _only_call(angle, "atan")
    if slope is not None and c.denominator == 1:
        point = ((1 + I * slope) / sqrt(1 + slope**2)) ** int(c)
        return re(point), im(point)
    sine_atom, cosine_atom = angle_atoms(angle, c)
    return from_atom(cosine_atom), from_atom(sine_atom)


def _rotation(x: Scalar) -> tuple[Scalar, Scalar]:
    if I.atom in x.atoms:
        return (exp(I * x) + exp(-I * x)) / 2, (exp(I * x) - exp(-I * x)) / (2 * I)
    cosine, sine = ONE, ZERO
    for c, angle in _monomials(x):
        a, b = _turn(c, angle)
        cosine, sine = cosine * a - sine * b, sine * a + cosine * b
    return cosine, sine


def cos(x: Number) -> Scalar:
    return _rotation(scalar(x))[0]


def sin(x: Number) -> Scalar:
    return _rotation(scalar(x))[1]


def log(x: Scalar) -> Scalar:
    """The logarithm of a positive value, with exponentials and small primes taken out."""
    if depends_on_variable(x):
        return call_atom("log", x)
    if not is_real(x) or sign(x) <= 0:
        raise Unsupported("only a positive number has a real logarithm")
    if x.is_rational:
        return sum((n * call_atom("log", scalar(p)) for p, n in small_factors(x.rational).items()), ZERO)
    if (x * x).is_rational:
        return log(x * x) / 2
    for f, count in x.factors()[1]:
        if f.size == 1 and f.atom.kind is Kind.EXP:
            return f.atom.args[0] * f.atom.unit * count + log(x / f**count)
    return call_atom("log", x)


def atan(x: Scalar) -> Scalar:
    """The angle in (-pi/2, pi/2) with this tangent, in closed form where a guess at one is proved right.

    >>> atan(sqrt(scalar(3))) == PI / 3
    True
    """
    if x.is_constant:
        if numeric.sign_at(x) <= 0:
            return -atan(-x) if x else ZERO
        mp = numeric.context(50)
        angle = mp.atan(numeric.approximate(x))
        guesses = [PI * Fraction(int(mp.nint(angle / mp.pi * 60)), 60)]
        guesses += [
            atom.args[0] * atom.unit * side + PI * Fraction(quarter, 2)
            for atom in x.atoms
            if atom.kind in (Kind.SIN, Kind.COS)
            for side in (1, -1)
            for quarter in [int(mp.nint((angle - side * numeric.approximate(atom.args[0] * atom.unit)) / mp.pi * 2))]
        ]
        for guess in guesses:
            if abs(numeric.approximate(guess) - angle) < 1e-20 and sin(guess) == x * cos(guess):
                return guess
    return call_atom("atan", x)


def argument(x: Scalar) -> Scalar:
    """The angle of a number other than zero, in (-pi, pi]."""
    a, b = re(x), im(x)
    right = sign(a)
    if not right:
        return PI * sign(b) / 2
    return atan(b / a) + (0 if right > 0 else PI if sign(b) >= 0 else -PI)


_OF_KIND = {Kind.EXP: exp, Kind.SIN: sin, Kind.COS: cos}
_CALLS: dict[str, Callable[..., Scalar]] = {
    "power": power,
    "log": log,
    "atan": atan,
    "sqrt": sqrt,
    "abs": absolute,
    "sign": signum,
    "tan": lambda x: sin(x) / cos(x),
}


def _rebuilt(x: Scalar, image: Callable[[Atom], Scalar | None]) -> Scalar:
    images = {atom: found for atom in x.atoms if (found := image(atom)) is not None}
    return x.replace(images) if images else x


def substitute(x: Scalar, values: Mapping[Atom, Scalar]) -> Scalar:
    """Fill in parameters or variables, also inside roots and exponentials. Raises ZeroDivisionError at a pole.

    >>> from symctrl.exact.field import PI, exp, parameter, s, sin, substitute
    >>> from symctrl.notation.write.plain import text
    >>> a = parameter("a")
    >>> text(substitute(sin(a) / (s + exp(a)), {a.atom: PI / 6}))
    '1/(2*(s + exp(pi/6)))'
    """

    def image(atom: Atom) -> Scalar | None:
        if atom in values or atom.leaves.isdisjoint(values):
            return values.get(atom)
        args = [substitute(arg, values) for arg in atom.args]
        match atom.kind:
            case Kind.EXP | Kind.SIN | Kind.COS:
                return _OF_KIND[atom.kind](args[0] * atom.unit)
            case Kind.RADICAL:
                return power(args[0], Fraction(1, len(atom.relation) - 1))
            case Kind.CALL if atom.name in _CALLS:
                return _CALLS[atom.name](*args)
            case Kind.CALL:
                from symctrl.exact.field.special import special

                return special(atom.name, args)
            case Kind.BOUND:
                return substitute(parameter(atom.name), values)
        raise Unsupported("a value cannot be filled into the root of a polynomial")

    return _rebuilt(x, image)


def derivative(x: Scalar, symbol: Scalar) -> Scalar:
    """The derivative in a variable or a parameter, by the chain rule through every atom."""
    total = ZERO
    for atom in x.atoms:
        if symbol.atom in atom.leaves:
            total += x.partial(atom) * _atom_derivative(atom, symbol)
    return total


def _atom_derivative(atom: Atom, symbol: Scalar) -> Scalar:
    if not atom.args:
        return ONE
    u = atom.args[0] * atom.unit
    outer: Scalar
    match atom.kind, atom.name:
        case Kind.EXP, _:
            outer = from_atom(atom)
        case Kind.SIN, _:
            outer = cos(u)
        case Kind.COS, _:
            outer = -sin(u)
        case Kind.RADICAL, _:
            outer = from_atom(atom) / u / (len(atom.relation) - 1)
        case _, "sqrt" | "power":
            outer = from_atom(atom) / u * (atom.args[1] if atom.name == "power" else HALF)
        case _, "abs" | "sign":
            outer = signum(u) if atom.name == "abs" else ZERO
        case _:
            outer = 1 / u if atom.name == "log" else 1 / (1 + u**2)
    return outer * derivative(u, symbol)


def conjugate_atom(atom: Atom) -> Scalar | None:
    """The conjugate of an atom, or None if the atom is real or stands for all roots of a real polynomial."""
    if atom.kind is Kind.IMAGINARY:
        return -I
    if atom.kind is Kind.ROOT and atom.index is not None:
        mirrored = tuple(map(conjugate, atom.relation))
        target = numeric.roots(atom.relation)[atom.index].conjugate()
        others = numeric.roots(mirrored)
        index = min(range(len(others)), key=lambda i: abs(others[i] - target))
        partner = Atom(Kind.ROOT, relation=mirrored, index=index)
        return None if partner == atom else from_atom(partner)
    if atom.kind in _OF_KIND and not is_real(atom.args[0]):
        return _OF_KIND[atom.kind](conjugate(atom.args[0]) * atom.unit)
    return None


def conjugate(x: Scalar) -> Scalar:
    """The complex conjugate, with parameters and variables taken as real."""
    return _rebuilt(x, conjugate_atom)


def is_real(x: Scalar) -> bool:
    return all(conjugate_atom(atom) is None for atom in x.atoms) or x == conjugate(x)


def _plainly_complex(x: Scalar) -> bool:
    return all(atom.kind is Kind.IMAGINARY or conjugate_atom(atom) is None for atom in x.atoms)


def re(x: Scalar) -> Scalar:
    return x.coefficients(I.atom)[0] if _plainly_complex(x) else (x + conjugate(x)) / 2


def im(x: Scalar) -> Scalar:
    return [*x.coefficients(I.atom), ZERO][1] if _plainly_complex(x) else (conjugate(x) - x) * I / 2


def looks_negative(x: Scalar) -> bool:
    """Picks one of x and -x, always the same one: the negative one where the sign is plain from the value itself."""
    return numeric.sign_at(x) < 0 if x.is_constant else x.numerator.content < 0


def with_plus_sign(x: Scalar) -> Scalar:
    """x or -x, whichever is known to be positive, or else looks it. No case is split.

    >>> from symctrl.exact.field import parameter, sqrt
    >>> from symctrl.exact.field.functions import with_plus_sign
    >>> from symctrl.notation.write.plain import text
    >>> text([with_plus_sign(1 - sqrt(2)), with_plus_sign(1 - parameter("a"))])
    '-1 + sqrt(2), a - 1'
    """
    signs = known_signs(x)
    return x if -1 not in signs else -x if 1 not in signs or looks_negative(x) else x
