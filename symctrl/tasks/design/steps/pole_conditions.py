"""Bounds on how far a perturbation moves the poles: condition numbers, and the margin of a Lyapunov function."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from symctrl.derivation import Answer, NoSolution, formula, found, items, part, say, step
from symctrl.errors import InputError, Unsupported
from symctrl.exact import (
    ONE,
    Matrix,
    Root,
    Scalar,
    all_zero,
    conjugate,
    eye,
    factor,
    is_real,
    kernel,
    kron,
    left_kernel,
    sign,
    spectrum,
    sqrt,
    zeros,
)
from symctrl.exact.field import numeric
from symctrl.exact.field.atoms import Kind
from symctrl.exact.linear.definiteness import definiteness
from symctrl.exact.linear.spectrum import real_roots
from symctrl.exact.rounded import decimals, rounded
from symctrl.exact.systems.stability import is_stable
from symctrl.tasks.common.choices import not_none
from symctrl.tasks.common.sizes import is_short
from symctrl.tasks.structure.steps.lyapunov_methods import Equation, by_entries

#: A norm that has no short exact form is vouched for to so many digits, and is computed with more.
DIGITS, KEPT_DIGITS, WORKING_DIGITS = 30, 40, 70
#: An exact norm is one named root of a rational polynomial, of at most this degree.
MOST_EXACT_DEGREE = 12


class Size(NamedTuple):
    """A positive number, and whether it is exact."""

    value: Scalar
    exact: bool = True

    @property
    def ending(self) -> str:
        """The end of a chain that shows it as `size`. A polynomial in named roots would say nothing."""
        if not self.exact or holds_named_roots(self.value):
            return "~= {size:decimal}"
        return "= {size}" + (" = {size:decimal}" if self.value.is_constant and not self.value.is_rational else "")

    def times(self, other: Size, power: int = 1) -> Size:
        if self.exact and other.exact and not (holds_named_roots(self.value) and holds_named_roots(other.value)):
            return Size(self.value * other.value**power)
        first, second = (numeric.approximate(x.value, WORKING_DIGITS) for x in (self, other))
        return _rounded(first * second**power)

    @property
    def root(self) -> Size:
        return (
            Size(sqrt(self.value)) if self.exact else _rounded(numeric.approximate(self.value, WORKING_DIGITS) ** 0.5)
        )


class Space(NamedTuple):
    """The right and left eigenvectors of one pole, with W V = I."""

    pole: Scalar
    V: Matrix
    W: Matrix


def holds_named_roots(x: Scalar) -> bool:
    return any(atom.kind is Kind.ROOT or any(map(holds_named_roots, atom.args)) for atom in x.atoms)


def _rounded(number: Any) -> Size:
    return Size(rounded(numeric.context(WORKING_DIGITS).matrix([number.real]), KEPT_DIGITS)[0, 0], exact=False)


def near(M: Matrix) -> Matrix:
    return rounded(decimals(M, WORKING_DIGITS + 20), WORKING_DIGITS)


def adjoint(M: Matrix) -> Matrix:
    return M.T.map(conjugate)


def extremes(G: Matrix, exact: bool = True) -> tuple[Size, Size]:
    """The least and the largest eigenvalue of a matrix whose eigenvalues are real."""
    if G.height == 1:
        return Size(G[0, 0], exact), Size(G[0, 0], exact)
    chi = G.charpoly()
    if not chi.is_constant:
        least = largest = (values := [root.value for root in spectrum(chi)])[0]
        for x in values[1:]:
            least, largest = x if sign(x - least) < 0 else least, x if sign(x - largest) > 0 else largest
        return Size(least), Size(largest)
    most = MOST_EXACT_DEGREE if all(c.is_rational for c in chi.coefficients) else 2
    if exact and all(f.degree <= most for f, _ in factor(chi)):
        values = real_roots(chi)
        return Size(values[0]), Size(values[-1])
    mp = numeric.context(WORKING_DIGITS)
    numbers = sorted(x.real for x in mp.eig(decimals(G, WORKING_DIGITS), right=False))
    return _rounded(numbers[0]), _rounded(numbers[-1])


def _spread(G: Matrix, least: Size, largest: Size) -> Size:
    """The ratio of the extreme eigenvalues. Two named roots give way to one, the largest eigenvalue of G x G^-1."""
    ratio = largest.times(least, -1)
    if ratio.exact or not largest.exact or G.height * (G.height - 1) > MOST_EXACT_DEGREE:
        return ratio
    return extremes(kron(G, G.inv()))[1]


def _reciprocal(G: Matrix, largest: Size) -> Size:
    """One over the largest eigenvalue. For a named root it is shorter as an eigenvalue of the inverse."""
    return extremes(G.inv())[0] if holds_named_roots(largest.value) else Size(ONE).times(largest, -1)


def eigenspaces(M: Matrix, roots: Sequence[Root]) -> list[tuple[Root, Matrix, Matrix]] | None:
    """Right eigenvectors as columns and left ones as rows, with small entries. None if a pole has too few."""
    every = []
    for root in roots:
        shifted = M - eye(M.height) * root.value
        V = kernel(shifted)
        if V.width < root.multiplicity:
            step(
                "Too few eigenvectors",
                "The pole {x} has multiplicity {m} but only {g} independent {g|eigenvector|eigenvectors}. So no matrix "
                "of eigenvectors is invertible, and the bound does not apply.",
                x=root.value,
                m=root.multiplicity,
                g=V.width,
            )
            return None
        every.append((root, V, left_kernel(shifted)))
    return every


def each_space(root: Root, V: Matrix, W: Matrix, exact: bool) -> list[Space]:
    spaces = map(Space, root.each(), root.at_each(V), root.at_each(W))
    return [space if exact else Space(space.pole, near(space.V), near(space.W)) for space in spaces]


def frame(spaces: Sequence[Space], exact: bool) -> Matrix:
    """V V^H for the matrix V of all eigenvectors, with orthonormal columns within each eigenspace."""
    n = spaces[0].V.height
    total = sum((V * (adjoint(V) * V).solve(adjoint(V)) for _, V, _ in spaces), zeros(n, n))
    return total if exact else near(total)


def projector_gram(space: Space) -> Matrix:
    """Its largest eigenvalue is the square of the norm of the projector V W."""
    return adjoint(space.V) * space.V * space.W * adjoint(space.W)


def show_norm(perturbation: Matrix) -> Size:
    size = extremes(perturbation.T * perturbation)[1].root
    line = f"norm(Delta) = sqrt(lambda_max(Delta^T Delta)) {size.ending}"
    step("Size of the perturbation", "Its 2-norm is", line, size=size.value)
    return size


def bauer_fike(M: Matrix, roots: Sequence[Root], perturbation: Matrix | None) -> Answer:
    if (vectors := eigenspaces(M, roots)) is None:
        return NoSolution()
    exact = all(root.kind != "named" for root in roots)
    if not exact and not M.is_constant:
        raise Unsupported("the eigenvectors of this matrix have no usable exact form; fill in values with at")
    text = "A simple pole moves by at most $kappa_i norm(Delta)$ to first order, where its eigenvectors give"
    step("Condition of each pole", text, "kappa_i = (norm(v_i) norm(w_i))/abs(w_i^T v_i)")
    spaces, poles, conditions = list[Space](), [], []
    for root, V, W in vectors:
        own = each_space(root, V, (W * V).solve(W), exact)
        sizes = [extremes(projector_gram(space), exact)[1].root for space in own]
        _show_conditions(root, V, W, own, sizes)
        spaces += own
        poles += [space.pole for space in own for _ in range(root.multiplicity)]
        conditions += [size.value for size in sizes for _ in range(root.multiplicity)]
    S = frame(spaces, exact)
    least, largest = extremes(S, exact)
    condition = _spread(S, least, largest).root
    step(
        "Condition of the eigenvectors",
        "Let $V$ hold all eigenvectors, scaled to length 1"
        + " and orthogonal within each eigenspace" * (len(spaces) < M.height)
        + ". The squares of its singular values are the eigenvalues of",
        ("V V^T" if all(is_real(space.pole) for space in spaces) else "V V^H")
        + (" = {S}" if exact else " ~= {S:decimal}"),
        S=S,
    )
    _show_extremes(least, largest)
    say("So", f"kappa(V) = sqrt(lambda_max/lambda_min) {condition.ending}", size=condition.value)
    answer = {"poles": poles, "conditions": conditions, "condition": condition.value}
    if perturbation is not None:
        bound = condition.times(show_norm(perturbation))
        text = "By the theorem of Bauer and Fike, each perturbed pole lies within this distance of a pole of $M$:"
        say(text, f"kappa(V) norm(Delta) {bound.ending}", size=bound.value)
        answer["bound"] = bound.value
    return answer


def _show_extremes(least: Size, largest: Size) -> None:
    lines = (
        formula(f"lambda_{name} {size.ending}", size=size.value) for name, size in (("min", least), ("max", largest))
    )
    say("The extreme ones are", items(lines))


def _show_conditions(root: Root, V: Matrix, W: Matrix, spaces: Sequence[Space], sizes: Sequence[Size]) -> None:
    if root.multiplicity > 1:
        text = "For the repeated pole {x}, take the norm of its projector instead. Its eigenvectors give"
        say(text, "E = {E}", x=root.value, E=V * (W * V).solve(W))
    elif is_short(V, W):
        say("For the pole {x},", "v = {V:entries}, w^T = {W:entries}", x=root.value, V=V, W=W)
    if root.kind == "named":
        lines = (
            formula(f"kappa({{x}}) {size.ending}", x=s.pole, size=size.value)
            for s, size in zip(spaces, sizes, strict=True)
        )
        say("Numerically, the roots in turn give", items(lines))
        return
    chain = "kappa = norm(E)" if root.multiplicity > 1 else "kappa = sqrt({v} cdot {w})/abs({product})"
    values = {"v": (adjoint(V) * V)[0, 0], "w": (W * adjoint(W))[0, 0], "product": (W * V)[0, 0]}
    say("", f"{chain} {sizes[0].ending}", size=sizes[0].value, **values)
    if root.kind == "pair":
        say("Its conjugate has the same.")


def lyapunov_margin(M: Matrix, Q: Matrix | None, perturbation: Matrix | None) -> Answer:
    if Q is not None and (not all_zero((Q - Q.T).entries) or definiteness(Q) != "positive-definite"):
        raise InputError("Q must be symmetric and positive definite")
    chi = M.charpoly()
    step("Stability", "The characteristic polynomial of $M$ is {chi:factored}.", chi=chi)
    if not is_stable(chi):
        say("Its roots do not all lie in the open left half-plane, so there is no stability to keep.")
        return NoSolution()
    say("Its roots lie in the open left half-plane.")
    name, weight = ("I", eye(M.height)) if Q is None else ("Q", Q)
    with part("Lyapunov equation", "Solve $M^T X + X M + 2 {Q} = 0$.", Q=name):
        X = not_none(by_entries(Equation(M, weight * 2, False, unknown="X", right=f"2 {name}", matrix="M"))).P
    found(X=X)
    text = "Under a perturbation $Delta$, the rate of $x^T X x$ is $-2 x^T {Q} x + 2 x^T X Delta x$. "
    step("Margin", text + "It stays negative while the 2-norm of $Delta$ is below", Q=name)
    if weight == eye(M.height):
        largest = extremes(X)[1]
        margin = _reciprocal(X, largest)
        say("", f"mu = 1/lambda_max(X) {margin.ending}", size=margin.value)
        say("where", f"lambda_max(X) {largest.ending}", size=largest.value)
    else:
        G = X * weight.solve(X)
        least, largest = extremes(weight)[0], extremes(G)[1]
        margin = least.times(_reciprocal(G, largest)).root
        say("", "mu = sigma_min(Q^(1/2))/sigma_max(Q^(-1/2) X) = sqrt(lambda_min(Q)/lambda_max(X Q^-1 X))")
        sizes = (
            formula(f"lambda_min(Q) {least.ending}", size=least.value),
            formula(f"lambda_max {largest.ending}", size=largest.value),
        )
        say("Here", "X Q^-1 X = {G}", items(sizes), G=G)
        say("So", f"mu {margin.ending}", size=margin.value)
    if perturbation is not None and perturbation.is_constant and margin.value.is_constant:
        inside = sign(margin.value - show_norm(perturbation).value) > 0
        say(
            "This is below the margin, so $M + Delta$ is stable."
            if inside
            else "This is not below the margin, which then tells nothing."
        )
    return {"X": X, "margin": margin.value}
