"""Hierarchical control: a fast inner loop, which the slow outer loop takes to be at rest."""

from __future__ import annotations

from functools import reduce

from symctrl.derivation import Answer, Given, InputError, NoSolution
from symctrl.derivation.working import found, say, step, warn
from symctrl.exact.field import Poly, all_zero, is_zero, lowest_terms, split_on_zero
from symctrl.exact.linear import Matrix, eye, rational_function
from symctrl.exact.linear.minors import minors
from symctrl.exact.signals import Time
from symctrl.tasks.common.closed_loop import static_gain
from symctrl.tasks.common.decimals import each_shown, shown
from symctrl.tasks.extensions.steps.time_scales.partition import plot_scales, warn_unless_settling
from symctrl.tasks.extensions.steps.time_scales.slow_fast_split import compare_roots, listed_poles, readable_roots


def reduce_loop(given: Given) -> Answer:
    F_slow, F_fast, C_fast, C_slow = given.F_slow, given.F_fast, given.fast_controller, given.slow_controller
    direct, unit = given.path == "direct", "1" if F_slow.width == 1 else "I"
    if C_slow is not None and C_slow.height != (wanted := C_fast.width if direct else C_fast.height):
        raise InputError(f"slow_controller has {C_slow.height} rows, but the fast loop has {wanted} inputs")
    difference = eye(F_slow.width) + C_fast * F_fast
    text = "With $u = C_f (v - y_f)$" if direct else "With $u = v - C_f y_f$"
    step("Fast loop", text + " and $y_f = F_f u$, solve for $u$:", f"{unit} + C_f F_f = {{R}}", R=shown(difference))
    if is_zero(difference.det()):
        say("This has no inverse, so the loop does not determine $u$.")
        return NoSolution()
    H = difference.solve(C_fast) if direct else difference.inv()
    say("So $u = H v$, with", f"H(s) = ({unit} + C_f F_f)^-1 {'C_f' * direct} = {{H}}", H=shown(H))
    found(H=H)
    inner = loop_polynomial(F_fast, C_fast)
    _say_poles("The fast loop", inner)
    level = static_gain(H, Time.CONTINUOUS)
    step("Fast loop at rest", "The slow loop sees only low frequencies, so neglect the transient of $H$.")
    if level is None:
        say("But $H$ has a pole at 0, so it has no value at rest.")
        return NoSolution()
    say("", "H(0) = lim(s -> 0, H(s)) = {level}", level=shown(level))
    if all_zero(level.entries):
        say("At rest the fast loop lets nothing through, so it leaves no plant for the slow loop.")
        return NoSolution()
    exact, reduced = F_slow * H, F_slow * level
    text = "From $v$ to $y_s$, the exact and the reduced plant are"
    step("Reduced plant", text, "F(s) = F_s H = {F}, F_r(s) = F_s H(0) = {R}", **each_shown(F=exact, R=reduced))
    plot_scales(exact, F_r=reduced)
    warn_unless_settling(inner)
    answer = {"F_exact": exact, "F_reduced": reduced} | listed_poles(fast_poles=inner)
    return answer if C_slow is None else answer | _outer_loop(exact, reduced, C_slow, inner)


def _outer_loop(exact: Matrix, reduced: Matrix, C: Matrix, inner: Poly) -> Answer:
    if not (outer := loop_polynomial(reduced, C)):
        warn("With the slow controller the reduced loop has no inverse, and so no poles.")
        return {}
    step("Slow loop", "Close the loop around $F_r$ with $C_s$.")
    _say_poles("It", outer)
    if (whole := loop_polynomial(exact, C)).degree == outer.degree + inner.degree:
        say("The poles of the two loops approximate those of the whole system.")
        compare_roots(("approximate", "exact"), [outer, inner], whole)
    elif whole:
        _say_poles("Around the exact $F$, the loop", whole)
    return listed_poles(slow_poles=outer)


def _say_poles(subject: str, p: Poly) -> None:
    if p.degree == 0:
        say(subject + " has no poles.")
    elif (listed := readable_roots(p)) is None:
        say(subject + " has the characteristic polynomial {p}.", p=shown(p))
    else:
        text = " has the characteristic polynomial {p}, and so the {n|pole|poles} {poles}."
        say(subject + text, p=shown(p), n=p.degree, poles=shown(*listed))


def _pole_polynomial(F: Matrix) -> Poly:
    """The least common denominator of all minors. Cases are split where that of a minor loses degree."""
    every = (minor for size in range(1, min(F.shape) + 1) for minor in minors(F, size))
    return reduce(Poly.lcm, (rational_function(minor)[1] for minor in every))


def loop_polynomial(F: Matrix, C: Matrix) -> Poly:
    """The characteristic polynomial of F and C in negative feedback, with the poles that cancel between them."""
    value = (eye(C.height) + C * F).det() * (_pole_polynomial(F) * _pole_polynomial(C)).value
    p = lowest_terms(value)[0]
    split_on_zero(p.lead)
    return p.monic()


def closes(given: Given, F_exact: Matrix, F_reduced: Matrix) -> bool:
    """Solves the loop for the fast output, where the method solves it for the input."""
    F, C = given.F_fast, given.fast_controller
    entering = C if given.path == "direct" else eye(C.height)
    H = entering - C * (eye(F.height) + F * C).solve(F * entering)
    level = static_gain(H, Time.CONTINUOUS)
    return bool(level is not None and F_exact == given.F_slow * H and F_reduced == given.F_slow * level)
