"""One exact real solution of a small system of polynomial equations, or the proof that there is none."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from typing import TypeAlias

from symctrl.errors import Unsupported
from symctrl.exact.cases import cad
from symctrl.exact.field import numeric
from symctrl.exact.field.atoms import Atom
from symctrl.exact.field.decide import all_zero, is_zero, split_on_zero, without_split
from symctrl.exact.field.factoring import factor
from symctrl.exact.field.poly import Poly
from symctrl.exact.field.scalar import ONE, ZERO, Scalar, from_atom, monomial, parameter, scalar
from symctrl.exact.linear.matrix import Matrix, column
from symctrl.exact.linear.rank import particular
from symctrl.exact.linear.spectrum import real_roots, spectrum

Point: TypeAlias = dict[Atom, Scalar]
#: The limits of the search: the unknowns of a Groebner basis, the degree of a root, and the systems that are tried.
MOST_UNKNOWNS, MOST_DEGREE, MOST_SYSTEMS = 4, 6, 150
TRIED = (0, 1, -1, 2, -2)


def real_point(equations: Sequence[Scalar], unknowns: Sequence[Scalar], nonzero: Scalar = ONE) -> list[Scalar] | None:
    """Real values at which the equations vanish and `nonzero` does not. Raises Unsupported if it cannot be told.

    >>> from symctrl.exact.field import variable
    >>> from symctrl.exact.cases.real_points import real_point
    >>> from symctrl.notation.write.plain import text
    >>> x, y = variable("x"), variable("y")
    >>> text(real_point([x * y - 1, x + y - 3], [x, y])), real_point([x * y - 1, x + y - 1], [x, y])
    ('(3 + sqrt(5))/2, (3 - sqrt(5))/2', None)
    """
    search = _Search([x.atom for x in unknowns])
    point = search.solve(list(equations), nonzero)
    if point is None and not search.complete:
        raise Unsupported("no real solution of the equations for the gain was found, and none could be ruled out")
    return None if point is None else [point.get(x.atom, ZERO) for x in unknowns]


def is_ruled_out(equations: Sequence[Scalar], unknowns: Sequence[Scalar], nonzero: Scalar = ONE) -> bool | None:
    """Whether there is no such point. None if that cannot be told, or only by splitting the case."""
    return without_split(lambda: real_point(equations, unknowns, nonzero) is None)


def linear_system(equations: Sequence[Scalar], unknowns: Sequence[Scalar]) -> tuple[Matrix, Matrix]:
    """M and b such that equations which are linear in the unknowns say M x = b."""
    origin = dict.fromkeys((x.atom for x in unknowns), ZERO)
    M = Matrix(([f.partial(x.atom) for x in unknowns] for f in equations), len(unknowns))
    return M, column(-f.replace(origin) for f in equations)


@dataclass
class _Search:
    unknowns: list[Atom]
    complete: bool = True  # no branch was left out
    systems: int = 0

    def held(self, *values: Scalar) -> list[Atom]:
        return [x for x in self.unknowns if any(x in value.atoms for value in values)]

    def solve(self, equations: list[Scalar], nonzero: Scalar) -> Point | None:
        """An unknown that the point leaves out is zero."""
        self.systems += 1
        if self.systems > MOST_SYSTEMS:
            self.complete = False
            return None
        equations = [f.numerator for f in equations if f]
        if not nonzero or not all_zero(f for f in equations if not self.held(f)):
            return None
        if not equations:
            return self.avoiding(nonzero)
        linear, others = self.reduced(equations)
        if linear:
            bound = self.eliminated(linear)
            return None if bound is None else self.binding(bound, others, nonzero)
        return self.nonlinear(others, nonzero)

    def binding(self, bound: Point, equations: list[Scalar], nonzero: Scalar) -> Point | None:
        point = self.solve([f.replace(bound) for f in equations], nonzero.replace(bound))
        if point is None:
            return None
        point = dict.fromkeys(self.unknowns, ZERO) | point
        return point | {x: value.replace(point) for x, value in bound.items()}

    def avoiding(self, nonzero: Scalar) -> Point:
        point = {}
        for x in self.held(nonzero):
            point[x] = next(scalar(n) for n in count() if nonzero.replace({x: scalar(n)}))
            nonzero = nonzero.replace({x: point[x]})
        split_on_zero(nonzero)
        return point

    def monomials(self, f: Scalar) -> dict[tuple[int, ...], Scalar]:
        parts: dict[tuple[int, ...], Scalar] = {(): f}
        for x in self.unknowns:
            parts = {(*key, j): c for key, part in parts.items() for j, c in enumerate(part.coefficients(x)) if c}
        return parts

    def reduced(self, equations: list[Scalar]) -> tuple[list[Scalar], list[Scalar]]:
        """Combine the equations so that as many as possible are linear. Returns those, and the others."""
        parts = [self.monomials(f) for f in equations]
        high = sorted({key for part in parts for key in part if sum(key) > 1}, key=lambda key: (-sum(key), key))
        if not high:
            return equations, []
        M = Matrix([*(part.get(key, ZERO) for key in high), f] for part, f in zip(parts, equations, strict=True))
        rows, done = [list(row) for row in M.rows], []
        for j in range(len(high)):
            if (top := next((row for row in rows if not is_zero(row[j])), None)) is not None:
                rows = [
                    [a - b * row[j] / top[j] for a, b in zip(row, top, strict=True)] for row in rows if row is not top
                ]
                done.append(top[-1])
        return [row[-1] for row in rows if row[-1]], done

    def eliminated(self, linear: list[Scalar]) -> Point | None:
        names = self.held(*linear)
        M, right = linear_system(linear, [from_atom(x) for x in names])
        if particular(M, right) is None:
            return None
        R, pivots = Matrix((*a, *b) for a, b in zip(M.rows, right.rows, strict=True)).rref()
        free = [j for j in range(len(names)) if j not in pivots]
        return {
            names[j]: R[i, len(names)] - sum((R[i, k] * from_atom(names[k]) for k in free), ZERO)
            for i, j in enumerate(pivots)
        }

    def nonlinear(self, equations: list[Scalar], nonzero: Scalar) -> Point | None:
        names = self.held(*equations)
        for f in equations:
            if len(own := self.held(f)) == 1:
                return self.first(({own[0]: x} for x in self.roots(f, own[0])), equations, nonzero)
        if len(names) > len(equations):
            complete = self.complete
            slices = ({x: scalar(n)} for n in TRIED[: 3 if len(names) > 2 else 5] for x in names[-2:][::-1])
            if (point := self.first(slices, equations, nonzero)) is not None:
                return point
            self.complete = complete
        if len(names) > MOST_UNKNOWNS or any(f.atoms - set(names) for f in equations):
            self.complete = False
            return None
        if len(equations) == 1:
            return self.on_hypersurface(equations[0], names, nonzero)
        basis = _groebner(equations, names)
        if any(len(self.held(f)) <= 1 for f in basis) or len(basis) == 1:
            f = min(basis, key=lambda f: len(self.held(f)))
            own = self.held(f)
            if len(own) == 1:
                return self.first(({own[0]: x} for x in self.roots(f, own[0])), basis, nonzero)
            return self.solve(basis, nonzero)
        self.complete = False
        return self.first(({names[-1]: scalar(n)} for n in TRIED), basis, nonzero)

    def first(self, choices: Iterator[Point], equations: list[Scalar], nonzero: Scalar) -> Point | None:
        points = (self.binding(choice, equations, nonzero) for choice in choices)
        return next((point for point in points if point is not None), None)

    def roots(self, f: Scalar, x: Atom) -> list[Scalar]:
        """The real ones, those with the simplest form first, and of these the smallest."""
        p = Poly(f.coefficients(x))
        if not p.is_constant:
            return [root.value for root in spectrum(p) if root.kind == "single"]
        pieces = [g for g, _ in factor(p)]
        simple = [g for g in pieces if g.degree <= (MOST_DEGREE if all(c.is_rational for c in g.coefficients) else 2)]
        self.complete &= len(simple) == len(pieces)
        return [x for g in simple for x in sorted(real_roots(g), key=lambda x: abs(numeric.approximate(x)))]

    def on_hypersurface(self, f: Scalar, names: list[Atom], nonzero: Scalar) -> Point | None:
        """A real zero of an irreducible polynomial is singular, or else there are some over a whole open cell."""
        pieces = [piece for piece, _ in f.factors()[1]]
        if len(pieces) > 1:
            points = (self.solve([piece], nonzero) for piece in pieces)
            return next((point for point in points if point is not None), None)
        f, twins = pieces[0], {x: parameter(f"_{x.name}") for x in self.unknowns}
        last, *rest = self.held(f)
        borders = [g.replace(twins) for g in (f, nonzero) if g.atoms and not g.atoms - set(names)]
        try:
            samples = list(cad.samples([], borders, last=twins[last].atom))
        except cad.OutOfReach:
            samples, self.complete = [], False
        crossing = {
            tuple(sample[twins[x].atom] for x in rest)
            for sample in samples
            if cad.real_roots_at(f.replace(twins), twins[last].atom, sample)
        }
        if crossing:
            choices = (dict(zip(rest, map(scalar, values), strict=True)) for values in sorted(crossing))
            point = self.first(choices, [f], nonzero)
            self.complete &= point is not None
            return point
        return self.solve([f, *(f.partial(x) for x in names)], nonzero)


def _groebner(equations: list[Scalar], names: list[Atom]) -> list[Scalar]:
    """A Groebner basis over Q (Buchberger, 1965), made lexicographic if the solutions are finite (FGLM, 1993)."""
    from sympy import QQ, groebner, symbols
    from sympy import Poly as SympyPoly

    xs = symbols(f"x:{len(names)}")
    polynomials = [
        SympyPoly({tuple(dict(powers).get(x, 0) for x in names): c for c, powers in f.terms()}, *xs, domain=QQ)
        for f in equations
    ]
    basis = groebner(polynomials, *xs, order="grevlex", domain=QQ)
    return [
        sum((monomial(zip(names, powers, strict=True), Fraction(c.p, c.q)) for powers, c in g.terms()), ZERO)
        for g in (basis.fglm("lex") if basis.is_zero_dimensional else basis).polys
    ]
