"""The steps that make a polynomial matrix column reduced, or on the left side row reduced."""

from __future__ import annotations

from symctrl.derivation.working import detail, items, say, step
from symctrl.exact.field import Scalar, known_nonzero, length, split_on_zero
from symctrl.exact.linear import Matrix, kernel
from symctrl.exact.linear.polymatrix import column_degrees, leading_matrix
from symctrl.exact.linear.unimodular import Operation, Reduction, content
from symctrl.tasks.common import is_short
from symctrl.tasks.common.fraction_sides import FractionSide, facing, line
from symctrl.tasks.polynomials.steps.operations import SHORT_MATRIX, named

MOST_PASSES_SHOWN = 5


def show_reduction(N: Matrix, x: Scalar, side: FractionSide, name: str) -> Reduction:
    """The operations that reduce N. They stop early at a zero column, which shows that N's columns are dependent."""
    work, noun, passes = Reduction(N, x), line(side), 0
    text = (
        f"The leading matrix $Gamma$ holds the coefficients of the highest power in each {noun}, and ${{N}}$ is {noun}"
        f" reduced when the {noun}s of $Gamma$ are independent."
    )
    step(f"{noun.capitalize()} degrees", text, N=name)
    while all((M := facing(side, work.state.S)).columns()):
        degrees, leading = column_degrees(M, x), leading_matrix(M, x)
        hidden = passes >= MOST_PASSES_SHOWN or not is_short(M, limit=SHORT_MATRIX)
        with detail(when=hidden):
            text = f"{'Now the' if passes else 'The'} {noun} {{d|degree is|degrees are}} {{d}}, and"
            det = ", det(Gamma) = {det:factored}" if leading.height == leading.width > 1 else ""
            values = {"d": degrees, "G": facing(side, leading), "det": leading.det() if det else 0}
            say(text, "Gamma = {G:entries}" + det, **values)
            for column in leading.columns():
                split_on_zero(*column.entries)
            null = kernel(leading)
            if null.width:
                _lower(work, min(null.columns(), key=lambda v: sum(map(length, v.entries))), degrees, side)
        if not null.width:
            text = f"So this matrix is {noun} reduced." if passes else f"So ${{N}}$ is {noun} reduced already."
            if hidden and passes:
                text = f"After {{n}} {{n|pass|passes}}, all shown at full detail, the matrix is {noun} reduced."
            say(text, N=name, n=passes)
            break
        passes += 1
    return work


def _lower(work: Reduction, v: Matrix, degrees: list[int], side: FractionSide) -> None:
    """A null vector of the leading matrix cancels the top of the highest column that it involves."""
    weights, columns, done = v.entries, side == "right", len(work.history)
    involved = [j for j, weight in enumerate(weights) if weight]
    top = max(involved, key=lambda j: (degrees[j], known_nonzero(weights[j]), -length(weights[j])))
    split_on_zero(weights[top])
    for j in involved:
        if j != top:
            work.apply(
                Operation("add", columns, top, j, weights[j] / weights[top] * work.x ** (degrees[top] - degrees[j]))
            )
    size = content(work.lines(columns).rows[top])
    if size.denominator > 1:
        work.apply(Operation("scale", columns, top, top, work.x**0 / size))
    operations = [named(operation, work.N) for operation, _ in work.history[done:]]
    text = "Since $Gamma {v}^T = 0$," if columns else "Since ${v} Gamma = 0$,"
    text += f" the highest power in {line(side)} {top + 1} is cancelled by"
    say(text, items(operations), v=v.T)
    say("That leaves", "{S:entries}", S=work.state.S)
