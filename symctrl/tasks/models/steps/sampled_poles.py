"""Where sampling takes the poles, and what that does to their stability."""

from __future__ import annotations

from symctrl.derivation.working import formula, items, say, step, warn
from symctrl.exact.field import Poly, Scalar, conjugate, exp, factor, im, known_signs, numeric, re, sin
from symctrl.exact.linear import roots
from symctrl.exact.rounded import MODEL_DIGITS
from symctrl.notation.write.scalar import of_float


def show_poles(chi: Poly, T: Scalar, a: Scalar | None, letter: Scalar | str, brief: bool) -> None:
    """`a` is the weight of a rule that replaces s, and None for a hold. If `brief`, only decimals are shown."""
    if not chi.degree:
        return
    law = "e^(lambda {T})" if a is None else "(1 + {b} lambda {T})/(1 - {a} lambda {T})"
    step("Poles", f"An eigenvalue $lambda$ of $A$ becomes ${law}$.", a=a, b=1 - (a or 0), T=letter)
    exact, rough = _poles(chi)
    images = {x: exp(x * T) if a is None else (1 + (1 - a) * x * T) / (1 - a * x * T) for x in exact}
    if T.is_constant:
        images |= {x: _rough_image(x, T, a) for x in rough}
    lines = []
    for x, image in images.items():
        line = (
            "{x:decimal} -> {z:decimal}" if x in rough else "{x} -> {z}" + " = {z:decimal}" * _is_worth_decimals(image)
        )
        if not brief or image.is_constant:
            lines.append(formula("{x} -> {z:decimal}" if brief and x not in rough else line, x=x, z=image))
    if lines:
        say("", items(lines))
    if a is None:
        _remark_on_aliasing(exact, T)
    elif not a:
        _warn_of_instability(exact, rough, T)


def _is_worth_decimals(x: Scalar) -> bool:
    return x.is_constant and not all(part.is_integer for part in (re(x), im(x)))


def _poles(chi: Poly) -> tuple[list[Scalar], list[Scalar]]:
    """The distinct roots that can be written without a question about the parameters, and decimals of the others."""
    exact, rough = list[Scalar](), list[Scalar]()
    for f, _ in factor(chi):
        gap = f[1] ** 2 - 4 * f[0]
        if f.degree == 1 or (f.degree == 2 and (f.is_constant or len(known_signs(gap)) == 1)):
            exact += roots(f)
        elif f.is_constant:
            rough += map(of_float, numeric.roots(f.coefficients))
    return exact, rough


def _rough_image(x: Scalar, T: Scalar, a: Scalar | None) -> Scalar:
    step = numeric.approximate(x) * numeric.approximate(T)
    weight = 0 if a is None else numeric.approximate(a)
    mp = numeric.context(2 * MODEL_DIGITS)
    return of_float(mp.exp(step) if a is None else (1 + (1 - weight) * step) / (1 - weight * step))


def _remark_on_aliasing(poles: list[Scalar], T: Scalar) -> None:
    for frequency in dict.fromkeys(im(x) for x in poles if im(x) and im(x).content > 0):
        angle = frequency * T
        if not angle.is_constant:
            text = "Where {angle} is a multiple of $pi$, two poles meet, and the sampled model may hide a mode."
            say(text, angle=angle)
        elif not sin(angle):
            say("The poles of frequency {w} meet, so the sampled model may hide a mode.", w=frequency)


def _warn_of_instability(exact: list[Scalar], rough: list[Scalar], T: Scalar) -> None:
    """Euler's forward rule keeps a pole inside the unit circle only for T < -2 Re x/|x|^2."""
    for x in (*exact, *rough):
        if known_signs(re(x)) != {-1} or known_signs(im(x)) == {-1}:
            continue
        limit, form = -2 * re(x) / (x * conjugate(x)), ":decimal" if x in rough else ""
        signs = known_signs(limit - T)
        if signs != {1}:
            verb = "stays stable only for" if 1 in signs else "loses its stability, which needs"
            warn(f"The stable pole {{x{form}}} {verb} a period below {{limit{form}}}.", x=x, limit=limit)
