"""The usual slips. Each is looked for only in a value that is already known to be wrong."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from symctrl.derivation.task import Given
from symctrl.exact import ONE, ZERO, Matrix, Poly, Scalar, Signal, eye, roots, s
from symctrl.exact.field.atoms import Kind
from symctrl.notation.write.template import Sentence

_GAINS = ("K", "L")
_SPECTRA = ("eigenvalues", "poles", "zeros")
_HIGHEST_DEGREE_SOLVED = 8


@dataclass(frozen=True)
class Wrong:
    """A wrong value. `would_be_right` judges another in its place, and `is_like` compares it with another."""

    name: str
    given: Given
    ours: Any
    theirs: Any
    would_be_right: Callable[[Any], bool]
    is_like: Callable[[Any], bool]


def _other_convention(x: Wrong) -> str | None:
    if x.name not in _GAINS or not x.would_be_right(-x.theirs):
        return None
    used, wanted = ("A + B K", "A - B K")[:: -1 if getattr(x.given, "convention", "") == "A+BK" else 1]
    used, wanted = ("A + L C", "A - L C") if x.name == "L" else (used, wanted)
    return f"This is the other sign convention: it suits ${used}$, and the problem has ${wanted}$."


def _backward_determinant(x: Wrong) -> str | None:
    if x.name == "charpoly" and x.ours.degree % 2 and x.is_like(-x.ours):
        return "This is det(A - sI). The characteristic polynomial is det(sI - A), which is monic."
    if x.name == "resolvent" and x.is_like(-x.ours):
        return "This is the inverse of $A - s I$, and not of $s I - A$."
    return None


def _open_loop(x: Wrong) -> str | None:
    if x.name == "charpoly" and hasattr(x.given, "poles") and x.is_like(x.given.A.charpoly()):
        return "This is the polynomial of $A$ itself, and the key is for that of the closed loop."
    return None


def _mirrored_roots(x: Wrong) -> str | None:
    negated = x.name in _SPECTRA and x.would_be_right([-root for root in x.theirs])
    if negated or (isinstance(x.ours, Poly) and x.is_like(x.ours(Poly([0, -1], x.ours.var)).monic())):
        return "Every root has the wrong sign: the root $a$ belongs to the factor $s - a$."
    return None


def _transposed(x: Wrong) -> str | None:
    if isinstance(x.theirs, Matrix | Signal) and x.theirs.shape and x.would_be_right(x.theirs.T):
        return "It is transposed: rows and columns have changed places."
    return None


def _reversed(x: Wrong) -> str | None:
    if isinstance(x.theirs, Matrix) and min(x.theirs.shape) == 1:
        backwards = Matrix(row[::-1] for row in x.theirs.rows[::-1])
        return "Its coefficients are in reversed order." if x.would_be_right(backwards) else None
    if isinstance(x.ours, Poly):
        whole, lower = x.ours.coefficients[::-1], (*x.ours.coefficients[-2::-1], x.ours.lead)
        if x.is_like(Poly(whole, x.ours.var)) or x.is_like(Poly(lower, x.ours.var)):
            return "Its coefficients are in reversed order."
    return None


def _dropped_feedthrough(x: Wrong) -> str | None:
    D = x.ours if x.name == "D" and hasattr(x.given, "F") else getattr(x.given, "D", None)
    if not D or x.name not in ("F", "D", "y", "y_forced"):
        return None
    if isinstance(x.ours, Signal):
        u = x.given.u
        u = {"step": Signal.constant(ONE, x.ours.discrete), "impulse": Signal.impulse(discrete=x.ours.discrete)}.get(
            u, u
        )
        return "The feedthrough is dropped: the output is $C x + D u$." if x.is_like(x.ours - D * u) else None
    return "The feedthrough $D$ is dropped." if x.is_like(x.ours - D) else None


def _missing_secular_term(x: Wrong) -> str | None:
    if not isinstance(x.ours, Signal) or not x.theirs or any(mode.power for mode in x.theirs.modes):
        return None
    repeated = {(mode.rate, mode.frequency) for mode in x.ours.modes if mode.power and mode.kind != "impulse"}
    if repeated.isdisjoint((mode.rate, mode.frequency) for mode in x.theirs.modes):
        return None
    term = "k lambda^k" if x.ours.discrete else "t e^(lambda t)"
    return f"A term in ${term}$ is missing: a repeated root brings one."


def _entrywise(x: Wrong) -> str | None:
    """Also with the zeros of A left as zeros."""
    if x.name not in ("expm", "power", "resolvent"):
        return None
    A = x.given.A
    if x.name == "resolvent":
        inverted = (s * eye(A.height) - A).map(lambda entry: 1 / entry if entry else ZERO)
        return "This is the entrywise reciprocal, which is not the inverse." if x.is_like(inverted) else None
    discrete = x.name == "power"
    for spared in ("none", "all", "off the diagonal"):
        entries = [
            [
                Signal.exponential(
                    a, ONE if a or spared == "none" or (spared != "all" and i == j) else ZERO, 0, discrete
                )
                for j, a in enumerate(row)
            ]
            for i, row in enumerate(A.rows)
        ]
        if x.is_like(Signal.from_entries(entries)):
            what = "power" if discrete else "exponential"
            return f"This is the entrywise {what}, which is the matrix {what} only on a diagonal."
    return None


def _opposite_sign(x: Wrong) -> str | None:
    plain = isinstance(x.theirs, Scalar | Matrix | Signal | Poly)
    return "It has the opposite sign." if plain and x.would_be_right(-x.theirs) else None


#: The first that fits is named, so the particular ones come before the general.
SLIPS = (
    _other_convention,
    _backward_determinant,
    _open_loop,
    _mirrored_roots,
    _dropped_feedthrough,
    _entrywise,
    _transposed,
    _reversed,
    _opposite_sign,
    _missing_secular_term,
)


def slip(x: Wrong) -> Iterator[Sentence]:
    """A slip whose test does not even apply to the value, as to one of the wrong size, is not the one."""
    for test in SLIPS:
        try:
            text = test(x)
        except Exception:
            continue
        if text:
            yield Sentence(text)
            return


def placed_poles(task: str, given: Given, name: str, gain: Any) -> Iterator[Sentence]:
    """Where a wrong gain puts the poles, which says more than the polynomial does."""
    if task in ("place", "observer", "compensator", "tracking") and name in _GAINS:
        sign = -1 if name == "K" and getattr(given, "convention", "") == "A+BK" else 1
        loop = given.A - (given.B * gain * sign if name == "K" else gain * given.C)
        if loop.is_constant and loop.height <= _HIGHEST_DEGREE_SOLVED:
            poles = roots(loop.charpoly())
            plain = all(map(_is_plain, poles))
            text = "Your ${name}$ puts the {poles|pole|poles} at " + ("{poles}." if plain else "about {poles:decimal}.")
            yield Sentence(text, {"name": name, "poles": poles})


def _is_plain(pole: Scalar) -> bool:
    small = all(c.denominator < 20 for c, _ in pole.terms())
    return small and all(
        atom.kind is Kind.IMAGINARY or (atom.kind is Kind.SURD and atom.unit < 20) for atom in pole.atoms
    )
