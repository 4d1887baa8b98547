"""What a task declares about a student's working: the results on the way, what follows from what, the usual slips."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, TypeAlias

from symctrl.notation.write.template import Sentence

#: A problem's values as attributes, with the defaults filled in.
Given: TypeAlias = SimpleNamespace
#: `rule(given, name, ...)` computes a result from the earlier ones that it names, or gives None if it cannot. One that
#: names its own result is a test: it gives that value back if the value fits the others.
Rule: TypeAlias = Callable[..., Any]
#: The results of a task in the order of working, each with a tuple of the ways in which it follows from earlier ones.
#: An empty tuple only gives a result its place in that order.
Follows: TypeAlias = Mapping[str, Sequence[Rule]]


@dataclass(frozen=True)
class Wrong:
    """A student's wrong value. `would_be_right` judges another in its place, and `is_like` compares it with another."""

    given: Given
    ours: Any
    theirs: Any
    would_be_right: Callable[[Any], bool]
    is_like: Callable[[Any], bool]


#: Says what the student did, in a sentence that may hold formulas but no values, or gives None if it did not happen.
Slip: TypeAlias = Callable[[Wrong], str | None]
#: Says what is wrong with the form of a value that is otherwise right, or gives nothing if the value is wrong too.
FormFault: TypeAlias = Callable[[Given, Any], list[Sentence]]


@dataclass(frozen=True)
class Result:
    """A result that a step names with `found`. One that is not declared counts as a choice among many right ones."""

    meaning: str
    #: A list whose order means nothing.
    unordered: bool = False
    #: The list whose order this one must follow, if the student gives both.
    aligned_with: str = ""
    #: A polynomial that earns part credit if it is right but for a factor.
    monic: bool = False
    #: The other names that an answer file may give it.
    aliases: tuple[str, ...] = ()
    slips: tuple[Slip, ...] = ()


def _backward_determinant(x: Wrong) -> str | None:
    if x.ours.degree % 2 and x.is_like(-x.ours):
        return "This is det(A - sI). The characteristic polynomial is det(sI - A), which is monic."
    return None


#: For a list or a polynomial whose roots have all changed sign.
MIRRORED_ROOTS = "Every root has the wrong sign: the root $a$ belongs to the factor $s - a$."


def _mirrored(x: Wrong) -> str | None:
    return MIRRORED_ROOTS if x.would_be_right([-root for root in x.theirs]) else None


#: The results that the shared steps find in many tasks. An answer key of the same name has their traits too.
COMMON_RESULTS = {
    "charpoly": Result(
        "The characteristic polynomial.",
        monic=True,
        aliases=("characteristic_polynomial",),
        slips=(_backward_determinant,),
    ),
    "minpoly": Result("The minimal polynomial.", monic=True),
    "eigenvalues": Result("The eigenvalues, with repeats.", unordered=True, slips=(_mirrored,)),
    "poles": Result("The poles, with repeats.", unordered=True, slips=(_mirrored,)),
    "zeros": Result("The zeros, with repeats.", unordered=True, slips=(_mirrored,)),
    "residues": Result(
        "The residue at each simple pole, in the order of your poles.", unordered=True, aligned_with="poles"
    ),
    "d": Result("The coefficients d_1, ..., d_n of the Faddeev-Leverrier recursion."),
    **{f"F{j}": Result(f"The matrix F_{j} of the Faddeev-Leverrier recursion.") for j in range(1, 60)},
    "adjugate": Result("The adjugate of sI - A."),
    "alpha": Result("The coefficients of I, A, A^2, ... by the Cayley-Hamilton theorem."),
    "ctrb": Result("The controllability matrix.", aliases=("controllability_matrix",)),
    "obsv": Result("The observability matrix.", aliases=("observability_matrix",)),
    "p_of_A": Result("The desired polynomial at A."),
    "q": Result("The last row of the inverse controllability matrix; for an observer, the last column of its dual."),
}
