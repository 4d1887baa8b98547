"""The slow manifold of x_s' = f, epsilon x_f' = g: its branches, and whether it is normally hyperbolic."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import combinations

from symctrl.derivation import Answer, Given, InputError, NoSolution, Unsupported
from symctrl.derivation.working import Node, formula, items, recording, say, step, warn
from symctrl.exact.field import (
    HALF,
    ONE,
    ZERO,
    Atom,
    I,
    Kind,
    Poly,
    Scalar,
    depends_on_variable,
    derivative,
    either_sqrt,
    exp,
    im,
    is_rational_in,
    is_zero,
    known_signs,
    log,
    looks_negative,
    parameter,
    power,
    re,
    sign,
    split_on_zero,
    sqrt,
    substitute,
    variable,
    without_split,
)
from symctrl.exact.linear import Matrix, hstack, real_roots, spectrum
from symctrl.exact.systems import has_unstable_root, root_counts
from symctrl.tasks.common.decimals import shown
from symctrl.tasks.extensions.steps.time_scales.partition import require_both_speeds
from symctrl.tasks.models.steps.equilibria import find_equilibria
from symctrl.tasks.models.steps.nonlinear import at, check_names, jacobian, read_column, up_to

Branch = dict[Atom, Scalar]
#: With more parameters in g, hyperbolicity is not worth its cases.
MOST_SPLIT_PARAMETERS = 2


class _NoClosedForm(Unsupported):
    """g = 0 cannot be solved for the fast states."""


@dataclass(frozen=True)
class TwoScales:
    """`f` and `g` are at epsilon = 0."""

    f: Matrix
    g: Matrix
    slow: list[Scalar]
    fast: list[Scalar]
    epsilon: Scalar

    def holds_on(self, manifold: Matrix, reduced: Matrix | None) -> bool:
        """Whether the columns are all the branches, each once, and `reduced` is f on them."""
        columns, count = manifold.columns(), len(_branches(self.g.entries, self.fast))
        if manifold.shape != (len(self.fast), count) or any(a == b for a, b in combinations(columns, 2)):
            return False
        points = [{x.atom: value for x, value in zip(self.fast, branch.entries, strict=True)} for branch in columns]
        if any(_on(value, point) for point in points for value in self.g.entries):
            return False
        return reduced is None or reduced == hstack(*(self.f.map(partial(_on, branch=point)) for point in points))


def read_rates(key: str, tree: Node, names: Sequence[str]) -> Matrix:
    """A column of functions of the named variables."""
    return read_column(key, [tree], names, up_to(0, "no derivative of {name} may stand here"))


def read_model(given: Given) -> TwoScales:
    names, r, epsilon = given.states, given.n_slow, variable(given.epsilon)
    check_names(states=names, epsilon=[given.epsilon])
    require_both_speeds(r, len(names))
    rates = []
    for key, count, which in (("f", r, "slow"), ("g", len(names) - r, "fast")):
        rate = read_rates(key, vars(given)[key], [*names, given.epsilon])
        if rate.height != count:
            raise InputError(f"{key} has {rate.height} entries, but {count} of the states are {which}")
        try:
            rates.append(rate.map(lambda value: at(value, {epsilon.atom: ZERO})))
        except ZeroDivisionError:
            raise InputError(f"{key} is not defined at {given.epsilon} = 0") from None
    states = [*map(variable, names)]
    return TwoScales(rates[0], rates[1], states[:r], states[r:], epsilon)


def reduce_nonlinear(model: TwoScales) -> Answer:
    step(
        "Slow manifold",
        "Neglect ${e}$. In the time $t$ the fast equation then becomes a constraint:",
        items(formula("{value:factored} = 0", value=value) for value in model.g.entries),
        e=model.epsilon,
    )
    try:
        branches = _branches(model.g.entries, model.fast)
    except _NoClosedForm:
        return _implicit(model)
    if not branches:
        say("It has no real solution in which the slow states determine the fast ones, so there is no slow model.")
        return NoSolution()
    say(
        "Solved for the fast {n|state|states}, it has {count|one real branch|these real branches}:",
        n=model.fast,
        count=branches,
    )
    for branch in branches:
        say("", items(_written(model.fast, branch)))
    try:
        reduced = [model.f.map(partial(_on, branch=branch)) for branch in branches]
    except ZeroDivisionError:
        say("But $f$ is not defined on {count|it|all of them}.", count=branches)
        return NoSolution()
    step("Slow model", "Put {count|this|each branch} into $f$:", count=branches)
    for rate in reduced:
        say("", written_rates(model.slow, rate))
    manifold = Matrix([branch[x.atom] for branch in branches] for x in model.fast)
    return {"manifold": manifold, "reduced": hstack(*reduced)} | _layer(model, branches)


def _written(states: Sequence[Scalar], branch: Branch) -> list[Node]:
    return [formula("{x} = {value}", x=x, value=branch[x.atom]) for x in states]


def written_rates(states: Sequence[Scalar | Node], rate: Matrix) -> Node:
    return items(formula("dot({x}) = {f}", x=x, f=f) for x, f in zip(states, rate.entries, strict=True))


def _implicit(model: TwoScales) -> Answer:
    """The constraint stays unsolved, as the cubic of a relaxation oscillator does."""
    if _points(model, [], []) == []:
        say("It has no real solution, so there is no slow model.")
        return NoSolution()
    say("Leave it unsolved for the fast {n|state|states}: it describes the manifold implicitly.", n=model.fast)
    step("Slow model", "Under that constraint the slow motion obeys", written_rates(model.slow, model.f))
    if (J := jacobian(model.g, model.fast)).det():
        say(
            "Wherever the Jacobian of $g$ in the fast states is invertible, the derivative of the constraint gives the "
            "drift along the manifold:",
            written_rates(model.fast, -J.solve(jacobian(model.g, model.slow) * model.f)),
        )
    return _layer(model, [])


def _layer(model: TwoScales, branches: Sequence[Branch]) -> Answer:
    J = jacobian(model.g, model.fast)
    step(
        "Boundary layer",
        "In the fast time $tau = t/{e}$, putting ${e} = 0$ freezes the slow states and leaves",
        "(dd x_f)/(dd tau) = {g}, J = (partial g)/(partial x_f) = {J}",
        e=model.epsilon,
        g=shown(model.g),
        J=shown(J),
    )
    return {"layer": model.g, "jacobian": J} | _hyperbolic(model, J, branches)


def _on(value: Scalar, branch: Branch) -> Scalar:
    """The value on a branch, with the powers of each root reduced by what it is the root of."""
    value = substitute(value, branch)
    for atom in sorted(value.atoms):
        if atom.kind is Kind.CALL and atom.name in ("sqrt", "power") and atom in value.atoms:
            exponent = atom.args[1] if atom.name == "power" else HALF
            if exponent.is_rational and exponent.rational > 0:
                top, degree = exponent.rational.as_integer_ratio()
                relation, root = Poly([-(atom.args[0] ** top), *[0] * (degree - 1), 1]), power(atom.args[0], exponent)
                above, below = (Poly(x.coefficients(atom)) % relation for x in (value.numerator, value.denominator))
                value = above(root) / below(root)
        elif atom.name == "log" and all(inner.kind is Kind.EXP for inner in atom.args[0].atoms):
            value = value.replace({atom: _logarithm(atom.args[0])})
    return value


def _logarithm(x: Scalar) -> Scalar:
    """With the exponentials among the factors taken out."""
    for f, count in x.factors()[1]:
        if f.size == 1 and f.atom.kind is Kind.EXP:
            return f.atom.args[0] * f.atom.unit * count + _logarithm(x / f**count)
    return log(x)


def _branches(equations: Sequence[Scalar], unknowns: Sequence[Scalar]) -> list[Branch]:
    """Solve one factor of one equation for one unknown, and put that into the others."""
    factored = [
        [f for f, _ in value.numerator.factors()[1] if any(map(f.depends_on, unknowns))]
        for value in equations
        if not is_zero(value)
    ]
    if not all(factored) or len(factored) < len(unknowns):
        return []
    if not unknowns:
        return [{}]
    first = min(factored, key=lambda factors: max(min(_cost(f, x, unknowns) for x in unknowns) for f in factors))
    rest = [value for value in equations if value]
    rest.pop(factored.index(first))
    found: list[Branch] = []
    for f in first:
        x = min(unknowns, key=lambda x: _cost(f, x, unknowns))
        for root in _roots(f, x):
            left = [y for y in unknowns if y != x]
            for branch in _branches([_on(value, {x.atom: root}) for value in rest], left):
                if (whole := branch | {x.atom: _on(root, branch)}) not in found:
                    found.append(whole)
    return found


def _cost(f: Scalar, x: Scalar, unknowns: Sequence[Scalar]) -> tuple[int, ...]:
    """To divide by another unknown could lose a branch, so that comes last."""
    if not f.depends_on(x) or not is_rational_in(f, x):
        return (2 if f.depends_on(x) else 3,)
    p = Poly.of(f, x)
    return int(any(map(p.lead.depends_on, unknowns))), p.degree


def _roots(f: Scalar, x: Scalar) -> list[Scalar]:
    if not is_rational_in(f, x):
        factors = (g for inner in _unwrapped(f, x) for g, _ in inner.numerator.factors()[1] if g.depends_on(x))
        return [root for g in factors for root in _roots(g, x)]
    p = Poly.of(f, x)
    split_on_zero(p.lead)
    p = p.monic()
    if p.degree == 1:
        return [-p[0]]
    if p.is_constant:
        return real_roots(p)
    if not any(map(depends_on_variable, p.coefficients)):
        return [root.value for root in spectrum(p) if root.kind == "single"]
    if p.degree == 2:
        gap = p[1] ** 2 / 4 - p[0]
        return [] if _is_negative(gap) else [-p[1] / 2 + side * _square_root(gap) for side in (-1, 1)]
    if any(p.coefficients[1:-1]):
        raise _NoClosedForm("g = 0 has no closed form")
    if p.degree % 2:
        side = -1 if looks_negative(-p[0]) else 1
        return [side * power(-p[0] * side, Fraction(1, p.degree))]
    return [] if _is_negative(-p[0]) else [side * power(-p[0], Fraction(1, p.degree)) for side in (-1, 1)]


def _unwrapped(f: Scalar, x: Scalar) -> list[Scalar]:
    """What f = 0 says of the argument of the one function in which x stands; nothing if it cannot hold."""
    atom, *others = (atom for atom in f.atoms if x.atom in atom.leaves)
    if not others and f.degree(atom) == 1:
        rest, lead = f.coefficients(atom)
        value, inner = -rest / lead, atom.args[0] * atom.unit
        linear = not derivative(inner, x).depends_on(x)
        if atom.kind is Kind.EXP and linear:
            return [] if _is_negative(value) or not value else [inner - log(value)]
        if atom.name == "log" and linear:
            return [inner - exp(value)]
        if atom.name in ("atan", "sqrt", "abs") and not value:
            return [inner]
    raise _NoClosedForm("g = 0 has no closed form")


def _square_root(x: Scalar) -> Scalar:
    unit, factors = x.factors()
    outside = either_sqrt(unit * sign(unit))
    for f, count in factors:
        outside *= f ** (count // 2)
    return outside * sqrt(x / outside**2)


def _is_negative(value: Scalar) -> bool:
    """Whether a value is seen to be nowhere positive, whatever the states are."""
    if not depends_on_variable(value):
        return sign(value) <= 0
    free = {leaf: parameter(leaf.name) for leaf in value.leaves if leaf.kind is Kind.VARIABLE}
    return without_split(lambda: 1 not in known_signs(substitute(value, free))) or False


def _hyperbolic(model: TwoScales, J: Matrix, branches: Sequence[Branch]) -> Answer:
    text = "The layer leaves or nears the manifold exponentially where $J$ has no eigenvalue on the imaginary axis."
    step("Hyperbolicity", text)
    try:
        each = [J.map(partial(_on, branch=branch)) for branch in branches]
    except ZeroDivisionError:
        each = []
    if each and J not in each:
        say("On {each|the branch|the branches, in turn,} $J$ is {each}.", each=[shown(M) for M in each])
    polynomials = [M.charpoly() for M in each]
    if each and not any(depends_on_variable(c) for p in polynomials for c in p.coefficients):
        verdict = not any(root_counts(p)[1] for p in polynomials)
        say("Its eigenvalues are constant, and " + ("none lies" if verdict else "one lies") + " on the axis.")
        if any(without_split(partial(has_unstable_root, p)) for p in polynomials):
            warn("The boundary layer is unstable on a branch, where the slow model does not describe the system.")
        return {"hyperbolic": verdict}
    w = variable("_omega")
    on_axis = J.charpoly()(I * w)
    conditions = [J.det()] if J.height == 1 else [re(on_axis), im(on_axis)]
    points = _points(model, conditions, [w] * (J.height > 1))
    if points is None:
        condition = "${det} != 0$" if J.height == 1 else "$det(jj omega I - J) != 0$ for every real $omega$"
        say(f"Whether {condition} on the whole manifold is not decided here.", det=J.det())
        return {}
    if points:
        where = _written([*model.slow, *model.fast], points[0])
        say("An eigenvalue lies on the axis at the point with {where}.", where=where)
    else:
        say("No real point of the manifold has such an eigenvalue.")
    if not branches:
        stable = "${J} < 0$" if J.height == 1 else "$J$ is stable"
        say(f"The slow model describes the system only where {stable}.", J=shown(J))
    sample = {x.atom: ONE for x in model.slow}
    if any(without_split(partial(_repels, p, sample)) for p in polynomials):
        warn("The boundary layer is unstable on a part of the manifold, where the slow model does not hold.")
    return {"hyperbolic": not points}


def _repels(p: Poly, point: Branch) -> bool:
    try:
        return has_unstable_root(Poly(at(c, point) for c in p.coefficients))
    except ZeroDivisionError:
        return False


def _points(model: TwoScales, conditions: list[Scalar], more: list[Scalar]) -> list[Branch] | None:
    """Real points of the manifold that meet the conditions, of which one settles the matter. None if undecided."""
    equations, unknowns = [*model.g.entries, *conditions], [*model.slow, *model.fast, *more]
    sections: list[Branch] = [{}, *({x.atom: ZERO for x in model.slow if x != kept} for kept in model.slow)]
    for fixed in sections:
        with recording():
            points = without_split(partial(find_equilibria, equations, unknowns, [], fixed))
        if points or (points is not None and not fixed):
            return points
    if conditions and 0 < len({leaf for g in model.g.entries for leaf in g.parameters}) <= MOST_SPLIT_PARAMETERS:
        with recording(), suppress(Unsupported):
            return find_equilibria(equations, unknowns, [], {})
    return None
