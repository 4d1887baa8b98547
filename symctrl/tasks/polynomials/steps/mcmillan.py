"""The steps from a transfer matrix to its Smith-McMillan form, which fractions, realizations and designs start from."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from symctrl.derivation import Given
from symctrl.derivation.working import formula, found, items, say, step
from symctrl.exact.field import Poly, Scalar, lowest_terms
from symctrl.exact.linear import Matrix, split_on_common_root
from symctrl.exact.linear.polymatrix import is_smith_mcmillan, is_unimodular, nonzero_diagonal
from symctrl.exact.linear.unimodular import Reduction, smith
from symctrl.exact.signals import Time, common_fraction
from symctrl.tasks.common import free_letter, given_model, is_given_as_model, polynomial_in
from symctrl.tasks.polynomials.steps.smith import show_smith

#: The numerator and the denominator of each nonzero diagonal entry.
Channels: TypeAlias = list[tuple[Poly, Poly]]


def transfer_of(given: Given) -> Matrix:
    """F as it was given, or that of the given model."""
    return (
        given_model(given).transfer() if is_given_as_model(given, "this task needs either F or A, B and C") else given.F
    )


def show_transfer(given: Given) -> Matrix:
    F, x = transfer_of(given), Time(given.discrete).variable
    if given.F is None:
        chain = "F({x}) = C ({x} I - A)^-1 B + {D} = {F:factored}"
        step("Transfer matrix", "Hidden modes cancel from", chain, x=x, F=F, D="D" if given.D else 0)
        found(F=F)
    return F


def over_denominator(F: Matrix, x: Scalar) -> tuple[Matrix, Poly]:
    """The polynomial matrix N and the monic least denominator d with F = N/d.

    The product F d would not do: where algebraic numbers are related in a hidden way, its denominators do not cancel.
    """
    top, d = common_fraction(F, x)
    return polynomial_in(x, top), d


def show_denominator(F: Matrix, x: Scalar, name: str = "N") -> tuple[Matrix, Poly]:
    N, d = over_denominator(F, x)
    text = "With the monic least common denominator of the entries, $F = {name}/{letter}$, {:where}"
    chain = "{letter} = {d:factored}, {name} = {N:entries}"
    step("Common denominator", text, chain, letter=free_letter(("d", "Delta"), F), name=name, d=d, N=N)
    return N, d


def channels_of(S: Matrix, x: Scalar) -> Channels:
    """The nonzero diagonal entries in lowest terms. Cases are split where a numerator meets its denominator."""
    pairs = [lowest_terms(entry, x) for entry in nonzero_diagonal(S)]
    split_on_common_root(pairs)
    return pairs


def show_cancellation(smith_form: Matrix, d: Poly) -> tuple[Matrix, Channels]:
    S = smith_form / d.value
    channels = channels_of(S, d.var)
    lines = [
        formula(
            "epsilon_{k}/psi_{k} = {top:factored}/{d:factored} = {entry:factored}", k=k + 1, top=top, d=d, entry=S[k, k]
        )
        for k, top in enumerate(nonzero_diagonal(smith_form))
    ]
    text = "Divide each invariant factor by the common denominator, and cancel:" if lines else "$F$ is zero, and so is"
    step("Smith–McMillan form", text, *lines, "S = {S:factored}" if S.shape != (1, 1) or not lines else "", S=S)
    found(S=S)
    if len(channels) > 1:
        tops, bottoms = (items(formula("{p:factored}", p=p) for p in part) for part in zip(*channels, strict=True))
        text = "Each of the numerators {tops} divides the next, and each of the denominators {bottoms} the one before."
        say(text, tops=tops, bottoms=bottoms)
    return S, channels


def show_mcmillan(
    F: Matrix, x: Scalar, reduce: Callable[[Matrix, Scalar], Reduction] = smith, name: str = "N"
) -> tuple[Reduction, Matrix, Channels]:
    """The reduction that holds V and W, the form S = V F W, and its entries. `name` is the numerator's."""
    N, d = show_denominator(F, x, name)
    work = reduce(N, x)
    show_smith(work, name, f"S_{name}")
    return work, *show_cancellation(work.state.S, d)


def mcmillan_form(F: Matrix, x: Scalar) -> Matrix:
    """For generic parameters, and without steps."""
    N, d = over_denominator(F, x)
    return smith(N, x).state.S / d.value


def mcmillan_denominators(F: Matrix, x: Scalar) -> list[Poly]:
    """The psi_k of `mcmillan_form`."""
    return [lowest_terms(entry, x)[1] for entry in nonzero_diagonal(mcmillan_form(F, x))]


def lead_to_the_form(V: Matrix, F: Matrix, W: Matrix, x: Scalar) -> bool:
    """Whether V and W are unimodular, and V F W is in Smith-McMillan form."""
    return is_unimodular(V, F.height, x) and is_unimodular(W, F.width, x) and is_smith_mcmillan(V * F * W, x)
