"""Scalars and polynomials as a person writes them: falling powers, factored denominators, roots below the line."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction as Rational
from math import prod
from typing import Any

from symctrl.exact.field import (
    ONE,
    ZERO,
    Atom,
    I,
    Kind,
    Poly,
    Scalar,
    cos,
    factor,
    from_atom,
    is_rational_in,
    lowest_terms,
    numeric,
    s,
    scalar,
    sqrt,
    variable,
)
from symctrl.exact.field.harmonics import folded
from symctrl.exact.signals import by_delay
from symctrl.notation.tree import DOTS, IMAGINARY, NOUGHT, PI, UNIT, Call, Name, Node, Number, Power, Signed, Sum
from symctrl.notation.write.constructors import add, divide, exponential, minus, multiply, raise_to, unsigned, whole
from symctrl.notation.write.context import Writing
from symctrl.notation.write.crootof import sympy_root

#: The order of the atoms in a product.
_PLACES = (
    *(Kind.SURD, Kind.IMAGINARY, Kind.PI, Kind.PARAMETER, Kind.BOUND, Kind.RADICAL, Kind.ROOT, Kind.VARIABLE),
    *(Kind.CALL, Kind.EXP, Kind.SIN, Kind.COS),
)
MOST_TERMS_FACTORED = 400
MOST_TERMS_IN_ONE_LETTER = 6  # for a numerator to be factored unasked
MOST_TERMS_READ = 20


def write_scalar(x: Scalar, w: Writing, form: str = "") -> Node:
    if x.ring is None:
        return w.number(x.top)
    return w.once((x.ring, str(x.top), str(x.bottom), form), lambda: _irrational(x, w, form))


def _irrational(x: Scalar, w: Writing, form: str) -> Node:
    if w.in_decimals and x.is_constant and (w.rounding or _is_long(x)) and (near := nearby(x, w)) is not None:
        with w.using(rounding=True):
            return _complex(near, w) if I.atom in near.atoms else w.number(near.rational)
    x = x if w.for_machines else folded(x)
    var = _main_variable(x)
    if var is None:
        if I.atom in x.atoms and form != "factored":
            return _complex(x, w)
        return _expanded(x, w) if form == "expanded" and x.bottom is None else _quotient(x, w, form)
    if not is_rational_in(x, var):
        groups = by_delay(x) if var == s else None
        if not groups:
            return _quotient(x, w, form)
        delays = sorted(groups, key=lambda delay: delay.rational if delay.is_rational else float("inf"))
        return add(multiply(write_scalar(groups[T], w, form), exponential(write_scalar(-T * s, w))) for T in delays)
    if not x.denominator.depends_on(var):
        return write_poly(Poly.of(x, var), w, form)
    lead = Poly.of(x.denominator, var).lead
    if w.in_decimals or any(atom.relation for atom in x.atoms) or any(atom.kind is Kind.EXP for atom in lead.atoms):
        top, bottom = lowest_terms(x, var)
        return _over(top, bottom, w, form)
    return _quotient(x, w, form)


def write_poly(p: Poly, w: Writing, form: str = "") -> Node:
    if form == "factored" and p.degree > 0:
        factors = sorted(_irreducible(p), key=lambda pair: (pair[0].degree, bool(pair[0][0])))
        if len(factors) > 1 or factors[0][1] > 1:
            pieces = (raise_to(write_poly(f, w), whole(count)) for f, count in factors)
            return multiply(write_scalar(p.lead, w, form), *pieces)
    x = _atom(p.var.atom, 1, w)
    terms = [(j, c) for j, c in enumerate(p.coefficients) if not c.is_null][::-1]
    return add(times(c, [Power(x, whole(j)) if j > 1 else x], w) if j else write_scalar(c, w) for j, c in terms)


def _irreducible(p: Poly) -> list[tuple[Poly, int]]:
    """Factoring over named roots is slow and shows nothing, so there only a plain power is recognised."""
    if not any(atom.kind is Kind.ROOT for c in p.coefficients for atom in c.atoms):
        return factor(p)
    base = p.square_free()
    count = p.degree // base.degree
    return [(base, count)] if base**count == p.monic() else [(p.monic(), 1)]


def times(c: Scalar, factors: Sequence[Node], w: Writing) -> Node:
    """A coefficient before its factors, with its sign in front: -(a + b) s."""
    if c.is_null:
        return NOUGHT
    node = write_scalar(c, w)
    if isinstance(node, Sum) and any(x != UNIT for x in factors) and isinstance(node.terms[0], Signed):
        node = Signed(add(map(minus, node.terms)))
    return multiply(node, *factors)


def nearby(x: Scalar, w: Writing) -> Scalar | None:
    """A rational or Gaussian number that agrees with a constant to more digits than are shown."""
    if any(atom.kind is Kind.ROOT and atom.index is None for atom in x.atoms):
        return None
    w.rounded += 1
    return of_float(numeric.approximate(x, w.digits + 10))


def of_float(number: Any) -> Scalar:
    return scalar(numeric.to_fraction(number.real)) + I * numeric.to_fraction(number.imag)


def _is_long(x: Scalar) -> bool:
    numbers = [abs(c.numerator) * c.denominator for part in (x.numerator, x.denominator) for c, _ in part.terms()]
    surds = [atom.unit for atom in x.atoms if atom.kind is Kind.SURD]
    inside = (arg for atom in x.atoms if atom.kind is Kind.RADICAL for arg in atom.args)
    return not x.atoms <= {I.atom} and (max(numbers + surds) >= 1000 or any(map(_is_long, inside)))


def _main_variable(x: Scalar) -> Scalar | None:
    names = [leaf.name for leaf in x.leaves if leaf.kind is Kind.VARIABLE]
    main = next((name for name in ("s", "z", "t", "k") if name in names), names[0] if len(names) == 1 else None)
    return None if main is None else variable(main)


def _complex(x: Scalar, w: Writing) -> Node:
    real, imaginary = x.coefficients(I.atom)
    return add([write_scalar(real, w), imaginary_part(imaginary, w)])


def imaginary_part(b: Scalar, w: Writing) -> Node:
    """b times the imaginary unit: 2j, but j omega."""
    if b.leaves and b.size == 1 and b.content.denominator == 1:
        return _expanded(b * I, w)
    return times(b, [IMAGINARY], w)


def _over(top: Poly, bottom: Poly, w: Writing, form: str) -> Node:
    """A rational function with a monic denominator."""
    below = write_poly(bottom, w, "" if form == "expanded" else "factored")
    shared = [f**n for f, n in top.value.denominator.factors()[1] if f.size > 1 or f.atom.kind is not Kind.EXP]
    divisor = prod(shared, start=ONE)
    top, below = top * divisor, multiply(write_scalar(divisor, w, "factored"), below)
    scale = (1 if w.in_decimals else abs(top.value.content)) * Rational(-1 if top.lead.content < 0 else 1)
    above = write_poly(top / scale, w, "factored" if form == "factored" else "")
    return divide(multiply(whole(scale.numerator), above), multiply(whole(scale.denominator), below))


def _quotient(x: Scalar, w: Writing, form: str) -> Node:
    """A number, factors above the line and factors below it."""
    x, special = _pull_roots(x) if any(atom.args for atom in x.atoms) else (x, {})
    decay = {atom: -count for atom in x.denominator.atoms if atom.kind is Kind.EXP if (count := _order_of(x, atom))}
    x = prod((from_atom(atom) ** -count for atom, count in decay.items()), start=x)
    top, bottom = x.numerator, x.denominator
    if bottom == 1 and not special and form != "factored" and (top.size == 1 or top.content.denominator == 1):
        return _expanded(top, w, decay)
    if bottom == 1 and not special and w.in_decimals:
        return _expanded(top, w, decay)
    number, above = _factored(
        top, "always" if form == "factored" else "never" if form == "expanded" else "short", decay
    )
    key = (bottom.ring, str(bottom.top), form == "expanded")
    if key not in w.memory:
        w.memory[key] = _factored(bottom, "never" if form == "expanded" else "always", {})
    divisor, below = w.memory[key]
    number /= divisor
    sums = [[(f, n) for f, n in side if f.size > 1] for side in (above, below)]
    singles = special | {f.atom: n for f, n in above if f.size == 1} | {f.atom: -n for f, n in below if f.size == 1}
    if number < 0 and (odd := next((at for at in _flippable(sums)), None)) is not None:
        side, i = odd
        sums[side][i], number = (-sums[side][i][0], sums[side][i][1]), -number
    if decay and len(sums[0]) != 1:
        singles, decay = singles | decay, {}
    tops = [raise_to(_collected(f, w, decay), whole(n)) for f, n in sums[0]]
    return _monomial(number, singles, w, tops, [raise_to(_collected(f, w, {}), whole(n)) for f, n in sums[1]])


def _collected(f: Scalar, w: Writing, shift: Mapping[Atom, int]) -> Node:
    var = _main_variable(f)
    return write_poly(Poly.of(f, var), w) if var and not shift and is_rational_in(f, var) else _expanded(f, w, shift)


def _order_of(x: Scalar, atom: Atom) -> int:
    """How often an atom divides the denominator."""
    return next(j for j, c in enumerate(x.denominator.coefficients(atom)) if not c.is_null)


def _flippable(sums: list[list[tuple[Scalar, int]]]) -> list[tuple[int, int]]:
    """The places of factors such as a - b, which can take up a minus sign."""
    return [
        (side, i)
        for side in (0, 1)
        for i, (f, n) in enumerate(sums[side])
        if n % 2 and f.size == 2 and sum(c < 0 for c, _ in f.terms()) == 1 and _main_variable(f) is None
    ]


def _pull_roots(x: Scalar) -> tuple[Scalar, dict[Atom, int]]:
    """Undo the normal form where it hides a root or a cosine below the line, or a squared cosine anywhere."""
    special: dict[Atom, int] = {}
    for atom in sorted(x.atoms):
        if (
            atom.kind in (Kind.RADICAL, Kind.COS)
            and len(atom.relation) == 3
            and atom in x.atoms
            and x.bottom is not None
        ):
            moved = x * from_atom(atom)
            if x.denominator.gcd(atom.relation[0]) != 1 and moved.size < x.size + (atom not in moved.atoms):
                x, special[atom] = moved, -1
    for sine in sorted(atom for atom in x.atoms if atom.kind is Kind.SIN):
        square, cosine = 1 - from_atom(sine) ** 2, cos(sine.args[0] * sine.unit)
        for side in (1, -1) if len(cosine.atoms) == cosine.size == 1 else ():
            while ((x.numerator if side > 0 else x.denominator) / square).bottom is None:
                x, special[cosine.atom] = x / square**side, special.get(cosine.atom, 0) + 2 * side
    for atom in special:
        if atom in x.atoms and atom not in (rest := x / from_atom(atom)).atoms:
            x, special[atom] = rest, special[atom] + 1
    return x, special


def _factored(p: Scalar, when: str, decay: Mapping[Atom, int]) -> tuple[Rational, list[tuple[Scalar, int]]]:
    """A number and factors that each start with a positive term. Atoms that divide every term are always taken out."""
    if p.ring is None:
        return p.rational, []
    lowest = map(min, zip(*p.top.monoms(), strict=True))
    factors = [(from_atom(atom), int(n)) for atom, n in zip(p.ring.atoms, lowest, strict=True) if n]
    rest = p.quotient(prod((f**n for f, n in factors), start=ONE))
    number = rest.content
    sums = [] if rest.is_rational else [(rest / number, 1)]
    if when == "short" and len(rest.atoms) == 1 and rest.size > MOST_TERMS_IN_ONE_LETTER:
        when = "never"
    if sums and when != "never" and not decay and rest.size <= MOST_TERMS_FACTORED and not rest.is_constant:
        unit, pieces = rest.factors()
        if when == "always" or sum(f.size for f, _ in pieces) <= rest.size + (_main_variable(rest) is not None):
            number, sums = unit.rational, pieces
    for f, count in sums:
        flip = (f.content if f.atoms == f.leaves and len(f.atoms) == 1 else _ordered(f, decay)[0][0]) < 0
        number *= (-1) ** (flip * count)
        factors.append((-f if flip else f, count))
    return number, sorted(factors, key=lambda pair: _factor_order(pair[0])) if len(factors) > 1 else factors


def _factor_order(f: Scalar) -> tuple[object, ...]:
    var = _main_variable(f)
    terms = _ordered(f, {})
    return (f.degree(var.atom) if var else 0, f.size, [(sorted(atom.name for atom in at), c) for c, at in terms])


def _ordered(p: Scalar, shift: Mapping[Atom, int]) -> list[tuple[Rational, dict[Atom, int]]]:
    """Falling in the variable, then in the parameters; among the rest, plain numbers first."""

    def key(term: tuple[Rational, dict[Atom, int]]) -> tuple[object, ...]:
        powers = term[1]
        letters = sorted((atom.name, -n) for atom, n in powers.items() if atom.kind in (Kind.PARAMETER, Kind.BOUND))
        falling = sum(n * _weight(atom) for atom, n in powers.items())
        others = [(_PLACES.index(atom.kind), atom.unit, abs(n)) for atom, n in powers.items() if atom.kind > 1]
        roots = sum(n for atom, n in powers.items() if atom.kind is Kind.ROOT)
        radical = any(atom.kind is Kind.RADICAL for atom in powers)
        return -falling, I.atom in powers, radical, -roots, sum(n for _, n in letters), letters, others

    terms = [(c, dict(powers)) for c, powers in p.terms()]
    for _, powers in terms if shift else ():
        powers |= {atom: powers.get(atom, 0) + n for atom, n in shift.items()}
    return sorted(((c, {atom: n for atom, n in powers.items() if n}) for c, powers in terms), key=key)


def _weight(atom: Atom) -> Rational | int:
    """The degree that an atom has in a variable."""
    if (
        atom.kind is Kind.CALL
        and atom.name in ("power", "sqrt")
        and atom.args[-1].is_rational == (atom.name == "power")
    ):
        return atom.args[1].rational if atom.name == "power" else Rational(1, 2)
    return atom.kind is Kind.VARIABLE


def _expanded(p: Scalar, w: Writing, shift: Mapping[Atom, int] | None = None) -> Node:
    terms = _ordered(p, shift or {})
    if len(terms) == 2 and terms[0][0] < 0 < terms[1][0] and p.leaves and _main_variable(p) is None:
        terms = terms if any(atom.kind is Kind.RADICAL for atom in terms[1][1]) else terms[::-1]
    if w.abridging and len(terms) > MOST_TERMS_READ:
        w.shortened = True
        first, second, last = (_monomial(c, powers, w) for c, powers in (*terms[:2], terms[-1]))
        return Sum((first, second, DOTS, last))
    return add(_monomial(c, powers, w) for c, powers in terms)


def _monomial(
    c: Rational, powers: Mapping[Atom, int], w: Writing, above: Sequence[Node] = (), below: Sequence[Node] = ()
) -> Node:
    """c times atoms and further factors. Exponentials join into one, and so do square roots of numbers."""
    exponent, radicand, sides = ZERO, 1, (list[Node](), list[Node](), list[Node]())
    if any(atom.kind is Kind.RADICAL for atom in powers):
        powers, fractional = _fractional_powers(powers)
        for base, share in fractional.items():
            sides[share < 0].append(Power(Name(base.name), w.number(abs(share))))
    for atom in sorted(powers, key=lambda atom: (_PLACES.index(atom.kind), atom.name.swapcase(), atom.key)):
        n = powers[atom]
        if (
            w.rounding
            and not atom.leaves
            and atom != I.atom
            and (near := nearby(from_atom(atom), w))
            and near.is_rational
        ):
            c *= near.rational**n
        elif atom.kind is Kind.EXP:
            exponent += atom.args[0] * atom.unit * n
        elif atom.kind is Kind.SURD and n == 1:
            radicand *= int(atom.unit)
        elif n:
            sides[1 if n < 0 else 2 * (atom.kind in (Kind.SIN, Kind.COS, Kind.CALL))].append(_atom(atom, abs(n), w))
    surd = [Call("sqrt", (whole(radicand),))] if radicand > 1 else []
    growth = UNIT if exponent.is_null else exponential(write_scalar(exponent, w))
    tops, bottoms = [*surd, *sides[0], *above, growth, *sides[2]], [*sides[1], *below]
    if c.denominator == 1 and not bottoms:
        return multiply(w.number(c), *tops)
    familiar = c.denominator <= 12 and not w.rounding and any(atom.kind in (Kind.SURD, Kind.PI) for atom in powers)
    if w.in_decimals and not familiar and isinstance(unsigned(number := w.number(c))[1], Number):
        return divide(multiply(number, *tops), multiply(*bottoms))
    return divide(multiply(whole(c.numerator), *tops), multiply(whole(c.denominator), *bottoms))


def _fractional_powers(powers: Mapping[Atom, int]) -> tuple[Mapping[Atom, int], dict[Atom, Rational]]:
    """The other atoms, and the one power of each parameter that stands under nested roots: rho^(3/4)."""
    shares: dict[Atom, tuple[Atom, Rational]] = {}
    for atom in powers:
        base, share = atom, Rational(1)
        while (
            base.kind is Kind.RADICAL and len(base.args[0].atoms) == 1 and base.args[0] == from_atom(base.args[0].atom)
        ):
            base, share = base.args[0].atom, share / (len(base.relation) - 1)
        shares[atom] = base, share
    nested = {base: Rational(0) for base, share in shares.values() if share < 0.5 and base.kind is Kind.PARAMETER}
    for atom, (base, share) in shares.items():
        if base in nested:
            nested[base] += share * powers[atom]
    return {atom: n for atom, n in powers.items() if shares[atom][0] not in nested}, nested


def _atom(atom: Atom, n: int, w: Writing) -> Node:
    """A positive power of an atom."""
    node: Node
    match atom.kind:
        case Kind.VARIABLE:
            node = Name(atom.name, "variable" if atom.name == "s" else "")
        case Kind.PARAMETER | Kind.BOUND:
            node = Name(atom.name)
        case Kind.PI | Kind.IMAGINARY:
            node = PI if atom.kind is Kind.PI else IMAGINARY
        case Kind.SURD:
            node = Call("sqrt", (whole(int(atom.unit)),))
        case Kind.RADICAL:
            radicand, degree = write_scalar(atom.args[0], w, "expanded"), len(atom.relation) - 1
            if degree > 2 and n > 1:
                return Power(radicand, w.number(Rational(n, degree)))
            node = Call("sqrt", (radicand,)) if degree == 2 else Call("root", (radicand, whole(degree)))
        case Kind.ROOT:
            node = _machine_root(atom, w) if w.for_machines else w.root(atom.relation, atom.index)
        case Kind.CALL if atom.name == "power" or (atom.name == "sqrt" and n > 1):
            exponent = atom.args[1] * n if atom.name == "power" else ONE * n / 2
            return raise_to(write_scalar(atom.args[0], w), write_scalar(exponent, w))
        case Kind.CALL if atom.name == "atan" and (sine := _plainer_sine(atom.args[0])) is not None:
            node = Call("asin", (write_scalar(sine, w),))
        case Kind.CALL:
            node = Call(atom.name, tuple(write_scalar(arg, w) for arg in atom.args))
        case _:
            node = Call(atom.kind.name.lower(), (write_scalar(atom.args[0] * atom.unit, w),))
    return raise_to(node, whole(n))


def _plainer_sine(slope: Scalar) -> Scalar | None:
    """The sine of an angle, if it is rational although the tangent is not."""
    if slope.is_rational or not slope.is_constant or not (square := slope**2 / (1 + slope**2)).is_rational:
        return None
    return sine * numeric.sign_at(slope) if (sine := sqrt(square)).is_rational else None


def bound_polynomial(relation: Sequence[Scalar], w: Writing) -> tuple[Name, Node]:
    """A dummy, and a polynomial in it without fractions, for CRootOf and RootSum."""
    dummy = w.free_name("x")
    value = Poly(relation)(variable(dummy)).numerator
    return Name(dummy), write_scalar(value / value.content, w)


def _machine_root(atom: Atom, w: Writing) -> Node:
    if atom.index is None:
        return Name(w.free_name("x"))
    relation, index = sympy_root(atom)
    return Call("CRootOf", (bound_polynomial(relation, w)[1], whole(index)))
