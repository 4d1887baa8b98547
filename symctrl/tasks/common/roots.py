"""The steps that find the eigenvalues of a matrix or the poles of a function, and say what they are."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from symctrl.derivation.working import Sentence, found, say, step
from symctrl.exact.field import Poly, argument, im, re, s, sqrt, z
from symctrl.exact.linear import Matrix, NoExplicitRoots, Root, eigenvalues, eye, listed
from symctrl.exact.signals import Signal, Time

_TIMES = {2: "double", 3: "triple"}

#: The result under which marking knows each sort of root.
_RESULTS = {"eigenvalue": "eigenvalues", "pole": "poles", "latent root": "latent_roots"}


def show_charpoly(A: Matrix, time: Time, title: str, text: str, factored: bool = True) -> Poly:
    """det(xI - A) in the time's variable, in a step of its own."""
    x = time.variable
    chi, pencil = A.charpoly().in_terms_of(x), "= det({pencil:entries})" if 1 < A.height <= 4 else ""
    chain = f"chi({{x}}) = det({{x}} I - A) {pencil} = {{chi}}" + " = {chi:factored}" * factored
    step(title, text, chain, x=x, pencil=x * eye(A.height) - A, chi=chi)
    return chi


def show_eigenvalues(A: Matrix, discrete: bool = False) -> list[Root]:
    """In discrete time a complex pair is also put in polar form."""
    chi = show_charpoly(A, Time(discrete), "Eigenvalues", "The characteristic polynomial is")
    found(charpoly=chi.in_terms_of(s))
    spectrum = eigenvalues(A)
    name_roots(spectrum, "eigenvalue", discrete, shown=True)
    return spectrum


def name_roots(spectrum: Sequence[Root], noun: str, discrete: bool = False, shown: bool = False) -> None:
    """Go on with the last step: the roots that can be written out, then those that get names.

    `shown` says that the reader has just seen their polynomial.
    """
    explicit = [root for root in spectrum if root.kind != "named"]
    pairs = [root for root in explicit if root.kind == "pair"]
    factors = {root: root.factor.in_terms_of(z) if discrete else root.factor for root in spectrum}
    squares = [
        Sentence("${q} = ({x} - {a})^2 + {b:factored}$", {"q": q, "x": q.var, "a": a, "b": im(root.value) ** 2})
        for root in pairs
        for q, a in [(factors[root], re(root.value))]
        if a
    ]
    if explicit:
        lead = (
            f"the {{roots|{noun} is|{noun}s are}}"
            if len(explicit) == len(spectrum)
            else f"among the {noun}s {{roots|is|are}}"
        )
        lead = "Since {squares}, " + lead if squares else lead[0].upper() + lead[1:]
        simple = all(root.multiplicity == 1 for root in explicit)
        each = explicit if simple else list(map(_with_multiplicity, explicit))
        say(lead + " {each}.", roots=explicit, each=each, squares=squares)
    for root in pairs if discrete else ():
        _in_polar_form(root)
    for root in spectrum:
        if root.kind == "named":
            whole = shown and len(spectrum) == 1 == root.multiplicity
            text = (
                "This polynomial" if whole else "The polynomial {p}"
            ) + " does not factor, and its roots in radicals would not help. Name them{times}:"
            times = "" if root.multiplicity == 1 else f", each of multiplicity {root.multiplicity} here"
            say(text, "{root:decimal}", p=factors[root], root=root, times=times)
    with suppress(NoExplicitRoots):
        found(**{_RESULTS[noun]: listed(spectrum)})


def _in_polar_form(root: Root) -> None:
    x, chain = root.value, "{x}^k = {power}"
    power = Signal.exponential(x, discrete=True)
    if x.is_constant:
        text = "In polar form, {x} has the modulus {r} and the angle {theta}, so"
        say(text, chain, x=x, r=sqrt(root.factor[0]), theta=argument(x), power=power)
    else:
        say("In polar form,", chain, x=x, power=power)


def _with_multiplicity(root: Root) -> Sentence:
    m = root.multiplicity
    return Sentence("{root}" + ("" if m == 1 else f" ({_TIMES.get(m, f'multiplicity {m}')})"), {"root": root})
