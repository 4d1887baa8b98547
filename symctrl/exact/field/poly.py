"""Polynomials in one indeterminate, as lists of scalar coefficients."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import zip_longest
from math import prod
from typing import TYPE_CHECKING, Any, overload

from symctrl.exact.field.atoms import Kind
from symctrl.exact.field.scalar import ONE, ZERO, Number, Scalar, from_atom, normal, s, scalar, variable

if TYPE_CHECKING:
    from symctrl.exact.linear.matrix import Matrix

#: Stands for the indeterminate inside algorithms, where the coefficients may themselves hold s.
X = variable("_x")


class Poly:
    """`p[j]` is the coefficient of the j-th power; `p(x)` evaluates at a scalar, a square matrix or a polynomial.

    The indeterminate `var` only matters when the polynomial is shown or turned into a scalar.

    >>> from symctrl.exact.field import ONE, Poly, s, sqrt
    >>> from symctrl.notation.write.plain import text
    >>> p = Poly.of(s**3 - 3 * s + 2)
    >>> p == Poly([2, -3, 0, 1]), text(p(sqrt(2))), text(p.square_free())
    (True, '2 - sqrt(2)', 's**2 + s - 2')
    >>> text(p.taylor(ONE, 3)), text(p.power_sums(3))  # its roots are 1, 1 and -2
    ('0, 0, 3', '3, 0, 6')
    """

    __slots__ = ("coefficients", "var")

    def __init__(self, coefficients: Iterable[Number], var: Scalar = s) -> None:
        values = [scalar(c) for c in coefficients]
        while values and not values[-1]:
            values.pop()
        self.coefficients, self.var = tuple(values), var

    @classmethod
    def of(cls, value: Number, var: Scalar = s) -> Poly:
        """A scalar that is a polynomial in `var`. Raises ValueError if it is not."""
        value = scalar(value)
        if value.denominator.depends_on(var) or not is_rational_in(value, var):
            raise ValueError("not a polynomial")
        return cls(value.coefficients(var.atom), var)

    @classmethod
    def with_roots(cls, roots: Iterable[Scalar], var: Scalar = s) -> Poly:
        return prod((cls([-root, 1], var) for root in roots), start=cls([1], var))

    @property
    def value(self) -> Scalar:
        return self(self.var)

    @property
    def degree(self) -> int:
        """-1 for the zero polynomial."""
        return len(self.coefficients) - 1

    @property
    def lead(self) -> Scalar:
        return self[self.degree]

    @property
    def is_constant(self) -> bool:
        """Whether the coefficients are free of parameters."""
        return all(c.is_constant for c in self.coefficients)

    def __getitem__(self, power: int) -> Scalar:
        return self.coefficients[power] if 0 <= power < len(self.coefficients) else ZERO

    def __iter__(self) -> Iterator[Scalar]:
        """The coefficients, from the lowest power up."""
        return iter(self.coefficients)

    def __bool__(self) -> bool:
        return bool(self.coefficients)

    def __eq__(self, other: object) -> bool:
        return self.coefficients == other.coefficients if isinstance(other, Poly) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.coefficients)

    def __repr__(self) -> str:
        return f"Poly({self.value.fingerprint})"

    def _like(self, other: Poly | Number) -> Poly:
        return other if isinstance(other, Poly) else Poly([other], self.var)

    def __add__(self, other: Poly | Number) -> Poly:
        pairs = zip_longest(self.coefficients, self._like(other).coefficients, fillvalue=ZERO)
        return Poly((a + b for a, b in pairs), self.var)

    def __neg__(self) -> Poly:
        return self * -1

    def __sub__(self, other: Poly | Number) -> Poly:
        return self + -other

    def __mul__(self, other: Poly | Number) -> Poly:
        factor = self._like(other).coefficients
        product = [ZERO] * (len(self.coefficients) + len(factor))
        for i, a in enumerate(self.coefficients):
            if not a.is_null:
                for j, b in enumerate(factor, i):
                    product[j] += a * b
        return Poly(product, self.var)

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, divisor: Number) -> Poly:
        return self * scalar(divisor).inverse()

    def __pow__(self, exponent: int) -> Poly:
        return prod([self] * exponent, start=self._like(1))

    def __divmod__(self, divisor: Poly) -> tuple[Poly, Poly]:
        rest, inverse, d = list(self.coefficients), divisor.lead.inverse(), divisor.degree
        quotient = [ZERO] * max(len(rest) - d, 0)
        for i in reversed(range(len(quotient))):
            quotient[i] = rest[i + d] * inverse
            step = -quotient[i]
            for j in range(d):
                rest[i + j] += step * divisor.coefficients[j]
        return Poly(quotient, self.var), Poly(rest[:d], self.var)

    def __floordiv__(self, divisor: Poly) -> Poly:
        return divmod(self, divisor)[0]

    def __mod__(self, divisor: Poly) -> Poly:
        return divmod(self, divisor)[1]

    @overload
    def __call__(self, x: Number) -> Scalar: ...
    @overload
    def __call__(self, x: Matrix) -> Matrix: ...
    @overload
    def __call__(self, x: Poly) -> Poly: ...
    def __call__(self, x: Any) -> Any:
        if isinstance(x, Scalar) and x.ring and x.bottom is None and all(c.ring is None for c in self.coefficients):
            top = x.ring.one * 0
            for c in reversed(self.coefficients):
                top = top * x.top + c.top
            return normal(x.ring, top)
        one = x**0
        total = one * self.lead
        for c in reversed(self.coefficients[:-1]):
            total = total * x + one * c
        return total

    def in_terms_of(self, var: Scalar) -> Poly:
        """The same coefficients in another variable. `charpoly` is in s, also in discrete time."""
        return Poly(self.coefficients, var)

    def monic(self) -> Poly:
        return self / self.lead if self and self.lead != 1 else self

    def derivative(self) -> Poly:
        return Poly((c * j for j, c in enumerate(self.coefficients) if j), self.var)

    def taylor(self, point: Scalar, count: int) -> list[Scalar]:
        """The first coefficients in powers of (x - point)."""
        found, rest, divisor = [], self, Poly([-point, 1])
        for _ in range(count):
            rest, remainder = divmod(rest, divisor)
            found.append(remainder[0])
        return found

    def gcd(self, other: Poly) -> Poly:
        """The monic greatest common divisor, for generic parameters."""
        if not any(atom.relation for c in (*self.coefficients, *other.coefficients) for atom in c.atoms):
            return Poly(self(X).numerator.gcd(other(X).numerator).coefficients(X.atom), self.var).monic()
        if min(self.degree, other.degree) > 0 and any(
            atom.args for c in self.coefficients + other.coefficients for atom in c.atoms
        ):
            from symctrl.exact.field.numeric import plainly_coprime

            if plainly_coprime(self.coefficients, other.coefficients):  # Euclid's remainders would swell
                return self._like(1)
        a, b = self, other
        while b:
            a, b = b, (a % b).monic()
        return a.monic()

    def lcm(self, other: Poly) -> Poly:
        return (self * (other // self.gcd(other))).monic()

    def bezout(self, other: Poly) -> tuple[Poly, Poly, Poly]:
        """u, v and the monic gcd g, with u self + v other = g, by the extended Euclidean algorithm.

        >>> from symctrl.exact.field import Poly, s
        >>> from symctrl.notation.write.plain import text
        >>> text(list(Poly.of(s**2 - 1).bezout(Poly.of(s**2 + s))))
        '-1, 1, s + 1'
        """
        a, b, u, w = self, other, self._like(1), self._like(0)
        while b:
            scale = b.lead.inverse()
            b, w = b * scale, w * scale
            quotient, remainder = divmod(a, b)
            a, b, u, w = b, remainder, w, u - quotient * w
        a, u = a.monic(), u / a.lead
        return u, (a - u * self) // other if other else other, a

    def inverse_modulo(self, modulus: Poly) -> Poly:
        u, _, common = (self % modulus).bezout(modulus)
        if common.degree:
            raise ZeroDivisionError
        return u

    def square_free(self) -> Poly:
        """The monic polynomial with the same roots, each once."""
        return (self // self.gcd(self.derivative())).monic()

    def resultant(self, other: Poly) -> Scalar:
        """Zero exactly where two monic polynomials share a root. It is fixed only up to a factor."""
        if min(self.degree, other.degree) < 1:
            return ONE
        return self(X).resultant(other(X), X.atom)

    def power_sums(self, count: int) -> list[Scalar]:
        """The sums of the roots' powers 0, 1, ..., count - 1, by Newton's identities."""
        p, d = self.monic(), self.degree
        sums = [scalar(d)]
        for k in range(1, count):
            sums.append(-sum((p[d - i] * sums[k - i] for i in range(1, min(k, d + 1))), p[d - k] * k))
        return sums[:count]


def is_rational_in(value: Scalar, var: Scalar) -> bool:
    """Whether `var` occurs only as itself, and not inside a root or an exponential."""
    return not any(atom.kind is not Kind.VARIABLE and var.atom in atom.leaves for atom in value.atoms)


def _candidates(value: Scalar, var: Scalar) -> list[tuple[Poly, int]]:
    """Square-free factors of the denominator, among which a conjugate that rationalising brought in may hide.

    Euclid's remainders swell over a cosine or a radical, so there the factors are made irreducible first.
    """
    from symctrl.exact.field.factoring import factor

    pieces = [(Poly.of(f, var).monic(), count) for f, count in value.denominator.factors()[1] if f.depends_on(var)]
    algebraic = [atom for atom in value.atoms if atom.relation]
    if not any(atom.args for atom in algebraic) or any(atom.kind >= Kind.ROOT for atom in algebraic):
        return pieces
    return [(g, count) for piece, count in pieces for g, _ in factor(piece, map(from_atom, algebraic))]


def lowest_terms(value: Scalar, var: Scalar = s) -> tuple[Poly, Poly]:
    """The coprime numerator and monic denominator of a rational function, for generic parameters.

    >>> from symctrl.exact.field import lowest_terms, s, sqrt
    >>> from symctrl.notation.write.plain import text
    >>> F = 1 / (s - sqrt(2))
    >>> text(F.denominator), text(lowest_terms(F)[1])
    ('s**2 - 2', 's - sqrt(2)')
    """
    top, bottom = Poly.of(value.numerator, var), Poly.of(value.denominator, var)
    if bottom.degree > 0 and any(atom.relation for atom in value.atoms):
        for piece, count in _candidates(value, var):
            for _ in range(count):
                common = piece.gcd(top % piece)
                if not common.degree:
                    break
                top, bottom = top // common, bottom // common
    return (top, bottom) if bottom.lead == 1 else (top / bottom.lead, bottom.monic())
