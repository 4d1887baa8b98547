"""The solution of a Riccati equation that belongs to chosen eigenvalues of its matrix H, exactly or in decimals."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod
from typing import Any, NamedTuple

from symctrl.derivation import InputError, Unsupported
from symctrl.derivation.working import aside, formula, found, items, ruled, say, step
from symctrl.exact.cases.root_lists import root_list
from symctrl.exact.field import Atom, Kind, Poly, Scalar, factor, im, numeric, re
from symctrl.exact.linear import (
    Matrix,
    NoExplicitRoots,
    Root,
    eye,
    generic_kernel,
    hstack,
    jordan_chains,
    kernel,
    spectrum,
)
from symctrl.exact.rounded import DIGITS, RICCATI_KEPT, SHOWN, decimals, rounded
from symctrl.exact.systems import root_counts
from symctrl.exact.systems.stable_factor import Factors
from symctrl.exact.walk import nonrational_scalars
from symctrl.tasks.common import MOST_STATES_SHOWN, Limit, is_short

#: The digits of the runs that a numeric solution may take.
PRECISIONS = (70, 110, 220, 440)
#: With more square roots than this, an entry has dozens of terms, and decimals say more.
MOST_RADICALS = 4
#: A larger phi(H) is not shown even in full detail.
IN_DETAIL = Limit(rows=MOST_STATES_SHOWN)


class Place(NamedTuple):
    """A root of a real polynomial, by its index in `numeric.roots`. A complex one stands for its conjugate too."""

    factor: Poly
    position: int
    multiplicity: int

    def value(self, digits: int = 50) -> Any:
        return numeric.roots(self.factor.coefficients, digits)[self.position]


@dataclass(frozen=True)
class Solution:
    X: Matrix
    poles: list[Scalar] | None
    exact: bool


def places(factors: Factors) -> list[Place]:
    return [
        Place(f, i, count) for f, count in factors for i, x in enumerate(numeric.roots(f.coefficients)) if x.imag >= 0
    ]


def stable_places(chi: Poly, discrete: bool) -> list[Place]:
    """The stable roots are counted exactly, so that rounding cannot carry one across the boundary."""
    chosen = []
    for f, count in factor(chi):
        values = numeric.roots(f.coefficients)
        order = sorted(range(f.degree), key=lambda i: abs(values[i]) if discrete else values[i].real)
        chosen += [Place(f, i, count) for i in order[: root_counts(f, discrete)[0]] if values[i].imag >= 0]
    return chosen


def rounded_roots(chosen: Sequence[Place]) -> list[Scalar]:
    listed = []
    for place in chosen:
        x = place.value(PRECISIONS[0])
        pair = [x, x.conjugate()] if x.imag else [x]
        listed += rounded(numeric.context(PRECISIONS[0]).matrix(pair), RICCATI_KEPT).entries * place.multiplicity
    return listed


def product_of(factors: Factors) -> Poly:
    return prod((f**count for f, count in factors), start=Poly([1]))


def listed_roots(factors: Factors) -> list[Scalar] | None:
    """The roots with repeats, factor by factor. None if some have no exact form."""
    each = [(root_list(f), count) for f, count in factors]
    return None if any(xs is None for xs, _ in each) else [x for xs, count in each for x in (xs or []) * count]


def is_unwieldy(factors: Factors) -> bool:
    def radicals(values: Any) -> set[Atom]:
        atoms = {atom for x in nonrational_scalars(values) for atom in x.atoms if atom.relation}
        return atoms.union(*(radicals(atom.relation) for atom in atoms))

    return len(radicals([f for f, _ in factors])) > MOST_RADICALS


def exact_solution(H: Matrix, factors: Factors) -> Solution | None:
    """None if the upper block of the subspace is singular."""
    phi, roots = product_of(factors), _plain_roots(H, factors)
    M = _by_kernel(H, phi) if roots is None else _by_chains(H, roots)
    m = phi.degree
    if M.width > m:
        raise InputError(
            "an eigenvalue of H has an eigenspace of dimension above 1 and is not chosen whole, which leaves X open"
        )
    top, bottom = M[:m, :], M[m:, :]
    if roots is not None:
        lead = "These span the invariant subspace" if m > 1 else "It spans the invariant subspace"
        step("Solution", lead + ". Split its basis into blocks:", "[M_1; M_2] = {M}", M=ruled(M, [m]))
    if not top.det():
        say("The upper block $M_1$ is singular, so the subspace has no basis with $I$ in that place.")
        return None
    inverse = top.inv()
    X = bottom * inverse
    if top == eye(m):
        say("Here $M_1 = {unit}$, so", "X = M_2 = {X}", unit="I" if m > 1 else "1", X=X)
    else:
        numbers = "= {bottom:entries} {inverse}" if m > 1 and is_short(bottom, inverse) else ""
        say("Then", f"X = M_2 M_1^-1 {numbers} = {{X}}", bottom=bottom, inverse=inverse, X=X)
    found(X=X)
    return Solution(X, listed_roots(factors), exact=True)


def _plain_roots(H: Matrix, factors: Factors) -> list[Root] | None:
    """The roots, if they are simple enough to compute eigenvectors with."""
    if not all(f.is_constant for f, _ in factors) or not H.is_constant:
        return None
    try:
        roots = spectrum(product_of(factors))
    except NoExplicitRoots:
        return None
    plain = all(atom.kind in (Kind.SURD, Kind.IMAGINARY) for root in roots for atom in root.value.atoms)
    return roots if plain else None


def _by_chains(H: Matrix, roots: Sequence[Root]) -> Matrix:
    step("Eigenvectors", "The scale of each vector is a choice, and does not affect $X$.")
    columns: list[Matrix] = []
    for root in roots:
        chains, first = jordan_chains(H, root), len(columns) + 1
        vectors = chains.V.columns()
        named = items(formula("v_{i} = {v:entries}", i=i, v=v) for i, v in enumerate(vectors, first))
        if max(chains.sizes) == 1:
            text = "For the eigenvalue {x}, the kernel of $H - {x} I$ is spanned by"
        else:
            text = (
                "The repeated eigenvalue {x} has too few eigenvectors. Take {chains|a chain, along which|chains, "
                "along each of which} $(H - {x} I) v_(j + 1) = v_j$:"
            )
        say(text, named, x=root.value, chains=chains.sizes)
        if root.kind == "pair":
            say("For the conjugate pair, take the real and the imaginary part.")
            vectors = [v.map(part) for v in vectors for part in (re, im)]
        columns += vectors
    return hstack(*columns)


def _by_kernel(H: Matrix, phi: Poly) -> Matrix:
    """The roots stay inside their polynomial, whose coefficients are simpler and know no case where roots meet."""
    N, m = phi(H), phi.degree
    text = "If $phi$ has the chosen eigenvalues as roots, their eigenvectors and chains span the kernel of"
    shown = is_short(N) and is_short(N, limit=IN_DETAIL)
    step("Invariant subspace", text, "phi(H)" + " = {N:entries}" * shown, N=N)
    if not shown and is_short(N, limit=IN_DETAIL):
        aside("Matrix", "", "phi(H) = {N:entries}", N=N)
    M = generic_kernel(N[:, ::-1])[::-1, ::-1]
    if M.width == m and (top := M[:m, :]).det():
        step("Solution", "Row reduction gives a basis of this kernel, with $M_1$ above $M_2$.")
        return M * top.inv()
    step("Solution", "Row reduction gives the basis", "[M_1; M_2] = {M}", M=ruled(M, [m]))
    return M


def numeric_solution(H: Matrix, chosen: Sequence[Place]) -> Solution | None:
    """The precision is raised until two runs agree. None if both find the upper block singular."""
    _require_closed_choice(H, chosen)
    before: Any = False
    for digits in PRECISIONS:
        M, mp = _numeric_basis(H, chosen, digits), numeric.context(digits)
        m = M.cols
        singular = min(mp.svd_r(M[:m, :], compute_uv=False)) < mp.mpf(10) ** (25 - digits)
        X = None if singular else M[m:, :] * mp.inverse(M[:m, :])
        if before is not False and _agree(X, before):
            break
        before = X
    else:
        raise Unsupported(f"this Riccati equation is too ill-conditioned to be solved to {DIGITS} digits")
    text = "Find their eigenvectors numerically"
    if any(place.value().imag for place in chosen):
        text += ", and take the real and the imaginary part for a conjugate pair"
    if any(place.multiplicity > 1 for place in chosen):
        text += ". A repeated eigenvalue brings its chains"
    blocks = {"top": rounded(M[:m, :], SHOWN), "bottom": rounded(M[m:, :], SHOWN)}
    step("Eigenvectors", text + ". Side by side, their upper and lower halves are", "M_1 ~= {top:decimal}", **blocks)
    say("", "M_2 ~= {bottom:decimal}", **blocks)
    if X is None:
        say("To {digits} digits $M_1$ is singular, so the subspace has no basis with $I$ there.", digits=digits - 25)
        return None
    value = rounded(X, RICCATI_KEPT)
    text = "This result is numeric. It is good to {digits} digits, of which the first are shown:"
    step("Solution", text, "X = M_2 M_1^-1 ~= {X:decimal}", X=value, digits=DIGITS)
    return Solution(value, rounded_roots(chosen), exact=False)


def _agree(X: Any, before: Any) -> bool:
    if X is None or before is None:
        return X is before
    return bool(max((X - X.ctx.matrix(before.tolist())).apply(abs)) <= max(X.apply(abs)) * 10.0 ** -(RICCATI_KEPT + 12))


def _require_closed_choice(H: Matrix, chosen: Sequence[Place]) -> None:
    chi = H.charpoly()
    for f, _, count in chosen:
        if not chi % f ** (count + 1) and kernel(f(H)).width > f.degree:
            raise InputError("an eigenspace of H has dimension above 1 and is not chosen whole, which leaves X open")


def _numeric_basis(H: Matrix, chosen: Sequence[Place], digits: int) -> Any:
    mp, values, columns = numeric.context(digits), decimals(H, digits), []
    for place in chosen:
        x = place.value(digits)
        for v in _null_space(((values - mp.eye(H.height) * x) ** place.multiplicity).tolist(), place.multiplicity):
            scale = max(v, key=abs)
            v = [entry / scale for entry in v]
            columns += [[mp.re(entry) for entry in v], *([[mp.im(entry) for entry in v]] if x.imag else [])]
    return mp.matrix(columns).T


def _null_space(rows: list[list[Any]], dimension: int) -> list[list[Any]]:
    """By elimination with complete pivoting. The dimension is known, so no rank is guessed."""
    free, done = list(range(len(rows))), []
    while len(free) > dimension:
        i, j = max(((i, j) for i in range(len(rows)) for j in free), key=lambda at: abs(complex(rows[at[0]][at[1]])))
        top = rows.pop(i)
        free.remove(j)
        for row in rows:
            if ratio := row[j] / top[j]:
                for column in free:
                    row[column] -= ratio * top[column]
        done.append((j, top))
    vectors = []
    for one in free:
        v = {j: int(j == one) for j in free}
        for j, top in reversed(done):
            v[j] = -sum(top[column] * value for column, value in v.items()) / top[j]
        vectors.append([v[j] for j in sorted(v)])
    return vectors
