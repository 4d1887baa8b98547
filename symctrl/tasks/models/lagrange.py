"""Equations of motion from the energies, by Lagrange's method."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Annotated, Any

from symctrl.derivation import (
    Answer,
    Check,
    Given,
    Key,
    NoSolution,
    claim,
    detail,
    formula,
    found,
    items,
    recording,
    say,
    step,
    task,
    total,
    warn,
)
from symctrl.errors import InputError, Unsupported
from symctrl.exact import (
    ONE,
    Matrix,
    Poly,
    Scalar,
    block,
    column,
    derivative,
    hstack,
    is_zero,
    substitute,
    t,
    variable,
    vstack,
    zeros,
)
from symctrl.exact.atoms import Atom, Kind
from symctrl.exact.harmonics import folded
from symctrl.exact.matrix import dot
from symctrl.notation.kinds import ListOf, Names
from symctrl.notation.limits import Refusal
from symctrl.notation.tree import Node
from symctrl.tasks.models.bodies import BODY, show_body
from symctrl.tasks.models.from_ode import Formulas
from symctrl.tasks.models.linearize import Formula
from symctrl.tasks.models.nonlinear import Naming, along, check_names, is_moving, jacobian, read, read_column

#: Past so many terms, working is left to the full detail, and a product is not multiplied out.
MOST_TERMS, MOST_TERMS_EXPANDED = 60, 20_000


@dataclass(frozen=True)
class Mechanism:
    names: Sequence[str]
    L: Scalar
    forces: Matrix
    constraints: Matrix

    def order(self, order: int) -> list[Scalar]:
        return [_symbol(name, order) for name in self.names]

    def rate(self, value: Scalar) -> Scalar:
        return along(value, _rates(self.names))

    @property
    def momenta(self) -> Matrix:
        return jacobian(column([self.L]), self.order(1)).T

    @property
    def left_sides(self) -> Matrix:
        return self.momenta.map(self.rate) - jacobian(column([self.L]), self.order(0)).T


def _symbol(name: str, order: int) -> Scalar:
    return variable(name + ("", "_dot", "_ddot")[order])


def _rates(names: Sequence[str]) -> dict[Atom, Scalar]:
    return {t.atom: ONE} | {_symbol(name, j).atom: _symbol(name, j + 1) for name in names for j in (0, 1)}


def _is_free(answer: Answer) -> bool:
    return "multipliers" not in answer


def _boxes_the_solution(answer: Answer) -> bool:
    return "accelerations" in answer and sum(x.size for x in answer["accelerations"].entries) <= MOST_TERMS


def _boxes_the_terms(answer: Answer) -> bool:
    return not _boxes_the_solution(answer)


@task(
    statement="Find the equations of motion in the {coordinates|coordinate|coordinates} {coordinates}.",
    answer={
        "M": Key("M", "The mass matrix, in M q'' + coriolis q' + gravity = forces.", main=True),
        "coriolis": Key("C", "The Coriolis matrix, from the Christoffel symbols.", _boxes_the_terms),
        "gravity": Key("G", "All the rest of the left side, a column.", _boxes_the_terms),
        "forces": Key("Q", "The applied forces less the damping, a column.", _boxes_the_terms),
        "accelerations": Key(
            "ddot(q)", "The column q''; with constraints, unique only on them.", _boxes_the_solution, _is_free
        ),
        "multipliers": Key(
            "lambda", "With constraints: the Lagrange multipliers, a column.", _boxes_the_solution, False
        ),
        "states": Key('"states"', "The coordinates, and then their velocities q_dot."),
        "f": Key("f", "The right side of the state equations, ready for linearize.", unique=_is_free),
    },
    example={
        "coordinates": ["theta"],
        "kinetic": "m l^2 theta'^2/2",
        "potential": "-m g l cos(theta)",
        "forces": ["u"],
        "assume": ["m > 0", "l > 0"],
    },
    symbols={"kinetic": "T", "potential": "V", "dissipation": "R"},
    aliases=("Euler-Lagrange equations", "equations of motion", "manipulator equation"),
)
def lagrange(
    coordinates: Names,
    kinetic: Formula | None = None,
    potential: Formula | None = None,
    bodies: Annotated[list[dict[str, Any]], ListOf(BODY)] | None = None,
    forces: Formulas | None = None,
    dissipation: Formula | None = None,
    constraints: Formulas | None = None,
) -> Answer:
    """The equations of motion, from the kinetic and potential energies.

    The result is M q'' + coriolis q' + gravity = forces. Configurations at which M is singular are remarked on, and are
    not cases; if it is singular everywhere, there is no solution.

    Keys:
        coordinates: The names of the generalized coordinates q. Their velocities are q' or q_dot.
        kinetic: The kinetic energy, of degree at most 2 in the velocities. It adds to that of the bodies.
        potential: The potential energy.
        bodies: A list of tables, each with a mass and the position of its centre of mass, a column. A body that turns
            has an inertia about that centre, and either a plane angle or the three angles roll, pitch and yaw. A force
            and a torque are in the body's own axes.
        forces: The applied generalized forces, one for each coordinate.
        dissipation: Rayleigh's function R, whose gradient in the velocities is taken from the forces.
        constraints: Functions g of the coordinates that vanish. Each adds a multiple of its gradient to the forces.
    """
    system = _mechanism(Given(**locals()))
    q, v, a = map(system.order, range(3))
    left = _show_equations(system)
    M, Q = jacobian(left, a), system.forces
    if any(value.depends_on(x) for value in M.entries for x in v):
        raise Unsupported("the energies must be of degree at most 2 in the velocities")
    C = _coriolis(M, q, v)
    G = left - M * column(a) - C * column(v)
    rule = "M ddot(q) + C dot(q) + G = Q" + " + J^T lambda" * bool(system.constraints.height)
    step("Matrix form", "With the coordinates in a column $q$, the equations read", rule)
    text = "$M$ holds the coefficients of $ddot(q)$, $C$ comes from its Christoffel symbols, and $G$ is the rest:"
    lines = (formula("{name} = {X:entries}", name=name, X=X) for name, X in zip("MCGQ", (M, C, G, Q), strict=True))
    say(text, items(lines))
    answer = {"M": M, "coriolis": C, "gravity": G, "forces": Q}
    solved = _accelerations(system, M, Q - C * column(v) - G)
    if solved is None:
        return NoSolution(answer)
    if not solved:
        return answer
    f = vstack(column(v), solved["accelerations"])
    chain = "dot(x) = f = [dot(q); ddot(q)]" + " = {f:entries}" * _is_short(f)
    step("State equations", "With the coordinates and their velocities as the state,", chain, f=f)
    return answer | solved | {"states": [x.atom.name for x in (*q, *v)], "f": f}


def _coriolis(M: Matrix, q: Sequence[Scalar], v: Sequence[Scalar]) -> Matrix:
    slopes = [Matrix([derivative(value, x) for value in row] for row in M.rows) for x in q]

    def entry(i: int, j: int) -> Scalar:
        return dot((slope[i, j] + slopes[j][i, k] - slopes[i][j, k] for k, slope in enumerate(slopes)), v) / 2

    return Matrix.build(len(q), len(q), entry)


def _is_short(M: Matrix) -> bool:
    return sum(folded(value).size for value in M.entries) <= MOST_TERMS


def _mechanism(given: Given) -> Mechanism:
    names = given.coordinates
    check_names(coordinates=[*names, *(f"{name}_dot" for name in names)])
    if not names or (given.kinetic is None and not given.bodies):
        raise InputError("lagrange needs coordinates, and kinetic or bodies")

    def naming(highest: int) -> Naming:
        def symbol(name: str, order: int) -> Scalar:
            if order > highest:
                raise Refusal(f"no {'acceleration' if highest else 'velocity'} may stand here")
            return _symbol(name, order)

        return symbol

    def energy(key: str) -> Scalar:
        value = zeros(1, 1) if vars(given)[key] is None else read(key, vars(given)[key], names, naming(1), timed=True)
        if value.shape != (1, 1):
            raise InputError(f"{key} must be a scalar")
        return value[0, 0]

    def of_body(key: str, tree: Node) -> Matrix:
        return read(key, tree, names, naming(int(key.endswith(("force", "torque")))), timed=True)

    q, v = ([_symbol(name, j) for name in names] for j in (0, 1))
    T, V, R = map(energy, ("kinetic", "potential", "dissipation"))
    Q = zeros(len(q), 1) if given.forces is None else read_column("forces", given.forces, names, naming(1), timed=True)
    if Q.height != len(q):
        raise InputError(f"forces lists {Q.height}, but one is needed for each of the {len(q)} coordinates")
    if given.bodies:
        step("Kinetic energy", "Differentiate each position with respect to time.")
    for number, body in enumerate(given.bodies or (), 1):
        own, pushed = show_body(body, number, of_body, q, _rates(names))
        T, Q = T + own, Q + pushed
    terms = ["T" + "_0" * bool(given.bodies)] * (given.kinetic is not None) + [
        f"T_{i + 1}" for i in range(len(given.bodies or ()))
    ]
    text = (
        "With $T_0$ for the given kinetic energy,"
        if given.bodies and given.kinetic is not None
        else "It is the kinetic less the potential energy:"
    )
    step("Lagrangian", text, "`L = {T} - {V} = {L:expanded}", T=total(terms), V="V" if V else 0, L=T - V)
    found(kinetic=T, lagrangian=T - V)
    if R:
        Q -= jacobian(column([R]), v).T
        say(
            "Damping takes $(partial R)/(partial dot(q))$ from the applied forces, which leaves", "Q = {Q:entries}", Q=Q
        )
    return Mechanism(names, T - V, Q, read_column("constraints", given.constraints or (), names, naming(0), timed=True))


def _show_equations(system: Mechanism) -> Matrix:
    momenta, left, J = system.momenta, system.left_sides, jacobian(system.constraints, system.order(0))
    for i, (q, v) in enumerate(zip(system.order(0), system.order(1), strict=True)):
        p = momenta[i, 0]
        reactions = (
            formula("{c} {name}", c=J[j, i], name=f"lambda_{j + 1}" if J.height > 1 else "lambda")
            for j in range(J.height)
        )
        values = {
            "q": q,
            "v": v,
            "p": p,
            "rate": system.rate(p),
            "slope": derivative(system.L, q),
        }
        lines = (
            "(partial `L)/(partial {v}) = {p:expanded}, (partial `L)/(partial {q}) = {slope:expanded}",
            "dd/(dd t) group((partial `L)/(partial {v})) = {rate:expanded}",
        )
        if _is_short(column([values["rate"], values["slope"]])):
            step(f"Equation {i + 1}" if len(system.names) > 1 else "Equation", "For {q},", *lines, **values)
        else:
            step(f"Equation {i + 1}", "The derivatives for {q} are long.", q=q)
            with detail():
                step("Derivatives", "", *lines, **values)
        text = "The time derivative, less $(partial `L)/(partial {q})$, equals the force:"
        say(
            text,
            "{left:expanded} = {right}",
            q=q,
            left=left[i, 0],
            right=total([system.forces[i, 0], *reactions]),
        )
    return left


def _accelerations(system: Mechanism, M: Matrix, right: Matrix) -> Answer | None:
    n, g, name = M.height, system.constraints, "M"
    if g.height:
        J, second = jacobian(g, system.order(0)), g.map(system.rate).map(system.rate)
        lines = (formula("{value:expanded} = 0", value=value) for value in second.entries)
        text = "The Jacobian of $g$ is $J = {J}$. Differentiating $g = 0$ twice closes the system:"
        step("Constraints", text, items(lines), J=J)
        M, right = (
            block([[M, -J.T], [J, zeros(g.height, g.height)]]),
            vstack(right, J * column(system.order(2)) - second),
        )
        name = "[M, -J^T; J, 0]"
    det = M.det()
    text = "The accelerations are determined unless this vanishes:"
    step("Determinant", text, f"det({name}) = {{det:factored}}", det=det)
    if is_zero(det):
        step("Singular", "It vanishes in every configuration, so there are no state equations.")
        return None
    step("Accelerations", "Away from any configuration in which it vanishes," if is_moving(det) else "So")
    names: list[Scalar | str] = [
        *system.order(2),
        *(f"lambda_{j + 1}" if g.height > 1 else "lambda" for j in range(g.height)),
    ]
    solution = _solved(M, right, det, names)
    if solution is None:
        warn("The accelerations are too long to expand, and are left out of the answer.")
        return {}
    if g.height:
        say("Other formulas that agree with these on the constraints serve as well.")
    return {"accelerations": solution[:n, :]} | ({"multipliers": solution[n:, :]} if g.height else {})


def _solved(M: Matrix, right: Matrix, det: Scalar, names: Sequence[Scalar | str]) -> Matrix | None:
    """Go on with the last step. A normal form has no cosine below the line, so Cramer's rule may be far shorter."""
    if not any(atom.kind is Kind.COS for atom in det.atoms):
        solution = M.solve(right)
        _show_solution(names, [formula("{x}", x=x) for x in solution.entries], solution)
        return solution
    tops = column(hstack(M[:, :j], right, M[:, j + 1 :]).det() for j in range(M.width))
    _show_solution(names, [formula("{top}/{det:factored}", top=top, det=det) for top in tops.entries], tops)
    inverse = det.inverse()
    return tops * inverse if inverse.size * max(top.size for top in tops.entries) <= MOST_TERMS_EXPANDED else None


def _show_solution(names: Sequence[Scalar | str], values: Sequence[Node], sizes: Matrix) -> None:
    lines = [formula("{x} = {value}", x=x, value=value) for x, value in zip(names, values, strict=True)]
    if _is_short(sizes):
        say("", *lines)
    else:
        say("the linear equations can be solved for them. The results are long.")
        with detail():
            step("Results", "", *lines)


def _quietly(given: Given) -> Mechanism:
    with recording():
        return _mechanism(given)


def _vanish(system: Mechanism, values: Sequence[Scalar]) -> bool:
    """Whether the values vanish on the constraints: first the velocities are tied, then the coordinates."""
    if not any(values) or not system.constraints.height:
        return not any(values)
    v, rates = system.order(1), system.constraints.map(system.rate)
    J = jacobian(rates, v)
    tied = J.rref()[1]
    if len(tied) == J.height:
        solved = column(v[j] for j in tied) - J[:, tied].solve(rates)
        values = [substitute(x, {v[j].atom: solved[i, 0] for i, j in enumerate(tied)}) for x in values]
    used: list[Scalar] = []
    for g in system.constraints.entries:
        for q in system.order(0):
            with suppress(ValueError):
                if g.depends_on(q) and not any(other.depends_on(q) for other in used):
                    values = [(Poly.of(x.numerator, q) % Poly.of(g.numerator, q)).value for x in values]
                    used.append(g)
                    break
    return not any(values)


@lagrange.verifies
def _equations_hold(given: Given, accelerations: Matrix, multipliers: Matrix | None = None) -> Check:
    system = _quietly(given)
    g, a = system.constraints, system.order(2)
    holds = accelerations.shape == (len(a), 1) and (multipliers is None or multipliers.shape == g.shape)
    if holds:
        J, values = (
            jacobian(g, system.order(0)),
            {x.atom: value for x, value in zip(a, accelerations.entries, strict=True)},
        )
        gap = (system.left_sides - system.forces).map(lambda x: substitute(x, values))
        if multipliers is not None:
            gap -= J.T * multipliers
        holds = _vanish(system, [*gap.entries, *(substitute(system.rate(system.rate(x)), values) for x in g.entries)])
    return claim(holds, "The accelerations satisfy each equation.", "your accelerations do not satisfy the equations")


@lagrange.verifies
def _state_equations(given: Given, f: Matrix, accelerations: Matrix) -> Check | None:
    system = _quietly(given)
    if not system.constraints.height:
        return None
    wanted = vstack(column(system.order(1)), accelerations)
    holds = f.shape == wanted.shape and _vanish(system, (f - wanted).entries)
    return claim(holds, "$f$ lists the velocities and accelerations.", "your $f$ does not give the motion")


@lagrange.verifies
def _skew(given: Given, M: Matrix, coriolis: Matrix) -> Check:
    rates = {atom: rate for atom, rate in _rates(given.coordinates).items() if atom != t.atom}
    N = M.map(lambda value: along(value, rates)) - coriolis * 2
    return claim(not N + N.T, "$dot(M) - 2 C$ is skew-symmetric.", "$dot(M) - 2 C$ is not skew-symmetric")


@lagrange.verifies
def _power(given: Given, M: Matrix, coriolis: Matrix, gravity: Matrix) -> Check:
    system = _quietly(given)
    v, a = column(system.order(1)), column(system.order(2))
    energy = (v.T * system.momenta)[0, 0] - system.L
    holds = system.rate(energy) + derivative(system.L, t) == (v.T * (M * a + coriolis * v + gravity))[0, 0]
    return claim(holds, "The energy changes by the power of the forces.", "your equations do not balance the power")


@lagrange.refutes
def _dependent(given: Given, M: Matrix) -> Check | None:
    if given.constraints:
        return None
    system = _quietly(given)
    holds = len(jacobian(system.momenta, system.order(1)).rref()[1]) < M.height
    return claim(holds, "The momenta are linearly dependent in the velocities.")
