"""The poles of a transfer matrix, which are the eigenvalues of a minimal realization, and BIBO stability."""

from __future__ import annotations

from symctrl.derivation import Answer, found, plot, say, step, warn
from symctrl.derivation.plots import PolePlot
from symctrl.exact import Matrix, Poly, Scalar, Time, all_zero, block, krylov, rank, transfer_matrix
from symctrl.exact.cases.root_lists import root_list
from symctrl.exact.signals.transforms import common_fraction
from symctrl.exact.systems.stability import is_stable
from symctrl.tasks.common.sizes import MOST_STATES_SHOWN
from symctrl.tasks.common.time_words import stable_region


def _pole_polynomial(hankel: Matrix, shifted: Matrix, x: Scalar) -> Poly:
    """From the Hankel matrix of the Markov parameters, and the same one step on. The case splits where poles cancel."""
    if not rank(hankel):
        return Poly([1], x)
    across = hankel.rref()[1]
    down = hankel[:, across].T.rref()[1]
    return hankel[down, across].solve(shifted[down, across]).charpoly().in_terms_of(x)


def of_model(A: Matrix, B: Matrix, C: Matrix, D: Matrix | None, discrete: bool) -> Answer:
    x = Time(discrete).variable
    chain = "F({x}) = C ({x} I - A)^-1 B + {D}" + (" = {F}" if A.height <= MOST_STATES_SHOWN else "")
    F = transfer_matrix(A, B, C, D, x) if A.height <= MOST_STATES_SHOWN else None
    step("Transfer function", "The input reaches the output through", chain, x=x, D="D" if D else 0, F=F)
    ctrb, obsv = krylov(A, B), krylov(A.T, C.T).T
    poles = _pole_polynomial(obsv * ctrb, obsv * A * ctrb, x)
    hidden = A.charpoly().in_terms_of(x) // poles
    modes = root_list(hidden)
    step("Poles", "" if hidden.degree else "Nothing cancels, so every eigenvalue is a pole.")
    if hidden.degree:
        text = "The factor {hidden:factored} of the characteristic polynomial cancels"
        say(
            text + (": the {modes|mode|modes} {modes} {modes|is|are} hidden." if modes else "."),
            hidden=hidden,
            modes=modes,
        )
    return _judge(poles, True, discrete) | ({} if modes is None else {"hidden_modes": modes})


def of_function(F: Matrix, discrete: bool) -> Answer:
    x = Time(discrete).variable
    step("Poles", "In lowest terms,", "F({x}) = {F:factored}", x=x, F=F)
    top, bottom = common_fraction(F, x)
    n, proper = bottom.degree, all_zero(c for M in top[bottom.degree + 1 :] for c in M.entries)
    poles = bottom
    if n and (min(F.shape) > 1 or not all(M.is_constant for M in top) or not bottom.is_constant):
        markov = _markov_parameters(top, bottom)
        hankel, shifted = (block([markov[i + first : i + first + n] for i in range(n)]) for first in (0, 1))
        poles = _pole_polynomial(hankel, shifted, x)
    if poles.degree and min(F.shape) > 1:
        text = "The Hankel matrix of its Markov parameters has rank {r}, and gives a minimal realization whose "
        say(text + "characteristic polynomial is {poles:factored}.", r=poles.degree, poles=poles)
    if not proper and discrete:
        warn("$F$ is improper, so the system is not causal; the verdict is that of its poles.")
    plot(PolePlot("Poles", (("poles", poles, "pole"),), discrete))
    return _judge(poles, proper or discrete, discrete)


def _markov_parameters(top: list[Matrix], bottom: Poly) -> list[Matrix]:
    """The coefficients of 1/s, 1/s^2, ..., twice as many as the degree."""
    n, zero = bottom.degree, top[0] * 0
    series: list[Matrix] = []
    for power in range(max(len(top) - 1, n), -n - 1, -1):
        earlier = (M * bottom[n - j] for j, M in enumerate(reversed(series[-n:]), 1))
        series.append((top[power] if 0 <= power < len(top) else zero) - sum(earlier, zero))
    return series[-2 * n :]


def _judge(p: Poly, proper: bool, discrete: bool) -> Answer:
    poles = root_list(p)
    if not p.degree:
        say("$F$ has no pole.")
    else:
        say(
            "The poles are the roots of {p}." if poles is None else "The {poles|pole is|poles are} {poles}.",
            p=p,
            poles=poles,
        )
    if poles is not None:
        found(poles=poles)
    bibo, region = proper and is_stable(p, discrete), stable_region(discrete)
    if not proper:
        reason = "$F$ is improper, so it differentiates its input, and"
    elif bibo:
        reason = f"{{n|It lies|They lie}} {region}, so" if p.degree else "So"
    else:
        reason = f"{{n|It does not lie|They do not all lie}} {region}, so"
    say(f"{reason} the system is {'' if bibo else 'not '}BIBO stable.", n=p.degree)
    return {"bibo": bibo} | ({} if poles is None else {"poles": poles})
