"""The claims that every pole assignment makes. Those with a `Side` take the pair (A, B) that `assign` was given."""

from __future__ import annotations

from symctrl.derivation import Check, Given, claim
from symctrl.exact.field import Poly, Scalar, dot, is_real
from symctrl.exact.linear import Matrix, combination, common_denominator, eye, krylov
from symctrl.exact.systems import Model, fixed_polynomial
from symctrl.exact.walk import nonrational_scalars
from symctrl.tasks.common import Side, divides, given_model, require_real
from symctrl.tasks.common.convention import feedback_sign
from symctrl.tasks.feedback.steps.plant import design_plant

MOST_STATES_EXPANDED = 10


def loop_polynomial(A: Matrix, B: Matrix, K: Matrix) -> Poly:
    """det(sI - A + BK).

    With one input it is det(sI - A) (1 + KB/s + KAB/s^2 + ...). That is linear in K, whose entries may be very long.
    """
    if B.width > 1 or (K.fast is not None and A.height <= MOST_STATES_EXPANDED):
        return (A - B * K).charpoly()
    n, a, scale = A.height, A.charpoly(), common_denominator(K.entries)
    series = [scale, *(K * scale * krylov(A, B)).entries]
    return Poly(dot(a.coefficients[j:], series[: n + 1 - j]) / scale for j in range(n + 1))


def check_poles(side: Side, A: Matrix, B: Matrix, gain: Matrix, p: Poly, named: bool = True) -> Check:
    """`gain` is K or L as the answer has it. `named` says that the page knows p under one name."""
    side = side.avoiding(A, B, p)
    text = "$det({var} I - ({loop})) = {got} = {p}({var})$." if named else "$det({var} I - ({loop})) = {got:factored}$."
    if side.own(gain).shape != B.T.shape:
        return claim(False, text, "your ${K}$ has the wrong size", **side.values(got=p))
    got = loop_polynomial(A, B, side.own(gain) * side.sign)
    holds = got == p and all(map(is_real, gain.entries))
    otherwise = "your ${K}$ gives $det({var} I - ({loop})) = {got:factored}$" if got != p else "your ${K}$ is not real"
    return claim(holds, text, otherwise, **side.values(got=got))


def check_directions(side: Side, given: Given, gain: Matrix) -> Check | None:
    """Each pole that is no eigenvalue of A has the eigenvector that its column of `parameters` prescribes."""
    if (P := given.parameters) is None:
        return None
    A, B = side.pair(given)
    K, chi = side.own(gain) * side.sign, A.charpoly()
    holds = K.shape == P.shape and all(
        K * (eye(A.height) * pole - A).solve(B * p) == -p
        for pole, p in zip(given.poles, P.columns(), strict=True)
        if chi(pole)
    )
    otherwise = "the {eigenvector}s that your ${K}$ gives are not those of the parameters"
    return claim(holds, "The {eigenvector}s are those of the parameters.", otherwise, **side.values())


def check_static_gain(given: Given, K: Matrix, H: Matrix) -> Check:
    """For a problem with a plant, `convention` and `discrete`: at rest under u = -Kx + Hr, the output equals r."""
    A, B, C, D = plant = given_model(given)
    K, holds = K * feedback_sign(given.convention), False
    if (K.shape, H.shape) == (B.T.shape, D.T.shape) and (M := plant.time.rest * eye(A.height) - A + B * K).det():
        x = M.solve(B * H)
        holds = C * x + D * (H - K * x) == eye(C.height) and all(map(is_real, H.entries))
    otherwise = "with your $K$ and $H$ the static gain is not {unit}"
    return claim(holds, "With $H$ the static gain is {unit}.", otherwise, unit="1" if C.height == 1 else "$I$")


def require_real_design(*found: Matrix | None, loop: Matrix | None = None, **plant: Matrix | None) -> None:
    """Refuse complex data unless what was `found` for them is real, as these claims demand.

    A method that takes the real and imaginary parts of eigenvectors finds a real gain for any plant, but then perhaps
    not the poles. It passes the `loop`, whose polynomial must be real too.
    """
    if not all(map(is_real, nonrational_scalars(plant))):
        results = [found, None if loop is None else loop.charpoly()]
        if not all(map(is_real, nonrational_scalars(results))):
            require_real(**plant)


def has_transfer(model: Model, F: Matrix) -> bool:
    """Whether F is the model's transfer matrix. Times det(sI - A), its series D + CB/s + CAB/s^2 + ... breaks off."""
    x, a = model.time.variable, model.A.charpoly()
    series = [model.D, *(model.markov(model.order) if model.order else [])]
    return F * a(x) == combination([Poly(a.coefficients[j:])(x) for j in range(len(series))], series)


def check_obstacle(side: Side, A: Matrix, B: Matrix, fixed: list[Scalar] | None, p: Poly) -> Check:
    """No gain gives p, because of the eigenvalues `fixed` if they are named."""
    stuck = fixed_polynomial(A, B)
    holds = (fixed is None or stuck == Poly.with_roots(fixed)) and not divides(stuck, p)
    text = "Dividing ${p}({var})$ by the fixed polynomial {stuck} leaves {remainder}."
    values = side.avoiding(A, B, p).values(stuck=stuck, remainder=p % stuck)
    return claim(holds, text, "those are not the eigenvalues that no gain moves", **values)


def state_loop(given: Given, K: Matrix) -> Matrix:
    """The closed loop's matrix for a gain in the problem's convention."""
    return design_plant(given).with_feedback(K * feedback_sign(given.convention)).A


def error_loop(given: Given, L: Matrix) -> Matrix:
    return design_plant(given).dual.with_feedback(L.T).A.T
