"""How soon the inputs show in each output, and the coordinates that make this plain."""

from __future__ import annotations

from dataclasses import dataclass

from symctrl.derivation import Answer
from symctrl.derivation.working import Node, formula, found, grid, items, say, step
from symctrl.exact.field import Poly, all_zero
from symctrl.exact.linear import Matrix, extension, left_kernel, vstack
from symctrl.exact.systems import Model, reachable, unobservable
from symctrl.tasks.common import nonzero_verdict
from symctrl.tasks.models.steps.basis import show_products


@dataclass(frozen=True)
class Degrees:
    orders: list[int]
    matrix: Matrix


def relative_degrees(plant: Model) -> Degrees | None:
    """The degrees and the decoupling matrix of Falb and Wolovich (1967). None if no input reaches some output."""
    discrete = plant.time.discrete
    verb = "Advance" if discrete else "Differentiate"
    step("Relative degrees", f"{verb} each output until an input appears. Here $c_i$ is row $i$ of $C$.")
    orders, rows = [], []
    for i in range(plant.C.height):
        state, drive, order = plant.C[i, :], plant.D[i, :], 0
        lines = [_line(i + 1, 0, state, drive, discrete)]
        while order < plant.order and not drive:
            state, drive, order = state * plant.A, state * plant.B, order + 1
            lines.append(_line(i + 1, order, state, drive, discrete))
        say("For output {i},", items(lines[bool(order) :]), i=i + 1)
        if all_zero(drive.entries):
            say("By the Cayley–Hamilton theorem no input ever reaches it, so it cannot be controlled.")
            return None
        say("<<So $r_{i} = {order}$.>>", i=i + 1, order=order)
        orders.append(order)
        rows.append(drive)
    matrix = vstack(*rows)
    names = grid(
        [formula("c_{i} A^{j} B" if r > 1 else "c_{i} B" if r else "d_{i}", i=i, j=r - 1)]
        for i, r in enumerate(orders, 1)
    )
    step(
        "Decoupling matrix",
        "The coefficients of $u$ form",
        "star(B) = {names} = {M:entries}" + ", det(star(B)) = {det:factored}" * (len(rows) > 1),
        names=names,
        M=matrix,
        det=matrix.det(),
    )
    say("It is {verdict}.", verdict=nonzero_verdict(matrix.det(), "invertible"))
    found(relative_degrees=orders, decoupling_matrix=matrix)
    return Degrees(orders, matrix)


def _line(i: int, order: int, state: Matrix, drive: Matrix, discrete: bool) -> Node:
    marks = ["y_{i}", "dot(y)_{i}", "ddot(y)_{i}", "y_{i}^group({r})"]
    left = "y_{i}(k + {r})" if discrete else marks[min(order, 3)]
    symbols = "c_{i} A^{r} x + " + ("c_{i} A^{j} B u" if order > 1 else "c_{i} B u") if order else "c_{i} x + d_{i} u"
    numbers = "{state:entries} x + {drive:entries} u"
    return formula(f"{left} = {symbols} = {numbers}", i=i, r=order, j=order - 1, state=state, drive=drive or 0)


def normal_form(plant: Model, degrees: Degrees) -> tuple[Answer, Poly]:
    """The basis and the new matrices, and the polynomial of the zero dynamics."""
    A, B, C, _ = plant
    pairs = [(i, j) for i, r in enumerate(degrees.orders) for j in range(r)]
    top = vstack(*(C[i, :] * A**j for i, j in pairs))
    rest = extension(top.T, left_kernel(B).T).T
    inverse, count = vstack(top, rest), len(pairs)
    names = [[formula("c_{i} A^{j}" if j else "c_{i}", i=i + 1, j=j)] for i, j in pairs]
    names += [[formula("w_{i}", i=i + 1)] for i in range(rest.height)]
    noun = "later values" if plant.time.discrete else "derivatives"
    text = f"Take the outputs and their {noun} below the relative degree as the first {{count|state|states}}"
    if rest.height:
        text += ", and complete them by a choice of {more|a row|rows} $w_i$ with $w_i B = 0$"
    P = inverse.inv()
    lines = "P^-1 = {names} = {inverse:entries}, P = {P}"
    step("Basis", text + ":", lines, count=count, more=rest.height, names=grid(names), inverse=inverse, P=P)
    new = plant.in_basis(P, inverse)
    step("Normal form", "In the new states each output is the start of a chain, at whose end the inputs act:")
    show_products(plant, new, P, inverse, [*degrees.orders, *[rest.height] * bool(rest.height)])
    if rest.height:
        say("The last diagonal block, {block}, is what remains when the chains are zero.", block=new.A[count:, count:])
    return {"P": P, "A": new.A, "B": new.B, "C": new.C}, new.A[count:, count:].charpoly()


def show_path(path: Model) -> bool:
    """Whether the outputs of a model are unaffected by its inputs."""
    A, B, C, D = path
    markov = path.markov(path.order)
    step(
        "Markov parameters",
        "Keep only the columns of these inputs and the rows of these outputs:",
        "B_1 = {B:entries}, C_1 = {C:entries}, D_1 = {D:entries}",
        B=B,
        C=C,
        D=D,
    )
    lines = (formula(("C_1 A^{j} B_1" if j else "C_1 B_1") + " = {M:entries}", j=j, M=M) for j, M in enumerate(markov))
    response = "pulse" if path.time.discrete else "impulse"
    say(
        f"By the Cayley–Hamilton theorem, the {response} response is zero exactly when $D_1$ and these are:",
        items(lines),
    )
    decoupled = all_zero(x for M in (D, *markov) for x in M.entries)
    say(
        "All are zero, so the inputs have no effect."
        if decoupled
        else "Not all are zero, so the inputs have an effect."
    )
    if all(M.is_constant for M in path):
        reached, unseen = reachable(A, B), unobservable(A, C)
        step(
            "Subspaces",
            "The states that these inputs reach, and those that these outputs do not see, are",
            "cal(R) = {reached}, cal(N) = {unseen}",
            reached=reached,
            unseen=unseen,
        )
        inside = reached <= unseen
        say("The first lies in the second." if inside else "The first does not lie in the second.")
        if inside and not decoupled:
            say("So the effect is through $D_1$ alone.")
    return decoupled
