"""Bounds on how far a perturbation moves the poles: condition numbers, and the margin of a Lyapunov function."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from symctrl.derivation import Answer, NoSolution, Unsupported
from symctrl.derivation.working import Node, formula, found, items, part, say, step
from symctrl.exact.field import ONE, Scalar, conjugate, factor, is_real, numeric, sign
from symctrl.exact.linear import Matrix, Root, eye, kernel, kron, left_kernel, real_roots, spectrum, zeros
from symctrl.exact.rounded import (
    WORKING,
    Rounded,
    approximated,
    decimals,
    holds_named_roots,
    near_unless,
    square_root,
    times,
)
from symctrl.exact.systems import is_stable
from symctrl.tasks.common import is_short
from symctrl.tasks.common.choices import not_none
from symctrl.tasks.design.steps.weights import require_definite
from symctrl.tasks.structure.steps.lyapunov_methods import Equation, by_entries

#: An exact norm is one named root of a rational polynomial, of at most this degree.
MOST_EXACT_DEGREE = 12


class Space(NamedTuple):
    """The right and left eigenvectors of one pole, with W V = I."""

    pole: Scalar
    V: Matrix
    W: Matrix


def is_decimal(x: Scalar) -> bool:
    """Whether a norm is shown only in decimals. A polynomial in named roots would say nothing."""
    return isinstance(x, Rounded) or holds_named_roots(x)


def _stated(chain: str, size: Scalar, **values: Any) -> Node:
    """A chain that ends in a norm: exactly, in decimals, or both."""
    ending = "= {size}" + " = {size:decimal}" * (size.is_constant and not size.is_rational)
    return formula(f"{chain} {'~= {size:decimal}' if is_decimal(size) else ending}", size=size, **values)


def _adjoint(M: Matrix) -> Matrix:
    return M.T.map(conjugate)


def extremes(G: Matrix, exact: bool = True) -> tuple[Scalar, Scalar]:
    """The least and the largest eigenvalue of a matrix whose eigenvalues are real."""
    if G.height == 1:
        only = G[0, 0] if exact else Rounded.of(numeric.approximate(G[0, 0], WORKING))
        return only, only
    chi = G.charpoly()
    if not chi.is_constant:
        least = largest = (values := [root.value for root in spectrum(chi)])[0]
        for x in values[1:]:
            least, largest = x if sign(x - least) < 0 else least, x if sign(x - largest) > 0 else largest
        return least, largest
    most = MOST_EXACT_DEGREE if all(c.is_rational for c in chi.coefficients) else 2
    if exact and all(f.degree <= most for f, _ in factor(chi)):
        values = real_roots(chi)
        return values[0], values[-1]
    numbers = sorted(x.real for x in numeric.context(WORKING).eig(decimals(G, WORKING), right=False))
    return Rounded.of(numbers[0]), Rounded.of(numbers[-1])


def _spread(G: Matrix, least: Scalar, largest: Scalar) -> Scalar:
    """The ratio of the extreme eigenvalues. Two named roots give way to one, the largest eigenvalue of G x G^-1."""
    ratio = times(largest, least, -1)
    if not isinstance(ratio, Rounded) or isinstance(largest, Rounded) or G.height * (G.height - 1) > MOST_EXACT_DEGREE:
        return ratio
    return extremes(kron(G, G.inv()))[1]


def _reciprocal(G: Matrix, largest: Scalar) -> Scalar:
    """One over the largest eigenvalue. For a named root it is shorter as an eigenvalue of the inverse."""
    return extremes(G.inv())[0] if holds_named_roots(largest) else times(ONE, largest, -1)


def _eigenspaces(M: Matrix, roots: Sequence[Root]) -> list[tuple[Root, Matrix, Matrix]] | None:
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
    vectors = ([X if exact else approximated(X, WORKING) for X in root.at_each(side)] for side in (V, W))
    return list(map(Space, root.each(), *vectors))


def frame(spaces: Sequence[Space], exact: bool) -> Matrix:
    """V V^H for the matrix V of all eigenvectors, with orthonormal columns within each eigenspace."""
    n = spaces[0].V.height
    return near_unless(exact, sum((V * (_adjoint(V) * V).solve(_adjoint(V)) for _, V, _ in spaces), zeros(n, n)))


def projector_gram(space: Space) -> Matrix:
    """Its largest eigenvalue is the square of the norm of the projector V W."""
    return _adjoint(space.V) * space.V * space.W * _adjoint(space.W)


def _show_norm(perturbation: Matrix) -> Scalar:
    size = square_root(extremes(perturbation.T * perturbation)[1])
    step("Size of the perturbation", "Its 2-norm is", _stated("norm(Delta) = sqrt(lambda_max(Delta^T Delta))", size))
    return size


def bauer_fike(M: Matrix, roots: Sequence[Root], perturbation: Matrix | None) -> Answer:
    if (vectors := _eigenspaces(M, roots)) is None:
        return NoSolution()
    exact = all(root.kind != "named" for root in roots)
    if not exact and not M.is_constant:
        raise Unsupported("the eigenvectors of this matrix have no usable exact form; fill in values with at")
    text = "A simple pole moves by at most $kappa_i norm(Delta)$ to first order, where its eigenvectors give"
    step("Condition of each pole", text, "kappa_i = (norm(v_i) norm(w_i))/abs(w_i^T v_i)")
    spaces, poles, conditions = list[Space](), [], []
    for root, V, W in vectors:
        own = each_space(root, V, (W * V).solve(W), exact)
        sizes = [square_root(extremes(projector_gram(space), exact)[1]) for space in own]
        _show_conditions(root, V, W, own, sizes)
        spaces += own
        poles += [space.pole for space in own for _ in range(root.multiplicity)]
        conditions += [size for size in sizes for _ in range(root.multiplicity)]
    S = frame(spaces, exact)
    least, largest = extremes(S, exact)
    condition = square_root(_spread(S, least, largest))
    step(
        "Condition of the eigenvectors",
        "Let $V$ hold all eigenvectors, scaled to length 1"
        + " and orthogonal within each eigenspace" * (len(spaces) < M.height)
        + ". The squares of its singular values are the eigenvalues of",
        ("V V^T" if all(is_real(space.pole) for space in spaces) else "V V^H")
        + (" = {S}" if exact else " ~= {S:decimal}"),
        S=S,
    )
    say("The extreme ones are", items([_stated("lambda_min", least), _stated("lambda_max", largest)]))
    say("So", _stated("kappa(V) = sqrt(lambda_max/lambda_min)", condition))
    answer = {"poles": poles, "conditions": conditions, "condition": condition}
    if perturbation is not None:
        bound = times(condition, _show_norm(perturbation))
        text = "By the theorem of Bauer and Fike, each perturbed pole lies within this distance of a pole of $M$:"
        say(text, _stated("kappa(V) norm(Delta)", bound))
        answer["bound"] = bound
    return answer


def _show_conditions(root: Root, V: Matrix, W: Matrix, spaces: Sequence[Space], sizes: Sequence[Scalar]) -> None:
    if root.multiplicity > 1:
        text = "For the repeated pole {x}, take the norm of its projector instead. Its eigenvectors give"
        say(text, "E = {E}", x=root.value, E=V * (W * V).solve(W))
    elif is_short(V, W):
        say("For the pole {x},", "v = {V:entries}, w^T = {W:entries}", x=root.value, V=V, W=W)
    if root.kind == "named":
        lines = (_stated("kappa({x})", size, x=space.pole) for space, size in zip(spaces, sizes, strict=True))
        say("Numerically, the roots in turn give", items(lines))
        return
    chain = "kappa = norm(E)" if root.multiplicity > 1 else "kappa = sqrt({v} cdot {w})/abs({product})"
    values = {"v": (_adjoint(V) * V)[0, 0], "w": (W * _adjoint(W))[0, 0], "product": (W * V)[0, 0]}
    say("", _stated(chain, sizes[0], **values))
    if root.kind == "pair":
        say("Its conjugate has the same.")


def lyapunov_margin(M: Matrix, Q: Matrix | None, perturbation: Matrix | None) -> Answer:
    if Q is not None:
        require_definite("Q", Q)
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
        say("", _stated("mu = 1/lambda_max(X)", margin))
        say("{:,}{:where}", _stated("lambda_max(X)", largest))
    else:
        G = X * weight.solve(X)
        least, largest = extremes(weight)[0], extremes(G)[1]
        margin = square_root(times(least, _reciprocal(G, largest)))
        say("", "mu = sigma_min(Q^(1/2))/sigma_max(Q^(-1/2) X) = sqrt(lambda_min(Q)/lambda_max(X Q^-1 X))")
        sizes = _stated("lambda_min(Q)", least), _stated("lambda_max", largest)
        say("Here", "X Q^-1 X = {G}", items(sizes), G=G)
        say("So", _stated("mu", margin))
    if perturbation is not None and perturbation.is_constant and margin.is_constant:
        inside = sign(margin - _show_norm(perturbation)) > 0
        say(
            "This is below the margin, so $M + Delta$ is stable."
            if inside
            else "This is not below the margin, which then tells nothing."
        )
    return {"X": X, "margin": margin}
