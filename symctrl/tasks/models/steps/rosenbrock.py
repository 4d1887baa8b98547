"""Rosenbrock's system matrix (1970): where it loses rank, and the motions that then keep the output at zero."""

from __future__ import annotations

from math import comb

from symctrl.derivation import Answer, Unsupported
from symctrl.derivation.working import aside, formula, found, items, say, step
from symctrl.exact.field import Poly
from symctrl.exact.linear import Matrix, Root, generic_rank, kernel, spectrum
from symctrl.exact.linear.minors import MOST_MINORS, common_divisor, minors
from symctrl.exact.systems import Model, zeros_by_deflation
from symctrl.tasks.common import SMALL, is_short, mode_of
from symctrl.tasks.common.models import in_blocks

MOST_MINORS_LISTED, MOST_MINORS_WITH_PARAMETERS = 12, 500


def zero_polynomial(model: Model, name: str = "R") -> tuple[Poly, int]:
    """Go on with the last step: the monic polynomial of the invariant zeros, and the transfer matrix's normal rank."""
    n, x = model.order, model.time.variable
    R = model.system_matrix(x)
    letters = "= [{x} I - A | -B; C | D]" if name == "R" else ""
    say("", f"{name}({{x}}) {letters} = {{R}}", x=x, R=in_blocks(R, [n], [n]))
    if R.height == R.width and (det := Poly.of(R.det(), x)):
        say(
            "It is square, so it loses rank exactly where this vanishes:",
            "det({R}({x})) = {det} = {det:factored}",
            R=name,
            x=x,
            det=det,
        )
        return common_divisor([det]), R.height - n
    size = n + generic_rank(model.transfer())
    singular = "Its determinant vanishes for every {x}. " if R.height == R.width else ""
    say(singular + "Its normal rank is {size}, and it loses rank where all minors of that size vanish.", size=size, x=x)
    count = comb(R.height, size) * comb(R.width, size)
    if model.is_constant and count > MOST_MINORS // 2:
        p = zeros_by_deflation(model)[0].in_terms_of(x)
        text = (
            "There are {count} of them. Row and column operations that keep their greatest common divisor reduce the"
            " matrix to a square one, whose monic determinant is that divisor:"
        )
        say(text, "{p:factored}", count=count, p=p)
        return p, size - n
    if count > MOST_MINORS_WITH_PARAMETERS:
        raise Unsupported(f"the system matrix has {count} minors with parameters; fill in values with at")
    distinct = list({p.monic(): p for value in minors(R, size) if (p := Poly.of(value, x))}.values())
    lines = items(formula("{p:factored}", p=p) for p in distinct)
    if len(distinct) <= MOST_MINORS_LISTED:
        say("Apart from zeros and multiples, {count|the only one is|they are}", lines, count=len(distinct))
    else:
        aside("Minors", "", lines)
    p = common_divisor(distinct)
    say("The greatest common divisor is {p:factored}.", p=p)
    return p, size - n


def show_directions(model: Model, zeros: Poly) -> list[Answer]:
    """For each distinct invariant zero, a basis of the kernel of the system matrix."""
    if not zeros.degree:
        return []
    text = "At a zero $zeta$, let $R(zeta) [x_0; u_0] = 0$. From the state $x_0$, the input $u = u_0 {motion}$ gives"
    step(
        "Zero directions", text + " $x = x_0 {motion}$, and the output stays at 0.", motion=mode_of(model.time, "zeta")
    )
    directions = []
    for root in spectrum(zeros, [value for M in model for value in M.entries]):
        R = model.system_matrix(root.value)
        basis = kernel(R)
        _show_kernel(root, R, basis, model.order)
        directions += [{"zero": x, "kernel": V} for x, V in zip(root.each(), root.at_each(basis), strict=True)]
    found(directions=directions)
    return directions


def _show_kernel(root: Root, R: Matrix, basis: Matrix, n: int) -> None:
    lead = {"single": "At {x}", "pair": "At {x}, and with conjugates at its conjugate", "named": "At each root {x}"}
    if not basis.width:
        say(lead[root.kind] + ", the kernel is zero.", x=root.value)
        return
    matrix = "R({x}) = {R}, " if is_short(R, limit=SMALL) and root.kind != "named" else ""
    text = lead[root.kind] + ", the kernel is spanned by {count|one vector|the columns below}:"
    values = {"x": root.value, "count": basis.width, "R": in_blocks(R, [n], [n]), "V": in_blocks(basis, [n])}
    if root.kind == "named" and not is_short(R, limit=SMALL):
        say("At each root {x}, the kernel has dimension {count}.", **values)
        aside("Kernel", "", "[x_0; u_0] = {V}", **values)
    else:
        say(text, matrix + "[x_0; u_0] = {V}", **values)
