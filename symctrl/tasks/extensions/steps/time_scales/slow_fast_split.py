"""The cut of a polynomial into the factor of its slow roots and that of its fast ones."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cmp_to_key
from itertools import combinations
from math import prod
from typing import NamedTuple

from symctrl.derivation import Answer, Check, InputError, Unsupported, claim
from symctrl.derivation.working import Node, formula, found, say, table, warn
from symctrl.exact.cases.root_lists import are_roots, root_list
from symctrl.exact.field import ZERO, I, Poly, Scalar, conjugate, factor, is_real, is_zero, numeric, s, sign
from symctrl.exact.linear import spectrum
from symctrl.exact.rounded import DIGITS, KEPT, SHOWN, WORKING, near, of_float, same_polynomial
from symctrl.tasks.common import divides, is_short, numerically
from symctrl.tasks.common.decimals import PLAIN_FRACTIONS, shown

#: With more quadratics parted than this, an entry has dozens of terms, and decimals say more.
MOST_SURDS = 2


@dataclass(frozen=True)
class Cut:
    slow: Poly
    fast: Poly
    exact: bool = True


class Mode(NamedTuple):
    """A real root or a conjugate pair with its repeats, which no cut may part."""

    values: list[Scalar]
    whole: Poly  # the irreducible factor that it belongs to
    times: int
    exact: bool = True

    @property
    def listed(self) -> list[Scalar]:
        return self.values * self.times

    @property
    def square(self) -> Scalar:
        """Of the modulus."""
        return self.values[0] * self.values[-1]


def modes_of(p: Poly) -> list[Mode]:
    """By rising modulus. The roots of an irreducible factor of degree 3 or more are rounded."""
    modes = []
    if not p.is_constant:
        for root in spectrum(p):
            if root.kind == "named":
                raise Unsupported("an irreducible factor of degree 3 or more needs numbers; give the symbols values")
            modes.append(Mode(root.each(), root.factor, root.multiplicity))
        return sorted(modes, key=cmp_to_key(_compared))
    for f, count in factor(p):
        if f.degree <= 2:
            modes += [Mode(root.each(), f, count) for root in spectrum(f)]
        else:
            values = (of_float(x) for x in numeric.roots(f.coefficients, WORKING + 10) if x.imag >= 0)
            modes += [Mode([x] if is_real(x) else [x, conjugate(x)], f, count, False) for x in values]
    return sorted(modes, key=lambda mode: (_size(mode), -near(sum(mode.values, ZERO), KEPT).rational))


def _compared(first: Mode, second: Mode) -> int:
    return sign(first.square - second.square)


def _size(mode: Mode) -> Fraction:
    return near(mode.square, 2 * DIGITS).rational


def readable_roots(p: Poly) -> tuple[list[Scalar], bool] | None:
    """The roots for the page, by modulus where they are numbers, and whether they are exact. No case is split."""
    if not p.is_constant:
        listed = root_list(p)
        return None if listed is None else (listed, True)
    modes = modes_of(p)
    listed = [x for mode in modes for x in mode.listed]
    return listed, all(mode.exact for mode in modes) and is_short(listed, limit=PLAIN_FRACTIONS)


def cut_by_modulus(p: Poly, count: int, noun: str) -> Cut | None:
    """Go on with the last step, which has shown p. None if the cut parts a pair or a repeated root."""
    modes = modes_of(p)
    rows = [[_written(mode), _modulus(mode)] for mode in modes if p.is_constant]
    if rows:
        say(f"By rising modulus, the {noun}s are", table(rows, [f'"{noun}"', '"modulus"']))
    else:
        say(f"By rising modulus, the {noun}s are", "{values}", values=shown([x for m in modes for x in m.listed]))
    slow = _slowest(modes, count, noun)
    if slow is None:
        return None
    fast = [mode for mode in modes if mode not in slow]
    parted = {mode.whole for mode in slow} & {mode.whole for mode in fast}
    exact = all(f.degree == 2 for f in parted) and len(parted) <= MOST_SURDS
    say("The first is slow." if count == 1 else f"The first {count} are slow." if count else "None is to be slow.")
    if p.is_constant and slow and fast and slow[-1].square:
        ratio = of_float(numeric.approximate(near(fast[0].square) / near(slow[-1].square)) ** 0.5, SHOWN)
        say("At the cut the modulus grows by the factor {ratio:decimal}.", ratio=ratio)
    if not exact:
        text = "The cut runs through an irreducible factor, so the work is numeric from here on. The results are good"
        say(text + " to {digits} digits, of which the first are shown.", digits=DIGITS)
        first, second = (Poly.with_roots(near([x for mode in side for x in mode.listed])) for side in (slow, fast))
        return Cut(near(first), near(second), exact=False)
    kept = {mode.whole: mode.times for mode in slow if mode.whole not in parted}
    chi = prod((f**times for f, times in kept.items()), start=Poly([1]))
    chi *= Poly.with_roots(x for mode in slow if mode.whole in parted for x in mode.listed)
    return Cut(chi, p // chi)


def _written(mode: Mode) -> Node:
    repeats = "" if mode.times == 1 else f' " ({mode.times} times)"'
    return formula("{x}" + repeats, x=shown(mode.values, mode.exact))


def _modulus(mode: Mode) -> Node:
    return shown(of_float(numeric.approximate(mode.square, SHOWN) ** 0.5, SHOWN), exact=False)


def _slowest(modes: Sequence[Mode], count: int, noun: str) -> list[Mode] | None:
    """Among roots of one modulus, any that fill the count will do."""
    owners = [mode for mode in modes for _ in mode.listed]
    if not 0 < count < len(owners):
        return list(modes) if count else []
    last = owners[count - 1]
    constant = all(mode.square.is_constant for mode in modes)
    tied = [mode for mode in modes if (_size(mode) == _size(last) if constant else mode.square == last.square)]
    before = list(modes[: modes.index(tied[0])])
    missing = count - sum(len(mode.listed) for mode in before)
    for chosen in (c for size in range(1, min(missing, len(tied)) + 1) for c in combinations(tied, size)):
        if sum(len(mode.listed) for mode in chosen) == missing:
            if len(chosen) < len(tied):
                text = f"Slow and fast {noun}s have the same modulus, so to count {{values}} as slow is a choice."
                warn(text, values=shown([x for mode in chosen for x in mode.values], all(x.exact for x in chosen)))
            return before + list(chosen)
    _say_parted(last.values, last.exact, noun)
    return None


def _say_parted(values: list[Scalar], exact: bool, noun: str) -> None:
    if len(values) == 2:
        text = (
            "The cut would part the conjugate pair {x} or its repeats, and the two parts could not be real and apart."
        )
    else:
        text = f"The cut would put the repeated {noun} {{x}} on both sides, so that the two parts are not apart."
    say(text, x=shown(values, exact))


def cut_as_chosen(p: Poly, modes: list[Scalar]) -> Cut | None:
    """Go on with the last step, which has shown p."""
    slow = Poly.with_roots(modes)
    if not divides(slow, p):
        raise InputError("slow_modes must be eigenvalues of A, none of them more often than A has it")
    say("The first block is to have {modes}.", modes=modes)
    for x in modes:
        if modes.count(x) != modes.count(conjugate(x)):
            _say_parted([x, conjugate(x)], True, "eigenvalue")
            return None
        if is_zero((p // slow)(x)):
            _say_parted([x], True, "eigenvalue")
            return None
    return Cut(slow, p // slow)


def show_factors(cut: Cut) -> None:
    values = {"slow": shown(cut.slow, cut.exact), "fast": shown(cut.fast, cut.exact)}
    say("The slow and the fast factor are", "chi_s(s) = {slow}, chi_f(s) = {fast}", **values)
    if cut.exact:
        found(chi_slow=cut.slow, chi_fast=cut.fast)


def compare_roots(labels: tuple[str, str], first: Sequence[Poly], second: Poly) -> None:
    """Go on with the last step: the roots of some polynomials beside those of another."""
    mine, theirs = [readable_roots(p) for p in first], readable_roots(second)
    if theirs is None or None in mine:
        both = {"p": prod(first, start=Poly([1])), "q": second}
        say(
            "Compare their polynomials:", f'"{labels[0]}: " group({{p:factored}}), "{labels[1]}: " group({{q}})', **both
        )
        return
    left = [x for pair in mine if pair for x in pair[0]]
    if not all(x.is_constant for x in (*left, *theirs[0])):
        say("", table([[f'"{labels[0]}"', shown(left)], [f'"{labels[1]}"', shown(theirs[0])]], labelled=True))
        return
    left.sort(key=lambda x: abs(numeric.approximate(x)))
    rows = [[shown(x, exact=x.is_integer) for x in pair] for pair in zip(left, theirs[0], strict=True)]
    say("", table(rows, [f'"{label}"' for label in labels]))


def listed_poles(**polynomials: Poly) -> Answer:
    """The roots of each under its keyword: rounded past a cubic factor, and left out if symbols leave them no form."""
    answer = {}
    for key, p in polynomials.items():
        if p.is_constant and any(
            f.degree > 3 or (f.degree == 3 and not f.value.atoms <= {s.atom}) for f, _ in factor(p)
        ):
            answer[key] = near([x for mode in modes_of(p) for x in mode.listed], KEPT)
        elif (poles := root_list(p)) is not None:
            answer[key] = poles
    return answer


def check_roots(poles: list[Scalar], p: Poly, name: str) -> Check:
    exact = are_roots(poles, p)
    rounded = p.is_constant and all(x.atoms <= {I.atom} for x in poles)
    holds = exact or (rounded and same_polynomial(False, Poly.with_roots(poles), p.monic()))
    text = "The {name} are the roots of their polynomial" + numerically(exact)
    return claim(holds, text, "those are not the {name}", exact, name=name)
