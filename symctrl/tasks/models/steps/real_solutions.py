"""All real solutions of a system of equations, by substitution and elimination, or else a refusal.

Every move keeps each solution, though it may add false ones. So the caller must test the candidates.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import reduce
from itertools import combinations
from math import gcd, lcm
from operator import mul

from symctrl.derivation import Unsupported
from symctrl.derivation.working import Node, formula, items, recording, say
from symctrl.exact.field import (
    ONE,
    PI,
    ZERO,
    Atom,
    I,
    Kind,
    Poly,
    Scalar,
    angle_atoms,
    argument,
    cos,
    current,
    depends_on_variable,
    exp,
    from_atom,
    is_zero,
    log,
    parameter,
    power,
    sign,
    sin,
    split_on_zero,
    sqrt,
)
from symctrl.exact.linear import NoExplicitRoots, real_roots, spectrum
from symctrl.notation.tree import Infix
from symctrl.notation.write.plain import text
from symctrl.tasks.common import equated, set_to_zero
from symctrl.tasks.models.steps.nonlinear import at, calls, replaced

Solution = dict[Atom, Scalar]
MOST_MOVES, MOST_TERMS, MOST_ALTERNATIVES_SHOWN = 600, 300, 8
_TRIG = (Kind.SIN, Kind.COS)


def free_symbol(x: Scalar) -> Scalar:
    """The parameter that stands for an unknown which the equations leave open."""
    return current().region.apply(parameter(f"{x.atom.name}_e"))


@dataclass
class Solver:
    """`unknowns` are in the order in which they are solved for; the first `preferred` come before all others."""

    unknowns: Sequence[Scalar]
    preferred: int
    original: Sequence[Scalar]
    moves: int = 0
    #: Whether some unknown was found as an angle, and so only within one period.
    periodic: bool = False
    #: The alternatives that lead to the present equations, and how many have been shown in all.
    _path: list[Node] = field(default_factory=list)
    _shown: int = 0
    #: The words before the next move, which part it from a list of equations.
    _lead: str = "This gives"

    def solve(self, equations: Sequence[Scalar]) -> list[Solution]:
        """Go on with the last step: the moves, one alternative after another."""
        self.moves += 1
        if self.moves > MOST_MOVES or any(x.size > MOST_TERMS for x in equations):
            raise Unsupported("the equilibrium equations are too large to solve in full; fix more with equilibrium")
        factored: list[list[Scalar]] = []
        for value in equations:
            if value and (factors := _factors(value)) not in factored:
                if not factors:
                    say("But ${value} = 0$ is impossible.", value=value)
                    return []
                if len(factors) == 1 and _is_unknown(factors[0]) and not _is_unknown(value):
                    self._show_move(value, [formula("{x} = 0", x=factors[0])])
                factored.append(factors)
        return self._move(factored) if factored else [{}]

    def _move(self, factored: list[list[Scalar]]) -> list[Solution]:
        every = [reduce(mul, factors) for factors in factored]
        single = [factors[0] for factors in factored if len(factors) == 1]
        linear = sorted(self._linear(single, every), key=lambda move: move[0])
        if linear and linear[0][0][0] < 2:
            return self._substitute(every, *linear[0][1:])
        for value in sorted(every, key=lambda value: value.size):
            (x, *others) = self._within([value])
            if not others and (roots := self._roots(value, x, every)) is not None:
                return self._each(every, value, x, roots)
        for pair in combinations(single, 2):
            if (parts := _unrotated(*pair)) is not None:
                say("A rotated vector vanishes only if the vector itself does. So", set_to_zero(pair))
                say("come down to", set_to_zero(parts))
                self._lead = "This gives"
                return self.solve([*parts, *(value for value in every if all(value is not own for own in pair))])
        if several := [factors for factors in factored if len(factors) > 1]:
            factors = min(several, key=lambda factors: sum(f.size for f in factors))
            options = [formula("{f} = 0", f=f) for f in factors]
            self._lead = "A product vanishes with one of its factors:"
            self._show_move(reduce(mul, factors), options)
            rest = [value for value, own in zip(every, factored, strict=True) if own is not factors]
            return [x for option, f in zip(options, factors, strict=True) for x in self._taking(option, rest, f)]
        if linear:
            return self._substitute(every, *linear[0][1:])
        return self._unwrap(every) if _wrapped(every) else self._eliminate(every)

    def _show_move(self, value: Scalar, options: Sequence[Node]) -> None:
        either = Infix("or", tuple(options)) if options[1:] else options[0]
        say(self._lead, "{value} = 0 => {either}", value=value, either=either)
        self._lead = ""

    def _within(self, values: Sequence[Scalar]) -> list[Scalar]:
        return [x for x in self.unknowns if any(value.depends_on(x) for value in values)]

    def _taking(self, option: Node, rest: Sequence[Scalar], *stated: Scalar) -> list[Solution]:
        """Follow up one alternative; `stated` are its own equations. Past the first few, that is done in silence."""
        self._path.append(option)
        self._shown += any(rest)
        if any(rest) and self._shown <= MOST_ALTERNATIVES_SHOWN:
            say("If {path}, it remains to solve", set_to_zero(filter(None, rest)), path=list(self._path))
            self._lead = "This gives"
        elif any(rest) and self._shown == MOST_ALTERNATIVES_SHOWN + 1:
            say("The other alternatives are followed up in the same way.")
        with nullcontext() if self._shown <= MOST_ALTERNATIVES_SHOWN else recording():
            found = self.solve([*stated, *rest])
        self._path.pop()
        return found

    def _linear(self, single: list[Scalar], every: list[Scalar]) -> Iterator[tuple[tuple[int, ...], Scalar, Scalar]]:
        """Each equation with an unknown in which it is linear, after its cost. Forced moves and inputs cost least."""
        for value in single:
            within = self._within([value])
            for place, x in enumerate(self.unknowns):
                if _carriers(value, x) == {x.atom} and value.degree(x.atom) == 1:
                    plain, first = not depends_on_variable(value.coefficients(x.atom)[1]), place < self.preferred
                    rank = 0 if len(within) == 1 else 1 if first and plain else 2 if first else 3 if plain else 4
                    inside = any(_carriers(other, x) - {x.atom} for other in every)
                    yield (rank, inside, value.size, place), value, x

    def _substitute(self, every: list[Scalar], value: Scalar, x: Scalar) -> list[Solution]:
        rest, lead = value.coefficients(x.atom)
        if not depends_on_variable(lead):
            split_on_zero(lead)
            return self._each(every, value, x, [-rest / lead])
        others = [other for other in every if other is not value]
        solved = formula("{x} = {root}", x=x, root=-rest / lead)
        self._show_move(value, [solved, special := formula("{lead} = 0", lead=lead)])
        return self._with(others, {x.atom: -rest / lead}, solved) + self._taking(special, [rest, *others], lead)

    def _each(self, every: list[Scalar], value: Scalar, x: Scalar, roots: list[Scalar]) -> list[Solution]:
        others = [other for other in every if other is not value]
        options = [formula("{x} = {root}", x=x, root=root) for root in roots]
        if not roots:
            say("But ${value} = 0$ has no real solution.", value=value)
        elif not _is_unknown(value):
            self._show_move(value, options)
        if len(roots) == 1:
            return self._with(others, {x.atom: roots[0]})
        pairs = zip(roots, options, strict=True)
        return [solution for root, option in pairs for solution in self._with(others, {x.atom: root}, option)]

    def _with(self, equations: Sequence[Scalar], known: Solution, option: Node | None = None) -> list[Solution]:
        """The solutions that extend the known values. `option` names these, if they are one of several alternatives."""
        try:
            rest = [at(value, known) for value in equations]
        except ZeroDivisionError:
            return []
        found = []
        for solution in self.solve(rest) if option is None else self._taking(option, rest):
            with suppress(ZeroDivisionError):
                found.append({x: at(value, solution) for x, value in known.items()} | solution)
        return found

    def _roots(self, value: Scalar, x: Scalar, every: list[Scalar]) -> list[Scalar] | None:
        """The roots of an equation in one unknown, if it is a polynomial in that unknown or in its sine and cosine."""
        carriers = _carriers(value, x)
        if carriers == {x.atom}:
            return _real_roots(value, x.atom)
        if not all(_is_periodic(other, x) for other in every):
            return None
        self.periodic, unit = True, min(carriers).unit
        units = [
            Fraction(1),
            *(atom.unit for other in self.original for atom in _carriers(other, x) if atom.kind in _TRIG),
        ]
        base = Fraction(
            gcd(unit.numerator, *(u.numerator for u in units)), lcm(unit.denominator, *(u.denominator for u in units))
        )
        turns, roots = int(unit / base), []
        for angle, upper in _angles(value, *angle_atoms(x, unit)):
            roots += [(angle + 2 * PI * k) / unit for k in range(-turns, turns + 1) if -turns < 2 * k + upper <= turns]
        return roots

    def _unwrap(self, every: list[Scalar]) -> list[Solution]:
        """Get rid of one absolute value, sign or square root, or invert one other function."""
        value, atom = _wrapped(every)[0]
        g, others = atom.args[0], [other for other in every if other is not value]
        if atom.name in ("abs", "sign"):
            images = {">=": g, "<": -g} if atom.name == "abs" else {">": ONE, "<": -ONE, "=": ZERO}
            say("Follow up each sign of {g}.", g=g)
            found = []
            for relation, image in images.items():
                try:
                    rest = [replaced(other, {atom: image}) for other in every]
                except ZeroDivisionError:
                    continue
                found += self._taking(formula(f"{{g}} {relation} 0", g=g), rest, *[g] * (relation == "="))
            return found
        if atom.name == "sqrt":
            parts = value.coefficients(atom)
            even, odd = (Poly(parts[start::2])(g) for start in (0, 1))
            squared = even**2 - odd**2 * g if odd else even
            say(
                "Squaring, which may add false solutions,", "{value} = 0 => {squared} = 0", value=value, squared=squared
            )
            return self.solve([squared, *others])
        g, targets = g * atom.unit, [y for root in _real_roots(value, atom) for y in _inverse(atom, root)]
        if not targets or _is_unknown(g):
            return self._each(every, value, g, targets)
        options = [formula("{g} = {y}", g=g, y=y) for y in targets]
        self._show_move(value, options)
        return [x for option, y in zip(options, targets, strict=True) for x in self._taking(option, others, g - y)]

    def _eliminate(self, every: list[Scalar]) -> list[Solution]:
        within = self._within(every)
        for x in within:
            mine = [value for value in every if value.depends_on(x)]
            if len(within) > 1 and (shadows := _resultants(mine, x)) is not None:
                say("Eliminate {x} by resultants.", x=x)
                partial = self.solve([*shadows, *(value for value in every if not value.depends_on(x))])
                if all(partial):
                    options = [(known, items(equated(map(from_atom, known), known.values()))) for known in partial]
                    return [solution for known, option in options for solution in self._with(every, known, option)]
        if len(every) < len(within):
            x = within[-1]
            return self._with(every, {x.atom: free_symbol(x)})
        raise _no_closed_form(min(every, key=lambda value: value.size))


def _no_closed_form(value: Scalar) -> Unsupported:
    return Unsupported(
        f"no closed form was found for all solutions of {text(value)} = 0; give the point as equilibrium"
    )


def _is_unknown(value: Scalar) -> bool:
    """Whether the value is a bare unknown. That is told by its form, since no sample point would tell x from |x|."""
    return len(value.atoms) == 1 and value.atom.kind is Kind.VARIABLE and (value - from_atom(value.atom)).is_null


def _unrotated(first: Scalar, second: Scalar) -> list[Scalar] | None:
    """a and b, if the equations are a sin + b cos and, up to its sign, b sin - a cos."""
    for cosine in sorted(atom for atom in first.atoms & second.atoms if atom.kind is Kind.COS):
        sine, _ = angle_atoms(cosine.args[0], cosine.unit)
        S, C = from_atom(sine), from_atom(cosine)
        for side in (1, -1):
            parts = [first * S - second * C * side, first * C + second * S * side]
            if depends_on_variable(S) and not any(part.atoms & {sine, cosine} for part in parts):
                return parts
    return None


def _factors(value: Scalar) -> list[Scalar]:
    """The distinct factors of the numerator that can vanish. Those without an unknown are asked about."""
    found = []
    for f, _ in value.numerator.factors()[1]:
        if not depends_on_variable(f):
            split_on_zero(f)
        elif f.size == 1 and f.atom.kind is Kind.CALL and f.atom.name in ("abs", "sign", "sqrt", "power"):
            found += _factors(f.atom.args[0])
        elif f.size > 1 or f.atom.kind is not Kind.EXP:
            found.append(f)
    return list(dict.fromkeys(found))


def _carriers(value: Scalar, x: Scalar) -> set[Atom]:
    """The atoms through which a value depends on an unknown."""
    return {atom for atom in value.atoms if x.atom in atom.leaves}


def _is_periodic(value: Scalar, x: Scalar) -> bool:
    return all(atom.kind in _TRIG and atom.args[0] == x for atom in _carriers(value, x))


def _wrapped(every: Sequence[Scalar]) -> list[tuple[Scalar, Atom]]:
    """The equations that `_unwrap` can work on, each with its atom."""
    found = [(value, atom) for value in every for atom in calls([value]) if atom.name in ("abs", "sign")]
    for value in sorted(every, key=lambda value: value.size):
        moving = sorted(atom for atom in value.atoms if depends_on_variable(from_atom(atom)))
        if len(moving) == 1 and moving[0].kind in (Kind.EXP, Kind.CALL):
            found.append((value, moving[0]))
        found += [(value, atom) for atom in moving if atom.kind is Kind.CALL and atom.name == "sqrt"]
    return found


def _inverse(atom: Atom, value: Scalar) -> list[Scalar]:
    """The arguments at which an exponential, a logarithm, an arctangent or a power takes a value."""
    if atom.kind is Kind.EXP:
        return [log(value)] if sign(value) > 0 else []
    if atom.name == "log":
        return [exp(value)]
    if atom.name == "atan":
        return [sin(value) / cos(value)] if sign(PI**2 - 4 * value**2) > 0 else []
    return [power(value, 1 / atom.args[1])] if sign(value) >= 0 else []


def _real_roots(value: Scalar, atom: Atom) -> list[Scalar]:
    p = Poly(value.coefficients(atom))
    split_on_zero(p.lead)
    if p.is_constant:
        return real_roots(p)
    if p.degree > 2 and p.degree % 2 and not any(p.coefficients[1:-1]):
        side = sign(c := -p[0] / p.lead)
        relation = (-c * side, *[ZERO] * (p.degree - 1), ONE)
        return [from_atom(Atom(Kind.RADICAL, args=(c * side,), relation=relation)) * side]
    try:
        found = spectrum(p)
    except NoExplicitRoots:
        raise _no_closed_form(value) from None
    return [
        x
        for root in found
        if root.kind != "pair"
        for x in (real_roots(root.factor) if root.kind == "named" else [root.value])
    ]


def _angles(value: Scalar, sine: Atom, cosine: Atom) -> Iterator[tuple[Scalar, bool]]:
    """The roots in (-pi, pi] of p(sin) + q(sin) cos, each with whether it is positive."""
    p, q = [*value.coefficients(cosine), ZERO][:2]
    for height in _real_roots(value.norm(cosine), sine):
        if sign(1 - height**2) < 0:
            continue
        slope, offset = (part.replace({sine: height}) for part in (q, p))
        width = sqrt(1 - height**2) if is_zero(slope) else ZERO
        for across in dict.fromkeys([-offset / slope] if slope else [width, -width]):
            yield argument(across + I * height), (sign(height) or -sign(across)) > 0


def _resultants(equations: Sequence[Scalar], x: Scalar) -> list[Scalar] | None:
    """Equations without x that follow from these; None if x enters them in several ways."""
    together = sum((value * from_atom(Atom(Kind.VARIABLE, f"_{i}")) for i, value in enumerate(equations)), ZERO)
    carriers = _carriers(together, x)
    if len(carriers) > 1 and not _is_periodic(together, x):
        return None
    if not all(_carriers(value, x) <= carriers for value in equations):
        return None
    atom = min(carriers)
    if atom.kind in _TRIG:
        atom, cosine = angle_atoms(atom.args[0], atom.unit)
        equations = [value.norm(cosine) for value in equations]
    free = [value for value in equations if atom not in value.atoms]
    bound = sorted((value for value in equations if atom in value.atoms), key=lambda value: value.degree(atom))
    return [*free, *(bound[0].resultant(other, atom) for other in bound[1:])]
