"""Dynamic output feedback by linear equations, once the plant is reduced to one input or one output.

The order that suffices is that of Brasch and Pearson (1970).
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from symctrl.derivation.working import formula, ruled, say, step
from symctrl.exact.field import Poly, Scalar, variable
from symctrl.exact.linear import (
    Matrix,
    block,
    column,
    companion,
    diag,
    eye,
    generic_rank,
    hstack,
    krylov,
    particular,
    rank,
    row,
    zeros,
)
from symctrl.exact.signals import transfer_matrix
from symctrl.exact.systems import Model
from symctrl.tasks.common import free_letter, is_short
from symctrl.tasks.common.choices import small_matrices
from symctrl.tasks.design.steps.static_gain import show_division

MOST_TRIES = 30


@dataclass(frozen=True)
class Reduction:
    """The plant, or its dual, under u = -first y + mix v, with the equations of a controller from y to -v."""

    dual: bool
    first: Matrix
    mix: Matrix
    bottom: Poly
    tops: list[Poly]
    order: int
    wanted: Poly

    @property
    def terms(self) -> list[Poly]:
        """What each unknown multiplies: the denominator's coefficients, then each numerator's, all rising."""
        powers = [Poly([0, 1]) ** j for j in range(self.order + 1)]
        return [self.bottom * x for x in powers[:-1]] + [top * x for top in self.tops for x in powers]

    @property
    def leading(self) -> Poly:
        return self.bottom * Poly([0, 1]) ** self.order

    @property
    def system(self) -> tuple[Matrix, Matrix]:
        remainders = [p % self.wanted for p in (*self.terms, -self.leading)]
        M = Matrix([p[j] for p in remainders] for j in reversed(range(self.wanted.degree)))
        return M[:, :-1], M[:, -1]


def reduction(plant: Model, order: int, wanted: Poly) -> Reduction | None:
    """With one input or one output it is the plant itself; otherwise one whose equations have a solution, if found."""
    if min(plant.D.shape) == 1:
        dual = plant.B.width > 1
        return _reduced(plant, dual, zeros(1, max(plant.D.shape)), eye(1), order, wanted)
    candidates = (_reduced(plant, *choice, order, wanted) for choice in islice(_choices(plant), 2 * MOST_TRIES))
    return next((r for r in candidates for M, b in [r.system] if generic_rank(M) == generic_rank(hstack(M, b))), None)


def _choices(plant: Model) -> Iterator[tuple[bool, Matrix, Matrix]]:
    p, m = plant.D.shape
    for attempt, choice in enumerate(small_matrices(m + 1, p + 1)):
        first = choice[:m, :p] * int(attempt > 5)
        yield False, first, choice[:m, p] if attempt else eye(m)[:, 0]
        yield True, first.T, choice[m, :p].T if attempt else eye(p)[:, 0]


def _reduced(plant: Model, dual: bool, first: Matrix, mix: Matrix, order: int, wanted: Poly) -> Reduction:
    A, B, C, _ = plant.dual if dual else plant
    A = A - B * first * C
    chi = A.charpoly()
    tops = [Poly.of(entry * chi.value) for entry in transfer_matrix(A, B * mix, C).entries]
    return Reduction(dual, first, mix, chi, tops, order, wanted)


def by_reduction(reduced: Reduction, plant: Model) -> Matrix | None:
    """The gain of the augmented plant, or None if these equations have no solution."""
    x, r, count = plant.time.variable, reduced.order, len(reduced.tops)
    _show_reduction(reduced, x)
    M, right = reduced.system
    letters = free_letter(["c", "d", "alpha"], list(plant)), free_letter(["n", "e", "beta"], list(plant))
    unknowns = [variable(f"{letters[0]}{j}") for j in range(r)]
    unknowns += [variable(f"{letters[1]}{i + 1 if count > 1 else ''}{j}") for i in range(count) for j in range(r + 1)]
    loop = sum((p * c for p, c in zip(reduced.terms, unknowns, strict=True)), reduced.leading).in_terms_of(x)
    step(
        "Coefficient equations",
        "Take a controller of order {r} with unknown coefficients,",
        "N({x})/d({x}) = {form}",
        r=r,
        x=x,
        form=_fraction(unknowns, reduced, x),
    )
    line = "d({x}) a({x}) + " + ("b({x}) N({x})" if reduced.dual else "N({x}) b({x})") + " = {loop}" * is_short(loop)
    say("The loop's polynomial is linear in them:", line, x=x, loop=loop)
    show_division(loop, reduced.wanted.in_terms_of(x))
    solution = particular(M, right)
    if solution is None:
        say("These equations have no solution, so no controller of order {r} places the poles.", r=r)
        return None
    lead = "They give" if rank(M) == M.width else "With zero for each free unknown, they give"
    say(lead, "N({x})/d({x}) = {form}", x=x, form=_fraction(solution.entries, reduced, x))
    K = _realized(solution.entries, reduced)
    K = K.T if reduced.dual else K
    text = f"Realize it in the {'controllable' if reduced.dual else 'observable'} form"
    text += ", and undo the reduction" if reduced.mix.height > 1 else ""
    blocks = "[K_11, K_12; K_21, K_22] = {blocks}" if r else "{K}"
    p, m = plant.D.shape
    step("Gain", text + ":" if r else "This is the static gain", f"K = {blocks}", blocks=ruled(K, [m], [p]), K=K)
    return K


def _parts(values: list[Scalar], order: int) -> tuple[Poly, list[Poly]]:
    tops = [Poly(values[i : i + order + 1]) for i in range(order, len(values), order + 1)]
    return Poly([*values[:order], 1]), tops


def _fraction(values: list[Scalar], reduced: Reduction, x: Scalar) -> object:
    bottom, tops = _parts(values, reduced.order)
    N = (column if reduced.dual else row)(top(x) for top in tops)
    if len(tops) == 1:
        return formula("{N}/{d}", N=tops[0].in_terms_of(x), d=bottom.in_terms_of(x))
    return formula("1/{d} {N:entries}" if reduced.order else "{N:entries}", N=N, d=bottom.in_terms_of(x))


def _realized(values: list[Scalar], reduced: Reduction) -> Matrix:
    r = reduced.order
    bottom, tops = _parts(values, r)
    direct = row(top[r] for top in tops)
    rest = Matrix.build(r, len(tops), lambda j, i: (tops[i] % bottom)[j])
    K = block([[direct, eye(r)[r - 1 :, :] if r else zeros(1, 0)], [-rest, -companion(bottom).T]])
    return diag(reduced.mix, eye(r)) * K + diag(reduced.first, zeros(r, r))


def _show_reduction(reduced: Reduction, x: Scalar) -> None:
    dual, several, A = reduced.dual, reduced.mix.height > 1, "A"
    step("One output" if dual and several else "One input" if several else "Transfer function", "")
    if reduced.first:
        A = "A + B K_0 C"
        text = "One signal alone does not reach enough modes of $A$, so first close a static loop with the choice"
        say(text, "K_0 = {K}", K=reduced.first.T if dual else reduced.first)
    if several:
        text = (
            "Choose to feed back only the signal $f y$, with" if dual else "Choose to drive the inputs together by $f$:"
        )
        say(text, "f = {f:entries}", f=reduced.mix.T if dual else reduced.mix)
    resolvent = f"({{x}} I - {A})^-1"
    plant = f"C {resolvent} B" if not several else f"f C {resolvent} B" if dual else f"C {resolvent} B f"
    tops = (row if dual else column)(top(x) for top in reduced.tops)
    say(
        "The controller sees the plant",
        f"{plant} = b({{x}})/a({{x}})",
        "a({x}) = {a}, b({x}) = {b:entries}",
        x=x,
        a=reduced.bottom.in_terms_of(x),
        b=tops if len(reduced.tops) > 1 else tops[0, 0],
    )


def controllability_index(A: Matrix, B: Matrix) -> int:
    """The least number of blocks of [B, AB, ...] that span all of its columns."""
    whole = rank(krylov(A, B))
    return next(count for count in range(1, A.height + 1) if rank(krylov(A, B, count)) == whole)
