"""Which eigenvalues of H a solution of a Riccati equation takes: the stable ones, given ones, or every real choice."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from symctrl.derivation import InputError, Unsupported
from symctrl.derivation.working import found, part, say, step
from symctrl.exact.field import Poly, Scalar, s, split_on_zero
from symctrl.exact.linear import Matrix, NoExplicitRoots, spectrum
from symctrl.exact.signals import Time
from symctrl.exact.systems.stable_factor import Factors, stable_factors
from symctrl.tasks.common import divides, stable_region
from symctrl.tasks.design.steps.riccati_subspace import (
    Place,
    Solution,
    exact_solution,
    is_unwieldy,
    listed_roots,
    numeric_solution,
    places,
    product_of,
    rounded_roots,
    stable_places,
)
from symctrl.tasks.feedback.steps.desired import desired

MOST_CHOICES = 100


class TooFewStable(Exception):
    """H has fewer stable eigenvalues than a solution needs."""


def show_polynomial(H: Matrix, x: Scalar = s) -> Poly:
    chi = H.charpoly().in_terms_of(x)
    step("Eigenvalues", "The characteristic polynomial is", "det({x} I - H) = {chi} = {chi:factored}", x=x, chi=chi)
    found(charpoly=chi)
    return chi


def stable_solution(H: Matrix, m: int, time: Time = Time.CONTINUOUS) -> Solution | None:
    """The solution of the m eigenvalues that are stable in this time."""
    x, discrete = time.variable, time.discrete
    chi, factors = show_polynomial(H, x), None
    try:
        factors = stable_factors(chi.in_terms_of(s), discrete)
    except NoExplicitRoots:
        if not H.is_constant:
            raise
    region = stable_region(discrete)
    if factors is not None and not (H.is_constant and is_unwieldy(factors)):
        _require_count(product_of(factors).degree, m, region)
        phi, roots = product_of(factors).in_terms_of(x), listed_roots(factors)
        if roots is not None and all(f.degree == 1 or (f.degree == 2 and f.is_constant) for f, _ in factors):
            say(f"Take the {{m|root|roots}} {region}:", "{roots:roots}", m=m, roots=roots)
        elif not discrete and phi * phi(Poly([0, -1])) in (chi, -chi):
            line = "det(s I - H) = {sign} phi(s) phi(-s), phi(s) = {phi}"
            text = f"Its roots come in opposite pairs. Gather those {region} in one factor:"
            say(text, line, sign=(-1) ** m, phi=phi)
        else:
            say(f"Its {{m}} roots {region} are those of {{phi}}.", m=m, phi=phi)
        return exact_solution(H, factors)
    chosen = stable_places(chi, discrete)
    roots = rounded_roots(chosen)
    _require_count(len(roots), m, region)
    reason = "have no simple form in square roots" if factors is None else "are unwieldy in square roots"
    say(f"Its roots {region} {reason}, so go on numerically. They are", "lambda ~= {roots:decimal}", roots=roots)
    return numeric_solution(H, chosen)


def _require_count(count: int, m: int, region: str) -> None:
    if count > m:
        raise InputError(f"H has {count} stable eigenvalues and X takes only {m}; choose them with poles")
    if count < m:
        lead = "It has only {count} {count|root|roots}" if count else "It has no root"
        say(lead + f" {region}, and a stabilizing solution needs {{m}}.", count=count, m=m)
        raise TooFewStable


def chosen_solution(H: Matrix, m: int, poles: list[Scalar]) -> Solution | None:
    phi, chi = desired(poles, None, m), show_polynomial(H)
    if not divides(phi, chi):
        raise InputError("poles must be eigenvalues of H = [B, D; -C, -A], none of them more often than H has it")
    say("Take its {m|root|roots} {poles}, as asked.", m=m, poles=poles)
    split_on_zero(phi.resultant(chi // phi))
    solution = exact_solution(H, [(phi, 1)])
    return solution and Solution(solution.X, poles, exact=True)


def every_solution(H: Matrix, m: int) -> list[Matrix]:
    chi = show_polynomial(H)
    roots = spectrum(chi)
    units: list[tuple[Poly | Place, int, int]] = []  # a real factor or root, its number of roots, its multiplicity
    for root in roots:
        if root.kind == "named":
            each = places([(root.factor, 1)])
            units += [(place, 2 if place.value().imag else 1, root.multiplicity) for place in each]
        else:
            units.append((root.factor, root.factor.degree, root.multiplicity))
    choices = list(islice(_counts([unit[1:] for unit in units], m), MOST_CHOICES + 1))
    if len(choices) > MOST_CHOICES:
        raise Unsupported(f"there are more than {MOST_CHOICES} ways to choose the eigenvalues; choose them with poles")
    text = "A real solution takes {m} of its roots, and each complex one together with its conjugate. "
    ways = {0: "There is no such choice.", 1: "There is one such choice."}
    say(text + ways.get(len(choices), "There are {count} such choices."), m=m, count=len(choices))
    taken = ([(unit, count) for (unit, *_), count in zip(units, counts, strict=True) if count] for counts in choices)
    return [solution.X for i, choice in enumerate(taken, 1) if (solution := _of_choice(H, choice, i))]


def _counts(units: Sequence[tuple[int, int]], wanted: int) -> Iterator[list[int]]:
    """How often to take each unit, of the given size and multiplicity, for so many roots in all."""
    if not units:
        yield from [] if wanted else [[]]
    elif wanted <= sum(size * most for size, most in units):
        size, most = units[0]
        for count in range(min(most, wanted // size), -1, -1):
            yield from ([count, *rest] for rest in _counts(units[1:], wanted - count * size))


def _of_choice(H: Matrix, choice: list[tuple[Poly | Place, int]], number: int) -> Solution | None:
    factors: Factors = [(unit, count) for unit, count in choice if isinstance(unit, Poly)]
    loose = [unit._replace(multiplicity=count) for unit, count in choice if isinstance(unit, Place)]
    for f, count in dict.fromkeys((place.factor, place.multiplicity) for place in loose):
        if set(every := places([(f, count)])) <= set(loose):
            factors, loose = [*factors, (f, count)], [place for place in loose if place not in every]
    if loose or (H.is_constant and is_unwieldy(factors)):
        chosen = [*places(factors), *loose]
        with part(f"Choice {number}", "Take", "lambda ~= {roots:decimal}", roots=rounded_roots(chosen)):
            return numeric_solution(H, chosen)
    with part(f"Choice {number}", "Take the roots of {phi:factored}.", phi=product_of(factors)):
        return exact_solution(H, factors)
