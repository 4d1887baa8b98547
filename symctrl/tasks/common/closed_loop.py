"""What the designs share once they have their gains: transfer matrices and static gains."""

from __future__ import annotations

from symctrl.derivation import Given
from symctrl.derivation.working import Node, formula, say
from symctrl.exact.field import Poly, Scalar, is_real, is_zero, lowest_terms
from symctrl.exact.linear import Matrix, diag, eye, inverse, particular, rank
from symctrl.exact.signals import Time, resolvent
from symctrl.exact.systems import Model
from symctrl.tasks.common.convention import feedback_sign
from symctrl.tasks.common.duality import Side
from symctrl.tasks.common.keys import given_model
from symctrl.tasks.common.sizes import is_short

MOST_STATES_MULTIPLIED = 3


def transfer_working(model: Model, value: Matrix) -> Node:
    """The link of a chain between C (xI - A)^-1 B + D and its value, or the value again if that link would be long."""
    (A, B, C, D), x = model, model.time.variable
    if A.height > MOST_STATES_MULTIPLIED or not is_short(A, B, C):
        return formula("{value}", value=value)
    chi = A.charpoly().in_terms_of(x)
    values = {"D": D or 0, "chi": chi, "C": C, "adjugate": resolvent(A, x) * chi.value, "B": B}
    return formula("{D} + 1/{chi} {C:entries} {adjugate:expanded} {B:entries}", **values)


def show_inner_loop(side: Side, plant: Model, K: Matrix, title: str, text: str) -> Matrix:
    """The transfer matrix G from v to y under u = -Kx + v, in a step of its own."""
    loop = plant.with_feedback(K)
    G, output = loop.transfer(), "D + (C - {sign} D K)" if plant.D else "C"
    chain = "G({var}) = " + output + " ({var} I - A + {sign} B K)^-1 B = {working} = {G}"
    side.step(title, text, chain, working=transfer_working(loop, G), G=G)
    return G


def system_matrix_of(plant: Model, T: Matrix, x: Scalar) -> Matrix:
    """[A - x I, B; T C, T D]: the system matrix for the outputs T y, with the signs that the designs write."""
    return diag(-eye(plant.order), T) * plant.system_matrix(x)


def static_gain(F: Matrix, time: Time) -> Matrix | None:
    """A transfer matrix at rest, or None if it has a pole there."""
    x, rest, values = time.variable, time.rest, []
    for entry in F.entries:
        top, bottom = Poly.of(entry.numerator, x), Poly.of(entry.denominator, x)
        if is_zero(bottom(rest)):
            top, bottom = lowest_terms(entry, x)
            if is_zero(bottom(rest)) and not is_zero(top(rest)):
                return None
        values.append(top(rest) / bottom(rest))
    return Matrix.build(*F.shape, lambda i, j: values[i * F.width + j])


def right_inverse(G: Matrix, name: str) -> Matrix | None:
    """Go on with the last step: H with G H = I, for the static gain that has just been shown under that name."""
    p, m = G.shape
    if p == m:
        if (H := inverse(G)) is not None:
            say("Hence", "H = {G}^-1 = {H}", G=name, H=H)
        return H
    if rank(G) < p:
        return None
    H = particular(G, eye(p))
    say("With more inputs than outputs, ${G} H = I$ has many solutions. Take zero for each free entry:", G=name)
    say("", "H = {H}", H=H)
    return H


def why_no_inverse(G: Matrix, rest: Scalar) -> None:
    """Go on with the last step: why the static gain of a state feedback loop has no right inverse."""
    p, m = G.shape
    if p > m:
        cause = "With {m} {m|input|inputs}, {p} outputs cannot be set independently"
    else:
        cause = "The plant has a zero at {rest}, which feedback does not move"
    say(cause + ", so no $H$ makes the static gain {unit}.", p=p, m=m, rest=rest, unit="1" if p == 1 else "$I$")


def given_loop(given: Given, K: Matrix) -> Model | None:
    """The problem's plant under a gain in its convention, from v to y. None if K has the wrong size."""
    return given_model(given).with_feedback(K * feedback_sign(given.convention)) if K.shape == given.B.T.shape else None


def is_real_of_shape(M: Matrix, shape: tuple[int, int]) -> bool:
    """What a claim asks of a gain or a basis before it computes with it."""
    return M.shape == shape and all(map(is_real, M.entries))
