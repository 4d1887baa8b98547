"""Three ways to the symmetric solutions of A^T P + P A = -Q, or of A^T P A - P = -Q."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from symctrl.derivation.working import aside, formula, items, say, step
from symctrl.exact.field import ZERO, Scalar, is_zero, variable
from symctrl.exact.linear import Matrix, column, eye, kernel, particular, primitive
from symctrl.exact.signals import Time
from symctrl.exact.systems import is_stable, lyapunov_operator, mode_by_mode, unvec, vec
from symctrl.tasks.common import contradiction, equated, free_letter, nonzero_verdict, stable_region
from symctrl.tasks.structure.steps.integrals import accumulated, show_rule_for_modes, show_transition
from symctrl.tasks.structure.steps.numeric_gramians import named_roots

MOST_STATES_WRITTEN_OUT = 4


@dataclass(frozen=True)
class Equation:
    """If `transposed`, the page calls this A the transpose of its own. The strings are the symbols on the page."""

    A: Matrix
    Q: Matrix
    discrete: bool
    transposed: bool = False
    unknown: str = "P"
    right: str = "Q"
    matrix: str = "A"

    def left(self, P: Matrix) -> Matrix:
        return self.A.T * P * self.A - P if self.discrete else self.A.T * P + P * self.A

    @property
    def words(self) -> dict[str, Any]:
        first, second = (self.matrix, f"{self.matrix}^T")[:: 1 if self.transposed else -1]
        left = "{first} {P} {second} - {P}" if self.discrete else "{first} {P} + {P} {second}"
        return {"first": first, "second": second, "P": self.unknown, "Q": self.right, "left": left}

    @property
    def clash(self) -> str:
        return "multiply to 1" if self.discrete else "add up to 0"


@dataclass(frozen=True)
class Solutions:
    P: Matrix
    homogeneous: list[Matrix]


def _places(n: int) -> list[tuple[int, int]]:
    return [(i, j) for i in range(n) for j in range(i, n)]


def _symmetric(n: int, values: list[Scalar]) -> Matrix:
    cells = dict(zip(_places(n), values, strict=True))
    return Matrix.build(n, n, lambda i, j: cells[min(i, j), max(i, j)])


def _on_entries(equation: Equation) -> Matrix:
    """The matrix that takes the upper entries of P to those of the left side."""
    n = equation.A.height
    places = _places(n)
    images = (equation.left(_symmetric(n, unit.entries)) for unit in eye(len(places)).columns())
    return Matrix([image[at] for at in places] for image in images).T


def _solve(equation: Equation, M: Matrix, right: Matrix) -> tuple[Matrix, Matrix] | None:
    """A solution and the kernel of a square system, or None and the reason. It goes on with the last step."""
    det = M.det()
    if det.parameters:
        say(
            "Their determinant is {det:factored}, so the system is {verdict}.",
            det=det,
            verdict=nonzero_verdict(det, "regular"),
        )
    if not is_zero(det):
        return M.solve(right), M[:, []]
    step(
        "Singular equations",
        f"Two eigenvalues of $A$, or one taken twice, {equation.clash}, so the equations are dependent.",
    )
    x = particular(M, right)
    if x is not None:
        return x, kernel(M)
    weights = contradiction(M, right)
    text = "Added up with the weights {weights}, they give $0 = {value}$. So there is no solution."
    say(
        text if M.height <= 10 else "A combination of them gives $0 = {value}$. So there is no solution.",
        weights=items(weights.entries),
        value=weights.T * right,
    )
    return None


def by_entries(equation: Equation) -> Solutions | None:
    n, places = equation.A.height, _places(equation.A.height)
    M, right = _on_entries(equation), -column(equation.Q[at] for at in places)
    letter = free_letter((equation.unknown.lower(), "p", "x", "y"), equation.A, equation.Q)
    names = [variable(f"{letter}{i + 1}{j + 1}") for i, j in places] if n <= MOST_STATES_WRITTEN_OUT else []
    if names:
        P = _symmetric(n, names)
        text = (
            "With unknown entries in the symmetric ${P} = {unknown:entries}$," if n > 1 else "With ${P} = {unknown}$,"
        )
        chain = "{left} = {value:entries} = -{Q} = {right:entries}"
        step("Equations", text, chain, unknown=P, value=equation.left(P), right=-equation.Q, **equation.words)
        lines = equated((M * column(names)).entries, right.entries)
        if n > 1:
            say("The entries on and above the diagonal give {count} equations:", items(lines), count=len(lines))
    else:
        text = "Since ${P}$ is symmetric, ${left} = -{Q}$ is a system of {count} linear equations in its upper entries."
        step("Equations", text, count=len(places), **equation.words)
    solved = _solve(equation, M, right)
    if solved is None:
        return None
    x, null = solved
    solutions = Solutions(_symmetric(n, x.entries), [_symmetric(n, v.entries) for v in null.columns()])
    values = [formula("{a} = {b}", a=a, b=b) for a, b in zip(names, x.entries, strict=False)]
    _show_solutions(
        equation, solutions, "They give {values}, so" if 1 < len(values) <= 6 else "They give", values=values
    )
    return solutions


def by_kronecker(equation: Equation) -> Solutions | None:
    n, words = equation.A.height, equation.words
    M, right = lyapunov_operator(equation.A, equation.discrete), -vec(equation.Q)
    operator = "{first} kron {first} - I" if equation.discrete else "I kron {first} + {first} kron I"
    text = "Stack the columns of each matrix. Since $vec(X Y Z) = (Z^T kron X) vec(Y)$, the equation becomes"
    step("Kronecker form", text, f"({operator}) vec({{P}}) = -vec({{Q}})", **words)
    if n <= 3:
        say("{:,}that is, the equations", "{M:entries} vec({P}) = {right:entries}", M=M, right=right, **words)
    else:
        say("These are {count} linear equations.", count=n * n)
        if n == MOST_STATES_WRITTEN_OUT:
            aside("Entries", "", "{M:entries} vec({P}) = {right:entries}", M=M, right=right, **words)
    solved = _solve(equation, M, right)
    if solved is None:
        return None
    x, null = solved
    P = unvec(x, n)
    free = kernel(_on_entries(equation)).columns() if null.width else []
    solutions = Solutions((P + P.T) / 2, [_symmetric(n, primitive(v).entries) for v in free])
    lead = "They give $vec({P}) = {x}^T$, so" if n <= 3 else "They give"
    _show_solutions(equation, solutions, lead, x=formula("{x:entries}", x=x.T))
    return solutions


def _show_solutions(equation: Equation, solutions: Solutions, lead: str, **values: object) -> None:
    if not solutions.homogeneous:
        step("Solution", lead, "{P} = {M}", M=solutions.P, **equation.words, **values)
        return
    step(
        "Solutions",
        "They are consistent. One symmetric solution, a choice, is",
        "{P} = {M}",
        M=solutions.P,
        **equation.words,
    )
    text = (
        "Any {free|multiple|combination} of the following, which {free|makes|make} the left side zero, "
        "may be added to it:"
    )
    say(text, items(solutions.homogeneous), free=solutions.homogeneous)


def by_integral(equation: Equation) -> Solutions | None:
    A, discrete, words = equation.A, equation.discrete, equation.words
    time = Time(discrete)
    chi, noun = A.charpoly().in_terms_of(time.variable), "series" if discrete else "integral"
    step("Convergence", "The characteristic polynomial of $A$ is {chi:factored}.", chi=chi)
    region = stable_region(discrete)
    if not is_stable(chi, discrete):
        say(
            f"Its roots do not all lie {region}. The {noun} needs an asymptotically stable $A$, "
            "so this method gives no solution."
        )
        return None
    say(f"Its roots lie {region}, so the {noun} converges, and is the only solution.")
    E = show_transition(A.T if equation.transposed else A, time)
    E = E.T if equation.transposed else E
    each = "sum(k = 0, oo, {body})" if discrete else "int(0, oo, {body} dd t)"
    weight = "" if equation.right == "I" else " {Q}"
    body = "({first})^k" + weight + " ({second})^k" if discrete else "e^({first} t)" + weight + " e^({second} t)"
    if named_roots(E):
        P = mode_by_mode(A.T, equation.Q * E)
        step("Solution", "Not all modes have a closed form, but their sum has.")
        right = f"({words['second']})^k" if discrete else f"e^({words['second']} t)"
        show_rule_for_modes(E, right, f"({words['first']})")
        say("They add up to", f"{{P}} = {each} = {{M}}", body=body, M=P, **words)
        return Solutions(P, [])
    terms = E.T * equation.Q * E
    P = accumulated(terms, ZERO, None)
    written = "" if len(terms.modes) > 12 else " = " + each.replace("{body}", "{terms}")
    text = "Sum each geometric series:" if discrete else "Integrate entry by entry:"
    step("Solution", text, f"{{P}} = {each}{written} = {{M}}", body=body, terms=terms, M=P, **words)
    return Solutions(P, [])


METHODS = {"entries": by_entries, "kronecker": by_kronecker, "integral": by_integral}
