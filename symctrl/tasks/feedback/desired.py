"""The polynomial that a design is asked for, from its poles or from its coefficients."""

from __future__ import annotations

from collections.abc import Sequence

from symctrl.derivation import warn
from symctrl.errors import InputError
from symctrl.exact import Poly, Scalar, conjugate, is_real, is_zero, numeric, s
from symctrl.notation.plain import text


def desired(poles: Sequence[Scalar] | None, charpoly: Poly | None, count: int, key: str = "poles") -> Poly:
    """Monic, real and in s. `key` names the poles in messages."""
    if (poles is None) == (charpoly is None):
        raise InputError(f"give either {key} or charpoly" + ("" if poles is None else ", not both"))
    if charpoly is not None:
        if charpoly.degree != count or is_zero(charpoly.lead):
            raise InputError(f"charpoly must have degree {count}, one for each of the poles, but has {charpoly.degree}")
        if not all(map(is_real, charpoly.monic().coefficients)):
            raise InputError("charpoly must be real, so that each complex pole comes with its conjugate")
        return charpoly.monic().in_terms_of(s)
    assert poles is not None
    if len(poles) != count:
        raise InputError(f"{key} lists {len(poles)}, but {count} {'pole is' if count == 1 else 'poles are'} needed")
    for pole in poles:
        if poles.count(pole) > poles.count(conjugate(pole)):
            raise InputError(f"{key} holds {text(pole)} without its conjugate, so no real gain can place it")
    return Poly.with_roots(poles)


def warn_if_unstable(p: Poly, discrete: bool) -> None:
    if p.is_constant and p.degree > 0:
        margins = [1 - abs(root) if discrete else -root.real for root in numeric.roots(p.square_free().coefficients)]
        if min(margins) < 1e-30:
            place = "inside the unit circle" if discrete else "in the open left half-plane"
            warn(f"Not all of the poles asked for lie {place}, so the design is not asymptotically stable.")
