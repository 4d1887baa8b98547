"""The steps that find the eigenvalues of a matrix or the poles of a function, and say what they are."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from symctrl.derivation import found, say, step
from symctrl.exact import Matrix, Root, eigenvalues, eye, im, listed, re, s
from symctrl.exact.spectrum import NoExplicitRoots
from symctrl.notation.template import Sentence

_TIMES = {2: "double", 3: "triple"}


def show_eigenvalues(A: Matrix) -> list[Root]:
    chi = A.charpoly()
    pencil = "= det({pencil})" if 1 < A.height <= 4 else ""
    chain = f"chi(s) = det(s I - A) {pencil} = {{chi}} = {{chi:factored}}"
    step("Eigenvalues", "The characteristic polynomial is", chain, pencil=s * eye(A.height) - A, chi=chi)
    found(charpoly=chi)
    spectrum = eigenvalues(A)
    name_roots(spectrum, "eigenvalue")
    return spectrum


def name_roots(spectrum: Sequence[Root], noun: str) -> None:
    """Go on with the last step: the roots that can be written out, then those that get names."""
    explicit = [root for root in spectrum if root.kind != "named"]
    for root in explicit:
        if root.kind == "pair" and re(root.value):
            square = "Completing the square, ${q} = ({x} - {a})^2 + {b:factored}$."
            say(square, q=root.factor, x=root.factor.var, a=re(root.value), b=im(root.value) ** 2)
    if explicit:
        lead = "The" if len(explicit) == len(spectrum) else "The explicit"
        simple = all(root.multiplicity == 1 for root in explicit)
        words = f"{lead} {{roots|{noun} is|{noun}s are}} {{listed}}."
        say(words, roots=explicit, listed=explicit if simple else list(map(_with_multiplicity, explicit)))
    for root in spectrum:
        if root.kind == "named":
            text = "The polynomial {p} does not factor, and radicals would not help. Name its roots{times}:"
            times = "" if root.multiplicity == 1 else f", each of multiplicity {root.multiplicity} here"
            say(text, "{root:decimal}", p=root.factor, root=root, times=times)
    with suppress(NoExplicitRoots):
        found(**{f"{noun}s": listed(spectrum)})


def _with_multiplicity(root: Root) -> Sentence:
    m = root.multiplicity
    return Sentence("{root}" + ("" if m == 1 else f" ({_TIMES.get(m, f'multiplicity {m}')})"), {"root": root})
