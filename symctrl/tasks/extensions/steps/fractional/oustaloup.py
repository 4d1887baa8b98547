"""Oustaloup's filter: zeros and poles in geometric progression, whose staircase follows s^q over a band."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import floor, prod
from typing import Annotated

from symctrl.derivation import InputError, Unsupported
from symctrl.derivation.working import Node, Value, formula, product, say, table
from symctrl.exact.field import ONE, ZERO, Poly, Scalar, numeric, s, sign, substitute
from symctrl.exact.field.powers import Magnitude, held
from symctrl.exact.linear import Matrix, column, diag, eye, jordan_block, row
from symctrl.exact.rounded import KEPT, cancels, near_unless, of_float, sampled
from symctrl.exact.signals import Time, series_inverse
from symctrl.exact.systems import Model
from symctrl.notation.kinds import ListOf, ScalarOf, Whole

Frequencies = Annotated[list[Scalar], ListOf(ScalarOf(real=True))]
Steps = Annotated[int, Whole(0, 25)]
MOST_ORDER = 100


@dataclass(frozen=True)
class Band:
    low: Magnitude
    high: Magnitude
    N: int

    @property
    def ratio(self) -> Magnitude:
        return (self.high / self.low) ** Fraction(1, 2 * self.N + 1)


@dataclass(frozen=True)
class Filter:
    """gain s^whole times the product of (s + zeros[i])/(s + poles[i])."""

    gain: Scalar
    whole: int
    zeros: list[Scalar]
    poles: list[Scalar]

    @property
    def is_rational(self) -> bool:
        return all(x.is_rational for x in (self.gain, *self.zeros, *self.poles))

    @property
    def unexpanded(self) -> Scalar:
        pairs = zip(self.zeros, self.poles, strict=True)
        return prod((held(s + z) / held(s + p) for z, p in pairs), start=self.gain * s**self.whole)

    def written(self, form: str = "") -> Node:
        """With the corners in rising order."""
        top, bottom = (
            product([formula("s^{k}", k=max(k, 0)), *(formula("s + {x}", x=Value(x, form)) for x in corners)])
            for k, corners in ((self.whole, self.zeros), (-self.whole, self.poles))
        )
        return formula("{gain} {top}/{bottom}", gain=Value(self.gain, form), top=top, bottom=bottom)

    def model(self) -> Model:
        """The modal realization of a proper filter, with a chain for its integrators. Irrational values are rounded."""
        exact, k = self.is_rational, -self.whole
        gain, *corners = near_unless(exact, [self.gain, *self.zeros, *self.poles], 2 * KEPT)
        zeros, poles = corners[: len(self.zeros)], corners[len(self.zeros) :]
        residues = [
            prod((z - p for z in zeros), start=gain)
            / prod((other - p for other in poles if other != p), start=(-p) ** k)
            for p in poles
        ]
        top, bottom = (Poly.with_roots(-x for x in side) for side in (zeros, poles))
        series = top * gain * Poly(series_inverse([bottom[j] for j in range(k)])) if k else Poly([])
        A = diag(*(-p for p in poles), *([jordan_block(ZERO, k)] if k else []))
        B = column([1] * len(poles) + [int(j == k - 1) for j in range(k)])
        C, D = row([*residues, *(series[j] for j in range(k))]), Matrix([[0 if k else gain]])
        return near_unless(exact, Model(A, B, C, D, Time.CONTINUOUS), 2 * KEPT)


def read_band(band: list[Scalar], N: int, sigma: Scalar | None) -> Band:
    sigma = ONE * 10 if sigma is None else sigma
    if len(band) != 2:
        raise InputError("band must list two frequencies, the lowest and the highest")
    if not all(x.is_constant for x in (*band, sigma)):
        raise Unsupported("a filter needs numbers for band and sigma; give the symbols values with at")
    if sign(band[0]) <= 0 or sign(band[1] - band[0]) <= 0:
        raise InputError("band must be two positive frequencies, the lower one first")
    if sign(sigma - 1) < 0:
        raise InputError("sigma widens the band, so it must be at least 1")
    return Band(Magnitude.of(band[0] / sigma), Magnitude.of(band[1] * sigma), N)


def oustaloup(order: Scalar, band: Band) -> Filter:
    if not order.is_rational:
        raise Unsupported("a filter needs a rational number for its order")
    if abs(order.rational) > MOST_ORDER:
        raise InputError(f"an order is past the limit of {MOST_ORDER}")
    whole = floor(order.rational)
    q = order.rational - whole
    zeros = [band.low * band.ratio ** (i + (1 - q) / 2) for i in range(2 * band.N + 1) if q]
    return Filter((band.high**q).value, whole, [z.value for z in zeros], [(z * band.ratio**q).value for z in zeros])


def show_band(band: Band) -> None:
    """Go on with the last step."""
    say(
        "Widen the band by the factor $sigma$, and divide it into $2 N + 1 = {count}$ equal {count|ratio|ratios}:",
        "omega_A = omega_min/sigma = {low}, omega_B = sigma omega_max = {high}",
        "r = (omega_B/omega_A)^(1/{count}) = {r}",
        count=2 * band.N + 1,
        low=band.low.value,
        high=band.high.value,
        r=band.ratio.value,
    )


def show_filter(name: str | Node, order: Scalar, found: Filter) -> None:
    """Go on with the last step."""
    if not found.zeros:
        say("The power $s^{q}$ is rational, and stays as it is.", q=order)
        return
    q = order - found.whole
    text = "Keep the factor $s^{whole}$ exact. " * bool(found.whole)
    text += "For $s^{q}$ the corners are $z_i = omega_A r^(i + {shift})$ and $p_i = r^{q} z_i$:"

    def cell(x: Scalar) -> Node:
        return Value(x, "" if all(y.is_rational for y in found.zeros + found.poles) else "decimal")

    rows = [[i, cell(z), cell(p)] for i, (z, p) in enumerate(zip(found.zeros, found.poles, strict=True))]
    say(text, table(rows, ["i", "z_i", "p_i"]), whole=found.whole, q=q, shift=(1 - q) / 2)
    say(
        "With the gain $omega_B^{q} = {gain}$,",
        "s^{order} ~= {name} = {gain} s^{whole} prod(i = 0, {last}, (s + z_i)/(s + p_i))",
        q=q,
        order=order,
        name=name,
        gain=found.gain,
        whole=found.whole,
        last=len(found.zeros) - 1,
    )


def realizes(model: Model, F: Matrix, exact: bool) -> bool:
    """Whether a model has the transfer matrix F. Rounded ones are compared at points of very different size."""
    if not model.is_well_shaped or model.D.shape != F.shape:
        return False
    if exact:
        return model.transfer() == F.map(lambda x: substitute(x, {s.atom: s}))
    A, B, C, D = map(sampled, model)
    for place in (Fraction(101, 9973), Fraction(1009, 997), Fraction(9973, 103)):
        wanted = F.map(lambda x: of_float(numeric.approximate(x, KEPT, numeric.sample_point(x) | {s.atom: place})))  # noqa: B023
        if not cancels([C, (eye(A.height) * place - A).solve(B)], [D], [-wanted]):
            return False
    return True
