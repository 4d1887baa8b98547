"""The polynomial that a design is asked for, from its poles or from its coefficients."""

from __future__ import annotations

from collections.abc import Sequence

from symctrl.derivation import Given, InputError
from symctrl.derivation.working import warn
from symctrl.exact.field import Poly, Scalar, factor, is_real, is_zero, s
from symctrl.exact.systems import is_stable
from symctrl.tasks.common import require_conjugates, require_either, stable_region


def desired(poles: Sequence[Scalar] | None, charpoly: Poly | None, count: int, key: str = "poles") -> Poly:
    """Monic, real and in s. `key` names the poles in messages."""
    require_either(**{key: poles, "charpoly": charpoly})
    if charpoly is not None:
        if charpoly.degree != count or is_zero(charpoly.lead):
            raise InputError(f"charpoly must have degree {count}, one for each of the poles, but has {charpoly.degree}")
        if not all(map(is_real, charpoly.monic().coefficients)):
            raise InputError("charpoly must be real, so that each complex pole comes with its conjugate")
        return charpoly.monic().in_terms_of(s)
    assert poles is not None
    if len(poles) != count:
        raise InputError(f"{key} lists {len(poles)}, but {count} {'pole is' if count == 1 else 'poles are'} needed")
    require_conjugates(poles, key, "no real gain can place it")
    return Poly.with_roots(poles)


def wanted(given: Given) -> Poly:
    """The polynomial of a problem that has the keys `poles` and `charpoly`."""
    return desired(given.poles, given.charpoly, given.A.height)


def aim(given: Given) -> str:
    """How a statement words what `desired` reads."""
    return "the {poles|eigenvalue|eigenvalues} {poles}" if given.poles else "the characteristic polynomial {charpoly}"


def warn_if_unstable(p: Poly, discrete: bool) -> None:
    if not all(is_stable(f, discrete) for f, _ in factor(p) if f.is_constant):
        warn(f"Not all poles lie {stable_region(discrete)}, so the design is not asymptotically stable.")
