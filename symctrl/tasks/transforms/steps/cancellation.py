"""The step that names a factor which the numerator and the denominator of a typed fraction share."""

from __future__ import annotations

from symctrl.derivation.working import Node, step
from symctrl.exact.field import Poly, Scalar, is_rational_in
from symctrl.exact.linear import Matrix
from symctrl.notation.kinds import TypedScalar
from symctrl.notation.read.evaluate import evaluate
from symctrl.notation.tree import Fraction, Signed


def show_cancellation(F: Scalar | Matrix, x: Scalar) -> bool:
    """Whether a step was needed. Values are kept in lowest terms, so only the tree still tells what has cancelled."""
    if not isinstance(F, TypedScalar) or not F:
        return False
    tree = F.tree.body if isinstance(F.tree, Signed) else F.tree
    if not isinstance(tree, Fraction):
        return False
    top, bottom = _polynomial(tree.top, x), _polynomial(tree.bottom, x)
    if not (top and bottom and (common := top.gcd(bottom)).degree):
        return False
    text = "Numerator and denominator share the factor {common:factored}, which cancels:"
    chain = "F({x}) = {top:factored}/{bottom:factored} = {F:factored}"
    step("Cancellation", text, chain, x=x, common=common, top=top if tree is F.tree else -top, bottom=bottom, F=F)
    return True


def _polynomial(tree: Node, x: Scalar) -> Poly | None:
    value = evaluate(tree, variables=[x.atom.name])
    if isinstance(value, Scalar) and is_rational_in(value, x) and not value.denominator.depends_on(x):
        return Poly.of(value, x)
    return None
