"""A change of basis x = P z: its products on the page, and the claims that it is one."""

from __future__ import annotations

from collections.abc import Sequence

from symctrl.derivation import Check, claim
from symctrl.derivation.working import say
from symctrl.exact.linear import Matrix
from symctrl.exact.rounded import MODEL_DIGITS, is_invertible, needs_decimals, same_product
from symctrl.exact.systems import Model
from symctrl.tasks.common import Limit, is_short, to_digits
from symctrl.tasks.common.models import in_groups

#: Products with a larger P are not written out.
MULTIPLIED_OUT = Limit(rows=3, terms=2)


def show_products(old: Model, new: Model, P: Matrix, inverse: Matrix, sizes: Sequence[int] = ()) -> None:
    """Go on with the last step: the new matrices, ruled between groups of states."""
    small = old.order > 1 and is_short(P, inverse, limit=MULTIPLIED_OUT)
    lines = {"A": ("P^-1 A P", "{inverse} {old} {P}"), "B": ("P^-1 B", "{inverse} {old}"), "C": ("C P", "{old} {P}")}
    for name, M in in_groups(new, sizes).items():
        if name in lines:
            letters, numbers = lines[name]
            chain = f"tilde({name}) = {letters} {f'= {numbers}' if small else ''} = {{new}}"
            say("", chain, inverse=inverse, P=P, old=old.matrices()[name], new=M)


def check_basis(old: Model, P: Matrix, A: Matrix | None, B: Matrix | None, C: Matrix | None) -> Check:
    """The claim that P is invertible and takes the old model to those of the new matrices that are there."""
    exact = not needs_decimals(P)
    if P.shape != old.A.shape or not is_invertible(P, exact):
        return claim(False, "$P$ is invertible.", "your $P$ is not an invertible matrix of the size of $A$")
    equations = {
        "A P = P tilde(A)": A is None or same_product(old.A, P, (P, A), exact),
        "B = P tilde(B)": B is None or same_product(P, B, (old.B,), exact),
        "C P = tilde(C)": C is None or same_product(old.C, P, (C,), exact),
    }
    tested = [f"${line}$" for line, M in zip(equations, (A, B, C), strict=True) if M is not None]
    failed = [f"${line}$" for line, holds in equations.items() if not holds]
    text = f"$P$ is invertible, with {{tested}}{to_digits(exact, MODEL_DIGITS)}."
    return claim(not failed, text, "your matrices do not satisfy {failed}", exact, tested=tested, failed=failed)
