"""Internal stability: three ways to place the eigenvalues, and the Jordan test for those on the boundary."""

from __future__ import annotations

from itertools import combinations
from typing import Literal, TypeAlias

from symctrl.derivation.working import formula, found, items, part, say, step, table
from symctrl.exact.cases import ALWAYS, NEVER, Comparison, all_of, solved
from symctrl.exact.cases.root_lists import root_list
from symctrl.exact.field import ZERO, Poly, Scalar, absolute, factor, is_real, known_signs, re, sign, split_on_zero
from symctrl.exact.linear import Matrix, Root, eye, rank, spectrum, split_on_common_root
from symctrl.exact.signals import Time
from symctrl.exact.systems import has_unstable_root, is_stable, root_counts, stability_conditions
from symctrl.tasks.common import mode_of, require_real, stable_region
from symctrl.tasks.common.roots import name_roots, show_charpoly
from symctrl.tasks.structure.lyapunov import lyapunov
from symctrl.tasks.structure.steps import jury, routh_table

#: Where the outermost eigenvalue lies: -1 inside the stable region, 0 on its boundary, 1 outside.
Place: TypeAlias = int
Verdict: TypeAlias = Literal["asymptotic", "marginal", "unstable"]


def _places(discrete: bool) -> tuple[str, str, str]:
    return (
        ("inside", "on the circle", "outside") if discrete else ("left half-plane", "on the axis", "right half-plane")
    )


def _show_polynomial(A: Matrix, time: Time, factored: bool) -> Poly:
    chi = show_charpoly(A, time, "Characteristic polynomial", "The eigenvalues are the roots of", factored)
    found(charpoly=chi)
    return chi


def by_eigenvalues(A: Matrix, time: Time) -> Place:
    chi, discrete = _show_polynomial(A, time, factored=True), time.discrete
    if not chi.is_constant:
        return _by_coefficients(chi, discrete)
    roots = spectrum(chi)
    name_roots(roots, "eigenvalue")
    explicit = [root for root in roots if root.kind != "named"]
    sizes = [absolute(root.value) if discrete else re(root.value) for root in explicit]
    places = [sign(size - int(discrete)) for size in sizes]
    step("Location")
    if explicit:
        rows = [
            [root, size, f'"{_places(discrete)[place + 1]}"']
            for root, size, place in zip(explicit, sizes, places, strict=True)
        ]
        text = (
            "A mode decays if its modulus is less than 1:"
            if discrete
            else "A mode decays if its real part is negative:"
        )
        say(text, table(rows, ["lambda", "abs(lambda)" if discrete else "Re(lambda)", '"place"']))
    return max([*places, *(_place_named(root, discrete) for root in roots if root.kind == "named")])


def _place_named(root: Root, discrete: bool) -> Place:
    inside, boundary, outside = root_counts(root.factor, discrete)
    text = (
        f"An exact count puts {{a}} of the roots of {{f}} {stable_region(discrete)}, "
        f"{{b}} on the boundary and {{c}} beyond it."
    )
    say(text, f=root.factor, a=inside or "none", b=boundary or "none", c=outside or "none")
    return 1 if outside else 0 if boundary else -1


def _by_coefficients(chi: Poly, discrete: bool) -> Place:
    if all(map(is_real, chi.coefficients)):
        factors = [f for f, _ in factor(chi)]
        step("Conditions", _rule(max(f.degree for f in factors), discrete))
        for f in factors:
            _show_conditions(f, discrete, alone=len(factors) == 1)
    return _locate(chi, is_stable(chi, discrete), discrete)


def _rule(degree: int, discrete: bool) -> str:
    if discrete and degree <= 2:
        test = "$f(1)$, $(-1)^n f(-1)$ and, for $n = 2$, also $1 - f(0)$ are positive"
        return f"The roots of a monic $f$ of degree $n <= 2$ lie inside the unit circle exactly when {test}."
    if degree <= 2:
        return "Up to degree 2, the roots of a monic polynomial are stable exactly when its coefficients are positive."
    mapped = ", once $z = (1 + w)/(1 - w)$ is put in," if discrete else ""
    return (
        f"By the criterion of Liénard and Chipart, the roots of a monic polynomial are stable exactly when{mapped} "
        "every other coefficient $a_j$ and every other Hurwitz minor $Delta_j$ is positive."
    )


def _conditions(f: Poly, discrete: bool) -> list[tuple[str, Scalar]]:
    """What must be positive, with its symbol if it needs one."""
    n = f.degree
    if n <= 2 and discrete:
        return [("f(1)", f(1)), ("f(-1)" if n == 2 else "-f(-1)", f(-1) * (-1) ** n), ("1 - f(0)", 1 - f[0])][: n + 1]
    if n <= 2:
        return [("", f[j]) for j in reversed(range(n))]
    names = [f"a_{n}", *(f"a_{j}" for j in range(0, n, 2)), *(f"Delta_{j}" for j in range(1 + n % 2, n, 2))]
    return list(zip(names, stability_conditions(f, discrete), strict=False))[0 if discrete else 1 :]


def _show_conditions(f: Poly, discrete: bool, alone: bool) -> None:
    if f.is_constant:
        where = "{n|lies|lie}" if is_stable(f, discrete) else "{n|does not lie|do not all lie}"
        subject = "roots of {f}" if f.degree > 1 else "root {x}"
        say(f"The {subject} {where} {stable_region(discrete)}.", f=f, x=-f[0], n=f.degree)
        return
    lines = [(name, x) for name, x in _conditions(f, discrete) if x.parameters or known_signs(x) != {1} or name]
    shown = items(formula(f"{name} = {{x:factored}} > 0" if name else "{x:factored} > 0", x=x) for name, x in lines)
    say("That asks for" if alone else "For the factor {f} that asks for", shown, f=f)
    values = [x for _, x in lines]
    if len({name for x in values for name in x.parameters}) == 1 and any(known_signs(x) != {1} for x in values):
        when = solved(all_of(Comparison(x, ">", ZERO) for x in values))
        if when == NEVER:
            say("No value meets that.")
        elif when not in (ALWAYS, Comparison(values[0], ">", ZERO)):
            say("That is, {when}.", when=when)


def _locate(chi: Poly, stable: bool, discrete: bool) -> Place:
    """The step that follows a test which only tells stable from not stable."""
    outside = not stable and has_unstable_root(chi, discrete)
    values = root_list(chi)
    text = "Here every condition is met." if stable else "Here not every condition is met."
    factors = factor(chi) if outside and is_real(chi.value) else []
    conditions = (x for f, _ in factors for _, x in _conditions(f, discrete))
    negative = next((x for x in conditions if x.parameters and known_signs(x) == {-1}), None)
    if negative is not None:
        text = "Here ${x} < 0$, which happens only if a root lies beyond the boundary."
    listing = " The {values|eigenvalue is|eigenvalues are} {values}." if values else ""
    step("Eigenvalues" if values else "Signs", text + listing, values=values, x=negative)
    return -1 if stable else int(outside)


def by_table(A: Matrix, time: Time) -> Place:
    require_real(A=A)
    chi, discrete = _show_polynomial(A, time, factored=False), time.discrete
    if chi.is_constant:
        counts = jury.count_by_jury(chi) if discrete else routh_table.count_by_routh(chi)
        return 1 if counts.unstable else 0 if counts.boundary else -1
    values = jury.jury_conditions(chi) if discrete else routh_table.routh_conditions(chi)
    # The same conditions without their denominators, which also hold up on a curve of special values.
    stable = values is not None and is_stable(chi, discrete)
    for x in values or ():
        split_on_zero(x.denominator)
    return _locate(chi, stable, discrete)


def by_lyapunov(A: Matrix, time: Time) -> Place:
    require_real(A=A)
    left = "A^T P A - P" if time.discrete else "A^T P + P A"
    with part(
        "Lyapunov equation",
        f"$A$ is asymptotically stable exactly when ${left} = -I$ has a positive definite solution.",
    ):
        answer = lyapunov(A, discrete=time.discrete)
    if answer.get("stable"):
        return -1
    if answer:
        text = "A solution exists, which rules out eigenvalues on the boundary, and none is positive definite."
        step("Inertia", text)
        return 1
    step(
        "What is left",
        "So $A$ is not asymptotically stable. Whether its motions stay bounded depends on the eigenvalues.",
    )
    return by_eigenvalues(A, time)


def verdict(A: Matrix, place: Place, time: Time) -> Verdict:
    discrete = time.discrete
    if place < 0:
        step("Verdict", f"Every eigenvalue lies {stable_region(discrete)}, so $A$ is asymptotically stable.")
        return "asymptotic"
    if place > 0:
        where = "outside the unit circle" if discrete else "in the open right half-plane"
        step("Verdict", f"An eigenvalue lies {where}, so its mode grows and $A$ is unstable.")
        return "unstable"
    edge = "the unit circle" if discrete else "the imaginary axis"
    repeated = _repeated_on_the_boundary(A, time)
    if not repeated:
        step("Verdict", f"No eigenvalue lies beyond {edge}, and those on it are simple, so $A$ is marginally stable.")
        return "marginal"
    text = f"No eigenvalue lies beyond {edge}. A repeated one on it is harmless only if it has as many independent "
    step("Jordan test", text + "eigenvectors as its multiplicity.")
    for f, count in repeated:
        if not _has_full_eigenspace(A, f, count):
            term = f"{time.letter} {mode_of(time, 'lambda')}"
            step("Verdict", f"A Jordan block gives a term ${term}$, which is unbounded, so $A$ is unstable.")
            return "unstable"
    step("Verdict", "Every motion is bounded, but not all decay: $A$ is marginally stable.")
    return "marginal"


def _repeated_on_the_boundary(A: Matrix, time: Time) -> list[tuple[Poly, int]]:
    """The case splits where two of the eigenvalues on the boundary meet."""
    chi = A.charpoly().in_terms_of(time.variable)
    factors = [(f, count) for f, count in factor(chi) if not is_stable(f, time.discrete)]
    split_on_common_root([*((f, f.derivative()) for f, _ in factors), *combinations((f for f, _ in factors), 2)])
    return [(f, count) for f, count in factors if count > 1]


def _has_full_eigenspace(A: Matrix, f: Poly, count: int) -> bool:
    n = A.height
    vectors = (n - rank(f(A))) // f.degree
    values: list[Scalar] | None = root_list(f) if f.degree <= 2 else None
    which = "For $lambda = {values:roots}$" if values else "For each root $lambda$ of {f}"
    shown = "= {n} - rank({M:entries})" if values and n <= 4 else ""
    text = f"{which}, of multiplicity {{count}}, there {{v|is|are}} {'only ' if vectors < count else ''}{{v}}:"
    M = A - values[0] * eye(n) if values else None
    say(
        text,
        f"n - rank(A - lambda I) {shown} = {{n}} - {{r}} = {{v}}",
        values=values,
        f=f,
        count=count,
        v=vectors,
        n=n,
        r=n - vectors,
        M=M,
    )
    return vectors == count


METHODS = {"eigenvalues": by_eigenvalues, "routh": by_table, "lyapunov": by_lyapunov}
